//! Nullable, FIRST, FOLLOW and the LL(1) table of a lowered grammar.

mod first;
mod follow;
mod graph;
mod shortest;
mod table;

pub use first::Leads;
pub(crate) use graph::fixed_point;
pub use graph::{components, is_cycle};
pub use shortest::{Approaches, Context, Shortest};
pub use table::Cell;

use crate::bnf::{Bnf, Sym};
use crate::ids::{IdVec, NonterminalId, TokenSet};

/// One value for each nonterminal.
pub type Per<T> = IdVec<NonterminalId, T>;

/// All that is computed from a lowered grammar.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// Whether an entry point leads to it.
    pub reachable: Per<bool>,
    /// Whether it derives the empty string.
    pub nullable: Per<bool>,
    /// The tokens that can begin it.
    pub first: Per<TokenSet>,
    /// The tokens that can follow it in a sentential form.
    pub follow: Per<TokenSet>,
    /// For each of its productions, the tokens that select it: its cells in the table.
    pub predict: Per<Vec<TokenSet>>,
    /// Its shortest derivation, if it derives anything.
    pub shortest: Per<Option<Shortest>>,
    /// The nonterminals that can stand first in its bodies.
    pub corners: Per<Vec<NonterminalId>>,
    /// The groups of nonterminals that can begin with each other.
    pub left_cycles: Vec<Vec<NonterminalId>>,
}

impl Analysis {
    /// Analyses `bnf`.
    pub fn new(bnf: &Bnf) -> Self {
        let nullable = first::nullable(bnf);
        let corners = bnf.nonterminals.map(|rule| {
            rule.alts
                .iter()
                .flat_map(|alt| first::front(&nullable, &alt.body))
                .filter_map(|symbol| symbol.callee())
                .collect()
        });
        let mut analysis = Self {
            reachable: bnf.reachable(),
            first: first::first(bnf, &nullable, &corners),
            follow: Per::default(),
            predict: Per::default(),
            shortest: shortest::shortest(bnf),
            left_cycles: components(&corners).into_iter().filter(|group| is_cycle(&corners, group)).collect(),
            nullable,
            corners,
        };
        analysis.follow = follow::follow(bnf, &analysis);
        analysis.predict = table::predict(bnf, &analysis);
        analysis
    }

    /// Whether `symbols` derive the empty string.
    pub fn derives_empty(&self, symbols: &[Sym]) -> bool {
        first::derives_empty(&self.nullable, symbols)
    }

    /// The start of `symbols`, up to and with the first that is not nullable.
    pub fn front<'a>(&self, symbols: &'a [Sym]) -> &'a [Sym] {
        first::front(&self.nullable, symbols)
    }
}

/// A lowered grammar with its analysis.
#[derive(Clone, Debug)]
pub struct Analysed {
    /// The grammar.
    pub bnf: Bnf,
    /// Its sets and table.
    pub analysis: Analysis,
}

impl Analysed {
    /// Analyses `bnf`.
    pub fn new(bnf: Bnf) -> Self {
        Self { analysis: Analysis::new(&bnf), bnf }
    }

    /// The productions of `cell` that can begin with its token.
    pub(crate) fn consumers(&self, cell: &Cell) -> Vec<usize> {
        let alts = &self.bnf.nonterminals[cell.nonterminal].alts;
        cell.alts
            .iter()
            .copied()
            .filter(|&alt| self.analysis.begins_with(&alts[alt].body, cell.token).is_some())
            .collect()
    }

    /// The symbols before and after a place.
    pub fn around(&self, Context { nonterminal, alt, place }: Context) -> (&[Sym], &[Sym]) {
        let body = &self.bnf.nonterminals[nonterminal].alts[alt].body;
        (&body[..place], &body[place + 1..])
    }

    /// The production that is taken when the token selects no other: the only one, or the one that can be empty.
    pub fn default_alt(&self, id: NonterminalId) -> Option<usize> {
        let alts = &self.bnf.nonterminals[id].alts;
        if alts.len() == 1 { Some(0) } else { alts.iter().position(|alt| self.analysis.derives_empty(&alt.body)) }
    }
}
