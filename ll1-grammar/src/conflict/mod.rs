//! Finds the conflicts of a grammar, groups the cells that have one cause, and explains each.

mod advice;
mod example;
mod lookahead;
mod operators;
mod report;

pub use advice::Host;
pub use example::{Example, Examples, cost_in_words, sentence};
pub(crate) use report::report;

use crate::analysis::{Analysed, Cell};
use crate::ids::{NonterminalId, RuleId, TokenId};
use std::collections::{BTreeSet, HashMap};

/// Why one token of lookahead is not enough.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Two productions can begin with the token.
    FirstFirst,
    /// A production can be empty, and the token can follow.
    FirstFollow,
    /// These nonterminals, in order, can begin with each other.
    LeftRecursion(Vec<NonterminalId>),
}

/// Conflicting cells with one cause.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The cause.
    pub kind: ConflictKind,
    /// The cells. Left recursion in a rule that nothing uses can have none.
    pub cells: Vec<Cell>,
    /// The written rules that they belong to.
    pub rules: BTreeSet<RuleId>,
}

impl Conflict {
    /// The nonterminals that it lies in.
    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        let cycle = if let ConflictKind::LeftRecursion(cycle) = &self.kind { &cycle[..] } else { &[] };
        self.cells.iter().map(|cell| cell.nonterminal).chain(cycle.iter().copied())
    }

    /// The tokens of its cells.
    pub fn tokens(&self) -> BTreeSet<TokenId> {
        self.cells.iter().map(|cell| cell.token).collect()
    }
}

/// The conflicts of `grammar`, in the order of their rules.
pub fn conflicts(grammar: &Analysed) -> Vec<Conflict> {
    let Analysed { bnf, analysis } = grammar;
    let (mut found, mut cycle_of) = (Vec::new(), HashMap::new());
    for mut cycle in analysis.left_cycles.iter().cloned() {
        cycle.sort();
        cycle_of.extend(cycle.iter().map(|&id| (id, found.len())));
        let rules = cycle.iter().map(|&id| bnf.nonterminals[id].owner).collect();
        found.push(Conflict { kind: ConflictKind::LeftRecursion(cycle), cells: Vec::new(), rules });
    }
    for (id, rule) in bnf.nonterminals.entries() {
        let first_own = found.len();
        for token in analysis.clashes(id).iter() {
            let cell = analysis.cell(id, token);
            let recurses = |alt: &usize| {
                analysis
                    .front(&rule.alts[*alt].body)
                    .iter()
                    .filter_map(|symbol| symbol.callee())
                    .any(|callee| cycle_of.get(&callee) == cycle_of.get(&id))
            };
            let index = cycle_of.get(&id).copied().filter(|_| cell.alts.iter().any(recurses)).unwrap_or_else(|| {
                let consumers = grammar.consumers(&cell);
                let kind = if consumers.len() > 1 { ConflictKind::FirstFirst } else { ConflictKind::FirstFollow };
                let same_cause = |&other: &usize| {
                    found[other].cells[0].alts == cell.alts && grammar.consumers(&found[other].cells[0]) == consumers
                };
                (first_own..found.len()).find(same_cause).unwrap_or_else(|| {
                    found.push(Conflict { kind, cells: Vec::new(), rules: BTreeSet::from([rule.owner]) });
                    found.len() - 1
                })
            });
            found[index].cells.push(cell);
        }
    }
    found.sort_by_key(|conflict| conflict.rules.first().copied());
    found
}
