//! Places where two features meet, and an answer could be wrong without a word.

use crate::notations::reads;
use crate::{Sandbox, productions, words};
use serde_json::Value;

/// The tree of `input` with parentheses around each node that has several children.
pub fn grouped(grammar: &str, input: &str) -> String {
    fn text(node: &Value) -> String {
        match node["children"].as_array().map(Vec::as_slice) {
            Some([only]) => text(only),
            Some(children) => format!("({})", Vec::from_iter(children.iter().map(text)).join(" ")),
            None => node["text"].as_str().unwrap().into(),
        }
    }
    let run = Sandbox::new(grammar).pipe("parse g - --format json", input);
    assert!(run.status == 0 && run.err.is_empty(), "{run:?}");
    text(&run.json()["tree"])
}

/// The codes of the warnings for a grammar, and all that is said.
fn warnings(grammar: &str) -> (String, String) {
    let sandbox = Sandbox::new(grammar);
    let json = sandbox.run("check g --format json").json();
    let codes = json["warnings"].as_array().unwrap().iter().map(|warning| warning["code"].clone()).collect();
    (words(&Value::Array(codes)), sandbox.run("check g").out)
}

fn token_texts(grammar: &str, input: &str) -> Vec<String> {
    let run = Sandbox::new(grammar).pipe("lex g - --format json", input);
    assert_eq!(run.status, 0, "{run:?}");
    run.json()["tokens"].as_array().unwrap().iter().map(|token| token["text"].as_str().unwrap().into()).collect()
}

const NUMBERS: &str = r#"skip " "; token N = regex "[0-9]+"; #[precedence(left "-"; left "*"; prefix "!")]"#;

