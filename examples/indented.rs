//! An interpreter for a small language that is indented like Python: `cargo run --example indented -- FILE`.

mod common;

use indented::ast::{Expr, Function, Stmt};
use std::collections::HashMap;
use std::ops::Range;
use std::process::ExitCode;

ll1::ll1_grammar! {
    grammar indented from "examples/grammars/indented.ll1";
}

const SAMPLE: &str = "\
def gcd(a, b):
    while b != 0:
        rest = a % b
        a = b
        b = rest
    return a

def factorial(n):
    if n < 2:  # also for 0
        return 1
    else:
        return n * factorial(n - 1)

print(gcd(1071, 462),
      factorial(10))
";

/// How deeply blocks, calls and operations may nest while a program runs.
const DEPTH: usize = 1000;

/// Why a block ends early.
enum Exit {
    Return(i64),
    Fault(Range<usize>, String),
}

/// A function sees only its own variables, and every function that has been defined.
#[derive(Default)]
struct Interpreter<'a> {
    functions: HashMap<&'a str, &'a Function<'a>>,
    variables: HashMap<&'a str, i64>,
}

impl<'a> Interpreter<'a> {
    fn run(&mut self, block: &'a [Stmt<'a>], depth: usize) -> Result<(), Exit> {
        block.iter().try_for_each(|stmt| self.execute(stmt, depth + 1))
    }

    fn execute(&mut self, stmt: &'a Stmt<'a>, depth: usize) -> Result<(), Exit> {
        match stmt {
            Stmt::Assign { name, value, .. } => {
                let value = self.evaluate(value, depth)?;
                self.variables.insert(name, value);
            }
            Stmt::Print { values, .. } => {
                let values = self.evaluate_all(values, depth)?;
                println!("{}", Vec::from_iter(values.iter().map(i64::to_string)).join(" "));
            }
            Stmt::Return { value, .. } => return Err(Exit::Return(self.evaluate(value, depth)?)),
            Stmt::If { branches, otherwise, .. } => {
                for (test, body) in branches {
                    if self.evaluate(test, depth)? != 0 {
                        return self.run(&body.stmts, depth);
                    }
                }
                if let Some(body) = otherwise {
                    self.run(&body.stmts, depth)?;
                }
            }
            Stmt::While { test, body, .. } => {
                while self.evaluate(test, depth)? != 0 {
                    self.run(&body.stmts, depth)?;
                }
            }
            Stmt::Function(function) => _ = self.functions.insert(function.name, function),
        }
        Ok(())
    }

    fn evaluate_all(&mut self, all: &'a [Expr<'a>], depth: usize) -> Result<Vec<i64>, Exit> {
        all.iter().map(|expr| self.evaluate(expr, depth + 1)).collect()
    }

    fn evaluate(&mut self, expr: &'a Expr<'a>, depth: usize) -> Result<i64, Exit> {
        let fault = |span: &Range<usize>, message: String| Exit::Fault(span.clone(), message);
        match expr {
            Expr::Number { value, .. } => Ok(*value),
            Expr::Name { name, arguments: None, span } => {
                self.variables.get(name).copied().ok_or_else(|| fault(span, format!("`{name}` has no value")))
            }
            _ if depth > DEPTH => Err(fault(&expr.span(), "this is nested too deeply".into())),
            Expr::Negate { operand, span } => {
                let value = self.evaluate(operand, depth + 1)?;
                value.checked_neg().ok_or_else(|| fault(span, format!("-({value}) is no 64-bit number")))
            }
            Expr::Binary { left, op, right, span } => {
                let (a, b) = (self.evaluate(left, depth + 1)?, self.evaluate(right, depth + 1)?);
                apply(op, a, b).ok_or_else(|| fault(span, format!("{a} {op} {b} is no 64-bit number")))
            }
            Expr::Name { name, arguments: Some(arguments), span } => {
                let count = arguments.len();
                let function = self.functions.get(name).copied().filter(|function| function.parameters.len() == count);
                let function =
                    function.ok_or_else(|| fault(span, format!("no function `{name}` takes {count} arguments")))?;
                let own = function.parameters.iter().copied().zip(self.evaluate_all(arguments, depth)?).collect();
                let callers = std::mem::replace(&mut self.variables, own);
                let exit = self.run(&function.body.stmts, depth);
                self.variables = callers;
                match exit {
                    Ok(()) => Ok(0),
                    Err(Exit::Return(value)) => Ok(value),
                    Err(fault) => Err(fault),
                }
            }
        }
    }
}

fn apply(op: &str, a: i64, b: i64) -> Option<i64> {
    match op {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "//" => a.checked_div_euclid(b),
        "%" => a.checked_rem_euclid(b),
        "==" => Some((a == b).into()),
        "!=" => Some((a != b).into()),
        "<" => Some((a < b).into()),
        _ => Some((a > b).into()),
    }
}

fn main() -> ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    let parse = indented::tree_program(&source.text);
    if !parse.errors().is_empty() {
        return source.report(parse.errors());
    }
    source.show(indented::parse_program(&source.text), |program| {
        if let Err(Exit::Fault(span, message)) = Interpreter::default().run(&program.stmts, 0) {
            common::fail(1, &format!("{}:{}: {message}", source.name, ll1::Position::of(&source.text, span.start)));
        }
    })
}
