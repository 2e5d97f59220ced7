//! The baseline for `option ast`: the syntax of Lua as types that are written out, and keep no spans.

// Only `Debug` reads the fields here.
#![allow(dead_code)]

ll1::ll1_grammar! { pub grammar lua from "src/bin/lua/written.ll1"; }

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub stats: Vec<Stat<'a>>,
    /// The values of a closing `return`.
    pub last: Option<Vec<Exp<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Stat<'a> {
    Empty,
    /// What an error has left of a statement, by its place.
    Broken(std::ops::Range<usize>),
    Assign(Vec<Exp<'a>>, Vec<Exp<'a>>),
    Call(Exp<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While(Exp<'a>, Block<'a>),
    Repeat(Block<'a>, Exp<'a>),
    If(Vec<(Exp<'a>, Block<'a>)>, Option<Block<'a>>),
    /// The variable; the first value, the last and the step; and the body.
    For(&'a str, Box<(Exp<'a>, Exp<'a>, Option<Exp<'a>>)>, Block<'a>),
    ForIn(Vec<&'a str>, Vec<Exp<'a>>, Block<'a>),
    Function(FunctionName<'a>, Function<'a>),
    LocalFunction(&'a str, Function<'a>),
    /// Each name with its attribute, and the values.
    Local(Vec<(&'a str, Option<&'a str>)>, Vec<Exp<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Exp<'a> {
    Nil,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Varargs,
    Function(Box<Function<'a>>),
    Name(&'a str),
    Index(Box<(Exp<'a>, Exp<'a>)>),
    Field(Box<Exp<'a>>, &'a str),
    /// What is called, the method after a `:`, and the arguments.
    Call(Box<Exp<'a>>, Option<&'a str>, Vec<Exp<'a>>),
    /// Parentheses cut a call down to one value, so they stay.
    Parenthesised(Box<Exp<'a>>),
    Table(Vec<Field<'a>>),
    Unary(&'a str, Box<Exp<'a>>),
    Binary(&'a str, Box<(Exp<'a>, Exp<'a>)>),
}

impl<'a> Exp<'a> {
    pub fn binary(left: Self, operator: &'a str, right: Self) -> Self {
        Self::Binary(operator, Box::new((left, right)))
    }
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(&'a str, Exp<'a>),
    Item(Exp<'a>),
}

#[derive(Debug, PartialEq)]
pub struct FunctionName<'a> {
    pub path: Vec<&'a str>,
    pub method: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}
