//! Trees, their exports, and traces.

use ll1::{Action, Child, Recovery};

on_both! { lists {
    skip regex r"\s+";
    skip line "//";
    token WORD = regex r"[^\s(),/]+";
    pub list: usize = "(" all:item ** "," ")" end => { panic!("a tree runs no action, not even for {all:?}") };
    item = WORD | list;
    end = ();
}
    fn a_tree_has_nodes_for_rules_only_and_keeps_all_text() {
        let input = " (a, // b\n c) // d";
        let parse = g::tree_list(input);
        let (tree, root) = (parse.tree(), parse.tree().root());
        assert_eq!(
            (tree.to_string(), root.span(), root.kind(), root.production()),
            (input.into(), 1..13, Some(g::Rule::List), Some(1))
        );
        assert_eq!(
            root.children().map(|child| child.name()).collect::<Vec<_>>(),
            ["(", "item", ",", "item", ")", "end"]
        );
        let Some(Child::Node(item)) = root.children().nth(3) else { panic!() };
        let leaf = item.leaves().next().unwrap();
        assert_eq!(
            (leaf.kind(), leaf.leading_trivia(), tree.trailing_trivia()),
            (Some(g::Token::Word), " // b\n ", " // d")
        );
        assert_eq!(
            tree.sentential_forms().map(|form| form.join(" ")).collect::<Vec<_>>(),
            ["list", "( item , item ) end", "( WORD , item ) end", "( WORD , WORD ) end", "( WORD , WORD )"]
        );
    }

    fn source_text_stays_text_in_every_export() {
        let parse = g::tree_list(r#"("\{%$_]&)"#);
        assert_eq!(
            parse.tree().indented().to_string(),
            "list\n  \"(\"\n  item\n    WORD \"\\\"\\\\{%$_]&\"\n  \")\"\n  end ε\n"
        );
        assert!(parse.tree().dot().to_string().contains(r#"[label="\"\\{%$_]&amp;", shape=box]"#));
        assert!(
            parse
                .tree()
                .latex()
                .to_string()
                .contains(r"\symbol{34}\symbol{92}\symbol{123}\symbol{37}\symbol{36}\symbol{95}\symbol{93}\symbol{38}")
        );
    }
}

on_both! { textbook {
    skip " ";
    pub E = T E1;
    E1 = "+" T E1 | ();
    T = "(" E ")" | "id";
}
    fn panic_mode_pops_on_follow_and_skips_otherwise() {
        let trace = g::trace_e("id id + + ( id", Recovery::Panic);
        let steps: Vec<String> = trace
            .steps()
            .map(|step| {
                format!("{} | {} | {step}", step.stack().collect::<Vec<_>>().join(" "), step.lookahead().name())
            })
            .collect();
        assert_eq!(
            steps[..5],
            [
                "E $ | id | E -> T E1",
                "T E1 $ | id | T -> id",
                "id E1 $ | id | match id",
                "E1 $ | id | error: skip id",
                "E1 $ | + | E1 -> + T E1"
            ]
        );
        assert_eq!(
            (&*steps[6], &*steps[15], &*steps[17]),
            ("T E1 $ | + | error: pop T", ") E1 $ | $ | error: pop )", "$ | $ | reject")
        );
        assert_eq!(trace.steps().map(|step| step.errors().len()).sum::<usize>(), 3);
        assert_eq!(trace.parse().tree().root().descendants().filter(|node| node.is_missing()).count(), 1);
        assert!(matches!(g::trace_e("id", Recovery::Panic).steps().next_back().unwrap().action(), Action::Accept));
    }
}

on_both! {
    collapsing {
        option rewrite;
        skip " ";
        token NAME = regex "[a-z]+";
        pub file = stmt*;
        #[collapse]
        stmt = target "=" or ";" | call ";" | block;
        #[collapse]
        target = atom;
        call = atom "!";
        block = "{" file "}";
        #[collapse]
        or = sum ("or" sum)*;
        #[collapse]
        #[precedence(left "+")]
        sum = sum "+" sum | atom;
        atom = NAME;
    }

    fn a_marked_rule_gives_way_to_an_only_child_that_is_a_node() {
        let names = |input| {
            let parse = g::tree_file(input);
            Vec::from_iter(parse.tree().root().descendants().map(|node| node.name())).join(" ")
        };
        assert_eq!(names("a = b;"), "file stmt atom atom");
        assert_eq!(names("a = b or c + d;"), "file stmt atom or atom sum atom atom");
        assert_eq!(names("{ a!; }"), "file block file stmt call atom");
        assert_eq!(names("a = b or"), "file stmt atom or atom sum");
    }
}
