//! Longest match, priorities, comments, and the scanner against logos itself.

use ll1::{ErrorKind, Logos, Tokens};

fn classes(tokens: Tokens<'_>) -> String {
    tokens.map(|token| token.map_or("?", |token| token.name())).collect::<Vec<_>>().join(" ")
}

on_both! { mixed {
    skip regex r"\s+";
    skip regex r"#[^\n]*";
    skip line "//";
    skip line "co";
    skip block "/*" "*/" nested;
    skip block "CO" "CO";
    token HEX = regex "[a-f]+";
    token WORD = regex r"[a-zA-Zé_][a-zA-Z0-9é]*";
    token INT = regex "[0-9]+";
    token FLOAT = regex r"[0-9]+\.[0-9]+(e-?[0-9]+)?";
    token TEXT = regex r#""([^"\\\n]|\\.)*""#;
    token DASH = regex "[-+]";
    pub all = (HEX | WORD | INT | FLOAT | TEXT | DASH | ".." | "." | "/" | "if" | "iffy" | "face" | "->" | "<<=" | "<" | "né")*;
}
    fn longest_match_then_literals_then_order() {
        assert_eq!(classes(g::tokens("if iff iffy face fade fader né -> -")), "if WORD iffy face HEX WORD né -> DASH");
        assert_eq!(
            classes(g::tokens("1..2 1.5 1.e 1.5e- << <<=")),
            "INT .. INT FLOAT INT . HEX FLOAT HEX DASH < < <<="
        );
    }

    fn comment_openers_compete_like_literals() {
        assert_eq!(classes(g::tokens("count co x\nCOUNT CO co\n CO / // x\r1 # y")), "WORD WORD / INT");
        assert_eq!(classes(g::tokens("/*a*/ x /* /* b */ */ y")), "WORD WORD");
    }

    fn unclosed_things_point_at_their_opener() {
        for (input, opener) in [("x /* /* y */", 2..4), ("x\n \"ab\n1", 3..4), ("CO", 0..2)] {
            let error = g::parse_all(input).unwrap_err();
            assert_eq!(
                (error.kind(), error.span(), error.opener()),
                (ErrorKind::Unclosed, opener.clone(), Some(opener))
            );
        }
    }

    fn long_tokens_do_not_overflow_the_stack() {
        let text = format!("\"{}\"", "\\né\\é".repeat(1_500_000));
        assert_eq!((g::parse_all(&text), g::Token::lexer(&text).count()), (Ok(()), 1));
        let twice = format!("a {text} b {text}");
        let lengths: Vec<usize> = g::tree_all(&twice).tree().root().leaves().map(|leaf| leaf.text().len()).collect();
        assert_eq!(lengths, [1, text.len(), 1, text.len()]);
        assert_eq!(g::parse_all(&"/**/#\n//\n".repeat(350_000)), Ok(()));
    }

    fn the_scanner_gives_what_logos_gives() {
        let pieces: Vec<&str> =
            "if,iffy,face,co,CO,a,x,_,né,é,ü,1,23456789,.,e,-,>,<,=,/,*,#,\",\\, ,\n,\u{a0},abcdefabc"
                .split(',')
                .collect();
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..4000 {
            let input: String = (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let mut ours = g::tokens(&input).map(|token| {
                token.map(|token| (token.kind().unwrap(), token.span())).map_err(|error| error.span().start)
            });
            for (token, span) in g::Token::lexer(&input).spanned() {
                assert_eq!(
                    ours.next(),
                    Some(token.map(|token| (token, span.clone())).map_err(|()| span.start)),
                    "{input:?}"
                );
                if token.is_err() {
                    ours.by_ref().count();
                    break;
                }
            }
            assert_eq!(ours.next(), None, "{input:?}");
        }
    }
}

on_both! { any_case {
    option ignore_case;
    skip " ";
    skip line "rem";
    token ID = regex "[a-z]+";
    pub s: Vec<&str> = ("Begin" | "été" | "x" | ID)*;
}
    fn literals_match_in_any_case_and_regexes_do_not() {
        assert_eq!(classes(g::tokens("BEGIN begin ÉTÉ X xy Q REM anything")), "Begin Begin été x ID ?");
        assert_eq!(g::parse_s("bEgIn"), Ok(vec!["bEgIn"]));
    }
}

on_both! { far_fallback {
    skip " ";
    skip regex r"/\*([^*]|\*+[^*/])*\*+/";
    skip block "(*" "*)";
    skip line "é";
    token WORD = regex "[a-zü]+";
    pub all: usize = all:("/" | "*" | WORD)* => { all.len() };
}
    fn unclosed_openers_fall_back_and_do_not_each_read_to_the_end() {
        assert_eq!(g::parse_all("/* /* a"), Ok(5));
        assert_eq!(g::parse_all(&format!("a {}", "/* ".repeat(200_000))), Ok(400_001));
        assert_eq!(g::tree_all(&format!("{}?", "/* ".repeat(100_000))).errors()[0].span(), 300_000..300_001);
    }

    fn long_tokens_and_comments_are_whole() {
        for length in (4080..4110).chain([10_000]) {
            let (text, word) = ("x ".repeat(length / 2) + &"x"[..length % 2], "ü".repeat(length / 2));
            let input = format!("(*{text}*)(**)ü /*{text}*/ü (**){word} (**)é{text}");
            assert_eq!(g::parse_all(&input), Ok(3), "{length}");
        }
    }
}

on_both! { unusual {
    option ignore_case;
    skip " ";
    skip block "début" "arrêt" nested;
    token CLASS = regex "[(?&a)]";
    pub s = CLASS*;
}
    fn a_class_can_look_like_a_subpattern() {
        assert_eq!(classes(g::tokens("(?&a) b")), "CLASS CLASS CLASS CLASS CLASS ?");
    }

    fn comments_ignore_case_beyond_ascii() {
        assert_eq!(classes(g::tokens("DÉBUT y Début ARRÊT z arrÊt a")), "CLASS");
        assert_eq!(g::parse_s("a DÉBUT y").map_err(|error| (error.kind(), error.span())), Err((ErrorKind::Unclosed, 2..8)));
    }
}
