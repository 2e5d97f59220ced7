//! Nullable, FIRST, FOLLOW and the LL(1) table of a lowered grammar.

mod choice;
mod first;
mod follow;
mod glance;
mod graph;
mod shortest;
mod table;
mod unguarded;

pub use choice::{Choice, Choices, Condition};
pub use first::Leads;
pub use glance::Glance;
pub(crate) use graph::fixed_point;
pub use graph::{components, is_cycle};
pub use shortest::{Approaches, Shortest};
pub use table::Cell;

use crate::bnf::{Alt, Bnf, Context, Role, Sym};
use crate::ids::{IdVec, NonterminalId, TokenId, TokenSet};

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
    /// More than that of any of its corners, but for those that can begin with it in turn.
    pub height: Per<usize>,
    /// The groups of nonterminals that can begin with each other.
    pub left_cycles: Vec<Vec<NonterminalId>>,
    /// The sets for the ways that pass no guard, if there are guards.
    unguarded: Option<unguarded::Unguarded>,
}

impl Analysis {
    /// Analyses `bnf`.
    pub fn new(bnf: &Bnf) -> Self {
        let nullable = first::nullable(bnf, |_| true);
        let corners = bnf.nonterminals.map(|rule| {
            rule.alts
                .iter()
                .flat_map(|alt| first::front(&nullable, &alt.body))
                .filter_map(|symbol| symbol.callee())
                .collect()
        });
        let groups = components(&corners);
        let mut height = corners.map(|_| 0);
        for group in &groups {
            let below = group.iter().flat_map(|&id| &corners[id]).map(|&corner| height[corner]).max();
            group.iter().for_each(|&id| height[id] = below.unwrap_or(0) + 1);
        }
        let mut analysis = Self {
            reachable: bnf.reachable(),
            first: first::first(bnf, &nullable, &corners),
            follow: Per::default(),
            predict: Per::default(),
            shortest: shortest::shortest(bnf),
            left_cycles: groups.into_iter().filter(|group| is_cycle(&corners, group)).collect(),
            unguarded: unguarded::Unguarded::new(bnf, &corners),
            height,
            nullable,
            corners,
        };
        analysis.follow = follow::follow(bnf, &analysis);
        analysis.predict = table::predict(bnf, &analysis);
        analysis.find_unguarded_cells(bnf);
        analysis
    }

    /// Adds a nonterminal with these productions to all that does not depend on its uses.
    pub(crate) fn add_row(&mut self, bnf: &Bnf, alts: &[Alt]) {
        let mut first = bnf.no_tokens();
        let mut corners = Vec::new();
        for alt in alts {
            first.add_all(&self.first_of(bnf, &alt.body));
            corners.extend(self.front(&alt.body).iter().filter_map(|symbol| symbol.callee()));
        }
        let way = |alt: usize| Some(Shortest { length: self.min_length(&alts[alt].body)?, alt });
        let shortest = (0..alts.len()).filter_map(way).min_by_key(|way| way.length);

        self.add_unguarded_row(bnf, alts);
        self.nullable.add(shortest.is_some_and(|way| way.length == 0));
        self.shortest.add(shortest);
        self.first.add(first);
        self.height.add(corners.iter().map(|&corner| self.height[corner]).max().unwrap_or(0) + 1);
        self.corners.add(corners);
    }

    /// Takes back what [`Self::add_row`] added after the first `count` nonterminals.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.unguarded.iter_mut().for_each(|unguarded| unguarded.truncate(count));
        self.nullable.truncate(count);
        self.shortest.truncate(count);
        self.first.truncate(count);
        self.height.truncate(count);
        self.corners.truncate(count);
    }

    /// The places where each nonterminal is used, as far as an entry point leads to them.
    pub(crate) fn uses(&self, bnf: &Bnf) -> Per<Vec<Context>> {
        let mut uses = bnf.nonterminals.map(|_| Vec::new());
        for (nonterminal, rule) in bnf.nonterminals.entries().filter(|&(id, _)| self.reachable[id]) {
            for (alt, body) in rule.alts.iter().map(|alt| &alt.body).enumerate() {
                for (place, symbol) in body.iter().enumerate() {
                    if let &Sym::Call(callee) = symbol {
                        uses[callee].push(Context { nonterminal, alt, place });
                    }
                }
            }
        }
        uses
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
            .filter(|&alt| self.analysis.free_first(&self.bnf, &alts[alt].body).contains(cell.token))
            .collect()
    }

    /// The productions that a parser takes on `token`, in a row where no guard decides.
    pub(crate) fn ways(&self, id: NonterminalId, token: TokenId) -> Vec<usize> {
        let alts = self.analysis.cell(id, token).alts;
        let is_refused = matches!(&self.bnf.nonterminals[id].role, Role::Refuse(tokens) if tokens.contains(&token));
        if alts.is_empty() && !is_refused { Vec::from_iter(self.default_alt(id)) } else { alts }
    }

    /// The production that is taken when the token selects no other: the only one, or the one that can be empty.
    pub fn default_alt(&self, id: NonterminalId) -> Option<usize> {
        let alts = &self.bnf.nonterminals[id].alts;
        if alts.len() == 1 { Some(0) } else { alts.iter().position(|alt| self.analysis.is_freely_empty(&alt.body)) }
    }
}
