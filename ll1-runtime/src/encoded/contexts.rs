//! Tells the lexer which contextual tokens the parser can take next.
//!
//! A *context* is the set of tokens that can come after the body at hand, cut down to those that matter to the lexer.
//! Each frame of a parse carries one. The rest of a body turns it into the context at that place, and that has a *mode*:
//! the patterns that compete there. All three are numbered when the grammar is compiled.

use super::arrays::Shorts;

/// The mode in which no contextual token can stand.
pub const ORDINARY: u32 = 0;
/// The mode in which every token can.
pub const ANY_MODE: u32 = 1;

/// The contexts of a grammar. That after an entry point is 0.
#[derive(Clone, Debug)]
pub struct Contexts {
    /// For each address, the row for the rest of its body. There are none if the lexer needs no help.
    pub sites: Shorts,
    /// How many contexts there are.
    pub count: usize,
    /// In each row, the context before some symbols, for each context after them.
    pub rows: Shorts,
    /// The mode of each context.
    pub modes: Shorts,
    /// The tokens that are only ever the end of input, and so are never missing elsewhere.
    pub ends: Shorts,
}

impl Contexts {
    /// In the place of a row: the symbols leave every context as it is.
    pub const UNCHANGED: usize = u16::MAX as usize;

    /// Those of a grammar with no contextual token.
    pub const NONE: Self = Self {
        sites: Shorts::new(&[]),
        count: 0,
        rows: Shorts::new(&[]),
        modes: Shorts::new(&[]),
        ends: Shorts::new(&[]),
    };

    /// The context before the symbols of `row`.
    #[inline(always)]
    pub fn before(&self, row: usize, after: u32) -> u32 {
        self.rows.at(row * self.count + after as usize) as u32
    }

    /// The mode of a context.
    #[inline(always)]
    pub fn mode(&self, context: u32) -> u32 {
        self.modes.at(context as usize) as u32
    }

    /// The context at `address`, in a body that has the context `after`.
    #[inline(always)]
    pub(crate) fn at(&self, address: u32, after: u32) -> u32 {
        if self.count == 0 {
            return 0;
        }
        match self.sites.at(address as usize) {
            Self::UNCHANGED => after,
            row => self.before(row, after),
        }
    }

    /// The mode there.
    #[inline(always)]
    pub(crate) fn mode_at(&self, address: u32, after: u32) -> u32 {
        if self.count == 0 { ORDINARY } else { self.mode(self.at(address, after)) }
    }
}
