//! The parts that all lexers share: runs of bytes, keywords and line comments.

use super::chunk::{chunk_at, first_outside, is_inside};
use super::lexeme::Lexeme;

/// In the table of [`peek`]: this byte does not settle the token.
pub const ASK_LEXER: u8 = 0;
/// In the table of [`peek`]: this byte is always skipped.
pub const BLANK: u8 = u8::MAX;

/// Passes over blanks and lexes a one-byte token by a table of bytes, or else says where a longer token starts.
///
/// It is inlined at each place where a parser takes a token, so the processor predicts its
/// branches from what the grammar allows at that place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek(bytes: &[u8; 256], input: &str, mut at: usize) -> Result<Lexeme, usize> {
    while let Some(&byte) = input.as_bytes().get(at) {
        match bytes[usize::from(byte)] {
            ASK_LEXER => break,
            BLANK => at += 1,
            kind => return Ok(Lexeme { kind: kind.into(), start: at, end: at + 1 }),
        }
    }
    Err(at)
}

/// The end of the run from `at` of bytes that are in one of the ASCII `ranges`, or `beyond` ASCII.
///
/// It tests a chunk of bytes at a time, which also spares the mispredicted branch at the end of a short run.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<const N: usize>(bytes: &[u8], mut at: usize, ranges: [(u8, u8); N], beyond: bool) -> usize {
    while let Some(chunk) = chunk_at(bytes, at) {
        if let Some(offset) = first_outside(chunk, &ranges, beyond) {
            return at + offset;
        }
        at += chunk.len();
    }
    while bytes.get(at).is_some_and(|&byte| is_inside(byte, &ranges, beyond)) {
        at += 1;
    }
    at
}

/// The end of the spaces from `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn spaces(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, [(b' ', b' ')], false)
}

/// One of 256 buckets for a word. Most names fall in none that holds a keyword, which is a predictable test.
#[inline(always)]
pub fn bucket(word: &[u8]) -> usize {
    let [first, last] = [word.first(), word.last()].map(|byte| usize::from(byte.copied().unwrap_or(0)));
    (first * 9 + last * 3 + word.len() * 37) % 256
}

/// The length of a line comment, given the text after its opener.
#[inline]
pub fn line_comment(rest: &str) -> usize {
    run(rest.as_bytes(), 0, [(0, b'\n' - 1), (b'\n' + 1, b'\r' - 1), (b'\r' + 1, 127)], true)
}

/// The longest closer for which [`past`] is quick whatever the input.
pub(super) const SHORT_CLOSER: usize = 8;

/// The end of the first `closer` from `at` on, which must not be empty.
///
/// The compiler turns the test of a whole chunk for the closer's first and last byte into vector code.
#[inline]
pub(super) fn past(bytes: &[u8], mut at: usize, closer: &[u8]) -> Option<usize> {
    const CHUNK: usize = 32;
    let chunk = |at: usize| chunk_at::<CHUNK>(bytes, at);
    let (&first, &last) = (closer.first()?, closer.last()?);
    let is_at = |&start: &usize| bytes[start] == first && bytes[start..].starts_with(closer);
    while let (Some(firsts), Some(lasts)) = (chunk(at), chunk(at + closer.len() - 1)) {
        let pairs = firsts.iter().zip(lasts);
        if pairs.fold(false, |found, (&one, &other)| found | ((one == first) & (other == last)))
            && let Some(start) = (at..at + CHUNK).find(is_at)
        {
            return Some(start + closer.len());
        }
        at += CHUNK;
    }
    (at..bytes.len()).find(is_at).map(|start| start + closer.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_closer_is_found_wherever_it_lies_in_a_chunk() {
        for length in 0..80 {
            let text = "-".repeat(length) + "-x>-->" + &" ".repeat(length % 50);
            assert_eq!(past(text.as_bytes(), 0, b"-->"), Some(length + 6));
            assert_eq!(past(text.as_bytes(), length + 4, b"-->"), None);
        }
    }

    #[test]
    fn a_run_ends_at_the_first_other_byte_wherever_that_is() {
        for length in 0..40 {
            let text = "7".repeat(length) + "é1";
            assert_eq!(run(text.as_bytes(), 0, [(b'0', b'9')], false), length);
            assert_eq!(run(text.as_bytes(), 0, [(b'0', b'9')], true), text.len());
            assert_eq!(spaces(text.replace('7', "  ").repeat(length % 4 + 1).as_bytes(), 0), 2 * length);
        }
    }
}
