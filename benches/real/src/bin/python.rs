//! Python's standard library.

use real::{files, is_valid, race};
use std::hint::black_box;

include!(concat!(env!("OUT_DIR"), "/descent.rs"));
include!(concat!(env!("OUT_DIR"), "/table.rs"));
include!(concat!(env!("OUT_DIR"), "/collapsed_descent.rs"));
include!(concat!(env!("OUT_DIR"), "/collapsed_table.rs"));

fn main() {
    let files = files(env!("PYTHON_LIBRARY").as_ref(), "py");
    for text in &files {
        assert!(descent::tree_file_input(text) == table::tree_file_input(text));
        assert!(collapsed_descent::tree_file_input(text) == collapsed_table::tree_file_input(text));
    }
    let row = |name: &str, tree: fn(&str) -> ll1::Parse<'_>| {
        let ruff = |text: &String| black_box(ruff_python_parser::parse_module(text)).is_ok();
        race(&format!("Python's library: {name} ÷ ruff's AST"), &files, |text| is_valid(tree(text)), ruff);
    };
    row("tree with `option collapse`", collapsed_descent::tree_file_input);
    row("the same, table back end", collapsed_table::tree_file_input);
    row("full tree", descent::tree_file_input);
    row("the same, table back end", table::tree_file_input);
}
