//! What the errors for conflicts claim, against brute force.

use crate::common::productions::plain;
use ll1_grammar::analysis::Cell;
use ll1_grammar::bnf::Bnf;
use ll1_grammar::conflict::bounded_decisions;
use ll1_grammar::{Compiled, Host, Id, compile};
use ll1_properties::earley::{Symbol, can_begin};
use ll1_properties::enumerate::language;
use ll1_properties::random::{Grammar, TOKENS};
use ll1_properties::strings;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;

/// Tokens from this number on stand for a whole rule, or for the choice of a production.
const FLAGS: usize = 100;

/// The grammar and its errors, if those are all conflicts.
fn conflicts(text: &str, host: Host) -> Option<(Compiled, Vec<Diagnostic>)> {
    let mut errors = Vec::new();
    let draft = read_file("", text.as_bytes(), &Hints::default(), &mut Sources::default(), &mut errors);
    let compiled = compile(&draft, host, &mut errors)?;
    errors.retain(Diagnostic::is_error);
    errors.iter().all(|error| error.code.is_conflict()).then_some((compiled, errors))
}

/// Some token for each letter.
fn tokens(letters: &str) -> Vec<usize> {
    letters.bytes().map(|letter| usize::from(letter - b'a') + 1).collect()
}

/// Whether `reading` is a sentential form that is `example` or goes on from it.
fn derives(Compiled { grammar, written, .. }: &Compiled, reading: &str, example: &str) -> bool {
    let bnf = &written.bnf;
    let form = reading.split([',', '(']).next().unwrap().replace(['[', ']'], "");
    let mut productions = plain(bnf);
    productions.extend((0..bnf.nonterminals.len()).map(|rule| (rule, vec![Symbol::Token(FLAGS + rule)])));
    let number = |word: &str| match bnf.nonterminals.iter().position(|rule| rule.name == word) {
        Some(rule) => FLAGS + rule,
        None => grammar.tokens.iter().position(|token| token.literal.as_deref() == Some(word)).unwrap(),
    };
    let symbols = Vec::from_iter(form.split_whitespace().map(number).chain([0]));

    // A rule that stands before the end of input in a reading may be empty there.
    let start = example.replace("(end of input)", "").replace('•', "");
    let own = Vec::from_iter(symbols.iter().copied().filter(|&symbol| symbol < FLAGS));
    can_begin(&productions, &symbols) && own.starts_with(&Vec::from_iter(start.split_whitespace().map(number)))
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(after)?.0.rsplit_once(before)?.1)
}

#[test]
fn readings_differ_and_derive_the_example_and_an_ambiguity_is_one() {
    let (mut examples, mut ambiguities) = (0, 0);
    for seed in 0..200 {
        let grammar = Grammar::new(seed);
        let text = format!("{}{}", if seed % 2 == 0 { "option rewrite; " } else { "" }, grammar.text());
        let Some((compiled, errors)) = conflicts(&text, Host::Rust) else { continue };
        let mut sentences = None;
        for error in errors {
            if let [(heading, example), (_, one), (_, other), ..] = &error.details[..]
                && heading == "example"
            {
                assert_ne!(one, other, "{text}");
                for reading in [one, other] {
                    assert!(derives(&compiled, reading, example), "{text}: {reading} for {example}");
                }
                examples += 1;
            }
            for (_, line) in &error.details {
                let Some(input) = between(line, "`", "` has two derivations") else { continue };
                let input = input.replace(' ', "");
                // The reference takes the two sides of `("a" | "a")` for one derivation.
                let has_twins = TOKENS.iter().any(|token| text.contains(&format!("(\"{token}\" | \"{token}\")")));
                if input.len() <= 5 && !has_twins {
                    let sentences = sentences.get_or_insert_with(|| language(&grammar, 5));
                    assert_eq!(sentences.get(&input).map(Vec::len), Some(2), "{text}: {line}");
                    ambiguities += 1;
                }
            }
        }
    }
    assert!(examples > 100 && ambiguities > 25, "only {examples} examples and {ambiguities} ambiguities");
}

/// Whether two productions of one of `cells` can go on with the same `count` tokens after some short input.
fn leaves_doubt(bnf: &Bnf, cells: &[Cell], count: usize) -> bool {
    // The end of input can come early, and then no more lookahead helps.
    let ends = |letters: String| [tokens(&letters), vec![0; usize::from(letters.len() < count)]].concat();
    let lookaheads = Vec::from_iter(strings(count).into_iter().map(ends));
    cells.iter().any(|cell| {
        // A copy of each production that starts with a token of its own shows where that production can be chosen.
        let mut productions = plain(bnf);
        let numbers = Vec::from_iter(cell.alts.iter().map(|&alt| bnf.nonterminals[cell.nonterminal].alts[alt].number));
        for &number in &numbers {
            let (head, body) = productions[number].clone();
            productions.push((head, [vec![Symbol::Token(FLAGS + number)], body].concat()));
        }
        let reads = |prefix: &str, number: usize, next: &[usize]| {
            can_begin(&productions, &[&tokens(prefix)[..], &[FLAGS + number], next].concat())
        };
        let prefixes = Vec::from_iter(strings(3).into_iter().filter(|prefix| reads(prefix, numbers[0], &[])));
        lookaheads.iter().filter(|next| next[0] == cell.token.index()).any(|next| {
            let fits = |number: &&usize| prefixes.iter().any(|prefix| reads(prefix, **number, next));
            numbers.iter().filter(fits).count() > 1
        })
    })
}

#[test]
fn so_many_tokens_decide_the_whole_decision_and_no_fewer() {
    let (mut claims, mut exact) = (0, 0);
    for seed in 0..400 {
        let text = Grammar::new(seed).text();
        let Some((Compiled { written, .. }, _)) = conflicts(&text, Host::Nobody) else { continue };
        let is_in_reach =
            |(cells, count): &(Vec<Cell>, usize)| *count <= 3 && written.analysis.reachable[cells[0].nonterminal];
        for (cells, count) in bounded_decisions(&written).into_iter().filter(is_in_reach) {
            assert!(!leaves_doubt(&written.bnf, &cells, count), "{text}: {cells:?} by {count}");
            claims += 1;
            // The inputs that reach a cell can be longer than those that are tried.
            exact += usize::from(leaves_doubt(&written.bnf, &cells, count - 1));
        }
    }
    assert!(claims > 30 && exact * 10 > claims * 9, "{exact} of {claims} claims are exact");
}
