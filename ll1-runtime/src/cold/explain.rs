//! Words a syntax error: what was expected, what is likely missing, and which bracket is still open.

use super::Session;
use super::repair::Edit;
use crate::api::error::{Error, ErrorKind};
use crate::encoded::Tables;
use crate::hot::driver::{Halt, Input, Sink, Stop};
use crate::hot::lexeme::{BAD_INDENT, END, Lexeme};
use crate::text::escape::quote;
use alloc::{format, string::String, vec::Vec};

/// The brackets that are open.
pub(super) struct Brackets {
    /// The kinds of the openers and their closers.
    pairs: Vec<(u32, u32)>,
    /// Each opener with the kind of its closer.
    open: Vec<(Lexeme, u32)>,
}

impl Brackets {
    pub fn new(tables: &Tables) -> Self {
        let find = |text| tables.kinds().find(|&kind| tables.literal(kind) == text);
        let pairs =
            [("(", ")"), ("[", "]"), ("{", "}")].into_iter().filter_map(|(open, close)| find(open).zip(find(close)));
        let declared = tables.indentation.iter().flat_map(|layout| layout.brackets.iter().copied());
        Self { pairs: declared.chain(pairs).collect(), open: Vec::new() }
    }

    pub fn note(&mut self, lexeme: Lexeme) {
        match self.pairs.iter().find(|pair| pair.0 == lexeme.kind) {
            Some(&(_, closer)) => self.open.push((lexeme, closer)),
            None => self.close(lexeme.kind),
        }
    }

    pub fn close(&mut self, kind: u32) {
        self.open.pop_if(|&mut (_, closer)| closer == kind);
    }

    /// The innermost bracket that is open after the further tokens `ahead`, with the kind of its closer.
    fn innermost(&self, ahead: impl ExactSizeIterator<Item = Lexeme>) -> Option<(Lexeme, u32)> {
        let within_reach = self.open.len().saturating_sub(ahead.len() + 1);
        let mut later = Self { pairs: self.pairs.clone(), open: self.open[within_reach..].to_vec() };
        ahead.for_each(|lexeme| later.note(lexeme));
        later.open.pop().filter(|(opener, _)| !opener.is_empty())
    }
}

/// Finds the outermost rule with an `#[expected]` wording that a token would begin.
struct Wording<'a> {
    tables: &'a Tables,
    words: Option<&'a str>,
}

impl<'input> Sink<'input> for Wording<'_> {
    const MARKS: bool = false;
    fn token(&mut self, _: &impl Input<'input>, _: bool) {}
    fn mark(&mut self, _: u32, _: &impl Input<'input>) -> Result<(), Stop> {
        Ok(())
    }
    fn expand(&mut self, nonterminal: u32, _: u32, lookahead: Lexeme) {
        let words = &self.tables.nonterminals[nonterminal as usize].words;
        if !words.is_empty() && self.tables.in_first(nonterminal, lookahead.kind) {
            self.words.get_or_insert(words);
        }
    }
}

impl<'a: 'l, 'l> Session<'a, 'l, '_> {
    /// The tokens that could stand at index `at`, each with the words that a message uses for it there.
    fn expected(&self, at: usize) -> Vec<(u32, &'a str)> {
        let (tables, start) = (self.tables, Self::trial_after(&self.scout, &self.ahead, at));
        let viable = |kind| {
            let mut wording = Wording { tables, words: None };
            let mut trial = start.clone();
            let halt = trial.feed(tables, Lexeme::empty(kind, 0), &mut wording);
            (halt != Halt::Stuck && !(halt == Halt::Paused && tables.is_renamed(trial.at.address)))
                .then(|| (kind, wording.words.unwrap_or(&tables.tokens[kind as usize].words)))
        };
        tables.kinds().filter_map(viable).collect()
    }

    fn quoted(&self, lexeme: Lexeme) -> String {
        let is_break = self.tables.indentation.as_ref().is_some_and(|layout| lexeme.kind == layout.newline);
        if let Some(token) = self.tables.tokens.get(lexeme.kind as usize).filter(|_| lexeme.is_empty() || is_break) {
            String::from(&*token.words)
        } else {
            quote(&self.ahead.stream.input[lexeme.start..lexeme.end])
        }
    }

