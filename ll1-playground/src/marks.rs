//! The stretches to underline in a field, as `[start, end, severity]` in the UTF-16 units of JavaScript.

use crate::request::Request;
use ll1_runtime::Error;
use ll1_syntax::diagnostic::{Diagnostic, Severity};
use ll1_syntax::source::Sources;
use ll1_views::report::errors_first;
use serde_json::{Value, json};
use std::ops::Range;

/// Each mark costs a pass over the text.
const MOST: usize = 500;

fn marks(text: &str, places: impl Iterator<Item = (Range<usize>, Severity)>) -> Value {
    let units = |at: usize| text.get(..at).unwrap_or(text).encode_utf16().count();
    places
        .take(MOST)
        .map(|(range, severity)| json!([units(range.start), units(range.end), severity.to_string()]))
        .collect()
}

pub fn of_diagnostics(request: &Request, field: &str, diagnostics: &[Diagnostic], sources: &Sources) -> Value {
    let text = request.text(field);
    // Where marks overlap, the first holds.
    let places = errors_first(diagnostics).flat_map(|diagnostic| {
        diagnostic.places.iter().filter_map(|loc| {
            let file = Some(sources.get(loc.file?)).filter(|file| file.name == field)?;
            // The reader drops a byte order mark.
            let dropped = text.len().saturating_sub(file.text.len());
            Some((loc.start + dropped..loc.end + dropped, diagnostic.code.severity()))
        })
    });
    marks(text, places)
}

pub fn of_errors(input: &str, errors: &[Error]) -> Value {
    marks(input, errors.iter().map(|error| (error.span(), Severity::Error)))
}
