//! Grammars as they are published: with their rules of characters, in other code pages, and in odd notations.

use crate::notations::reads;
use crate::{Run, Sandbox, productions};
use std::path::Path;

fn sandbox(name: &str) -> Sandbox {
    Sandbox::new(std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/published").join(name)).unwrap())
}

/// The lines that `convert` writes for tokens and rules.
fn converted(sandbox: &Sandbox, flags: &str) -> String {
    let run = sandbox.run(&format!("convert g{flags}"));
    let is_shown = |line: &&str| line.contains(" = ");
    assert!(run.status < 2, "{run:?}");
    Vec::from_iter(run.out.lines().filter(|line| !line.starts_with("//")).filter(is_shown)).join(" ")
}

/// The classes of the tokens of `input`.
fn classes(sandbox: &Sandbox, flags: &str, input: &str) -> String {
    let run = sandbox.pipe(&format!("lex g - --format json{flags}"), input);
    assert_eq!(run.status, 0, "{run:?}");
    Vec::from_iter(run.json()["tokens"].as_array().unwrap().iter().map(|it| it["token"].as_str().unwrap().to_string()))
        .join(" ")
}

#[test]
fn each_published_file_is_read_as_it_is_meant() {
    const TAIL: &str = r#"pub S = "a" T; T = "b" T | ();"#;
    const PRINT: &str = r#"pub stmt = "print" expr | "read" "id"; expr = "id" | "num";"#;
    for (name, rules, note) in [
        ("action-symbols.txt", r#"pub stmt = "id" "=" expr ";" | "print" expr ";"; expr = "id" | "num";"#, "an action"),
        (
            "body-below.txt",
            r#"pub query = "SELECT" columns "FROM" "table"; columns = "name" (("comma" "name")+)?;"#,
            "SQL",
        ),
        ("counted.txt", r#"pub year = digit digit digit digit; digit = "0" | "1";"#, ""),
        ("foreign-empty.txt", r#"pub S = "a" T; T = "b" T | "vazio";"#, "`--epsilon WORD` makes"),
        ("fullwidth.txt", TAIL, "run together"),
        ("gbk.txt", r#"pub 程序 = 语句 尾部; 语句 = "a"; 尾部 = ";" 语句 尾部 | ();"#, "read as GBK"),
        ("leading-bar.txt", PRINT, "write `ε` before it"),
        ("quoted.md", r#"pub S = "a" S | "b";"#, ""),
        ("symbol-font.txt", TAIL, ""),
        ("syntax-package.tex", PRINT, ""),
        ("two-grammars.txt", r#"pub S = "a" S | "b";"#, "`--pick 2`"),
    ] {
        let sandbox = sandbox(name);
        let said = sandbox.run("sets g").err;
        assert_eq!(converted(&sandbox, ""), rules, "{name}");
        assert!(said.contains(note) && said.is_empty() == note.is_empty(), "{name}: {said}");
    }
    for (name, tokens) in [("ranges.txt", "`NUMBER` and `NAME`"), ("classes.txt", "`Number` and `Name`")] {
        let Run { status, err, .. } = sandbox(name).pipe("parse g -", "ab, 12");
        assert!(status == 0 && err.contains(tokens), "{err}");
        assert_eq!(sandbox(name).pipe("parse g -", "a b").status, 1);
    }
    let peg = sandbox("peg.txt").run("check g");
    assert!(peg.status == 2 && (peg.out + &peg.err).contains("(PEG)"));
}

#[test]
fn the_advice_of_a_note_works() {
    assert_eq!(converted(&sandbox("two-grammars.txt"), " --pick 2"), r#"pub S = "c" T; T = "d" | ();"#);
    assert!(sandbox("two-grammars.txt").run("sets g --pick 3").err.contains("the file has 2"));

    let braces = sandbox("two-kinds-of-brace.txt");
    let note = braces.run("sets g").err;
    assert!(note.matches('^').count() == 3 && note.contains("quote each pair"), "{note}");
    let marked = Sandbox::new(braces.read("g").replace("{ <stmts> }", r#""{" <stmts> "}""#));
    assert_eq!(
        converted(&marked, ""),
        r#"pub block = "{" stmts "}"; stmts = stmt (stmt)*; stmt = "id" ("=" "id")? ";";"#
    );
}

#[test]
fn what_only_looks_like_those_notations_is_read_as_before() {
    reads(&[
        ("S -> a L\n  | b\nL ->\n  | c\n  | d", "S -> a L; S -> b; L ->; L -> c; L -> d", "an empty alternative"),
        ("L :\n  | L a\n  | L b\n  ;", "L ->; L -> L a; L -> L b", "an empty alternative"),
        ("line -> #include file | x", "line -> # include file; line -> x", ""),
        ("S -> a\nMore\nT -> b S\nLoops\nS -> c T", "S -> a; T -> b S; S -> c T", "no rule"),
        ("type -> array [ 1 .. 9 ] of type | ε", "type -> array [ 1 .. 9 ] of type; type ->", "not as a range"),
        ("S -> | a | b", "S ->; S -> a; S -> b", "an empty alternative"),
        ("S -> a A / b\nA -> c", "S -> a A / b; A -> c", "between alternatives"),
        ("s ::= '(' [abc] ')'", "s -> ( s_opt ); s_opt -> abc; s_opt ->", "not of a class"),
        ("e = t ? e : e ? x\nt = y | z", "e -> t ? e : e ? x; t -> y; t -> z", ""),
        ("1. The grammar:\n\n   - ```\n     S -> a\n     ```", "S -> a", "read from this block"),
    ]);
}

#[test]
fn a_class_has_many_spellings() {
    for (class, regex) in [
        (r#""a" ... "f""#, "[a-f]"),
        ("'a'..'f'", "[a-f]"),
        (r#""a" … "f" | "_""#, "[_a-f]"),
        ("'a' - 'f'", "[a-f]"),
        (r#""a" | "b" | ... | "f""#, "[a-f]"),
        ("a | b | ... | z", "[a-z]"),
        ("a-z | 0-9", "[0-9a-z]"),
        ("[a-f_]", "[_a-f]"),
        (r#"[^"\]"#, r#"[^"\\]"#),
        ("[#x41-#x46] | #x5F", "[A-F_]"),
        (r"[\t\x41]", r"[\tA]"),
        ("[a-f] - [cd]", "[a-be-f]"),
        ("[01]+", "[0-1]+"),
        (r#"("a".."f") - "a""#, "[b-f]"),
        (r#"<any char except "\"">"#, r#"[^"]"#),
        ("any character but 'x' or newline", r"[^\nx]"),
    ] {
        let rules = converted(&Sandbox::new(format!("list ::= '(' one ')'\none ::= {class}")), "");
        assert_eq!(
            rules.replace("#\"", "\"").replace("\"#", "\""),
            format!(r#"token one = regex r"{regex}"; pub list = "(" one ")";"#)
        );
    }
}

const WIRTH: &str = r#"letter = "A" .. "Z" | "a" .. "z".
digit = "0" .. "9".
ident = letter {letter | digit}.
integer = digit {digit}.
real = integer "." integer.
comment = "{" {letter} "}".
date = integer "/" integer.
factor = integer | real | ident ["." ident] | "(" expr ")" | "real" | "on" date.
expr = factor {"+" factor}.
"#;

#[test]
fn tokens_are_found_by_their_shape_and_the_user_can_settle_them() {
    let sandbox = Sandbox::new(WIRTH);
    let input = "a1.b + 1.5 {x} + real + on 1/2";
    assert_eq!(classes(&sandbox, "", input), "ident . ident + real + 'real' + on integer / integer");
    assert_eq!(sandbox.pipe("parse g - --start expr", input).status, 0);
    assert_eq!(classes(&sandbox, " --lexical date", "1/2"), "date");
    assert_eq!(classes(&sandbox, " --lexical integer", "1.5"), "integer . integer");
    assert_eq!(classes(&Sandbox::new(format!("{WIRTH}%lexical date")), "", "1/2"), "date");
    for (rule, why) in [("expr", "cannot be a token: it leads to itself"), ("nothing", "no rule called `nothing`")] {
        assert!(sandbox.run(&format!("sets g --lexical {rule}")).err.contains(why));
    }

    let recursive = "<s> ::= <id> := <n>\n<id> ::= <l> | <id> <l> | <id> <d>\n<n> ::= <d> | <d> <n>\n<l> ::= a|...|z\n<d> ::= 0|1|2|3|4|5|6|7|8|9";
    assert_eq!(classes(&Sandbox::new(recursive), "", "x1y := 42"), "id := n");
    assert_eq!(classes(&Sandbox::new("S -> ( C )\nC -> [a-z] - [aeiou]"), "", "(b)"), "( C )");
    assert!(Sandbox::new("s ::= \"(\" c \")\"\nc ::= ? any letter ?").run("sets g").err.contains("write `token c"));
    let whole = Sandbox::new("version ::= [1-9] [0-9]{1,2} '.' [0-9]+");
    assert_eq!(["12.0", "1.0", "1234.0"].map(|input| whole.pipe("parse g -", input).status), [0, 1, 1]);
    assert_eq!(Sandbox::new("s -> ( '+' [0-9] )* EOF | '(' s ')'").pipe("parse g -", "+1 +2").status, 0);
}

#[test]
fn a_rule_in_prose_asks_for_a_token() {
    let tokens = r#"token letter = regex r"\p{L}"; token text = regex "'[^']*'";"#;
    for prose in
        ["/* a Unicode letter */", "(* see above *)", "? a Unicode letter ?", "any sequence of signs", "<any one sign>"]
    {
        let grammar = format!(
            "File = {{ name \"=\" text }} .\nname = letter {{ letter | \"_\" }} .\nletter = {prose} .\ntext = {prose} ."
        );
        let sandbox = Sandbox::with(&[("g", &*grammar), ("t", tokens)]);
        let asked = sandbox.run("sets g");
        assert!(asked.status == 2 && asked.err.contains("write `token letter = regex"), "{prose}: {asked:?}");
        assert_eq!(classes(&sandbox, " --tokens t", "é_b = 'x' y"), "name = text name", "{prose}");
        assert_eq!(sandbox.run("convert g --tokens t -o c").status, 0);
        assert_eq!(sandbox.pipe("parse c -", "é_b = 'x'").status, 0);
    }
    let own = Sandbox::with(&[("g", &*sandbox("classes.txt").read("g")), ("t", r#"token Name = regex "[$]";"#)]);
    assert_eq!(classes(&own, " --tokens t", "$, 1"), "Name , Number");
}

#[test]
fn code_pages_are_detected_or_given() {
    for (encoding, rule, word) in [
        ("windows-1253", "S", "a"),
        ("windows-1253", "S", "α"),
        ("windows-1253", "πρόταση", "εντολή"),
        ("windows-1253", "εντολή", "τύπωσε"),
        ("windows-1251", "программа", "оператор"),
        ("shift_jis", "プログラム", "文の並び"),
        ("euc-jp", "プログラム", "文の並び"),
        ("euc-kr", "프로그램", "문장"),
        ("big5", "程式", "敘述句"),
    ] {
        let encoding = encoding_rs::Encoding::for_label(encoding.as_bytes()).unwrap();
        let empty = if encoding.encode("ε").2 { "eps" } else { "ε" };
        let sandbox = Sandbox::new(encoding.encode(&format!("{rule} -> {word} {rule} | {empty}\n")).0);
        for flags in [String::new(), format!(" --encoding {}", encoding.name())] {
            let run = sandbox.run(&format!("table g --format json{flags}"));
            assert_eq!(productions(&run), format!("{rule} -> {word} {rule}; {rule} ->"), "{encoding:?}");
            assert_eq!(run.err.contains("`--encoding NAME`"), flags.is_empty());
        }
    }
    let danish = Sandbox::new(b"S -> \xE5 | b");
    assert_eq!(productions(&danish.run("table g --format json --encoding latin1")), "S -> å; S -> b");
    assert_eq!(danish.run("sets g --encoding klingon").status, 2);
}
