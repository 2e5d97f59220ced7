//! Each command's output, flags and exit status.

use crate::{EXPR, Sandbox, productions, project_file, words};
use serde_json::json;

const FIRST_FOLLOW: &str = "S->ACB|CbB|Ba\nA->da|BC\nB->g|#\nC->h|#\n";

#[test]
fn sets_and_conflicts_of_a_bare_grammar() {
    let sandbox = Sandbox::new(FIRST_FOLLOW);
    let sets = sandbox.run("sets g --format json");
    let sorted = |set: &str| {
        ["S", "A", "B", "C"].map(|rule| {
            words(&sets.json()[set][rule])
                .split(' ')
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect::<String>()
        })
    };
    assert_eq!(
        (sets.status, words(&sets.json()["nullable"]), &sets.json()["start"]),
        (0, "S A B C".into(), &json!("S"))
    );
    assert_eq!(
        (sorted("first"), sorted("follow")),
        (["abdgh", "dgh", "g", "h"].map(String::from), ["$", "$gh", "$agh", "$bgh"].map(String::from))
    );

    let check = sandbox.run("check g --format json");
    let cells: Vec<_> = check.json()["conflicts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|cell| json!([cell["rule"], cell["token"], cell["productions"], cell["example"]]))
        .collect();
    assert_eq!((check.status, &check.json()["ll1"]), (1, &json!(false)));
    assert_eq!(
        json!(cells),
        json!([
            ["S", "g", [1, 3], ["g"]],
            ["S", "h", [1, 2], ["h"]],
            ["B", "g", [6, 7], ["g"]],
            ["C", "h", [8, 9], ["h"]]
        ])
    );
    let table = sandbox.run("table g");
    assert_eq!((table.status, table.out.matches("(conflict)").count()), (0, 4));
}

#[test]
fn the_table_follows_the_grammar_that_runs() {
    let table = Sandbox::new(EXPR).run("table g --rewrite --format json");
    assert_eq!(
        productions(&table),
        "E -> T E'; E' -> + T E'; E' ->; T -> F T'; T' -> * F T'; T' ->; F -> ( E ); F -> id"
    );
    assert_eq!(
        (&table.json()["cells"]["E'"], words(&table.json()["sync"]["T"])),
        (&json!({"+": [2], ")": [3], "$": [3]}), "+ ) $".into())
    );
    assert_eq!(words(&table.json()["terminals"]), "+ * ( ) id");
}

#[test]
fn a_wide_table_is_printed_rule_by_rule() {
    let grammar: String =
        (0..100).map(|rule| format!("rule{rule} -> token{rule} rule{} | ε\n", (rule + 1) % 100)).collect();
    let table = Sandbox::new(grammar).run("table g").out;
    assert!(
        table.lines().all(|line| line.len() < 80)
            && table.contains("\nrule7\n        15  on token7\n        16  on $\n")
    );
}

#[test]
fn views_of_a_parse() {
    let sandbox = Sandbox::new(EXPR);
    let show = |view: &str| sandbox.pipe(&format!("parse g - --rewrite --show {view}"), "id+id").out;
    assert_eq!(show("rules"), "1 2 4 6 4 6\n");
    assert!(show("tree").starts_with("E\n  E\n    T\n      F\n        \"id\"\n  \"+\"\n"));
    assert!(
        show("derivation").starts_with("E\nT E'\nF T' E'\nid T' E'\nid E'\nid + T E'\n")
            && show("derivation").ends_with("\nid + id\n")
    );
    assert!(show("trace --format csv").ends_with("\n13,$,$,accept\n"));
    let broken = sandbox.pipe("parse g - --rewrite --format json", "id\n id");
    assert_eq!(
        (broken.status, &broken.json()["errors"][0]["line"], &broken.json()["tree"]["rule"]),
        (1, &json!(1), &json!("E"))
    );
    assert!(broken.err.starts_with("error: expected") && !broken.err.contains('\x1b'));
    assert_eq!(
        sandbox.pipe("parse g - --rewrite --start F --format json", "id").json()["tree"],
        json!({"rule": "F", "production": 6, "children": [{"token": "id", "text": "id"}]})
    );
}

#[test]
fn run_takes_two_rule_files() {
    let lexical = "letter = a-z | A-Z\ndigit = 0 - 9\nid: letter (letter|digit)*\nnum: digit+ (\\L | . digit+)\n{ let, if } // keywords\nset: =\nop: \\+ | -- | -\n[; \\( \\)]";
    let sandbox = Sandbox::with(&[("l", lexical), ("g", "LIST = LIST STMT | STMT\nSTMT = 'let' 'id' 'set' 'num' ';'")]);
    let tokens = sandbox.pipe("lex l - --format json", "let a1 = 1.5 ? --(");
    let classes: Vec<_> =
        tokens.json()["tokens"].as_array().unwrap().iter().map(|token| token["token"].clone()).collect();
    assert_eq!(
        (tokens.status, words(&json!(classes)), &tokens.json()["errors"][0]["column"]),
        (1, "let id set num op (".into(), &json!(14))
    );
    let run = sandbox.pipe("run l g -", "let x = 1 ; ; let y = 2;");
    assert_eq!((run.status, run.out.matches("error").count()), (1, 1));
    assert!(run.out.contains("  skipped `;`\n") && run.out.ends_with("let id set num ; let id set num ;\nreject\n"));
    assert!(sandbox.pipe("run l g -", "let x = 1;").out.ends_with("\naccept\n"));
}

#[test]
fn why_gives_a_chain_of_productions() {
    let sandbox = Sandbox::new(EXPR);
    let chain = sandbox.run("sets g --rewrite --why FOLLOW:T:')'").out;
    assert!(["E can end with T", "7. F -> ( E )", "E' is nullable"].iter().all(|link| chain.contains(link)), "{chain}");
    let denied = sandbox.run("sets g --why FIRST:E:+");
    assert_eq!(
        (denied.status, &*denied.out, sandbox.run("sets g --why FIRST:X:+").status),
        (1, "+ is not in FIRST(E)\n", 2)
    );
}

#[test]
fn rewrite_shows_the_stages_of_a_course() {
    let run = Sandbox::new("S -> S a | b c | b d | U\nU -> u U\nR -> r").run("rewrite g --steps");
    let stages = "// 1. Unproductive rules dropped: U\nS -> S a | b c | b d\nR -> r\n\n// 2. Unreachable rules \
                  dropped: R\nS -> S a | b c | b d\n\n// 3. Left recursion removed\nS -> b c S' | b d S'\nS' -> a S' \
                  | ε\n\n// 4. Common prefixes factored\nS -> b S''\nS' -> a S' | ε\nS'' -> c S' | d S'\n";
    assert!(run.status == 0 && run.out.ends_with(stages), "{run:?}");
}

#[test]
fn rewritten_grammars_read_back() {
    let awkward = "S -> S '|' | 'e' | \"it's\" A | 'S' ';'\nA -> '#' | 'ab' | '->' '{' ',' A '}'";
    let language = "skip \" \"; token N = regex r#\"[0-9\"]\"#; pub s = s \"+\" t | t; #[greedy] t = N ++ \",\" \
                    \",\"? | \"if\" t (\"else\" t)?;";
    for grammar in [
        EXPR.into(),
        awkward.into(),
        language.into(),
        project_file("examples/grammars/javalike.txt"),
        project_file("examples/grammars/pl0.ll1"),
        project_file("examples/grammars/toml.ll1"),
    ] {
        let sandbox = Sandbox::new(&grammar);
        assert_eq!(sandbox.run("rewrite g -o again").status, 0, "{grammar}");
        let [before, after] = ["table g --rewrite", "table again"]
            .map(|command| productions(&sandbox.run(&format!("{command} --format json"))));
        let normal = |text: String| {
            text.split("; ")
                .map(|line| line.split(' ').map(ll1_syntax::naming::identifier).collect::<Vec<_>>())
                .collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!((normal(after), sandbox.run("check again").status), (normal(before), 0));
    }
    let operators = Sandbox::new(r#"#[precedence(none "<"; left "+")] pub e = e "<" e | e "+" e | "x";"#);
    operators.run("rewrite g -o again");
    assert_eq!(["x<x+x", "x<x<x"].map(|input| operators.pipe("parse again -", input).status), [0, 1]);
}

#[test]
fn greedy_never_hides_other_conflicts() {
    for (grammar, status) in [
        ("S -> i S T | x\nT -> z S | ε", 0),
        ("S -> a b | a c", 1),
        ("S -> S a | ε", 1),
        ("S -> A | B | a\nA -> ε\nB -> ε", 1),
    ] {
        assert_eq!(Sandbox::new(grammar).run("check g --greedy").status, status, "{grammar}");
    }
    let followed = Sandbox::new(r#"pub s = e "+" "!"; #[precedence(left "+")] e = e "+" e | "x";"#).run("check g").out;
    assert!(followed.contains("on \"+\", the expression can go on or end"), "{followed}");
}

#[test]
fn lookahead_is_named_when_nothing_else_helps() {
    let bounded =
        Sandbox::new(r#"option rewrite; pub s = "a" "b" "c" | "b" s "b"* | "a"; t = t | "a";"#).run("check g").out;
    assert!(bounded.contains("2 tokens of lookahead would decide"), "{bounded}");
    let acting = Sandbox::new(r#"pub s = p n "x" | q n "y"; p = () => {}; q = () => {}; n = "(" n ")" | "n";"#)
        .run("check g")
        .out;
    assert!(acting.contains("more lookahead does not decide"), "{acting}");
}

#[test]
fn generate_is_the_same_every_time() {
    let sandbox = Sandbox::new(project_file("examples/grammars/pl0.ll1"));
    let [first, second, table] =
        ["", "", " --backend table"].map(|flags| sandbox.run(&format!("generate g{flags}")).out);
    assert!(
        first == second
            && first.contains("fn rule_statement<")
            && !table.contains("fn rule_statement<")
            && !first.contains("unsafe")
    );
}

#[test]
fn bad_usage_is_status_2() {
    let sandbox = Sandbox::new(EXPR);
    for arguments in [
        "check",
        "check missing",
        "check .",
        "check g --format dot",
        "check g --start X",
        "parse - -",
        "parse g - --show trace --format svg",
        "parse g missing --rewrite",
        "table g -o g",
        "table g -o no/such",
    ] {
        let run = sandbox.run(arguments);
        assert!(run.status == 2 && run.err.contains("error") && run.out.is_empty(), "{arguments}: {run:?}");
    }
    assert_eq!(sandbox.read("g"), EXPR);
    assert!(
        sandbox.run("completions bash").out.contains("--rewrite")
            && sandbox.run("parse --help").out.contains("Examples:")
    );
}
