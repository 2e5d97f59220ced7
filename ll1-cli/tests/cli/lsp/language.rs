//! `ll1 lsp --grammar`.

use super::client::{Client, place, starts};
use super::{change, diagnostics, fields, serve_to};
use crate::{Sandbox, project_file};
use serde_json::{Value, json};
use std::fs;

const PROGRAM: &str = "-- One.\n-- Two.\nlocal name = \"😀\" .. 1\nwhile name do\n  print([[a\nb]])\nend\n";

/// A server for Lua that has `text` open as `f`.
fn lua(text: &str) -> (Sandbox, Client) {
    let sandbox = Sandbox::with(&[("lua.ll1", &*project_file("examples/grammars/lua.ll1"))]);
    let capabilities = json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}});
    let mut client = serve_to(&sandbox, "lsp --grammar lua.ll1", capabilities);
    client.open("f", text);
    (sandbox, client)
}

/// Each coloured stretch, after the first letter of its colour.
fn colours(client: &mut Client, text: &str) -> String {
    let numbers: Vec<usize> =
        serde_json::from_value(client.at("semanticTokens/full", "f", (0, 0), "")["data"].take()).unwrap();
    let lines = Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.encode_utf16())));
    let (mut line, mut column) = (0, 0);
    let tokens = numbers.chunks(5).map(|token| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        format!("{}:{}", &"kosnfvc"[token[3]..][..1], String::from_utf16(&lines[line][column..][..token[2]]).unwrap())
    });
    Vec::from_iter(tokens).join(" ")
}

#[test]
fn an_error_has_its_help_and_its_opener() {
    let (_sandbox, mut client) = lua("x = '😀' + f(1,\ny = 2");
    let found = diagnostics(&mut client, "f");
    assert!(found[0]["message"].as_str().unwrap().contains("\nhelp: the line is unfinished"), "{found}");
    assert_eq!(starts(&json!([found[0]["relatedInformation"][0]["location"]])), [(0, 12)]);
    change(&mut client, "f", PROGRAM);
    assert_eq!(diagnostics(&mut client, "f"), json!([]));
}

#[test]
fn colours_folds_and_selections_follow_the_tree() {
    let (_sandbox, mut client) = lua(PROGRAM);
    assert_eq!(
        colours(&mut client, PROGRAM),
        "c:-- One. c:-- Two. k:local v:name o:= s:\"😀\" o:.. n:1 k:while v:name k:do f:print s:[[a s:b]] k:end"
    );
    let folds = client.at("foldingRange", "f", (0, 0), "");
    let lines = json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 3, "endLine": 5}, {"startLine": 4, "endLine": 5}]);
    assert_eq!(folds, lines);

    let params = json!({"textDocument": {"uri": client.uri("f")}, "positions": [{"line": 4, "character": 3}]});
    let answer = client.call("textDocument/selectionRange", params);
    let outwards = std::iter::successors(Some(&answer["result"][0]), |range| range.get("parent"));
    let ends =
        Vec::from_iter(outwards.map(|it| (starts(&json!([it]))[0], it["range"]["end"]["line"].as_u64().unwrap())));
    assert_eq!(ends, [((4, 2), 4), ((4, 2), 5), ((3, 0), 6), ((2, 0), 6), ((0, 0), 7)]);
}

#[test]
fn completion_has_the_keywords_and_names_that_fit() {
    let text = "local count = 1 + + 2\nif count th end\nx = co -- note";
    let (_sandbox, mut client) = lua(text);
    let mut labels = |part: &str| fields(&client.at("completion", "f", place(text, part), ""), "label");
    assert_eq!(labels(" end"), ["then", "or", "and"]);
    assert_eq!(labels(" --"), ["function", "nil", "false", "true", "not", "count", "th", "x"]);
    assert_eq!(labels("ote"), [""; 0]);
}

#[test]
fn any_text_and_place_gets_answers() {
    let (_sandbox, mut client) = lua("");
    let mut random = fastrand::Rng::with_seed(1);
    let characters = Vec::from_iter(PROGRAM.chars().chain(['\r', '\u{FEFF}', '$']));
    for _ in 0..60 {
        let text = String::from_iter(
            (0..random.usize(..12)).flat_map(|_| characters.iter().skip(random.usize(..characters.len())).take(5)),
        );
        change(&mut client, "f", &text);
        let position = (random.usize(..4), random.usize(..12));
        for method in ["semanticTokens/full", "foldingRange", "completion"] {
            assert!(!client.at(method, "f", position, "").is_string(), "{text:?}");
        }
        let params = json!({"textDocument": {"uri": client.uri("f")}, "positions": [{"line": position.0, "character": position.1}]});
        assert!(client.call("textDocument/selectionRange", params)["result"][0]["range"].is_object(), "{text:?}");
    }
}

#[test]
fn the_grammar_is_read_again_and_the_editor_is_told_if_it_is_broken() {
    let sandbox = Sandbox::new("");
    let mut client = serve_to(
        &sandbox,
        "lsp --grammar late.txt",
        json!({"workspace": {"semanticTokens": {"refreshSupport": true}}}),
    );
    let told = |client: &mut Client| {
        let message = client.receive(|message| message["method"] == "window/showMessage");
        message["params"]["message"].as_str().unwrap().to_string()
    };
    let save = |text: &str| {
        fs::write(sandbox.path("new"), text).unwrap();
        fs::rename(sandbox.path("new"), sandbox.path("late.txt")).unwrap();
    };
    assert!(told(&mut client).contains("cannot read late.txt"));
    client.open("f", "go go");
    assert_eq!(client.at("foldingRange", "f", (0, 0), ""), Value::Null);

    save("S -> go");
    assert!(told(&mut client).contains("works again"));
    client.receive(|message| message["method"] == "workspace/semanticTokens/refresh");
    assert_eq!(starts(&diagnostics(&mut client, "f")), [(0, 3)]);

    save("S -> go | go go");
    assert!(told(&mut client).contains("is broken, so its last good version is used: late.txt:1: "));
    assert_eq!(fields(&diagnostics(&mut client, "late.txt"), "code"), ["LL001"]);
    assert_eq!(colours(&mut client, "go go"), "k:go k:go");

    save("S -> go go");
    told(&mut client);
    assert_eq!([diagnostics(&mut client, "f"), diagnostics(&mut client, "late.txt")], [json!([]), json!([])]);
}
