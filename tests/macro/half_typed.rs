//! Text as it stands in an editor or a REPL: a line is unfinished, or the end is still to come.

use crate::languages::{JSON, LUA, PL0};
use ll1::{Error, ErrorKind, Parse, Position, Recovery};

/// The texts of the nodes of a rule that recovery has left alone.
fn whole<'a>(parse: &'a Parse<'_>, rule: &str) -> Vec<&'a str> {
    let is_whole = |node: &ll1::Node<'_>| {
        !node.descendants().any(|inner| inner.is_missing())
            && !node.leaves().any(|leaf| leaf.is_missing() || leaf.is_skipped())
    };
    parse
        .tree()
        .root()
        .descendants()
        .filter(|node| node.name() == rule)
        .filter(is_whole)
        .map(|node| node.text())
        .collect()
}

/// Where the only error blames the mistake, and its help.
fn blame(parse: &Parse<'_>, input: &str) -> String {
    let [error] = parse.errors() else { panic!("{:?}", parse.errors()) };
    format!("{} {}", Position::of(input, error.cause().unwrap_or(error.span()).start), error.help().unwrap_or_default())
}

#[test]
fn a_line_of_lua_ends_with_what_it_lacks() {
    let unfinished = "the line is unfinished:";
    for (input, said, rest) in [
        (
            "author =\nlicense = 'x'",
            format!("1:9 {unfinished} an expression is missing at the end of line 1"),
            &["license = 'x'"][..],
        ),
        (
            "local b =\nlocal c = 1",
            format!("1:10 {unfinished} an expression is missing at the end of line 1"),
            &["local c = 1"],
        ),
        (
            "list = {\nother = {'a'}\nlocal x",
            format!("1:9 {unfinished} `}}` is missing at the end of line 1"),
            &["other = {'a'}", "local x"],
        ),
        (
            "f(g(1,\n\nh()\nk()",
            format!("1:7 {unfinished} an expression, `)` and `)` are missing at the end of line 1"),
            &["h()", "k()"],
        ),
        (
            "do\n  if a then b()\n  c()\nend\n",
            format!("2:16 {unfinished} `end` is missing at the end of line 2"),
            &["b()", "c()"],
        ),
        (
            "if a ==\n  b = 1\nend",
            format!("1:8 {unfinished} an expression and `then` are missing at the end of line 1"),
            &["b = 1"],
        ),
        (
            "t = {\n  a =\n  b = 2,\n}\nf()",
            format!("2:6 {unfinished} an expression and `,` are missing at the end of line 2"),
            &["f()"],
        ),
        ("x = f(\nlocal y", "1:7 `)` is missing between `(` and `local`".into(), &["local y"]),
    ] {
        LUA.agreed(input).unwrap_err();
        let parse = (LUA.recover[0])(input, Recovery::Repair);
        assert_eq!((blame(&parse, input), &whole(&parse, "stat")[..]), (said, rest));
    }
}

#[test]
fn the_cause_is_shown_beside_the_error() {
    let input = "author =\nlicense = 'x'";
    let expected = "
 --> f:2:9
  |
1 | author =
  |         - this line is unfinished
2 | license = 'x'
  |         ^
  help: the line is unfinished: an expression is missing at the end of line 1";
    let rendered = LUA.agreed(input).unwrap_err().render("f", input);
    assert!(rendered.ends_with(expected), "{rendered}");
    assert_eq!(LUA.agreed("local b =\nlocal c").unwrap_err().cause(), None);
}

#[test]
fn each_beginning_of_a_program_is_valid_or_incomplete() {
    for language in [LUA, PL0, JSON] {
        for token in (language.tokens)(language.program).flatten() {
            let text = &language.program[..token.span().end];
            assert!((language.parse[0])(text).err().is_none_or(|error| error.is_incomplete()), "{text}");
        }
    }
    let is_incomplete = |input| LUA.agreed(input).unwrap_err().is_incomplete();
    assert_eq!(["x = 'a", "x = 'a\\", "x = [[a\n", "f() --[[ a", "f(\n\n"].map(is_incomplete), [true; 5]);
    assert_eq!(["x = 'a\n", "x = '\\q", "local 'a", "x = )", "x = $"].map(is_incomplete), [false; 5]);
}

