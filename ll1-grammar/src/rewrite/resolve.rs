//! Tries the stronger steps on the conflicts that plain factoring left. A failed attempt leaves no trace.

use super::absorb::Greed;
use super::factor::Reach;
use super::{ALLOWANCE, GROWTH, Markers, Rewriter};
use crate::analysis::Analysis;
use crate::ids::{Id, NonterminalId};

/// How often conflicts are factored and the follow sets computed again.
const ROUNDS: usize = 12;
/// The symbols analysed in all, for each way with markers, by attempts that take conflicts one by one.
pub(super) const EFFORT: usize = 1_500_000;

impl Rewriter<'_> {
    /// Rewriting loses no sentence and `#[greedy]` can, so that gets only what rewriting fails at.
    pub(super) fn resolve(mut self) -> Self {
        let has_greed = self.bnf.nonterminals.iter().any(|rule| rule.greedy);
        let levels = if has_greed {
            &[Greed::Never, Greed::OverOptional, Greed::Always, Greed::Assumed][..]
        } else {
            &[Greed::Never, Greed::Assumed]
        };
        let mut efforts = [(Markers::Wait, EFFORT), (Markers::Merge, EFFORT)];
        for &greed in levels {
            for (markers, effort) in &mut efforts {
                self.markers = *markers;
                let conflicted = self.conflicted(greed);
                if let Some(resolved) = self.attempt(&conflicted, greed, effort) {
                    return resolved;
                }
                for targets in self.parts(&conflicted) {
                    if *effort > 0 && targets.len() < conflicted.len() {
                        self = self.attempt(&targets, greed, effort).unwrap_or(self);
                    }
                }
            }
        }
        if self.takes_order() { self.narrow() } else { self }
    }

    /// The nonterminals with a conflict that is not left to `greed`.
    pub(super) fn conflicted(&self, greed: Greed) -> Vec<NonterminalId> {
        let is_open =
            |&id: &NonterminalId| !self.unsettled(id, greed).is_empty() || !self.taken_by_greed(id, greed).is_empty();
        self.bnf.nonterminals.ids().filter(|&id| self.analysis.reachable[id]).filter(is_open).collect()
    }

    /// `conflicted` in the parts that are attempted one by one. The conflicts of one rule are bound up with each
    /// other, and the attempts that merge markers take them together.
    pub(super) fn parts(&self, conflicted: &[NonterminalId]) -> Vec<Vec<NonterminalId>> {
        if self.markers == Markers::Wait {
            return conflicted.iter().map(|&id| vec![id]).collect();
        }
        let owner = |id: &NonterminalId| self.bnf.nonterminals[*id].owner;
        let mut sorted = conflicted.to_vec();
        sorted.sort_by_key(owner);
        sorted.chunk_by(|a, b| owner(a) == owner(b)).map(Vec::from).collect()
    }

    /// `targets` and the helpers from `first_new` on, as far as they are still in use.
    pub(super) fn active(&self, targets: &[NonterminalId], first_new: usize) -> Vec<NonterminalId> {
        let all = targets.iter().copied().chain((first_new..self.bnf.nonterminals.len()).map(NonterminalId::new));
        all.filter(|&id| self.analysis.reachable.get(id.index()) != Some(&false)).collect()
    }

    /// A copy with a budget of its own.
    pub(super) fn copy(&self) -> Self {
        self.limit.work.add(self.bnf.size() / 2);
        Self { budget: ALLOWANCE + GROWTH * self.bnf.size(), ..self.clone() }
    }

    /// Analyses the grammar again.
    pub(super) fn review(&mut self) {
        self.limit.work.add(self.bnf.size());
        self.analysis = Analysis::new(&self.bnf);
    }

    /// A copy in which `targets`, and the helpers made for them, have no conflict but those left to `greed`.
    pub(super) fn attempt(&self, targets: &[NonterminalId], greed: Greed, effort: &mut usize) -> Option<Self> {
        if self.deadline.is_reached() {
            return None;
        }
        let first_new = self.bnf.nonterminals.len();
        let mut this = self.copy();
        for _ in 0..ROUNDS {
            for id in this.active(targets, first_new) {
                this.factor(id, Reach::All);
            }
            *effort = effort.saturating_sub(this.bnf.size());
            if this.budget == 0 || self.deadline.is_reached() {
                return None;
            }
            this.review();
            let active = this.active(targets, first_new);
            if !this.absorb_followers(&active, greed)? {
                return active.iter().all(|&id| this.unsettled(id, greed).is_empty()).then_some(this);
            }
        }
        None
    }
}
