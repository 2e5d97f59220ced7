//! Uses the syntax and the API that the fourth release added.

#![cfg(test)]

use ll1::{Child, Error, ErrorKind, Event, Lines, Parse, PrefixError, RuleKind, TokenKind};
use typed::ast::{self, Block, Expr, Order, Stmt, Visit};

ll1::ll1_grammar! { grammar typed from "grammars/typed.ll1"; }

struct Digits(String);

impl<'ast> Visit<'ast> for Digits {
    fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
        if let Expr::Num { num, .. } = expr {
            self.0 += num;
        }
        ast::visit_expr(self, expr);
    }
}

#[test]
fn generated_types() {
    let program = typed::parse_program("let mut a = 1; { print (2 + 3) * 4; } sort desc;").unwrap();
    assert_eq!(program.stmts[0], Stmt::Let { r#mut: Some("mut"), name: "a", num: "1", span: 0..14 });
    assert_eq!(program.stmts[2], Stmt::Sorted { order: Order::Desc, span: 38..48 });
    let Stmt::Block(Block { stmt, .. }) = &program.stmts[1] else { panic!("{program:?}") };
    let Stmt::Print { value, .. } = stmt[0].clone() else { panic!("{stmt:?}") };
    assert!(matches!(*value, Expr::Binary { op: "*", .. }));
    assert_eq!(program.stmts[1].span(), 15..37);

    let mut digits = Digits(String::new());
    digits.visit_program(&program);
    assert_eq!(digits.0, "234");

    let (program, errors) = typed::partial_program("print ; print 1;");
    assert!(matches!(program.unwrap().stmts[..], [Stmt::Broken { .. }, Stmt::Print { .. }]));
    assert_eq!(errors.len(), 1);
}

ll1::ll1_grammar! {
    grammar owned;
    option ast = owned;
    option derive = Eq, Hash;
    token NAME = regex "[a-z]+";
    pub pair = key:NAME at@"=" kind:(NAME | "(" pair ")");
}

#[test]
fn owned_types() {
    let pair = owned::parse_pair(&String::from("a=b")).unwrap();
    assert_eq!((pair.key.as_str(), pair.at.clone()), ("a", 1..2));
    assert!(matches!(pair.kind, owned::ast::PairKind::Name { .. }));
    assert!(std::collections::HashSet::from([pair.clone()]).contains(&pair));
}

ll1::ll1_grammar! { grammar all; option collapse; pub a = b; b = c; c = "x"; }
ll1::ll1_grammar! { grammar one; pub a = b; #[collapse] b = c; c = "x"; }

#[test]
fn collapse() {
    let names = |parse: Parse<'_>| Vec::from_iter(parse.tree().root().descendants().map(|node| node.name().to_owned()));
    assert_eq!(names(all::tree_a("x")), ["c"]);
    assert_eq!(names(one::tree_a("x")), ["a", "c"]);
}

#[test]
fn prefixes_and_completion() {
    assert_eq!(typed::prefix_expr("a {1 + 2} b", 3).unwrap().1, 8);
    let error: PrefixError<'_> = typed::prefix_expr("a\n+", 2).unwrap_err();
    assert_eq!(Error::from(error).line(), 2);

    let found = typed::complete_program("sort d", 6).unwrap();
    assert_eq!(found.word(), "d");
    assert_eq!(Vec::from_iter(found.tokens().filter_map(|token| token.literal())), ["asc", "desc"]);
    assert!(found.rules().count() > 0);
}

#[test]
fn errors() {
    assert!(typed::parse_expr("(1 +").unwrap_err().is_incomplete());
    assert_eq!(typed::parse_expr("1 1").unwrap_err().cause(), None);
    let error = Error::custom("a\nb", 2..3, "unknown");
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Custom, "2:1: unknown".into()));
}

fn is_in(leaf: ll1::Leaf<'_>, token: impl TokenKind, rule: impl RuleKind) -> bool {
    leaf.is(token) && leaf.parent().is(rule)
}

#[test]
fn getting_about_in_a_tree() {
    let input = String::from("{ # one\nprint 1; } # two");
    let parse: Parse<'static> = typed::tree_program(&input).into_owned();
    let tree = parse.tree();
    let leaf = tree.leaf_at(14).unwrap();
    assert!(is_in(leaf, typed::Token::Num, typed::Rule::Expr));
    assert_eq!(leaf.ancestors().count(), 5);
    assert_eq!(leaf.text_in(&input), "1");
    assert!(matches!(leaf.parent().next_sibling(), Some(Child::Leaf(next)) if next.text() == ";"));
    let Some(Child::Leaf(print)) = leaf.parent().prev_sibling() else { panic!() };
    assert_eq!(print.trivia().find(|piece| piece.is_comment()).unwrap().text(), "# one");
    assert_eq!(tree.trivia_at_end().filter(|piece| piece.is_comment()).count(), 1);
    assert_eq!(tree.covering(8..15).unwrap().text(), "print 1;");
    assert_eq!(tree.root().child_nodes().rev().count(), 1);
    assert_eq!(tree.walk().filter(|event| matches!(event, Event::Leaf(_))).count(), 5);
}

#[test]
fn lines() {
    let lines = Lines::new("a\n😀b");
    assert_eq!((lines.count(), lines.span(2)), (2, Some(2..7)));
    let [characters, units] = [lines.position(6).unwrap(), lines.position_utf16(6).unwrap()];
    assert_eq!([characters.line, characters.column, units.column], [2, 2, 3]);
    assert_eq!([lines.offset(characters), lines.offset_utf16(units)], [Some(6); 2]);
}
