//! A token's kind and place, and the one trait through which the parsers take tokens.

use crate::encoded::ORDINARY;
use alloc::collections::BTreeSet;

/// The kind of the end of input.
pub const END: u32 = 0;
/// The kind of text that no token matches.
pub const INVALID: u32 = 0x1FFF;
/// The kind of the opener of a skipped block that never ends.
pub const UNCLOSED_COMMENT: u32 = INVALID - 1;
/// The kind of the opener of a block token that never ends.
pub(crate) const UNCLOSED_TOKEN: u32 = INVALID - 2;
/// The kind of text that would be a contextual token somewhere else. The kinds of tokens are all less.
pub const MISPLACED: u32 = INVALID - 3;

/// A token's kind and place. Only the end of input and tokens that recovery made up are empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
// Side by side, `start` and `end` get read by one wide load, which stalls on the two stores that just wrote them.
#[repr(C)]
pub struct Lexeme {
    /// Its first byte.
    pub start: usize,
    /// An index into the token table, or [`INVALID`].
    pub kind: u32,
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

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// A [`Lexeme`] in two words, so that a call returns it in registers. Through memory it would stall the caller.
#[derive(Clone, Copy, Debug)]
pub struct Packed(usize, u64);

impl From<Lexeme> for Packed {
    #[inline(always)]
    fn from(Lexeme { kind, start, end }: Lexeme) -> Self {
        Self(start, (end as u64) << 16 | u64::from(kind))
    }
}

impl From<Packed> for Lexeme {
    #[inline(always)]
    fn from(Packed(start, rest): Packed) -> Self {
        Self { kind: rest as u32 & 0xFFFF, start, end: (rest >> 16) as usize }
    }
}

/// What a lexer has learnt about one input, so that it reads no part of it again and again.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// The bytes, modes and states from which reading on has led to no match.
    pub(crate) failed: BTreeSet<(usize, u32, usize)>,
    /// The end of the furthest such reading. Up to there, a scanner must take no shortcut.
    pub far: usize,
}

/// A source of tokens.
pub trait Lexer: Sync {
    /// The first token of `input` at or after byte `from`, passing over skipped text.
    fn scan(&self, input: &str, from: usize, mode: u32, memory: &mut Memory) -> Lexeme;

    /// Whether it may depend on the mode. If not, the parser need not work that out.
    #[inline(always)]
    fn has_modes(&self) -> bool {
        false
    }
}

impl Lexer for &dyn Lexer {
    fn scan(&self, input: &str, from: usize, mode: u32, memory: &mut Memory) -> Lexeme {
        (**self).scan(input, from, mode, memory)
    }

    fn has_modes(&self) -> bool {
        (**self).has_modes()
    }
}

/// Where lexing goes on. A trial parse can start again from a copy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub offset: usize,
    /// Whether the end of input has been a token, which it is only once.
    ended: bool,
}

impl Place {
    /// The next token, which this then lies after.
    #[inline(always)]
    pub fn next(&mut self, lexer: &impl Lexer, input: &str, mode: u32, memory: &mut Memory) -> Lexeme {
        let lexeme = lexer.scan(input, self.offset, if self.ended { ORDINARY } else { mode }, memory);
        *self = Self { offset: lexeme.end, ended: lexeme.is_empty() };
        lexeme
    }
}
