//! Feeds the tokens of a lexer to a parser.

use super::driver::{Input, Stop};
use super::lexeme::{END, Lexeme};
use super::lexer::{Lexer, Memory, Place};
use super::lookahead::{Lookahead, Source, Spot};
use super::starts::Gap;
use crate::encoded::{ORDINARY, Tables};
use core::ops::Range;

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
    lookahead: Lookahead,
    /// The text read by the failed guard that has got furthest, and is the first to get so far.
    pub(crate) miss: Range<usize>,
}

impl<'input, L: Lexer> Cursor<'input, L> {
    #[inline]
    pub(crate) fn new(tables: &'input Tables, lexer: L, text: &'input str, place: Place, mode: u32) -> Self {
        let mut cursor = Self {
            tables,
            lexer,
            text,
            ahead: Lexeme::empty(END, place.offset),
            previous_end: 0,
            place,
            mode,
            memory: Memory::default(),
            lookahead: Lookahead::default(),
            miss: 0..0,
        };
        cursor.advance();
        cursor
    }

    /// Goes on from a token that was lexed elsewhere.
    pub(crate) fn move_to(&mut self, Spot { lexeme, after }: Spot) {
        (self.ahead, self.place) = (lexeme, after);
    }

    /// The place after the lookahead.
    #[inline(always)]
    pub(crate) fn place(&self) -> Place {
        if self.has_modes() { self.place } else { Place { offset: self.ahead.end, ..Place::default() } }
    }

    /// The token at a `place` further on, which then lies after it.
    #[inline(never)]
    pub(crate) fn look(&mut self, place: &mut Place, mode: u32) -> Lexeme {
        self.lexer.next(self.tables, self.text, place, mode, &mut self.memory)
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

    #[inline(never)]
    fn holds(&mut self, guard: u32) -> Result<bool, Stop> {
        let spot = Spot { lexeme: self.ahead, after: self.place() };
        let source = Source { tables: self.tables, lexer: &self.lexer, input: self.text, memory: &mut self.memory };
        self.lookahead.forget_before(spot.after.offset);
        let outcome = self.lookahead.ask(source, guard, spot)?;
        if outcome.reach > self.miss.end {
            self.miss = spot.lexeme.start..outcome.reach;
        }
        Ok(outcome.holds)
    }
}
