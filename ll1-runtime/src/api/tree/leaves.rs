//! The tokens of a tree in eight bytes each. Building a large tree is mostly the cost of touching its memory.

use crate::hot::lexeme::{INVALID, Lexeme};
use alloc::vec::Vec;
use core::ops::Range;

/// In a token's kind: recovery passed over it.
pub(crate) const SKIPPED: u32 = INVALID + 1;
/// In a token's kind: recovery made it up.
pub(crate) const INVENTED: u32 = SKIPPED << 1;
const KIND_BITS: u32 = INVENTED.ilog2() + 1;
/// The length of a token whose start is kept apart.
const LONG: u32 = u32::MAX >> KIND_BITS;

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Leaves {
    /// The end of each token, and its length above its kind.
    pub packed: Vec<(u32, u32)>,
    /// The index and the start of each long token.
    long: Vec<(u32, u32)>,
}

impl Leaves {
    #[inline(always)]
    pub fn len(&self) -> u32 {
        self.packed.len() as u32
    }

    /// Adds a token if it is short and there is room, and says whether it has.
    #[inline(always)]
    pub fn push_quickly(&mut self, Lexeme { kind, start, end }: Lexeme) -> bool {
        let length = (end - start) as u32;
        let fits = length < LONG && self.packed.len() != self.packed.capacity();
        if fits {
            self.packed.push((end as u32, length << KIND_BITS | kind));
        }
        fits
    }

    /// Adds any token.
    pub fn push(&mut self, Lexeme { kind, start, end }: Lexeme) {
        let length = ((end - start) as u32).min(LONG);
        if length == LONG {
            self.long.push((self.len(), start as u32));
        }
        self.packed.push((end as u32, length << KIND_BITS | kind));
    }

    /// The kind of a token, with [`SKIPPED`] and [`INVENTED`].
    #[inline]
    pub fn kind(&self, index: u32) -> u32 {
        self.packed[index as usize].1 & ((1 << KIND_BITS) - 1)
    }

    /// A token of a tree that has had no recovery.
    #[inline]
    pub fn lexeme(&self, index: u32) -> Lexeme {
        let Range { start, end } = self.span(index);
        Lexeme { kind: self.kind(index), start, end }
    }

    /// Appends some tokens of `other`.
    pub fn extend_from(&mut self, other: &Self, tokens: Range<u32>) {
        let shift = self.len().wrapping_sub(tokens.start);
        let long = other.long[other.long.partition_point(|long| long.0 < tokens.start)..].iter();
        self.long.extend(long.take_while(|long| long.0 < tokens.end).map(|long| (long.0.wrapping_add(shift), long.1)));
        self.packed.extend_from_slice(&other.packed[tokens.start as usize..tokens.end as usize]);
    }

    pub fn rename(&mut self, index: u32, kind: u32) {
        let bits = &mut self.packed[index as usize].1;
        *bits = *bits & !INVALID | kind;
    }

    #[inline]
    pub fn span(&self, index: u32) -> Range<usize> {
        let (end, bits) = self.packed[index as usize];
        let start = match bits >> KIND_BITS {
            LONG => self.long[self.long.partition_point(|long| long.0 < index)].1,
            length => end - length,
        };
        start as usize..end as usize
    }

    /// How many tokens have ended by the byte at `offset`.
    pub fn ended_by(&self, offset: usize) -> u32 {
        self.packed.partition_point(|token| token.0 as usize <= offset) as u32
    }

    /// The end of the token before this index, or the start of the input.
    pub fn end_before(&self, index: u32) -> usize {
        index.checked_sub(1).map_or(0, |before| self.packed[before as usize].0 as usize)
    }
}
