//! What an error says about the mistake behind it.

use crate::languages::{ALCOL, LUA, Language, PL0};
use ll1::{Error, Recovery};

fn only_error(language: &Language, input: &str) -> Error {
    let errors = (language.recover[0])(input, Recovery::Repair).errors().to_vec();
    assert_eq!(errors, [language.agreed(input).unwrap_err()], "{input}");
    errors[0].clone()
}

#[test]
fn the_block_that_lost_its_end_is_found_however_far_back() {
    let input = format!("function f()\n  while a do\n    g()\n  h()\nend\n{}", "if a then\n  g()\nend\n".repeat(500));
    let error = only_error(&LUA, &input);
    assert_eq!(
        (error.opener(), error.help()),
        (Some(15..20), Some("going by the indentation, `end` is missing before line 4"))
    );
    let parse = (LUA.recover[0])(&input, Recovery::Repair);
    assert_eq!(parse.tree().root().leaves().find(|leaf| leaf.is_missing()).unwrap().span(), 33..33);

    assert_eq!(only_error(&LUA, "repeat\n  f()\ng()\n").opener(), Some(0..6));
    assert_eq!(only_error(&LUA, "t = {\n  { 1,\n  { 2 },\n}\n").opener(), Some(8..9));
    assert_eq!(
        only_error(&ALCOL, "begin\n  if a = 1 then\n    a := 1\n  else\n    a := 2;\n  a := 3\nend").opener(),
        Some(8..10)
    );
}

#[test]
fn each_lost_end_is_an_error_and_one_too_many_is_found() {
    let errors = (LUA.recover[0])("do\n  f()\nif a then\n  g()\nh()\n", Recovery::Repair).errors().to_vec();
    assert_eq!(Vec::from_iter(errors.iter().map(Error::opener)), [Some(9..11), Some(0..2)]);
    let error = only_error(&LUA, "function f()\n  g()\n  end\n  h()\nend\n");
    assert_eq!(error.help(), Some("going by the indentation, the `end` on line 3 is one too many"));
}

#[test]
fn without_indentation_a_closer_is_missing_at_the_error() {
    let error = only_error(&LUA, "do\nwhile a do\nf()\nend\ng()\n");
    assert_eq!((error.opener(), error.help()), (Some(0..2), Some("`end` is missing after `)`")));
}

#[test]
fn keywords_that_are_misspelt_or_misused_are_named() {
    for (language, input, help) in [
        (LUA, "lcoal x = 1", "did you mean `local` in place of `lcoal`?"),
        (LUA, "if x tehn f() end", "did you mean `then` in place of `tehn`?"),
        (LUA, "rteurn 1", "did you mean `return` in place of `rteurn`?"),
        (LUA, "While x do end", "did you mean `while` in place of `While`?"),
        (PL0, "WRITE (call).", "`call` is a keyword, so it cannot be a name"),
    ] {
        assert_eq!(only_error(&language, input).help(), Some(help));
    }
}

#[test]
fn a_quote_that_is_not_closed_is_one_error() {
    for (line, quote) in [("f(\"a, 1)", 2), ("f(\"a, \"b\")", 8), ("t = { g(a\", 2) }", 9)] {
        assert_eq!(only_error(&LUA, &format!("{line}\nx = 1\n")).opener(), Some(quote..quote + 1), "{line}");
    }
}

on_both! { wordings {
    option rewrite;
    skip " ";
    token ID = regex "[a-z]+";
    pub sum = ("1" | "(" sum ")") ++ ("+" | "-" | "*" | "/" | "%" | "^" | "<" | ">" | "<=" | ">=" | "==" | "!=" | "&&" | "||");
    pub stats = stat*;
    #[expected = "a statement"]
    stat = ID "=" ID;
    pub item = name ":" | "type" "1";
    #[expected = "a name"]
    name = ID | "type";
}
    fn a_long_list_keeps_its_closers() {
        assert_eq!(g::parse_sum("(1 a 1").unwrap_err().message(), "expected `)` or an operator, found `a`");
    }

    fn help_names_only_what_would_mend_it() {
        assert_eq!(g::parse_stats("a = b = c").unwrap_err().help(), Some("ID is missing between `b` and `=`"));
    }

    fn rewriting_keeps_a_wording() {
        assert_eq!(g::parse_item(":").unwrap_err().message(), "expected a name or `type`, found `:`");
    }
}
