//! Where things were written.

use ll1_runtime::{Lines, Position};
use std::ops::Range;

/// A grammar file among the [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(usize);

/// A stretch of a file in bytes, or of the macro's input in tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    /// The file, or `None` for the macro's input.
    pub file: Option<FileId>,
    /// Its first byte or token.
    pub start: usize,
    /// The byte or token after its last.
    pub end: usize,
}

impl Loc {
    /// These bytes of a file.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file: Some(file), start: range.start, end: range.end }
    }

    /// Whether `other` lies within it.
    pub fn covers(self, other: Self) -> bool {
        self.file == other.file && self.to(other) == self
    }

    /// The stretch that covers both.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// The decoded text of a grammar file.
#[derive(Debug)]
pub struct File {
    /// What diagnostics call it.
    pub name: String,
    /// Its text.
    pub text: String,
    /// Its lines.
    pub lines: Lines,
}

impl File {
    /// The line and column of a byte, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let Position { line, column } = self.lines.position(offset).unwrap_or_else(|| Position::of(&self.text, offset));
        (line, column)
    }
}

/// The files that make up a grammar.
#[derive(Debug, Default)]
pub struct Sources(Vec<File>);

impl Sources {
    /// Adds a file.
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.0.push(File { name, lines: Lines::new(&text), text });
        FileId(self.0.len() - 1)
    }

    /// All files, in the order in which they were added.
    pub fn ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.0.len()).map(FileId)
    }

    /// The text at `loc`. The macro's input has none.
    pub fn text(&self, loc: Loc) -> &str {
        loc.file.and_then(|file| self.get(file).text.get(loc.start..loc.end)).unwrap_or_default()
    }

    /// A file that was added.
    pub fn get(&self, file: FileId) -> &File {
        &self.0[file.0]
    }
}
