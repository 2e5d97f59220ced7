//! `option lexer = external;`, with a logos lexer and with a hand-written one.

#![deny(warnings)]

use crate::tokens::leaves;
use ll1::{ErrorKind, Logos, Recovery};
use std::ops::Range;

#[derive(Clone, Copy, Logos)]
#[logos(crate = ll1::__private::logos, skip " +")]
enum Own {
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token("nil")]
    Nil,
    /// As in `3Habc`, which no regex can match.
    #[regex("[0-9]H", counted)]
    Text,
}

fn counted(lexer: &mut ll1::__private::logos::Lexer<'_, Own>) -> bool {
    let text = lexer.remainder().get(..lexer.slice()[..1].parse().unwrap());
    text.inspect(|text| lexer.bump(text.len())).is_some()
}

on_both! { from_logos {
    option lexer = external;
    #[soft("nil")]
    #[expected = "a text"]
    token TEXT;
    pub list: Vec<&str> = "[" all:item* "]" => { all.concat() };
    item: Vec<&str> = text:TEXT => { vec![text] } | list;
}
    fn values_trees_recovery_and_traces_follow_it() {
        let lex = |input| {
            let kinds = [g::Token::LBracket, g::Token::RBracket, g::Token::Nil, g::Token::Text];
            Own::lexer(input).spanned().map(move |(token, span)| (token.map(|token| kinds[token as usize]), span))
        };
        let input = "[3Ha ] [1H[ nil]] ";
        assert_eq!(g::parse_list(input, lex(input)).unwrap(), ["3Ha ]", "1H[", "nil"]);
        assert_eq!(g::tree_list(input, lex(input)).tree().to_string(), input);

        let input = "[? [1Ha]";
        let parse = g::tree_list(input, lex(input));
        let errors = Vec::from_iter(parse.errors().iter().map(ToString::to_string));
        assert_eq!(errors, ["1:2: unexpected character `?`", "1:9: expected `[`, `]` or a text, found end of input"]);
        assert_eq!(g::parse_list(input, lex(input)).as_ref().err(), parse.errors().first());
        assert!(leaves(&parse).ends_with("[ TEXT ] +]"), "{}", leaves(&parse));
        assert_eq!(g::recover_list(input, lex(input), Recovery::Panic).tree().to_string(), input);
        assert_eq!(Vec::from_iter(g::tokens(input, lex(input)).map(|token| token.is_ok())), [true, false, true, true, true]);
        assert_eq!(g::trace_list("[]", lex("[]"), Recovery::Repair).steps().nth(1).unwrap().to_string(), "match [");
    }
}

/// Gives a `word` for each word, and after each line two empty `end`s.
fn by_hand<T: Copy>(input: &str, word: T, end: T) -> Vec<(Result<T, String>, Range<usize>)> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    for (at, blank) in input.match_indices([' ', '\n']) {
        tokens.push((Ok(word), start..at));
        tokens.extend([at..at, at..at].map(|span| (Ok(end), span)).into_iter().filter(|_| blank == "\n"));
        start = at + 1;
    }
    tokens
}

on_both! { hand_written {
    option lexer = external;
    option state = usize;
    token WORD;
    token END;
    pub lines: Vec<Vec<&str>> = line*;
    line: Vec<&str> = words:WORD+ END END => { *state += 1; words };
}
    fn tokens_can_be_empty() {
        let (input, mut count) = ("a bé\nc\n", 0);
        let tokens = by_hand(input, g::Token::Word, g::Token::End);
        assert_eq!((g::parse_lines(input, tokens.clone(), &mut count).unwrap(), count), (vec![vec!["a", "bé"], vec!["c"]], 2));
        assert_eq!(leaves(&g::tree_lines(input, tokens)), "WORD WORD END END WORD END END");
    }

    fn an_impossible_span_is_an_error() {
        for span in [0..1, Range { start: 4, end: 2 }, 2..3, 2..9, 9..9, usize::MAX..usize::MAX] {
            let tokens = [0..1, span].map(|span| (Ok::<_, ()>(g::Token::Word), span));
            let error = g::parse_lines("a é", tokens.clone(), &mut 0).unwrap_err();
            assert_eq!((error.kind(), error.column()), (ErrorKind::BadSpan, 2));
            assert_eq!(g::tree_lines("a é", tokens).errors(), [error]);
        }
    }

    fn any_tokens_give_a_whole_tree() {
        let (input, mut rng) = ("ab é \"d\nefg hi", fastrand::Rng::with_seed(14));
        for _ in 0..3000 {
            let mut end = 0;
            let tokens = Vec::from_iter((0..rng.usize(..12)).map(|_| {
                let start = end + rng.usize(..2);
                end = start + rng.usize(..2);
                (rng.choice([Ok(g::Token::Word), Ok(g::Token::End), Ok(g::Token::End), Err(())]).unwrap(), start..end)
            }));
            let first = g::parse_lines(input, tokens.clone(), &mut 0).err();
            assert_eq!(g::tree_lines(input, tokens.clone()).errors().first(), first.as_ref());
            for recovery in [Recovery::Repair, Recovery::Panic] {
                let parse = g::recover_lines(input, tokens.clone(), recovery);
                assert_eq!((parse.tree().to_string(), parse.errors().is_empty()), (input.into(), first.is_none()));
                assert!(parse.errors().len() <= tokens.len() + 1 && parse.errors().iter().all(|error| error.render("f", input).contains(error.message())));
            }
        }
    }
}

struct Unknown<'a>(&'a str);

impl std::fmt::Display for Unknown<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} is no digit", self.0)
    }
}

on_both! { own_errors {
    option lexer_error = Unknown<'_>;
    token DIGIT;
    pub digits: Vec<&str> = DIGIT*;
}
    fn an_error_of_the_lexer_gives_the_message() {
        let input = "1x2y";
        let token = |text: &'static str| text.parse::<u8>().map(|_| g::Token::Digit).map_err(|_| Unknown(text));
        let tokens = || (0..input.len()).map(|at| (token(&input[at..=at]), at..at + 1));
        let expected = ["1:2: x is no digit", "1:4: y is no digit"];
        assert_eq!(g::parse_digits(input, tokens()).unwrap_err().to_string(), expected[0]);
        assert_eq!(Vec::from_iter(g::tree_digits(input, tokens()).errors().iter().map(ToString::to_string)), expected);
        let listed = g::tokens(input, tokens()).filter_map(Result::err);
        assert_eq!(Vec::from_iter(listed.map(|error| error.to_string())), expected);
    }
}
