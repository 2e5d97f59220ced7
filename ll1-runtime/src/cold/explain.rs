//! Words a syntax error: what was expected, what the mistake is likely to be, and which pair is still open.

use super::Session;
use super::diagnose::{Diagnosis, Moved};
use super::edits::Edit;
use super::expected::{Expected, distinct, expected, list};
use crate::api::error::{Error, ErrorKind};
use crate::hot::lexeme::{BAD_INDENT, END, Lexeme};
use crate::text::escape::quote;
use crate::text::position::Position;
use alloc::{format, string::String, vec::Vec};

impl<'a: 'l, 'l> Session<'a, 'l, '_> {
    fn quoted(&self, lexeme: Lexeme) -> String {
        let is_break = self.tables.indentation.as_ref().is_some_and(|layout| lexeme.kind == layout.newline);
        if let Some(token) = self.tables.tokens.get(lexeme.kind as usize).filter(|_| lexeme.is_empty() || is_break) {
            String::from(&*token.words)
        } else {
            quote(&self.ahead.stream.input[lexeme.start..lexeme.end])
        }
    }

    /// The error for the token at index `at`.
    pub(super) fn explain(&mut self, at: usize, diagnosis: &Diagnosis) -> Error {
        let (found, expected) =
            (self.ahead.at(at), expected(self.tables, &Self::trial_after(&self.scout, &self.ahead, at)));
        let mut error = if found.is_invalid() || found.kind == BAD_INDENT {
            self.ahead.stream.error(found)
        } else {
            self.syntax_error(at, &expected, diagnosis)
        };
        error.0.expected = expected.iter().map(|one| self.words(one.kind).into()).collect();
        error
    }

