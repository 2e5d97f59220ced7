//! The large JSON files of the outside test data, and the made input that is full of strings.

use real::{entries, is_valid, race};
use shared::inputs::{BYTES, generate};
use std::hint::black_box;
use std::path::PathBuf;

ll1::ll1_grammar! { grammar json from "../../examples/grammars/json.ll1"; }

#[path = "../../../../examples/common/json_value.rs"]
mod json_value;
use json_value::{Cow, Value, unquote};

fn main() {
    let corpus = PathBuf::from(std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS names the outside test data"));
    let read =
        |path: PathBuf| (path.file_name().unwrap().display().to_string(), std::fs::read_to_string(path).unwrap());
    let files = entries(&corpus.join("json_large")).into_iter().map(read);
    for (name, text) in files.chain([("strings".into(), generate("strings", BYTES))]) {
        // It writes into its input.
        let tape = |text: &String| black_box(simd_json::to_tape(&mut text.clone().into_bytes())).is_ok();
        race(&format!("JSON, {name}: tree ÷ simd-json's tape"), &[text], |text| is_valid(json::tree_value(text)), tape);
    }
}
