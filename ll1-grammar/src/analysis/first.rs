//! Nullable and FIRST.

use super::graph::fixed_point;
use super::{Analysis, Per};
use crate::bnf::{Bnf, Sym};
use crate::ids::{NonterminalId, TokenId, TokenSet};
use std::collections::VecDeque;

fn is_nullable(nullable: &Per<bool>, symbol: Sym) -> bool {
    match symbol {
        Sym::Token(_) => false,
        Sym::Call(callee) => nullable[callee],
        Sym::Mark(_) => true,
    }
}

pub(super) fn derives_empty(nullable: &Per<bool>, symbols: &[Sym]) -> bool {
    symbols.iter().all(|&symbol| is_nullable(nullable, symbol))
}

pub(super) fn front<'a>(nullable: &Per<bool>, symbols: &'a [Sym]) -> &'a [Sym] {
    symbols.iter().position(|&symbol| !is_nullable(nullable, symbol)).map_or(symbols, |last| &symbols[..=last])
}

/// `A` is nullable if all symbols of one of its bodies are. Only those that `count` can be.
pub(super) fn nullable(bnf: &Bnf, counts: impl Fn(NonterminalId) -> bool) -> Per<bool> {
    let mut nullable = bnf.nonterminals.map(|_| false);
    fixed_point(&bnf.nonterminals.map(|rule| rule.calls().collect()), |id| {
        let found = !nullable[id]
            && counts(id)
            && bnf.nonterminals[id].alts.iter().any(|alt| derives_empty(&nullable, &alt.body));
        nullable[id] |= found;
        found
    });
    nullable
}

/// FIRST(`X1 … Xn`) holds FIRST(`Xi`) if all symbols before `Xi` are nullable.
pub(super) fn add_first(set: &mut TokenSet, first: &Per<TokenSet>, nullable: &Per<bool>, symbols: &[Sym]) {
    for &symbol in front(nullable, symbols) {
        match symbol {
            Sym::Token(token) => set.insert(token),
            Sym::Call(callee) => _ = set.add_all(&first[callee]),
            Sym::Mark(_) => {}
        }
    }
}

/// FIRST(`A`) is the union of FIRST of its bodies.
pub(super) fn first(bnf: &Bnf, nullable: &Per<bool>, corners: &Per<Vec<NonterminalId>>) -> Per<TokenSet> {
    let mut first = bnf.nonterminals.map(|_| bnf.no_tokens());
    fixed_point(corners, |id| {
        let mut set = bnf.no_tokens();
        bnf.nonterminals[id].alts.iter().for_each(|alt| add_first(&mut set, &first, nullable, &alt.body));
        first[id].add_all(&set)
    });
    first
}

/// For each nonterminal that can begin with some token: the production, and the place in its body, by which it
/// gets there in the fewest steps.
pub type Leads = Per<Option<(usize, usize)>>;

impl Analysis {
    /// The tokens that can begin `symbols`.
    pub fn first_of(&self, bnf: &Bnf, symbols: &[Sym]) -> TokenSet {
        let mut set = bnf.no_tokens();
        add_first(&mut set, &self.first, &self.nullable, symbols);
        set
    }

    /// The place of the first of `symbols` by which they can begin with `token`.
    pub fn begins_with(&self, symbols: &[Sym], token: TokenId) -> Option<usize> {
        self.front(symbols).iter().position(|&symbol| {
            symbol == Sym::Token(token) || symbol.callee().is_some_and(|callee| self.first[callee].contains(token))
        })
    }

    /// Whether `symbols` can begin with one of `tokens`.
    pub(crate) fn begins_within(&self, symbols: &[Sym], tokens: &TokenSet) -> bool {
        self.front(symbols).iter().any(|&symbol| match symbol {
            Sym::Token(token) => tokens.contains(token),
            Sym::Call(callee) => self.first[callee].meets(tokens),
            Sym::Mark(_) => false,
        })
    }

    /// How `token` gets into each FIRST set.
    pub fn leads(&self, bnf: &Bnf, token: TokenId) -> Leads {
        let (mut leads, mut users) = (bnf.nonterminals.map(|_| None), bnf.nonterminals.map(|_| Vec::new()));
        let mut queue = VecDeque::new();
        for (id, rule) in bnf.nonterminals.entries().filter(|&(id, _)| self.first[id].contains(token)) {
            for (index, alt) in rule.alts.iter().enumerate() {
                for (place, &symbol) in self.front(&alt.body).iter().enumerate() {
                    match symbol {
                        Sym::Token(found) if found == token => queue.push_back((id, (index, place))),
                        Sym::Call(callee) => users[callee].push((id, (index, place))),
                        _ => {}
                    }
                }
            }
        }
        while let Some((id, lead)) = queue.pop_front() {
            leads[id].get_or_insert(lead);
            queue.extend(users[id].drain(..));
        }
        leads
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{EXPRESSIONS, Sample};

    #[test]
    fn first_of_expressions() {
        let sample = Sample::new(EXPRESSIONS);
        let first = |name| sample.names(&sample.lowered.analysis.first[sample.id(name)]);
        assert_eq!(["E", "E'", "T'"].map(first), ["( id", "+", "*"]);
    }

    #[test]
    fn first_looks_through_what_is_nullable() {
        let sample = Sample::new("S -> A B c\nA -> a | ε\nB -> A A | b");
        let analysis = &sample.lowered.analysis;
        assert_eq!(["S", "A", "B"].map(|name| analysis.nullable[sample.id(name)]), [false, true, true]);
        assert_eq!(sample.names(&analysis.first[sample.id("S")]), "c a b");
    }
}