    /// The error for the token at index `at`, given the best `edits` for it and whether a bracket there `is_unclosed`.
    pub(super) fn explain(&mut self, at: usize, edits: &[Edit], is_unclosed: bool) -> Error {
        let (found, expected) = (self.ahead.at(at), self.expected(at));
        let mut error = if found.is_invalid() || found.kind == BAD_INDENT {
            self.ahead.stream.error(found)
        } else {
            self.syntax_error(at, &expected, edits, is_unclosed)
        };
        error.0.expected =
            expected.iter().map(|&(kind, _)| String::from(&*self.tables.tokens[kind as usize].words)).collect();
        error
    }

    fn syntax_error(&mut self, at: usize, expected: &[(u32, &str)], edits: &[Edit], is_unclosed: bool) -> Error {
        let found = self.ahead.at(at);
        let previous = at.checked_sub(1).map(|before| self.ahead.at(before)).or(self.previous);
        let all = distinct(expected.iter().map(|&(_, words)| words));
        let inserted: Vec<u32> =
            edits.iter().filter(|edit| edit.at == at && !edit.delete).filter_map(|edit| edit.insert).collect();
        let missing = distinct(expected.iter().filter(|(kind, _)| inserted.contains(kind)).map(|&(_, words)| words));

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
        let message = match all[..] {
            [] => format!("unexpected {}", self.quoted(found)),
            _ => format!("expected {}, found {}", list(&all), self.quoted(found)),
        };
        let mut error = Error::new(kind, span.clone(), self.ahead.stream.locator.locate(span.start), message);

        let after = previous.map(|previous| self.quoted(previous));
        error.0.help = match (&missing[..], &all[..], after) {
            ([what], _, Some(after)) if found.kind == END => Some(format!("{what} is missing after {after}")),
            ([what], _, Some(after)) => Some(format!("{what} is missing between {after} and {}", self.quoted(found))),
            ([what], _, None) => Some(format!("{what} is missing at the start")),
            (_, [what], Some(after)) if expected[0].0 != END => Some(format!("{what} must follow {after}")),
            _ => None,
        };
        error.0.suspect = edits.first().filter(|edit| edit.at < at).map(|&edit| self.suspect(edit));
        if let Some((opener, closer)) = self.brackets.innermost((0..at).map(|index| self.ahead.at(index))) {
            let repaired = edits.first().is_some_and(|edit| edit.insert == Some(closer)) || inserted.contains(&closer);
            let only = matches!(expected, [(kind, _)] if *kind == closer);
            let other_closer = found.kind != closer && self.brackets.pairs.iter().any(|pair| pair.1 == found.kind);
            if found.kind == END || is_unclosed || repaired || (edits.is_empty() && (only || other_closer)) {
                error.0.opener = Some(opener.start..opener.end);
            }
        }
        error
    }

    /// Whether one of these tokens is punctuation, or the only choice. A missing keyword more often begins a line.
    fn belongs_to_line_before(&self, inserted: &[u32]) -> bool {
        inserted.iter().any(|&kind| match self.tables.literal(kind) {
            "" => true,
            text => inserted.len() == 1 || !text.starts_with(char::is_alphanumeric),
        })
    }

    fn suspect(&self, edit: Edit) -> (core::ops::Range<usize>, String) {
        let lexeme = self.ahead.at(edit.at);
        let text = match edit.insert.map(|kind| &self.tables.tokens[kind as usize].words) {
            Some(words) if edit.delete => format!("perhaps this should be {words}"),
            Some(words) => format!("perhaps {words} is missing before this"),
            None => "perhaps this should be removed".into(),
        };
        (lexeme.start..lexeme.end, text)
    }
}

fn distinct<'a>(words: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    words.fold(Vec::new(), |mut seen, words| {
        seen.extend((!seen.contains(&words)).then_some(words));
        seen
    })
}

/// `a, b or c`, cut short if there are very many.
fn list(words: &[&str]) -> String {
    const MOST: usize = 12;
    match words {
        _ if words.len() > MOST + 1 => format!("{} or one of {} others", words[..MOST].join(", "), words.len() - MOST),
        [rest @ .., last] if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => words.concat(),
    }
}
