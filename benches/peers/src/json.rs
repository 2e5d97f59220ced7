//! JSON by hand: recursive descent over logos.

use crate::cursor::{Cursor, Parsed};
use shared::Value;

/// The `Token` enum, with further variants. Only lelwel wants white space as a token.
macro_rules! json_tokens {
    ($(#[$attribute:meta])* { $($more:tt)* }) => {
        #[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
        $(#[$attribute])*
        pub enum Token {
            #[token("null")] Null,
            #[token("true")] True,
            #[token("false")] False,
            #[token("[")] LBracket,
            #[token("]")] RBracket,
            #[token("{")] LBrace,
            #[token("}")] RBrace,
            #[token(",")] Comma,
            #[token(":")] Colon,
            #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] String,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
            $($more)*
        }
    };
}
pub(crate) use json_tokens;

json_tokens!(
    #[logos(skip r"[ \t\r\n]+")]
    {}
);

pub fn parse(input: &str) -> Parsed<Value<'_>> {
    Cursor::parse(input, value)
}

fn value<'a>(cursor: &mut Cursor<'a, Token>) -> Parsed<Value<'a>> {
    let (token, offset) = (cursor.peek(), cursor.offset());
    let text = cursor.bump();
    Ok(match token {
        Some(Token::Null) => Value::Null,
        Some(Token::True) => Value::Bool(true),
        Some(Token::False) => Value::Bool(false),
        Some(Token::Number) => Value::Number(text.parse().map_err(|_| offset)?),
        Some(Token::String) => Value::String(text),
        Some(Token::LBracket) => Value::Array(cursor.list(Token::Comma, Token::RBracket, value)?),
        Some(Token::LBrace) => Value::Object(cursor.list(Token::Comma, Token::RBrace, member)?),
        _ => return Err(offset),
    })
}

fn member<'a>(cursor: &mut Cursor<'a, Token>) -> Parsed<(&'a str, Value<'a>)> {
    let key = cursor.expect(Token::String)?;
    cursor.expect(Token::Colon)?;
    Ok((key, value(cursor)?))
}
