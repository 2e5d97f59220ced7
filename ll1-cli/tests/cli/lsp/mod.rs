//! `ll1 lsp`, and navigation in the macro.

mod client;
mod editors;
mod files;
mod language;

use crate::{Sandbox, project_file};
use client::{Client, place, starts};
use serde_json::{Value, json};

fn serve(sandbox: &Sandbox) -> Client {
    let symbols = json!({"hierarchicalDocumentSymbolSupport": true});
    let actions = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}});
    serve_to(sandbox, "lsp", json!({"textDocument": {"documentSymbol": symbols, "codeAction": actions}}))
}

fn serve_to(sandbox: &Sandbox, command: &str, capabilities: Value) -> Client {
    Client::start(sandbox.command(command), sandbox.0.path(), json!({"capabilities": capabilities}))
}

/// A server that has `text` open as `g`.
fn with(text: &str) -> (Sandbox, Client) {
    let sandbox = Sandbox::new("");
    let mut client = serve(&sandbox);
    client.open("g", text);
    (sandbox, client)
}

fn change(client: &mut Client, file: &str, text: &str) {
    let document = json!({"uri": client.uri(file), "version": 1});
    client.tell("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
}

fn diagnostics(client: &mut Client, file: &str) -> Value {
    let uri = client.uri(file);
    client.receive(|message| message["params"]["uri"] == uri)["params"]["diagnostics"].take()
}

fn edited(text: &str, edits: &Value) -> String {
    let lines = Vec::from_iter(text.split_inclusive('\n').map(|line| line.encode_utf16().count()));
    let offset = |at: &Value| {
        lines.iter().take(at["line"].as_u64().unwrap() as usize).sum::<usize>()
            + at["character"].as_u64().unwrap() as usize
    };
    let (mut edits, mut units) = (edits.as_array().unwrap().clone(), Vec::from_iter(text.encode_utf16()));
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    for edit in edits.iter().rev() {
        units.splice(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap().encode_utf16(),
        );
    }
    String::from_utf16(&units).unwrap()
}

fn renamed(text: &str, part: &str, name: &str) -> String {
    let (_sandbox, mut client) = with(text);
    let answer = client.at("rename", "g", place(text, part), name);
    answer.as_str().map_or_else(|| edited(text, &answer["changes"][client.uri("g")]), String::from)
}

fn fields(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().into()).collect()
}

const LIST: &str = r#"fragment D = "[0-9]"; token NUM = regex "(?&D)+";
/// Some numbers.
pub all = "😀" list<item> | "!";
list<NUM> = NUM ++ ",";
#[precedence(left "+")]
item = item "+" item | NUM;
"#;

#[test]
fn a_conflict_has_its_place_and_example_until_it_is_mended() {
    let (_sandbox, mut client) = with("S -> '😀' | S x");
    let found = diagnostics(&mut client, "g");
    assert_eq!((starts(&found), &found[0]["code"]), (vec![(0, 12)], &json!("LL003")));
    assert!(found[0]["message"].as_str().unwrap().contains("example: • 😀"), "{found}");
    change(&mut client, "g", "S -> a");
    assert_eq!(diagnostics(&mut client, "g"), json!([]));
}

#[test]
fn names_lead_to_their_definitions_and_uses() {
    let (_sandbox, mut client) = with(LIST);
    let mut ask = |method, part| client.at(method, "g", place(LIST, part), "");
    assert_eq!(starts(&ask("definition", "item>")), [(5, 0)]);
    assert_eq!(starts(&ask("definition", "D)")), [(0, 9)]);
    assert_eq!(starts(&ask("references", "item>")), [(2, 20), (5, 0), (5, 7), (5, 16)]);
    // A parameter hides a token.
    assert_eq!(starts(&ask("references", "NUM;")), [(0, 28), (5, 23)]);
    assert_eq!(ask("definition", "\"!\""), Value::Null);
    assert_eq!(fields(&ask("documentSymbol", "all"), "name"), ["D", "NUM", "all", "list", "item"]);
    assert_eq!(fields(&ask("completion", "D)"), "label"), ["D"]);
    let hover = |answer: Value| answer["contents"]["value"].as_str().unwrap().to_string();
    assert!(hover(ask("hover", "all")).contains("Some numbers."));
    assert_eq!(
        hover(ask("hover", "item>")),
        "```\nitem = item \"+\" item | NUM\n```\n\n```\nitem is not nullable\nFIRST   NUM\nFOLLOW  + , $\n```"
    );
}

