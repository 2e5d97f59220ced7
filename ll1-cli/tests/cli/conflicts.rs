//! Conflicts at the size of a real language, and what an error claims about one.

use crate::faults::grouped;
use crate::{Sandbox, project_file};
use std::collections::BTreeSet;

/// The errors of `ll1 check`, and its verdict.
fn errors(sandbox: &Sandbox) -> (Vec<String>, String) {
    let out = sandbox.run("check g").out;
    let (errors, verdict) = out.trim_end().rsplit_once('\n').unwrap();
    (errors.split("error[").skip(1).map(String::from).collect(), verdict.into())
}

fn only_error(grammar: &str) -> String {
    let [error] = errors(&Sandbox::new(grammar)).0.try_into().unwrap();
    error
}

/// A first draft in the shape of its language's specification, with some changes.
fn draft(language: &str, changes: &[(&str, &str)]) -> Sandbox {
    let mut rules = project_file(&format!("ll1-cli/tests/drafts/{language}.ll1"));
    for (old, new) in changes {
        assert!(rules.contains(old), "{old}");
        rules = rules.replace(old, new);
    }
    let tokens = format!("{language}_tokens.ll1");
    Sandbox::with(&[("g", rules), (&tokens, project_file(&format!("ll1-cli/tests/drafts/{tokens}")))])
}

fn rules_of(errors: &[String]) -> Vec<&str> {
    errors.iter().map(|error| error.split('`').nth(1).unwrap()).collect()
}

