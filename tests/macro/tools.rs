//! What formatters, editors and REPLs ask of a parser.

use crate::languages::{LUA, lua};
use ll1::{Child, ErrorKind, Node, Parse, Recovery, RuleKind, TriviaKind};
use std::cell::Cell;
use std::collections::HashSet;

fn names(completion: &ll1::Completion) -> String {
    Vec::from_iter(completion.tokens().map(|token| token.name())).join(" ")
}

/// The text without its `|`, and the offset of that.
fn cursor(marked: &str) -> (String, usize) {
    (marked.replace('|', ""), marked.find('|').unwrap())
}

fn first_of<K: RuleKind>(node: Node<'_>, rule: K) -> Option<Node<'_>> {
    node.descendants().find(|node| node.is(rule))
}

on_both! { blocks {
    skip regex r"\s+" | line "//" | block "/*" "*/";
    token NAME = regex "[a-z]+";
    token NUM = regex "[0-9]+";
    token TEXT = regex r#""[^"\n]*""#;
    pub file = stmt*;
    stmt = "let" NAME ":=" expr ";" | "while" expr "{" stmt* "}";
    #[precedence(none "<"; left "+")]
    pub expr: u8
        = a:expr "<" b:expr => { u8::from(a < b) }
        | a:expr "+" b:expr => { a + b }
        | text:NUM =>? { text.parse() }
        | "(" inner:expr ")" => { inner }
        | (NAME | TEXT) => { 0 };
}
    fn an_owned_parse_outlives_its_input_and_crosses_threads() {
        let parse: Parse<'static> = g::tree_file(&String::from("let x := 1 +;")).into_owned();
        assert!(parse == g::tree_file("let x := 1 +;"));
        let find = || parse.tree().leaf_at(9).unwrap().ancestors().find(|node| node.is(g::Rule::Stmt)).unwrap().text();
        assert_eq!(std::thread::scope(|scope| scope.spawn(find).join().unwrap()), "let x := 1 +;");
        assert_eq!(parse.errors().len(), 1);
    }

    fn nodes_compare_and_hash_and_their_text_outlives_them() {
        let input = "let x := y; let x := y;";
        let text = {
            let parse = g::tree_file(input);
            let root = parse.tree().root();
            assert_eq!(HashSet::<Node<'_>>::from_iter(root.leaves().map(ll1::Leaf::parent)).len(), 4);
            assert_ne!(root, parse.clone().tree().root());
            let last = root.children().next_back().unwrap();
            assert_eq!((last.text(), last.span()), ("let x := y;", 12..23));
            assert_eq!(last.prev_sibling(), root.child_nodes().next().map(Child::Node));
            first_of(root, g::Rule::Expr).unwrap().text_in(input)
        };
        assert_eq!(text, "y");
    }

    fn trivia_comes_piece_by_piece() {
        let parse = g::tree_file("/* a // b *//**/ // c /*\r\n\tlet x := 1; // é");
        let first = parse.tree().root().leaves().next().unwrap();
        assert_eq!(Vec::from_iter(first.trivia().map(|piece| piece.text())), ["/* a // b */", "/**/", " ", "// c /*", "\r\n\t"]);
        assert_eq!(Vec::from_iter(parse.tree().trivia_at_end().map(|piece| piece.kind())), [TriviaKind::Blank, TriviaKind::Comment]);
    }

    fn a_bad_offset_or_range_is_none_or_an_error() {
        let input = "1 /* é */";
        let parse = g::tree_expr(input);
        for offset in [6, input.len() + 1, usize::MAX] {
            assert_eq!((parse.tree().leaf_at(offset), parse.tree().covering(offset..offset)), (None, None));
            assert_eq!(parse.tree().covering(offset..0), None);
            assert!(g::complete_expr(input, offset).is_none());
            let error = g::prefix_expr(input, offset).unwrap_err();
            assert!(error.kind() == ErrorKind::BadSpan && error.render("input", input).contains("cannot start at byte"));
        }
    }

    fn a_prefix_ends_where_the_tokens_stop_fitting() {
        for (input, value, end) in [("§ 1 + 2 }}", 3, 8), ("§ 1 \"open", 1, 4), ("§(1)(2)", 1, 5), ("§1 < 2 < 3", 1, 7)] {
            assert_eq!(g::prefix_expr(input, 2), Ok((value, end)), "{input}");
        }
        for (input, message) in [
            ("é\n1 + }", "2:5: expected NAME, NUM, `(` or TEXT, found `}`"),
            ("é\n(1 < 2 < 3)", "2:8: expected `+` or `)`, found `<`"),
            ("é\n\n 1 + 999", "3:6: number too large to fit in target type"),
        ] {
            let error = g::prefix_expr(input, 3).unwrap_err();
            assert_eq!([error.to_string(), ll1::Error::from(error).to_string()], [message; 2]);
        }
        assert!(g::prefix_expr("(1", 0).unwrap_err().is_incomplete());
    }

    fn a_completion_has_the_tokens_the_word_and_the_open_rules() {
        for (marked, tokens, word, rules) in [
            ("|", "let while", "", "file"),
            ("let x := 1; wh|ile", "let while", "wh", "file"),
            ("while x { let|", "let while }", "let", "stmt file"),
            ("while x { let y := (1 + |) }", "NAME NUM ( TEXT", "", "expr expr stmt stmt file"),
            ("let x :|", ":=", ":", "stmt file"),
            ("let := 1; while ) { let y |", ":=", "", "stmt stmt file"),
            ("let x := /* */ |", "NAME NUM ( TEXT", "", "stmt file"),
            ("let x := // a|", "", "", "stmt file"),
            ("let x := /* a| */", "", "", "stmt file"),
            ("let x := \"a b|c\";", "", "", "stmt file"),
        ] {
            let (input, offset) = cursor(marked);
            let found = g::complete_file(&input, offset).unwrap();
            let open = Vec::from_iter(found.rules().map(Node::name)).join(" ");
            assert_eq!((&*names(&found), found.word(), &*open), (tokens, word, rules), "{marked}");
        }
        assert!(g::complete_file("let ", 4).unwrap().tokens().all(|token| token.is(g::Token::Name)));
    }
}

on_both! { indented {
    indentation NL IN DE;
    token NAME = regex "[a-z]+";
    pub file = stmt*;
    pub stmt = "if" NAME ":" NL IN stmt+ DE ("else" ":" NAME NL)? | &(NAME "=") NAME "=" NAME NL | NAME "!" NL;
}
    fn layout_and_guards_count_at_a_cursor_and_in_a_prefix() {
        for (marked, tokens) in [("if a:\n  |", "if NAME"), ("if a:\n  b!\ne|", "if NAME else"), ("if a:|", "NL"), ("a |", "= !")] {
            let (input, offset) = cursor(marked);
            assert_eq!(names(&g::complete_file(&input, offset).unwrap()), tokens, "{marked}");
        }
        assert_eq!(g::prefix_stmt("§ if a:\n  b!\nc!\n", 2), Ok(((), 14)));
    }
}

#[derive(Debug, PartialEq)]
struct Line(usize);

impl From<ll1::Error> for Line {
    fn from(error: ll1::Error) -> Self {
        Self(error.line())
    }
}

on_both! { own_lexer {
    option lexer = external;
    option state = usize;
    option error = Line;
    token X;
    pub list = "[" item* "]";
    item = X => { *state += 1; };
}
    fn a_prefix_takes_only_the_tokens_that_it_needs() {
        let input = format!("\n[{}]{}", "x".repeat(20), "[".repeat(1000));
        let asked = Cell::new(0);
        let lex = |from: usize| {
            let kind = |byte| [g::Token::X, g::Token::LBracket, g::Token::RBracket]["x[]".bytes().position(|it| it == byte).unwrap()];
            (from..input.len()).inspect(|_| asked.set(asked.get() + 1)).map(move |at| (at, kind)).map(|(at, kind)| (Ok::<_, ()>(kind(input.as_bytes()[at])), at..at + 1))
        };
        let mut count = 0;
        assert_eq!(g::prefix_list(&input, 1, lex(1), &mut count), Ok(((), 23)));
        assert!(count == 20 && asked.get() < 50);
        assert_eq!(g::prefix_list(&input, 23, lex(1), &mut count), Err(Line(2)));
        let found = g::complete_list(&input, 4, lex(1)).unwrap();
        assert_eq!((&*names(&found), found.word()), ("] X", "x"));
    }
}

fn name() -> usize {
    7
}

on_both! { inner_names {
    token NAME = regex "[a-z]+";
    pub list: usize = mut all:(name:NAME ",")* => { all.reverse(); all.iter().map(|name| name.len()).sum::<usize>() + span.len() }
        | "!" (name:NAME)? => { (0..1).next_back().filter(|&n| n > 0).unwrap_or_else(name) };
}
    fn a_name_that_a_group_binds_may_mean_something_else_in_the_action() {
        assert_eq!((g::parse_list("ab,c,"), g::parse_list("!")), (Ok(8), Ok(7)));
    }
}

#[test]
fn the_parents_of_a_long_list_and_a_long_chain_take_linear_time() {
    let input = "f() ".repeat(50_000) + "x = 1" + &" + 1".repeat(50_000);
    let parse = LUA.recover[0](&input, Recovery::Repair);
    assert!(parse.tree().root().leaves().all(|leaf| leaf.parent().parent().is_some()));
    let nodes = || parse.tree().root().descendants();
    assert!(nodes().all(|node| node.children().rev().count() == node.children().count()));
    assert_eq!(nodes().filter(|node| node.is(lua::Rule::Stat) && node.prev_sibling().is_some()).count(), 50_000);
}

#[test]
fn recovery_never_skips_the_cursor() {
    let found = lua::complete_chunk(",local=\"", 8).unwrap();
    assert_eq!((&*names(&found), found.word()), ("", ""));

    let pieces = ["\"", "'", "[[", "--", "\n", " ", ",", "=", "(", ")", "?", "x", "local ", "end ", "if "];
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..3000 {
        let input = String::from_iter((0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]));
        assert!(input.ends_with(lua::complete_chunk(&input, input.len()).unwrap().word()), "{input:?}");
    }
}
