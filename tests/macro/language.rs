//! The forms of the grammar language and their values.

use std::collections::HashMap;
use std::ops::Range;

on_both! { forms {
    skip regex r"\s+";
    token ID = regex "[a-z]+";
    token N = regex "[0-9]";

    pub option: Option<&'input str> = ID?;
    pub star: Vec<&str> = ID*;
    pub plus: Vec<u8> = digit+;
    pub separated: Vec<u8> = digit ** ",";
    pub mixed: Vec<&str> = ID ++ ("," | ";" ";");
    pub pairs: Vec<(&str, u8)> = (key:ID "=" value:digit)*;
    pub one_bound: Vec<u8> = ("(" n:digit ")")*;
    pub choice: &str = ("+" | "-" | ID);
    pub units: usize = all:("!" "?")* => { all.len() };
    pub sorted: Vec<u8> = mut all:digit* => { all.sort(); all };
    pub nothing: bool = () => { false } | "!" => { true };
    digit: u8 = n:N =>? { n.parse::<u8>() };
}
    fn repetitions() {
        assert_eq!((g::parse_option(""), g::parse_option("a")), (Ok(None), Ok(Some("a"))));
        assert_eq!((g::parse_star(""), g::parse_star("a bc")), (Ok(vec![]), Ok(vec!["a", "bc"])));
        assert_eq!((g::parse_plus("").ok(), g::parse_plus("1 2")), (None, Ok(vec![1, 2])));
        assert_eq!((g::parse_separated(""), g::parse_separated("1,2")), (Ok(vec![]), Ok(vec![1, 2])));
        assert_eq!((g::parse_separated("1,").ok(), g::parse_mixed("a, b ;; c")), (None, Ok(vec!["a", "b", "c"])));
    }

    fn groups() {
        assert_eq!(g::parse_pairs("a=1 b=2"), Ok(vec![("a", 1), ("b", 2)]));
        assert_eq!((g::parse_one_bound("(1)(2)"), g::parse_choice("-")), (Ok(vec![1, 2]), Ok("-")));
        assert_eq!((g::parse_units("!?!?"), g::parse_sorted("312")), (Ok(2), Ok(vec![1, 2, 3])));
        assert_eq!((g::parse_nothing(" "), g::parse_nothing("!")), (Ok(false), Ok(true)));
    }
}

on_both! { spans {
    skip regex r"\s+";
    pub group: Range<usize> = "(" at@("foo" "bar"?) ")" => { at };
    pub rule: Range<usize> = "(" inner:inner ")" => { inner };
    inner: Range<usize> = "foo" "bar"? => { span };
    pub each: Vec<(Range<usize>, &str)> = (at@word:("foo" | "bar"))*;
    pub empty: String = "(" at@"foo"? ")" => { format!("{at:?} in {span:?}") };
}
    fn an_empty_part_adds_nothing_to_a_span() {
        assert_eq!((g::parse_group("( foo )"), g::parse_rule("( foo )")), (Ok(2..5), Ok(2..5)));
        assert_eq!(g::tree_rule("( foo )").tree().root().children().nth(1).unwrap().span(), 2..5);
        assert_eq!(g::parse_group("( foo  bar )"), Ok(2..10));
        assert_eq!(g::parse_empty(" (  ) ").unwrap(), "2..2 in 1..5");
        assert_eq!(g::parse_each(" foo bar"), Ok(vec![(1..4, "foo"), (5..8, "bar")]));
    }
}

on_both! { state {
    option state = HashMap<&'input str, u32>;
    skip regex r"\s+";
    token ID = regex "[a-z]+";
    token N = regex "[0-9]+";
    pub program = statement*;
    statement = name:ID "=" value:value ";" => { state.insert(name, value); };
    value: u32 = n:N =>? { n.parse::<u32>() } | "(" name:ID ")" =>? { state.get(name).copied().ok_or(name) };
}
    fn actions_share_the_state_and_fail_at_their_span() {
        let mut names = HashMap::new();
        assert_eq!(g::parse_program("a = 1; b = (a);", &mut names), Ok(()));
        assert_eq!(names, [("a", 1), ("b", 1)].into());
        let error = g::parse_program("c = (b);\nd = ( zz ) ;", &mut names).unwrap_err();
        assert_eq!((error.kind(), error.span(), error.to_string()), (ll1::ErrorKind::Action, 13..19, "2:5: zz".into()));
    }
}

on_both! { entries {
    skip regex r"\s+";
    token NUM = regex "[0-9]+";
    pub Outer = "(" InnerPart ")";
    pub InnerPart = NUM "!"?;
    pub s = a;
    a = "a" | ();
}
    fn every_entry_point_needs_the_end_of_input() {
        assert_eq!(g::parse_inner_part("1 2").unwrap_err().to_string(), "1:3: expected `!` or end of input, found `2`");
        assert_eq!(g::parse_outer("(1) 2").unwrap_err().span(), 4..5);
    }

    fn a_second_entry_point_is_followed_by_the_end() {
        assert_eq!((g::parse_inner_part("1"), g::parse_outer("(1!)")), (Ok(()), Ok(())));
        assert_eq!(g::table().row("InnerPart").unwrap().follow().collect::<Vec<_>>(), [")", "$"]);
    }

    fn a_rule_is_nullable_through_another() {
        let row = g::table().row("s").unwrap();
        assert_eq!((g::parse_s(""), row.is_nullable(), row.first().collect()), (Ok(()), true, vec!["a"]));
        assert_eq!(
            row.cell("$").map(|production| (production.number(), production.to_string())),
            Some((3, "s -> a".into()))
        );
        assert!(row.cell("NUM").is_none());
    }
}

on_both! { no_tokens { pub s = (); }
    fn takes_only_the_empty_input() {
        assert_eq!((g::parse_s(""), g::parse_s("x").unwrap_err().span()), (Ok(()), 0..1));
    }
}