#[test]
fn go_has_an_error_for_each_decision_that_rewriting_leaves() {
    let (errors, verdict) = errors(&draft("go", &[]));
    let rules = "TypeSpec TypeName FieldDecl Result ParameterDecl ChannelType PrimaryExpr Operand Signature UnaryExpr Key \
                 Arguments Statement SimpleStmt RecvStmt RangeClause TypeSwitchStmt ForStmt";
    assert_eq!(rules_of(&errors).join(" "), rules);
    assert!(verdict.ends_with("conflicting cells in 18 decisions"), "{verdict}");
    assert!(errors.iter().any(|error| error.contains("if IDENT • {")));

    // Greed in other rules would lose `func IDENT ( IDENT )`, which is no cost of these fixes.
    for (index, fix) in
        [(1, "mark `TypeName` with #[greedy]"), (4, r#"`(&(IdentifierList "..."? Type) IdentifierList)`"#)]
    {
        assert!(errors[index].contains(fix) && errors[index].contains("this loses no input"), "{}", errors[index]);
    }
}

#[test]
fn mending_one_error_reveals_no_other() {
    let before = errors(&draft("go", &[])).0;
    let after = errors(&draft("go", &[("Key = IDENT | ", "Key = "), ("ChannelType = ", "#[greedy] ChannelType = ")])).0;
    let mut expected = rules_of(&before);
    expected.retain(|rule| !["Key", "ChannelType"].contains(rule));
    assert_eq!(rules_of(&after), expected);
}

#[test]
fn java_has_no_two_errors_at_one_place() {
    let errors = errors(&draft("java", &[])).0;
    let places = errors.iter().map(|error| error.lines().nth(1).unwrap());
    assert_eq!((errors.len(), BTreeSet::from_iter(places).len()), (30, 30));
}

#[test]
fn the_pair_that_is_shown_is_the_one_that_rewriting_leaves() {
    let error = only_error(
        r#"option rewrite; token ID = regex "[a-z]+";
           pub s = ID ":" s | e ";" | t ID ";"; e = ID | ID "<" e; t = ID | ID "<" t ">";"#,
    );
    assert!(error.contains(r#"by s = e ";";"#) && error.contains(r#"by s = t ID ";";"#), "{error}");
    assert!(error.contains("`ID < ID`, nested to any depth") && !error.contains("would decide"), "{error}");
}

#[test]
fn readings_of_one_text_differ_in_their_brackets() {
    let error = only_error(
        r#"option rewrite; token N = regex "[0-9]+";
           #[precedence(prefix "NOT"; left "IS")] pub e = N | "NOT" e | e "IS" "NOT"? e;"#,
    );
    assert!(error.contains("enter: [N IS NOT e]\n") && error.contains("skip: [N IS [NOT e]]\n"), "{error}");
}

#[test]
fn a_soft_keyword_has_two_ways_out() {
    let grammar = r#"option rewrite; #[soft] token N = regex "[a-z]+"; pub s = "optional"? N N | "map" N;"#;
    let error = only_error(grammar);
    assert!(error.contains(r#"write `N - "map"`"#) && error.contains("add `option ordered;`"), "{error}");
    for mended in [grammar.replace("? N N", r#"? N - "map" N"#), format!("option ordered; {grammar}")] {
        assert_eq!(Sandbox::new(mended).run("check g").status, 0);
    }
}

#[test]
fn rules_by_hand_can_be_pasted() {
    let tokens = r#"token ID = regex "[a-z]+";"#;
    let rules = r#"pub s = "import" name ("." "*")? ";" | name "." ID "(" ")"; name = ID ("." ID)*;"#;
    let error = only_error(&format!("{tokens} {rules}"));
    let by_hand = error.split_once("by hand: ").unwrap().1;
    assert_eq!(by_hand.trim_end().lines().count(), 3, "{by_hand}");
    let sandbox = Sandbox::with(&[("g", format!("{tokens} {rules}")), ("h", format!("{tokens} pub {by_hand}"))]);
    assert_eq!([sandbox.run("check h").status, sandbox.run("compare g h").status], [0, 0]);

    let error = only_error(r#"pub s = pair<"c", "c">; pair<A, B> = A B | A;"#);
    assert!(!error.contains("_tail"), "{error}");
}

#[test]
fn an_inner_operand_ends_before_the_operator_that_closes_it() {
    let grammar = r#"skip " "; option rewrite; token N = regex "[0-9]+";
        #[precedence(left "AND"; left "BETWEEN")] pub e = N | e "AND" e | e "BETWEEN" e "AND" e;"#;
    assert_eq!(grouped(grammar, "1 BETWEEN 2 AND 3 AND 4"), "((1 BETWEEN 2 AND 3) AND 4)");
    assert_eq!(grouped(grammar, "0 AND 1 BETWEEN 2 AND 3"), "(0 AND (1 BETWEEN 2 AND 3))");
}

#[test]
fn a_long_list_of_words_is_named_as_the_cause_of_a_large_lexer() {
    let words =
        Vec::from_iter((0..900_u64).map(|index| format!("w{:x}", index.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32)));
    let out = Sandbox::new(format!(r#"token W = regex "{}"; pub s = W;"#, words.join("|"))).run("check g").out;
    assert!(out.contains("LL107") && out.contains("list of words") && !out.contains("counted"), "{out}");
}

#[test]
fn greed_that_convert_adds_comes_with_what_it_loses() {
    let grammar = "grammar Calls;\ncalls : call+ EOF ;\ncall : NAME argument? ;\n\
                   argument : NAME | '(' call ')' | call '!' ;\nNAME : [a-z]+ ;\nWS : ' ' -> skip ;";
    let run = Sandbox::with(&[("g.g4", grammar)]).run("convert g.g4");
    assert!(run.err.contains("warning: `argument` is greedy, so the result rejects `NAME NAME NAME`"), "{run:?}");
    assert!(run.out.contains("// Greed here rejects `NAME NAME NAME`, which fits the rules.\n#[greedy]\nargument"));
}

#[test]
fn past_the_budget_a_conflict_still_has_its_place_and_token() {
    let rule = |index: usize| format!("r{index} = \"t{index}\" r{} | \"t{index}\" \"x\";\n", (index + 1) % 900);
    let errors = errors(&Sandbox::new(format!("pub {}", String::from_iter((0..900).map(rule))))).0;
    let last = errors.last().unwrap();
    assert!(errors.len() == 900 && errors[0].contains("example:"));
    assert!(last.contains("on \"t899\"") && last.contains("g:900:") && last.contains("took all the steps"), "{last}");
}
