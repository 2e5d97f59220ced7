//! Finds the choices that no rewriting can settle, and rewrites the rest of a grammar that has some.
//!
//! Such a choice becomes an [`Impasse`] on its alternatives. From then on the other steps pass over those alternatives
//! and their copies. So they settle what they can around it, and it stays a conflict where it was written.

use super::absorb::Greed;
use super::factor::Reach;
use super::{ALLOWANCE, Markers, Rewriter};
use crate::analysis::Per;
use crate::bnf::{Context, Doubt, Impasse};
use crate::ids::{NonterminalId, TokenSet};
use crate::overlap::{Cause, Order, Question, Search};
use crate::work::Limit;
use std::collections::BTreeSet;

/// The steps for marking all rows, and for one of them.
const STEPS_TO_MARK: usize = 600_000;
const STEPS_TO_MARK_A_ROW: usize = 100_000;
/// The steps for settling what is left.
const STEPS_TO_SETTLE: usize = 600_000;

/// The uses of each nonterminal.
type Uses = Per<Vec<Context>>;

impl<'a> Rewriter<'a> {
    /// For each alternative of `id`, the tokens that it can begin with unguarded. One at an impasse has none.
    pub(super) fn starts(&self, id: NonterminalId) -> Vec<TokenSet> {
        let alts = self.bnf.nonterminals[id].alts.iter();
        alts.map(|alt| self.analysis.free_first(&self.bnf, if alt.impasses.is_empty() { &alt.body } else { &[] }))
            .collect()
    }

    /// The tokens on which the row of `id` has a conflict between alternatives that are not at an impasse.
    pub(super) fn clashes(&self, id: NonterminalId) -> TokenSet {
        let row = self.bnf.nonterminals[id].alts.iter().zip(self.analysis.free_predict(id));
        TokenSet::shared(row.filter(|(alt, _)| alt.impasses.is_empty()).map(|(_, predict)| predict))
    }

    /// The pairs of alternatives of `row` that can begin alike, as far as the steps reach.
    fn clashing_pairs(&self, row: NonterminalId) -> Vec<Question> {
        let starts = self.starts(row);
        let shared = TokenSet::shared(&starts);
        let clashing = Vec::from_iter((0..starts.len()).filter(|&alt| starts[alt].meets(&shared)));
        let mut pairs = Vec::new();
        for (index, &later) in clashing.iter().enumerate().take_while(|_| !self.limit.is_reached()) {
            self.limit.work.add(index);
            for &earlier in clashing[..index].iter().filter(|&&earlier| starts[earlier].meets(&starts[later])) {
                let tokens = starts[earlier].clone().within(&starts[later]);
                pairs.push(Question { row, alts: [earlier, later], tokens });
            }
        }
        pairs
    }

    /// The causes for which a pair provably cannot be settled. Without `uses`, what follows the pair plays no part.
    fn causes<'s>(&'s self, pair: &Question, uses: Option<&'s Uses>) -> impl Iterator<Item = Cause> + use<'s> {
        Search::new((&self.bnf, &self.analysis), uses, pair, Order::Deepest, self.limit).map(|proof| proof.cause)
    }

    /// Whether factoring `id` is sure to fail.
    pub(super) fn is_hopeless(&self, id: NonterminalId) -> bool {
        // Order settles an ambiguity, and in doing so may drop the productions that would pile up.
        let is_final = |cause| cause == Cause::Nesting || !self.ordered;
        self.clashing_pairs(id).iter().any(|pair| self.causes(pair, None).any(is_final))
    }

    /// How many of the two alternatives are at an impasse.
    fn marked(&self, pair: &Question) -> usize {
        pair.alts.iter().filter(|&&alt| !self.bnf.nonterminals[pair.row].alts[alt].impasses.is_empty()).count()
    }

    /// Makes an impasse of `pair` if it cannot be settled, and says whether it did.
    fn mark(&mut self, doubt: Doubt, pair: &Question, uses: Option<&Uses>) -> bool {
        let is_hard = self.causes(pair, uses).any(|cause| cause != Cause::Ambiguity || !self.ordered);
        if is_hard {
            self.add_impasse(doubt, pair);
        }
        is_hard
    }

    fn add_impasse(&mut self, doubt: Doubt, &Question { row, alts, ref tokens }: &Question) {
        let origins = alts.map(|alt| self.bnf.origin(row, alt, &alts));
        // Whether a row goes on is a matter of its own rule, which greed would be put on.
        let owner = if doubt == Doubt::Follow { self.bnf.nonterminals[row].owner } else { origins[0].rule };
        let places = origins.map(|origin| origin.loc);
        let impasse = self.bnf.impasses.add(Impasse { doubt, owner, places, tokens: tokens.clone() });
        // The one that can be empty stays in play, for the row's other conflicts with what follows.
        let marked = if doubt == Doubt::Begin { &alts[..] } else { &alts[1..] };
        marked.iter().for_each(|&alt| self.bnf.nonterminals[row].alts[alt].impasses.push(impasse));
    }

    /// Marks the impasses between alternatives of `id` that can begin alike.
    ///
    /// Where one alternative can end and the other go on, factoring leaves the choice at that point, which is a better
    /// place to show it. So `uses` count only for pairs that will not be factored, because one of them is marked.
    pub(super) fn mark_starts(&mut self, id: NonterminalId, uses: Option<&Uses>) {
        let mut pairs = self.clashing_pairs(id);
        pairs.retain(|pair| self.marked(pair) == 2 || !self.mark(Doubt::Begin, pair, None));
        for pair in pairs.iter().filter(|_| uses.is_some()) {
            if self.marked(pair) == 1 {
                self.mark(Doubt::Begin, pair, uses);
            }
        }
    }

