//! Words a syntax error: what was expected, what the mistake is likely to be, and which pair is still open.

use super::diagnose::{Diagnosis, Moved};
use super::edits::{Change, Edit};
use super::expected::{Expected, distinct, expected, list};
use super::progress::Progress;
use super::rivals::Rivals;
use super::unfinished::lacking;
use crate::api::error::{Error, ErrorKind};
use crate::encoded::Tables;
use crate::hot::lexeme::{BAD_INDENT, END, Lexeme};
use crate::text::escape::quote;
use crate::text::position::Position;
use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

/// The error that has this diagnosis. Failed guards may have reached the same token.
pub(super) fn explain<'a: 'l, 'l>(
    progress: &mut Progress<'a, 'l>,
    diagnosis: &Diagnosis,
    rivals: Option<Rivals<'a>>,
) -> Error {
    let tables = progress.tables;
    let found = progress.ahead.at(diagnosis.at);
    let mut expected = expected_at(progress, diagnosis.at, rivals);
    // Such a token is refused for what follows it.
    expected.retain(|one| one.kind != found.kind);
    let mut error = if found.is_invalid() || found.kind == BAD_INDENT {
        invalid(progress, found, &expected)
    } else {
        let spot = progress.ahead.spot(diagnosis.at);
        let is_at_end = progress.ahead.stream.is_used_up(spot);
        let lacking =
            diagnosis.line_end().map_or(Vec::new(), |(end, at)| lacking(tables, progress.trial_after(at), end));
        let span = Explainer::new(progress, diagnosis, &expected, &lacking).span();
        let position = progress.ahead.stream.locator.locate(span.start);
        Explainer::new(progress, diagnosis, &expected, &lacking).error(span, position, is_at_end)
    };
    error.0.expected = all_words(tables, &expected);
    error
}

/// What the parser and its `rivals` could take for the token ahead with index `at`.
pub(super) fn expected_at<'a: 'l, 'l>(
    progress: &mut Progress<'a, 'l>,
    at: usize,
    rivals: Option<Rivals<'a>>,
) -> Vec<Expected<'a>> {
    let own = expected(progress.tables, &progress.trial_after(at));
    let Some(mut rivals) = rivals else { return own };
    rivals.add(if rivals.is_ahead { Vec::new() } else { own });
    rivals.expected
}

/// The error at a token that only failed guards have reached.
pub(super) fn explain_rivals(progress: &mut Progress<'_, '_>, Rivals { found, mut expected, .. }: Rivals<'_>) -> Error {
    expected.retain(|one| one.kind != found.kind);
    let mut error = if found.is_invalid() || found.kind == BAD_INDENT {
        invalid(progress, found, &expected)
    } else {
        let position = progress.ahead.stream.locator.locate(found.start);
        let is_at_end = progress.ahead.stream.is_end(found);
        unexpected(progress, found, &expected, (found.start..found.end, position), is_at_end)
    };
    error.0.expected = all_words(progress.tables, &expected);
    error
}

