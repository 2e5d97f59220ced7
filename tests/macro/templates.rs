//! Rules with parameters, and `include`.

#![deny(warnings)]

on_both! { arguments {
    include "tests/programs/lists.ll1";
    skip " ";
    #[soft("on")]
    token NAME = regex "[a-z]+";
    pub pairs: Vec<(&str, u8)> = list<(k:NAME "=" v:byte), ",">;
    pub nested: Vec<Vec<Option<u8>>> = list<list<byte?, ";">, ("," | "|")>;
    pub spans: (std::ops::Range<usize>, std::ops::Range<usize>) = twice<(at@NAME - "on")>;
    pub sum: u8 = chain<byte, "+">;
    pub nothing = same<("(" ")")> same<unit>;
    unit = "!";
    twice<X>: (X, X) = a:X b:X => { (a, b) };
    same<X>: X = X;
    #[precedence(left Op)]
    chain<X, Op>: X = a:chain<X, Op> Op b:chain<X, Op> => { a + b } | X;
}
    fn an_argument_is_any_part() {
        assert_eq!(g::parse_pairs("[a = 1, on = 2]"), Ok(vec![("a", 1), ("on", 2)]));
        assert_eq!(g::parse_nested("[[1;;2] | [3]]"), Ok(vec![vec![Some(1), None, Some(2)], vec![Some(3)]]));
        assert_eq!((g::parse_spans("x yz"), g::parse_spans("x on").is_err()), (Ok((0..1, 2..4)), true));
        assert_eq!((g::parse_sum("1 + 2 + 3"), g::parse_nothing("( ) !")), (Ok(6), Ok(())));
    }

    fn trees_show_the_written_name() {
        let parse = g::tree_nested("[[1]]");
        let nodes = Vec::from_iter(parse.tree().root().descendants().map(|node| (node.name(), node.kind().unwrap())));
        assert!(nodes.ends_with(&[("list", g::Rule::List), ("list", g::Rule::List), ("byte", g::Rule::Byte)]), "{nodes:?}");
    }
}
