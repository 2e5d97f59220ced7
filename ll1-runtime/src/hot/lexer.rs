//! The one trait through which the parsers take tokens, and the state of lexing.

use super::lexeme::{END, Lexeme};
use crate::encoded::Tables;
use alloc::collections::BTreeSet;
use alloc::{string::String, vec::Vec};

/// A source of tokens.
pub trait Lexer: Sync {
    /// The first token of `input` at or after byte `from`, passing over skipped text.
    fn scan(&self, input: &str, from: usize, mode: u32, memory: &mut Memory) -> Lexeme;

    /// The invalid tokens for which it has words of its own, in order.
    fn messages(&self) -> &[(Lexeme, String)] {
        &[]
    }

    /// Whether it cuts the text itself, and is no list of tokens.
    fn reads_text(&self) -> bool {
        true
    }

    /// Whether it is sure to skip a space in this mode, so that indentation can be passed over in one step.
    #[inline(always)]
    fn skips_spaces(&self, _mode: u32) -> bool {
        false
    }

    /// Whether the next token can depend on more than where the last one ended. If not, `scan` is all that is called.
    #[inline(always)]
    fn has_modes(&self) -> bool {
        false
    }

    /// The token at `place`, which then lies after it.
    #[inline(always)]
    fn next(&self, _tables: &Tables, input: &str, place: &mut Place, mode: u32, memory: &mut Memory) -> Lexeme {
        place.scan(self, input, mode, memory)
    }
}

impl<L: Lexer + ?Sized> Lexer for &L {
    fn scan(&self, input: &str, from: usize, mode: u32, memory: &mut Memory) -> Lexeme {
        (**self).scan(input, from, mode, memory)
    }

    fn messages(&self) -> &[(Lexeme, String)] {
        (**self).messages()
    }

    fn reads_text(&self) -> bool {
        (**self).reads_text()
    }

    #[inline(always)]
    fn has_modes(&self) -> bool {
        (**self).has_modes()
    }

    #[inline(always)]
    fn next(&self, tables: &Tables, input: &str, place: &mut Place, mode: u32, memory: &mut Memory) -> Lexeme {
        (**self).next(tables, input, place, mode, memory)
    }
}

/// What a lexer has learnt about one input. It only grows, so all trial parses can share it.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// The bytes, modes and states from which reading on has led to no match.
    pub(crate) failed: BTreeSet<(usize, u32, usize)>,
    /// The end of the furthest such reading. Up to there, a scanner must take no shortcut.
    pub far: usize,
    /// Every indented block that has been opened.
    pub(crate) blocks: Vec<OpenBlock>,
    /// Whether a list of tokens has been asked for more than it has.
    pub(crate) has_run_out: bool,
}

/// Where lexing goes on. A trial parse can start again from a copy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub(crate) offset: usize,
    /// Whether the end of input has been a token, which it is only once.
    pub(crate) ended: bool,
    /// With a list of tokens, the index of the next. With indentation, the number of the innermost block, from 1.
    pub(crate) index: usize,
    /// The brackets that are open.
    pub(crate) brackets: u32,
    pub(crate) line: Line,
    /// Whether mixed tabs have been reported since the last line at the margin.
    pub(crate) tabs_reported: bool,
}

impl Place {
    /// The place at which to begin at the byte `offset`. Only at the start of a line do blanks count as indentation.
    pub(crate) fn starting_at(input: &str, offset: usize) -> Self {
        let begins_line = offset == 0 || input[..offset].ends_with(['\n', '\r']);
        Self { offset, line: if begins_line { Line::Fresh } else { Line::Inside }, ..Self::default() }
    }

    /// The place after a token that a lexer without indentation has cut from the text.
    pub(crate) fn after(lexeme: Lexeme) -> Self {
        Self { offset: lexeme.end, ended: lexeme.is_empty(), ..Self::default() }
    }

    /// The next token that `lexer` finds in the text.
    #[inline(always)]
    pub(crate) fn scan(
        &mut self,
        lexer: &(impl Lexer + ?Sized),
        input: &str,
        mode: u32,
        memory: &mut Memory,
    ) -> Lexeme {
        let mut lexeme = lexer.scan(input, self.offset, mode, memory);
        if lexeme.is_empty() && self.ended {
            lexeme.kind = END;
        }
        (self.offset, self.ended) = (lexeme.end, lexeme.is_empty());
        lexeme
    }
}

/// How far a line of an indented language has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Line {
    /// It may yet turn out to be empty.
    #[default]
    Fresh,
    /// It has a token, and starts at the offset. Blocks that it closes end where the last line did, which is here.
    Found(usize),
    /// Its blocks are opened and closed, and its first token is to come.
    Settled,
    /// It has given a token.
    Inside,
}

/// An indented block.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OpenBlock {
    /// Its column with tab stops at every eighth, and with a tab as one.
    pub columns: (usize, usize),
    /// The number of the block around it, or 0 for the margin.
    pub outer: usize,
    /// Whether the parser has not been told of it, since it comes from an error.
    pub is_hidden: bool,
    /// Whether it comes from a dedent to no open level, so that the lines after it may be at either.
    pub is_doubtful: bool,
    /// Whether recovery has made it up for one line.
    pub is_invented: bool,
}