#[test]
fn precedence_applies_through_other_rules() {
    for rules in [
        r#"pub e = bin<"-"> | bin<"*"> | "!" e | N; bin<O> = e O e;"#,
        r#"pub e = sub | e "*" e | not | N; sub = e "-" e; not = "!" e;"#,
        r#"pub e = any; any = op | N; op = e "-" e | e "*" e | "!" e;"#,
    ] {
        for options in ["", "option rewrite; option greedy;"] {
            let grammar = format!("{options} {NUMBERS} {rules}");
            assert_eq!(grouped(&grammar, "2 * 3 - ! 1 * 4 - 5"), "(((2 * 3) - ((! 1) * 4)) - 5)", "{grammar}");
            let rewritten = Sandbox::new(&grammar).run("rewrite g").out;
            assert_eq!(grouped(&rewritten, "2 * 3 - 1"), "((2 * 3) - 1)", "{rewritten}");
        }
    }
    let shared = format!(r#"{NUMBERS} pub e = e "-" e | e "*" e | not | N; pub not = "!" e;"#);
    assert_eq!(grouped(&shared, "! 1 * 2"), "((! 1) * 2)");
}

#[test]
fn a_level_that_settles_nothing_is_a_warning() {
    for (rules, said) in [
        (r#"pub e = e "-" e | "!" e | "*" N;"#, r#"the level of "*" settles nothing"#),
        (r#"pub e = (e "*" e | N) | e "-" e | "!" e;"#, "outside any group"),
        (r#"pub e = e "-" rhs | e "*" e | "!" e | N; rhs = e;"#, "do not reach the `e` in this operand"),
    ] {
        let (codes, text) = warnings(&format!("option rewrite; option greedy; {NUMBERS} {rules}"));
        assert!(codes == "LL108" && text.contains(said), "{text}");
    }
}

const REST_OF_LINE: &str = r##"indentation NEWLINE INDENT DEDENT; skip line "#";
    token KEY = regex "[a-z]+";
    #[contextual] token REST = regex r"[^\n]+";
    #[contextual] token PRAGMA = "#pragma";
    pub doc = item*;
    item = KEY ":" (REST NEWLINE | NEWLINE INDENT (REST NEWLINE)+ DEDENT) | PRAGMA NEWLINE;"##;

#[test]
fn free_text_takes_no_indentation_and_no_line_that_does_not_count() {
    for between in ["", "   \n", "\n", "# note\n", "     # note\n", "\t\n"] {
        let texts = token_texts(REST_OF_LINE, &format!("a:\n  one\n{between}  two # 2\n{between}b: c\n"));
        assert_eq!(texts.join("|"), "a|:|\n||one|\n|two # 2|\n||b|:| c|\n", "{between:?}");
    }
    assert_eq!(token_texts(REST_OF_LINE, "#pragma\n"), ["#pragma", "\n"]);
}

#[test]
fn a_backslash_at_the_margin_leaves_the_indentation_to_the_next_line() {
    let grammar = r#"indentation NL IN DE; skip regex r"\\\r?\n"; pub s = ("a" NL (IN s DE)?)*;"#;
    let names = |input: &str| {
        let json = Sandbox::new(grammar).pipe("lex g - --format json", input).json();
        words(&json["tokens"].as_array().unwrap().iter().map(|token| token["token"].clone()).collect())
    };
    // These are the readings of CPython 3.11.
    assert_eq!(names("a\n\\\n  a\n  a\n"), "a NL IN a NL a NL DE");
    assert_eq!(names("a\n\\\r\n\\\n  a\n"), "a NL IN a NL DE");
    assert_eq!(names("a\n  \\\na\n  \\\n      a\n"), "a NL IN a NL a NL DE");
    assert_eq!(names("a\n  \\\n\na\n"), "a NL a NL");
}

#[test]
fn the_tokens_are_those_that_the_parser_saw() {
    let string = r##"skip " "; skip line "#"; #[contextual] token CHARS = regex r#"[^"$]+"#; token NAME = regex "[a-z]+";
        pub s = "\"" (CHARS | "$" NAME)* "\"";"##;
    assert_eq!(token_texts(string, "\"a\" # $5"), ["\"", "a", "\""]);
    let end = r#"token EOF = end; pub s = "a" ("b" | EOF);"#;
    assert_eq!(token_texts(end, "ab"), ["a", "b"]);
    assert_eq!(token_texts(end, "a"), ["a", ""]);
    let two = r#"indentation NL IN DE; pub word = "a"; pub block = "a" NL IN "a" NL DE;"#;
    assert_eq!(token_texts(two, "a\n a\n"), ["a", "\n", "", "a", "\n", ""]);
}

#[test]
fn a_contextual_keyword_that_splits_a_name_is_a_warning() {
    let grammar = |keyword: &str, rule: &str| {
        format!(r#"skip " "; token NAME = regex "[a-z]+"; #[contextual] token AS = {keyword}; pub s = {rule};"#)
    };
    for keyword in [r#""as""#, r#"regex "as|alias""#] {
        let (codes, text) = warnings(&grammar(keyword, r#"NAME (AS NAME)? ";""#));
        assert!(codes == "LL106" && text.contains("`asa` is read as `as` and `a`"), "{text}");
        assert!(text.contains("not_before") && text.contains(r#"#[soft("as")]"#), "{text}");
    }
    assert_eq!(warnings(&grammar(r#""as" not_before r"\w""#, r#"NAME (AS NAME)? ";""#)).0, "");
    assert_eq!(warnings(&grammar(r#""as""#, "(AS | NAME)*")).0, "");
}

#[test]
fn a_skip_that_swallows_a_token_is_a_warning() {
    let grammar = |skip: &str, token: &str| format!(r#"skip regex r"{skip}"; {token}; pub s = ("a" NL)*;"#);
    for (token, example, mended) in [
        (r#"token NL = "\n""#, r#"" \n""#, r"[^\S\r\n]+"),
        (r#"token NL = regex r"\r?\n|;""#, r#"" \n""#, r"[^\S\r\n]+"),
        (r#"token NL = "\t""#, r#"" \t""#, r"[^\S\t]+"),
        (r#"#[contextual] token NL = "\n""#, r#"" \n""#, r"\s"),
    ] {
        let (codes, text) = warnings(&grammar(r"\s+", token));
        assert!(codes == "LL109" && text.contains(example) && text.contains(&format!("r\"{mended}\"")), "{text}");
        assert_eq!(warnings(&grammar(mended, token)).0, "");
    }
}

#[test]
fn messages_name_each_thing_once_and_mend_spelling_in_any_case() {
    let numbers =
        r#"#[expected = "a number"] token A = "1"; #[expected = "a number"] token B = "2"; pub s = A | B | "x";"#;
    let json = Sandbox::new(numbers).pipe("parse g - --format json", "").json();
    assert_eq!(words(&json["errors"][0]["expected"]), "a number `x`");

    let query = r#"option ignore_case; skip " "; token N = regex r"\w+"; pub s = "select" N "from" N "or" N;"#;
    for (input, meant) in [("SELECT a FORM b OR c", "`from` in place of `FORM`"), ("select a from b RO c", "`or` in")] {
        let said = Sandbox::new(query).pipe("parse g -", input).err;
        assert!(said.contains(&format!("did you mean {meant}")), "{said}");
    }
}

#[test]
fn a_second_mark_needs_parentheses() {
    for part in [r#""a"? ++ ",""#, r#""a"*?"#, r#""a" ** ","?"#, r#""a"+ *"#] {
        let run = Sandbox::new(format!("pub s = {part};")).run("check g");
        assert!(run.status == 2 && run.err.contains("add parentheses"), "{run:?}");
    }
}

#[test]
fn a_file_with_our_extension_is_in_our_language_if_it_can_be() {
    let run = |text: &str, command: &str| Sandbox::with(&[("g.ll1", text)]).pipe(command, "[x,x]");
    let parsed = run("list = \"[\" item ** \",\" \"]\";\nitem = \"x\";", "parse g.ll1 - --show rules");
    assert_eq!((&*parsed.out, &*parsed.err), ("1 2 2\n", ""));
    assert!(run("list = itme ** \",\";\nitem = \"x\";", "check g.ll1").err.contains("error[LL011]"));
    for textbook in ["S -> a S | b", "S = a S | b;"] {
        let table = run(textbook, "table g.ll1 --format json");
        assert!(
            productions(&table) == "S -> a S; S -> b" && table.err.contains("not the grammar language"),
            "{table:?}"
        );
    }
}

#[test]
fn yacc_is_read_as_the_manual_of_bison_has_it() {
    let cases = [
        ("%token LE 300 \"<=\"\n%%\ns : LE | \"<=\" '(' ;", "s -> LE; s -> LE ("),
        ("%token <a<b>> X 0x12 _(\"x\") Y \"y\"\n%%\ns : X \"x\" \"y\" ;", "s -> X X y"),
        ("%token NUM\n%%\nsum[r] : NUM[a] '+' sum [b] { $r = $a + $b; }[act] ;", "sum -> NUM + sum"),
        ("%token A B\n%%\ns : A ; | B ;;\nt : A", "s -> A; s -> B; t -> A"),
        ("%token A\n%%\ns : A t ;\n%token B ;\n%type <n> t;\nt : B ;", "s -> A t; t -> B"),
        ("%token e A\n%%\ns : A t ;\nt : e | A ;", "s -> A t; t -> e; t -> A"),
        ("%token epsilon\n%%\ns : epsilon | aSb ;", "s -> epsilon; s -> aSb"),
        ("%%\ns : %?{ a < b } A <std::pair<int, int>>{ f(); } B %dprec 1 %merge <m> %expect 2 ;", "s -> A B"),
        ("%%\ns : '\\x41' '\\102' '\\'' '\\\\' '|' ';' '$' ;", r"s -> A B ' \ | ; '$'"),
        ("%token END 0 \"end of file\"\n%%\ns : A END | B \"end of file\" ;", "s -> A; s -> B"),
        ("%{\n%%\n%}\n%%\ns : a.b-c ; // t : {\r a.b-c : %empty ;\n%%\n{", "s -> a.b-c; a.b-c ->"),
    ];
    for (text, expected) in cases {
        assert_eq!(productions(&Sandbox::new(text).run("table g --format json")), expected, "{text}");
    }
    assert_eq!(Sandbox::new(cases[0].0).run("check g").status, 1);
    let inner_end = Sandbox::new("%token END 0\n%%\ns : 'a' stop ;\nstop : ';' | END ;");
    assert_eq!(inner_end.pipe("parse g - --show rules", "a").out, "1 3\n");
    reads(&[
        ("%%\ns : A | epsilon ;", "s -> A; s ->", "yacc"),
        ("%token A\n%%\ns : A | 'A' ;", "s -> A; s -> A", "yacc tells 'A' from A"),
    ]);
}

#[test]
fn jflap_has_rules_without_productions_and_cdata() {
    let file = |rights: &[&str]| {
        let production = |right: &&str| format!("<production><left>S</left><right>{right}</right></production>");
        format!("<structure><type>grammar</type>{}</structure>", String::from_iter(rights.iter().map(production)))
    };
    reads(&[(&file(&["<![CDATA[<a&]]>&#x53;<!-- x -->", "#"]), "S -> < a & S; S -> #", "")]);
    let sandbox = Sandbox::new(file(&["aB", "b"]));
    let checked = sandbox.run("check g");
    assert!(checked.status == 1 && checked.out.contains("`B` derives nothing: it has no alternative"), "{checked:?}");
    assert_eq!([b"aB" as &[u8], b"a", b"b"].map(|input| sandbox.pipe("parse g - --rewrite", input).status), [1, 1, 0]);
    assert!(sandbox.run("convert g --rewrite").out.contains("B = B;"));
    assert!(sandbox.run("report g").out.contains("it has no alternative"));
}

#[test]
fn where_antlr_differs_it_is_said() {
    let convert = |rules: &str| Sandbox::new(format!("grammar g;\n{rules}")).run("convert g");
    for (rules, status, said) in [
        ("s : P EOF ; P : '(' (P | [a-z])* ')' ;", 2, "a nested block would take any text"),
        ("s : P EOF ; P : '(' (P | ~[()\\n])* ')' ;", 2, "also '\\n'"),
        ("s : P EOF ; P : '(' (P | '\\\\)' | ~[()])* ')' ;", 0, "ANTLR may end it elsewhere"),
        ("s : P EOF ; P : '(' (P | ~[()])* ')' ;", 0, ""),
        ("s : P EOF ; P : '/*' (P | .)*? '*/' ;", 0, ""),
        ("s : 'a' .*? 'b' 'c' EOF ;", 0, "lazy loop"),
        ("s : A B ; A : [0-9]+ ; B : [a-z]+ ; C : [x-z]+ -> type(A) ;", 0, "`B` matches too"),
        ("s : A B ; A : [0-9]+ ; B : [a-w]+ ; C : [x-z]+ -> type(A) ;", 0, ""),
        ("s : A ; A : '\\p{Alnum}' ;", 2, "needs a set"),
    ] {
        let run = convert(rules);
        assert!(run.status == status && run.err.contains(said) && run.err.is_empty() == said.is_empty(), "{run:?}");
    }
    assert_eq!(token_texts("grammar g;\nA : [\\p{Alnum}]+ ; B : [\\P{Alnum}]+ ;", "aé٣_ 1"), ["aé٣", "_ ", "1"]);
}

#[test]
fn operators_without_an_operand_derive_nothing() {
    for rules in [r#"pub e = e "+" e;"#, r#"pub e = e "+" e | "-" e;"#, r#"e = e "+" e; pub s = "a" e;"#] {
        for option in ["", "option rewrite;"] {
            let run = Sandbox::new(format!(r#"{option} #[precedence(left "+"; prefix "-")] {rules}"#)).run("check g");
            let said = format!("{}{}", run.out, run.err);
            assert!(
                run.status > 0 && said.matches("error[LL004]: the rule `e` derives nothing").count() == 1,
                "{run:?}"
            );
        }
    }
}
