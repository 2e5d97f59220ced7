//! An input for the driver that comes straight from the lexer, and keeps no record for trials.

use super::rivals::Misses;
use crate::api::stream::Stream;
use crate::hot::driver::{Input, Stop};
use crate::hot::lexeme::Lexeme;
use crate::hot::lexer::Place;
use crate::hot::lookahead::Spot;
use crate::hot::starts::Gap;

/// Tokens straight from the lexer, for as long as `passed` says so of each one that is matched.
pub(super) struct Straight<'r, 'l, F> {
    pub stream: &'r mut Stream<'l>,
    /// The place after the lookahead.
    pub place: Place,
    pub ahead: Lexeme,
    mode: u32,
    pub passed: F,
    pub misses: Misses,
}

impl<'r, 'l, F> Straight<'r, 'l, F> {
    /// The tokens from `place` on, of which the first is lexed in `mode`.
    pub fn new(stream: &'r mut Stream<'l>, mut place: Place, mode: u32, passed: F) -> Self {
        Self { ahead: stream.next(&mut place, mode), stream, place, mode, passed, misses: Misses::default() }
    }
}

impl<'input, F: FnMut(Lexeme) -> bool> Input<'input> for Straight<'_, '_, F> {
    const STRICT: bool = false;

    #[inline(always)]
    fn lexeme(&self) -> Lexeme {
        self.ahead
    }

    fn text(&self) -> &'input str {
        ""
    }

    fn gap(&self) -> Gap {
        Gap::default()
    }

    #[inline(always)]
    fn has_modes(&self) -> bool {
        self.stream.tables.contexts.count > 0
    }

    #[inline(always)]
    fn set_mode(&mut self, mode: u32) {
        self.mode = mode;
    }

    #[inline(always)]
    fn advance(&mut self) -> bool {
        let goes_on = (self.passed)(self.ahead);
        if goes_on {
            self.ahead = self.stream.next(&mut self.place, self.mode);
        }
        goes_on
    }

    fn holds(&mut self, guard: u32) -> Result<bool, Stop> {
        let spot = Spot { lexeme: self.ahead, after: self.place };
        let outcome = self.stream.outcome(guard, spot)?;
        self.misses.note(guard, spot, outcome);
        Ok(outcome.holds)
    }
}
