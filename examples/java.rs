//! Java 17 as a tree, with guards where one token is not enough: `cargo run --example java -- FILE`.

mod common;

ll1::ll1_grammar! {
    pub grammar java from "examples/grammars/java.ll1";
}

const SAMPLE: &str = "
class Greeter {
    void greet(List<List<String>> groups) {
        groups.forEach(names -> System.out.println((String) names.get(0)));
    }
}
";

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    source.show_tree(&java::tree_compilation_unit(&source.text))
}
