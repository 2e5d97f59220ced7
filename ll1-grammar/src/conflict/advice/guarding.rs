//! Tries guards as the fix for a conflict, and chooses the shortest that lose no input.

use super::guards::{Target, candidates};
use super::trial::Trial;
use super::{Advice, Adviser, Remedy};
use crate::conflict::cost::cost_in_words;
use crate::conflict::decision::Conflict;
use crate::difference::Difference;
use crate::print::Printer;
use ll1_syntax::diagnostic::Fix;
use std::rc::Rc;

/// A guard is shortened only if a search for lost input gets so many tokens past the start of the decision.
const CHECKED_TOKENS: u64 = 6;

/// Guards that remove a conflict.
pub(super) struct Guarded {
    targets: Vec<Target>,
    pub trial: Rc<Trial>,
    pub lost: Difference,
}

impl Adviser<'_> {
    fn try_guards(&mut self, conflict: &Conflict, targets: Vec<Target>) -> Option<Guarded> {
        let remedy = Remedy::Guards(targets.clone());
        let trial = self.removal(conflict, &remedy)?;
        // A guard counts in every choice that it stands first in, where it may only hide another conflict. A search
        // can tell that only once no conflict is left.
        let settled = Vec::from_iter(self.conflicts.iter().filter(|other| trial.removes(other, self.conflicts)));
        if settled.len() > 1 && !trial.conflicts.is_empty() {
            return None;
        }
        let rules = settled.into_iter().flat_map(|settled| &settled.rules).copied().collect();
        let lost = self.cost(&remedy, &trial, &rules);
        Some(Guarded { targets, trial, lost })
    }

    /// The first guards that lose no input, or else those whose shortest lost input is longest. The conflict lies
    /// `before` so many tokens into an input.
    pub(super) fn best_guards(&mut self, conflict: &Conflict, before: usize) -> Option<Guarded> {
        if self.grammar.textbook || !conflict.cycle.is_empty() {
            return None;
        }
        let mut trades = Vec::new();
        for targets in candidates(self.grammar, conflict) {
            match self.try_guards(conflict, targets) {
                Some(found @ Guarded { lost: Difference::NoneUpTo(_), .. }) => {
                    return Some(self.shortened(conflict, found, before as u64 + CHECKED_TOKENS));
                }
                trade => trades.extend(trade),
            }
        }
        let length = |trade: &Guarded| if let Difference::Found { input, .. } = &trade.lost { input.len() } else { 0 };
        trades.into_iter().rev().max_by_key(length)
    }

    /// Cuts each guard down to the fewest items with which no input of up to so many `tokens` is lost.
    fn shortened(&mut self, conflict: &Conflict, mut best: Guarded, tokens: u64) -> Guarded {
        let is_safe = |guarded: &Guarded| matches!(guarded.lost, Difference::NoneUpTo(checked) if checked >= tokens);
        for index in 0..best.targets.len() {
            while is_safe(&best) && best.targets[index].length > 1 {
                let mut targets = best.targets.clone();
                targets[index].length -= 1;
                let Some(shorter) = self.try_guards(conflict, targets).filter(is_safe) else { break };
                best = shorter;
            }
        }
        best
    }

    pub(super) fn guard_advice(&self, Guarded { targets, lost, .. }: &Guarded) -> Advice {
        let deeds = Vec::from_iter(targets.iter().map(|target| target.deed(self.grammar))).join(",\nand ");
        let help = format!("let a guard read ahead: {deeds};\n{}", cost_in_words(self.grammar, lost, "the guard"));
        let changes = targets.iter().map(|target| target.change(Printer::language(self.grammar))).collect();
        let is_free = matches!(lost, Difference::NoneUpTo(_));
        let what = if targets.len() == 1 { "a guard" } else { "guards" };
        let title = format!("Add {what}{}", if is_free { "" } else { ", which loses valid input" });
        Advice { lines: vec![("help", help)], is_free, fix: Some(Fix { title, changes }) }
    }
}