on_both! {
    messages {
        option rewrite;
        skip regex r"\s+";
        #[soft] token NAME = regex "[A-Za-z_][A-Za-z0-9_]*";
        token NUM = regex "[0-9]+";
        pub file = (setting | message)*;
        setting = "option" NAME "=" value ";";
        value = NAME | NUM | "{" entry* "}";
        entry = NAME ":"? value;
        message = "message" NAME "{" field* "}";
        field = NAME NAME "=" NUM ";";
    }

    fn no_bracket_is_made_up_that_swallows_the_file() {
        for count in [5, 2000] {
            let rest = "message A {}\n".repeat(count);
            let input = format!("option x =\n{rest}");
            let parse = g::tree_file(&input);
            assert_eq!(blame(&parse, &input), "1:11 the line is unfinished: the `value` and `;` are missing at the end of line 1");
            assert_eq!(whole(&parse, "message").len(), count);
            let input = format!("option x = {rest}").replace('\n', " ");
            assert!(whole(&g::tree_file(&input), "message").len() >= count - 1);
        }
    }

    fn a_lone_word_leaves_the_next_line_whole() {
        let input = "message A {\n  int32 a = 1;\n  Foo\n  string b = 2;\n}\n";
        let parse = g::tree_file(input);
        assert_eq!(blame(&parse, input), "3:6 the line is unfinished: NAME, `=`, NUM and `;` are missing at the end of line 3");
        assert_eq!(whole(&parse, "field"), ["int32 a = 1;", "string b = 2;"]);
    }

    fn the_tree_goes_on_after_the_last_error_that_is_reported() {
        let input = "message A {\n  a b =\n  c d = 1;\n}\n".repeat(150);
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let parse = g::recover_file(&input, recovery);
            assert_eq!((parse.errors().len(), parse.errors()[100].kind()), (101, ErrorKind::TooManyErrors));
            assert_eq!(parse.tree().root().descendants().filter(|node| node.name() == "message").count(), 150);
        }
        assert_eq!(whole(&g::tree_file(&input), "field").len(), 150);
    }
}

on_both! {
    blocks {
        indentation NEWLINE INDENT DEDENT except "(" ")";
        token NAME = regex "[a-z]+";
        pub s = stmt*;
        stmt = NAME ("(" NAME ** "," ")")? NEWLINE | "if" NAME ("(" NAME ")")? ":" NEWLINE INDENT stmt+ DEDENT;
    }

    fn open_blocks_at_the_end_are_one_error() {
        for input in ["if a:\n  if b:\n\n", "if a:\n  if b:", "if a:\n  f(x,\n"] {
            let parse = g::tree_s(input);
            let [error] = parse.errors() else { panic!("{:?}", parse.errors()) };
            assert!(error.is_incomplete() && error.message().ends_with("found end of input"), "{error:?}");
        }
        assert!(!g::parse_s("if a\n").unwrap_err().is_incomplete());
    }

    fn a_line_ends_with_its_brackets_and_its_block() {
        for line in ["f(x,", "f(", "if b", "if b(", "if"] {
            let input = format!("if a:\n  {line}\n  g(y)\n  h\nk\n");
            let parse = g::tree_s(&input);
            assert!(blame(&parse, &input).starts_with("2:"), "{line}");
            assert_eq!(whole(&parse, "stmt"), ["g(y)\n", "h\n", "k\n"], "{line}");
        }
    }
}

on_both! {
    lines {
        skip " ";
        token NAME = regex "[a-z]+";
        token EOF = end;
        pub s = stmt*;
        stmt = NAME "=" NAME ("\n" | EOF);
    }

    fn one_bad_line_is_one_error() {
        for input in ["a = b = c", "a = b = c\nd = e", "a\nd = e"] {
            assert_eq!(Vec::from_iter(g::tree_s(input).errors().iter().map(Error::line)), [1], "{input}");
        }
    }
}

#[test]
fn nodes_that_are_copied_give_the_tree_that_the_driver_builds() {
    let mut rng = fastrand::Rng::with_seed(1);
    let program = format!("do\n{}\nend\n", LUA.program.replace("#!", "--")).repeat(4)
        + "x = [["
        + &"long ".repeat(30_000)
        + "]]\n"
        + &"f(1)\n".repeat(30);
    let tokens = Vec::from_iter((LUA.tokens)(&program).map(|token| token.unwrap().span()));
    for _ in 0..60 {
        let mut input = program.clone();
        let mut slips = rng.choose_multiple(tokens.iter(), 3);
        slips.sort_by_key(|span| std::cmp::Reverse(span.start));
        slips.into_iter().take(rng.usize(1..=3)).for_each(|span| input.replace_range(span.clone(), " "));
        let traced = crate::languages::lua::trace_chunk(&input, Recovery::Repair);
        for recover in LUA.recover {
            assert!(recover(&input, Recovery::Repair) == *traced.parse(), "{:?}", traced.parse().errors());
        }
    }
}