#[test]
fn a_rename_changes_a_name_and_nothing_else() {
    assert_eq!(renamed(LIST, "item>", "sum"), LIST.replace("item", "sum"));
    assert_eq!(renamed(LIST, "D)", "DIGIT"), LIST.replace('D', "DIGIT"));
    let handout = "%start B\n<A> ::= A\n<B> ::= <A> <B>\n<B> ::= b // B\n";
    assert_eq!(renamed(handout, "B>", "list"), "%start list\n<A> ::= A\n<list> ::= <A> <list>\n<list> ::= b // B\n");
    assert_eq!(renamed("e -> x e | y\n%greedy e", "e", "list"), "list -> x list | y\n%greedy list");
    assert_eq!(renamed("S->aAb\nA->c|#", "A", "T"), "S->aTb\nT->c|#");
    for (text, part, name, why) in [
        (LIST, "item>", "all", "is taken"),
        (LIST, "item>", "a b", "cannot be its name"),
        ("S -> A b\nA -> a", "A", "x | y", "cannot be its name"),
        ("S -> a", "a", "b", "is not defined here"),
        ("pub s = t; t = \"x\"; u = t ?? ;", "t", "v", "has errors"),
    ] {
        assert!(renamed(text, part, name).contains(why), "{text} {name}: {}", renamed(text, part, name));
    }
}

#[test]
fn each_quick_fix_mends_its_diagnostic() {
    for (text, line, title, mended) in [
        (
            "// Sums.\ngrammar g;\npub e = e \"+\" | \"x\";",
            2,
            "Add `option rewrite;`",
            "// Sums.\ngrammar g;\noption rewrite;\npub e = e \"+\" | \"x\";",
        ),
        (
            "/// Sums.\r\npub e = e \"+\" | \"x\";",
            1,
            "Add `option rewrite;`",
            "option rewrite;\r\n/// Sums.\r\npub e = e \"+\" | \"x\";",
        ),
        (
            "  pub s = \"if\" s \"else\"? | \"x\";",
            0,
            "Mark `s` with #[greedy]",
            "  #[greedy]\n  pub s = \"if\" s \"else\"? | \"x\";",
        ),
        (
            "pub e = e \"*\" e | e \"+\" e | \"x\";",
            0,
            "Give the operators of `e` the usual order",
            "#[precedence(left \"+\"; left \"*\")]\npub e = e \"*\" e | e \"+\" e | \"x\";",
        ),
        (
            r#"pub s = p? n; p = "(" p ")" | "x"; n = "(" n "]" | "y";"#,
            0,
            "Add a guard",
            r#"pub s = (&p p)? n; p = "(" p ")" | "x"; n = "(" n "]" | "y";"#,
        ),
        ("pub s = \"😀\" numbr; number = \"1\";", 0, "Write `number`", "pub s = \"😀\" number; number = \"1\";"),
        ("E -> E + T\nT -> id // kept\nE -> T\n", 0, "Rewrite `E`", "E -> T E'\nE' -> + T E' | ε\nT -> id // kept\n"),
        ("S ⟶ a b | a", 0, "Rewrite `S`", "S ⟶ a S'\nS' ⟶ b | ε"),
        ("S ⇒ a b | a", 0, "Rewrite `S`", "S ⇒ a S'\nS' ⇒ b | ε"),
        (
            "1. <s> ::= if <s> <e> | x\r\n2. <e> ::= else <s> | ε",
            1,
            "Mark `e` with %greedy",
            "1. <s> ::= if <s> <e> | x\r\n%greedy e\r\n2. <e> ::= else <s> | ε",
        ),
        ("S -> if S | if S else S | x", 0, "Mark `S` with %greedy", "%rewrite\n%greedy S\nS -> if S | if S else S | x"),
        ("<s> ::= a <t> | a\n<t> ::= b", 0, "Rewrite `s`", "<s> ::= a <s'>\n<s'> ::= <t> | ε\n<t> ::= b"),
    ] {
        let (sandbox, mut client) = with(text);
        let actions = client.at("codeAction", "g", (line, 0), "");
        assert_eq!(fields(&actions, "title"), [title], "{text}");
        assert_eq!(edited(text, &actions[0]["edit"]["changes"][client.uri("g")]), mended);
        assert_eq!(sandbox.pipe("check -", mended).status, 0, "{mended}");
    }
    let (_sandbox, mut client) = with("pub s = a \"x\"?; a = \"x\" a \"x\" | ();");
    let titles = fields(&client.at("codeAction", "g", (0, 0), ""), "title");
    assert_eq!(titles, ["Mark `a` with #[greedy], which loses valid input"]);
}

