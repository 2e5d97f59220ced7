//! Uses the syntax and the API that the second release added.

#![cfg(test)]

use ll1::ErrorKind;
use std::ops::Range;

include!(concat!(env!("OUT_DIR"), "/built.rs"));
ll1::ll1_grammar! { grammar by_table from "grammars/script.ll1"; option backend = table; }
ll1::ll1_grammar! { grammar ordered; include "grammars/ordered.ll1"; }
ll1::ll1_grammar! { #[allow(guessed_reading)] grammar yacc from "grammars/list.y"; token NUM = regex "[0-9]+"; }
ll1::ll1_grammar! { #[allow(guessed_reading)] grammar markdown from "grammars/list.md"; }

#[test]
fn tokens_parameters_and_indentation() {
    let input = include_str!("../grammars/script.txt");
    let expected = ["let let 0x1f", r"set let 1+[=[ ]] ]=]+<<a\>>b>>", "do set x  a BC; drop x", "/// four", "clear"];
    assert_eq!(script::parse_file(input).unwrap(), expected);
    assert_eq!(by_table::parse_file(input).unwrap(), expected);
    assert!(script::parse_file("x = 1a").is_err() && script::parse_file("x = all").is_err());
    assert_eq!(script::parse_file("x = 1\n  y = 2").unwrap_err().kind(), ErrorKind::Indentation);

    let kinds: Vec<script::Token> =
        Vec::from_iter(script::tokens("x = ' '").map(|token| token.unwrap().kind().unwrap()));
    use script::Token::{Apostrophe, Chars, Eof, Eq, Name, Newline};
    assert_eq!(kinds, [Name, Eq, Apostrophe, Chars, Apostrophe, Newline, Eof]);
    let parse = script::tree_file("let = (1)");
    let root = parse.tree().root();
    assert_eq!(root.leaves().next().unwrap().kind(), Some(Name));
    assert!(root.descendants().any(|node| node.kind() == Some(script::Rule::List)));
}

#[test]
fn values_from_broken_input() {
    for partial in [script::partial_file, by_table::partial_file] {
        let (values, errors): (Option<Vec<String>>, Vec<ll1::Error>) = partial("a =\nb = 2\n");
        assert_eq!((values.unwrap(), errors.len()), (vec!["set a ".into(), "set b 2".into()], 1));
    }
}

#[test]
fn other_files() {
    assert_eq!(Vec::from_iter(ordered::tree_s("a").tree().derivation()), [1, 3]);
    assert_eq!(Vec::from_iter(ordered::tree_s("a.b").tree().derivation()), [2, 4]);
    assert_eq!((yacc::parse_list("1 (2 3)"), markdown::parse_s("a a")), (Ok(()), Ok(())));
}

#[derive(Debug, PartialEq)]
enum Fault {
    Syntax(ErrorKind),
    Unknown(Range<usize>),
}

impl From<ll1::Error> for Fault {
    fn from(error: ll1::Error) -> Self {
        Self::Syntax(error.kind())
    }
}

ll1::ll1_grammar! {
    grammar lookup<'a, T, const N: usize> where T: AsRef<str> + 'a;
    option lexer = external;
    option state = &'a [T; N];
    option error = Fault;
    token NAME;
    pub names: Vec<&'a T> = name ++ ",";
    name: &'a T = text:NAME =>? { state.iter().find(|known| known.as_ref() == text).ok_or(Fault::Unknown(span)) };
}

/// An error type with no traits at all.
struct Opaque;

fn lex(input: &str) -> impl Iterator<Item = (Result<lookup::Token, Opaque>, Range<usize>)> {
    let token = |c| match c {
        ',' => Ok(lookup::Token::Comma),
        'a'..='z' => Ok(lookup::Token::Name),
        _ => Err(Opaque),
    };
    input.char_indices().map(move |(at, c)| (token(c), at..at + 1))
}

#[test]
fn own_lexer_errors_and_parameters() {
    let known = ["a", "b"];
    let parse = |input| lookup::parse_names::<&str, 2>(input, lex(input), &mut &known);
    assert_eq!(parse("b,a"), Ok(vec![&"b", &"a"]));
    assert_eq!(parse("a,c"), Err(Fault::Unknown(2..3)));
    assert_eq!(parse("a,?"), Err(Fault::Syntax(ErrorKind::InvalidToken)));

    let outside = [(Ok::<_, ()>(lookup::Token::Name), 0..9)];
    assert_eq!(lookup::tree_names("a", outside).errors()[0].kind(), ErrorKind::BadSpan);
    assert_eq!(lookup::tokens("a,b", lex("a,b")).count(), 3);
    assert_eq!(lookup::recover_names("ab", lex("ab"), ll1::Recovery::Panic).errors().len(), 1);
    assert!(lookup::trace_names("a", lex("a"), ll1::Recovery::Repair).steps().len() > 2);
}
