//! JSON into a value that borrows from the input: `cargo run --example json -- FILE`.

mod common;
#[path = "common/json_value.rs"]
mod json_value;

use json_value::{Cow, Value, unquote};

ll1::ll1_grammar! {
    pub grammar json from "examples/grammars/json.ll1";
}

const SAMPLE: &str = r#"{"name": "caf\u00e9", "open": true, "prices": [2.5, 3e0], "owner": null}"#;

fn main() -> std::process::ExitCode {
    let utf8 = |bytes| String::from_utf8(bytes).map_err(|error| format!("JSON must be UTF-8: {error}"));
    let source = common::Source::decoded(std::env::args().nth(1), SAMPLE, utf8);
    source.show(json::parse_value(&source.text), |value| println!("{value:?}"))
}
