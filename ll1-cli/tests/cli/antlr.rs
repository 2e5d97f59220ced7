//! ANTLR 4 files.

use crate::Sandbox;

/// The tokens of `input`, as `NAME:text`.
fn tokens(rules: &str, input: &str) -> String {
    let run = Sandbox::new(format!("grammar g;\n{rules}")).pipe("lex g - --format json", input);
    let token =
        |token: &serde_json::Value| format!("{}:{}", token["token"].as_str().unwrap(), token["text"].as_str().unwrap());
    assert_eq!(run.status, 0, "{run:?}");
    run.json()["tokens"].as_array().unwrap().iter().map(token).collect::<Vec<_>>().join(" ")
}

fn converted(rules: &str) -> String {
    let run = Sandbox::new(format!("grammar g;\n{rules}")).run("convert g");
    assert_eq!(run.status, 0, "{run:?}");
    run.out
}

#[test]
fn text_is_cut_as_antlr_cuts_it() {
    for (rules, input, expected) in [
        (r"A : ~[a-c\]\-] ; B : ('a'..'c' | '\u005D' | [-])+ ;", "xa]-", "A:x B:a]-"),
        ("D : [0-9] ; Z : '0' ;", "0", "D:0"),
        ("s : 'if' ; ID : L+ ; fragment L : [a-z] ; W : ' ' -> channel(HIDDEN) ;", "if iff", "if:if ID:iff"),
        (r#"S : '"' ('\\"' | .)*? '"' ;"#, r#""a\"b""c""#, r#"S:"a\"b" S:"c""#),
        ("C : '/*' .*? '*/' ; OP : [/*+]+ ;", "/*+ a */+", "C:/*+ a */ OP:+"),
        ("O : '(*' ; C : O (C | .)*? '*)' ;", "(*(**)*)", "C:(*(**)*)"),
        (r"C : '#' .*? ('\n' | EOF) ;", "#a\n#b", "C:#a\n C:#b"),
        ("A : 'a'* ; B : 'b' -> type(A) ;", "aab", "A:aa A:b"),
        (
            "options { caseInsensitive = true; } A : 'go' ; B options { caseInsensitive = false; } : 'x' ; C : [a-z] ;",
            "GOxX",
            "A:GO B:x C:X",
        ),
        (r"A : [\uD800-\uDBFF] [\uDC00-\uDFFF] | '\u{1F600}' | [\p{Greek}] ;", "😀λ", "A:😀 A:λ"),
    ] {
        assert_eq!(tokens(rules, input), expected, "{rules}");
    }
}

#[test]
fn rules_keep_their_shape() {
    let text = converted(
        "item : key=ID ('=' values+=value)? # pair | '<' .*? '>' # tag ;
         file : item (SP? ';' item)* EOF ; value : ~(';' | '<' | '>' | '=') ;
         ID : LETTER+ ; fragment LETTER : [a-z] ; SP : ' ' -> skip ; C : '/*' .*? '*/' -> skip ;",
    );
    for line in [
        r#"fragment LETTER = r"[a-z]";"#,
        r#"token ID = regex r"(?&LETTER)+";"#,
        r#"skip block "/*" "*/";"#,
        r#"item = ID ("=" value)? | "<" (";" | "<" | "=" | ID)* ">";"#,
        r#"pub file = item (";" item)*;"#,
    ] {
        assert!(text.lines().any(|found| found == line), "{line}\n{text}");
    }
    assert!(!text.contains("greedy") && !text.contains("ordered"), "{text}");
}

#[test]
fn greed_and_order_are_turned_on_where_they_are_needed() {
    let text = converted("s : 'if' s ('else' s)? | t ; t : 'x' ;");
    assert!(text.contains("#[greedy]\npub s") && text.matches("greedy").count() == 1, "{text}");
    assert!(converted("s : 'x' | t ; t : 'x' | 'y' ;").contains("option ordered;"));
}

#[test]
fn the_earlier_operator_binds_tighter() {
    let rules =
        "e : e '@'? '!' | <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e op e | N ; op : '+' | '-' ; N : [0-9] ;";
    let levels = r#"#[precedence(left "-" "+"; left "*" "/"; prefix "-"; right "^"; postfix "@" "!")]"#;
    assert!(converted(rules).contains(levels), "{}", converted(rules));
    let run = Sandbox::new(format!("grammar g; {rules}")).pipe("parse g - --show rules", "-1^2^3*4");
    assert_eq!(run.out, "5 4 3 7 3 7 7 7\n");
}

#[test]
fn what_has_no_counterpart_is_refused_by_name_at_its_place() {
    for (rules, said, column) in [
        ("s : A { x++; } ;", "embedded code", 7),
        ("s : {ok()}? A ;", "predicates", 5),
        ("@header { a } s : A ;", "embedded code", 1),
        ("s returns [int x] : A ;", "embedded code", 3),
        ("s : t[1] ; t : 'a' ;", "embedded code", 6),
        ("import Other; s : A ;", "cannot read Other.g4", 8),
        ("A : 'a' -> pushMode(M) ;", "modes", 12),
        ("A : 'a' ; mode M; B : 'b' ;", "modes", 11),
        ("A : 'a' A 'b' | 'c' ;", "uses itself", 1),
        ("s : t ;", "no rule called `t`", 5),
        ("s : ( A ;", "expected", 9),
    ] {
        let run = Sandbox::new(format!("grammar g;\n{rules}")).run("convert g");
        assert!(
            run.status == 2 && run.err.contains(said) && run.err.contains(&format!("g:2:{column}\n")),
            "{rules}: {run:?}"
        );
    }
}

#[test]
fn any_line_end_closes_a_comment() {
    for end in ["\n", "\r\n", "\r"] {
        let sandbox = Sandbox::new(["// one", "grammar g;", "// two", "s : A ;", "A : [a-z] ;"].join(end));
        assert_eq!(sandbox.pipe("parse g - --show rules", "x").out, "1\n", "{end:?}");
    }
}

#[test]
fn a_grammar_finds_its_lexer_and_what_it_imports() {
    let sandbox = Sandbox::with(&[
        ("P.g4", "parser grammar P; options { tokenVocab = L; } import Q; all : item+ EOF; word : ID ;"),
        ("Q.g4", "parser grammar Q; import P; item : word | '(' NUM ')' ; word : NUM NUM ;"),
        ("L.g4", "lexer grammar L; options { caseInsensitive = true; } import M; ID : [a-z]+ ; LP : '(' ; RP : ')' ;"),
        ("M.g4", "lexer grammar M;\nNUM : [0-9]+ ; ID : 'x' ; WS : ' ' -> skip ;"),
    ]);
    assert_eq!(["Ab (1)", "1 2"].map(|input| sandbox.pipe("parse P.g4 -", input).status), [0, 1]);
    assert_eq!(sandbox.pipe("lex L.g4 -", "a 1").status, 0);
    assert!(sandbox.run("convert P.g4 -o M.g4").err.contains("would overwrite"));

    std::fs::write(sandbox.path("M.g4"), "lexer grammar M;\nmode INSIDE;").unwrap();
    let refused = sandbox.run("convert P.g4").err;
    assert!(refused.contains("lexer modes") && refused.contains("M.g4:2:1"), "{refused}");
    std::fs::remove_file(sandbox.path("M.g4")).unwrap();
    let missing = sandbox.run("convert P.g4").err;
    assert!(missing.contains("cannot read M.g4") && missing.contains("L.g4:1:"), "{missing}");
}

#[test]
fn a_lexer_rule_may_use_itself_at_its_end_or_nest() {
    for (rule, good, bad) in [
        ("'a' T | 'b'", "aab", "aba"),
        ("[0-9] ('_' T)?", "1_2_3", "1_"),
        ("'a' ('.' T)*", "a.a.a", "a..a"),
        ("'/*' (T | .)*? ('*/' | EOF)", "/* /* */ */", "/* */ */"),
        ("'(*' .*? (T .*?)* '*)'", "(* (* *) *)", "(* *) *)"),
        ("'{' IN* '}'; fragment IN : T | ~[{}]", "{a{b}}", "{a}}"),
    ] {
        let sandbox = Sandbox::new(format!("grammar G; s : T EOF; T : {rule};"));
        assert_eq!([good, bad].map(|input| sandbox.pipe("parse g -", input).status), [0, 1], "{rule}");
    }
    assert!(Sandbox::new("grammar G; s : T; T : 'a' T 'b' | 'c';").run("convert g").err.contains("uses itself"));
}
