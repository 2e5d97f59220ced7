//! Turns FIRST/FOLLOW conflicts into FIRST/FIRST conflicts, which factoring can resolve.
//!
//! Where `Y β` clashes because `Y` may or may not take a token that also begins `β`, both are replaced by one helper
//! that has `Y`'s productions with `β` added to each. Once a `Y` that ends with itself is met again with the same `β`,
//! the helper is reused, which makes it a loop.

use super::Rewriter;
use crate::analysis::Per;
use crate::bnf::{Alt, Sym};
use crate::ids::{NonterminalId, TokenSet};
use crate::order::Set;

impl Rewriter<'_> {
    /// Joins what follows to each use of `conflicted`. Says whether there is still hope for them.
    pub(super) fn absorb_followers(&mut self, conflicted: &[NonterminalId]) -> bool {
        let Some(doubts) = self.doubts(conflicted) else { return false };
        let mut changed = false;
        for id in doubts.ids().filter(|&id| self.analysis.reachable[id]).collect::<Vec<_>>() {
            for index in 0..self.bnf.nonterminals[id].alts.len() {
                let Alt { body, loc, .. } = self.bnf.nonterminals[id].alts[index].clone();
                let clashes = |place: usize| {
                    let callee = body[place].callee().filter(|&callee| !doubts[callee].is_empty())?;
                    doubts[callee]
                        .meets(&self.analysis.first_of(&self.bnf, &body[place + 1..]))
                        .then_some((place, callee))
                };
                let Some((place, callee)) = (0..body.len()).rev().find_map(clashes) else { continue };
                if !self.can_expand(callee) {
                    return false;
                }
                let key = (Set::from_iter([body[place..].to_vec()]), self.bnf.nonterminals[callee].greedy);
                let helper = self.helpers.get(&key).copied().unwrap_or_else(|| {
                    let alts = self.expand(&Alt::new(body[place..].to_vec(), loc), 0, callee);
                    let helper = self.add_helper(id, alts);
                    self.bnf.nonterminals[helper].greedy = key.1;
                    self.helpers.insert(key, helper);
                    helper
                });
                if !self.spend(1) {
                    return false;
                }
                self.bnf.nonterminals[id].alts[index].body = [&body[..place], &[Sym::Call(helper)]].concat();
                changed = true;
            }
        }
        changed
    }

    /// For each nonterminal, the tokens on which a conflict at its end leaves open whether it has ended.
    /// `None` if a conflict is of another kind.
    fn doubts(&self, conflicted: &[NonterminalId]) -> Option<Per<TokenSet>> {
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
        for &id in conflicted {
            let alts = &self.bnf.nonterminals[id].alts;
            let firsts: Vec<TokenSet> = alts.iter().map(|alt| self.analysis.first_of(&self.bnf, &alt.body)).collect();
            if alts.iter().filter(|alt| self.analysis.derives_empty(&alt.body)).count() != 1
                || !TokenSet::shared(&firsts).is_empty()
            {
                return None;
            }
            self.analysis.clashes(id).iter().for_each(|token| doubts[id].insert(token));
        }
        let mut pending = conflicted.to_vec();
        while let Some(id) = pending.pop() {
            let tokens = doubts[id].clone();
            pending.extend(ended_by[id].iter().filter(|&&outer| doubts[outer].add_all(&tokens)));
        }
        Some(doubts)
    }
}
