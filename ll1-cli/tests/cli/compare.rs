//! `ll1 compare`.

use crate::{EXPR, Sandbox};
use serde_json::json;

#[test]
fn gives_a_shortest_input_or_says_how_far_it_looked() {
    let sandbox = Sandbox::with(&[
        ("one", "S -> a S b | ε"),
        ("same", "S -> a T | ε\nT -> S b"),
        ("more", "S -> S S | a S b | ε"),
        ("none", "S -> a S"),
    ]);
    let compare = |files: &str| {
        let run = sandbox.run(&format!("compare {files} --format json"));
        (run.status, run.json())
    };
    assert_eq!(compare("one same"), (0, json!({"input": null, "equal_up_to": 100})));
    assert_eq!(compare("one more"), (1, json!({"input": ["a", "b", "a", "b"], "only_in": "B"})));
    assert_eq!(compare("one none"), (1, json!({"input": [], "only_in": "A"})));
    assert_eq!(sandbox.run("compare more one").out, "more accepts `a b a b`, and one does not\n");
    assert_eq!(["compare one missing", "compare - -"].map(|command| sandbox.run(command).status), [2, 2]);
}

#[test]
fn tokens_are_the_same_by_text_or_by_name() {
    let language = |plus: &str| {
        format!(
            r#"token PLUS = "+"; token id = regex "[a-z]+";
               #[precedence({plus} PLUS; left "*")] pub e = e PLUS e | e "*" e | "(" e ")" | id;"#
        )
    };
    let sandbox = Sandbox::with(&[("g", EXPR.into()), ("left", language("left")), ("once", language("none"))]);
    assert!(sandbox.run("compare g left").out.starts_with("g and left accept the same inputs of up to "));
    assert_eq!(sandbox.run("compare g once").out, "g accepts `id + id + id`, and once does not\n");
}
