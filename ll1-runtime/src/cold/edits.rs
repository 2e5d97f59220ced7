//! Searches for the edits that let parsing get furthest past an error: those of one token, and those that end a line.

use super::ahead::{ACCEPTED, Ahead, Debt, Trial};
use super::expected::beginnings;
use super::sprint::run_on;
use crate::encoded::Tables;
use crate::hot::driver::{Machine, Overlay};
use crate::hot::lexeme::{END, Lexeme};
use crate::text::spelling::nearly_spells;
use alloc::vec::Vec;

/// The tokens past an error on which every edit is tried.
const NEAR: usize = 8;
/// How many tokens before an error an edit of one token may lie.
const BACK: usize = 24;
/// The tokens past an error that settle it for an edit for which the layout speaks too.
const FAR_IF_EVIDENT: usize = 200;
/// How many times as far as a trial goes the closer for a bracket that it has made up may lie.
const CLOSER_REACH: usize = 20;
/// How many edits are tried to the horizon: the first to get through [`NEAR`], which are the likeliest.
const FINALISTS: usize = 32;

/// What is done at a token. The numbers are kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// This one goes before it.
    Insert(u32),
    Delete,
    Replace(u32),
    /// The line before it is ended.
    EndLine(LineEnd),
}

/// How an unfinished line is ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LineEnd {
    /// How many symbols of the stack are given up.
    pub symbols: u16,
    /// Whether they close the innermost pair.
    pub closes: bool,
    /// A token that is made up after them.
    pub joint: Option<u32>,
    /// Whether the line break is a token, which has no place left and is dropped.
    pub skips_break: bool,
}

impl Change {
    pub fn deletes(self) -> bool {
        matches!(self, Self::Delete | Self::Replace(_) | Self::EndLine(LineEnd { skips_break: true, .. }))
    }

    pub fn inserted(self) -> Option<u32> {
        match self {
            Self::Insert(kind) | Self::Replace(kind) => Some(kind),
            Self::Delete | Self::EndLine(_) => None,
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
        ahead.is_name(self.at) && nearly_spells(&ahead.stream.input[word.start..word.end], tables.literal(keyword))
    }
}

/// An edit that ends a line, and a trial that has made it.
pub(super) struct Candidate<'s> {
    pub edit: Edit,
    pub trial: Trial<'s>,
    /// Whether the layout speaks for it: what comes next does not look like more of that line.
    pub is_evident: bool,
}

/// An error to get past.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    /// The index of its token among those ahead.
    pub at: usize,
    /// Whether a bracket there never closes. Only an edit that mends that will do.
    pub is_unclosed: bool,
    /// The tokens past it on which the edits that get through [`NEAR`] are compared.
    pub far: usize,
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
    is_unclosed: bool,
    /// The index up to which trials are followed.
    horizon: usize,
    /// How many tokens further on the closer for a bracket may lie.
    closer_reach: usize,
    finalists: Vec<Finalist<'s>>,
    /// For each bracket that a trial has left open, whether the rest of the input has a closer too many.
    answers: Vec<(u32, bool)>,
    /// The edits that have got furthest, and how far that is.
    best: Vec<Edit>,
    best_reach: usize,
}

/// The edits that get furthest past an error. There are none if all fail again at once.
///
/// The likeliest comes first, since they are tried in that order: misspelt keywords; the `line_ends` for which the
/// layout speaks; from the error backwards the insertions, the deletion, the replacements and the other `line_ends` at
/// each token.
pub(super) fn best_edits<'s>(
    scout: &'s Machine,
    ahead: &'s mut Ahead<'_>,
    Fault { at: error, is_unclosed, far }: Fault,
    line_ends: Vec<Candidate<'s>>,
) -> Vec<Edit> {
    let tables = ahead.stream.tables;
    let earliest = if ahead.at(error).is_invalid() { error } else { error.saturating_sub(BACK) };
    let (evident, mut others): (Vec<_>, Vec<_>) = line_ends.into_iter().partition(|candidate| candidate.is_evident);
    let horizon = error + far;
    let mut search = Search {
        tables,
        ahead,
        error,
        is_unclosed,
        horizon,
        closer_reach: CLOSER_REACH * far,
        finalists: Vec::new(),
        answers: Vec::new(),
        best: Vec::new(),
        best_reach: 0,
    };

    let mut stops = Vec::new();
    let mut machine = search.ahead.machine_after(scout, earliest);
    for at in earliest..=error {
        stops.push((at, machine.clone()));
        search.ahead.takes(&mut machine, at);
    }
    for &(at, ref machine) in stops.iter().rev() {
        if search.ahead.is_name(at) {
            let mut changes = Vec::from_iter(missing_tokens(tables, machine).into_iter().map(Change::Replace));
            changes.retain(|&change| Edit { at, change }.mends_spelling(search.ahead));
            search.try_all(machine, at, changes.into_iter());
        }
    }
    if search.best.is_empty() {
        search.horizon = error + far.min(FAR_IF_EVIDENT);
    }
    search.try_line_ends(evident);
    if search.is_settled() {
        return search.best;
    }
    search.horizon = error + far;
    for &(at, ref machine) in stops.iter().rev() {
        if search.is_settled() {
            break;
        }
        let kinds = missing_tokens(tables, machine);
        let insertions = kinds.iter().copied().map(Change::Insert);
        let replacements = kinds.iter().copied().map(Change::Replace);
        search.try_all(machine, at, insertions.chain([Change::Delete]).chain(replacements));
        search.try_line_ends(others.extract_if(.., |candidate| candidate.edit.at == at).collect());
    }
    search.try_line_ends(others);
    search.best
}

