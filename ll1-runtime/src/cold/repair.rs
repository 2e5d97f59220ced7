//! Repair: makes the likeliest edit of one token, or else skips to a token that the stack can use.

use super::diagnose::{Diagnosis, Moved};
use super::{Finished, Session};
use crate::api::error::Error;
use crate::encoded::{ORDINARY, Op};
use crate::hot::driver::{Frame, Machine};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use alloc::{vec, vec::Vec};

impl<'a: 'l, 'l> Session<'a, 'l, '_> {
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
