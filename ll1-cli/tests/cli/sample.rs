//! `ll1 sample`, checked by the parsers that the macro generates for the example grammars.

use crate::json_value::{Cow, Value, unquote};
use crate::{Sandbox, project_file};
use std::collections::BTreeSet;
use std::time::Duration;

/// Checks the samples of a grammar. `parse` gives the productions of an input, or the position of its first error.
fn check(sandbox: &Sandbox, productions: usize, parse: impl Fn(&str) -> Result<Vec<usize>, String>) {
    let lines = |flags: &str| {
        Some(sandbox.run(&format!("sample g {flags}"))).filter(|run| run.status == 0 && run.err.is_empty()).unwrap().out
    };
    let valid = lines("--count 1000 --seed 5");
    assert!(valid.lines().count() == 1000 && valid.lines().collect::<BTreeSet<_>>().len() > 300);
    valid.lines().for_each(|line| assert!(parse(line).is_ok(), "{line}"));
    assert!(valid.starts_with(&lines("--seed 5")) && !valid.starts_with(&lines("--seed 6")));

    let cover = lines("--cover");
    let used: BTreeSet<usize> = cover.lines().flat_map(|line| parse(line).unwrap()).collect();
    assert!(used.len() == productions && cover.lines().count() <= productions / 2, "{cover}");
    let invalid = lines("--invalid --count 200");
    assert_eq!(invalid.lines().count(), 200);
    invalid
        .lines()
        .map(|line| line.split_once('\t').unwrap())
        .for_each(|(position, text)| assert_eq!(parse(text), Err(position.into()), "{text}"));
}

fn outcome(parse: &ll1::Parse<'_>) -> Result<Vec<usize>, String> {
    parse.errors().first().map_or_else(
        || Ok(parse.tree().derivation().collect()),
        |error| Err(format!("{}:{}", error.line(), error.column())),
    )
}

macro_rules! samples {
    ($($name:ident: $path:literal, $tree:ident, $productions:literal $({ $($more:tt)* })?;)*) => {$(
        ll1::ll1_grammar! { grammar $name from $path; $($($more)*)? }
        #[test]
        fn $name() {
            let header = concat!("grammar g from \"rules\"; ", stringify!($($($more)*)?));
            let sandbox = Sandbox::with(&[("g", header.into()), ("rules", project_file(&$path["../".len()..]))]);
            check(&sandbox, $productions, |input| outcome(&$name::$tree(input)));
        }
    )*};
}
samples! {
    json: "../examples/grammars/json.ll1", tree_value, 8;
    pl0: "../examples/grammars/pl0.ll1", tree_program, 20;
    alcol: "../examples/grammars/alcol.ll1", tree_program, 41;
    minic: "../examples/grammars/minic.ll1", tree_s, 49;
    statements: "../examples/grammars/statements.ll1", tree_program, 34;
    duration: "../examples/build_script/src/duration.ll1", tree_total, 5;
    calc: "../examples/grammars/calc.ll1", tree_expr, 10;
    expr: "../examples/grammars/expr.txt", tree_e, 6 { option rewrite; };
    javalike: "../examples/grammars/javalike.txt", tree_body, 23 {
        option notation = bnf;
        option rewrite;
        token id = regex "[A-Za-z][A-Za-z0-9]*";
        token num = regex "[0-9]+";
        token relop = regex "==|!=|<=?|>=?";
        token addop = regex "[+-]";
        token mulop = regex "[*/]";
    };
}

#[test]
fn sizes_are_bounded_and_refused_derivations_are_drawn_again() {
    let sandbox = Sandbox::new(r#"skip " "; #[precedence(none "<")] pub e = e "<" e | "(" e ")" | "x";"#);
    for line in sandbox.run("sample g --size 9 --count 20").out.lines() {
        assert!(line.split(' ').count() <= 9 && sandbox.pipe("parse g -", line).status == 0, "{line}");
    }
}
