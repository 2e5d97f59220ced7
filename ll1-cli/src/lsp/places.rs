//! The protocol's names for files and places: URIs, and columns in UTF-16 units.

use ll1_codegen::__private::real_path;
use ll1_grammar::source::{File, Loc};
use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');

/// The real path of a document. One that is no file is known by its whole URI.
pub fn path(uri: &Uri) -> PathBuf {
    if !uri.as_str().starts_with("file:") {
        return uri.as_str().into();
    }
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    real_path(path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path).as_ref())
}

pub fn uri(path: &Path) -> Option<Uri> {
    let path = path.to_str()?.trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)).parse().ok()
}

pub fn range(file: &File, loc: Loc) -> Range {
    let position = |offset: usize| {
        let line = file.lines().partition_point(|&start| start <= offset) - 1;
        let units = file.text.get(file.lines()[line]..offset).map_or(0, |text| text.encode_utf16().count());
        Position::new(line as u32, units as u32)
    };
    Range::new(position(loc.start), position(loc.end))
}

/// The byte at `position`, or the last one before it.
pub fn offset(file: &File, Position { line, character }: Position) -> usize {
    let Some(&start) = file.lines().get(line as usize) else { return file.text.len() };
    let (text, mut units) = (file.text[start..].split(['\r', '\n']).next().unwrap_or_default(), 0);
    let is_past = |c: char| {
        units += c.len_utf16();
        units > character as usize
    };
    start + text.find(is_past).unwrap_or(text.len())
}
