//! Uses the commands, flags and JSON keys that the fourth release added.

use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

fn run(arguments: &str, input: &str) -> String {
    let mut child = Command::new(env!("CARGO_BIN_EXE_ll1"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/frozen/2b50ea9/grammars"))
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_ne!(output.status.code(), Some(2), "{arguments}");
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&run(&format!("{arguments} --format json"), input)).unwrap()
}

#[test]
fn settling_what_the_reader_would_guess() {
    assert_eq!(json("sets two.txt --pick 2", "")["first"]["S"], json!(["c", "d"]));
    assert_eq!(json("sets greek.txt --encoding windows-1253", "")["nullable"], json!(["S"]));
    assert_eq!(json("sets greek.txt", "")["nullable"], json!(["S"]));
    assert_eq!(json("lex characters.txt -", "a1,2")["tokens"][0]["token"], "name");
    assert_eq!(json("lex characters.txt - --lexical item", "a1,2")["tokens"][0]["token"], "item");
}

#[test]
fn predict_sets() {
    let production = &json("table greek.txt", "")["productions"][1];
    assert_eq!([&production["first"], &production["predict"]], [&json!([]), &json!(["$"])]);
    assert!(run("sets greek.txt --predict", "").contains("S -> a S"));
}

#[test]
fn the_automaton() {
    let automaton = json("automaton -", r#"token t = regex "[a-c]+";"#);
    assert_eq!(automaton["start"], 0);
    assert_eq!(automaton["states"][0]["accepts"], Value::Null);
    assert_eq!(automaton["states"][1]["accepts"], "t");
    let edge = &automaton["states"][0]["next"][0];
    assert_eq!([&edge["from"], &edge["to"], &edge["state"]], [&json!("a"), &json!("c"), &json!(1)]);
    assert!(run("automaton typed.ll1 --format svg", "").contains("<svg"));
}

#[test]
fn types_and_causes() {
    assert!(run("generate typed.ll1 --types", "").contains("pub enum Stmt"));
    let parsed = json("parse typed.ll1 -", "print 1 +\n2 +\nprint 3;");
    assert!(parsed["errors"][0].get("cause").is_some());
}

#[test]
fn a_server_for_the_language_of_a_grammar() {
    let document = json!({"uri": "file:///a.typed", "languageId": "typed", "version": 1, "text": "{\nprint 1;\n}"});
    let messages = [
        json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}),
        json!({"method": "initialized", "params": {}}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        json!({"id": 2, "method": "textDocument/foldingRange", "params": {"textDocument": {"uri": document["uri"]}}}),
        json!({"id": 3, "method": "shutdown"}),
        json!({"method": "exit"}),
    ];
    let framed = messages.map(|mut message| {
        message["jsonrpc"] = "2.0".into();
        format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
    });
    assert!(run("lsp --grammar typed.ll1 --start program", &framed.concat()).contains("startLine"));
}
