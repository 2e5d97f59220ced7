//! A parser from a textbook grammar file, rewritten at compile time: `cargo run --example javalike -- FILE`.
//!
//! It prints the leftmost derivation by the grammar as written, then the verdict.

mod common;

ll1::ll1_grammar! {
    pub grammar javalike from "examples/grammars/javalike.txt";
    option notation = bnf;
    option rewrite;

    token id = regex "[A-Za-z][A-Za-z0-9]*";
    token num = regex r"[0-9]+(\.[0-9]+(E[0-9]+)?)?";
    token relop = regex "==|!=|<=?|>=?";
    token addop = regex "[+-]";
    token mulop = regex "[*/]";
}

const SAMPLE: &str = "int n;\nwhile (n < 10) { n = n + 1; }\n";

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    let parse = javalike::recover_body(&source.text, ll1::Recovery::Panic);
    parse.tree().sentential_forms().for_each(|form| println!("{}", form.join(" ")));
    println!("{}", if parse.errors().is_empty() { "accept" } else { "reject" });
    source.report(parse.errors())
}
