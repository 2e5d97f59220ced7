//! What all contenders share: the inputs, the values that they build, and the loop in which they are timed.

pub mod inputs;

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::time::Instant;

/// A JSON value. Strings are borrowed, quotes and escapes included.
#[derive(Clone, Debug)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

/// A statement of the statement language.
#[derive(Debug)]
pub enum Stmt<'a> {
    Let(&'a str, Expr<'a>),
    Assign(&'a str, Expr<'a>),
    If(Expr<'a>, Vec<Stmt<'a>>, Option<Vec<Stmt<'a>>>),
    While(Expr<'a>, Vec<Stmt<'a>>),
    Return(Expr<'a>),
}

/// An expression of the statement language.
#[derive(Debug)]
pub enum Expr<'a> {
    Number(u64),
    Name(&'a str),
    Call(&'a str, Vec<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    Binary(Op, Box<(Expr<'a>, Expr<'a>)>),
}

/// Its operators, on five levels.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Or,
    And,
    Equal,
    Less,
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Op {
    /// The operation on two operands.
    #[inline]
    pub fn of<'a>(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        Expr::Binary(self, Box::new((left, right)))
    }
}

/// Serves the runner: prints a digest of what `parse` gives, then for each line read the seconds that one parse takes.
/// Dropping the result is not timed.
pub fn serve<T, S: Debug>(parse: impl Fn() -> T, summary: impl FnOnce(T) -> S) {
    let mut hasher = DefaultHasher::new();
    format!("{:?}", summary(parse())).hash(&mut hasher);
    println!("{}", hasher.finish());
    for _ in std::io::stdin().lines() {
        let start = Instant::now();
        let result = black_box(parse());
        let seconds = start.elapsed().as_secs_f64();
        drop(result);
        println!("{seconds}");
    }
}

/// The contender and the input that a worker's arguments name.
pub fn job() -> (String, String, String) {
    let [_, contender, kind]: [String; 3] =
        std::env::args().collect::<Vec<_>>().try_into().expect("a contender and an input");
    let input = inputs::generate(&kind, inputs::BYTES);
    (contender, kind, input)
}
