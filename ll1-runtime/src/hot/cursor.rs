//! Feeds the tokens of a lexer to a parser.

use super::driver::Input;
use super::lexeme::Lexeme;
use super::lexer::{Lexer, Memory, Place};
use super::starts::Gap;
use crate::encoded::{ORDINARY, Tables};

/// A lexer with one token of lookahead.
pub struct Cursor<'input, L> {
    tables: &'input Tables,
    pub(crate) lexer: L,
    pub(crate) text: &'input str,
    pub(crate) ahead: Lexeme,
    previous_end: usize,
    place: Place,
    /// The mode for the token after the lookahead.
    mode: u32,
    memory: Memory,
}

impl<'input, L: Lexer> Cursor<'input, L> {
    #[inline]
    pub(crate) fn new(tables: &'input Tables, lexer: L, text: &'input str, mode: u32) -> Self {
        let mut cursor = Self {
            tables,
            lexer,
            text,
            ahead: Lexeme::default(),
            previous_end: 0,
            place: Place::default(),
            mode,
            memory: Memory::default(),
        };
        cursor.advance();
        cursor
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

    #[inline(always)]
    fn has_modes(&self) -> bool {
        self.lexer.has_modes()
    }

    #[inline(always)]
    fn set_mode(&mut self, mode: u32) {
        self.mode = mode;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> bool {
        self.previous_end = self.ahead.end;
        self.ahead = if self.has_modes() {
            self.lexer.next(self.tables, self.text, &mut self.place, self.mode, &mut self.memory)
        } else {
            self.lexer.scan(self.text, self.ahead.end, ORDINARY, &mut self.memory)
        };
        true
    }
}
