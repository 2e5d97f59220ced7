//! A calculator with operator precedence: `echo '2 ^ 3 ^ 2' | cargo run --example calc`.

mod common;

ll1::ll1_grammar! {
    pub grammar calc from "examples/grammars/calc.ll1";
}

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), "max(8 - 2 - 1, -2 ^ 2) * (3 + 0.5)");
    source.show(calc::parse_expr(&source.text), |value| println!("{value}"))
}
