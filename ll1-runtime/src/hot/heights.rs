//! Measures how deep the generated values of `option ast` are, so that none is built that is too deep to drop.
//!
//! The parser's own depth does not tell: `1+1+…` is a loop, and yet each round puts the value so far in a `Box`.

use alloc::vec::Vec;
use core::ops::Range;

/// The bytes of call stack that one level of depth stands for.
const LEVEL_BYTES: usize = 1024;

/// Whether a value has too little input to add much depth. Most do, and to measure them too costs Lua 5 % of its speed.
#[inline(always)]
pub(crate) fn is_short(span: &Range<usize>, levels: u32) -> bool {
    const UNMEASURED_LEVELS: u32 = 64;
    span.end - span.start <= (UNMEASURED_LEVELS / levels) as usize
}

/// How many levels one value counts as, given its size and the sum of the sizes of the fields of all its variants.
///
/// In a debug build, a derived `clone` has room in its frame for each of those fields, and for a few whole values.
pub const fn levels(size: usize, fields: usize) -> u32 {
    (1 + (fields + 3 * size) / LEVEL_BYTES) as u32
}

/// A finished value that no other holds yet.
#[derive(Clone, Copy)]
struct Finished {
    start: usize,
    height: u32,
}

/// The heights of the finished values, in the order of the input. Spans tell which of them a new value holds.
#[derive(Default)]
pub(crate) struct Heights(Vec<Finished>);

impl Heights {
    /// Notes a value with this span, which adds `levels` to the highest of those within it. If that passes the `limit`,
    /// it says so and forgets them all.
    #[inline(never)]
    pub fn add(&mut self, span: Range<usize>, levels: u32, limit: u32) -> bool {
        // Rewriting can make a value wait until some after it are finished.
        let mut end = self.0.len();
        while end > 0 && self.0[end - 1].start >= span.end {
            end -= 1;
        }
        let (mut first, mut highest) = (end, 0);
        while first > 0 && self.0[first - 1].start >= span.start {
            first -= 1;
            highest = highest.max(self.0[first].height);
        }
        let whole = Finished { start: span.start, height: highest + levels };
        let fits = whole.height <= limit;
        if fits && end == self.0.len() {
            self.0.truncate(first);
            self.0.push(whole);
        } else {
            self.replace(first..end, fits.then_some(whole));
        }
        fits
    }

    #[cold]
    fn replace(&mut self, parts: Range<usize>, whole: Option<Finished>) {
        self.0.splice(parts, whole);
    }
}

#[cfg(test)]
mod tests {
    use super::Heights;

    #[test]
    fn a_chain_grows_and_a_list_does_not() {
        let mut heights = Heights::default();
        assert_eq!([0..3, 0..5, 0..7, 0..9].map(|span| heights.add(span, 1, 3)), [true, true, true, false]);
        assert!((10..100).all(|start| heights.add(start..start + 1, 1, 3)));
        assert!(heights.add(10..100, 2, 3));
    }

    #[test]
    fn a_value_that_comes_late_does_not_hold_those_after_it() {
        let mut heights = Heights::default();
        assert!(heights.add(5..9, 3, 4));
        assert!(heights.add(0..4, 2, 4));
        assert!(!heights.add(0..9, 2, 4));
    }
}
