//! The slip of an editor's buffer: in a real file, a statement of one line is cut short. `docs/performance.md` has the figures.

use crate::{project_file, python_library};
use ll1::{Node, Parse, Position, Recovery};
use ll1_grammar::{Host, compile};
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;
use ll1_views::Interpreter;
use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

const SLIPS: usize = 500;
/// Larger files only make the test slow.
const MOST_BYTES: u64 = 30_000;

/// A parser for a grammar that may take its tokens from another text.
fn parser(grammar: &str, tokens: Option<&str>) -> Interpreter {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let mut read = |text: &str| read_file("", text.as_bytes(), &Hints::default(), &mut sources, &mut diagnostics);
    let mut draft = read(grammar);
    if let Some(tokens) = tokens {
        draft.add_tokens(read(tokens));
        (draft.options.rewrite, draft.options.greedy) = (true, true);
    }
    draft.default_entry();
    Interpreter::new(&compile(&draft, Host::Nobody, &mut diagnostics).unwrap()).ok().unwrap()
}

fn files(directory: &Path, extension: &str) -> Vec<PathBuf> {
    let mut entries = Vec::from_iter(directory.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
    entries.sort();
    let within = |path: PathBuf| match path.extension() {
        _ if path.is_symlink() || path.ends_with("site-packages") => Vec::new(),
        Some(found) if found == extension && path.metadata().unwrap().len() <= MOST_BYTES => vec![path],
        _ => files(&path, extension),
    };
    entries.into_iter().flat_map(within).collect()
}

/// The places of a node's tokens, without those for the layout.
fn tokens(node: Node<'_>) -> Vec<Range<usize>> {
    node.leaves().filter(|leaf| !leaf.text().trim().is_empty()).map(|leaf| leaf.span()).collect()
}

/// The statements of a tree: where the text of each begins and ends, and whether recovery has left it alone.
fn statements(parse: &Parse<'_>, rule: &str) -> HashSet<(usize, usize, bool)> {
    let describe = |node: Node<'_>| {
        let tokens = tokens(node);
        let is_whole = !node.leaves().any(|leaf| leaf.is_missing() || leaf.is_skipped())
            && !node.descendants().any(|inner| inner.is_missing());
        Some((tokens.first()?.start, tokens.last()?.end, is_whole))
    };
    parse.tree().root().descendants().filter(|node| node.name() == rule).filter_map(describe).collect()
}

/// Cuts a statement of `text`. Unless that leaves it valid, it tells whether there is one error, whether that or its cause
/// is on the line, and whether all other statements are as they were.
fn try_a_cut(parser: &Interpreter, rule: &str, text: &str, rng: &mut fastrand::Rng) -> Option<[bool; 3]> {
    let clean = Some(parser.entry().recover(text, Recovery::Repair)).filter(|parse| parse.errors().is_empty())?;
    let fills_a_line = |tokens: &Vec<Range<usize>>| {
        let [first, .., last] = &tokens[..] else { return false };
        text[..first.start].trim_end_matches([' ', '\t']).ends_with('\n')
            && !text[first.start..last.end].contains('\n')
            && text[last.end..].starts_with(['\r', '\n'])
    };
    let all = clean.tree().root().descendants().filter(|node| node.name() == rule);
    let tokens = rng.choice(Vec::from_iter(all.map(tokens).filter(fills_a_line)))?;
    let (start, cut, end) = (tokens[0].start, tokens[rng.usize(..tokens.len() - 1)].end, tokens.last()?.end);
    let broken = [&text[..cut], &text[end..]].concat();
    let parse = parser.entry().recover(&broken, Recovery::Repair);

    let (error, line) = (parse.errors().first()?, Position::of(text, cut).line);
    let is_blamed =
        error.line() == line || error.cause().is_some_and(|at| Position::of(&broken, at.start).line == line);
    let moved = |offset: usize| if offset >= end { offset - (end - cut) } else { offset };
    let found = statements(&parse, rule);
    let survives = |&(from, to, _): &(usize, usize, bool)| {
        let (is_within, is_around) = (from >= start && to <= end, from <= start && to >= end);
        is_within
            || found.contains(&(moved(from), moved(to), true))
            || (is_around && found.contains(&(from, moved(to), false)))
    };
    Some([parse.errors().len() == 1, is_blamed, statements(&clean, rule).iter().all(survives)])
}

fn assert_recovers(language: &str, parser: &Interpreter, rule: &str, files: &[PathBuf]) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut trial = || try_a_cut(parser, rule, &ll1::read_source(rng.choice(files).unwrap()).unwrap(), &mut rng);
    let verdicts = Vec::from_iter(std::iter::repeat_with(&mut trial).flatten().take(SLIPS));
    let [one, blamed, whole] =
        [0, 1, 2].map(|index| verdicts.iter().filter(|verdict| verdict[index]).count() * 100 / SLIPS);
    println!("{language}: one error {one} %, on its line {blamed} %, the rest whole {whole} %");
    assert!(one >= 98 && blamed >= 93 && whole >= 95);
}

#[test]
#[ignore = "needs lua-penlight, luarocks and Neovim"]
fn in_lua() {
    let files = ["/usr/share/lua", "/usr/share/nvim"].map(|directory| files(directory.as_ref(), "lua")).concat();
    assert_recovers("Lua", &parser(&project_file("examples/grammars/lua.ll1"), None), "stat", &files);
}

#[test]
#[ignore = "needs a JDK and openjdk-17-source"]
fn in_java() {
    let directory = tempfile::tempdir().unwrap();
    let mut unpack = Command::new("jar");
    unpack.current_dir(&directory).args(["xf", "/usr/lib/jvm/openjdk-17/lib/src.zip", "java.base", "jdk.compiler"]);
    assert!(unpack.status().expect("a JDK is installed").success());
    let parser = parser(&project_file("examples/grammars/java.ll1"), None);
    assert_recovers("Java", &parser, "BlockStatement", &files(directory.path(), "java"));
}

#[test]
#[ignore = "needs Python 3.11"]
fn in_python() {
    let grammar = std::fs::read_to_string(python_library().join("lib2to3/Grammar.txt")).unwrap();
    let parser = parser(&grammar, Some(&project_file("examples/grammars/python_tokens.ll1")));
    assert_recovers("Python", &parser, "stmt", &files(&python_library(), "py"));
}

#[test]
fn json_gives_the_cause() {
    let sandbox = crate::Sandbox::new(project_file("examples/grammars/lua.ll1"));
    let errors = &sandbox.pipe("parse g - --format json", "author =\nlicense = 1").json()["errors"];
    assert_eq!((&errors[0]["line"], errors[0]["cause"].to_string()), (&2.into(), r#"{"line":1,"column":9}"#.into()));
}
