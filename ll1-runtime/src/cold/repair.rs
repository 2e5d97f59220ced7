//! Repair: the edit of one token that lets parsing get furthest, or else a skip to a token that the stack can use.

use super::ahead::{ACCEPTED, Ahead};
use super::{Finished, Session};
use crate::api::error::Error;
use crate::encoded::{ORDINARY, Op};
use crate::hot::driver::{Frame, Machine, Overlay};
use crate::hot::lexeme::{END, INVALID};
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

impl Session<'_, '_> {
    /// A trial parse that has taken the first `count` tokens ahead.
    pub(super) fn trial_after<'s>(scout: &'s Machine, ahead: &Ahead<'_>, count: usize) -> Machine<Overlay<'s>> {
        let mut trial = scout.trial();
        (0..count).for_each(|index| _ = trial.takes(ahead.stream.tables, ahead.at(index).kind));
        trial
    }

    /// The edits that get furthest past the error at token `error`, likeliest first. None if all fail again at once.
    pub(super) fn best_edits(&mut self, error: usize) -> Vec<Edit> {
        let (tables, found) = (self.tables, self.ahead.at(error));
        let (near, far) = (error + NEAR, error + FAR);
        let (mut best, mut best_reach, mut finalists) = (Vec::new(), 0, 0);
        let kinds =
            (1..tables.tokens.len() as u32).filter(|&kind| tables.contexts.ends.iter().all(|end| end != kind as usize));
        for at in (if found.is_invalid() { error } else { 0 }..=error).rev() {
            let start = Self::trial_after(&self.scout, &self.ahead, at);
            let insertions = |delete| kinds.clone().map(move |kind| Edit { at, delete, insert: Some(kind) });
            for edit in insertions(false).chain([Edit { at, delete: true, insert: None }]).chain(insertions(true)) {
                let mut machine = start.clone();
                let applies = if edit.delete { self.ahead.at(at).kind != END } else { !found.is_invalid() };
                let mut takes = |kind| machine.takes(tables, kind) && !tables.is_renamed(machine.at.address);
                if !applies || edit.insert.is_some_and(|kind| !takes(kind)) {
                    continue;
                }
                let mut trial = self.ahead.trial(machine, at + usize::from(edit.delete));
                let mut reach = self.ahead.reach(&mut trial, near);
                if reach == near && finalists < FINALISTS {
                    finalists += 1;
                    reach = self.ahead.reach(&mut trial, far);
                }
                // An edit is believed if two tokens parse after it, or three if it lies before the error.
                let needed = error + if at == error && !edit.delete { 2 } else { 3 };
                // It may have cut the same text into more tokens.
                let is_past = reach == ACCEPTED || (reach > error && trial.place.offset > found.start);
                if reach < best_reach || !is_past || (reach < needed && trial.stuck_at != Some(INVALID)) {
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
        let found = self.ahead.at(at);
        self.commit(edit.map_or(at, |edit| edit.at))?;
        self.report(error)?;
        let Some(edit) = edit else { return self.resynchronise() };
        if edit.delete {
            self.skip();
        }
        edit.insert.into_iter().for_each(|kind| self.invent(kind));
        // No later repair may reach back before this error.
        while self.ahead.start.offset <= found.start && self.feed()? {}
        Ok(())
    }

    /// Skips to a token from which a symbol on the stack parses on, and pops the symbols above that one.
    ///
    /// Only ordinary tokens count. A contextual one could be tried at length in place after place.
    fn resynchronise(&mut self) -> Result<(), Finished> {
        if self.peek().is_invalid() {
            self.skip();
        }
        self.top();
        let footholds = self.footholds();
        let pops = loop {
            let lexeme = self.ahead.settle(0, ORDINARY);
            if let Some(&Some((pops, frame, below))) = footholds.get(lexeme.kind as usize) {
                let mut trial = self.ahead.trial(Machine::over(frame, &self.scout.stack[..below]), 1);
                let takes = trial.machine.takes(self.tables, lexeme.kind);
                if takes
                    && (lexeme.kind == END
                        || self.ahead.reach(&mut trial, 2) >= 2
                        || matches!(trial.stuck_at, Some(END | INVALID)))
                {
                    break pops;
                }
            }
            self.skip_and_report()?;
        };
        for _ in 0..pops {
            match self.peek() {
                // A symbol on the way can take the end of input as a token.
                end if end.is_empty() && end.kind != END => break,
                lookahead => self.pop(lookahead),
            }
        }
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
