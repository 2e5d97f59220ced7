//! Counts steps, so that a search is bounded and yet ends at the same point on every machine.

use std::cell::Cell;

/// The steps taken so far. A step is about as much work as copying or analysing one symbol.
#[derive(Debug, Default)]
pub(crate) struct Work(Cell<usize>);

impl Work {
    /// Counts more steps.
    pub fn add(&self, steps: usize) {
        self.0.set(self.0.get().saturating_add(steps));
    }

    /// A limit that is never reached.
    pub fn unlimited(&self) -> Limit<'_> {
        Limit { work: self, end: usize::MAX }
    }

    /// A limit that is reached after so many more steps.
    pub fn allow(&self, steps: usize) -> Limit<'_> {
        Limit { work: self, end: self.0.get().saturating_add(steps) }
    }
}

/// A point at which some job stops.
#[derive(Clone, Copy)]
pub(crate) struct Limit<'a> {
    /// The count that it watches.
    pub work: &'a Work,
    end: usize,
}

impl Limit<'_> {
    /// The steps that may still be taken.
    pub fn left(self) -> usize {
        self.end.saturating_sub(self.work.0.get())
    }

    /// Whether the job must stop.
    pub fn is_reached(self) -> bool {
        self.left() == 0
    }

    /// The limit for a part of the job, which may take so many of the steps that are left.
    pub fn at_most(self, steps: usize) -> Self {
        self.work.allow(steps.min(self.left()))
    }

    /// The same limit, or a later one if it leaves fewer than so many steps.
    pub fn at_least(self, steps: usize) -> Self {
        self.work.allow(steps.max(self.left()))
    }
}
