//! Outside test data: grammar files as their authors wrote them.

use crate::{Run, Sandbox, productions, words};
use serde_json::json;

fn file(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/{path}", std::env::var("LL1_CORPUS").expect("LL1_CORPUS names the corpus"))).expect(path)
}

fn text(path: &str) -> String {
    ll1::decode(&file(path))
}

fn figures(run: &Run) -> String {
    let table = run.json();
    let rows = table["cells"].as_object().unwrap();
    let conflicts = rows
        .values()
        .flat_map(|row| row.as_object().unwrap().values())
        .filter(|cell| cell.as_array().unwrap().len() > 1)
        .count();
    format!(
        "{}\t{}\t{}\t{conflicts}",
        rows.len(),
        table["terminals"].as_array().unwrap().len(),
        table["productions"].as_array().unwrap().len()
    )
}

#[test]
#[ignore = "needs the corpus"]
fn notations() {
    let expected = text("notations/expected.tsv");
    assert_eq!(expected.lines().count(), 13);
    for line in expected.lines().skip(1) {
        let (name, rest) = line.split_once('\t').unwrap();
        let (numbers, asks) = rest.rsplit_once('\t').unwrap();
        let sandbox = Sandbox::new(file(&format!("notations/{name}")));
        let run = sandbox.run("table g --format json");
        let asked =
            run.err.split_once("`--epsilon ").map(|(_, rest)| rest.split('`').next().unwrap().trim_matches('\''));
        assert_eq!((&*figures(&run), asked.is_some()), (numbers, asks == "yes"), "{name}");
        assert!(asked.is_none_or(|word| figures(&sandbox.run(&format!("table g --format json --epsilon {word}"))) == numbers));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn course_grammars_are_ll1_as_they_are() {
    for path in ["minic/grammar.txt", "pl0/pl0.ebnf", "alcol/grammar.txt"] {
        let run = Sandbox::new(file(path)).run("check g");
        assert_eq!((run.status, &*run.out, &*run.err), (0, "g is LL(1)\n", ""), "{path}");
    }
    let follow = &Sandbox::new(file("minic/grammar.txt")).run("sets g --format json").json()["follow"];
    assert_eq!([&follow["STMTS"], &follow["STMT1"]].map(words), ["BLOCK_END", "EOS"]);
}

#[test]
#[ignore = "needs the corpus"]
fn alcol_as_given_and_in_its_natural_form() {
    let tokens = "skip line \"co\"; skip block \"CO\" \"CO\";\ntoken VarName = regex \"[A-Za-z][A-Za-z0-9]*\"; token \
                  Number = regex \"[0-9]+\";";
    let given = text("alcol/grammar.txt");
    let replaced = [4, 5, 6, 13, 14, 15].into_iter().chain(23..=32).collect::<Vec<usize>>();
    let kept: String = given
        .lines()
        .enumerate()
        .filter(|(index, _)| !replaced.contains(&(index + 1)))
        .flat_map(|(_, line)| [line, "\n"])
        .collect();
    let natural = kept
        + "<InstList> → <Instruction> | <Instruction> ; <InstList>
           <If> → if <Cond> then <Code> endif | if <Cond> then <Code> else <Code> endif
           <ExprArith> → <ExprArith> + <F> | <ExprArith> - <F> | <F>
           <F> → <F> * <G> | <F> / <G> | <G>";
    let sandbox = Sandbox::with(&[("given", &*given), ("natural", &natural), ("t", tokens)]);
    assert_eq!(
        ["check natural", "rewrite natural --steps", "rewrite natural -o new", "check new"]
            .map(|command| sandbox.run(command).status),
        [1, 0, 0, 0]
    );
    let compared = sandbox.run("compare given natural --format json");
    assert!(compared.status == 0 && compared.json()["equal_up_to"].as_u64() > Some(15), "{compared:?}");
    for name in ["euclid", "multiplebracket", "primeNumbers"] {
        let run = sandbox.pipe("parse given - --tokens t --show rules", file(&format!("alcol/{name}.co")));
        assert_eq!(run.out.trim(), text(&format!("alcol/{name}.rules")).trim());
    }
    for (from, to) in [("given", "new"), ("new", "given")] {
        let samples = sandbox.run(&format!("sample {from} --tokens t --cover")).out
            + &sandbox.run(&format!("sample {from} --tokens t")).out;
        samples
            .lines()
            .for_each(|line| assert_eq!(sandbox.pipe(&format!("parse {to} - --tokens t"), line).status, 0, "{line}"));
    }
}

/// A slip that keeps the language counts as a miss here, so the share of the others that is found is no less.
#[test]
#[ignore = "needs the corpus"]
fn compare_finds_slips_in_alcol() {
    let (given, mut rng) = (text("alcol/grammar.txt"), fastrand::Rng::with_seed(1));
    let productions: Vec<(&str, Vec<&str>)> = (given.lines().filter_map(|line| line.split_once('→')))
        .map(|(head, body)| (head, body.split_whitespace().filter(|&word| word != "ε").collect()))
        .collect();
    let symbols: Vec<&str> = productions.iter().flat_map(|production| production.1.clone()).collect();
    let slips = std::iter::repeat_with(|| {
        let mut slipped = productions.clone();
        let (body, edit) = (&mut slipped[rng.usize(..productions.len())].1, rng.u8(..3));
        let at = rng.usize(..=body.len());
        body.splice(
            at..body.len().min(at + usize::from(edit != 0)),
            rng.choice(&symbols).copied().filter(|_| edit != 1),
        );
        slipped
    });
    let is_found = |slipped: &Vec<(&str, Vec<&str>)>| {
        let line = |(head, body): &(&str, Vec<&str>)| {
            format!("{head}→ {}\n", if body.is_empty() { "ε".into() } else { body.join(" ") })
        };
        let sandbox = Sandbox::with(&[("given", given.clone()), ("slipped", slipped.iter().map(line).collect())]);
        sandbox.run("compare given slipped --notation words").status == 1
    };
    let found = slips.filter(|slipped| *slipped != productions).take(200).filter(is_found).count();
    println!("{found} of 200 slips are found");
    assert!(found >= 190, "only {found} of 200");
}

fn javalike(lexical: &str, grammar: &str) -> Sandbox {
    Sandbox::with(&[("l", file(&format!("javalike/{lexical}"))), ("g", file(&format!("javalike/{grammar}")))])
}

#[test]
#[ignore = "needs the corpus"]
fn javalike_runs() {
    let a = javalike("a/lex_rules.txt", "a/parser_rules.txt");
    let lab = a.pipe("run l g -", file("javalike/a/lab_program.txt"));
    assert!(lab.status == 1 && lab.out.contains("expected `else`") && lab.out.ends_with("\nreject\n"));
    assert!(lab.err.contains("`sign` can never match: it is shadowed by `addop`"));
    let twice = a.pipe("run l g -", "int x ; ; x = 1 + 2;").out;
    assert!(
        twice.matches("error").count() == 1 && twice.ends_with("int id ; id assign num addop num ;\nreject\n"),
        "{twice}"
    );
    assert!(a.run("table g --rewrite --format csv").out.contains("TERM' -> mullop FACTOR TERM'"));

    let (b, c) = (
        javalike("b/lex_rules.txt", "b/parser_rules.txt"),
        javalike("b/lex_rules_wide.txt", "c/parser_rules_cp1252.txt"),
    );
    assert!(
        b.pipe("run l g -", "x = 1 + 2;").err.contains("the terminal `+`, but the token rules call that text `addop`")
    );
    assert!(
        c.pipe("run l g -", "x = 1 + 2;").err.contains("the terminal `=`, but the token rules call that text `assign`")
    );
    let [b_rules, c_rules] = [&b, &c].map(|sandbox| productions(&sandbox.run("table g --format json")));
    assert_eq!(b_rules.replace("assign", "="), c_rules);
    let bad = b.pipe("lex l - --format json", file("javalike/b/bad_characters.txt")).json();
    assert!(
        bad["errors"].as_array().unwrap().len() > 5 && bad["tokens"].as_array().unwrap().last().unwrap()["line"] == 17
    );
}

#[test]
#[ignore = "needs the corpus"]
fn javalike_tokens() {
    for number in [1, 2] {
        let listed = Sandbox::new(file(&format!("javalike/c/lex_rules_{number}.txt")))
            .pipe("lex g - --format json", file(&format!("javalike/c/program_{number}.txt")))
            .json();
        let classes: Vec<_> = listed["tokens"].as_array().unwrap().iter().map(|token| &token["token"]).collect();
        assert_eq!(
            json!(classes),
            json!(text(&format!("javalike/c/tokens_{number}.txt")).split_whitespace().collect::<Vec<_>>())
        );
    }
}
