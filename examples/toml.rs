//! A TOML 1.0 document as a tree, with keys that look like values: `cargo run --example toml -- FILE`.

mod common;

ll1::ll1_grammar! {
    pub grammar toml from "examples/grammars/toml.ll1";
}

const SAMPLE: &str = r#"
1.2 = 1.2 # two keys and a float
[[true]]
nested = [[1979-05-27], ["x"]]
"#;

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    source.show_tree(&toml::tree_document(&source.text))
}
