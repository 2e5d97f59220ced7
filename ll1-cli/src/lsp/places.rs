//! The protocol's names for files and places: URIs, and lines and columns from 0, in UTF-16 units.

use ll1_runtime::{Lines, Position};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};
use std::ops::Range;
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');

/// The path of a document. One that is no file is known by its whole URI.
///
/// Editors differ in what they escape, so no character is refused.
pub fn path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.into() };
    let after_host = rest.strip_prefix("//").map_or(rest, |rest| rest.trim_start_matches(|c| c != '/'));
    let path = percent_decode_str(after_host).decode_utf8_lossy();
    path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path).into()
}

pub fn uri(path: &Path) -> String {
    let path = path.to_string_lossy().trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

/// The places of one text.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub lines: &'a Lines,
    /// Whether the editor has a byte-order mark before it.
    pub has_mark: bool,
}

impl Places<'_> {
    /// The line and column of the byte at `offset`, or of the last place before it.
    pub fn position(self, offset: usize) -> (u32, u32) {
        let found = (0..=offset).rev().find_map(|offset| self.lines.position_utf16(offset));
        let Position { line, column } = found.unwrap_or(Position { line: 1, column: 1 });
        (line as u32 - 1, column as u32 - 1 + u32::from(self.has_mark && line == 1))
    }

    pub fn range(self, bytes: Range<usize>) -> Value {
        let point = |(line, character)| json!({"line": line, "character": character});
        json!({"start": point(self.position(bytes.start)), "end": point(self.position(bytes.end))})
    }

    /// The byte at a line and column, or the last one before that.
    pub fn offset(self, (line, column): (u32, u32)) -> usize {
        let column = column.saturating_sub(u32::from(self.has_mark && line == 0)) as usize + 1;
        let line = line as usize + 1;
        let at = |column| self.lines.offset_utf16(Position { line, column });
        let end = self.lines.span(line.min(self.lines.count())).map_or(0, |span| span.end);
        at(column).or_else(|| at(column - 1)).map_or(end, |offset| offset.min(end))
    }
}
