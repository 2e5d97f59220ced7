//! One token of lookahead over logos, for the hand-written parsers.

use logos::{Lexer, Logos};

/// An error is the offset at which the parser stopped.
pub type Parsed<T> = Result<T, usize>;

pub struct Cursor<'a, T: Logos<'a>> {
    lexer: Lexer<'a, T>,
    pub token: Option<Result<T, ()>>,
}

impl<'a, T: Logos<'a, Source = str, Extras = (), Error = ()> + Copy + PartialEq> Cursor<'a, T> {
    /// Runs `rule` on all of `input`.
    pub fn parse<V>(input: &'a str, rule: impl FnOnce(&mut Self) -> Parsed<V>) -> Parsed<V> {
        let mut lexer = T::lexer(input);
        let mut cursor = Self { token: lexer.next(), lexer };
        let value = rule(&mut cursor)?;
        if cursor.token.is_none() { Ok(value) } else { Err(cursor.offset()) }
    }

    pub fn offset(&self) -> usize {
        self.lexer.span().start
    }

    #[inline]
    pub fn peek(&self) -> Option<T> {
        self.token?.ok()
    }

    #[inline]
    pub fn bump(&mut self) -> &'a str {
        let text = self.lexer.slice();
        self.token = self.lexer.next();
        text
    }

    #[inline]
    pub fn eat(&mut self, token: T) -> bool {
        self.expect(token).is_ok()
    }

    #[inline]
    pub fn expect(&mut self, token: T) -> Parsed<&'a str> {
        if self.token == Some(Ok(token)) { Ok(self.bump()) } else { Err(self.offset()) }
    }

    /// Items up to and with `close`.
    #[inline]
    pub fn list<V>(&mut self, comma: T, close: T, item: impl Fn(&mut Self) -> Parsed<V>) -> Parsed<Vec<V>> {
        let mut items = Vec::new();
        if self.eat(close) {
            return Ok(items);
        }
        loop {
            items.push(item(self)?);
            if !self.eat(comma) {
                return self.expect(close).map(|_| items);
            }
        }
    }
}
