//! A lowered grammar in the form that Earley's method takes.

use ll1_grammar::Id;
use ll1_grammar::bnf::{Bnf, Sym};
use ll1_properties::earley::Symbol;

/// The productions without markers, after one for the start symbol and the end of input.
pub fn plain(bnf: &Bnf) -> Vec<(usize, Vec<Symbol>)> {
    let symbol = |symbol| match symbol {
        Sym::Token(token) => Symbol::Token(token.index()),
        other => Symbol::Rule(Sym::callee(other).unwrap().index()),
    };
    let start = (bnf.nonterminals.len(), vec![Symbol::Rule(bnf.entries[0].index()), Symbol::Token(0)]);
    [start]
        .into_iter()
        .chain(bnf.productions().into_iter().map(|(head, alt)| (head.index(), alt.symbols().map(symbol).collect())))
        .collect()
}
