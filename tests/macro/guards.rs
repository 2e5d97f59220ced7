//! Guards, with each feature that they meet.

use ll1::{Action, ErrorKind, Recovery};

fn messages(parse: &ll1::Parse<'_>) -> Vec<String> {
    parse.errors().iter().map(ToString::to_string).collect()
}

on_both! { statements {
    option state = Vec<&'static str>;
    skip " ";
    #[soft("window")]
    token NAME = regex "[a-z]+";

    pub all: Vec<String> = stmt*;
    #[fallback("?".into())]
    stmt: String = l:local ";" => { l } | e:expr alias ";" => { e } | "window" "!" => { "window".into() };
    local: String = &(ty NAME "=") ty n:NAME "=" e:expr => { format!("let {n} = {e}") };
    ty = NAME - "window" ("<" ty ">")? => { state.push("type") };
    expr: String = l:NAME - "window" r:("<" n:NAME)? => { format!("{l}{}", r.unwrap_or_default()) };
    #[allow(idle_guard)]
    alias = (!("window" NAME "as") NAME)? ("window" NAME "as")?;
}
    fn a_guard_counts_through_a_rule_and_runs_no_action() {
        let mut log = Vec::new();
        assert_eq!(g::parse_all("a<b<c>> d = e; a<b; a b;", &mut log).unwrap(), ["let d = e", "ab", "a"]);
        assert_eq!(log, ["type"; 3]);
    }

    fn a_negated_guard_leaves_its_part_to_what_follows() {
        for input in ["a window;", "a window w as;", "a b window w as;"] {
            assert_eq!(messages(&g::tree_all(input)), [""; 0], "{input}");
        }
    }

    fn an_error_lies_at_the_furthest_token_and_recovery_goes_on_in_that_way() {
        let parse = g::tree_all("a<b<c> d = e; f;");
        assert_eq!(messages(&parse), ["1:8: expected `>`, found `d`"]);
        assert!(parse.tree().indented().to_string().contains("local"));
        let (values, errors) = g::partial_all("a<b<c> d = e; f;", &mut Vec::new());
        assert_eq!((values.unwrap(), errors.len()), (vec!["let d = e".into(), "f".into()], 1));
    }

    fn ways_that_stop_at_one_token_all_say_what_they_expected() {
        assert_eq!(g::parse_all("a b !", &mut Vec::new()).unwrap_err().expected(), ["`;`", "`window`", "`=`"]);
    }

    fn a_trace_shows_what_a_guard_found() {
        let trace = g::trace_all("a;", Recovery::Repair);
        let asked = trace.steps().find(|step| matches!(step.action(), Action::Guard { .. })).unwrap();
        assert_eq!((asked.top(), &*asked.to_string()), ("stmt", r#"&(ty NAME "=") fails"#));
    }
}

on_both! { unlike_its_way {
    skip " ";
    pub s = &("a" "b" "c") "a" "b" ("c" | "d") | "a";
}
    fn the_error_is_the_guards_even_where_its_way_would_go_on() {
        assert_eq!(messages(&g::tree_s("a b d")), ["1:5: expected `c`, found `d`"]);
        assert_eq!(g::parse_s("a b d").unwrap_err().to_string(), "1:5: expected `c`, found `d`");
    }
}

on_both! { operators {
    option rewrite;
    skip " ";
    token N = regex "[a-z]";
    #[contextual] token SHIFT = ">>";

    list<X> = "<" X ++ "," ">";
    ty = N list<ty>?;
    call<A> = &(A "(") A "(" ")";
    #[precedence(left "<" ">"; left ">>"; prefix "(")]
    pub e: String
        = a:e "<" b:e => { format!("[{a}<{b}]") }
        | a:e ">" b:e => { format!("[{a}>{b}]") }
        | a:e ">>" b:e => { format!("[{a}>>{b}]") }
        | &("(" ty ")" N) "(" ty ")" a:e => { format!("cast {a}") }
        | "(" a:e ")" => { a }
        | call<ty> => { "call".into() }
        | n:N => { n.into() };
}
    fn guards_work_with_precedence_parameters_and_contextual_tokens() {
        for (input, value) in [
            ("a<b<c>>() < d", "[call<d]"),
            ("a<b<c>>d", "[[a<b]<[c>>d]]"),
            ("(a<b>) c > d", "[cast c>d]"),
            ("(a) > b", "[a>b]"),
        ] {
            assert_eq!(g::parse_e(input).as_deref(), Ok(value));
        }
    }

    #[ignore = "takes half a minute to use up the budget"]
    fn reading_ahead_has_a_budget() {
        let input = "a<".repeat(4000) + "a";
        let parse = g::tree_e(&input);
        assert_eq!(Vec::from_iter(parse.errors().iter().map(ll1::Error::kind)), [ErrorKind::TooFar]);
        assert_eq!((parse.tree().to_string(), g::parse_e(&input).unwrap_err().kind()), (input, ErrorKind::TooFar));
    }
}

on_both! { nested {
    token N = "x";
    pub e: usize = &(p "=>") p "=>" e:e => { e + 1 } | p => { 0 };
    p = N | "(" e ")";
}
    fn a_guard_that_reaches_itself_is_read_once_in_each_place() {
        let (open, close) = ("(".repeat(200), ")".repeat(200));
        assert_eq!(g::parse_e(&format!("{open}x{close}=>x")), Ok(1));
        assert_eq!(g::parse_e(&format!("{open}x{close}")), Ok(0));
        assert_eq!(messages(&g::tree_e(&format!("{open}x{}", &close[1..]))).len(), 1);
    }
}

on_both! { blocks {
    indentation NEWLINE INDENT DEDENT;
    token N = regex "[a-z]";
    pub all: usize = s:stmt* => { s.into_iter().sum() };
    stmt: usize = &(block "!") n:block "!" NEWLINE => { n + 1 } | block | N NEWLINE => { 0 };
    block: usize = ":" NEWLINE INDENT a:all DEDENT => { a };
}
    fn a_guard_reads_through_indented_blocks_without_reading_them_again_and_again() {
        let opening = String::from_iter((0..60).map(|depth| format!("{:depth$}:\n", "")));
        assert_eq!(g::parse_all(&format!("{opening}{:60}a\n !\nb\n", "")), Ok(1));
    }
}

on_both! { own_lexer {
    option lexer = external;
    token A;
    token B;
    pub s: u8 = &(A+ B) A+ B => { 1 } | &(A A) A+ => { 2 } | A => { 3 };
}
    fn a_guard_reads_the_tokens_of_the_users_lexer() {
        use g::Token::{A, B};
        let parse = |tokens: &[g::Token]| g::parse_s("", tokens.iter().map(|&token| (Ok::<_, ()>(token), 0..0)));
        assert_eq!([parse(&[A, A, A, A, A, A, B]), parse(&[A, A]), parse(&[A])], [Ok(1), Ok(2), Ok(3)]);
    }
}
