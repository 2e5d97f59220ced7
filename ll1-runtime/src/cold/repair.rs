//! Repair: the edit of one token that lets parsing get furthest, or else a skip to a token that the stack can use.

use super::{Finished, Session};
use crate::api::error::Error;
use crate::encoded::Op;
use crate::hot::driver::{Frame, Machine, Overlay};
use crate::hot::lexeme::{END, Lexeme};
use alloc::{vec, vec::Vec};

/// The tokens past an error on which every edit is tried.
const NEAR: usize = 8;
/// The tokens past an error on which the edits that got through [`NEAR`] are compared.
const FAR: usize = 2000;
/// How many edits are tried that far.
const FINALISTS: usize = 32;
/// The reach of a trial that accepts the input.
const ACCEPTED: usize = usize::MAX;

/// An insertion, a deletion, or with both a replacement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edit {
    /// The index of the token among those ahead.
    pub at: usize,
    pub delete: bool,
    pub insert: Option<u32>,
}

impl Session<'_, '_> {
    /// A trial parse that has taken the first `count` tokens ahead.
    pub(super) fn trial_after(&self, count: usize) -> Machine<Overlay<'_>> {
        let mut trial = self.scout.trial();
        for lexeme in self.ahead.iter().take(count) {
            trial.takes(self.tables, lexeme.kind);
        }
        trial
    }

    /// The index of the first token from `from` that `trial` does not take, up to `limit`.
    fn reach(&self, trial: &mut Machine<Overlay<'_>>, from: usize, limit: usize) -> usize {
        for (index, lexeme) in self.ahead.iter().enumerate().take(limit).skip(from) {
            if !trial.takes(self.tables, lexeme.kind) {
                return index;
            }
            if lexeme.kind == END {
                return ACCEPTED;
            }
        }
        limit
    }

    /// The edits that get furthest past the error at token `error`, likeliest first. None if all fail again at once.
    pub(super) fn best_edits(&mut self, error: usize) -> Vec<Edit> {
        self.lex(error + FAR);
        let invalid = self.ahead[error].is_invalid();
        let (near, far) = (error + NEAR, error + FAR);
        let (mut best, mut best_reach, mut finalists) = (Vec::new(), 0, 0);
        for at in (if invalid { error } else { 0 }..=error).rev() {
            let start = self.trial_after(at);
            let insertions =
                |delete| (1..self.tables.tokens.len() as u32).map(move |kind| Edit { at, delete, insert: Some(kind) });
            for edit in insertions(false).chain([Edit { at, delete: true, insert: None }]).chain(insertions(true)) {
                let mut trial = start.clone();
                let applies = if edit.delete { self.ahead[at].kind != END } else { !invalid };
                if !applies || edit.insert.is_some_and(|kind| !trial.takes(self.tables, kind)) {
                    continue;
                }
                let mut reach = self.reach(&mut trial, at + usize::from(edit.delete), near);
                if reach == near && finalists < FINALISTS {
                    finalists += 1;
                    reach = self.reach(&mut trial, near, far);
                }
                // An edit is believed if two tokens parse after it, or three if it lies before the error.
                let needed = error + if at == error && !edit.delete { 2 } else { 3 };
                let meets_bad_text = reach > error && self.ahead.get(reach).is_some_and(|next| next.is_invalid());
                if reach < best_reach || (reach < needed && !meets_bad_text) {
                    continue;
                }
                if reach > best_reach {
                    best.clear();
                    best_reach = reach;
                }
                best.push(edit);
            }
            if best_reach >= far {
                break;
            }
        }
        best
    }

    /// Reports `error`, which is at token `at`, and gets past it with `edit` if there is one.
    pub(super) fn repair(&mut self, at: usize, edit: Option<Edit>, error: Error) -> Result<(), Finished> {
        self.commit(edit.map_or(at, |edit| edit.at))?;
        self.report(error)?;
        let Some(edit) = edit else { return self.resynchronise() };
        if edit.delete {
            self.skip();
        }
        if let Some(kind) = edit.insert {
            self.ahead.push_front(Lexeme::empty(kind, self.previous.map_or(0, |previous| previous.end)));
            self.commit(1)?;
        }
        // No later repair may reach back before this error.
        self.commit(at + 1 - edit.at - usize::from(edit.delete))
    }

    /// Skips to a token from which a symbol on the stack parses on, and pops the symbols above that one.
    fn resynchronise(&mut self) -> Result<(), Finished> {
        if self.peek().is_invalid() {
            self.skip();
        }
        self.top();
        let footholds = self.footholds();
        let pops = loop {
            self.lex(2);
            if let Some(&Some((pops, frame, below))) = footholds.get(self.ahead[0].kind as usize) {
                let reach = self.reach(&mut Machine::over(frame, &self.scout.stack[..below]), 0, 2);
                if reach >= 2 || (reach == 1 && (self.ahead[1].is_invalid() || self.ahead[1].kind == END)) {
                    break pops;
                }
            }
            self.skip_and_report()?;
        };
        (0..pops).for_each(|_| self.pop());
        self.commit(1)
    }

    /// For each token, the topmost symbol on the stack that can begin with it: the number of symbols above it, its
    /// place, and the number of frames below it. The bottom symbol is the end of input, so that always has one.
    fn footholds(&self) -> Vec<Option<(usize, Frame, usize)>> {
        let mut footholds = vec![None; self.tables.tokens.len()];
        let mut seen = vec![false; self.tables.nonterminals.len()];
        let mut above = 0;
        let frames = self.scout.stack.iter().copied().enumerate().chain([(self.scout.stack.len(), self.scout.at)]);
        for (below, frame) in frames.rev() {
            for (address, &op) in (frame.address..).zip(self.tables.program.body(frame.address)) {
                let mut offer = |kind: u32| {
                    footholds[kind as usize].get_or_insert((above, Frame { address, ..frame }, below));
                };
                match op {
                    Op::Token(kind) | Op::Text(kind) => offer(kind),
                    Op::Call(rule, ..) if !core::mem::replace(&mut seen[rule as usize], true) => {
                        self.tables.kinds().filter(|&kind| self.tables.in_first(rule, kind)).for_each(offer);
                    }
                    Op::Call(..) => {}
                    Op::Mark(_) | Op::Return => continue,
                }
                above += 1;
            }
        }
        footholds
    }
}
