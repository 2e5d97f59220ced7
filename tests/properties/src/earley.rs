//! Earley's recogniser, for prefixes of sentences.

use std::collections::BTreeSet;

/// A token or a rule, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A token.
    Token(usize),
    /// A rule.
    Rule(usize),
}

/// Whether a sentence of the first production can begin with `input`. Every rule must derive some sentence.
pub fn can_begin(productions: &[(usize, Vec<Symbol>)], input: &[usize]) -> bool {
    let next = |&(production, dot, _): &(usize, usize, usize)| productions[production].1.get(dot).copied();
    let past = |items: &BTreeSet<_>, symbol| {
        items
            .iter()
            .filter(|item| next(item) == Some(symbol))
            .map(|&(production, dot, from)| (production, dot + 1, from))
            .collect::<Vec<_>>()
    };
    let mut chart = vec![BTreeSet::from([(0, 0, 0)])];
    for (at, &token) in input.iter().enumerate() {
        let mut size = 0;
        while std::mem::replace(&mut size, chart[at].len()) < chart[at].len() {
            for item @ (production, _, from) in chart[at].clone() {
                let more = match next(&item) {
                    Some(Symbol::Rule(rule)) => (0..productions.len())
                        .filter(|&other| productions[other].0 == rule)
                        .map(|other| (other, 0, at))
                        .collect(),
                    Some(Symbol::Token(_)) => Vec::new(),
                    None => past(&chart[from], Symbol::Rule(productions[production].0)),
                };
                chart[at].extend(more);
            }
        }
        chart.push(past(&chart[at], Symbol::Token(token)).into_iter().collect());
    }
    !chart[input.len()].is_empty()
}
