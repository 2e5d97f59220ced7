//! Tries the stronger steps on the conflicts that plain factoring left. A failed attempt leaves no trace.

use super::absorb::Greed;
use super::{ALLOWANCE, GROWTH, Rewriter};
use crate::analysis::Analysis;
use crate::bnf::Sym;
use crate::ids::{Id, NonterminalId, TokenId, TokenSet};
use std::collections::HashSet;

/// How often conflicts are factored and the follow sets computed again.
const ROUNDS: usize = 12;
/// The symbols analysed in all, for each kind of attempt that takes conflicts one by one.
const EFFORT: usize = 1_500_000;

impl Rewriter<'_> {
    /// Rewriting loses no sentence and `#[greedy]` can, so that gets only what rewriting fails at.
    pub(super) fn resolve(mut self) -> Self {
        let is_greedy = self.bnf.nonterminals.iter().any(|rule| rule.greedy);
        let (mut effort, mut thorough_effort) = (EFFORT, EFFORT);
        let levels = [Greed::Never, Greed::OverOptional, Greed::Always].into_iter().take(if is_greedy { 3 } else { 1 });
        for greed in levels.chain([Greed::Assumed]) {
            for (thorough, effort) in [(false, &mut effort), (true, &mut thorough_effort)] {
                self.thorough = thorough;
                let mut conflicted = self.conflicted(greed);
                if let Some(resolved) = self.attempt(&conflicted, greed, effort) {
                    return resolved;
                }
                // The conflicts of one rule are bound up with each other, and a thorough attempt takes them together.
                let owners = self.bnf.nonterminals.map(|rule| rule.owner);
                conflicted.sort_by_key(|&id| thorough.then_some(owners[id]));
                for targets in conflicted.chunk_by(|&a, &b| thorough && owners[a] == owners[b]) {
                    if *effort > 0 && targets.len() < conflicted.len() {
                        self = self.attempt(targets, greed, effort).unwrap_or(self);
                    }
                }
            }
        }
        self.narrow()
    }

    fn conflicted(&self, greed: Greed) -> Vec<NonterminalId> {
        let is_open =
            |&id: &NonterminalId| !self.unsettled(id, greed).is_empty() || !self.taken_by_greed(id, greed).is_empty();
        self.bnf.nonterminals.ids().filter(|&id| self.analysis.reachable[id]).filter(is_open).collect()
    }

    fn copy(&self) -> Self {
        Self { budget: ALLOWANCE + GROWTH * self.bnf.size(), ..self.clone() }
    }

    /// `targets` and the helpers from `first_new` on, as far as they are still in use.
    fn active(&self, targets: &[NonterminalId], first_new: usize) -> Vec<NonterminalId> {
        let all = targets.iter().copied().chain((first_new..self.bnf.nonterminals.len()).map(NonterminalId::new));
        all.filter(|&id| self.analysis.reachable.get(id.index()) != Some(&false)).collect()
    }

    /// Analyses the grammar again, unless the budget has run out.
    fn review(&mut self, effort: &mut usize) -> Option<()> {
        *effort = effort.saturating_sub(self.bnf.size());
        (self.budget > 0).then(|| self.analysis = Analysis::new(&self.bnf))
    }

    /// A copy in which `targets`, and the helpers made for them, have no conflict but those left to `greed`.
    fn attempt(&self, targets: &[NonterminalId], greed: Greed, effort: &mut usize) -> Option<Self> {
        let (mut this, first_new) = (self.copy(), self.bnf.nonterminals.len());
        for _ in 0..ROUNDS {
            this.active(targets, first_new).into_iter().for_each(|id| this.factor(id, true, None));
            this.review(effort)?;
            let active = this.active(targets, first_new);
            if !this.absorb_followers(&active, greed)? {
                return active.iter().all(|&id| this.unsettled(id, greed).is_empty()).then_some(this);
            }
        }
        None
    }

    /// Factors what is left as far as that goes, so that each conflict lies where the choice is still open.
    fn narrow(mut self) -> Self {
        let mut effort = EFFORT;
        for id in self.conflicted(Greed::Always) {
            let mut tried = HashSet::new();
            while effort > 0 && self.analysis.reachable[id] {
                let Some(token) = self.shared_starts(id).iter().find(|&token| tried.insert(token)) else { break };
                self = self.narrowed(id, token, &mut effort).unwrap_or(self);
            }
        }
        self
    }

    /// A copy in which the alternatives of `id` that begin with `token` are one.
    fn narrowed(&self, id: NonterminalId, token: TokenId, effort: &mut usize) -> Option<Self> {
        let (mut this, first_new) = (self.copy(), self.bnf.nonterminals.len());
        this.factor(id, true, Some(token));
        this.review(effort)?;
        // Where two alternatives are that token and no more, the choice is best shown on it.
        let ends_twice = |symbol: Sym| {
            let alts = symbol.callee().map_or(&[][..], |helper| &this.bnf.nonterminals[helper].alts);
            alts.iter().filter(|alt| this.analysis.derives_empty(&alt.body)).count() > 1
        };
        let is_whole = this.bnf.nonterminals[id].alts.iter().any(
            |alt| matches!(Vec::from_iter(alt.symbols())[..], [first, rest] if first == Sym::Token(token) && ends_twice(rest)),
        );
        let is_factored = !this.shared_starts(id).contains(token)
            && this.active(&[], first_new).into_iter().all(|helper| this.shared_starts(helper).is_empty());
        (is_factored && !is_whole).then_some(this)
    }

    /// The tokens with which several alternatives of `id` can begin.
    pub(super) fn shared_starts(&self, id: NonterminalId) -> TokenSet {
        let alts = &self.bnf.nonterminals[id].alts;
        TokenSet::shared(&Vec::from_iter(alts.iter().map(|alt| self.analysis.first_of(&self.bnf, &alt.body))))
    }
}
