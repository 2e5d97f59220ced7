//! Uses the commands, formats and JSON keys that the second release added.

use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

fn run(arguments: &str, input: &str, status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/frozen/2f99c68/grammars"));
    command.args(arguments.split(' ').map(|word| word.replace("TMP", env!("CARGO_TARGET_TMPDIR"))));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str, input: &str, status: i32) -> Value {
    serde_json::from_str(&run(&format!("{arguments} --format json"), input, status)).unwrap()
}

#[test]
fn files_of_other_tools() {
    for file in ["list.md", "list.tex", "list.jff"] {
        assert_eq!(run(&format!("parse {file} - --show rules"), "a a", 0), "1 1 2\n");
    }
    assert_eq!(run("parse arrowless.txt - --show rules", "a b a c", 0), "1 2 1 3\n");
    assert_eq!(run("parse list.y - --show rules", "LE NUM ( )", 0), "5 2 5 3 4 4\n");
    assert_eq!(json("sets list.y", "", 0)["start"], "list");
    assert_eq!(run("parse Calc.g4 - --show rules", "1 + 2 /* c */ ^ 3 ^ 4", 0), "1 4 6 2 6 2 6 6\n");
    run("parse script.ll1 script.txt", "", 0);
}

#[test]
fn convert_and_compare() {
    for file in ["Calc.g4", "list.y", "list.tex", "script.ll1", "ordered.ll1"] {
        run(&format!("convert {file} -o TMP/converted.ll1"), "", 0);
        let same = json(&format!("compare {file} TMP/converted.ll1"), "", 0);
        assert!(same["input"].is_null() && same["equal_up_to"].as_u64().unwrap() > 2, "{same}");
    }
    run("convert greedy.txt", "", 1);
    let differ = json("compare list.md greedy.txt", "", 1);
    assert_eq!((&differ["input"], &differ["only_in"]), (&json!([]), &json!("A")));
}

#[test]
fn new_keys() {
    assert_eq!(json("check greedy.txt --greedy", "", 0)["lost"], json!(["a"]));
    assert_eq!(json("check list.md", "", 0).get("lost"), Some(&Value::Null));
    let error = &json("parse Calc.g4 -", "(1", 1)["errors"][0];
    assert_eq!((&error["opener"]["line"], &error["opener"]["column"]), (&json!(1), &json!(1)));
    assert!(error["help"].is_string());
    let tokens = json("lex script.ll1 -", "a", 0);
    assert_eq!(tokens["tokens"][1]["token"], "NEWLINE");
}

#[test]
fn the_language_server() {
    let messages = [
        json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}),
        json!({"jsonrpc": "2.0", "method": "initialized", "params": {}}),
        json!({"jsonrpc": "2.0", "id": 2, "method": "shutdown"}),
        json!({"jsonrpc": "2.0", "method": "exit"}),
    ];
    let framed = messages.map(|message| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len()));
    let answers = run("lsp --stdio --rewrite --greedy", &framed.concat(), 0);
    for provider in ["definition", "references", "rename", "hover", "codeAction"] {
        assert!(answers.contains(&format!("{provider}Provider")), "{answers}");
    }
}
