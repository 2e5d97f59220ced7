//! The engine's answers, without a browser.

use ll1_playground::{Engine, examples};
use serde_json::{Value, json};

const EXPR: &str = "E -> E + T | T\nT -> id";

fn ask(fields: Value) -> Value {
    serde_json::from_str(&Engine::new().answer(&fields.to_string())).unwrap()
}

#[test]
fn each_example_shows_what_its_name_says() {
    for (group, all) in examples().as_object().unwrap() {
        for (name, fields) in all.as_object().unwrap() {
            let answer = ask(fields.clone());
            let messages = answer["messages"].as_str().unwrap();
            assert!(!answer["html"].as_str().unwrap().contains("notice"), "{name}");
            if group == "Conflicts" || name == "first_follow" {
                let kind = name.split(':').next().filter(|kind| kind.contains('/'));
                assert!(answer["fine"] == false && messages.contains(kind.unwrap_or("LL(1) conflict")), "{name}");
            } else {
                assert_eq!((messages, &answer["errors"]), ("", &json!([])), "{name}");
            }
        }
    }
}

#[test]
fn marks_count_as_javascript_does() {
    let answer = ask(json!({"grammar": "\u{FEFF}S -> '😀' A\nA -> A x | y"}));
    assert_eq!(answer["marks"]["grammar"], json!([[18, 21, "error"]]));
    assert!(answer["messages"].as_str().unwrap().contains("turn on `rewrite`"));
    let answer = ask(json!({"grammar": "S -> '😀' x", "input": "😀 😀 x"}));
    assert_eq!(answer["marks"]["input"], json!([[3, 5, "error"]]));
}

#[test]
fn a_switch_compiles_the_grammar_again() {
    let mut engine = Engine::new();
    let fine = ["", "on", ""].map(|rewrite| {
        engine.answer(&json!({"grammar": EXPR, "rewrite": rewrite}).to_string()).contains("\"fine\":true")
    });
    assert_eq!(fine, [false, true, false]);
    assert_eq!(engine.greed(), None);
    engine.answer(&json!({"grammar": "S -> A a\nA -> a | ε", "greedy": "on"}).to_string());
    assert!(engine.greed().unwrap().contains("greed settles a conflict"));
}

#[test]
fn grammars_are_compared() {
    let html = |other| ask(json!({"grammar": EXPR, "other": other, "view": "compare"}))["html"].to_string();
    assert!(html("E -> id | id + id").contains("grammar accepts `id + id + id`, and other does not"));
    assert!(html("E -> id | id + E").contains("accept the same inputs"));
    assert!(html("pub e = f;").contains("other:1:9"));
}

#[test]
fn files_are_made_or_refused_with_a_reason() {
    let file = |name, rewrite| {
        ask(json!({"grammar": EXPR, "input": "id", "rewrite": rewrite, "download": name}))["file"].take()
    };
    for (name, part) in
        [("table.csv", ",id,$"), ("tree.svg", "<svg"), ("tree.tex", "forest"), ("parser.rs", "pub fn parse_e")]
    {
        assert!(file(name, "on")["text"].as_str().unwrap().contains(part), "{name}");
    }
    assert_eq!(file("parser.rs", ""), json!({"error": "This needs a grammar that is LL(1)."}));
}

#[test]
fn any_request_gets_an_answer() {
    for fields in
        [json!(null), json!([1]), json!({"grammar": 7, "view": "steps"}), json!({"grammar": EXPR, "start": "X"})]
    {
        assert_eq!(ask(fields)["verdict"], "The grammar has errors");
    }
}
