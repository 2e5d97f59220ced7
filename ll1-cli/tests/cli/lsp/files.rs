//! The server for grammar files among files that change, links, and editors that can do more or less.

use super::client::{place, starts};
use super::{change, diagnostics, edited, fields, serve, serve_to, with};
use crate::{Sandbox, project_file};
use serde_json::{Value, json};
use std::fs;

const MAIN: &str = "include \"part\"; pub s = t;";

#[test]
fn a_file_that_has_changed_on_disk_is_read_again() {
    let sandbox = Sandbox::with(&[("g", MAIN), ("part", "t = \"x\";")]);
    let mut client = serve(&sandbox);
    client.open("g", MAIN);
    assert_eq!(diagnostics(&mut client, "part"), json!([]));
    let longer = "// New.\nu = \"y\"; t = u;";
    fs::write(sandbox.path("part"), longer).unwrap();
    let changes = client.at("rename", "g", place(MAIN, "t;"), "v")["changes"].take();
    assert_eq!(edited(longer, &changes[client.uri("part")]), longer.replace("t =", "v ="));

    fs::write(sandbox.path("part"), "t = w;").unwrap();
    let found = client.receive(|message| message["params"]["diagnostics"][0].is_object());
    assert_eq!(found["params"]["uri"], client.uri("part"));
}

#[test]
fn a_rename_reaches_every_open_grammar_that_shares_the_name() {
    let (other, part) = ("include \"part\"; pub o = t t; mine = t;", "t = \"x\";");
    let apart = "pub t = \"x\";";
    let sandbox = Sandbox::with(&[("g", MAIN), ("other", other), ("part", part), ("apart", apart)]);
    let mut client = serve(&sandbox);
    [("g", MAIN), ("other", other), ("part", part), ("apart", apart)]
        .iter()
        .for_each(|(file, text)| client.open(file, text));
    for (file, at) in [("part", (0, 0)), ("g", place(MAIN, "t;"))] {
        let changes = client.at("rename", file, at, "v")["changes"].take();
        assert_eq!(changes.as_object().unwrap().len(), 3);
        assert_eq!(edited(other, &changes[client.uri("other")]), "include \"part\"; pub o = v v; mine = v;");
        assert_eq!(edited(part, &changes[client.uri("part")]), "v = \"x\";");
        assert!(client.at("rename", file, at, "mine").as_str().unwrap().contains("is taken"));
    }
}

#[test]
fn a_byte_order_mark_shifts_nothing() {
    let text = "\u{FEFF}pub s = t;\nt = \"x\";";
    let (_sandbox, mut client) = with(text);
    let changes = client.at("rename", "g", place(text, "t;"), "v")["changes"].take();
    assert_eq!(edited(text, &changes[client.uri("g")]), text.replace('t', "v"));
}

#[test]
#[cfg(unix)]
fn links_and_odd_names_are_as_for_the_command() {
    use std::os::unix::fs::symlink;
    let sandbox = Sandbox::with(&[("part", "t = \"x\";")]);
    fs::create_dir(sandbox.path("real")).unwrap();
    fs::write(sandbox.path("real/g"), MAIN).unwrap();
    fs::write(sandbox.path("real/part"), "\nt = \"y\";").unwrap();
    symlink("real", sandbox.path("folder[1]")).unwrap();
    symlink("real/g", sandbox.path("linked")).unwrap();
    assert_eq!(sandbox.pipe("parse linked -", "x").status, 0);

    let mut client = serve(&sandbox);
    for (file, part, line) in [("linked", "part", 0), ("folder[1]/g", "folder%5B1%5D/part", 1)] {
        client.open(file, MAIN);
        assert_eq!(diagnostics(&mut client, file), json!([]));
        let found = client.at("definition", file, place(MAIN, "t;"), "");
        assert_eq!((starts(&found), fields(&found, "uri")), (vec![(line, 0)], vec![client.uri(part)]));
    }
}

#[test]
fn a_slow_check_holds_up_no_answer_and_is_dropped_when_stale() {
    let sandbox = Sandbox::with(&[("java_tokens.ll1", &*project_file("ll1-cli/tests/drafts/java_tokens.ll1"))]);
    let mut client = serve(&sandbox);
    client.open("g", &project_file("ll1-cli/tests/drafts/java.ll1"));
    for id in 100..103 {
        let params = json!({"textDocument": {"uri": client.uri("g")}});
        client.send(&json!({"id": id, "method": "textDocument/documentSymbol", "params": params}).to_string());
        assert_eq!(client.receive(|_| true)["id"], id);
    }
    change(&mut client, "g", "S -> a");
    let first = client.receive(|_| true)["params"].take();
    assert_eq!((&first["version"], &first["diagnostics"]), (&json!(1), &json!([])));
}

#[test]
fn answers_have_the_forms_that_the_editor_knows() {
    let text = "pub s = s \"x\" | \"y\";";
    let sandbox = Sandbox::new("");
    let hover = json!({"contentFormat": ["plaintext"]});
    let capabilities =
        json!({"textDocument": {"hover": hover}, "workspace": {"workspaceEdit": {"documentChanges": true}}});
    let mut client = serve_to(&sandbox, "lsp", capabilities);
    client.open("g", "");
    change(&mut client, "g", text);
    let found = client.receive(|message| message["params"]["version"] == 1);
    assert_eq!(found["params"]["diagnostics"][0]["relatedInformation"], Value::Null);

    assert!(client.at("hover", "g", (0, 4), "")["contents"]["value"].as_str().unwrap().starts_with("s = s"));
    assert_eq!(client.at("documentSymbol", "g", (0, 0), "")[0]["location"]["uri"], client.uri("g"));
    let renamed = client.at("rename", "g", (0, 4), "t")["documentChanges"][0].take();
    assert_eq!(renamed["textDocument"]["version"], 1);
    assert_eq!(edited(text, &renamed["edits"]), text.replace('s', "t"));

    let command = client.at("codeAction", "g", (0, 0), "")[0].take();
    client.call("workspace/executeCommand", json!({"command": command["command"], "arguments": command["arguments"]}));
    let asked = client.receive(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(
        edited(text, &asked["params"]["edit"]["documentChanges"][0]["edits"]),
        format!("option rewrite;\n{text}")
    );
}
