//! Searches for the edits of one token that let parsing get furthest past an error.

use super::ahead::{ACCEPTED, Ahead, Trial};
use crate::encoded::Tables;
use crate::hot::driver::{Machine, Overlay};
use crate::hot::lexeme::{END, Lexeme};
use crate::text::spelling::nearly_spells;
use alloc::vec::Vec;

/// The tokens past an error on which every edit is tried.
const NEAR: usize = 8;
/// The tokens past an error on which the edits that got through [`NEAR`] are compared.
const FAR: usize = 2000;
/// How many edits are tried that far: the first to get through [`NEAR`], which are the likeliest.
const FINALISTS: usize = 32;

/// What is done at a token. The numbers are kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// This one goes before it.
    Insert(u32),
    Delete,
    Replace(u32),
}

impl Change {
    pub fn deletes(self) -> bool {
        !matches!(self, Self::Insert(_))
    }

    pub fn inserted(self) -> Option<u32> {
        match self {
            Self::Insert(kind) | Self::Replace(kind) => Some(kind),
            Self::Delete => None,
        }
    }
}

/// A change at the token with this index among those ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edit {
    pub at: usize,
    pub change: Change,
}

impl Edit {
    /// Whether it turns a name into a keyword that it nearly spells.
    pub fn mends_spelling(self, ahead: &Ahead<'_>) -> bool {
        let Change::Replace(keyword) = self.change else { return false };
        let tables = ahead.stream.tables;
        let word = ahead.at(self.at);
        let is_name = !word.is_invalid() && tables.literal(word.kind).is_empty();
        is_name && nearly_spells(&ahead.stream.input[word.start..word.end], tables.literal(keyword))
    }
}

/// The trial of an edit after [`NEAR`] tokens and at its end, and how far it got.
struct Finalist<'s> {
    near: Trial<'s>,
    far: Trial<'s>,
    reach: usize,
}

struct Search<'s, 'l> {
    tables: &'l Tables,
    ahead: &'s mut Ahead<'l>,
    /// The index of the token at fault.
    error: usize,
    /// Whether a bracket there never closes. Only an edit that mends that will do.
    is_unclosed: bool,
    finalists: Vec<Finalist<'s>>,
    /// The edits that have got furthest, and how far that is.
    best: Vec<Edit>,
    best_reach: usize,
}

/// The edits that get furthest past the error at token `error`. There are none if all fail again at once.
///
/// The likeliest comes first, since they are tried in that order: misspelt keywords, and then from the error backwards
/// the insertions, the deletion and the replacements at each token.
pub(super) fn best_edits(scout: &Machine, ahead: &mut Ahead<'_>, error: usize, is_unclosed: bool) -> Vec<Edit> {
    let tables = ahead.stream.tables;
    let can_be_missing = |&kind: &u32| tables.contexts.ends.iter().all(|end| end != kind as usize);
    let kinds: Vec<u32> = (1..tables.tokens.len() as u32).filter(can_be_missing).collect();
    let earliest = if ahead.at(error).is_invalid() { error } else { 0 };
    let mut search =
        Search { tables, ahead, error, is_unclosed, finalists: Vec::new(), best: Vec::new(), best_reach: 0 };

    for at in (earliest..=error).rev() {
        for change in kinds.iter().copied().map(Change::Replace) {
            if (Edit { at, change }).mends_spelling(search.ahead) {
                search.try_all(scout, at, [change].into_iter());
            }
        }
    }
    for at in (earliest..=error).rev() {
        let insertions = kinds.iter().copied().map(Change::Insert);
        let replacements = kinds.iter().copied().map(Change::Replace);
        search.try_all(scout, at, insertions.chain([Change::Delete]).chain(replacements));
    }
    search.best
}

