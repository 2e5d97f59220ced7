//! Python's own grammar, on its standard library.

use crate::{Sandbox, project_file, python_library};
use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const FLAGS: &str = "--tokens tokens --rewrite --greedy";

/// Prints the tree of a file, on which the back ends must agree.
const PROGRAM: &str = r#"
mod descent { include!("recursive_descent.rs"); }
mod table { include!("table.rs"); }

fn main() {
    let text = ll1::read_source("input").unwrap();
    let (descent, table) = (descent::g::tree_file_input(&text), table::g::tree_file_input(&text));
    let tree = descent.tree().indented().to_string();
    assert!(descent.errors() == table.errors() && tree == table.tree().indented().to_string());
    print!("{tree}");
}
"#;

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Python 3.11 and cargo"]
fn the_command_and_both_back_ends_give_the_trees_of_lib2to3() {
    let script = format!("{ROOT}/tests/python/compare.py");
    let agreed = output(Command::new("python3.11").args([&script, env!("CARGO_BIN_EXE_ll1"), "10"]));
    assert!(agreed.lines().count() >= 8, "{agreed}");

    let manifest = format!(
        "package = {{ name = 'python', edition = '2024' }}\nbin = [{{ name = 'python', path = 'main.rs' }}]\ndependencies.ll1.path = {ROOT:?}"
    );
    let grammar = std::fs::read_to_string(python_library().join("lib2to3/Grammar.txt")).unwrap();
    let tokens = project_file("examples/grammars/python_tokens.ll1");
    let sandbox =
        Sandbox::with(&[("g", &*grammar), ("tokens", &tokens), ("Cargo.toml", &manifest), ("main.rs", PROGRAM)]);
    for backend in ["recursive_descent", "table"] {
        assert_eq!(sandbox.run(&format!("generate g {FLAGS} --backend {backend} -o {backend}.rs")).status, 0);
    }
    for path in agreed.lines() {
        std::fs::copy(path, sandbox.path("input")).unwrap();
        let target = concat!(env!("CARGO_TARGET_TMPDIR"), "/outside");
        let generated =
            output(Command::new(env!("CARGO")).current_dir(&sandbox.0).args(["run", "--target-dir", target]));
        assert!(generated == sandbox.run(&format!("parse g input {FLAGS} --show tree")).out, "{path}");
    }
}
