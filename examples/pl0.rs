//! Wirth's PL/0, recognised without actions and outlined from its tree: `cargo run --example pl0 -- FILE`.

mod common;

ll1::ll1_grammar! {
    pub grammar pl0 from "examples/grammars/pl0.ll1";
}

const SAMPLE: &str = "
VAR n, sum;
PROCEDURE add;
BEGIN sum := sum + n; n := n - 1 END;
BEGIN
    READ n;
    WHILE n > 0 DO CALL add;
    WRITE sum
END.
";

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    let parse = pl0::tree_program(&source.text);
    if parse.errors().is_empty() {
        let nodes = |rule| parse.tree().root().descendants().filter(move |node| node.kind() == Some(rule));
        for name in nodes(pl0::Rule::Procedure).filter_map(|procedure| procedure.leaves().nth(1)) {
            println!("procedure {}", name.text());
        }
        println!(
            "valid, with {} statements",
            nodes(pl0::Rule::Statement).filter(|node| !node.text().is_empty()).count()
        );
    }
    source.report(parse.errors())
}
