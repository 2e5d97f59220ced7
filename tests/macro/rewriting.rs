//! `option rewrite;` and `#[greedy]`.

on_both! { natural {
    option rewrite;
    skip " ";
    token N = regex "[0-9]+";
    token ID = regex "[x-z]";
    pub sum: i32 = a:sum "-" b:number => { a - b } | number;
    number: i32 = n:N =>? { n.parse::<i32>() };

    pub path: String = start:step "." name:ID => { format!("({start}.{name})") } | name:ID => { name.into() };
    step: String = path | start:path "[" n:N "]" => { format!("{start}[{n}]") };

    pub statement: String = assign | call;
    assign: String = name:ID "=" n:N => { format!("{name} is {n}") };
    call: String = name:ID "(" ")" => { format!("call {name}") };

    pub trailing: (Vec<i32>, bool) = first:number rest:("," n:number)* comma:","? => { ([vec![first], rest].concat(), comma.is_some()) };
    pub list: Vec<i32> = "[" all:number ** "," ","? "]" => { all };
    pub last: (Vec<i32>, i32) = all:(n:number ",")* last:number => { (all, last) };
    pub marked: usize = all:ID* "!" => { all.len() } | ID* "?" => { 0 };

    pub hidden = nothing hidden "+" | N;
    nothing = ();
}
    fn left_recursion_keeps_its_meaning() {
        assert_eq!(g::parse_sum("8 - 2 - 1"), Ok(5));
        assert_eq!(g::tree_sum("8 - 2 - 1").tree().derivation().collect::<Vec<_>>(), [1, 1, 2, 3, 3, 3]);
        assert_eq!(g::parse_path("x.y[0].z").unwrap(), "((x.y)[0].z)");
        assert_eq!(
            g::tree_hidden("1 + +").tree().root().descendants().map(|node| node.name()).collect::<Vec<_>>(),
            ["hidden", "nothing", "hidden", "nothing", "hidden"]
        );
    }

    fn factoring_goes_through_rules_and_repetitions() {
        assert_eq!(
            (g::parse_statement("x = 1").unwrap(), g::parse_statement("y()").unwrap()),
            ("x is 1".into(), "call y".into())
        );
        assert_eq!(
            (g::parse_trailing("1, 2,"), g::parse_trailing("1")),
            (Ok((vec![1, 2], true)), Ok((vec![1], false)))
        );
        assert_eq!((g::parse_list("[1, 2,]"), g::parse_last("1, 2, 3")), (Ok(vec![1, 2]), Ok((vec![1, 2], 3))));
        assert_eq!((g::parse_marked("x y !"), g::parse_marked("x y ?")), (Ok(2), Ok(0)));
    }
}

on_both! { dangling_else {
    option rewrite;
    #[greedy]
    pub optional: String = "i" then:optional other:("e" s:optional)? => { format!("(i{then}{})", other.unwrap_or_default()) } | "x" => { "x".into() };
    #[greedy]
    pub twice: String = "i" a:twice => { format!("(i{a})") } | "i" a:twice "e" b:twice => { format!("(i{a}{b})") } | "x" => { "x".into() };
}
    fn goes_to_the_nearest_if() {
        assert_eq!([g::parse_optional("iixex"), g::parse_twice("iixex")].map(Result::unwrap), ["(i(ixx))"; 2]);
    }
}

on_both! { greed_comes_last {
    option rewrite;
    option greedy;
    token ID = regex "[a-h]";
    pub trailing = "i" trailing ("e" trailing)? | "[" ID ++ "," ","? "]";
    pub dotted = (ID ".")* ID;
    pub block = statement*;
    statement = place "=" prefix | call;
    place = ID | prefix "." ID;
    prefix = place | call | "(" prefix ")";
    call = prefix "(" prefix ")";
}
    fn it_takes_nothing_that_rewriting_can_keep() {
        assert_eq!((g::parse_trailing("ii[a,b,]e[c]"), g::parse_dotted("a"), g::parse_dotted("a.b")), (Ok(()), Ok(()), Ok(())));
        for (input, statements) in [("f(a)", 1), ("a=f(b)", 1), ("f(a)g(b)a.b=c", 3), ("a=f(b)(c)", 1)] {
            let parse = g::tree_block(input);
            assert_eq!((parse.errors(), parse.tree().root().children().count()), (&[][..], statements), "{input}");
        }
    }
}

on_both! { shared_loops {
    option rewrite;
    skip " ";
    x: u32 = "(" inner:x ")" => { inner + 1 } | "x" => { 0 };
    pub grouped: u32 = first:x ("," x)* "/" => { first } | (x ",")* "*" => { 9 };
    pub elsewhere: Vec<u32> = ("," x:x)*;
    pub array: Vec<u32> = "[" all:("n"* value:x)* "n"* "]" => { all };
    pub last: (u32, &str) = count:nested last:"a" => { (count, last) };
    nested: u32 = "a" inner:nested => { inner + 1 } | () => { 0 };
}
    fn keep_their_values_and_trees() {
        assert_eq!(["(x), x, x /", "x, x, *", "*"].map(g::parse_grouped), [Ok(1), Ok(9), Ok(9)]);
        assert_eq!((g::parse_array("[n n (x) x n]"), g::parse_array("[n]")), (Ok(vec![1, 0]), Ok(vec![])));
        assert_eq!(["a", "aaa"].map(g::parse_last), [Ok((0, "a")), Ok((2, "a"))]);
        let parse = g::tree_last("aaa");
        assert_eq!(parse.tree().root().descendants().map(|node| node.text()).collect::<Vec<_>>(), ["aaa", "aa", "a", ""]);
    }

    fn take_any_length() {
        assert_eq!(g::parse_grouped(&format!("{}*", "x,".repeat(100_000))), Ok(9));
        assert_eq!(g::parse_last(&"a".repeat(100_000)), Ok((99_999, "a")));
    }
}

on_both! { ordered {
    option ordered;
    skip " ";
    token NAME = regex "[a-z]+";
    pub value: &str = "null" => { "keyword" } | word | NAME "?"? => { "question" } | "(" inner:value ")" => { inner };
    word: &str = "null" => { "word" } | NAME => { "name" };
    pub call = NAME guard* arguments?;
    guard = "(" NAME ")";
    arguments = "(" (call | "1") ** "," ")";
}
    fn an_ambiguity_goes_to_the_earlier_alternative() {
        assert_eq!(["null", "(a)", "a?"].map(g::parse_value), [Ok("keyword"), Ok("name"), Ok("question")]);
        let rules = |input| g::tree_call(input).tree().root().descendants().map(|node| node.name().to_string()).collect::<Vec<_>>().join(" ");
        assert_eq!(["f(a)", "f(a)(b, 1)", "f(g(a))"].map(rules), ["call guard", "call guard arguments call", "call arguments call guard"]);
    }
}
