//! The command with every form of token.

use crate::{Sandbox, project_file, words};

#[test]
fn samples_and_rewritten_grammars_of_real_languages_parse() {
    for (name, program) in [("lua", "queue.lua"), ("graphql", "shop.graphql"), ("toml", "garden.toml")] {
        let sandbox = Sandbox::new(project_file(&format!("examples/grammars/{name}.ll1")));
        assert_eq!(sandbox.run("rewrite g -o again").status, 0, "{name}");
        let run = sandbox.pipe("parse again - --rewrite", project_file(&format!("tests/programs/{program}")));
        assert_eq!((run.status, &*run.err), (0, ""), "{name}");
        assert_eq!(sandbox.run("sample g --count 30 --format json").json()["samples"].as_array().unwrap().len(), 30);
    }
}

#[test]
fn samples_have_every_form() {
    let sandbox = Sandbox::new(
        r#"skip " " | "\n"; token EOF = end; token RAW = block regex "r(#+)'" "'$1" | line "--"; #[contextual] token KEY = regex "[0-9]";
           pub s = KEY RAW* EOF;"#,
    );
    let samples = sandbox.run("sample g").out;
    assert!(samples.contains("#'text'#") && samples.contains("-- text\\n"), "{samples}");
}

#[test]
fn lex_follows_the_parser() {
    let tokens =
        Sandbox::new(project_file("examples/grammars/toml.ll1")).pipe("lex g - --format json", "1.2 = 1.2").json();
    let names = tokens["tokens"].as_array().unwrap().iter().map(|token| token["token"].clone());
    assert_eq!(words(&names.collect()), "BARE_KEY . BARE_KEY = FLOAT");
}

#[test]
fn falling_back_has_no_bound() {
    let sandbox = Sandbox::new(
        r#"skip " "; token TAG = regex "<[^>]*>"; token ID = regex "[a-z]"; pub s = (ID | "<" | ";" | TAG)*;"#,
    );
    for length in [4094, 4095, 4096, 4097, 50_000] {
        assert_eq!(sandbox.pipe("parse g - --show rules", format!("a < b;{}", "c".repeat(length))).status, 0);
    }
}

#[test]
fn only_a_literal_that_can_split_a_word_is_doubted() {
    let warns = |literal: &str| {
        Sandbox::new(format!(r#"token ID = regex "[a-z]+"; pub s = ID {literal};"#))
            .run("check g")
            .out
            .contains("LL106")
    };
    assert_eq!(
        [r#""not in""#, r#""end-if""#, r#""notin""#, r#""not in:""#, r#""=1""#].map(warns),
        [true, true, false, false, false]
    );
}

#[test]
fn indentation_comes_from_a_file_of_tokens() {
    let tokens = "indentation NL IN DE except \"(\" \")\";\n";
    let sandbox = Sandbox::with(&[("g", "B -> S B | ε\nS -> x NL | if ( x ) NL IN S B DE\n"), ("t", tokens)]);
    assert_eq!(sandbox.pipe("parse g - --tokens t", "if (\nx)\n\tx\nx").status, 0);
    assert!(sandbox.pipe("parse g - --tokens t", "x\n x").err.contains("unexpected indent"));
    let samples = sandbox.run("sample g --tokens t --cover --format json").json();
    assert!(samples["samples"][0]["text"].as_str().unwrap().contains("if ( x )\n    "), "{samples}");

    let grammar = format!(r#"{tokens} pub b = b s | (); s = "x" NL | "if" "(" "x" ")" NL IN b DE;"#);
    let rewritten = Sandbox::new(Sandbox::new(grammar).run("rewrite g").out);
    assert_eq!(rewritten.pipe("parse g -", "if (\nx)\n\tx\nx").status, 0);
}

#[test]
fn a_users_lexer_cannot_be_run() {
    let sandbox = Sandbox::new(r#"option lexer = external; token A; pub s = s "," A | A;"#);
    for command in ["check", "sets", "table", "generate"] {
        assert_eq!(sandbox.run(&format!("{command} g --rewrite")).status, 0, "{command}");
    }
    assert_eq!(Sandbox::new(sandbox.run("rewrite g").out).run("check g").status, 0);
    for command in ["lex g -", "parse g -", "report g -", "sample g"] {
        let run = sandbox.run(&format!("{command} --rewrite"));
        assert!(run.status == 2 && run.err.contains("only your program can run that lexer"), "{run:?}");
    }
}
