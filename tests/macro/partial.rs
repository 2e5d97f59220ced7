//! `#[fallback]` and `partial_`. `tests/properties` holds random grammars to the same rules.

#![deny(warnings)]

use ll1::ErrorKind;

on_both! { statements {
    option rewrite;
    option state = Vec<&str>;
    skip " ";
    token NAME = regex "[a-z]+";
    token NUM = regex "[0-9]+";
    pub file: String = all:stmt* => { all.join(" ") };
    #[fallback(format!("?{span:?}"))]
    stmt: String
        = "let" name:name "=" value:sum end => { format!("{name}={value}") }
        | "{" all:file "}" => { format!("{{{all}}}") };
    name: &str = text:NAME => { state.push(text); text };
    end = ";";
    pub sum: u8 = a:sum "+" b:byte => { a + b } | byte;
    byte: u8 = text:NUM =>? { text.parse::<u8>() } | "(" inner:sum ")" => { inner };
}
    fn what_is_broken_falls_back_and_the_rest_stays() {
        for (input, value, columns) in [
            ("let a = 1; { let b = 2 + 3; }", "a=1 {b=5}", &[][..]),
            ("let a = 1 let b = (2;", "a=1 b=2", &[11, 21]),
            ("let a = 1 ? + 2; ) let b = 2;", "a=3 b=2", &[11, 18]),
            ("let = 1; let b = 2;", "?0..8 b=2", &[5]),
            ("{ let a = ; let b = 2; }", "{?2..11 b=2}", &[11]),
            ("let a = 300; let b 1; let c = 999;", "?0..12 b=1 ?22..34", &[9, 20, 31]),
            ("{ { { let a = 1", "{{{a=1}}}", &[16]),
            ("{ { {", "{{{}}}", &[6]),
        ] {
            let mut names = Vec::new();
            let (found, errors) = g::partial_file(input, &mut names);
            assert_eq!((found.as_deref(), &Vec::from_iter(errors.iter().map(ll1::Error::column))[..]), (Some(value), columns), "{input}");
            assert!(names.is_sorted_by(|a, b| a < b) && !names.contains(&""), "{names:?}");
        }
    }

    fn with_nothing_to_stand_in_there_is_no_value() {
        let (value, errors) = g::partial_sum("300 + 1 + 999", &mut Vec::new());
        let places = Vec::from_iter(errors.iter().map(|error| (error.kind(), error.span())));
        assert_eq!((value, places), (None, vec![(ErrorKind::Action, 0..3), (ErrorKind::Action, 10..13)]));
        assert_eq!(errors[0], g::parse_sum("300 + 1 + 999", &mut Vec::new()).unwrap_err());
    }

    fn deep_and_hopeless_input_is_safe() {
        for (input, last) in [("{".repeat(100_000), ErrorKind::TooDeep), ("let = ; ".repeat(500), ErrorKind::TooManyErrors)] {
            let (value, errors) = g::partial_file(&input, &mut Vec::new());
            assert_eq!((value.is_some(), errors.last().map(ll1::Error::kind)), (true, Some(last)));
        }
    }
}
