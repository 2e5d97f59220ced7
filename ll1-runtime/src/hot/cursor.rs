//! Feeds the tokens of a lexer to a parser.

use super::driver::Input;
use super::lexeme::{Lexeme, Lexer};
use super::marks::Gap;

/// A lexer with one token of lookahead.
pub struct Cursor<'input, L> {
    pub(crate) lexer: L,
    pub(crate) text: &'input str,
    pub(crate) ahead: Lexeme,
    previous_end: usize,
}

impl<'input, L: Lexer> Cursor<'input, L> {
    #[inline]
    pub(crate) fn new(lexer: L, text: &'input str) -> Self {
        let ahead = lexer.scan(text, 0);
        Self { lexer, text, ahead, previous_end: 0 }
    }
}

impl<'input, L: Lexer> Input<'input> for Cursor<'input, L> {
    const STRICT: bool = false;

    #[inline(always)]
    fn lexeme(&self) -> Lexeme {
        self.ahead
    }

    #[inline(always)]
    fn text(&self) -> &'input str {
        &self.text[self.ahead.start..self.ahead.end]
    }

    #[inline(always)]
    fn gap(&self) -> Gap {
        Gap { start: self.previous_end, end: self.ahead.start }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> bool {
        self.previous_end = self.ahead.end;
        self.ahead = self.lexer.scan(self.text, self.ahead.end);
        true
    }
}
