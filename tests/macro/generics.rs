//! Parameters on a grammar, and `option error`.

#![deny(warnings)]

use bumpalo::Bump;
use std::fmt::Display;
use std::num::ParseIntError;
use std::str::FromStr;

#[derive(Debug, PartialEq)]
enum Expr<'a> {
    Name(&'a str),
    Call(&'a Expr<'a>, &'a [&'a Expr<'a>]),
}

on_both! { arena [<'a>] {
    option rewrite;
    option state = &'a Bump;
    token NAME = regex "[a-z]+";
    pub expr: &'a Expr<'a>
        = f:expr "(" all:expr ** "," ")" => { state.alloc(Expr::Call(f, state.alloc_slice_copy(&all))) }
        | name:NAME => { state.alloc(Expr::Name(state.alloc_str(name))) };
}
    fn the_value_outlives_the_input() {
        let arena = Bump::new();
        let expr = g::parse_expr(&String::from("f(x)"), &mut &arena).unwrap();
        assert_eq!(expr, &Expr::Call(&Expr::Name("f"), &[&Expr::Name("x")]));
    }
}

trait Build<'text> {
    type Node;
    fn leaf(&mut self, text: &'text str) -> Self::Node;
    fn list(&mut self, all: Vec<Self::Node>) -> Self::Node;
}

struct Count;

impl Build<'_> for Count {
    type Node = usize;
    fn leaf(&mut self, _: &str) -> usize {
        1
    }
    fn list(&mut self, all: Vec<usize>) -> usize {
        all.into_iter().sum()
    }
}

impl<'text> Build<'text> for Vec<&'text str> {
    type Node = String;
    fn leaf(&mut self, text: &'text str) -> String {
        self.push(text);
        text.into()
    }
    fn list(&mut self, all: Vec<String>) -> String {
        format!("[{}]", all.join(", "))
    }
}

on_both! { builders [<B: Build<'input>>] {
    option state = B;
    skip " ";
    token NAME = regex "[a-z]+";
    #[fallback(state.leaf("?"))]
    pub node: B::Node = text:NAME => { state.leaf(text) } | "(" all:node* ")" => { state.list(all) };
}
    fn one_grammar_serves_two() {
        let mut names = Vec::new();
        assert_eq!(g::parse_node("(a (b c))", &mut names).unwrap(), "[a, [b, c]]");
        assert_eq!((g::parse_node("(a (b c))", &mut Count), names), (Ok(3), vec!["a", "b", "c"]));
        assert_eq!(g::partial_node("", &mut Vec::new()).0.unwrap(), "?");
        assert_eq!(g::parse_node(&format!("{}a{}", "(".repeat(1500), ")".repeat(1500)), &mut Count), Ok(1));
    }
}

ll1::ll1_grammar! {
    grammar numbers<T, const N: usize = 2> where T: r#FromStr + std::fmt::Debug, <T as self::FromStr>::Err: Display;
    option lexer = external;
    token NUM;
    pub row: [T; N] = all:number* =>? { all.try_into().map_err(|_| format!("expected {N} numbers")) };
    number: T = text:NUM =>? { text.parse() };
}

#[test]
fn a_where_clause_and_constants_work() {
    let tokens = [0..1, 1..2].map(|span| (Ok::<_, ()>(numbers::Token::Num), span));
    assert_eq!(numbers::parse_row("12", tokens.clone()), Ok([1.0, 2.0]));
    assert_eq!(numbers::parse_row::<u8, 3>("12", tokens).unwrap_err().message(), "expected 3 numbers");
}

#[derive(Debug, PartialEq)]
enum Fault<'a> {
    Syntax(usize),
    Number(ParseIntError),
    Unknown(&'a str),
}

impl From<ll1::Error> for Fault<'_> {
    fn from(error: ll1::Error) -> Self {
        Self::Syntax(error.column())
    }
}

impl From<ParseIntError> for Fault<'_> {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

on_both! { own_errors {
    option error = Fault<'_>;
    token NAME = regex "[a-z]+";
    token NUM = regex "[0-9]+";
    pub all: Vec<u8> = byte ++ ",";
    #[fallback]
    byte: u8 = text:NUM =>? { text.parse::<u8>() } | name:NAME =>? { Err(Fault::Unknown(name)) };
}
    fn errors_keep_their_type() {
        let overflow = || Fault::Number("300".parse::<u8>().unwrap_err());
        assert_eq!(["1", "300", "1,x", "1,"].map(g::parse_all), [Ok(vec![1]), Err(overflow()), Err(Fault::Unknown("x")), Err(Fault::Syntax(3))]);
        assert_eq!(g::partial_all("300,1?,x"), (Some(vec![0, 1, 0]), vec![overflow(), Fault::Syntax(6), Fault::Unknown("x")]));
    }
}

on_both! { named_like_generated_items [<Parser: Default, Values: From<Parser>, Token, Vec, Result, const TABLES: usize>] {
    option state = (Token, Vec, Result, [u8; TABLES]);
    #[fallback(Parser::default().into())]
    pub s: Values = all:"a"* => { let _ = all; Parser::default().into() };
}
    fn a_parameter_can_have_any_name() {
        let mut state = ((), (), (), [0; 2]);
        assert_eq!(g::parse_s::<u8, u32, _, _, _, 2>("aa", &mut state), Ok(0));
        assert_eq!(g::partial_s::<u8, u32, _, _, _, 2>("aa", &mut state).0, Some(0));
    }
}