/// The error for text that is no token.
fn invalid(progress: &mut Progress<'_, '_>, found: Lexeme, expected: &[Expected<'_>]) -> Error {
    let stream = &mut progress.ahead.stream;
    let mut error = stream.error(found);
    error.0.is_incomplete = stream.is_cut_off(found, |kind| expected.iter().any(|one| one.kind == kind));
    error
}

fn all_words(tables: &Tables, expected: &[Expected<'_>]) -> Vec<String> {
    distinct(expected.iter().map(|one| tables.words(one.kind))).into_iter().map(String::from).collect()
}

/// The text of a token in quotes, or its wording if it has no text to show.
fn quoted(progress: &Progress<'_, '_>, lexeme: Lexeme) -> String {
    let tables = progress.tables;
    let is_break = tables.indentation.as_ref().is_some_and(|layout| lexeme.kind == layout.newline);
    match tables.tokens.get(lexeme.kind as usize) {
        Some(token) if lexeme.is_empty() || is_break => String::from(&*token.words),
        _ => quote(&progress.ahead.stream.input[lexeme.start..lexeme.end]),
    }
}

fn unexpected(
    progress: &Progress<'_, '_>,
    found: Lexeme,
    expected: &[Expected<'_>],
    (span, position): (Range<usize>, Position),
    is_at_end: bool,
) -> Error {
    let kind = if is_at_end { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
    // The blocks that the end of input closes are not the user's doing.
    let is_dedent = progress.tables.indentation.as_ref().is_some_and(|layout| found.kind == layout.dedent);
    let found = quoted(progress, if is_at_end && is_dedent { Lexeme { kind: END, ..found } } else { found });
    let message = match expected {
        [] => format!("unexpected {found}"),
        _ => format!("expected {}, found {found}", list(progress.tables, expected)),
    };
    Error::new(kind, span, position, message)
}

/// All that is known about a token that cannot stand where it does.
struct Explainer<'e, 'a, 'l> {
    progress: &'e Progress<'a, 'l>,
    diagnosis: &'e Diagnosis,
    expected: &'e [Expected<'a>],
    /// The words for what an unfinished line lacks.
    lacking: &'e [String],
    found: Lexeme,
    previous: Option<Lexeme>,
    /// The tokens that mend the error if they are inserted right there.
    mending: Vec<u32>,
}

impl<'e, 'a: 'l, 'l> Explainer<'e, 'a, 'l> {
    fn new(
        progress: &'e Progress<'a, 'l>,
        diagnosis: &'e Diagnosis,
        expected: &'e [Expected<'a>],
        lacking: &'e [String],
    ) -> Self {
        let at = diagnosis.at;
        let previous = if at > 0 { Some(progress.ahead.at(at - 1)) } else { progress.previous };
        let insertions = diagnosis.edits.iter().filter(|edit| edit.at == at && !edit.change.deletes());
        let mending = insertions.filter_map(|edit| edit.change.inserted()).collect();
        Self { progress, diagnosis, expected, lacking, found: progress.ahead.at(at), previous, mending }
    }

    fn words(&self, kind: u32) -> &'a str {
        self.progress.tables.words(kind)
    }

    fn quoted(&self, lexeme: Lexeme) -> String {
        quoted(self.progress, lexeme)
    }

    /// What is missing at the end of a line is shown there, and not at whatever begins a later line.
    fn span(&self) -> Range<usize> {
        let found = self.found;
        if let Some(previous) = self.previous
            && self.progress.input()[previous.end..found.start].contains(['\n', '\r'])
            && (found.kind == END || self.ends_line_here() || self.belongs_to_line_before())
        {
            return previous.end..previous.end;
        }
        found.start..found.end
    }

    fn ends_line_here(&self) -> bool {
        self.diagnosis.line_end().is_some_and(|(_, at)| at == self.diagnosis.at)
    }

    /// The end of the line that the repair takes to be unfinished.
    fn unfinished_at(&self) -> Option<usize> {
        let Some((_, at)) = self.diagnosis.line_end() else { return self.diagnosis.loss?.line_end };
        let last = self.progress.text_before(at)?;
        Some(if self.progress.ahead.stream.is_line_break(last) { last.start } else { last.end })
    }

    /// Whether what mends the error would be written on the line of the token before it.
    fn belongs_to_line_before(&self) -> bool {
        let tables = self.progress.tables;
        // If an opener ends its line and more follows, its closer begins one.
        let ends_line =
            |at: usize| self.progress.input()[at..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        let pairs = self.progress.pairs_at(self.diagnosis.at);
        let block = pairs.innermost().filter(|open| ends_line(open.opener.end) && Some(open.opener) != self.previous);
        if block.is_some_and(|block| self.mending == [block.closer]) {
            return false;
        }
        // A word more often begins a line. It does not if it is the only choice, or no keyword, and that line needs it.
        let is_keyword = |&kind: &u32| tables.literal(kind).starts_with(char::is_alphanumeric);
        let is_word = |kind: &u32| is_keyword(kind) || tables.literal(*kind).is_empty();
        let could_end = self.expected.iter().any(|one| one.kind == END || tables.is_closer(one.kind));
        let closes = self.mending.iter().any(|&kind| tables.is_closer(kind));
        if could_end && !closes && self.mending.iter().all(is_word) {
            return false;
        }
        self.mending.len() == 1 || !self.mending.iter().all(is_keyword)
    }

    fn error(&self, span: Range<usize>, position: Position, is_at_end: bool) -> Error {
        let mut error = unexpected(self.progress, self.found, self.expected, (span.clone(), position), is_at_end);
        error.0.help = self.help();
        error.0.cause = self.cause(span.start).filter(|(cause, _)| cause.start < span.start);
        error.0.opener = self.opener();
        error
    }

    fn help(&self) -> Option<String> {
        if self.diagnosis.quote.is_some() {
            return Some("this line has a quote that is not closed".into());
        }
        self.unfinished_line()
            .or_else(|| self.by_indentation())
            .or_else(|| self.misspelling())
            .or_else(|| self.keyword_as_name())
            .or_else(|| self.what_is_missing())
    }

    fn unfinished_line(&self) -> Option<String> {
        let tables = self.progress.tables;
        let line = Position::of(self.progress.input(), self.unfinished_at()?).line;
        let missing = match self.diagnosis.moved {
            Some(moved) => &[tables.words(moved.change.inserted()?).into()],
            None => self.lacking,
        };
        let (last, others) = missing.split_last()?;
        let what =
            if others.is_empty() { format!("{last} is") } else { format!("{} and {last} are", others.join(", ")) };
        Some(format!("the line is unfinished: {what} missing at the end of line {line}"))
    }

    fn by_indentation(&self) -> Option<String> {
        let Moved { token, change } = self.diagnosis.moved?;
        let line = Position::of(self.progress.input(), token.start).line;
        Some(match change.inserted() {
            Some(closer) => format!("going by the indentation, {} is missing before line {line}", self.words(closer)),
            None => format!("going by the indentation, the {} on line {line} is one too many", self.quoted(token)),
        })
    }

    fn misspelling(&self) -> Option<String> {
        let ahead = &self.progress.ahead;
        let edit = self.diagnosis.edits.first().filter(|edit| edit.mends_spelling(ahead))?;
        let keyword = self.progress.tables.literal(edit.change.inserted()?);
        Some(format!("did you mean {} in place of {}?", quote(keyword), self.quoted(ahead.at(edit.at))))
    }

    fn keyword_as_name(&self) -> Option<String> {
        let keyword = self.progress.tables.literal(self.found.kind);
        if !keyword.starts_with(char::is_alphabetic) {
            return None;
        }
        // The token for names is the one that a keyword becomes with a letter more.
        let longer = String::from_iter(keyword.chars().chain(keyword.chars().last()));
        let name = self.progress.ahead.stream.kind_of(&longer)?;
        let is_mended = self.diagnosis.edits.contains(&Edit { at: self.diagnosis.at, change: Change::Replace(name) });
        is_mended.then(|| format!("{} is a keyword, so it cannot be {}", self.quoted(self.found), self.words(name)))
    }

    /// Names what mends the error if it is inserted there, or else the one thing that can stand there.
    fn what_is_missing(&self) -> Option<String> {
        // One token that only begins a rule is named itself, since a whole such rule would not fit there.
        let words =
            |one: &Expected<'a>| if one.is_whole || self.mending.len() > 1 { one.words } else { self.words(one.kind) };
        let missing = distinct(self.expected.iter().filter(|one| self.mending.contains(&one.kind)).map(words));
        let possible = distinct(self.expected.iter().map(|one| one.words));
        let previous = self.previous.map(|previous| self.quoted(previous));
        Some(match (&missing[..], &possible[..], previous) {
            ([what], _, Some(after)) if self.found.kind == END => format!("{what} is missing after {after}"),
            ([what], _, Some(after)) => format!("{what} is missing between {after} and {}", self.quoted(self.found)),
            ([what], _, None) => format!("{what} is missing at the start"),
            (_, [what], Some(after)) if self.expected[0].kind != END => format!("{what} must follow {after}"),
            _ => return None,
        })
    }

    /// The earlier place at which the repair of the error at `offset` belongs, and what is wrong there.
    fn cause(&self, offset: usize) -> Option<(Range<usize>, String)> {
        if let Some(end) = self.unfinished_at() {
            let is_earlier_line = self.progress.input().get(end..offset)?.contains(['\n', '\r']);
            return is_earlier_line.then(|| (end..end, "this line is unfinished".into()));
        }
        let (token, change) = match (self.diagnosis.moved, self.diagnosis.edits.first()) {
            (Some(moved), _) => (moved.token, moved.change),
            (None, Some(edit)) if edit.at < self.diagnosis.at => (self.progress.ahead.at(edit.at), edit.change),
            _ => return None,
        };
        let text = match change {
            Change::Insert(kind) => format!("perhaps {} is missing before this", self.words(kind)),
            Change::Delete => "perhaps this should be removed".into(),
            Change::EndLine(_) => return None,
            Change::Replace(kind) => format!("perhaps this should be {}", self.words(kind)),
        };
        Some((token.start..token.end, text))
    }

    /// The quote, bracket or keyword that is left open.
    fn opener(&self) -> Option<Range<usize>> {
        if let Some(quote) = self.diagnosis.quote {
            return Some(quote.string.start..quote.string.start + 1);
        }
        let opener = match (self.diagnosis.line_end(), self.diagnosis.loss) {
            (Some((end, at)), _) if end.closes => self.progress.pairs_at(at).innermost()?.opener,
            (Some(_), _) if self.found.kind != END => return None,
            (_, Some(loss)) => loss.opener,
            _ => self.innermost_opener()?,
        };
        Some(opener.start..opener.end)
    }

    /// The innermost opener, if the error is about its closer.
    fn innermost_opener(&self) -> Option<Lexeme> {
        let Diagnosis { at, edits, is_unclosed, .. } = self.diagnosis;
        let closed_earlier = edits.first().filter(|edit| edit.at < *at).and_then(|edit| {
            let open = *self.progress.pairs_at(edit.at).innermost()?;
            (edit.change == Change::Insert(open.closer)).then_some(open)
        });
        let open = closed_earlier.or_else(|| self.progress.pairs_at(*at).innermost().copied())?;
        let found = self.found.kind;
        let is_about_closer = match edits.first() {
            Some(repair) => repair.change.inserted() == Some(open.closer) || self.mending.contains(&open.closer),
            None => {
                let is_all_that_fits = matches!(self.expected, [only] if only.kind == open.closer);
                is_all_that_fits || (found != open.closer && self.progress.tables.is_closer(found))
            }
        };
        (found == END || *is_unclosed || is_about_closer).then_some(open.opener)
    }
}
