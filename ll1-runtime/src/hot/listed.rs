//! The tokens of a user's own lexer. They are kept, since an error is found by reading them again.

use super::lexeme::{BAD_SPAN, END, INVALID, Lexeme};
use super::lexer::{Lexer, Memory, Place};
use crate::encoded::Tables;
use alloc::vec::Vec;
use core::ops::Range;

/// Tokens in order, each within the input and on the boundaries of characters.
pub struct Listed(pub(crate) Vec<Lexeme>);

impl Listed {
    /// Takes `tokens` up to the first whose span is impossible. A fault then stands for the rest of the input.
    pub fn new<T, E>(
        input: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
        kind: impl Fn(T) -> u32,
    ) -> Self {
        let mut lexemes: Vec<Lexeme> = Vec::new();
        for (token, span) in tokens {
            let last_end = lexemes.last().map_or(0, |last| last.end);
            if span.start < last_end || input.get(span.clone()).is_none() {
                lexemes.push(Lexeme { kind: BAD_SPAN, start: last_end, end: input.len() });
                break;
            }
            lexemes.push(Lexeme { kind: token.map_or(INVALID, &kind), start: span.start, end: span.end });
        }
        Self(lexemes)
    }
}

impl Lexer for Listed {
    /// Tokens can be empty, so only `next` can tell which comes next. Each error of the user's lexer stays one.
    fn scan(&self, input: &str, _: usize, _: u32, _: &mut Memory) -> Lexeme {
        Lexeme::empty(END, input.len())
    }

    #[inline(always)]
    fn has_modes(&self) -> bool {
        true
    }

    #[inline(always)]
    fn next(&self, _: &Tables, input: &str, place: &mut Place, _: u32, _: &mut Memory) -> Lexeme {
        let lexeme = self.0.get(place.index).copied().unwrap_or(Lexeme::empty(END, input.len()));
        (place.index, place.offset) = (place.index + 1, lexeme.end);
        lexeme
    }
}
