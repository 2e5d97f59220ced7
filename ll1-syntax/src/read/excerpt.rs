//! The grammar as taken out of its wrapper, with the way back to the wrapper's text.

use std::ops::Range;

/// A text made from parts of another, which knows where each part came from.
#[derive(Debug, Default)]
pub struct Excerpt {
    text: String,
    /// The bytes of each part, here and in the other text.
    parts: Vec<(Range<usize>, Range<usize>)>,
}

impl Excerpt {
    /// The text so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds `text`, which stands for the bytes `origin` of the other text.
    pub fn push(&mut self, text: &str, origin: Range<usize>) {
        self.parts.push((self.text.len()..self.text.len() + text.len(), origin));
        self.text += text;
    }

    /// Adds the bytes `range` of `source` as they are.
    pub fn copy(&mut self, source: &str, range: Range<usize>) {
        self.push(&source[range.clone()], range);
    }

    /// Where `range` came from. Within a part whose length has changed, that is the whole part.
    pub(super) fn origin(&self, range: Range<usize>) -> Range<usize> {
        let around = |at: usize, byte: usize| {
            let index = self.parts.partition_point(|(own, _)| own.start <= byte);
            let (own, origin) = &self.parts[index.checked_sub(1)?];
            let exact = origin.start + (at - own.start).min(origin.len());
            Some(if own.len() == origin.len() { exact..exact } else { origin.clone() })
        };
        let start = around(range.start, range.start).map_or(0, |origin| origin.start);
        let end = (!range.is_empty()).then(|| around(range.end, range.end - 1)).flatten();
        start..end.map_or(start, |origin| origin.end.max(start))
    }
}
