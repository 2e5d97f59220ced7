//! Python's standard library.

use real::{files, is_valid, race};
use std::hint::black_box;

include!(concat!(env!("OUT_DIR"), "/recursive_descent.rs"));
include!(concat!(env!("OUT_DIR"), "/table.rs"));

fn assert_back_ends_agree(text: &str) {
    let (descent, table) = (recursive_descent::tree_file_input(text), table::tree_file_input(text));
    let shape = |parse: &ll1::Parse<'_>| {
        let root = parse.tree().root();
        let nodes = Vec::from_iter(root.descendants().map(|node| (node.production(), node.span())));
        (nodes, Vec::from_iter(root.leaves().map(|leaf| leaf.span())))
    };
    assert!(descent.errors() == table.errors() && shape(&descent) == shape(&table));
}

fn main() {
    let files = files(env!("PYTHON_LIBRARY").as_ref(), "py");
    files.iter().for_each(|text| assert_back_ends_agree(text));
    let ruff = |text: &String| black_box(ruff_python_parser::parse_module(text)).is_ok();
    race(
        "Python's library: tree ÷ ruff's AST",
        &files,
        |text| is_valid(recursive_descent::tree_file_input(text)),
        ruff,
    );
    race("the same with the table back end", &files, |text| is_valid(table::tree_file_input(text)), ruff);
}
