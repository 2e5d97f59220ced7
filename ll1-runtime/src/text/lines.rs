//! Offsets to lines and columns, and back.

use super::position::{Position, line_starts};
use alloc::vec::Vec;
use core::ops::Range;

/// What a column counts.
#[derive(Clone, Copy)]
enum Unit {
    Byte,
    Character,
    Utf16,
}

/// A place in the text, as counted from its start in each [`Unit`].
type Counts = [usize; 3];

/// An index of a text, which turns offsets into lines and columns and back. It does not borrow the text.
///
/// Lines and columns count from 1, as in [`Position`]. The language server protocol counts both from 0, and columns in
/// UTF-16 units.
#[derive(Clone, Debug)]
pub struct Lines {
    /// The bytes of each line, without its line break.
    lines: Vec<Range<usize>>,
    /// Each character of more than one byte. With these, a look-up takes no longer on a long line.
    wide: Vec<Range<Counts>>,
}

impl Lines {
    /// Indexes `text`.
    pub fn new(text: &str) -> Self {
        let mut lines = Vec::from_iter(line_starts(text).map(|start| start..text.len()));
        for index in 1..lines.len() {
            let next = lines[index].start;
            lines[index - 1].end = next - if text[..next].ends_with("\r\n") { 2 } else { 1 };
        }
        let mut wide = Vec::new();
        if !text.is_ascii() {
            let mut start = [0; 3];
            for c in text.chars() {
                let end = [start[0] + c.len_utf8(), start[1] + 1, start[2] + c.len_utf16()];
                wide.extend((!c.is_ascii()).then_some(start..end));
                start = end;
            }
        }
        Self { lines, wide }
    }

    /// How many lines there are. After a last line break comes an empty one.
    pub fn count(&self) -> usize {
        self.lines.len()
    }

    /// The bytes of a line, without its line break.
    pub fn span(&self, line: usize) -> Option<Range<usize>> {
        self.lines.get(line.checked_sub(1)?).cloned()
    }

    /// The position of the byte at `offset`, or of the end. There is none past that, or inside a character.
    pub fn position(&self, offset: usize) -> Option<Position> {
        self.position_in(Unit::Character, offset)
    }

    /// The same with the column in UTF-16 units.
    pub fn position_utf16(&self, offset: usize) -> Option<Position> {
        self.position_in(Unit::Utf16, offset)
    }

    /// The offset at `position`. There is none past the end of its line.
    pub fn offset(&self, position: Position) -> Option<usize> {
        self.offset_in(Unit::Character, position)
    }

    /// The same for a column in UTF-16 units. There is none inside a character either.
    pub fn offset_utf16(&self, position: Position) -> Option<usize> {
        self.offset_in(Unit::Utf16, position)
    }

    fn position_in(&self, unit: Unit, offset: usize) -> Option<Position> {
        if offset > self.lines.last()?.end {
            return None;
        }
        let line = self.lines.partition_point(|line| line.start <= offset);
        let line_start = self.convert(self.lines[line - 1].start, Unit::Byte, unit)?;
        Some(Position { line, column: self.convert(offset, Unit::Byte, unit)? - line_start + 1 })
    }

    fn offset_in(&self, unit: Unit, Position { line, column }: Position) -> Option<usize> {
        let span = self.span(line)?;
        let line_start = self.convert(span.start, Unit::Byte, unit)?;
        let offset = self.convert(line_start.checked_add(column.checked_sub(1)?)?, unit, Unit::Byte)?;
        // The LF of a CRLF is still on this line.
        let last = self.lines.get(line).map_or(span.end, |next| next.start - 1);
        (offset <= last).then_some(offset)
    }

    /// A count from the start of the text in another unit, unless it ends inside a character.
    fn convert(&self, count: usize, from: Unit, to: Unit) -> Option<usize> {
        let begun = self.wide.partition_point(|wide| wide.start[from as usize] < count);
        let known = begun.checked_sub(1).map_or([0; 3], |last| self.wide[last].end);
        count.checked_sub(known[from as usize])?.checked_add(known[to as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_offset_goes_to_its_position_and_back() {
        let text = "aé😀b\r\n\n€\rx\n";
        let lines = Lines::new(text);
        for offset in 0..text.len() + 3 {
            let expected = text.is_char_boundary(offset).then(|| Position::of(text, offset));
            assert_eq!(lines.position(offset), expected);
            assert_eq!(expected.and_then(|at| lines.offset(at)), expected.map(|_| offset));
            assert_eq!(lines.position_utf16(offset).and_then(|at| lines.offset_utf16(at)), expected.map(|_| offset));
        }
        assert_eq!(lines.position_utf16(7), Some(Position { line: 1, column: 5 }));
        assert_eq!((lines.count(), lines.span(1), lines.span(5)), (5, Some(0..8), Some(17..17)));
    }

    #[test]
    fn a_place_that_the_text_lacks_has_no_offset() {
        let lines = Lines::new("😀\nab");
        for (line, column) in [(0, 1), (1, 0), (1, 2), (1, 4), (2, 4), (3, 1), (2, usize::MAX), (usize::MAX, 1)] {
            assert_eq!(lines.offset_utf16(Position { line, column }), None, "{line}:{column}");
        }
    }
}
