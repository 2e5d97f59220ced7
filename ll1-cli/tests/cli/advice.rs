//! What greed costs, what rewriting reaches, and where a conflict that it leaves is shown.

use crate::{Sandbox, words};
use serde_json::json;

const ENDS_ALIKE: &str = "S -> B a\nB -> a B | ε";
const ARRAY: &str = r#"token NL = "\n"; pub s = "[" (NL* "1")? NL* "]";"#;
const DANGLING: &str = "S -> i S T | x\nT -> z S | ε";

#[test]
fn check_says_what_greed_costs() {
    for (grammar, lost, note) in [
        (ENDS_ALIKE, json!(["a"]), "this is a trade: `a` fits"),
        (ARRAY, json!(["[", "NL", "]"]), "this is a trade: `[ NL ]` fits"),
        (DANGLING, json!(null), "this loses no input"),
    ] {
        let run = Sandbox::new(grammar).run("check g --greedy --format json");
        assert!(run.status == 0 && run.json()["lost"] == lost && run.err.contains(note), "{run:?}");
    }
    assert_eq!(Sandbox::new("S -> a S | ε").run("check g --greedy").err, "");
}

#[test]
fn a_fix_that_loses_nothing_comes_before_greed() {
    for grammar in [ENDS_ALIKE, ARRAY] {
        let sandbox = Sandbox::new(grammar);
        let (advice, rewritten) = (sandbox.run("check g").out, sandbox.run("check g --rewrite --greedy --format json"));
        assert!(advice.contains("rewrite") && !advice.contains("greedy"), "{advice}");
        assert_eq!((sandbox.run("check g --rewrite").status, &rewritten.json()["lost"]), (0, &json!(null)));
    }
    assert!(Sandbox::new(DANGLING).run("check g").out.contains("`--greedy` to give the token"));
    // Greed alone would lose `[ x , ]`.
    let both = Sandbox::new(r#"pub s = "i" s ("," "e" s)? | "[" "x" ("," "x")* ","? "]";"#).run("check g").out;
    assert!(!both.contains("trade") && both.matches("help: add `option rewrite;`").count() == 2, "{both}");
}

#[test]
fn a_trade_is_laid_to_the_rule_that_makes_it() {
    let sandbox = Sandbox::new(r#"pub s = "i" s ("e" s)? | t "x" "!"; t = "x" t "x" | ();"#);
    let out = sandbox.run("check g").out;
    let [s, t] = out.split("error[").skip(1).collect::<Vec<_>>()[..] else { panic!("{out}") };
    assert!(
        s.contains(
            "`s` with #[greedy] to give the token to the innermost part that can take it;\n           this loses no"
        ),
        "{s}"
    );
    assert!(t.contains("this is a trade: `x !` fits") && !t.contains("loses no"), "{t}");
}

#[test]
fn a_conflict_is_shown_where_rewriting_leaves_it() {
    let conflicts = |grammar: &str| {
        let (json, text) = (
            Sandbox::new(grammar).run("check g --rewrite --format json").json(),
            Sandbox::new(grammar).run("check g --rewrite").out,
        );
        (Vec::from_iter(json["conflicts"].as_array().unwrap().iter().map(|cell| words(&cell["example"]))), text)
    };
    let (examples, text) = conflicts(
        r#"pub doc = def+; def = "{" "}" | scalar | object; scalar = "doc"? "scalar" "x";
           object = "doc"? "type" "x" "{" "}" | "doc"? "type" "x";"#,
    );
    assert!(examples == ["type x {"] && text.matches("error[").count() == 1 && text.contains("type x • {"), "{text}");

    let (examples, text) = conflicts(
        r#"pub block = stat*; stat = var "=" p | call; var = "a" | p "." "a"; p = var | call | "(" p ")"; call = p "(" p ")";"#,
    );
    assert!(examples.iter().all(|example| example.ends_with('(')) && !text.contains("left recursion"), "{text}");
    assert!(text.contains("`a = a ( a ) ( a )` has two derivations"), "{text}");

    let (examples, text) = conflicts(r#"pub v = "true" | "null" | n; n = "x" | "true" | "null";"#);
    assert!(
        examples == ["true", "null"] && text.contains("`true` has two") && text.contains("`null` has two"),
        "{text}"
    );

    let (examples, text) = conflicts(r#"pub s = "a" (("c" ("b"*)*)?)? "d";"#);
    assert!(examples.is_empty() && text.matches("error[").count() == 1 && text.contains("error[LL005]"), "{text}");
}

#[test]
#[ignore = "needs Python 3.11"]
fn the_grammar_of_python_is_ll1() {
    let sandbox = Sandbox::new(std::fs::read(crate::python_library().join("lib2to3/Grammar.txt")).unwrap());
    let run = sandbox.run("check g --rewrite --greedy --format json");
    assert_eq!(
        (run.status, words(&run.json()["lost"])),
        (0, "NAME ( NAME for NAME in NAME , ) NEWLINE ENDMARKER".into())
    );
}
