//! Where each finished symbol began. Spans and tree nodes are both cut from this stack.

use crate::encoded::Window;
use alloc::vec::Vec;
use core::ops::Range;

/// The skipped text between two tokens: the place of a boundary between symbols.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gap {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Gap {
    /// The span of the tokens between this gap and a `later` one. With none, it is empty at the last token's end.
    #[inline]
    pub fn to(self, later: Gap) -> Range<usize> {
        self.end.min(later.start)..later.start
    }
}

/// The boundary before each finished symbol that no marker has consumed yet.
#[derive(Debug, Default)]
pub struct Starts<M>(pub Vec<M>);

impl<M: Copy> Starts<M> {
    /// The boundary that has `symbols` finished symbols after it; `now` is the one after them all.
    #[inline(always)]
    pub fn before(&self, symbols: usize, now: M) -> M {
        if symbols == 0 { now } else { self.0[self.0.len() - symbols] }
    }

    /// Runs a marker. The symbol that it makes begins where its first input did.
    #[inline(always)]
    pub fn join(&mut self, window: Window, now: M) {
        let inputs = window.inputs_in(self.0.len());
        match window {
            Window { inputs: 0, over: 0 } => self.0.push(now),
            Window { over: 0, .. } => self.0.truncate(inputs.start + 1),
            _ => self.join_below(inputs),
        }
    }

    #[cold]
    fn join_below(&mut self, inputs: Range<usize>) {
        let start = self.0[inputs.start];
        self.0.splice(inputs, [start]);
    }
}
