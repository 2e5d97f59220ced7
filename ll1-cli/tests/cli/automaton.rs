//! `ll1 automaton`, and predict sets.

use crate::{Sandbox, words};
use serde_json::{Value, json};
use std::collections::HashSet;

fn lexer(regex: &str) -> Sandbox {
    Sandbox::new(format!("token t = regex r#\"{regex}\"#;"))
}

#[test]
fn the_textbooks_example_has_its_four_states() {
    let sandbox = lexer("(a|b)*abb");
    assert_eq!(
        sandbox.run("automaton g").out,
        "state  accepts  a  b\n0               1  0\n1               1  2\n2               1  3\n3      t        1  0\n"
    );
    let first =
        json!({"accepts": null, "next": [{"from": "a", "to": "a", "state": 1}, {"from": "b", "to": "b", "state": 0}]});
    assert_eq!(sandbox.run("automaton g --format json").json()["states"][0], first);
    assert_eq!(sandbox.run("automaton g --format svg").out.matches("<circle").count(), 5);
}

#[test]
fn edges_are_written_as_a_person_would() {
    for (regex, label) in [
        ("[a-zA-Z_]", "A-Z _ a-z"),
        (r#"[^"\n]"#, r#"any but \n ""#),
        ("(?s:.)", "any"),
        ("[ α-ω]", "space α-ω"),
        ("[*+,]", "* + ,"),
    ] {
        assert_eq!(lexer(regex).run("automaton g").out.lines().next().unwrap(), format!("state  accepts  {label}"));
    }
    assert!(lexer(r"\w").run("automaton g").out.contains(" more ranges"));
    assert!(lexer(r#"["\\]"#).run("automaton g --format dot").out.contains(r#"0 -> 1 [label="\" \\"]"#));
}

#[test]
fn one_too_large_to_draw_says_so() {
    let sandbox = Sandbox::new("token t = regex \"a{70}\"; pub s = t;");
    let run = sandbox.run("automaton g --format svg");
    assert!(run.status == 2 && run.err.contains("too large to draw: it has 71 states"), "{run:?}");
    assert!(sandbox.run("report g").out.contains("too large to draw"));
}

/// The longest token that `states` find at the start of `text`, and its length in characters.
fn longest(states: &[Value], text: &str) -> Option<(Value, usize)> {
    let end = |edge: &Value, key: &str| edge[key].as_str().unwrap().parse::<char>().unwrap();
    let mut state = &states[0];
    let path = text.chars().map_while(|c| {
        let edge =
            state["next"].as_array().unwrap().iter().find(|edge| (end(edge, "from")..=end(edge, "to")).contains(&c))?;
        state = &states[edge["state"].as_u64().unwrap() as usize];
        Some(state["accepts"].clone())
    });
    path.zip(1..).filter(|(accepts, _)| !accepts.is_null()).last()
}

#[test]
fn the_automaton_of_random_tokens_is_minimal_and_finds_what_the_lexer_finds() {
    const LETTERS: [char; 5] = ['a', 'b', 'é', '€', '😀'];
    fn regex(depth: u8, rng: &mut fastrand::Rng) -> String {
        match if depth == 0 { 0 } else { rng.u8(..5) } {
            0 => rng.choice(["a", "b", "é", "😀", "[^a\\n]", "[b-€]", "[é-😀]"]).unwrap().into(),
            1 => format!("({}|{})", regex(depth - 1, rng), regex(depth - 1, rng)),
            2 => format!("{}({}){}", regex(depth - 1, rng), regex(depth - 1, rng), rng.choice(['*', '?']).unwrap()),
            _ => regex(depth - 1, rng) + &regex(depth - 1, rng),
        }
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..30 {
        let grammar = format!(
            "token A = regex r\"{}\"; token B = regex r\"{}\"; token C = \"ab\"; skip \"\\n\";",
            regex(3, &mut rng),
            regex(2, &mut rng)
        );
        let sandbox = Sandbox::new(&grammar);
        let states = sandbox.run("automaton g --format json").json()["states"].as_array().unwrap().clone();
        assert_eq!(HashSet::<String>::from_iter(states.iter().map(Value::to_string)).len(), states.len(), "{grammar}");
        assert!(states.iter().all(|state| !state["accepts"].is_null() || state["next"] != json!([])), "{grammar}");

        let lines = Vec::from_iter(
            (0..30).map(|_| String::from_iter((0..rng.usize(1..7)).map(|_| rng.choice(LETTERS).unwrap()))),
        );
        let tokens = sandbox.pipe("lex g - --format json", lines.join("\n")).json()["tokens"].take();
        for (text, line) in lines.iter().zip(1..) {
            let first = tokens.as_array().unwrap().iter().find(|token| token["line"] == line && token["column"] == 1);
            let lexed = first.map(|token| (token["token"].clone(), token["text"].as_str().unwrap().chars().count()));
            assert_eq!(longest(&states, text), lexed, "{grammar} on {text}");
        }
    }
}

#[test]
fn a_production_is_predicted_by_its_first_set_and_if_it_can_be_empty_by_follow() {
    let sandbox = Sandbox::new("S -> A B c\nA -> a | ε\nB -> D | b\nD -> d | ε");
    let productions = sandbox.run("table g --format json").json()["productions"].take();
    let sets =
        productions.as_array().unwrap().iter().map(|it| format!("{}/{}", words(&it["first"]), words(&it["predict"])));
    assert_eq!(Vec::from_iter(sets), ["c a b d/c a b d", "a/a", "/c b d", "d/c d", "b/b", "d/d", "/c"]);
    assert_eq!(sandbox.run("sets g --predict --format json").json()["productions"], productions);
    assert!(sandbox.run("sets g --predict --format csv").out.contains("4,B -> D,d,c d\n"));
    assert!(sandbox.run("report g").out.contains("<td>B -&gt; D</td><td>d</td><td>c d</td>"));
}
