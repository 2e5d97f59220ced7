//! Uses every command, flag and JSON key.

use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

fn run(arguments: &str, input: &str, status: i32) -> String {
    let mut child = Command::new(env!("CARGO_BIN_EXE_ll1"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/frozen/grammars"))
        .args(arguments.split(' ').map(|word| word.replace("TMP", env!("CARGO_TARGET_TMPDIR"))))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Whether `value` has all that `wanted` has. An object may have more keys, an array more items, and `*` is any text.
fn has(value: &Value, wanted: &Value) -> bool {
    match (value, wanted) {
        (Value::Object(value), Value::Object(wanted)) => {
            wanted.iter().all(|(key, wanted)| value.get(key).is_some_and(|value| has(value, wanted)))
        }
        (Value::Array(value), Value::Array(wanted)) if !wanted.is_empty() => {
            wanted.len() <= value.len() && value.iter().zip(wanted).all(|(value, wanted)| has(value, wanted))
        }
        _ => value == wanted || (wanted == "*" && value.is_string()),
    }
}

fn gives(arguments: &str, input: &str, status: i32, wanted: Value) {
    let value = serde_json::from_str(&run(&format!("{arguments} --format json"), input, status)).unwrap();
    assert!(has(&value, &wanted), "{arguments}: {value}");
}

#[test]
fn json_about_grammars() {
    gives("check dangling.txt --greedy", "", 0, json!({"ll1": true, "conflicts": [], "errors": []}));
    let conflict = json!({
        "rule": "T", "token": "else", "productions": [3, 4], "kind": "FIRST/FOLLOW", "example": ["if", "if", "x", "else"]
    });
    let warning =
        json!({"code": "LL101", "message": "*", "file": "dangling.txt", "line": 3, "column": 1, "help": null});
    let error = json!({"code": "LL002", "message": "*", "file": "dangling.txt", "line": 2, "column": 6, "help": "*"});
    let check = json!({"ll1": false, "conflicts": [conflict], "warnings": [warning], "errors": [error]});
    gives("check dangling.txt", "", 1, check);
    gives("check expr.txt", "", 1, json!({"conflicts": [{"kind": "left recursion"}]}));
    gives("check -", "S -> a b | a c", 1, json!({"conflicts": [{"kind": "FIRST/FIRST"}]}));
    let sets = json!({"start": "T", "nullable": ["T"], "first": {"T": ["d"]}, "follow": {"T": ["$"]}});
    gives("sets letters.txt --notation letters --epsilon z --start T", "", 0, sets);
    let table = json!({
        "productions": [{"number": 1, "head": "E", "body": ["T", "E'"]}],
        "terminals": ["+", "*", "(", ")", "id"],
        "cells": {"E'": {"+": [2], ")": [3], "$": [3]}},
        "sync": {"E": [")", "$"]},
    });
    gives("table expr.txt --rewrite", "", 0, table);
    gives("sample ebnf.txt --count 2 --seed 3 --size 2", "", 0, json!({"samples": [{"text": "[ ]", "error": null}]}));
    gives(
        "sample - --invalid",
        "S -> ε | a",
        0,
        json!({"samples": [{"error": {"line": 1, "column": 3, "message": "*"}}]}),
    );
}

#[test]
fn json_about_inputs() {
    let error = json!({"line": 1, "column": 4, "message": "*", "expected": [], "help": null});
    let token = json!({"token": "id", "text": "a1", "line": 1, "column": 1});
    gives("lex lexical.txt -", "a1 ?", 1, json!({"errors": [error], "tokens": [token]}));
    let tree = json!({"rule": "program", "production": 3, "children": [{"token": "begin", "text": "begin"}]});
    let parse = json!({"errors": [], "tree": tree, "rules": [3, 1, 4, 2]});
    gives("parse handout.txt - --tokens lexical.txt --show rules", "begin x = 1.5; end", 0, parse);
    let step = json!({"stack": ["E", "$"], "lookahead": "id", "action": "*", "production": 1});
    gives("parse expr.txt - --rewrite --show trace", "id", 0, json!({"trace": [step]}));
    gives("parse expr.txt - --rewrite --show derivation", "id", 0, json!({"derivation": [["E"], ["T", "E'"]]}));
    let children = json!([{"skipped": true}, {"token": "a"}, {"rule": "S", "production": null}, {"missing": true}]);
    let error = json!({"line": 1, "column": 1, "message": "*", "expected": ["`a`", "`c`"]});
    let broken = json!({"errors": [error], "tree": {"children": children}});
    gives("parse letters.txt - --show tree --recovery panic", "d a", 1, broken);
}

#[test]
fn text_formats() {
    let marks = [("text", " "), ("csv", ","), ("markdown", "|---|"), ("latex", "\\begin{tabular}")];
    for command in ["sets expr.txt", "table expr.txt", "lex expr.txt -", "parse expr.txt - --rewrite --show trace"] {
        for (format, mark) in marks {
            assert!(run(&format!("{command} --format {format}"), "id", 0).contains(mark), "{command} {format}");
        }
    }
    for (format, start) in [("text", "list\n"), ("dot", "digraph"), ("latex", "\\documentclass"), ("svg", "<svg")] {
        assert!(run(&format!("parse ebnf.txt - --recovery repair --format {format}"), "[]", 0).starts_with(start));
    }
    assert_eq!(run("parse expr.txt - --rewrite --show rules", "id", 0), "2 4 6\n");
}

#[test]
fn other_commands() {
    let notations = [
        ("everything.ll1", "ll1"),
        ("handout.txt", "bnf"),
        ("ebnf.txt", "ebnf"),
        ("letters.txt", "words"),
        ("letters.txt", "letters"),
    ];
    for (file, notation) in notations {
        assert!(run(&format!("check {file} --notation {notation} --format text"), "", 0).contains("is LL(1)"));
    }
    assert!(run("lex lexical.txt - --notation lex", "skip", 0).contains("skip"));
    for (fact, status) in [("FIRST:E:id", 0), ("FOLLOW:T:')'", 0), ("NULLABLE:E", 1)] {
        assert!(!run(&format!("sets expr.txt --why {fact}"), "", status).is_empty());
    }
    assert!(run("rewrite expr.txt --steps", "", 0).contains(&run("rewrite expr.txt", "", 0)));
    assert!(run("run lexical.txt handout.txt -", "begin skip; end", 0).ends_with("begin skip ; end\naccept\n"));
    assert!(run("run lexical.txt handout.txt - --recovery repair", "begin skip end", 1).ends_with("reject\n"));
    for backend in ["table", "recursive_descent", "recursive-descent"] {
        assert!(run(&format!("generate words.ll1 --backend {backend}"), "", 0).contains("pub fn parse_include"));
    }
    assert!(run("sample ebnf.txt --cover", "", 0).contains('!'));
    assert!(run("report ebnf.txt - --recovery panic -o -", "[x]", 0).contains("<section id=\"steps\">"));
    assert_eq!(run("report ebnf.txt --output TMP/frozen.html", "", 0), "");
    assert!(std::fs::read_to_string(concat!(env!("CARGO_TARGET_TMPDIR"), "/frozen.html")).unwrap().contains("<html"));
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(run(&format!("completions {shell}"), "", 0).contains("rewrite"));
    }
    assert!(run("--version", "", 0).starts_with("ll1 ") && run("--help", "", 0).contains("parse"));
    assert_eq!(run("check missing.txt", "", 2), "");
}