impl<'s> Search<'s, '_> {
    /// Tries these changes at one token, unless an edit has already got as far as any is followed.
    fn try_all(&mut self, scout: &'s Machine, at: usize, changes: impl Iterator<Item = Change>) {
        if self.best_reach >= self.error + FAR {
            return;
        }
        let start = self.ahead.machine_after(scout, at);
        for change in changes {
            let edit = Edit { at, change };
            let Some(mut trial) = self.make(edit, &start) else { continue };
            let reach = self.follow(&mut trial);
            if reach < self.best_reach || !self.believes(edit, &trial, reach) {
                continue;
            }
            if reach > self.best_reach {
                self.best.clear();
                self.best_reach = reach;
            }
            self.best.push(edit);
        }
    }

    /// A trial that has made `edit`, if that is possible. `start` is at its token.
    fn make(&mut self, edit @ Edit { at, change }: Edit, start: &Machine<Overlay<'s>>) -> Option<Trial<'s>> {
        let tables = self.tables;
        let found = self.ahead.at(self.error);
        let applies = if change.deletes() { self.ahead.at(at).kind != END } else { !found.is_invalid() };
        if !applies || !self.suits_layout(edit) {
            return None;
        }

        let mut trial = self.ahead.trial(start.clone(), at + usize::from(change.deletes()));
        if change.deletes() {
            trial.place = self.ahead.without(at);
        }
        let Some(kind) = change.inserted() else { return Some(trial) };

        let stream = &mut self.ahead.stream;
        // An opener in place of a broken string could only get far by taking in all that follows.
        if stream.is_open_string(found) && tables.closer(kind).is_some() {
            return None;
        }
        let spot = stream.invented(kind, trial.place);
        trial.place = spot.after;
        // A soft keyword that would only stand as a name is no better than the name, which is tried too.
        (stream.takes(&mut trial.machine, spot) && !tables.is_renamed(trial.machine.at.address)).then_some(trial)
    }

    /// Runs `trial`, and gives the index of the first token that it has not taken.
    fn follow(&mut self, trial: &mut Trial<'s>) -> usize {
        let reach = self.ahead.reach(trial, self.error + NEAR);
        if reach != self.error + NEAR || self.finalists.len() == FINALISTS {
            return reach;
        }
        // Many edits, such as those that insert one operator or another, are in one state by now.
        let near = trial.clone();
        let is_twin = |other: &&Finalist<'s>| other.near.place == near.place && other.near.machine == near.machine;
        let reach = match self.finalists.iter().find(is_twin) {
            Some(twin) => {
                trial.clone_from(&twin.far);
                twin.reach
            }
            None => self.ahead.reach(trial, self.error + FAR),
        };
        self.finalists.push(Finalist { near, far: trial.clone(), reach });
        reach
    }

    /// An edit is believed if the parse gets to the third token from the one at fault, or to the second for an
    /// insertion just before it. Less will do if an invalid token stops it, since that is a mistake of its own.
    fn believes(&self, edit: Edit, trial: &Trial<'_>, reach: usize) -> bool {
        let needed = self.error + if edit.at == self.error && !edit.change.deletes() { 2 } else { 3 };
        // It may have cut the same text into more tokens.
        let is_past = reach == ACCEPTED || (reach > self.error && trial.place.offset >= self.ahead.at(self.error).end);
        is_past && (reach >= needed || trial.stuck_at.is_some_and(Lexeme::is_invalid))
    }

    /// Whether an edit leaves the lexer's blocks in step with the parser's, and closes a bracket that is unclosed.
    fn suits_layout(&self, Edit { at, change }: Edit) -> bool {
        let Some(layout) = &self.tables.indentation else { return true };
        let deleted = change.deletes().then(|| self.ahead.at(at).kind);
        let inserted = change.inserted();
        let nesting = |kind: Option<u32>| kind.map_or(0, |kind| layout.nesting(kind));
        let moves_block = deleted == Some(layout.indent) || [deleted, inserted].contains(&Some(layout.dedent));
        !moves_block && (!self.is_unclosed || nesting(inserted) < nesting(deleted))
    }
}
