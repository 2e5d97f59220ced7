//! How soon an input can end, which guides the search.

use crate::analysis::{Per, fixed_point};
use crate::bnf::{Alt, Bnf, Sym};
use crate::ids::{TokenId, TokenSet};

/// The fewest tokens that finish some symbols or stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Least {
    /// In any way.
    pub any: u64,
    /// By way of a nonterminal in which greed or a guard decides.
    pub greedy: u64,
}

impl Least {
    pub const EMPTY: Self = Self { any: 0, greedy: u64::MAX };
    pub const ENDLESS: Self = Self { any: u64::MAX, greedy: u64::MAX };

    pub fn then(self, next: Self) -> Self {
        let greedy = self.greedy.saturating_add(next.any).min(self.any.saturating_add(next.greedy));
        Self { any: self.any.saturating_add(next.any), greedy }
    }

    pub fn or(self, other: Self) -> Self {
        Self { any: self.any.min(other.any), greedy: self.greedy.min(other.greedy) }
    }

    pub fn of(symbol: Sym, rules: &Per<Self>) -> Self {
        match symbol {
            Sym::Call(callee) => rules[callee],
            token => Self { any: u64::from(token != Sym::Token(TokenId::END)), ..Self::EMPTY },
        }
    }
}

/// The measure of each nonterminal, given the tokens on which greed decides in it.
pub(super) fn least(bnf: &Bnf, taken: &Per<TokenSet>) -> Per<Least> {
    let mut least = bnf.nonterminals.map(|_| Least::ENDLESS);
    fixed_point(&bnf.nonterminals.map(|rule| rule.calls().collect()), |id| {
        let body = |alt: &Alt| alt.symbols().map(|symbol| Least::of(symbol, &least)).fold(Least::EMPTY, Least::then);
        let own = Least { greedy: if taken[id].is_empty() { u64::MAX } else { 0 }, ..Least::ENDLESS };
        let found = bnf.nonterminals[id].alts.iter().map(body).fold(own, Least::or);
        std::mem::replace(&mut least[id], found) != found
    });
    least
}
