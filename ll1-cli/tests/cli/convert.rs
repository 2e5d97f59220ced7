//! `ll1 convert`.

use crate::Sandbox;
use ll1_grammar::Host;
use ll1_grammar::difference::{Difference, compare};
use ll1_views::{Loaded, Settings};
use std::path::{Path, PathBuf};

/// Converts a file, and checks that the result has the same verdict and language. This is the search of `ll1 compare`,
/// with less work, since tests are not optimised.
fn round_trip(path: &Path) {
    let load = |bytes: &[u8]| Loaded::alone("g", bytes, &Settings::default(), Host::Nobody).ok().unwrap();
    let bytes = std::fs::read(path).unwrap();
    let converted = Sandbox::new(&bytes).run("convert g");
    let both = [load(&bytes), load(converted.out.as_bytes())];
    // Inputs that wait for a guard share no state, so they take more.
    let work = if both[0].compiled.guards() > 0 { 1_500_000 } else { 300_000 };
    let difference = compare(both.each_ref().map(|one| (&one.compiled.grammar, &one.compiled.running)), work);
    assert!(matches!(difference, Difference::NoneUpTo(3..)), "{path:?}: {difference:?}");
    assert_eq!(both.map(|one| one.is_ll1()), [converted.status == 0; 2], "{path:?}");
}

fn files(directory: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths
}

fn corpus() -> PathBuf {
    std::env::var("LL1_CORPUS").expect("LL1_CORPUS names the corpus").into()
}

#[test]
fn names_become_ones_that_the_language_takes() {
    let grammar = "<if stmt> ::= if <E'> rel-op | <E_tail>\n<E'> ::= [ '\"' ]* <2x>\n<E_tail> ::= id\n<2x> ::= '+'";
    let sandbox = Sandbox::with(&[("g", grammar), ("t", "rel-op: < | >\nid: (a-z)+\n{ if while }")]);
    let run = sandbox.run("convert g --tokens t");
    let rules = "pub if_stmt = \"if\" E_tail2 rel_op | E_tail;\nE_tail2 = ((\"\\\"\")?)* rule_2x;\nE_tail = id;\nrule_2x = \"+\";\n";
    assert!(
        run.status == 1 && run.out.ends_with(rules) && run.out.contains("token RESERVED_WHILE = \"while\";"),
        "{run:?}"
    );
    assert_eq!(Sandbox::new(&run.out).run("check g").status, 1);
}

#[test]
fn the_status_says_whether_it_is_ll1() {
    let sandbox = Sandbox::new(crate::EXPR);
    let [plain, rewritten] = ["convert g", "convert g --rewrite -o c"].map(|command| sandbox.run(command));
    assert!(plain.status == 1 && plain.out.contains("pub E = E \"+\" T | T;") && plain.err.contains("left recursion"));
    assert_eq!((rewritten.status, sandbox.pipe("parse c -", "id + (id * id)").status), (0, 0));
    assert_eq!(Sandbox::new("no grammar").run("convert g").status, 2);
}

#[test]
#[ignore = "needs the corpus"]
fn every_grammar_reads_back_to_the_same_language() {
    let courses = [
        "alcol/grammar.txt",
        "minic/grammar.txt",
        "pl0/pl0.ebnf",
        "javalike/a/parser_rules.txt",
        "javalike/b/parser_rules.txt",
        "javalike/c/parser_rules_cp1252.txt",
    ];
    let mut all = Vec::from_iter(courses.map(|path| corpus().join(path)));
    all.extend(files(corpus().join("notations")));
    all.extend(files(corpus().join("antlr")).into_iter().flat_map(files));
    all.extend(files(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/grammars")));
    all.retain(|path| path.is_file() && !path.ends_with("expected.tsv") && !path.ends_with("python_tokens.ll1"));
    assert!(all.len() > 40);
    all.iter().for_each(|path| round_trip(path));
}

#[test]
#[ignore = "needs the corpus"]
fn antlr_grammars_parse_their_examples() {
    let directories = files(corpus().join("antlr"));
    assert_eq!(directories.len(), 12);
    for directory in directories {
        let grammar = files(&directory).into_iter().find(|path| path.is_file()).unwrap();
        let sandbox = Sandbox::new(std::fs::read(grammar).unwrap());
        assert_eq!(sandbox.run("convert g -o c").status, 0, "{directory:?}");
        for example in files(directory.join("examples")) {
            let run = sandbox.pipe("parse c - --show rules", std::fs::read(&example).unwrap());
            assert_eq!(run.status, 0, "{example:?}: {}", run.err);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn most_harder_antlr_grammars_parse_their_examples_and_the_others_say_why_not() {
    let mut parsing = 0;
    for directory in files(corpus().join("antlr_more")) {
        let is_main = |path: &PathBuf| path.is_file() && !path.to_str().unwrap().ends_with("Lexer.g4");
        let grammar = files(&directory).into_iter().find(is_main).unwrap();
        let sandbox = Sandbox::new("");
        let converted = sandbox.run(&format!("convert {} -o c", grammar.display()));
        let parses = |example| sandbox.pipe("parse c - --show rules", std::fs::read(example).unwrap()).status == 0;
        let works = converted.status == 0 && files(directory.join("examples")).into_iter().all(parses);
        assert!(works || converted.err.contains("error["), "{directory:?}");
        parsing += usize::from(works);
    }
    assert!(parsing >= 10, "{parsing}");
}
