//! The tokens of a user's own lexer. They are kept, since an error is found by reading them again.

use super::lexeme::{BAD_SPAN, END, INVALID, Lexeme};
use super::lexer::{Lexer, Memory, Place};
use crate::encoded::Tables;
use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// Tokens in order, each within the input and on the boundaries of characters.
pub struct Listed {
    pub(crate) lexemes: Vec<Lexeme>,
    /// What the lexer has said about its errors, in their order.
    messages: Vec<(Lexeme, String)>,
}

impl Listed {
    /// No tokens.
    pub(crate) const EMPTY: Self = Self { lexemes: Vec::new(), messages: Vec::new() };

    /// Takes `tokens` up to the first whose span is impossible. A fault then stands for the rest of the input.
    pub fn new<T, E>(
        input: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
        kind: impl Fn(T) -> u32,
        message: impl Fn(E) -> Option<String>,
    ) -> Self {
        let mut listed = Self::EMPTY;
        for (token, span) in tokens {
            let last_end = listed.lexemes.last().map_or(0, |last| last.end);
            if span.start < last_end || input.get(span.clone()).is_none() {
                listed.lexemes.push(Lexeme { kind: BAD_SPAN, start: last_end, end: input.len() });
                break;
            }
            let mut lexeme = Lexeme { kind: INVALID, start: span.start, end: span.end };
            match token {
                Ok(token) => lexeme.kind = kind(token),
                Err(error) => listed.messages.extend(message(error).map(|message| (lexeme, message))),
            }
            listed.lexemes.push(lexeme);
        }
        listed
    }
}

impl Lexer for Listed {
    /// Tokens can be empty, so only `next` can tell which comes next. Each error of the user's lexer stays one.
    fn scan(&self, input: &str, _: usize, _: u32, _: &mut Memory) -> Lexeme {
        Lexeme::empty(END, input.len())
    }

    fn reads_text(&self) -> bool {
        false
    }

    fn messages(&self) -> &[(Lexeme, String)] {
        &self.messages
    }

    #[inline(always)]
    fn has_modes(&self) -> bool {
        true
    }

    #[inline(always)]
    fn next(&self, _: &Tables, input: &str, place: &mut Place, _: u32, _: &mut Memory) -> Lexeme {
        let lexeme = self.lexemes.get(place.index).copied().unwrap_or(Lexeme::empty(END, input.len()));
        (place.index, place.offset) = (place.index + 1, lexeme.end);
        lexeme
    }
}
