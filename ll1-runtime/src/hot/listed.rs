//! The tokens of a user's own lexer. They are kept, since an error is found by reading them again.

use super::lexeme::{BAD_SPAN, END, INVALID, Lexeme};
use super::lexer::{Lexer, Memory, Place};
use crate::encoded::Tables;
use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// A token as the user's lexer gives it: its kind, or what that says about it, and its span.
pub(crate) type Given = (Result<u32, Option<String>>, Range<usize>);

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
    pub fn new(input: &str, tokens: impl Iterator<Item = Given>) -> Self {
        let mut listed = Self::EMPTY;
        listed.extend(input, tokens);
        listed
    }

    /// Takes more in the same way.
    pub(crate) fn extend(&mut self, input: &str, tokens: impl Iterator<Item = Given>) {
        for (token, span) in tokens {
            let last_end = self.lexemes.last().map_or(0, |last| last.end);
            if span.start < last_end || input.get(span.clone()).is_none() {
                self.lexemes.push(Lexeme { kind: BAD_SPAN, start: last_end, end: input.len() });
                break;
            }
            let mut lexeme = Lexeme { kind: INVALID, start: span.start, end: span.end };
            match token {
                Ok(kind) => lexeme.kind = kind,
                Err(message) => self.messages.extend(message.map(|message| (lexeme, message))),
            }
            self.lexemes.push(lexeme);
        }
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
    fn next(&self, _: &Tables, input: &str, place: &mut Place, _: u32, memory: &mut Memory) -> Lexeme {
        let lexeme = self.lexemes.get(place.index).copied().unwrap_or_else(|| {
            memory.has_run_out = true;
            Lexeme::empty(END, input.len())
        });
        (place.index, place.offset) = (place.index + 1, lexeme.end);
        lexeme
    }
}
