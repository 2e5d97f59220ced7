//! Lines and columns.

use core::fmt;

/// A line and a column, both counted from 1.
///
/// A line ends at LF, CRLF or a lone CR. A column is one character, be it a tab or a wide one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Position {
    /// The position of byte `offset`, or of the end if `text` is shorter. It takes one pass up to there.
    pub fn of(text: &str, offset: usize) -> Self {
        Locator::new(text).locate(offset)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

fn ends_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}

/// How many bytes pass a test. Sums of one byte become vector code, which is ten times as fast.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let sum = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(test(byte)));
    bytes.chunks(224).map(|chunk| usize::from(sum(chunk))).sum()
}

/// The offset at which each line of `text` starts.
pub fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    [0].into_iter().chain((0..text.len()).filter(|&at| ends_line(text.as_bytes(), at)).map(|at| at + 1))
}

/// Finds the positions of rising offsets in one pass in all.
#[derive(Clone, Debug)]
pub(crate) struct Locator<'a> {
    text: &'a str,
    /// The byte that counts as the first.
    origin: usize,
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::counting_from(text, 0)
    }

    pub fn counting_from(text: &'a str, origin: usize) -> Self {
        Self { text, origin, offset: origin, position: Position { line: 1, column: 1 } }
    }

    pub fn locate(&mut self, offset: usize) -> Position {
        if offset < self.offset {
            *self = Self::counting_from(self.text, self.origin.min(offset));
        }
        let bytes = self.text.as_bytes();
        let offset = offset.min(bytes.len());
        let is_break = |&at: &usize| ends_line(bytes, at);
        if let Some(last_break) = (self.offset..offset).rfind(is_break) {
            let lines = &bytes[self.offset..=last_break];
            let breaks = match count(lines, |byte| byte == b'\r') {
                0 => count(lines, |byte| byte == b'\n'),
                _ => (self.offset..=last_break).filter(is_break).count(),
            };
            self.position = Position { line: self.position.line + breaks, column: 1 };
            self.offset = last_break + 1;
        }
        self.position.column += count(&bytes[self.offset..offset], |byte| byte & 0xC0 != 0x80);
        self.offset = offset;
        self.position
    }
}
