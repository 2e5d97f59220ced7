//! Removes left recursion by Paull's method, within each group of rules that can begin with each other.

use super::{Rewriter, lead};
use crate::analysis::Per;
use crate::bnf::{Alt, Role, Sym};
use crate::ids::{Id, NonterminalId};
use std::cmp::Reverse;

impl Rewriter<'_> {
    pub(super) fn remove_left_recursion(&mut self) {
        let cycles = self.analysis.left_cycles.clone();
        let mut cycle_of = self.bnf.nonterminals.map(|_| None);
        cycles.iter().enumerate().for_each(|(index, cycle)| cycle.iter().for_each(|&id| cycle_of[id] = Some(index)));
        // How often each rule is used at the front of its own cycle, and whether it is used anywhere else.
        let (mut fronts, mut used_outside) = (cycle_of.map(|_| 0), cycle_of.map(|_| false));
        self.bnf.entries.iter().for_each(|&entry| used_outside[entry] = true);
        for (id, alt) in self.bnf.productions() {
            let front = self.analysis.front(&alt.body).len();
            for (place, callee) in
                alt.body.iter().enumerate().filter_map(|(place, symbol)| Some((place, symbol.callee()?)))
            {
                let within = place < front && cycle_of[callee] == cycle_of[id];
                fronts[callee] += usize::from(within);
                used_outside[callee] |= !within;
            }
        }
        for mut cycle in cycles {
            // The rules that others call come last, and last of all the one that most cycles pass through. The rest
            // are substituted into them, and mostly drop out.
            let is_written = |id| self.bnf.nonterminals[id].role == Role::Rule;
            let weight = |id| 2 * fronts[id] + usize::from(is_written(id));
            cycle.sort_by_key(|&id| (used_outside[id], weight(id), Reverse(id)));
            let mut rank = cycle_of.map(|_| None);
            cycle.iter().enumerate().for_each(|(index, &id)| rank[id] = Some(index));
            if self.spend(rank.len() / 1000) {
                for id in cycle {
                    self.substitute_earlier(id, &rank);
                    self.remove_direct(id);
                }
            }
        }
    }

    /// Expands leading symbols until every way into the cycle is a call, at the very front, of `id` or a later member.
    fn substitute_earlier(&mut self, id: NonterminalId, rank: &Per<Option<usize>>) {
        let rank = |symbol: &Sym| symbol.callee().and_then(|callee| *rank.get(callee.index())?);
        let own = rank(&Sym::Call(id));
        let original = self.bnf.nonterminals[id].alts.clone();
        let (mut pending, mut done): (Vec<Alt>, _) = (original.iter().rev().cloned().collect(), Vec::new());
        let allowance = self.budget / 2;
        while let Some(alt) = pending.pop() {
            if self.budget <= allowance {
                return;
            }
            let expands = |&(place, symbol): &(usize, Sym)| match rank(&symbol) {
                Some(rank) => Some(rank) < own,
                None => self.analysis.front(&alt.body)[place..].iter().any(|later| rank(later).is_some()),
            };
            match lead(&alt).filter(expands) {
                Some((place, Sym::Call(callee))) if self.can_expand(callee) => {
                    pending.extend(self.expand(&alt, place, callee).into_iter().rev())
                }
                _ => done.push(alt),
            }
        }
        self.bnf.nonterminals[id].alts = done;
    }

    /// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`.
    fn remove_direct(&mut self, id: NonterminalId) {
        let (mut rounds, mut starts) = (Vec::new(), Vec::new());
        for alt in self.bnf.nonterminals[id].alts.clone() {
            if lead(&alt).is_none_or(|(_, symbol)| symbol != Sym::Call(id)) {
                starts.push(alt);
                continue;
            }
            // An action before the call would run once a round, before any round is seen.
            let Some(body) = self.delay(&alt.body) else { return };
            rounds.push(Alt { body: body[1..].to_vec(), ..alt });
        }
        // A round that can be empty is an ambiguity, and would only move the recursion.
        if rounds.is_empty() || starts.is_empty() || rounds.iter().any(|round| self.analysis.derives_empty(&round.body))
        {
            return;
        }
        rounds.push(Alt::new(Vec::new(), self.bnf.nonterminals[id].loc));
        let tail = self.add_helper(id, rounds);
        let rounds = self.bnf.nonterminals[tail].alts.iter_mut().rev().skip(1);
        rounds.chain(&mut starts).for_each(|alt| alt.body.push(Sym::Call(tail)));
        self.bnf.nonterminals[id].alts = starts;
    }
}

#[cfg(test)]
mod tests {
    use crate::rewrite::tests::rewritten;

    #[test]
    fn the_markers_keep_their_order() {
        assert_eq!(rewritten("E -> E - t | t"), "E -> t #2 E'\nE' -> - t #1 E' | ε");
    }

    #[test]
    fn indirect_recursion_is_made_direct_first() {
        assert_eq!(rewritten("A -> B a | c\nB -> A b"), "A -> c #2 A'\nA' -> b #3 a #1 A' | ε");
    }
}
