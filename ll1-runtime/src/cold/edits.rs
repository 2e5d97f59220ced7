//! Searches for the edits of one token that let parsing get furthest past an error.

use super::Session;
use super::ahead::{ACCEPTED, Ahead, Trial};
use crate::hot::driver::{Machine, Overlay};
use crate::hot::lexeme::{END, Lexeme};
use crate::text::spelling::nearly_spells;
use alloc::{vec, vec::Vec};

/// The tokens past an error on which every edit is tried.
const NEAR: usize = 8;
/// The tokens past an error on which the edits that got through [`NEAR`] are compared.
const FAR: usize = 2000;
/// How many edits are tried that far.
const FINALISTS: usize = 32;

/// An insertion, a deletion, or with both a replacement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edit {
    /// The index of the token among those ahead.
    pub at: usize,
    pub delete: bool,
    pub insert: Option<u32>,
}

/// The trial of an edit after [`NEAR`] tokens and at its end, and how far it got.
struct Finalist<'s> {
    near: Trial<'s>,
    far: Trial<'s>,
    reach: usize,
}

impl<'a: 'l, 'l> Session<'a, 'l, '_> {
    /// A trial parse that has taken the first `count` tokens ahead.
    pub(super) fn trial_after<'s>(scout: &'s Machine, ahead: &Ahead<'_>, count: usize) -> Machine<Overlay<'s>> {
        let mut trial = scout.trial();
        (0..count).for_each(|index| _ = trial.takes(ahead.stream.tables, ahead.at(index).kind));
        trial
    }

    /// The edits that get furthest past the error at token `error`, likeliest first. None if all fail again at once.
    /// If a bracket there `is_unclosed`, only an edit that mends that will do.
    pub(super) fn best_edits(&mut self, error: usize, is_unclosed: bool) -> Vec<Edit> {
        let tables = self.tables;
        let kinds =
            (1..tables.tokens.len() as u32).filter(|&kind| tables.contexts.ends.iter().all(|end| end != kind as usize));
        let insertions = |at, delete| kinds.clone().map(move |kind| Edit { at, delete, insert: Some(kind) });
        let places = (if self.ahead.at(error).is_invalid() { error } else { 0 }..=error).rev();
        let respelt: Vec<Edit> =
            places.clone().flat_map(|at| insertions(at, true)).filter(|&edit| self.mends_spelling(edit)).collect();
        let all_at = |at| {
            Vec::from_iter(
                insertions(at, false).chain([Edit { at, delete: true, insert: None }]).chain(insertions(at, true)),
            )
        };

        let (mut best, mut best_reach, mut finalists) = (Vec::new(), 0, Vec::new());
        for edits in respelt.into_iter().map(|edit| vec![edit]).chain(places.map(all_at)) {
            let start = Self::trial_after(&self.scout, &self.ahead, edits[0].at);
            for edit in edits {
                let suits = self.suits_layout(edit, is_unclosed);
                let reach = suits
                    .then(|| Self::reach_with(&mut self.ahead, start.clone(), edit, error, &mut finalists))
                    .flatten();
                let Some(reach) = reach.filter(|&reach| reach >= best_reach) else { continue };
                if reach > best_reach {
                    best.clear();
                    best_reach = reach;
                }
                best.push(edit);
            }
            if best_reach >= error + FAR {
                break;
            }
        }
        best
    }

    /// How far `machine`, which is at an edit, gets with that, if it is far enough to believe the edit.
    fn reach_with<'s>(
        ahead: &mut Ahead<'_>,
        mut machine: Machine<Overlay<'s>>,
        edit: Edit,
        error: usize,
        finalists: &mut Vec<Finalist<'s>>,
    ) -> Option<usize> {
        let (tables, found, at) = (ahead.stream.tables, ahead.at(error), edit.at);
        let applies = if edit.delete { ahead.at(at).kind != END } else { !found.is_invalid() };
        // An opener in place of a broken string could only get far by taking in all that follows.
        let is_wild = |kind| tables.closer(kind).is_some() && ahead.stream.is_open_string(found);
        let mut takes = |kind| !is_wild(kind) && machine.takes(tables, kind) && !tables.is_renamed(machine.at.address);
        if !applies || edit.insert.is_some_and(|kind| !takes(kind)) {
            return None;
        }
        let mut trial = ahead.trial(machine, at + usize::from(edit.delete));
        trial.place = if edit.delete { ahead.without(at) } else { trial.place };
        edit.insert.into_iter().for_each(|kind| ahead.stream.invent(&mut trial.place, kind));
        let mut reach = ahead.reach(&mut trial, error + NEAR);
        if reach == error + NEAR && finalists.len() < FINALISTS {
            // Many edits, such as those that insert one operator or another, are in one state by now.
            let twin =
                finalists.iter().find(|other| other.near.place == trial.place && other.near.machine == trial.machine);
            let near = trial.clone();
            (reach, trial) = match twin {
                Some(twin) => (twin.reach, twin.far.clone()),
                None => (ahead.reach(&mut trial, error + FAR), trial),
            };
            finalists.push(Finalist { near, far: trial.clone(), reach });
        }
        // An edit is believed if two tokens parse after it, or three if it lies before the error.
        let needed = error + if at == error && !edit.delete { 2 } else { 3 };
        // It may have cut the same text into more tokens.
        let is_past = reach == ACCEPTED || (reach > error && trial.place.offset >= found.end);
        (is_past && (reach >= needed || trial.stuck_at.is_some_and(Lexeme::is_invalid))).then_some(reach)
    }

    /// Whether an edit turns a name into a keyword that it nearly spells.
    pub(super) fn mends_spelling(&self, edit: Edit) -> bool {
        let word = self.ahead.at(edit.at);
        let is_name = edit.delete && !word.is_invalid() && self.tables.literal(word.kind).is_empty();
        is_name
            && edit.insert.is_some_and(|kind| {
                nearly_spells(&self.ahead.stream.input[word.start..word.end], self.tables.literal(kind))
            })
    }

    /// Whether an edit leaves the lexer's blocks in step with the parser's, and closes a bracket that `is_unclosed`.
    fn suits_layout(&self, edit: Edit, is_unclosed: bool) -> bool {
        let Some(layout) = &self.tables.indentation else { return true };
        let deleted = Some(self.ahead.at(edit.at).kind).filter(|_| edit.delete);
        let [added, removed] = [edit.insert, deleted].map(|kind| kind.map_or(0, |kind| layout.nesting(kind)));
        let moves_block =
            [Some(layout.indent), Some(layout.dedent)].contains(&deleted) || edit.insert == Some(layout.dedent);
        !moves_block && (!is_unclosed || added < removed)
    }
}
