//! Turns FIRST/FOLLOW conflicts into FIRST/FIRST conflicts, which factoring can resolve.
//!
//! Where `Y β` clashes because `Y` may or may not take a token that also begins `β`, both are replaced by one helper
//! that has `Y`'s productions with `β` added to each. Once a `Y` that ends with itself is met again with the same `β`,
//! the helper is reused, which makes it a loop.
//!
//! If markers follow that recursion, as in `Y -> a Y ① | ε`, each round would add to `β`. The helper then takes only the
//! first symbol of `β`, and the markers wait for it: `Y' -> a Y' ① | a`.

use super::{Markers, Rewriter};
use crate::analysis::{Per, components};
use crate::bnf::{Alt, Sym};
use crate::ids::{NonterminalId, TokenSet};
use std::collections::BTreeSet;

/// Which conflicts of `#[greedy]` rules are left as they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Greed {
    Never,
    /// Those where what loses the token can be empty, like the outer `else`.
    OverOptional,
    Always,
    /// As with `OverOptional`, but in any rule. They stay conflicts, and the others are cleared from around them.
    Assumed,
}

impl Rewriter<'_> {
    fn assumes(&self, id: NonterminalId, greed: Greed) -> bool {
        greed == Greed::Assumed && self.has_only_follow_conflicts(id)
    }

    /// The tokens on which `id` has a conflict that is not left to greed.
    pub(super) fn unsettled(&self, id: NonterminalId, greed: Greed) -> TokenSet {
        if self.assumes(id, greed) { TokenSet::default() } else { self.clashes(id) }
    }

    /// The tokens on which only `#[greedy]` decides in `id`, unless all such are left to it.
    pub(super) fn taken_by_greed(&self, id: NonterminalId, greed: Greed) -> TokenSet {
        match greed {
            _ if !self.can_expand(id) => TokenSet::default(),
            Greed::Assumed if self.assumes(id, greed) => self.clashes(id),
            Greed::Never | Greed::OverOptional => self.analysis.taken_by_greed(&self.bnf, id),
            Greed::Always | Greed::Assumed => TokenSet::default(),
        }
    }

    /// Joins what follows to the uses of those of `active` that have a conflict, and says whether there were any.
    /// `None` if a conflict is beyond this method.
    pub(super) fn absorb_followers(&mut self, active: &[NonterminalId], greed: Greed) -> Option<bool> {
        if active.iter().any(|&id| !self.clashes(id).is_empty() && !self.has_only_follow_conflicts(id)) {
            return None;
        }
        let (open, taken) = (
            self.doubts(active, &|id| self.unsettled(id, greed)),
            self.doubts(active, &|id| self.taken_by_greed(id, greed)),
        );
        let (nests, mut changed) = (self.nests(), false);
        for id in open.ids().filter(|&id| self.analysis.reachable[id]).collect::<Vec<_>>() {
            for index in 0..self.bnf.nonterminals[id].alts.len() {
                let Alt { body, loc, .. } = self.bnf.nonterminals[id].alts[index].clone();
                let clashes = |place: usize| {
                    let callee =
                        body[place].callee().filter(|&callee| !open[callee].is_empty() || !taken[callee].is_empty())?;
                    let (rest, next) = (&body[place + 1..], self.analysis.first_of(&self.bnf, &body[place + 1..]));
                    let may_lose = greed != Greed::Never && self.analysis.derives_empty(rest);
                    (open[callee].meets(&next) || (taken[callee].meets(&next) && !may_lose)).then_some((place, callee))
                };
                if let Some((place, callee)) = (0..body.len()).rev().find_map(clashes) {
                    let rest = &body[place + 1..];
                    let delayed = (self.markers == Markers::Merge && nests[callee]).then(|| self.delay(rest)).flatten();
                    let (taken, left) = delayed.as_ref().map_or((rest, &[][..]), |delayed| delayed.split_at(1));
                    let helper = self.joined(id, callee, Alt::new([&body[place..=place], taken].concat(), loc))?;
                    self.bnf.nonterminals[id].alts[index].body = [&body[..place], &[Sym::Call(helper)], left].concat();
                    changed = true;
                }
            }
        }
        Some(changed)
    }

    /// The helper for `rest`, which is a part of a body of `parent` and starts with `callee`.
    fn joined(&mut self, parent: NonterminalId, callee: NonterminalId, rest: Alt) -> Option<NonterminalId> {
        let key = (BTreeSet::from([rest.body.clone()]), self.bnf.nonterminals[callee].greedy);
        let helper = self.helpers.get(&key).copied().unwrap_or_else(|| {
            let alts = self.expand(&rest, 0, callee);
            let helper = self.add_helper(parent, alts);
            self.bnf.nonterminals[helper].greedy = key.1;
            self.helpers.insert(key, helper);
            // The next round would close the loop too, but by then factoring may have copied it while it was open.
            for alt in self.bnf.nonterminals[helper].alts.iter_mut().filter(|_| self.ordered) {
                if let Some(front) = alt.body.strip_suffix(&rest.body[..]) {
                    alt.body = [front, &[Sym::Call(helper)]].concat();
                }
            }
            helper
        });
        (self.can_expand(callee) && self.spend(1)).then_some(helper)
    }

    /// The alternatives of `id` that can be empty, and are not at an impasse.
    pub(super) fn empty_alts(&self, id: NonterminalId) -> Vec<usize> {
        let alts = &self.bnf.nonterminals[id].alts;
        (0..alts.len())
            .filter(|&alt| alts[alt].impasses.is_empty() && self.analysis.is_freely_empty(&alts[alt].body))
            .collect()
    }

    fn has_only_follow_conflicts(&self, id: NonterminalId) -> bool {
        self.empty_alts(id).len() == 1 && self.shared_starts(id).is_empty()
    }

    /// Whether each nonterminal can end with itself and then a marker.
    fn nests(&self) -> Per<bool> {
        let last_call = |alt: &Alt| alt.symbols().last()?.callee();
        let ends = self.bnf.nonterminals.map(|rule| rule.alts.iter().filter_map(last_call).collect());
        let mut nests = ends.map(|_| false);
        for group in components(&ends).into_iter().map(BTreeSet::from_iter) {
            let mut alts = group.iter().flat_map(|&id| &self.bnf.nonterminals[id].alts);
            let is_marked = |alt: &Alt| alt.body.last().is_some_and(|last| !last.is_real());
            let found = alts.any(|alt| is_marked(alt) && last_call(alt).is_some_and(|callee| group.contains(&callee)));
            group.into_iter().for_each(|id| nests[id] = found);
        }
        nests
    }

    /// For each nonterminal, the tokens on which one of `active` at its end leaves open whether it has ended.
    fn doubts(&self, active: &[NonterminalId], tokens: &dyn Fn(NonterminalId) -> TokenSet) -> Per<TokenSet> {
        let mut ended_by = self.bnf.nonterminals.map(|_| Vec::new());
        for (id, rule) in self.bnf.nonterminals.entries() {
            for alt in &rule.alts {
                let last = alt.body.iter().rposition(|&symbol| !self.analysis.derives_empty(&[symbol])).unwrap_or(0);
                alt.body[last..]
                    .iter()
                    .filter_map(|symbol| symbol.callee())
                    .for_each(|callee| ended_by[callee].push(id));
            }
        }
        let mut doubts = self.bnf.nonterminals.map(|_| self.bnf.no_tokens());
        active.iter().for_each(|&id| _ = doubts[id].add_all(&tokens(id)));
        let mut pending = active.to_vec();
        while let Some(id) = pending.pop() {
            let tokens = doubts[id].clone();
            pending.extend(ended_by[id].iter().filter(|&&outer| doubts[outer].add_all(&tokens)));
        }
        doubts
    }
}

#[cfg(test)]
mod tests {
    use crate::rewrite::tests::rewritten;

    #[test]
    fn what_follows_a_list_moves_into_it() {
        let rules = rewritten(r#"pub s = ("a" ",")* "a";"#);
        assert_eq!(rules, "s -> s'\ns' -> a s''\ns'' -> , s' | #1");
    }
}
