//! The guards of a grammar, and the choices that they make.
//!
//! Where a guard decides, the cell of the table holds a [`Test`] in place of a body.

use super::NONE;
use super::arrays::Array;
use alloc::borrow::Cow;

/// A cell from this number on stands for a test, unless it is [`NONE`].
pub const FIRST_TEST: u32 = 1 << 31;

/// `&part` or `!part`.
#[derive(Clone, Copy, Debug)]
pub struct GuardInfo {
    /// The empty nonterminal that stands for it in bodies.
    pub nonterminal: u32,
    /// The address of a body that calls its part.
    pub address: u32,
    /// Whether it holds where the part does not match.
    pub is_negated: bool,
}

/// A question to one guard. Each answer is again what a cell can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    /// The guard.
    pub guard: u32,
    /// What follows if it holds.
    pub then: u32,
    /// What follows if it does not.
    pub otherwise: u32,
}

/// All that a parser knows about its guards.
#[derive(Clone, Debug)]
pub struct Guards {
    /// The guards.
    pub all: Array<GuardInfo>,
    /// The tests.
    pub tests: Array<Test>,
    /// For each address, 1 if the rest of its body can be empty whatever guards say.
    pub can_end: Array<u8>,
}

impl Guards {
    /// Those of a grammar that has none.
    pub const NONE: Self = Self { all: Cow::Borrowed(&[]), tests: Cow::Borrowed(&[]), can_end: Cow::Borrowed(&[]) };

    /// The test that a cell holds, if it holds one.
    #[inline(always)]
    pub(crate) fn test(&self, cell: u32) -> Option<Test> {
        (FIRST_TEST..NONE).contains(&cell).then(|| self.tests[(cell - FIRST_TEST) as usize])
    }
}

impl Test {
    #[inline(always)]
    pub(crate) fn answer(self, holds: bool) -> u32 {
        if holds { self.then } else { self.otherwise }
    }
}
