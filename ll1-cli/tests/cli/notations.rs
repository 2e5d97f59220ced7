//! Grammar files as people write them.

use crate::{Run, Sandbox, productions};

fn table(grammar: impl AsRef<[u8]>, flags: &str) -> Run {
    Sandbox::new(grammar).run(&format!("table g --format json{flags}"))
}

/// Checks the productions of each grammar, and that what is said about it has these words, or that nothing is said.
pub fn reads(cases: &[(&str, &str, &str)]) {
    for (grammar, expected, said) in cases {
        let run = table(grammar, "");
        let notes = run.err.replace("note: the grammar is not LL(1); `ll1 check` says why\n", "");
        assert_eq!(&productions(&run), expected, "{grammar}");
        assert!(notes.contains(said) && notes.is_empty() == said.is_empty(), "{grammar}: {notes}");
    }
}

const PLAIN: &str = "S -> a B; S -> c; B -> b; B ->";

#[test]
fn arrows_numbers_and_continued_rules() {
    for arrow in ["->", "→", "::=", ":=", "::", "=", ":", "-->", "=>"] {
        reads(&[(&format!("S {arrow} a B | c\nB{arrow}b |"), PLAIN, "")]);
    }
    reads(&[
        ("1. S -> a B\n2) S -> c\n[3] B -> b\n[4]   -> ε", PLAIN, ""),
        ("# S = 'a' B\n| 'c'\n# B = 'b' |\n\\L", PLAIN, ""),
        ("S\n  : 'a' B\n  | 'c'\n  ;\n\nB : 'b' | /* empty */ ;", PLAIN, ""),
        ("S -> a B | c; B -> b | ε", PLAIN, ""),
        ("S -> a\n     B | c\nB -> b | ε", PLAIN, "last alternative"),
        ("S -> a B |\n     c\nB -> b | ε", PLAIN, ""),
        ("S -> a B | c .\nB -> b | ε .", PLAIN, "ends every rule"),
        ("S -> a B $ | c $\nB -> b | ε", PLAIN, ""),
        ("%start S\nB -> b | ε\nS -> a B | c", "B -> b; B ->; S -> a B; S -> c", ""),
    ]);
}

#[test]
fn names_and_quotes() {
    reads(&[
        (
            "<if stmt> ::= if <else-part>\n<else-part> ::= [Name] < [ x ] > | <empty>",
            "if stmt -> if else-part; else-part -> Name < [ x ] >; else-part ->",
            "",
        ),
        ("<if> ::= if x", "if -> if x", ""),
        ("re\u{300}gle -> de\u{301}but", "re\u{300}gle -> de\u{301}but", ""),
        (
            "E -> T E’\nE` -> “+” T E′ | ‘|’ | \\|\nT -> ''' | '\\''",
            "E -> T E'; E' -> + T E'; E' -> |; E' -> |; T -> '; T -> '",
            "",
        ),
        (
            "stmt -> id := (expr); | id++\nexpr -> expr-term | expr <= term | term\nterm -> id",
            "stmt -> id := ( expr ) ;; stmt -> id ++; expr -> expr - term; expr -> expr <= term; expr -> term; term \
             -> id",
            "",
        ),
        ("S -> a $ b", "S -> a '$' b", ""),
    ]);
}

#[test]
fn the_empty_string() {
    for word in ["ε", "ϵ", "λ", "eps", "epsilon", "EPSILON", "<epsilon>", "\\L", "'\\L'", "''", "#", ""] {
        reads(&[(&format!("S -> a B | c\nB -> b | {word}"), PLAIN, "")]);
    }
    for word in ["e", "!", "@", "^", "~", "$"] {
        let grammar = format!("S -> a B | c\nB -> b | {word}");
        reads(&[(&grammar, PLAIN, "--epsilon")]);
        let [confirmed, denied] = [word, "ε"].map(|epsilon| table(&grammar, &format!(" --epsilon {epsilon}")));
        assert_eq!((productions(&confirmed), confirmed.err), (PLAIN.into(), String::new()));
        assert!(!productions(&denied).ends_with("->"));
    }
    reads(&[
        ("S -> i S | e S | e", "S -> i S; S -> e S; S -> e", "--epsilon e"),
        ("op -> + | # | ^", "op -> +; op -> #; op -> ^", "--epsilon"),
    ]);
}

