//! The statements course language: `statements FILE` prints the whole stack at each step, then the verdict.

mod common;

ll1::ll1_grammar! {
    pub grammar statements from "examples/grammars/statements.ll1";
    option backend = table;
}

const SAMPLE: &str = "int twice(n) {\n    return n * 2;\n}\nprint(\"done\");\n";

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    let trace = statements::trace_program(&source.text, ll1::Recovery::Repair);
    print!("{trace}");
    source.report(trace.parse().errors())
}
