//! The LL(1) table.

use super::graph::fixed_point;
use super::{Analysis, Per};
use crate::bnf::{Bnf, Nonterminal, Role, Sym};
use crate::ids::{NonterminalId, TokenId, TokenSet};

/// A cell of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    /// Its row.
    pub nonterminal: NonterminalId,
    /// Its column.
    pub token: TokenId,
    /// The indices of the row's productions that it holds. Two that no guard stands before are a conflict.
    pub alts: Vec<usize>,
}

/// `A -> α` goes under each token of FIRST(`α`), and if `α` is nullable also under each token of FOLLOW(`A`).
pub(super) fn predict(bnf: &Bnf, analysis: &Analysis) -> Per<Vec<TokenSet>> {
    let row = |(id, rule): (NonterminalId, &Nonterminal)| {
        let mut sets: Vec<TokenSet> = rule.alts.iter().map(|alt| analysis.first_of(bnf, &alt.body)).collect();
        let empty: Vec<usize> = (0..sets.len()).filter(|&alt| analysis.derives_empty(&rule.alts[alt].body)).collect();
        let free = empty.iter().filter(|&&alt| analysis.is_freely_empty(&rule.alts[alt].body)).count();
        let mut follow = analysis.follow[id].clone();
        if (rule.greedy || rule.role == Role::Operators { inner: true }) && free == 1 {
            analysis.free_first(bnf, &[Sym::Call(id)]).iter().for_each(|token| follow.remove(token));
        }
        if let Role::Refuse(tokens) = &rule.role {
            tokens.iter().for_each(|&token| follow.remove(token));
        }
        empty.into_iter().for_each(|alt| _ = sets[alt].add_all(&follow));
        sets
    };
    bnf.nonterminals.entries().map(row).collect()
}

impl Analysis {
    /// The cell in this row and column.
    pub fn cell(&self, nonterminal: NonterminalId, token: TokenId) -> Cell {
        let row = &self.predict[nonterminal];
        Cell { nonterminal, token, alts: (0..row.len()).filter(|&alt| row[alt].contains(token)).collect() }
    }

    /// The same without the productions that a guard stands before.
    pub fn free_cell(&self, nonterminal: NonterminalId, token: TokenId) -> Cell {
        let row = self.free_predict(nonterminal);
        Cell { nonterminal, token, alts: (0..row.len()).filter(|&alt| row[alt].contains(token)).collect() }
    }

    /// The tokens whose cells in this row hold more than one production that no guard stands before.
    pub fn clashes(&self, nonterminal: NonterminalId) -> TokenSet {
        TokenSet::shared(self.free_predict(nonterminal))
    }

    /// The tokens in this row on which only `#[greedy]` decides against the empty production.
    pub(crate) fn taken_by_greed(&self, bnf: &Bnf, id: NonterminalId) -> TokenSet {
        if bnf.nonterminals[id].greedy && self.is_freely_empty(&[Sym::Call(id)]) {
            self.free_first(bnf, &[Sym::Call(id)]).within(&self.follow[id])
        } else {
            TokenSet::default()
        }
    }

    /// The tokens before which the table lets each nonterminal be empty. Greed and precedence take some away.
    pub(crate) fn vanishes(&self, bnf: &Bnf) -> Per<TokenSet> {
        let mut vanishes = bnf.nonterminals.map(|_| bnf.no_tokens());
        fixed_point(&self.corners, |id| {
            let mut tokens = bnf.no_tokens();
            for (alt, predict) in bnf.nonterminals[id].alts.iter().zip(&self.predict[id]) {
                let passes =
                    |symbol: Sym, token| symbol.callee().is_some_and(|callee| vanishes[callee].contains(token));
                let passed = predict.iter().filter(|&token| alt.symbols().all(|symbol| passes(symbol, token)));
                passed.for_each(|token| tokens.insert(token));
            }
            vanishes[id].add_all(&tokens)
        });
        vanishes
    }

    /// Whether one token of lookahead always picks the production.
    pub fn is_ll1(&self) -> bool {
        self.left_cycles.is_empty() && self.predict.ids().all(|id| self.clashes(id).is_empty())
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{EXPRESSIONS, Sample};

    #[test]
    fn an_empty_production_goes_under_follow() {
        let sample = Sample::new(EXPRESSIONS);
        let row = &sample.lowered.analysis.predict[sample.id("T'")];
        assert_eq!(Vec::from_iter(row.iter().map(|tokens| sample.names(tokens))), ["*", "+ ) $"]);
        assert!(sample.lowered.analysis.is_ll1());
    }

    #[test]
    fn greed_takes_a_clashing_token_from_the_empty_production() {
        let clashes = |attribute: &str| {
            let sample = Sample::new(&format!(r#"{attribute} pub s = "if" s ("else" s)? | "x";"#));
            sample.names(&sample.lowered.analysis.clashes(sample.id("s_opt")))
        };
        assert_eq!(["", "#[greedy]"].map(clashes), ["else", ""]);
    }
}
