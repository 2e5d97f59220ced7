//! The one trait through which the parsers take tokens, and the parts that all lexers share.

use crate::driver::Input;
use crate::marks::Gap;

/// The kind of the end of input.
pub const END: u32 = 0;
/// The kind of text that no token matches, and of a block comment that never ends.
pub const INVALID: u32 = 1 << 30;

/// A token's kind and place. Only the end of input and tokens that recovery made up are empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lexeme {
    /// An index into the token table, or [`INVALID`].
    pub kind: u32,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

impl Lexeme {
    /// An empty token at byte `at`.
    #[inline(always)]
    pub fn empty(kind: u32, at: usize) -> Self {
        Self { kind, start: at, end: at }
    }

    pub(crate) fn is_invalid(self) -> bool {
        self.kind == INVALID
    }

    pub(crate) fn is_missing(self) -> bool {
        self.start == self.end && self.kind != END
    }
}

/// A source of tokens.
pub trait Lexer: Sync {
    /// The first token of `input` at or after byte `from`, passing over skipped text.
    fn scan(&self, input: &str, from: usize) -> Lexeme;
}

impl Lexer for &dyn Lexer {
    fn scan(&self, input: &str, from: usize) -> Lexeme {
        (**self).scan(input, from)
    }
}

/// In the table of [`peek`]: this byte does not settle the token.
pub const ASK_LEXER: u8 = 0;
/// In the table of [`peek`]: this byte is always skipped.
pub const BLANK: u8 = u8::MAX;

/// Lexes blanks and one-byte tokens by a table of bytes, and leaves all else to `lex`.
///
/// It is inlined at each place where a parser takes a token, so the processor predicts its
/// branches from what the grammar allows at that place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek(bytes: &[u8; 256], input: &str, mut at: usize, lex: impl FnOnce(&str, usize) -> Lexeme) -> Lexeme {
    while let Some(&byte) = input.as_bytes().get(at) {
        match bytes[usize::from(byte)] {
            ASK_LEXER => break,
            BLANK => at += 1,
            kind => return Lexeme { kind: kind.into(), start: at, end: at + 1 },
        }
    }
    lex(input, at)
}

/// The length of a line comment, given the text after its opener.
pub fn line_comment(rest: &str) -> usize {
    rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len())
}

/// The delimiters of a block comment.
#[derive(Clone, Copy, Debug)]
pub struct BlockComment<'a> {
    /// The opener.
    pub open: &'a str,
    /// The closer.
    pub close: &'a str,
    /// Whether an opener inside the comment needs a closer of its own.
    pub nested: bool,
    /// Whether the delimiters match in any ASCII letter case.
    pub ignore_case: bool,
}

impl BlockComment<'_> {
    /// The length of the comment with its closer, given the text after its opener. `None` if it never ends.
    #[inline]
    pub fn length(self, rest: &str) -> Option<usize> {
        let starts = |at: usize, delimiter: &str| {
            rest.as_bytes().get(at..at + delimiter.len()).is_some_and(|text| {
                if self.ignore_case {
                    text.eq_ignore_ascii_case(delimiter.as_bytes())
                } else {
                    text == delimiter.as_bytes()
                }
            })
        };
        let (mut at, mut depth) = (0, 1_usize);
        while at < rest.len() {
            if starts(at, self.close) {
                at += self.close.len();
                depth -= 1;
                if depth == 0 {
                    return Some(at);
                }
            } else if self.nested && starts(at, self.open) {
                at += self.open.len();
                depth += 1;
            } else {
                at += 1;
            }
        }
        None
    }
}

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
