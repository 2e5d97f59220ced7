//! `option ast`: the types, their names, and how they mix with the rest of the language.

use std::collections::HashSet;

on_both! {
    statements {
        option ast;
        skip regex r"\s+";
        token NAME = regex "[a-z]+";
        token NUM = regex "[0-9]+";

        pub program = stmts:stmt*;
        #[fallback]
        stmt = "let" at@name:NAME "=" value:expr ";" => Let
             | "while" test:expr body:block => While
             | "sort" order ";"
             | block;
        block = "{" stmt* "}";
        #[precedence(left "+" "-"; left "*")]
        pub expr = left:expr op:("+" | "-") right:expr => Binary
             | left:expr op:"*" right:expr => Binary
             | "(" expr ")"
             | value:number => Number;
        number: i64 = n:NUM =>? { n.parse() };
        order = "asc" | "desc";
    }

    fn the_types_follow_the_rules() {
        use g::ast::{Block, Expr, Order, Program, Stmt};
        let number = |value, span| Box::new(Expr::Number { value, span });
        let sum = Expr::Binary { left: number(1, 9..10), op: "-", right: number(2, 13..14), span: 9..14 };
        let value = Expr::Binary { left: Box::new(sum), op: "*", right: number(3, 18..19), span: 8..19 };
        let block = Block { stmt: vec![Stmt::Sort { order: Order::Desc, span: 23..33 }], span: 21..35 };
        let stmts = vec![Stmt::Let { at: 4..5, name: "a", value, span: 0..20 }, Stmt::Block(block)];
        assert_eq!(stmts[1].span(), 21..35);
        assert_eq!(g::parse_program("let a = (1 - 2) * 3; { sort desc; } "), Ok(Program { stmts, span: 0..35 }));
        assert_eq!(HashSet::from([Order::Asc, Order::Asc]).len(), 1);
    }

    fn a_fallback_is_a_variant() {
        use g::ast::Stmt;
        let (program, errors) = g::partial_program("let = 1; { let a = 99999999999999999999; } sort; sort asc;");
        let stmts = program.unwrap().stmts;
        assert_eq!((&stmts[0], errors.len()), (&Stmt::Broken { span: 0..8 }, 3));
        assert!(matches!(&stmts[1], Stmt::Block(block) if block.stmt == [Stmt::Broken { span: 11..40 }]));
        assert!(matches!(stmts[2..], [Stmt::Broken { .. }, Stmt::Sort { .. }]), "no order is made up");
    }

    fn a_visitor_walks_what_it_does_not_override() {
        use g::ast::{self, Expr, Visit};
        struct Seen<'a>(Vec<&'a str>, i64);
        impl<'ast> Visit<'ast> for Seen<'ast> {
            fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
                match expr {
                    Expr::Binary { op, .. } => self.0.push(op),
                    Expr::Number { value, .. } => self.1 = self.1 * 10 + value,
                }
                ast::visit_expr(self, expr);
            }
        }
        let program = g::parse_program("while 1 + 2 * 3 { { let a = 4 - 5; } }").unwrap();
        let mut seen = Seen(Vec::new(), 0);
        (&mut seen as &mut dyn Visit<'_>).visit_program(&program);
        assert_eq!((seen.0, seen.1), (vec!["+", "*", "-"], 12345));
    }
}

on_both! {
    owned {
        option ast = owned;
        option derive = Eq, std::hash::Hash, Clone,;
        skip " ";
        token W = regex "[a-z]+";
        #[boxed(maybe)]
        pub all = first:W maybe:("?" W)? pairs:(W "=" W ** ",") ** ";" inner:("(" all ")")? sign:("+" | "-");
    }

    fn texts_are_strings() {
        use g::ast::All;
        let all: All = g::parse_all(&String::from("a ? b c = d, e (f -) +")).unwrap();
        let pairs = vec![("c".to_string(), vec!["d".to_string(), "e".to_string()])];
        let inner = All { first: "f".into(), maybe: None, pairs: vec![], inner: None, sign: "-".into(), span: 16..19 };
        let inner = Some(Box::new(inner));
        let expected = All { first: "a".into(), maybe: Some(Box::new("b".into())), pairs, inner, sign: "+".into(), span: 0..22 };
        assert!(HashSet::from([all]).contains(&expected));
    }
}

/// It has the name of a generated type below, and is not that type.
#[derive(Clone, Debug, PartialEq)]
pub struct Item(usize);

