//! A token's kind and place, and the one trait through which the parsers take tokens.

/// The kind of the end of input.
pub const END: u32 = 0;
/// The kind of text that no token matches, and of a block comment that never ends. All others are less.
pub const INVALID: u32 = 0x1FFF;

/// How far a lexer may read for a long token and still fall back to one of less than half that length. Past that, the
/// rest of the input is invalid: otherwise each of a million unclosed openers would read to the end.
pub const FARTHEST_FALLBACK: usize = 4096;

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

    pub(crate) fn is_missing(self) -> bool {
        self.start == self.end && self.kind != END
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