#[test]
fn included_files_are_read_as_the_editor_has_them() {
    let (main, part) = ("include \"the part\"; token X = \"x\"; pub s = t;", "t = X;");
    let sandbox = Sandbox::with(&[("g", main), ("the part", "t = Y;")]);
    let mut client = serve(&sandbox);
    client.open("g", main);
    assert_eq!(fields(&diagnostics(&mut client, "the%20part"), "code"), ["LL011"]);
    client.open("the%20part", part);
    assert_eq!(diagnostics(&mut client, "the%20part"), json!([]));
    let changes = client.at("rename", "the%20part", (0, 4), "Z")["changes"].take();
    assert_eq!(edited(main, &changes[client.uri("g")]), main.replace('X', "Z"));
    assert_eq!(edited(part, &changes[client.uri("the%20part")]), "t = Z;");
}

#[test]
fn half_typed_text_gets_answers() {
    let (_sandbox, mut client) = with(LIST);
    diagnostics(&mut client, "g");
    change(&mut client, "g", &format!("{LIST}more = (\""));
    assert!(fields(&client.at("completion", "g", (6, 8), ""), "label").contains(&"item".into()));

    let mut random = fastrand::Rng::with_seed(1);
    for whole in [LIST.into(), project_file("examples/grammars/javalike.txt"), "S->AB|é😀\rA->Aa|#\r\nB->b".into()] {
        let ends = Vec::from_iter(whole.char_indices().map(|(at, _)| at));
        for _ in 0..25 {
            let [a, b] = [(); 2].map(|()| ends[random.usize(..ends.len())]);
            let text = format!("{}{}", &whole[..a], &whole[b.max(a)..]);
            change(&mut client, "g", &text);
            for method in ["hover", "definition", "references", "rename", "documentSymbol", "completion", "codeAction"]
            {
                let answer = client.at(method, "g", (random.usize(..8), random.usize(..24)), "Q");
                assert!(method == "rename" || !answer.is_string(), "{text}: {answer}");
            }
        }
    }
}

#[test]
fn malformed_messages_are_refused_and_the_session_goes_on() {
    let (_sandbox, mut client) = with("S -> a");
    for bytes in [
        &b"Content-Length: 3\r\n\r\n{]\xff"[..],
        b"Content-Length: 2\r\n\r\n[]",
        b"Content-Length: 99999999999999\r\n\r\n",
        b"noise\n\nContent-Length: many\r\n\r\n",
        b"Content-Length: 2\r\n\r\n{\"longer\": true}",
    ] {
        client.write(bytes);
        assert_eq!(client.receive(|message| message["method"].is_null())["error"]["code"], -32700);
    }
    client.tell("textDocument/didChange", json!({"textDocument": 7}));
    assert_eq!(client.call("textDocument/hover", json!([]))["error"]["code"], -32602);
    assert_eq!(client.call("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.at("hover", "unopened", (0, 0), ""), Value::Null);
    assert_eq!(client.at("hover", "g", (u32::MAX as usize, 9), ""), Value::Null);
    assert_eq!(starts(&client.at("definition", "g", (0, 0), "")), [(0, 0)]);

    assert_eq!(client.call("shutdown", Value::Null)["result"], Value::Null);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
    assert_eq!(Sandbox::new("").run("lsp").status, 1);
}
