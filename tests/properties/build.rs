//! Writes out random grammars that are LL(1) after rewriting, and random lexers, for the tests to compile on both
//! back ends.

#[allow(dead_code)]
#[path = "src/combined.rs"]
mod combined;

#[path = "src/generated_types.rs"]
mod generated_types;

#[allow(dead_code)]
#[path = "src/guarded.rs"]
mod guarded;

#[allow(dead_code)]
#[path = "src/random.rs"]
mod random;

#[allow(dead_code)]
#[path = "src/tokens.rs"]
mod tokens;

use generated_types::Names;
use ll1_grammar::bnf::Role;
use ll1_grammar::layout::Layout;
use ll1_grammar::{Host, compile};
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;

/// Found by trying seeds in order, which is too slow for every build.
const SEEDS: [u64; 30] = [
    4, 36, 52, 59, 65, 70, 74, 103, 145, 193, 271, 277, 369, 392, 431, 524, 600, 610, 618, 631, 635, 697, 716, 805,
    878, 904, 1953, 2051, 2735, 3194,
];
/// Seeds for `Grammar::with_loops` whose alternatives share a loop only once their drops are merged.
const LOOPS: [u64; 6] = [21, 25, 39, 49, 89, 96];
/// The combined languages that are compiled: all features, and each of them both with and without indentation.
const COMBINED: [u64; 4] = [31, 30, 13, 18];
/// How many grammars with guards within guards are compiled.
const GUARDED: usize = 12;
/// How many lexers are compiled.
const LEXERS: usize = 16;
/// How many of them must have each feature that the generator has to get right.
const EACH: usize = 6;

/// Which of those features a grammar needs, if it is LL(1).
fn features(text: &str) -> Option<[bool; 5]> {
    let mut diagnostics = Vec::new();
    let draft = read_file("", text.as_bytes(), &Hints::default(), &mut Sources::default(), &mut diagnostics);
    let bnf = compile(&draft, Host::Nobody, &mut diagnostics)?.running.bnf;
    let layout = Layout::new(&bnf);
    let helpers = || bnf.nonterminals.entries().filter(|(_, rule)| rule.role == Role::Rewritten);
    let features = [
        helpers().count() == 0 && layout.recursive.contains(&true),
        helpers().any(|(id, _)| layout.loops[id]),
        helpers().any(|(id, _)| !layout.inline[id] && layout.recursive[id]),
        bnf.markers.iter().any(|marker| marker.over.len() > 1),
        bnf.markers.iter().any(|marker| !marker.over.is_empty()) && layout.recursive.contains(&true),
    ];
    (!diagnostics.iter().any(Diagnostic::is_error)).then_some(features)
}

/// The calls for grammars with `option ast`: those of `SEEDS`, and some recursive ones that need no rewriting.
fn with_generated_types() -> String {
    let call = |seed: u64, option: &str| {
        let names = if seed.is_multiple_of(2) { Names::Bound } else { Names::MadeUp };
        let text = format!("{option} {}", generated_types::text(&random::Grammar::new(seed), names));
        Some((features(&text)?, format!("{seed} {names:?}\n{text}")))
    };
    let rewritten = SEEDS.map(|seed| call(seed, "option rewrite;").expect("the types bring no conflict").1);
    let as_written = (0..).filter_map(|seed| call(seed, "")).filter(|(features, _)| features[0]).map(|call| call.1);
    let calls = rewritten.into_iter().chain(as_written.take(EACH)).enumerate();
    calls.map(|(index, call)| format!("check! {{ grammar{index} {call} }}\n")).collect()
}

fn write(name: &str, calls: String) {
    std::fs::write(format!("{}/{name}", std::env::var("OUT_DIR").unwrap()), calls).unwrap();
}

fn main() {
    println!("cargo:rerun-if-changed=src");
    let (mut counts, mut calls) = ([0; 5], Vec::new());
    let seeds = SEEDS.map(|seed| ("new", seed, random::Grammar::new(seed)));
    for (maker, seed, grammar) in
        seeds.into_iter().chain(LOOPS.map(|seed| ("with_loops", seed, random::Grammar::with_loops(seed))))
    {
        let text = format!("option rewrite; {}", grammar.text());
        counts.iter_mut().zip(features(&text).expect(&text)).for_each(|(count, has)| *count += usize::from(has));
        calls.push(format!("check! {{ {maker}{seed} {maker} {seed}\n{text} }}\n"));
    }
    assert!(counts.iter().all(|&count| count >= EACH), "pick new seeds: the features are in only {counts:?} grammars");
    write("grammars.rs", calls.concat());
    write("collapsed.rs", calls.into_iter().step_by(4).collect());
    let languages =
        (0..).map(|seed| (seed, tokens::Language::new(seed).text())).filter(|(_, text)| features(text).is_some());
    let calls: String =
        languages.take(LEXERS).map(|(seed, text)| format!("check! {{ seed{seed} {seed}\n{text} }}\n")).collect();
    write("lexers.rs", calls);
    let call = |seed| format!("check! {{ seed{seed} {seed}\n{} }}\n", combined::Language::new(seed).text());
    write("combined.rs", COMBINED.map(call).concat());
    let guarded = (0..).map(|seed| (seed, guarded::Grammar::new(seed).text()));
    let is_rich = |text: &str| text.contains("&(&(") && text.matches(['|', '?', '*']).count() > 2;
    let guarded = guarded.filter(|(_, text)| is_rich(text) && features(text).is_some()).take(GUARDED);
    let calls: String = guarded.map(|(seed, text)| format!("check! {{ seed{seed} {seed}\n{text} }}\n")).collect();
    write("guarded.rs", calls);
    write("ast.rs", with_generated_types());
}
