//! What the command says about guards, and where it offers and adds them.

use crate::{Sandbox, words};

const TOKENS: &str = r#"skip " "; token ID = regex "[a-z]+";"#;
const CAST: &str =
    r#"option rewrite; pub e = ID | "(" e ")" | "(" t ")" e | "(" t ")" "{" "}"; t = "int" | ID "*"? | "(" t ")";"#;
const LABEL: &str = r#"pub s = &(ID ":") ID ":" s | ID ";";"#;

fn with(rules: &str) -> Sandbox {
    Sandbox::new(format!("{TOKENS} {rules}"))
}

#[test]
fn check_counts_guards_and_gives_their_cost() {
    let run = with(LABEL).run("check g");
    assert!(
        run.status == 0 && run.out == "g is LL(1), with 1 guard\n" && run.err.contains("loses no input"),
        "{run:?}"
    );

    let run = with(r#"pub s = &(ID ID) ID ID ";" | ID ID "!";"#).run("check g --format json");
    assert_eq!((run.status, words(&run.json()["lost"]), &run.json()["guards"]), (0, "ID ID !".into(), &1.into()));
    assert!(run.err.contains("`ID ID !` fits the grammar, but a guard rejects it"), "{run:?}");
}

#[test]
fn a_guard_of_no_use_is_a_warning() {
    let idle = with(r#"pub s = &(ID ":") ID ":" | ";";"#).run("check g");
    assert!(idle.status == 0 && idle.out.contains("warning[LL110]: this guard settles nothing"), "{idle:?}");
    let shared = with(r#"pub s = d "x" | d "y" | ID; d = &(ID ID) ID ID;"#).run("check g").out;
    assert!(shared.contains("`&(ID ID)` does not tell these two ways apart"), "{shared}");
}

#[test]
fn two_unguarded_ways_are_still_a_conflict() {
    let run = with(r#"pub s = &(ID ":") ID ":" | ID "," | ID ";";"#).run("check g --format json");
    assert_eq!((run.status, run.json()["conflicts"][0]["productions"].to_string()), (1, "[2,3]".into()));
}

#[test]
fn the_guards_that_a_conflict_offers_settle_it() {
    let declarator = r#"option rewrite; pub p = "int" (d | a)?; d = "*" d | ID | "(" d ")"; a = "*" a? | "(" a ")";"#;
    for (rules, count) in [(CAST, 2), (declarator, 1)] {
        let out = with(rules).run("check g").out;
        assert!(out.contains("this loses no input") && !out.contains("accept both forms"), "{out}");
        let mut mended = rules.to_string();
        for deed in out.split("put `").skip(1) {
            let [guard, _, alternative] = Vec::from_iter(deed.split('`').take(3))[..] else { panic!("{out}") };
            let at = mended.find(&format!("{alternative} |")).or(mended.find(&format!("{alternative};"))).unwrap();
            mended.insert_str(at, &format!("{guard} "));
        }
        let json = with(&mended).run("check g --format json").json();
        assert!(json["ll1"] == true && json["lost"].is_null() && json["guards"] == count, "{mended}: {json}");
    }
}

#[test]
fn table_trace_and_report_show_where_a_guard_decides() {
    let sandbox = with(LABEL);
    assert!(sandbox.run("table g").out.contains(r#"1 if &(ID ":"), else 2"#));
    assert_eq!(sandbox.run("table g --format json").json()["guarded"]["s"]["ID"], r#"1 if &(ID ":"), else 2"#);
    let trace = sandbox.pipe("parse g - --show trace", "a: b;").out;
    assert!(trace.contains(r#"&(ID ":") holds"#) && trace.contains(r#"&(ID ":") fails"#), "{trace}");
    let report = sandbox.pipe("report g -", "a: b;").out;
    assert!(report.contains("1 if &amp;(ID") && report.contains(") holds") && !report.contains("<td class=\"conflict"));
}

#[test]
fn printed_grammars_keep_their_guards() {
    let sandbox = with(r#"option rewrite; pub p = p (&("." ID) "." ID) | ID; pub s = p "." "*" | !(ID ".") ID "!";"#);
    for command in ["convert g", "rewrite g"] {
        std::fs::write(sandbox.path("h"), sandbox.run(command).out).unwrap();
        assert_eq!(sandbox.run("check h --format json").json()["guards"], 2, "{}", sandbox.read("h"));
        assert_eq!(sandbox.run("compare g h").status, 0);
    }
}

#[test]
fn samples_and_comparisons_heed_guards() {
    let sandbox = with(r#"pub s = &(ID ID) ID ID ";" | ID+ "!";"#);
    let samples = sandbox.run("sample g --count 30").out;
    assert!(
        samples.lines().all(|line| line.split(' ').count() == if line.ends_with('!') { 2 } else { 3 }),
        "{samples}"
    );
    std::fs::write(sandbox.path("h"), format!(r#"{TOKENS} pub s = ID (ID ";" | "!");"#)).unwrap();
    assert_eq!(sandbox.run("compare g h").status, 0);
}

#[test]
fn convert_adds_guards_that_lose_nothing_and_prefers_them_to_greed() {
    let lexer = "ID : [a-z]+ ; WS : ' ' -> skip ;";
    for (rules, input) in [
        ("s : (e ';' | t ID ';') EOF ; e : ID | '(' e ')' ; t : ID '*' | '(' t ')' ;", "((a *)) b;"),
        ("s : p? n EOF ; p : '(' p ')' | '+' ; n : '(' n ']' | ID ;", "(a]"),
    ] {
        let sandbox = Sandbox::with(&[("g.g4", format!("grammar G; {rules} {lexer}"))]);
        let run = sandbox.run("convert g.g4");
        assert!(
            run.status == 0 && run.out.contains('&') && !run.out.contains("greedy") && run.err.is_empty(),
            "{run:?}"
        );
        assert_eq!(sandbox.pipe("parse g.g4 -", input).status, 0);
    }
}

#[test]
fn no_guard_is_offered_before_an_empty_group() {
    let run = with("option rewrite; pub s = (ID? | () ()?) | s;").run("check g");
    assert!(run.status == 1 && run.out.contains("LL(1) conflict") && !run.out.contains("&()"), "{run:?}");
}
