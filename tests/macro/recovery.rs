//! Going on after an error.

use crate::languages::{ALCOL, JSON, Language, PL0, json, pl0};
use ll1::{ErrorKind, Recovery};

on_both! { numbers {
    skip " ";
    token NUM = regex "[0-9]+";
    pub s = NUM+;
}
    fn a_lexical_error_is_recovered_from() {
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let parse = g::recover_s("1 @ 2", recovery);
            let leaves: Vec<_> = parse
                .tree()
                .root()
                .leaves()
                .filter(|leaf| !leaf.is_missing())
                .map(|leaf| (leaf.text(), leaf.is_skipped()))
                .collect();
            assert_eq!((parse.errors().len(), leaves), (1, vec![("1", false), ("@", true), ("2", false)]));
        }
    }

    fn recovery_stops_after_100_errors() {
        let input = "1 @ ".repeat(500);
        for parse in [Recovery::Repair, Recovery::Panic].map(|recovery| g::recover_s(&input, recovery)) {
            let last = &parse.errors()[100];
            assert_eq!(
                (parse.errors().len(), last.kind(), last.message()),
                (101, ErrorKind::TooManyErrors, "too many errors: stopped after 100")
            );
            assert_eq!(parse.tree().to_string(), input);
        }
    }
}

#[test]
fn each_mistake_is_reported_once() {
    let parse =
        pl0::tree_program("VAR x y;\nBEGIN\n x := 1 + ;\n y := (2;\n x := := 3;\n WRITE x ) ) ) 4 4;\n y := 4\nEND.");
    assert_eq!(parse.errors().iter().map(ll1::Error::line).collect::<Vec<_>>(), [1, 3, 4, 5, 6]);
}

#[test]
fn a_repair_can_lie_before_the_error() {
    let input = r#"[1, "a": 2, "b": 3}]"#;
    let parse = json::tree_value(input);
    assert_eq!(parse.errors().len(), 1);
    assert!(parse.errors()[0].render("", input).contains("perhaps `{` is missing before this"));
}

/// The share of invalid one-token mutants that get exactly one error, under repair and under panic mode.
fn single_errors(language: &Language) -> [f64; 2] {
    let (program, mut rng) = (language.program, fastrand::Rng::with_seed(3));
    let tokens: Vec<_> = (language.tokens)(program).map(Result::unwrap).collect();
    let mutants = std::iter::repeat_with(|| {
        let [at, other] = [(); 2].map(|()| tokens[rng.usize(..tokens.len())]);
        let (end, new) =
            [(at.span().end, ""), (at.span().start, other.text()), (at.span().end, other.text())][rng.usize(..3)];
        let mutant = format!("{} {new} {}", &program[..at.span().start], &program[end..]);
        [Recovery::Repair, Recovery::Panic].map(|recovery| language.recover[0](&mutant, recovery).errors().len())
    });
    let counts: Vec<[usize; 2]> = mutants.filter(|counts| counts[0] > 0).take(1000).collect();
    [0, 1].map(|mode| counts.iter().filter(|counts| counts[mode] == 1).count() as f64 / 10.0)
}

#[test]
fn one_mistake_gives_one_error() {
    for language in [JSON, PL0, ALCOL] {
        let [repair, panic] = single_errors(&language);
        println!("{}: repair {repair} %, panic {panic} %", language.name);
        assert!(repair >= 90.0);
    }
}