    /// Marks the impasses between an alternative of `row` and what can follow an empty one. That includes those which
    /// greed decides, since a copy of their alternatives would be a conflict again.
    fn mark_followers(&mut self, row: NonterminalId, uses: &Uses) {
        let empty_alts = self.empty_alts(row);
        let Some((&empty, others)) = empty_alts.split_first().filter(|_| self.can_expand(row)) else { return };
        let follow = self.analysis.follow[row].clone();
        let ambiguous = if self.ordered { &[] } else { others };
        for &other in ambiguous {
            self.add_impasse(Doubt::Empty, &Question { row, alts: [empty, other], tokens: follow.clone() });
        }
        for (alt, start) in self.starts(row).into_iter().enumerate() {
            if alt != empty && start.meets(&follow) {
                self.mark(
                    Doubt::Follow,
                    &Question { row, alts: [empty, alt], tokens: start.within(&follow) },
                    Some(uses),
                );
            }
        }
    }

    /// The nonterminals, each after those that it can begin with.
    fn lowest_first(&self) -> Vec<NonterminalId> {
        let mut rows = Vec::from_iter(self.bnf.nonterminals.ids());
        rows.sort_by_key(|&id| self.analysis.height[id]);
        rows
    }

    /// Marks the impasses of all rows. That comes before any copying, so that copies are known for the same decision.
    fn mark_all(&mut self, limit: Limit<'a>) {
        let uses = self.analysis.uses(&self.bnf);
        for id in self.lowest_first() {
            self.limit = limit.at_most(STEPS_TO_MARK_A_ROW);
            self.mark_starts(id, Some(&uses));
            self.mark_followers(id, &uses);
        }
        self.limit = limit;
    }

    /// Settles what can be settled in a grammar that cannot become LL(1).
    pub(super) fn salvage(mut self) -> Self {
        // The removal of left recursion fills some rows with copies, whose pairs are too many to ask about.
        for id in self.bnf.nonterminals.ids() {
            if self.bnf.nonterminals[id].alts.iter().any(|alt| !alt.inlined.is_empty()) {
                self.factor(id, Reach::Written);
            }
        }
        self = self.next_stage();
        self.ordered = self.takes_order();
        self.mark_all(self.deadline.at_most(STEPS_TO_MARK));
        self = self.factor_written();

        self.deadline = self.deadline.at_most(STEPS_TO_SETTLE);
        self.limit = self.deadline;
        for id in self.lowest_first() {
            self.factor_around_impasses(id);
        }
        self = self.next_stage();
        self.mark_all(self.deadline);
        self = self.absorb_around_impasses();
        self.bnf.is_cut_short = self.deadline.is_reached();
        self
    }

    /// Settles the conflicts with what follows: all at once, or else rule by rule.
    fn absorb_around_impasses(mut self) -> Self {
        let mut effort = usize::MAX;
        for markers in [Markers::Merge, Markers::Wait] {
            self.markers = markers;
            let conflicted = self.conflicted(Greed::Always);
            let parts = self.parts(&conflicted).into_iter().filter(|part| part.len() < conflicted.len());
            for targets in [conflicted.clone()].into_iter().chain(parts) {
                if self.limit.is_reached() || self.conflicted(Greed::Always).is_empty() {
                    return self;
                }
                self = self.attempt(&targets, Greed::Always, &mut effort).unwrap_or(self);
            }
        }
        self
    }

    /// Factors `id`. If that fails, for instance because an action cannot wait, it factors each cell that it can.
    fn factor_around_impasses(&mut self, id: NonterminalId) {
        let shared = self.shared_starts(id);
        if shared.is_empty() || self.try_factor(id, Reach::Around(None)) {
            return;
        }
        let mut tried = BTreeSet::new();
        for token in shared.iter() {
            let cell = Vec::from_iter(self.starts(id).iter().map(|start| start.contains(token)));
            if tried.insert(cell) {
                self.try_factor(id, Reach::Around(Some(token)));
            }
        }
    }

    /// Factors `id` if that comes to an end, and says whether it did.
    fn try_factor(&mut self, id: NonterminalId, reach: Reach) -> bool {
        let alts = self.bnf.nonterminals[id].alts.clone();
        let corners = self.analysis.corners[id].clone();
        let count = self.bnf.nonterminals.len();
        for markers in [Markers::Merge, Markers::Wait] {
            self.markers = markers;
            self.budget = ALLOWANCE.min(self.limit.left());
            self.factor(id, reach);
            if self.budget > 0 {
                return true;
            }
            self.bnf.nonterminals[id].alts.clone_from(&alts);
            self.analysis.corners[id].clone_from(&corners);
            self.drop_helpers_from(count);
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use crate::rewrite::tests::rewritten;

    #[test]
    fn the_rest_of_a_rule_is_factored_around_an_impasse() {
        let rules = rewritten("S -> A | B | C y | x z\nA -> ( A ) | a\nB -> ( B ) | b\nC -> x");
        assert!(rules.starts_with("S -> A #1 | B #2 | x S'\n"), "{rules}");
    }
}
