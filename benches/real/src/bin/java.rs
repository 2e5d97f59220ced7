//! The sources of the JDK, of which every fourth file is taken.

use real::{files, is_valid, race};
use std::hint::black_box;
use std::process::Command;

ll1::ll1_grammar! { grammar java from "../../examples/grammars/java.ll1"; }

fn main() {
    let directory = tempfile::tempdir().unwrap();
    let mut unpack = Command::new("jar");
    unpack.current_dir(&directory).args(["xf", "/usr/lib/jvm/openjdk-17/lib/src.zip"]);
    assert!(unpack.status().expect("a JDK is installed").success());
    let files = Vec::from_iter(files(directory.path(), "java").into_iter().step_by(4));

    let mut sitter = tree_sitter::Parser::new();
    sitter.set_language(&tree_sitter_java::LANGUAGE.into()).unwrap();
    let sitter = |text: &String| black_box(sitter.parse(text, None)).is_some_and(|tree| !tree.root_node().has_error());
    race("Java: tree ÷ tree-sitter", &files, |text| is_valid(java::tree_compilation_unit(text)), sitter);
}
