//! Each form of token, as a user meets it. `tests/properties` holds random ones to a reference.

#![deny(warnings)]

use ll1::{ErrorKind, Logos, Parse, Recovery};

/// The names of the leaves, with `+` for a missing and `-` for a skipped one.
pub fn leaves(parse: &Parse<'_>) -> String {
    let mark = |leaf: ll1::Leaf<'_>| {
        if leaf.is_missing() {
            "+"
        } else if leaf.is_skipped() {
            "-"
        } else {
            ""
        }
    };
    parse.tree().root().leaves().map(|leaf| format!("{}{}", mark(leaf), leaf.name())).collect::<Vec<_>>().join(" ")
}

on_both! { forms {
    skip " " | block regex "<(-*)!" "!$1>";
    fragment HEX = "(?&DIGIT)|[a-f]";
    fragment DIGIT = "[0-9]";
    token NUM = regex "(?&DIGIT)+" not_before "(?&HEX)|[g-z.]" | regex "0x(?&HEX)+";
    token WORD = regex "[a-z]+";
    token NOT_IN = "not in" not_before r"\w";
    token TEXT = block "'''" "'''" escape "\\" | block regex r"\$([a-z]*)\$" "$$1$" | line "##";
    pub all: Vec<&str> = (NUM | WORD | TEXT | "not in")*;
}
    fn each_alternative_gives_the_token() {
        let input = r"12 0xfe '''a\'''' $a$ $$ $a$ <--! !-> !--> not in not inner ## rest";
        assert_eq!(g::parse_all(input).unwrap(), ["12", "0xfe", r"'''a\''''", "$a$ $$ $a$", "not in", "not", "inner", "## rest"]);
        assert_eq!(Vec::from_iter(g::Token::lexer("0xfe $a$ $$ $a$")), [Ok(g::Token::Num), Ok(g::Token::Text)]);
    }

    fn a_refused_match_is_one_error() {
        let parse = g::tree_all("1 23abc 4");
        assert_eq!(Vec::from_iter(parse.errors().iter().map(ToString::to_string)), ["1:3: unexpected characters `23abc`"]);
    }

    fn an_unclosed_block_is_one_error_at_its_opener() {
        for (input, opener, what) in [(r"a '''\''' ?", 2..5, "block"), ("a $b$ $$ ?", 2..5, "block"), ("<-! !> ?", 0..3, "comment")] {
            let parse = g::tree_all(input);
            let [error] = parse.errors() else { panic!("{:?}", parse.errors()) };
            assert_eq!((error.kind(), error.span(), error.opener()), (ErrorKind::Unclosed, opener.clone(), Some(opener)));
            assert!(error.message().starts_with(&format!("unclosed {what}")));
        }
    }
}

on_both! { ends {
    skip " ";
    token EOL = "\n" | end;
    token EOF = end;
    pub lines: Vec<&str> = ("a" end:EOL)*;
    pub file = "(" "a"* ")" EOF;
    pub bare = "a";
}
    fn the_end_is_a_token_once_and_only_where_it_is_wanted() {
        assert_eq!((g::parse_lines("a\na "), g::parse_lines("a\n"), g::parse_bare("a")), (Ok(vec!["\n", ""]), Ok(vec!["\n"]), Ok(())));
        assert_eq!((leaves(&g::tree_file("(a) ")), g::tree_file("(a) ").tree().to_string()), ("( a ) EOF".into(), "(a) ".into()));
        assert_eq!(g::tokens("a").map(|token| token.unwrap().name()).collect::<Vec<_>>(), ["a", "EOL"]);
    }

    fn recovery_never_makes_it_up() {
        for recovery in [Recovery::Repair, Recovery::Panic] {
            assert_eq!(leaves(&g::recover_file("(a", recovery)), "( a +) EOF");
        }
        assert_eq!(leaves(&g::tree_file("() ) ) )")), "( ) -) -) -) EOF");
        assert_eq!(g::parse_file("() a").unwrap_err().to_string(), "1:4: expected end of input, found `a`");
    }
}

on_both! { soft {
    option rewrite;
    skip " ";
    #[soft("type" "on")]
    token NAME = regex "[a-z]+";
    pub stmt: String
        = "type" name:NAME => { format!("type {name}") }
        | name:NAME "=" value:NAME => { format!("{name} is {value}") }
        | "use" name:NAME - "on" => { format!("use {name}") };
}
    fn a_keyword_stands_as_a_name_in_values_trees_and_messages() {
        assert_eq!(["type type", "type = on", "use type"].map(|input| g::parse_stmt(input).unwrap()), ["type type", "type is on", "use type"]);
        assert_eq!(["type type", "type = on"].map(|input| leaves(&g::tree_stmt(input))), ["type NAME", "NAME = NAME"]);
        assert_eq!(g::tree_stmt("on = a").tree().root().leaves().next().unwrap().kind(), Some(g::Token::Name));
        assert_eq!(g::parse_stmt("").unwrap_err().expected(), ["`type`", "NAME", "`use`"]);
        assert_eq!((leaves(&g::tree_stmt("on =")), g::parse_stmt("use on").unwrap_err().span()), ("NAME = +NAME".into(), 4..6));
        assert!(g::parse_stmt("a = use").is_err());
    }
}

on_both! { contextual {
    skip " ";
    skip line "//";
    token NAME = regex "[a-z]+";
    #[contextual] token SHR = ">>";
    #[contextual] token CHARS = regex r#"[^"$]+"#;
    pub list = item ** ";";
    // `name` is followed by `>>` in one use and by `>` in the other, so FOLLOW has both.
    item = "let" ty | expr;
    ty = name ("<" ty ">")?;
    #[precedence(none ">>")]
    expr = expr ">>" expr | name | "\"" (CHARS | "${" expr "}")* "\"";
    name = NAME;
}
    fn they_exist_exactly_where_the_parser_can_take_them() {
        assert_eq!(leaves(&g::tree_list("let a<b<c>>; c>>d")), "let NAME < NAME < NAME > > ; NAME SHR NAME");
        assert_eq!(leaves(&g::tree_list(r#"" // ${ "${a}" >> b} ""#)), r#"" CHARS ${ " ${ NAME } " SHR NAME } CHARS ""#);
        // `none` refuses a second `>>`, so there it is none.
        assert_eq!(g::parse_list("a >> b >> c").unwrap_err().span(), 7..8);
    }

    fn so_they_do_after_an_error() {
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let parse = g::recover_list(r#"let a<b c>; let a<b<c>>; "${} x"; a >> b"#, recovery);
            assert!(leaves(&parse).ends_with("} CHARS \" ; NAME SHR NAME") && leaves(&parse).contains("NAME > > ;"), "{}", leaves(&parse));
        }
        let names = g::tokens("let a<b<c>> c; c>>d").map(|token| token.unwrap().name());
        assert_eq!(names.collect::<Vec<_>>().join(" "), "let NAME < NAME < NAME > > NAME ; NAME SHR NAME");
    }

    fn also_deep_in_the_input() {
        let input = format!("{}a >> b{}", "\" ${".repeat(600), "} \"".repeat(600));
        assert_eq!((g::parse_list(&input), leaves(&g::tree_list(&input)).matches("CHARS").count()), (Ok(()), 1200));
    }
}
