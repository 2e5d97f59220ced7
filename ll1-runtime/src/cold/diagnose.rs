//! Chooses the mistake that is behind an error: from the edits that get past it, from spelling and from indentation.

use super::edits::Edit;
use super::pairs::Pairs;
use super::{BACKUP, Session};
use crate::encoded::ORDINARY;
use crate::hot::lexeme::{END, Lexeme};
use alloc::vec::Vec;

/// What recovery makes of an error.
pub(super) struct Diagnosis {
    /// The edits that get furthest, the likeliest first.
    pub edits: Vec<Edit>,
    /// Whether a bracket there hides line breaks for the rest of the input.
    pub is_unclosed: bool,
    /// Whether the first edit is a closer that indentation calls for, with which the error is not yet passed.
    pub is_partial: bool,
    /// The opener that has lost its closer, if indentation tells.
    pub opener: Option<Lexeme>,
    /// Where indentation says that the first edit belongs, if that is further back.
    pub moved: Option<Moved>,
    /// A string that is not closed, at the error or soon after it on its line, and the token after that string.
    pub quote: Option<(Lexeme, Lexeme)>,
}

/// A closer to insert before a token, or with none the deletion of that token.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    pub token: Lexeme,
    pub insert: Option<u32>,
}

impl<'a: 'l, 'l> Session<'a, 'l, '_> {
    /// The pairs that are open before the token at `index`.
    pub(super) fn pairs_at(&self, index: usize) -> Pairs<'a> {
        self.pairs.after((0..index).map(|index| self.ahead.at(index)), self.ahead.at(index))
    }

    pub(super) fn diagnose(&mut self, at: usize) -> Diagnosis {
        let (is_unclosed, quote) = (self.ahead.never_closes(at), self.open_quote(at));
        let edits = self.best_edits(at, is_unclosed);
        let mut diagnosis = Diagnosis { edits, is_unclosed, is_partial: false, opener: None, moved: None, quote };
        if !self.ahead.at(at).is_invalid() && !diagnosis.edits.first().is_some_and(|&edit| self.mends_spelling(edit)) {
            self.follow_indentation(at, &mut diagnosis);
        }
        diagnosis
    }

    fn follow_indentation(&self, at: usize, diagnosis: &mut Diagnosis) {
        let found = self.ahead.at(at).kind;
        // Several closers can be missing at once, and then no one edit gets anywhere.
        let last_resort = self.pairs_at(at).innermost().map(|open| open.closer).filter(|&closer| {
            let may_end = found == END || self.tables.is_closer(found);
            diagnosis.edits.is_empty()
                && may_end
                && Self::trial_after(&self.scout, &self.ahead, at).takes(self.tables, closer)
        });
        let last_resort = last_resort.map(|closer| Edit { at, delete: false, insert: Some(closer) });
        let placed = |edit: Edit| {
            let (pairs, here) = (self.pairs_at(edit.at), self.ahead.at(edit.at));
            match (edit.delete, edit.insert) {
                (false, insert) => pairs
                    .innermost()
                    .filter(|open| Some(open.closer) == insert)?
                    .loss()
                    .map(|loss| (edit, Some(loss.opener), loss.before)),
                (true, None) => pairs.stray().filter(|stray| stray.kind == here.kind).map(|stray| (edit, None, stray)),
                _ => None,
            }
        };
        if let Some((edit, opener, token)) = diagnosis.edits.iter().copied().chain(last_resort).find_map(placed) {
            (diagnosis.is_partial, diagnosis.opener) = (diagnosis.edits.is_empty(), opener);
            diagnosis.moved = (token != self.ahead.at(edit.at)).then_some(Moved { token, insert: edit.insert });
            diagnosis.edits = [edit].into();
        }
    }

    fn open_quote(&mut self, at: usize) -> Option<(Lexeme, Lexeme)> {
        let (mut lexeme, mut place) = (self.ahead.at(at), self.ahead.place(at + 1));
        let stream = &mut self.ahead.stream;
        for _ in 0..BACKUP {
            let next = stream.next(&mut place, ORDINARY);
            if stream.is_open_string(lexeme) {
                return Some((lexeme, next));
            }
            if next.kind == END || stream.input[lexeme.start..next.start].contains(['\n', '\r']) {
                break;
            }
            lexeme = next;
        }
        None
    }
}
