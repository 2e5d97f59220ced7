//! The token stream, and the extent and wording of lexical errors.

use super::error::{Error, ErrorKind};
use crate::encoded::{Tables, TokenKind};
use crate::hot::lexeme::{END, INVALID, Lexeme, Lexer};
use crate::text::case::spells;
use crate::text::escape::quote;
use crate::text::position::{Locator, Position};
use alloc::format;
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
    pub(crate) tables: &'a Tables,
    pub(crate) input: &'a str,
    pub(crate) locator: Locator<'a>,
    lexer: &'a dyn Lexer,
    at: usize,
}

/// The tokens that `lexer` finds in `input`.
pub fn tokens<'a>(tables: &'a Tables, lexer: &'a dyn Lexer, input: &'a str) -> Tokens<'a> {
    Tokens { tables, input, locator: Locator::new(input), lexer, at: 0 }
}

impl Tokens<'_> {
    /// The next lexeme. Invalid text is widened to the whole mistake: a broken string, or a run of bad characters.
    pub(crate) fn next_lexeme(&mut self) -> Lexeme {
        let mut lexeme = self.lexer.scan(self.input, self.at);
        if lexeme.kind == INVALID && self.opens_string(lexeme) {
            lexeme.end = self.string_end(lexeme).0;
        } else if lexeme.kind == INVALID {
            loop {
                let next = self.lexer.scan(self.input, lexeme.end);
                if next.kind != INVALID
                    || next.start != lexeme.end
                    || self.opens_string(next)
                    || self.comment_opener(next).is_some()
                {
                    break;
                }
                lexeme.end = next.end;
            }
        }
        self.at = lexeme.end;
        lexeme
    }

    /// The length of the opener, if this invalid lexeme is a block comment that runs to the end of the input.
    fn comment_opener(&self, lexeme: Lexeme) -> Option<usize> {
        let openers =
            self.tables.comment_openers.iter().filter_map(|open| spells(self.input, lexeme.start, open, true));
        openers.max().filter(|_| lexeme.end == self.input.len())
    }

    fn opens_string(&self, lexeme: Lexeme) -> bool {
        self.tables.quotes.as_bytes().contains(&self.input.as_bytes()[lexeme.start])
    }

    /// Where a broken string ends, and whether that is at a closing quote and not at the end of its line.
    fn string_end(&self, lexeme: Lexeme) -> (usize, bool) {
        let bytes = self.input.as_bytes();
        let mut escaped = false;
        for (at, &byte) in bytes.iter().enumerate().skip(lexeme.start + 1) {
            if at >= lexeme.end && matches!(byte, b'\n' | b'\r') {
                return (at, false);
            }
            if at + 1 >= lexeme.end && byte == bytes[lexeme.start] && !escaped {
                return (at + 1, true);
            }
            escaped = byte == b'\\' && !escaped;
        }
        (bytes.len(), false)
    }

    /// The error for an invalid lexeme.
    pub(crate) fn error(&mut self, lexeme: Lexeme) -> Error {
        let Lexeme { start, end, .. } = lexeme;
        let (text, position) = (&self.input[start..end], self.locator.locate(start));
        let (what, opener) = if let Some(length) = self.comment_opener(lexeme) {
            ("comment", length)
        } else if self.opens_string(lexeme) && !self.string_end(lexeme).1 {
            ("string", 1)
        } else {
            let what = match text.chars().nth(1) {
                None => "unexpected character",
                Some(_) if self.opens_string(lexeme) => "malformed string",
                Some(_) => "unexpected characters",
            };
            return Error::new(ErrorKind::InvalidToken, start..end, position, format!("{what} {}", quote(text)));
        };
        let message = format!("unclosed {what}: this {} is never closed", quote(&text[..opener]));
        let mut error = Error::new(ErrorKind::Unclosed, start..start + opener, position, message);
        error.0.opener = Some(error.span());
        error
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let lexeme = self.next_lexeme();
        match lexeme.kind {
            END => None,
            INVALID => Some(Err(self.error(lexeme))),
            _ => Some(Ok(Token {
                tables: self.tables,
                input: self.input,
                lexeme,
                position: self.locator.locate(lexeme.start),
            })),
        }
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
