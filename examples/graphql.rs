//! A GraphQL document as a tree, in a language that reserves no word: `cargo run --example graphql -- FILE`.

mod common;

ll1::ll1_grammar! {
    pub grammar graphql from "examples/grammars/graphql.ll1";
}

const SAMPLE: &str = r#"
"""A type called type."""
type type { query(on: Int = 1): [type!] }
query query { query(on: 2) { ...fragment } }
"#;

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    source.show_tree(&graphql::tree_document(&source.text))
}
