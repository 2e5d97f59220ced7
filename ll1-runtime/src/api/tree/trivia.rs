//! Cuts the text between two tokens into blanks and comments.

use crate::encoded::{ORDINARY, Tables};
use crate::hot::lexer::{Lexer, Memory};
use crate::hot::scan::line_comment;
use core::iter;
use core::ops::Range;

/// What a piece of skipped text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TriviaKind {
    /// A run of spaces, tabs and line breaks.
    Blank,
    /// Anything else that one `skip` takes, without the line break at its end.
    Comment,
}

/// A comment, or a run of blanks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Trivia<'a> {
    kind: TriviaKind,
    start: usize,
    text: &'a str,
}

impl<'a> Trivia<'a> {
    /// Which of the two it is.
    pub fn kind(self) -> TriviaKind {
        self.kind
    }

    /// Whether it is a comment.
    pub fn is_comment(self) -> bool {
        self.kind == TriviaKind::Comment
    }

    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Its text.
    pub fn text(self) -> &'a str {
        self.text
    }
}

/// The pieces of the `gap` in `input`. What no skip explains, as with a user's own lexer, is a comment to the end of its line.
pub(crate) fn pieces<'a>(tables: &'a Tables, input: &'a str, gap: Range<usize>) -> impl Iterator<Item = Trivia<'a>> {
    let input = &input[..gap.end];
    let mut start = gap.start;
    let mut memory = Memory::default();
    iter::from_fn(move || {
        let rest = Some(&input[start..]).filter(|rest| !rest.is_empty())?;
        let blanks = rest.len() - rest.trim_start().len();
        let piece = if blanks > 0 {
            Trivia { kind: TriviaKind::Blank, start, text: &rest[..blanks] }
        } else {
            let found = tables.comments.as_ref().map(|comments| comments.scan(input, start, ORDINARY, &mut memory));
            let length = found.filter(|it| !it.is_invalid()).map_or_else(|| line_comment(rest), |it| it.end - start);
            Trivia { kind: TriviaKind::Comment, start, text: rest[..length].trim_end_matches(['\n', '\r']) }
        };
        start = piece.span().end;
        Some(piece)
    })
}
