//! The lexer as the cold path sees it: with the extent and the wording of lexical errors.

use super::error::{Error, ErrorKind};
use crate::encoded::{ANY_MODE, Tables};
use crate::hot::lexeme::{INVALID, Lexeme, Lexer, MISPLACED, Memory, Place, UNCLOSED_COMMENT, UNCLOSED_TOKEN};
use crate::text::escape::quote;
use crate::text::position::Locator;
use alloc::collections::BTreeMap;
use alloc::format;

#[derive(Clone)]
pub(crate) struct Stream<'a> {
    pub tables: &'a Tables,
    pub input: &'a str,
    pub locator: Locator<'a>,
    lexer: &'a dyn Lexer,
    memory: Memory,
    /// The openers that are never closed, by their starts.
    unclosed: BTreeMap<usize, Lexeme>,
}

impl<'a> Stream<'a> {
    pub fn new(tables: &'a Tables, lexer: &'a dyn Lexer, input: &'a str) -> Self {
        Self {
            tables,
            input,
            locator: Locator::new(input),
            lexer,
            memory: Memory::default(),
            unclosed: BTreeMap::new(),
        }
    }

    /// The token after `place`. Bad text is widened to the whole mistake: a block that never ends, a broken string,
    /// or a run of bad characters.
    pub fn next(&mut self, place: &mut Place, mode: u32) -> Lexeme {
        let mut lexeme = place.next(&self.lexer, self.input, mode, &mut self.memory);
        match lexeme.kind {
            UNCLOSED_COMMENT | UNCLOSED_TOKEN => {
                self.unclosed.insert(lexeme.start, lexeme);
                (lexeme.kind, lexeme.end) = (INVALID, self.input.len());
            }
            INVALID if self.opens_string(lexeme) => lexeme.end = self.string_end(lexeme).0,
            INVALID => lexeme = self.bad_run(lexeme, mode),
            _ => return lexeme,
        }
        place.offset = lexeme.end;
        lexeme
    }

    fn bad_run(&mut self, mut run: Lexeme, mode: u32) -> Lexeme {
        loop {
            let next = self.lexer.scan(self.input, run.end, mode, &mut self.memory);
            if next.kind != INVALID || next.start != run.end || self.opens_string(next) {
                break;
            }
            run.end = next.end;
        }
        let elsewhere = || self.lexer.scan(&self.input[..run.end], run.start, ANY_MODE, &mut Memory::default());
        let is_token = |token: Lexeme| token.kind < MISPLACED && token.start == run.start;
        if self.tables.contexts.count > 0 && is_token(elsewhere()) { Lexeme { kind: MISPLACED, ..run } } else { run }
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
    pub fn error(&mut self, lexeme: Lexeme) -> Error {
        let Lexeme { start, end, .. } = lexeme;
        let (text, position) = (&self.input[start..end], self.locator.locate(start));
        let (what, opener) = if let Some(opener) = self.unclosed.get(&start).filter(|_| end == self.input.len()) {
            (if opener.kind == UNCLOSED_COMMENT { "comment" } else { "block" }, opener.end - start)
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
