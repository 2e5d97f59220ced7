//! A token's kind and place.

/// The kind of the end of input.
pub const END: u32 = 0;
/// The kind of text that no token matches.
pub const INVALID: u32 = 0x1FFF;
/// The kind of the opener of a skipped block that never ends.
pub const UNCLOSED_COMMENT: u32 = INVALID - 1;
/// The kind of the opener of a block token that never ends.
pub(crate) const UNCLOSED_TOKEN: u32 = INVALID - 2;
/// The kind of a place where the user's own lexer gave an impossible span.
pub(crate) const BAD_SPAN: u32 = INVALID - 3;
/// The kind of indentation that matches no open block.
pub(crate) const BAD_DEDENT: u32 = INVALID - 4;
/// The kind of indentation whose meaning depends on the width of a tab.
pub(crate) const BAD_TABS: u32 = INVALID - 5;
/// The kind of text that would be a contextual token somewhere else. It and the next can follow from an earlier error.
pub(crate) const MISPLACED: u32 = INVALID - 6;
/// The kind of indentation where no block can open.
pub(crate) const BAD_INDENT: u32 = INVALID - 7;
/// The kinds of tokens are less than this, and those of faults are not.
pub const FIRST_FAULT: u32 = BAD_INDENT;

/// A token's kind and place. Some are empty: the end of input, a block's ends, and what recovery made up.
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

    /// Whether it is a fault wherever it stands.
    pub(crate) fn is_invalid(self) -> bool {
        self.kind > MISPLACED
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
