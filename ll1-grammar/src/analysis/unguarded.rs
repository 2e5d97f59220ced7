//! The sets for the *free* ways, which pass no guard before their first token. Only two of those make a conflict.

use super::{Analysis, Per, first};
use crate::bnf::{Alt, Bnf, Sym};
use crate::ids::{NonterminalId, TokenSet};

/// Nullable, FIRST and the cells, as they would be if no guard ever held.
#[derive(Clone, Debug)]
pub(super) struct Unguarded {
    nullable: Per<bool>,
    first: Per<TokenSet>,
    predict: Per<Vec<TokenSet>>,
}

impl Unguarded {
    pub fn new(bnf: &Bnf, corners: &Per<Vec<NonterminalId>>) -> Option<Self> {
        bnf.guards().next()?;
        let nullable = first::nullable(bnf, |id| bnf.nonterminals[id].part().is_none());
        Some(Self { first: first::first(bnf, &nullable, corners), nullable, predict: Per::default() })
    }

    pub fn truncate(&mut self, count: usize) {
        self.nullable.truncate(count);
        self.first.truncate(count);
    }
}

impl Analysis {
    fn free_sets(&self) -> (&Per<bool>, &Per<TokenSet>) {
        self.unguarded.as_ref().map_or((&self.nullable, &self.first), |sets| (&sets.nullable, &sets.first))
    }

    /// Whether `symbols` can be empty without passing a guard.
    pub fn is_freely_empty(&self, symbols: &[Sym]) -> bool {
        first::derives_empty(self.free_sets().0, symbols)
    }

    /// The tokens that can begin `symbols` with no guard before them.
    pub fn free_first(&self, bnf: &Bnf, symbols: &[Sym]) -> TokenSet {
        let (nullable, first) = self.free_sets();
        let mut set = bnf.no_tokens();
        first::add_first(&mut set, first, nullable, symbols);
        set
    }

    /// For each production of `id`, the tokens that select it with no guard in the way.
    pub fn free_predict(&self, id: NonterminalId) -> &[TokenSet] {
        &self.unguarded.as_ref().map_or(&self.predict, |sets| &sets.predict)[id]
    }

    pub(super) fn find_unguarded_cells(&mut self, bnf: &Bnf) {
        let Some(mut sets) = self.unguarded.clone() else { return };
        let cells = |(alt, all): (&Alt, &TokenSet), follow: &TokenSet| {
            let mut free = self.free_first(bnf, &alt.body);
            if self.is_freely_empty(&alt.body) {
                free.add_all(follow);
            }
            free.within(all)
        };
        for (id, rule) in bnf.nonterminals.entries() {
            sets.predict.add(rule.alts.iter().zip(&self.predict[id]).map(|alt| cells(alt, &self.follow[id])).collect());
        }
        self.unguarded = Some(sets);
    }

    pub(super) fn add_unguarded_row(&mut self, bnf: &Bnf, alts: &[Alt]) {
        let Some(sets) = &mut self.unguarded else { return };
        let mut set = bnf.no_tokens();
        alts.iter().for_each(|alt| first::add_first(&mut set, &sets.first, &sets.nullable, &alt.body));
        sets.first.add(set);
        sets.nullable.add(alts.iter().any(|alt| first::derives_empty(&sets.nullable, &alt.body)));
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Sample;

    #[test]
    fn a_guard_counts_through_the_rules_that_begin_with_it() {
        let sample = Sample::new(r#"pub s = local | "a" | "b"; local = &("a" "a") "a" "a" | "b" "b";"#);
        assert_eq!(sample.names(&sample.lowered.analysis.clashes(sample.id("s"))), "b");
    }
}
