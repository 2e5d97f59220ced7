//! Uses the JSON keys that the third release added.

use serde_json::Value;
use std::process::Command;

fn json(command: &str) -> Value {
    let grammar = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/frozen/b1e818e/grammars/guarded.ll1");
    let output = Command::new(env!("CARGO_BIN_EXE_ll1")).args([command, grammar, "--format", "json"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn guards() {
    assert_eq!(json("check")["guards"], 2);
    assert!(json("table")["guarded"]["stmt"]["NAME"].is_string());
}
