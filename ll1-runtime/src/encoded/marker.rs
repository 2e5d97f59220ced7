//! What a marker does. Every part of `ll1` that runs or moves one goes by [`Window`].
//!
//! A parse keeps a stack with one entry for each symbol that it has finished. Matching a token pushes an entry. A
//! *marker* stands in a body like a symbol, but takes no input: it replaces some entries, its *inputs*, by one.
//!
//! ```text
//! sum → sum "-" term ①       [… sum "-" term]  →  [… sum]         ① has 3 inputs
//! ```
//!
//! Rewriting may move a marker to the right, past later symbols. Their entries then lie *over* its inputs, and stay.
//!
//! ```text
//! s → NAME ② "="             [… NAME]          →  [… target]      ② has 1 input
//! s → NAME "=" ②             [… NAME "="]      →  [… target "="]  now with 1 entry over it
//! ```
//!
//! What an entry is depends on who parses: a value for actions, a boundary for trees and spans, or a variable while
//! recursive descent is generated.

use super::NONE;
use core::ops::Range;

/// The entries at the top of the stack that a marker concerns.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// How many it replaces by one.
    pub inputs: u32,
    /// How many lie over those.
    pub over: u32,
}

impl Window {
    /// How many there are in all.
    #[inline(always)]
    pub fn size(self) -> usize {
        (self.inputs + self.over) as usize
    }

    /// Where the inputs are in a stack of this height. To run the marker is to put one entry in their place.
    #[inline(always)]
    pub fn inputs_in(self, height: usize) -> Range<usize> {
        height - self.size()..height - self.over as usize
    }
}

/// A marker, as far as the runtime knows it. Its value is made by generated code.
#[derive(Clone, Copy, Debug)]
pub struct MarkerInfo {
    /// The written production that ends here, or [`NONE`] for a group or repetition.
    pub production: u32,
    /// The entries that it concerns.
    pub window: Window,
    /// Whether its action can fail.
    pub fallible: bool,
    /// Whether its node gives way to an only child that is a node.
    pub collapses: bool,
    /// The token that its input, a soft keyword, stands as. Otherwise [`NONE`].
    pub renames: u32,
}

impl MarkerInfo {
    /// The entry with these fields.
    pub const fn new(production: u32, inputs: u32, over: u32, fallible: bool, collapses: bool) -> Self {
        Self { production, window: Window { inputs, over }, fallible, collapses, renames: NONE }
    }

    /// The entry for a soft keyword that stands as `token`.
    pub const fn soft(token: u32, over: u32) -> Self {
        Self { renames: token, ..Self::new(NONE, 1, over, false, false) }
    }
}

#[cfg(test)]
mod tests {
    use super::Window;
    use alloc::vec;

    #[test]
    fn a_marker_replaces_its_inputs_and_leaves_what_is_over_them() {
        let mut stack = vec!["(", "a", "-", "b", ")"];
        stack.splice(Window { inputs: 3, over: 1 }.inputs_in(stack.len()), ["a-b"]);
        assert_eq!(stack, ["(", "a-b", ")"]);
        stack.splice(Window { inputs: 0, over: 2 }.inputs_in(stack.len()), ["nothing"]);
        assert_eq!(stack, ["(", "nothing", "a-b", ")"]);
    }
}
