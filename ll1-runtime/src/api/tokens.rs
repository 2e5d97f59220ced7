//! The tokens of an input, one by one.

use super::error::Error;
use super::stream::Stream;
use crate::encoded::{ANY_MODE, Tables, TokenKind};
use crate::hot::lexeme::{END, FIRST_FAULT, Lexeme};
use crate::hot::lexer::{Lexer, Place};
use crate::hot::listed::Listed;
use crate::text::position::Position;
use alloc::vec;
use core::fmt;
use core::ops::Range;

/// A token of the stream.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) input: &'a str,
    pub(crate) lexeme: Lexeme,
    pub(crate) position: Position,
}

impl<'a> Token<'a> {
    /// Its variant of the grammar's `Token` enum. The end of input and invalid text have none.
    pub fn kind<K: TokenKind>(&self) -> Option<K> {
        K::find(self.tables, self.lexeme.kind)
    }

    /// The name of its class. An unnamed literal is called by its text, and the end of input `$`.
    pub fn name(&self) -> &'a str {
        self.tables.token_name(self.lexeme.kind)
    }

    /// Its text.
    pub fn text(&self) -> &'a str {
        &self.input[self.span()]
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.lexeme.start..self.lexeme.end
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> usize {
        self.position.line
    }

    /// The column at which it starts, in characters from 1.
    pub fn column(&self) -> usize {
        self.position.column
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} at {}", self.name(), self.text(), self.position)
    }
}

/// The tokens of an input. Text that is no token gives an error, and the stream goes on after it.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub(crate) stream: Stream<'a>,
    /// The tokens that a parser has found. Unless they reach the end of input, the rest are lexed from `place`, as if
    /// any token could stand anywhere.
    pub(crate) parsed: vec::IntoIter<Lexeme>,
    pub(crate) place: Place,
}

/// The tokens that `lexer` finds in `input` with no help from a parser.
pub fn tokens<'a>(tables: &'a Tables, lexer: &'a dyn Lexer, input: &'a str) -> Tokens<'a> {
    Tokens { stream: Stream::new(tables, lexer, input), parsed: vec::IntoIter::default(), place: Place::default() }
}

/// The tokens of a user's own lexer.
pub fn listed_tokens<'a>(tables: &'a Tables, listed: Listed, input: &'a str) -> Tokens<'a> {
    static NO_MORE: Listed = Listed::EMPTY;
    let mut stream = Stream::new(tables, &NO_MORE, input);
    stream.messages = listed.messages().to_vec().into();
    Tokens { stream, parsed: listed.lexemes.into_iter(), place: Place::default() }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let stream = &mut self.stream;
        let lexeme = match self.parsed.as_slice() {
            [last] if last.kind == END => *last,
            _ => self.parsed.next().unwrap_or_else(|| stream.next(&mut self.place, ANY_MODE)),
        };
        match lexeme.kind {
            END => None,
            FIRST_FAULT.. => Some(Err(stream.error(lexeme))),
            _ => Some(Ok(Token {
                tables: stream.tables,
                input: stream.input,
                lexeme,
                position: stream.locator.locate(lexeme.start),
            })),
        }
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
