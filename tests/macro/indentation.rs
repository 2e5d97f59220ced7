//! `indentation`: the tokens that it gives, and one error for each mistake.

#![deny(warnings)]

use crate::tokens::leaves;
use ll1::{ErrorKind, Parse, Recovery};

fn errors(parse: &Parse<'_>) -> Vec<String> {
    parse.errors().iter().map(ToString::to_string).collect()
}

const PROGRAM: &str = "a\nif b:\n    c (d\n e)\n\n    if [f]:\n        g # h\n        i\n    j\nk l\nif m:\n    n\n";

on_both! { blocks {
    indentation NL IN DE except "(" ")" "[" "]";
    skip line "#" | regex r"\\\r?\n";
    token ID = regex "[a-z]";
    token TEXT = block "'" "'";
    pub file: String = all:stmt* => { all.join(" ") };
    stmt: String
        = "if" value ":" NL IN all:stmt+ DE => { format!("{{{}}}", all.join(" ")) }
        | all:value+ NL => { all.concat() };
    value: String = text:(ID | TEXT) => { text.into() } | "(" all:value* ")" => { all.concat() } | "[" all:value* "]" => { all.concat() };
}
    fn every_line_end_counts_and_the_last_may_be_missing() {
        for end in ["\n", "\r\n", "\r"] {
            let input = PROGRAM.replace('\n', end);
            for input in [&input, input.trim_end(), &format!("{input}  "), &format!("{input}        # end")] {
                assert_eq!(g::parse_file(input).unwrap(), "a {cde {g i} j} kl {n}", "{input:?}");
                assert_eq!(g::tree_file(input).tree().to_string(), input);
            }
        }
        assert_eq!(["", "\n", "  ", " # a\n\n"].map(|input| g::parse_file(input).unwrap()), [""; 4]);
    }

    fn only_breaks_outside_tokens_skips_and_brackets_count() {
        assert_eq!(g::parse_file("if a:\n  b \\\nc 'x\ny' (\nd\n      )\n # e\n  f").unwrap(), "{bc'x\ny'd f}");
    }

    fn tabs_and_form_feeds_are_pythons() {
        assert_eq!(g::parse_file("if a:\n\tif b:\n\t  c\n\td\n\x0Ce\nif f:\n      \x0C g\n h\n\x0C\n").unwrap(), "{{c} d} e {g h}");
    }

    fn layout_is_in_the_tree_and_is_not_missing() {
        let parse = g::tree_file("if a:\n  b");
        assert_eq!(leaves(&parse), "if ID : NL IN ID NL DE");
        let spans = Vec::from_iter(parse.tree().root().leaves().skip(3).map(|leaf| leaf.span()));
        assert_eq!(spans, [5..6, 8..8, 8..9, 9..9, 9..9]);
        assert_eq!(Vec::from_iter(g::tokens("if a:\n  b").map(|token| token.unwrap().name())).join(" "), leaves(&parse));
    }

    fn a_mistake_is_one_error_and_parsing_goes_on() {
        for (input, error) in [
            ("if a:\n    b\n  c\n  d\n", "3:1: this line's indentation matches no open block"),
            ("if a:\n    b\n   c\n    d\n", "3:1: this line's indentation matches no open block"),
            ("if a:\n    b\n c\nd\n", "3:1: this line's indentation matches no open block"),
            ("if a:\n        b\n\tc\n\td\n", "3:1: tabs and spaces are mixed so that the width of a tab would matter"),
            ("if a:\n    if b:\n\tc\n", "3:1: tabs and spaces are mixed so that the width of a tab would matter"),
            ("a\n  b\n  c\nd\n", "2:1: unexpected indent: no block opens here"),
            (" a\nb\n", "1:1: unexpected indent: no block opens here"),
            ("if a:\n  b\n    if c:\n      d\n  e\n", "3:1: unexpected indent: no block opens here"),
            ("if a:\nb\nc\n", "2:1: expected an indented block, found `b`"),
            ("if a\n  b\nc\n", "1:5: expected `:`, found end of line"),
        ] {
            assert_eq!(g::parse_file(input).unwrap_err().to_string(), error, "{input:?}");
            assert_eq!(g::parse_file(input).unwrap_err().kind() == ErrorKind::Indentation, !error.contains(": expected"));
            let longer = format!("{input}{PROGRAM}z ?\n");
            let parse = g::tree_file(&longer);
            assert_eq!(errors(&parse), [error, &format!("{}:3: unexpected character `?`", longer.lines().count())], "{input:?}");
            assert_eq!(parse.tree().to_string(), longer);
        }
    }

    fn an_unclosed_bracket_is_named_once() {
        for line in ["x (y\n", "if (x:\n  y\n", "if a:\n  x (y\n  z\n", "x ([y]\n", "x (\n"] {
            for input in [line.to_string(), format!("{line}{PROGRAM}{PROGRAM}")] {
                let (parse, at) = (g::tree_file(&input), input.find('(').unwrap());
                assert_eq!(Vec::from_iter(parse.errors().iter().map(|error| error.opener())), [Some(at..at + 1)], "{input:?}: {:?}", errors(&parse));
            }
        }
    }

    fn any_text_gives_a_whole_tree_and_the_same_first_error() {
        let pieces = ["if a:", "b", "(", ")", "[", "]", ":", "\n", "\n", "\n  ", "\n    ", "\n ", "\n\t", "\r", "\x0C", " ", "#", "'", "?", "\\\n"];
        let mut rng = fastrand::Rng::with_seed(14);
        for _ in 0..4000 {
            let input: String = (0..rng.usize(..16)).map(|_| rng.choice(pieces).unwrap()).collect();
            for recovery in [Recovery::Repair, Recovery::Panic] {
                let parse = g::recover_file(&input, recovery);
                assert_eq!((parse.tree().to_string(), parse.errors().is_empty()), (input.clone(), g::parse_file(&input).is_ok()));
                assert_eq!(g::trace_file(&input, recovery).parse().errors(), parse.errors());
            }
            assert_eq!(g::tree_file(&input).errors().first(), g::parse_file(&input).err().as_ref(), "{input:?}");
        }
    }
}

on_both! { contextual_after_layout {
    indentation NL IN DE;
    #[contextual] token TEXT = regex "[ a-z]+";
    pub file: Vec<&str> = ":" NL IN all:(text:TEXT NL)+ DE => { all };
    pub quoted = "'" TEXT "'" NL;
}
    fn a_contextual_token_does_not_take_the_blanks_of_a_layout_token_again() {
        assert_eq!(g::parse_file(":\n  a b\n"), Ok(vec!["a b"]));
        assert_eq!(g::tree_file(":\n  a b\n").tree().to_string(), ":\n  a b\n");
        assert_eq!(g::tree_quoted(" '").tree().to_string(), " '");
    }
}
