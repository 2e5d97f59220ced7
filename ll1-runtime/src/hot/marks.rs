//! Where each finished symbol began. Spans and tree nodes are both cut from this stack.

use crate::encoded::MarkerInfo;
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

/// One mark per finished symbol that no marker has consumed yet.
#[derive(Debug, Default)]
pub struct Marks<M>(pub Vec<M>);

impl<M: Copy> Marks<M> {
    /// The boundary that has `symbols` finished symbols after it; `now` is the one after them all.
    #[inline(always)]
    pub fn before(&self, symbols: usize, now: M) -> M {
        if symbols == 0 { now } else { self.0[self.0.len() - symbols] }
    }

    /// Joins the inputs of `marker` into one symbol.
    #[inline(always)]
    pub fn join(&mut self, marker: MarkerInfo, now: M) {
        let (inputs, over) = (marker.inputs as usize, marker.over as usize);
        let end = self.0.len() - over;
        match (inputs, over) {
            (0, 0) => self.0.push(now),
            (_, 0) => self.0.truncate(end + 1 - inputs),
            _ => self.join_below(inputs, end),
        }
    }

    #[cold]
    fn join_below(&mut self, inputs: usize, end: usize) {
        if inputs == 0 {
            self.0.insert(end, self.0[end]);
        } else {
            self.0.drain(end + 1 - inputs..end);
        }
    }
}