#[test]
fn symbols_run_together() {
    reads(&[
        ("E->TE'\nE'->+TE'|#\nT->(E)|id", "E -> T E'; E' -> + T E'; E' ->; T -> ( E ); T -> id", "run together"),
        ("S -> iEtS | ab\nE -> b", "S -> i E t S; S -> a b; E -> b", "--notation words"),
        ("S -> 0S1 | 01", "S -> 0 S 1; S -> 0 1", "run together"),
        ("S -> while E do S | skip\nE -> NUM", "S -> while E do S; S -> skip; E -> NUM", ""),
    ]);
    assert_eq!(productions(&table("S -> aS | id", " --notation letters")), "S -> a S; S -> i d");
    assert_eq!(productions(&table("S -> aS | id", " --notation words")), "S -> aS; S -> id");
}

#[test]
fn ebnf() {
    let list = "list -> ( list_opt ); list_opt -> item list_rep; list_opt ->; list_rep -> , item list_rep; list_rep ->";
    reads(&[
        ("list = \"(\" [ item { \",\" item } ] \")\" .", list, ""),
        ("(* ISO *)\nlist = '(', [item,\n  {',', item}], ')';", list, ""),
        ("list ::= '(' (item (',' item)*)? ')'", list, ""),
        (
            "two digits = one digit, one digit;\none digit = \"0\" | \"1\";",
            "two digits -> one digit one digit; one digit -> 0; one digit -> 1",
            "EBNF",
        ),
        (
            "E -> T { + T }\nT -> ( E ) | x",
            "E -> T E_rep; T -> ( E ); T -> x; E_rep -> + T E_rep; E_rep ->",
            "--notation bnf",
        ),
        ("block -> { stmt }\nstmt -> x", "block -> { stmt }; stmt -> x", "--notation ebnf"),
    ]);
}

#[test]
fn what_is_passed_over_gets_a_note() {
    let rules = "S -> a B | c\nB -> b | ε";
    for title in ["Grammar for lab 3", "Grammar:", "Exercise 2: a small grammar", "4", "Terminals: a b c", "Name = Ada"]
    {
        reads(&[(&format!("{title}\n\n{rules}\n"), PLAIN, "passed over")]);
    }
    reads(&[
        (&format!("// one\n# two\n/* three\nX -> x */\n{rules}"), PLAIN, ""),
        (&format!("{rules}\n# B -> x"), PLAIN, "read as a comment"),
        ("S -> a B | c // the start\nB -> b | ε", PLAIN, "read as a comment"),
        ("Grammar:\nS : a B | c\nB : b | ε", PLAIN, "passed over"),
        (
            "program -> statment\nstatement -> x",
            "program -> statment; statement -> x",
            "did you mean the rule `statement`?",
        ),
        ("S -> a X", "S -> a X", "`X` has no rule"),
        ("S -> a S2 | b", "S -> a S2; S -> b", "`S2` has no rule"),
    ]);
}