    fn words(&self, kind: u32) -> &'a str {
        &self.tables.tokens[kind as usize].words
    }

    fn syntax_error(&mut self, at: usize, expected: &[Expected<'_>], diagnosis: &Diagnosis) -> Error {
        let (found, edits) = (self.ahead.at(at), &diagnosis.edits);
        let previous = at.checked_sub(1).map(|before| self.ahead.at(before)).or(self.previous);
        let inserted: Vec<u32> =
            edits.iter().filter(|edit| edit.at == at && !edit.delete).filter_map(|edit| edit.insert).collect();

        // What is missing at the end of a line is shown there, and not at whatever begins a later line.
        let ends_line = |previous: &Lexeme| self.ahead.stream.input[previous.end..found.start].contains(['\n', '\r']);
        let span = match previous.filter(ends_line) {
            Some(previous) if found.kind == END || self.belongs_to_line_before(&inserted) => previous.end..previous.end,
            _ => found.start..found.end,
        };
        let kind = if found.start == self.ahead.stream.input.len() {
            ErrorKind::UnexpectedEnd
        } else {
            ErrorKind::UnexpectedToken
        };
        let message = match expected {
            [] => format!("unexpected {}", self.quoted(found)),
            _ => format!("expected {}, found {}", list(self.tables, expected), self.quoted(found)),
        };
        let mut error = Error::new(kind, span.clone(), self.ahead.stream.locator.locate(span.start), message);

        error.0.help = self.cause(at, diagnosis).or_else(|| self.what_is_missing(found, previous, expected, &inserted));
        error.0.suspect = match (diagnosis.moved, edits.first()) {
            (Some(Moved { token, insert }), _) => Some(self.suspect(token, insert.is_none(), insert)),
            (None, Some(edit)) if edit.at < at => Some(self.suspect(self.ahead.at(edit.at), edit.delete, edit.insert)),
            _ => None,
        };
        let opener = diagnosis.quote.map(|(string, _)| Lexeme { end: string.start + 1, ..string }).or(diagnosis.opener);
        error.0.opener =
            opener.or_else(|| self.left_open(at, expected, diagnosis)).map(|opener| opener.start..opener.end);
        error
    }

    /// The help for a mistake that is more than a token missing at the error.
    fn cause(&self, at: usize, Diagnosis { edits, moved, quote: string, .. }: &Diagnosis) -> Option<String> {
        let (input, found) = (self.ahead.stream.input, self.ahead.at(at));
        if string.is_some() {
            return Some("this line has a quote that is not closed".into());
        }
        if let Some(Moved { token, insert }) = moved {
            let line = Position::of(input, token.start).line;
            return Some(match insert {
                Some(closer) => {
                    format!("going by the indentation, {} is missing before line {line}", self.words(*closer))
                }
                None => format!("going by the indentation, the {} on line {line} is one too many", self.quoted(*token)),
            });
        }
        if let Some(&edit @ Edit { insert: Some(keyword), .. }) =
            edits.first().filter(|&&edit| self.mends_spelling(edit))
        {
            return Some(format!(
                "did you mean {} in place of {}?",
                quote(self.tables.literal(keyword)),
                self.quoted(self.ahead.at(edit.at))
            ));
        }
        // The token for names is the one that a keyword becomes with a letter more.
        let keyword = Some(self.tables.literal(found.kind)).filter(|text| text.starts_with(char::is_alphabetic))?;
        let longer = String::from_iter(keyword.chars().chain(keyword.chars().last()));
        let name = self.ahead.stream.kind_of(&longer)?;
        let is_name = |edit: &Edit| edit.at == at && edit.delete && edit.insert == Some(name);
        edits
            .iter()
            .any(is_name)
            .then(|| format!("{} is a keyword, so it cannot be {}", self.quoted(found), self.words(name)))
    }

    /// The help that names what mends the error if it is `inserted` there, or else the one thing that can stand there.
    fn what_is_missing(
        &self,
        found: Lexeme,
        previous: Option<Lexeme>,
        expected: &[Expected<'_>],
        inserted: &[u32],
    ) -> Option<String> {
        let mending = expected.iter().filter(|one| inserted.contains(&one.kind));
        // One token that only begins a rule is named itself, since a whole such rule would not fit there.
        let missing = distinct(
            mending.map(|one| if one.is_whole || inserted.len() > 1 { one.words } else { self.words(one.kind) }),
        );
        match (
            &missing[..],
            &distinct(expected.iter().map(|one| one.words))[..],
            previous.map(|previous| self.quoted(previous)),
        ) {
            ([what], _, Some(after)) if found.kind == END => Some(format!("{what} is missing after {after}")),
            ([what], _, Some(after)) => Some(format!("{what} is missing between {after} and {}", self.quoted(found))),
            ([what], _, None) => Some(format!("{what} is missing at the start")),
            (_, [what], Some(after)) if expected[0].kind != END => Some(format!("{what} must follow {after}")),
            _ => None,
        }
    }

    /// The innermost opener, if the error is about its closer.
    fn left_open(
        &self,
        at: usize,
        expected: &[Expected<'_>],
        Diagnosis { edits, is_unclosed, .. }: &Diagnosis,
    ) -> Option<Lexeme> {
        let (found, open) = (self.ahead.at(at).kind, *self.pairs_at(at).innermost()?);
        let closes = |edit: &Edit| edit.insert == Some(open.closer);
        let repaired =
            edits.first().is_some_and(closes) || edits.iter().any(|edit| closes(edit) && edit.at == at && !edit.delete);
        let only = matches!(expected, [only] if only.kind == open.closer);
        let other_closer = found != open.closer && self.tables.is_closer(found);
        (found == END || *is_unclosed || repaired || (edits.is_empty() && (only || other_closer)))
            .then_some(open.opener)
    }

    /// Whether one of these tokens is punctuation, or the only choice. A missing keyword more often begins a line.
    fn belongs_to_line_before(&self, inserted: &[u32]) -> bool {
        inserted.iter().any(|&kind| match self.tables.literal(kind) {
            "" => true,
            text => inserted.len() == 1 || !text.starts_with(char::is_alphanumeric),
        })
    }

    fn suspect(&self, lexeme: Lexeme, delete: bool, insert: Option<u32>) -> (core::ops::Range<usize>, String) {
        let text = match insert.map(|kind| self.words(kind)) {
            Some(words) if delete => format!("perhaps this should be {words}"),
            Some(words) => format!("perhaps {words} is missing before this"),
            None => "perhaps this should be removed".into(),
        };
        (lexeme.start..lexeme.end, text)
    }
}
