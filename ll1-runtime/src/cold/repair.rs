//! Repair: the edit of one token that lets parsing get furthest, or else a skip to a token that the stack can use.

use super::ahead::{ACCEPTED, Ahead};
use super::diagnose::{Diagnosis, Moved};
use super::{Finished, Session};
use crate::api::error::Error;
use crate::encoded::{ORDINARY, Op};
use crate::hot::driver::{Frame, Machine, Overlay};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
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

        let (mut best, mut best_reach, mut finalists) = (Vec::new(), 0, 0);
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
    fn reach_with(
        ahead: &mut Ahead<'_>,
        mut machine: Machine<Overlay<'_>>,
        edit: Edit,
        error: usize,
        finalists: &mut usize,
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
        if reach == error + NEAR && *finalists < FINALISTS {
            *finalists += 1;
            reach = ahead.reach(&mut trial, error + FAR);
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

    /// Reports `error`, which is at token `at`, and gets past it with the likeliest edit if there is one.
    pub(super) fn repair(&mut self, at: usize, diagnosis: &Diagnosis, error: Error) -> Result<(), Finished> {
        let (found, edit) = (self.ahead.at(at), diagnosis.edits.first().copied());
        self.commit(edit.map_or(at, |edit| edit.at))?;
        if !self.follows_from_quote(found, &error) {
            self.report(error)?;
            self.moves.extend(diagnosis.moved);
            self.quote = diagnosis.quote;
        }
        let Some(edit) = edit else { return self.resynchronise(diagnosis.is_unclosed) };
        self.apply(edit.delete, edit.insert);
        if diagnosis.is_partial {
            return Ok(());
        }
        // No later repair may reach back before this error.
        self.commit(at + 1 - edit.at - usize::from(edit.delete))?;
        while self.ahead.start.offset < found.end && self.feed()? {}
        Ok(())
    }

    /// A quote that is not closed turns its line inside out, and swallows what should have closed and ended that.
    fn follows_from_quote(&self, found: Lexeme, error: &Error) -> bool {
        let Some((string, next)) = self.quote else { return false };
        let before_quote = error.opener().and_then(|opener| self.ahead.stream.input.get(opener.end..string.start));
        found.start <= next.start || before_quote.is_some_and(|between| !between.contains(['\n', '\r']))
    }

    /// Edits the input before the next token, or at it.
    fn apply(&mut self, delete: bool, insert: Option<u32>) {
        if delete {
            let place = self.ahead.without(0);
            self.skip();
            self.ahead.restart(place);
        }
        insert.into_iter().for_each(|kind| self.invent(kind));
    }

    /// Makes the next planned edit at the next token, or passes that if the edit does not fit there yet.
    pub(super) fn follow_plan(&mut self, Moved { insert, .. }: Moved) -> Result<(), Finished> {
        self.peek();
        if insert.is_some_and(|closer| !self.scout.trial().takes(self.tables, closer)) {
            return self.feed().map(drop);
        }
        self.plan.pop();
        self.follower.iter_mut().for_each(|(_, follower)| follower.recorder.errors += 1);
        self.apply(insert.is_none(), insert);
        Ok(())
    }

    /// Skips to a token from which a symbol on the stack parses on, and pops the symbols above that one.
    ///
    /// Only ordinary tokens count. A contextual one could be tried at length in place after place. After a bracket
    /// that `is_unclosed`, line breaks count again, and only the end of a line does.
    fn resynchronise(&mut self, is_unclosed: bool) -> Result<(), Finished> {
        if self.peek().is_invalid() {
            self.skip();
        }
        if is_unclosed {
            self.ahead.restart(Place { brackets: 0, ..self.ahead.start });
        }
        let (newline, dedent) =
            self.tables.indentation.as_ref().map_or((END, END), |layout| (layout.newline, layout.dedent));
        self.top();
        let footholds = self.footholds();
        let (pops, anchor) = loop {
            let lexeme = self.ahead.settle(0, ORDINARY);
            if let Some(&Some((pops, frame, below))) = footholds.get(lexeme.kind as usize) {
                let mut trial = self.ahead.trial(Machine::over(frame, &self.scout.stack[..below]), 1);
                let is_last = [END, dedent].contains(&lexeme.kind) || (is_unclosed && lexeme.kind == newline);
                let takes = trial.machine.takes(self.tables, lexeme.kind) && (is_last || !is_unclosed);
                if takes
                    && (is_last
                        || self.ahead.reach(&mut trial, 2) >= 2
                        || trial.stuck_at.is_some_and(|next| next.kind == END || next.is_invalid()))
                {
                    break (pops, lexeme);
                }
            }
            if self.quote.is_some_and(|(string, _)| lexeme.start <= string.start) {
                self.skip()
            } else {
                self.skip_and_report()?
            }
        };
        for _ in 0..pops {
            // On the way, the same text can become a token that is wanted, such as the end of a line or of the input.
            let lookahead = self.peek();
            if lookahead != anchor && self.scout.trial().takes(self.tables, lookahead.kind) {
                break;
            }
            self.pop(lookahead);
        }
        self.commit(1)
    }

    /// For each token, the topmost symbol on the stack that can begin with it: the number of symbols above it, its
    /// place, and the number of frames below it. The bottom symbol is the end of input, so that always has one.
    /// No other token gets past the end of an indented block, which the lexer is still to give.
    fn footholds(&self) -> Vec<Option<(usize, Frame, usize)>> {
        let mut footholds = vec![None; self.tables.tokens.len()];
        let mut seen = vec![false; self.tables.nonterminals.len()];
        let (indent, dedent) = self.tables.indentation.as_ref().map(|layout| (layout.indent, layout.dedent)).unzip();
        let (mut above, mut to_open, mut is_outside) = (0, 0_usize, false);
        let frames = self.scout.stack.iter().copied().enumerate().chain([(self.scout.stack.len(), self.scout.at)]);
        for (below, frame) in frames.rev() {
            for (address, &op) in (frame.address..).zip(self.tables.program.body(frame.address)) {
                let mut offer = |kind: u32| {
                    if !is_outside || kind == END {
                        footholds[kind as usize].get_or_insert((above, Frame { address, ..frame }, below));
                    }
                };
                match op {
                    Op::Token(kind) | Op::Text(kind) => {
                        offer(kind);
                        is_outside |= Some(kind) == dedent && to_open == 0;
                        to_open = (to_open + usize::from(Some(kind) == indent))
                            .saturating_sub(usize::from(Some(kind) == dedent));
                    }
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