#[test]
fn encodings_and_line_ends() {
    let text = "S → ‘a’ B | c\n\nB →\u{a0}b | ε\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let texts =
        [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")].map(String::into_bytes);
    for bytes in texts.into_iter().chain([
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"S -> \x91a\x92 B | c\nB ->\xa0b | #".into(),
    ]) {
        assert_eq!(productions(&table(bytes, "")), PLAIN);
    }
    assert_eq!(Sandbox::new(text).pipe("parse g - --show rules", b"\xff\xfea\0\xa0\0b\0\r\0\n\0").out, "1 3\n");
}

#[test]
fn what_is_no_grammar_is_refused_with_a_place() {
    let programs = [
        "import sys\nx = 1\ny = x + 2\nprint(y)",
        "def f(a) -> int:\n    b = a * 2",
        "Homework 3\nNote: due on Friday",
        "os: linux\nversion: 1.0",
        "int x;\nx = 5;\nif (x > 2) {\n}",
        "def f(x):\n    y = x\n    return y\n",
        "begin\n read(a) ;\n a := 1\nend",
        "{\"a\": [1]}",
        "fn main() {\n    let x = 1;\n}",
    ];
    let broken = [
        "",
        " \n\n",
        "\x7fELF\x02\x01\0\0",
        "just some words",
        "S -> a B\nB b | c",
        "| a",
        "pub s = (\"a\";",
        "pub s = 'if';",
        "digit = 0-9\nnum: digit+\n{ if }",
    ];
    for text in programs.into_iter().chain(broken) {
        let run = Sandbox::new(text).run("check g");
        assert!(
            run.status == 2 && run.err.contains("g:") && (run.err.contains("expected") || run.err.contains("closed")),
            "{text}: {run:?}"
        );
    }
}

#[test]
fn mistakes_in_lexical_rules() {
    for (rules, said) in [
        ("a = x a\nt: a", "uses itself"),
        ("t: (a", "never closed"),
        ("t: z-a", "backwards"),
        ("t: a ||", "\\|"),
        ("t: a*", "empty string"),
        ("t: [a-z]+", "without brackets"),
        ("t: -? 1", "optional part"),
        ("t: a\noops", "expected a lexical rule"),
    ] {
        let run = Sandbox::with(&[("g", "S -> t"), ("l", rules)]).run("check g --tokens l");
        assert!(run.status == 2 && run.err.contains(said) && run.err.contains("--> l:"), "{rules}: {run:?}");
    }
}

#[test]
fn forms_from_lecture_notes_and_other_tools() {
    reads(&[
        ("S -> a B / c\nB -> b / ε", PLAIN, "`/` is read as `|`"),
        ("S -> a / b", "S -> a / b", ""),
        ("S -> L ,\nL -> L , x | x", "S -> L ,; L -> L , x; L -> x", ""),
        ("S ∷= a B ∣ c\nB ∷= b ∣ 𝜀", PLAIN, ""),
        ("P1: S - > a B\nP2: S - > c\nP3: B - > b | (empty)", PLAIN, ""),
        ("S -> a B (1)\nS -> c (2)\nB -> b (3)\nB -> ε (4)", PLAIN, "number at the end"),
        (
            "G = (V, T, P, S)\nV = {S, B}\nT = {a, b, c}\nS = S\nP = {\nS -> a B | c,\nB -> b | ε\n}",
            PLAIN,
            "passed over",
        ),
        ("S:\n    a B\n    c\nB:\n    b\n    ε", PLAIN, "another alternative"),
        (
            "%{\nint n;\n%}\n%%\nS : 'a' B { if (n) { $$ = 1; } }\n  | 'c' %prec X\n  ;\nB : 'b' | %empty ;\n%%\nint \
             main() {}",
            PLAIN,
            "yacc",
        ),
        (
            "list -> item*\nitem -> x",
            "list -> list_rep; item -> x; list_rep -> item list_rep; list_rep ->",
            "--notation bnf",
        ),
    ]);
}

#[test]
fn terminals_that_may_be_notation_get_a_note() {
    reads(&[
        ("S -> a S -- more of them\nS -> b", "S -> a S -- more of them; S -> b", "comments start with"),
        ("D -> one | ... | nine", "D -> one; D -> ...; D -> nine", "not as a range"),
        ("S -> a* b", "S -> a * b", "--notation ebnf"),
        ("S -> a ε b", "S -> a b", "adds nothing"),
        ("S -> a S | nil", "S -> a S; S -> nil", "--epsilon"),
        ("id = letter - \"x\" | \"y\"", "id -> letter - x; id -> y", "no quotes"),
    ]);
}

#[test]
fn a_hash_marks_rules_only_where_the_rules_need_it() {
    reads(&[
        (
            "# S -> whole program\n# B -> item list\n# B -> may be empty\nS -> a B | c\nB -> b | ε",
            PLAIN,
            "read as a comment",
        ),
        ("# S ::= 'a' T&\n# T& ::= 'c'", "S -> a T&; T& -> c", ""),
        ("# S = 'a' B\n# S = 'c'\nB = 'b' | \\L", PLAIN, "has no `#`"),
        ("# S = 'a' B | 'c'\n# B = 'b' | \\L\n# 2B = 'd'", PLAIN, "passed over"),
        ("# See https://example.org/a\n# https://example.org\n# NOTE: b\nS: a B | c\nB: b | ε", PLAIN, ""),
        ("S -> stmt.list E*\nstmt.list -> a\nE* -> b", "S -> stmt.list E*; stmt.list -> a; E* -> b", ""),
    ]);
}

#[test]
fn marks_that_are_not_what_they_seem() {
    reads(&[
        (
            "S ::= a B {S.val = B1.val} | c { print('c') }\nB ::= b {$$ = $1;} | λ {B.val = 0}",
            PLAIN,
            "read as an action",
        ),
        ("block -> { id = block ; } | ε", "block -> { id = block ; }; block ->", ""),
        ("<s> -> <op>\n<op> -> |\n<op> -> NULL", "s -> op; op -> |; op -> NULL", "`NULL` is read as a terminal"),
        ("op -> + | | | & | ε", "op -> +; op -> |; op -> &; op ->", "nothing on either side"),
        ("<s> ::= 'a' {{'b'}} [['c']]", "s -> a s_rep s_opt; s_rep -> b s_rep; s_rep ->; s_opt -> c; s_opt ->", "EBNF"),
        ("date = day num\nday = \"Mon\" / \"Tue\"", "date -> day num; day -> Mon; day -> Tue", "`/` is read as `|`"),
        ("S -> (* S *) | x", "S ->; S -> x", "read as a comment"),
        ("S -> a S /* more */ | x", "S -> a S; S -> x", ""),
        ("S -> a S b | .", "S -> a S b; S ->", "ends every rule"),
        ("s:\n  A B\n  | C\n  ;", "s -> A B; s -> C", "ends every rule"),
        ("{A title}\nS : a S | {e};", "S -> a S; S ->", "braces are read as a comment"),
        ("s = '(' ('a'\n   'b') ')'", "s -> ( a b )", ""),
    ]);
}

#[test]
fn rules_with_no_arrow_or_an_unknown_one() {
    reads(&[
        ("S a T\nT b ;\nT EPSILON", "S -> a T; T -> b ;; T ->", "no arrows"),
        ("2\nS\nB\n4\nS a B\nS c\nB b\nB", PLAIN, "before the first rule"),
        ("S <- a B | c\nB <- b | ε", PLAIN, "read as the arrow"),
        ("S \u{f0e0} a B | c\nB \u{f0e0} b | ε", PLAIN, ""),
    ]);
}

#[test]
fn a_doubtful_reading_is_doubted_aloud() {
    let said = |grammar: &str, flags: &str| table(grammar, flags).err;
    let upwards = "num -> digit\nitem -> num | ( list )\nlist -> item\nfile -> list end";
    assert!(said(upwards, "").contains("only 1 of the 4 rules; `--start file`"));
    assert_eq!(said(upwards, " --start file"), "");
    assert!(said("S -> a x\nA -> b\nB -> c", "").contains("only 1 of the 3 rules; check"));
    for prose in ["S -> a S | b  this is the only rule", "S -> a S | b     (base case)"] {
        assert!(said(prose, "").contains("look like prose"), "{prose}");
    }
    assert!(said("<decl> -> type id = <type>\n<type> -> int", "").contains("did you mean the rule `<type>`?"));
    let hidden = Sandbox::with(&[("g", "prog -> go ident\nident -> letter"), ("t", "token ident = regex \"[a-z]+\";")]);
    assert!(hidden.run("check g --tokens t").out.contains("`ident` is hidden by the rule of the same name"));
}

#[test]
fn files_of_other_tools_are_refused_by_name() {
    for (text, name) in [
        ("date = 1*DIGIT \"-\" month\nmonth = %x41-5A", "ABNF"),
        ("list = item *(\",\" item)", "ABNF"),
        ("COMPILER Calc\nPRODUCTIONS\nCalc = \"a\" .\nEND Calc.", "Coco/R"),
        ("file = { SOI ~ line* ~ EOI }\nline = @{ \"a\" }", "pest"),
        ("use std::str;\ngrammar;\npub Term: i32 = { \"(\" <t:Term> \")\" => t };", "lalrpop"),
    ] {
        let run = table(text, "");
        assert!(
            run.status == 2 && run.err.contains(name) && run.err.contains("--> g:") && run.err.contains("help:"),
            "{run:?}"
        );
    }
}