on_both! {
    mixed {
        option ast;
        option state = Vec<String>;
        skip " ";
        token W = regex "[a-z]+";

        pub all = note items:list<item> length:length tail:tail boxed:parens<item>;
        note = "#" word:W => { state.push(word.into()) };
        item = W | "[" item* "]" | at@"!" => { ast::Item::W { w: "bang", span: at } } | &("<" ">") "<" ">" => Unit | "<" W ">";
        list<X>: Vec<X> = "{" all:X ** "," "}" => { all };
        length: Item = word:W => { Item(word.len()) };
        tail: Option<(ast::All<'input>, ast::Item<'input>)> = ("+" all:all item:item)?;
        parens<X> = "(" X ")";
    }

    fn written_types_and_actions_mix_with_generated_ones() {
        use g::ast::{self, Visit};
        struct Words(String);
        impl<'ast> Visit<'ast> for Words {
            fn visit_item(&mut self, item: &'ast ast::Item<'ast>) {
                self.0 += match item {
                    ast::Item::W { w, .. } | ast::Item::Lt { w, .. } => w,
                    ast::Item::Bracket { .. } => "[",
                    ast::Item::Unit { .. } => "<>",
                };
                ast::visit_item(self, item);
            }
        }
        let mut notes = Vec::new();
        let all = g::parse_all("#x {a, [b !]} four + #y {<>} z (c) d (<e>)", &mut notes).unwrap();
        let mut words = Words(String::new());
        words.visit_all(&all);
        assert_eq!((&*words.0, &all.length, notes), ("a[bbang<>cde", &Item(4), vec!["x".into(), "y".into()]));
        let _: (&Option<(ast::All<'_>, ast::Item<'_>)>, ast::ParensItem<'_>) = (&all.tail, all.boxed);
    }
}

on_both! {
    awkward_names {
        option ast;
        skip " ";
        token W = regex "[a-z]+";
        pub Option = Box? type* self span Self Vec String Range Some visit Result;
        Box = "(" Option ")";
        type = "t";
        self = "s";
        span = "p";
        Self = "1" | "Self" | "x" => Self | "y" r#fn:W => Y;
        Vec = "v";
        String = W;
        Range = "r";
        Some = "`" "```";
        visit = "i";
        Result: Result<String, Box<u8>> = "=" => { Ok("yes".into()) };
    }

    fn names_that_rust_has_already_work() {
        use g::ast;
        let option: ast::Option<'_> = g::parse_option("t t s p y z v abc r ` ``` i =").unwrap();
        assert_eq!((option.r#box, option.r#type.len(), option.self_.span, option.span2.span()), (None, 2, 4..5, 6..7));
        assert_eq!((option.string.w, option.result), ("abc", Ok("yes".into())));
        assert!(matches!(option.self2, ast::RuleSelf2::Y { r#fn: "z", .. }));
        let _: ast::Visit2 = option.visit;
        let _ = [ast::RuleSelf2::Token1 { span: 0..0 }, ast::RuleSelf2::Self_ { span: 0..0 }];
    }
}

on_both! {
    choices {
        option ast;
        option rewrite;
        skip " ";
        token N = regex "[0-9]+";
        pub sum = N ("+" N | "-" N)* "!" => Loud
            | N ("+" N | "-" N)* "?" => Quiet
            | first:N ("+" N | "-" N)* "." how:("up" => Rising | "down" => Falling) => Bare;
    }

    fn a_choice_within_a_rule_has_a_type_and_can_be_factored() {
        use g::ast::{Sum, SumChoice, SumHow};
        let choice = vec![SumChoice::Plus { n: "2", span: 2..5 }, SumChoice::Minus { n: "3", span: 6..9 }];
        assert_eq!(g::parse_sum("1 + 2 - 3 ?"), Ok(Sum::Quiet { n: "1", choice, span: 0..11 }));
        assert_eq!(g::parse_sum("1 + 2 . up"), Ok(Sum::Bare { first: "1", how: SumHow::Rising, span: 0..10 }));
    }
}

ll1::ll1_grammar! {
    grammar handout from "examples/grammars/expr.txt";
    option ast;
    option rewrite;
    skip " ";
    token id = regex "[a-z]+";
}

#[test]
fn a_handout_gives_types_with_no_edit() {
    use handout::ast::{E, F, T};
    let id = |id, span| T::F(F::Id { id, span });
    let f = F::Paren { e: Box::new(E::T(id("b", 5..6))), span: 4..7 };
    assert_eq!(handout::parse_e("a * (b)"), Ok(E::T(T::Star { t: Box::new(id("a", 0..1)), f, span: 0..7 })));
}
