//! The alcol course language, by recursive descent: `alcol [--scan] [-wt TREE.tex] FILE`.
//!
//! It prints the leftmost derivation as production numbers. `-wt` also writes the tree for LaTeX, and `--scan` prints
//! the tokens and variables instead.

mod common;

use common::{Source, fail};
use std::collections::BTreeMap;
use std::process::ExitCode;

ll1::ll1_grammar! {
    pub grammar alcol from "examples/grammars/alcol.ll1";
    option backend = recursive_descent;
}

const SAMPLE: &str = "CO doubles a number CO\nbegin\n  read(n) ;\n  n := 2 * n ;  co in place\n  print(n)\nend\n";
const USAGE: &str = "usage: alcol [--scan] [-wt TREE.tex] FILE";

fn main() -> ExitCode {
    let (mut file, mut latex, mut scan_only) = (None, None, false);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--scan" => scan_only = true,
            "-wt" => latex = Some(arguments.next().unwrap_or_else(|| fail(2, USAGE))),
            _ if file.is_none() => file = Some(argument),
            _ => fail(2, USAGE),
        }
    }
    let source = Source::read(file, SAMPLE);
    if scan_only {
        return scan(&source);
    }
    let parse = alcol::tree_program(&source.text);
    if parse.errors().is_empty() {
        println!("{}", parse.tree().derivation().map(|number| format!("{number} ")).collect::<String>());
        if let Some(path) = latex {
            std::fs::write(&path, parse.tree().latex().to_string())
                .unwrap_or_else(|error| fail(2, &format!("cannot write {path}: {error}")));
        }
    }
    source.report(parse.errors())
}

fn scan(source: &Source) -> ExitCode {
    let (mut variables, mut errors) = (BTreeMap::new(), Vec::new());
    for token in alcol::tokens(&source.text).filter_map(|token| token.map_err(|error| errors.push(error)).ok()) {
        println!("token: {}\tlexical unit: {}", token.text(), token.name());
        if token.kind() == Some(alcol::Token::Varname) {
            variables.entry(token.text()).or_insert(token.line());
        }
    }
    println!("\nVariables");
    variables.iter().for_each(|(name, line)| println!("{name}\t{line}"));
    source.report(&errors)
}
