//! Left-factors the alternatives that can begin with the same token.

use super::{Markers, Rewriter, lead};
use crate::bnf::{Alt, Origin, Sym};
use crate::ids::{NonterminalId, TokenId, TokenSet};
use std::collections::{BTreeSet, HashMap, HashSet};

/// How far factoring goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// To the prefixes that are written alike.
    Written,
    /// Through leading rules too. At an impasse it gives up, by using up the budget.
    All,
    /// Through leading rules, for the alternatives that can begin with this token.
    Cell(TokenId),
    /// Through leading rules, and around impasses, which it marks. With a token, it leaves alone the alternatives that
    /// cannot begin with that.
    Around(Option<TokenId>),
}

impl Rewriter<'_> {
    /// Factors `id` and the helpers that this makes.
    pub(super) fn factor(&mut self, id: NonterminalId, reach: Reach) {
        let mut pending = vec![id];
        let mut begun = HashSet::from([id]);
        let mut only = match reach {
            Reach::Cell(token) | Reach::Around(Some(token)) => Some(token),
            _ => None,
        };
        while let Some(row) = pending.pop() {
            match reach {
                Reach::All if self.budget > 0 && self.is_hopeless(row) => self.budget = 0,
                Reach::Around(_) if self.budget > 0 && row != id => self.mark_starts(row, None),
                _ => {}
            }
            loop {
                if self.ordered {
                    self.prefer_earlier(row);
                }
                let clashing = self.clashing_leads(row, only);
                if clashing.len() < 2 || !self.spend(self.bnf.nonterminals[row].alts.len() / 8 + 1) {
                    break;
                }
                if self.factor_out(row, &clashing, &mut pending) {
                    continue;
                }
                // Where ambiguities can be settled, a copy of a rule that still has one would nest without end.
                let mut leads = clashing.iter().filter_map(|(_, lead)| lead.callee());
                if self.ordered
                    && reach == Reach::All
                    && let Some(lead) = leads.find(|&lead| begun.insert(lead) && !self.shared_starts(lead).is_empty())
                {
                    pending.extend([row, lead]);
                    break;
                }
                if reach == Reach::Written || !self.expand_highest(row, &clashing) {
                    break;
                }
            }
            only = None;
        }
    }

    /// The tokens with which several alternatives of `id` can begin.
    pub(super) fn shared_starts(&self, id: NonterminalId) -> TokenSet {
        TokenSet::shared(&self.starts(id))
    }

    /// The alternatives of `id` that can begin like another, each with its first real symbol.
    fn clashing_leads(&self, id: NonterminalId, only: Option<TokenId>) -> Vec<(usize, Sym)> {
        let starts = self.starts(id);
        let shared = TokenSet::shared(&starts);
        let clashes = |&alt: &usize| starts[alt].meets(&shared) && only.is_none_or(|token| starts[alt].contains(token));
        let with_lead = |alt: usize| Some((alt, lead(&self.bnf.nonterminals[id].alts[alt])?.1));
        (0..starts.len()).filter(clashes).filter_map(with_lead).collect()
    }

    /// Keeps the first of alternatives with the same symbols, and leaves the empty string to the first that derives it.
    /// Every ambiguity that factoring gets to the bottom of ends as one of these.
    fn prefer_earlier(&mut self, id: NonterminalId) {
        let mut seen = HashSet::new();
        self.bnf.nonterminals[id].alts.retain(|alt| seen.insert(Vec::from_iter(alt.symbols())));
        while self.budget > 0 {
            let alts = self.bnf.nonterminals[id].alts.iter().enumerate();
            let mut empty = alts.filter(|(_, alt)| self.analysis.is_freely_empty(&alt.body));
            let Some((later, alt)) = empty.nth(1).map(|(index, alt)| (index, alt.clone())) else { return };
            let parts = match lead(&alt) {
                None => Vec::new(),
                Some((place, Sym::Call(callee))) if self.can_expand(callee) => self.expand(&alt, place, callee),
                Some(_) => return,
            };
            self.bnf.nonterminals[id].alts.splice(later..=later, parts);
        }
    }

    /// Replaces alternatives with one lead by their common prefix and a helper. Says whether there were any.
    fn factor_out(
        &mut self,
        id: NonterminalId,
        clashing: &[(usize, Sym)],
        new_helpers: &mut Vec<NonterminalId>,
    ) -> bool {
        let mut groups: HashMap<Sym, Vec<usize>> = HashMap::new();
        clashing.iter().for_each(|&(alt, symbol)| groups.entry(symbol).or_default().push(alt));
        let mut groups: Vec<Vec<usize>> = groups.into_values().filter(|group| group.len() > 1).collect();
        groups.sort_by_key(|group| group[0]);
        let mut merged = HashSet::new();
        for group in groups {
            let mut rests: Vec<Alt> = group.iter().map(|&alt| self.bnf.nonterminals[id].alts[alt].clone()).collect();
            let mut prefix = self.take_prefix(&mut rests);
            if !prefix.iter().any(|symbol| symbol.is_real()) {
                continue;
            }
            let loc = rests.iter().fold(rests[0].loc, |loc, rest| loc.to(rest.loc));
            let inlined = common_origins(&rests);
            let key =
                (rests.iter().map(|rest| rest.body.clone()).collect::<BTreeSet<_>>(), self.bnf.nonterminals[id].greedy);
            // Two equal bodies are an ambiguity, which a helper for the set of them would hide.
            let distinct = key.0.len() == rests.len();
            let helper = self.helpers.get(&key).copied().filter(|_| distinct).unwrap_or_else(|| {
                self.spend(rests.iter().map(|rest| rest.body.len() + 1).sum());
                let helper = self.add_helper(id, rests);
                self.helpers.extend(distinct.then_some((key, helper)));
                new_helpers.push(helper);
                helper
            });
            prefix.push(Sym::Call(helper));
            self.bnf.nonterminals[id].alts[group[0]] = Alt { inlined, ..Alt::new(prefix, loc) };
            merged.extend(group[1..].iter().copied());
        }
        let mut index = 0..;
        self.bnf.nonterminals[id].alts.retain(|_| index.next().is_some_and(|index| !merged.contains(&index)));
        !merged.is_empty()
    }

    /// Takes the longest common prefix off `alts`, delaying markers that stand in its way.
    fn take_prefix(&mut self, alts: &mut [Alt]) -> Vec<Sym> {
        let mut prefix = Vec::new();
        loop {
            if self.markers == Markers::Merge {
                prefix.extend(self.merge_drops(alts));
            }
            let common = (0..alts[0].body.len())
                .take_while(|&at| alts.iter().all(|alt| alt.body.get(at) == Some(&alts[0].body[at])))
                .count();
            prefix.extend(&alts[0].body[..common]);
            alts.iter_mut().for_each(|alt| _ = alt.body.drain(..common));
            if self.markers == Markers::Merge && common > 0 && self.budget > 0 {
                continue;
            }
            let next = |alt: &Alt| lead(alt).map(|(_, symbol)| symbol);
            if alts.iter().any(|alt| next(alt) != next(&alts[0])) || self.budget == 0 {
                return prefix;
            }
            let Some(delayed) = alts.iter().map(|alt| self.delay(&alt.body)).collect::<Option<Vec<_>>>() else {
                return prefix;
            };
            alts.iter_mut().zip(delayed).for_each(|(alt, body)| alt.body = body);
        }
    }

    /// Expands a leading rule that no other leading rule can begin with, so that the others stay whole as prefixes.
    fn expand_highest(&mut self, id: NonterminalId, clashing: &[(usize, Sym)]) -> bool {
        let leads: Vec<NonterminalId> = clashing.iter().filter_map(|(_, symbol)| symbol.callee()).collect();
        let (mut below, mut pending): (_, Vec<NonterminalId>) =
            (HashSet::new(), leads.iter().flat_map(|&lead| &self.analysis.corners[lead]).copied().collect());
        while let Some(corner) = pending.pop() {
            if below.insert(corner) {
                pending.extend(&self.analysis.corners[corner]);
            }
        }
        self.spend(below.len() / 8);
        // A rule that can be empty hides what else its alternative can begin with.
        let hiding = leads.iter().filter(|&&lead| self.ordered && self.analysis.nullable[lead]);
        let mut candidates = hiding.chain(leads.iter().filter(|lead| !below.contains(lead)));
        let Some(&highest) = candidates.find(|&&lead| self.can_expand(lead)) else {
            return false;
        };
        let mut alts = Vec::new();
        for (index, alt) in self.bnf.nonterminals[id].alts.clone().into_iter().enumerate() {
            match lead(&alt).filter(|_| clashing.binary_search(&(index, Sym::Call(highest))).is_ok()) {
                Some((place, _)) => alts.extend(self.expand(&alt, place, highest)),
                None => alts.push(alt),
            }
        }
        self.analysis.corners[id] =
            alts.iter().flat_map(|alt| self.analysis.front(&alt.body)).filter_map(|symbol| symbol.callee()).collect();
        self.bnf.nonterminals[id].alts = alts;
        true
    }
}

/// What rewriting has put into all of `alts`, and then one origin that covers the places where they part.
fn common_origins(alts: &[Alt]) -> Vec<Origin> {
    let mut common = Vec::new();
    let mut is_shared = alts.iter().all(|alt| alt.loc == alts[0].loc);
    while is_shared && alts.iter().all(|alt| alt.inlined.len() > common.len()) {
        let first = alts[0].inlined[common.len()];
        let loc = alts.iter().fold(first.loc, |loc, alt| loc.to(alt.inlined[common.len()].loc));
        is_shared = alts.iter().all(|alt| alt.inlined[common.len()] == first);
        common.push(Origin { loc, ..first });
    }
    common
}

#[cfg(test)]
mod tests {
    use crate::rewrite::tests::rewritten;

    #[test]
    fn the_choice_comes_after_the_common_prefix() {
        assert_eq!(rewritten("S -> a b c | a b d"), "S -> a b S'\nS' -> c #1 | d #2");
    }

    #[test]
    fn a_marker_in_the_way_waits() {
        assert_eq!(rewritten("S -> A b c | a b d\nA -> a"), "S -> a b S'\nS' -> #3^ c #1 | d #2");
    }
}
