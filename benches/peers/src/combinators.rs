//! JSON with winnow, dispatching on the first character as its docs advise for speed.

use shared::Value;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_till, take_while};

type Parsed<T> = Result<T, EmptyError>;

pub fn parse(input: &str) -> Option<Value<'_>> {
    preceded(multispace0, value).parse(input).ok()
}

fn value<'a>(input: &mut &'a str) -> Parsed<Value<'a>> {
    let member = separated_pair(terminated(string, multispace0), mark(':'), value);
    let mut object = delimited(mark('{'), separated(0.., member, mark(',')), '}');
    let mut array = delimited(mark('['), separated(0.., value, mark(',')), ']');
    let bare = dispatch! { peek(any);
        'n' => "null".map(|_| Value::Null),
        't' => "true".map(|_| Value::Bool(true)),
        'f' => "false".map(|_| Value::Bool(false)),
        '"' => string.map(Value::String),
        '[' => array.by_ref().map(Value::Array),
        '{' => object.by_ref().map(Value::Object),
        _ => number.map(Value::Number),
    };
    terminated(bare, multispace0).parse_next(input)
}

fn mark<'a>(mark: char) -> impl Parser<&'a str, char, EmptyError> {
    terminated(mark, multispace0)
}

fn number(input: &mut &str) -> Parsed<f64> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), digit1, opt(('.', digit1)), opt(exponent)).take().parse_to().parse_next(input)
}

fn string<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let plain = || take_till(0.., |c: char| c == '"' || c == '\\' || c < ' ');
    let escape = dispatch! { preceded('\\', any);
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
        'u' => take_while(4, |c: char| c.is_ascii_hexdigit()).void(),
        _ => fail,
    };
    ('"', plain(), repeat::<_, _, (), _, _>(0.., (escape, plain())), '"').take().parse_next(input)
}