/// The tokens that could be missing where `machine` is. The end of input cannot be.
fn missing_tokens(tables: &Tables, machine: &Machine<Overlay<'_>>) -> Vec<u32> {
    let mut kinds = beginnings(tables, machine);
    kinds.retain(|&kind| kind != END && tables.contexts.ends.iter().all(|end| end != kind as usize));
    kinds
}

impl<'s> Search<'s, '_> {
    /// Whether an edit has already got as far as any is followed.
    fn is_settled(&self) -> bool {
        self.best_reach >= self.horizon
    }

    /// Tries these changes at the token at which `start` is.
    fn try_all(&mut self, start: &Machine<Overlay<'s>>, at: usize, changes: impl Iterator<Item = Change>) {
        if self.is_settled() {
            return;
        }
        for change in changes {
            let edit = Edit { at, change };
            if let Some(trial) = self.make(edit, start) {
                self.judge(edit, trial);
            }
        }
    }

    fn try_line_ends(&mut self, candidates: Vec<Candidate<'s>>) {
        for Candidate { edit, trial, .. } in candidates {
            let closes_enough = !self.is_unclosed || trial.place.brackets < self.ahead.place(edit.at).brackets;
            if closes_enough && !self.is_settled() {
                self.judge(edit, trial);
            }
        }
    }

    /// Keeps `edit` if its trial gets as far as any has.
    fn judge(&mut self, edit: Edit, mut trial: Trial<'s>) {
        let reach = self.follow(&mut trial);
        if reach < self.best_reach
            || !self.believes(edit, &trial, reach)
            || self.best.contains(&edit)
            || !self.is_answered(&trial)
        {
            return;
        }
        if reach > self.best_reach {
            self.best.clear();
            self.best_reach = reach;
        }
        self.best.push(edit);
    }

    /// Nearly anything parses within some bracket. So one that is made up counts only if the input has a closer for it.
    fn is_answered(&mut self, trial: &Trial<'s>) -> bool {
        let Some(Debt { opener, .. }) = trial.debt else { return true };
        if let Some(&(_, answer)) = self.answers.iter().find(|known| known.0 == opener) {
            return answer;
        }
        let answer = self.ahead.answers(trial, self.closer_reach);
        self.answers.push((opener, answer));
        answer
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

        // An opener in place of a broken string could only get far by taking in all that follows.
        if self.ahead.stream.is_open_string(found) && tables.closer(kind).is_some() {
            return None;
        }
        self.ahead.invents(&mut trial, kind).then_some(trial)
    }

    /// Runs `trial`, and gives the index of the first token that it has not taken.
    fn follow(&mut self, trial: &mut Trial<'s>) -> usize {
        let reach = self.ahead.reach(trial, self.error + NEAR);
        if reach != self.error + NEAR || self.finalists.len() == FINALISTS {
            return reach;
        }
        // Many edits, such as those that insert one operator or another, are in one state by now.
        let near = trial.clone();
        let is_twin = |other: &&Finalist<'s>| {
            (other.near.place, other.near.debt) == (near.place, near.debt) && other.near.machine == near.machine
        };
        let reach = match self.finalists.iter().find(is_twin) {
            Some(twin) => {
                trial.clone_from(&twin.far);
                twin.reach
            }
            None => run_on(trial, &mut self.ahead.stream, self.horizon),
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
