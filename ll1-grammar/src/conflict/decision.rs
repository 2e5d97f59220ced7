//! Groups the conflicting cells of the table by the decision that the grammar's author has to make.
//!
//! One decision has a cell for each of its tokens, and rewriting and `#[precedence]` copy those into other rows.

use crate::analysis::{Analysed, Cell, Per, components};
use crate::bnf::{Doubt, Impasse};
use crate::ids::{ImpasseId, NonterminalId, RuleId, TokenId, TokenSet};
use ll1_syntax::source::Loc;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Why one token of lookahead is not enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Two productions can begin with the token.
    FirstFirst,
    /// A production can be empty, and the token can follow.
    FirstFollow,
    /// A production can begin with its own head.
    LeftRecursion,
}

impl ConflictKind {
    /// What messages call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::LeftRecursion => "left recursion",
        }
    }

    fn of(doubt: Doubt) -> Self {
        if doubt == Doubt::Begin { Self::FirstFirst } else { Self::FirstFollow }
    }
}

/// The cells of one row that hold the same productions.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub row: NonterminalId,
    pub alts: Vec<usize>,
    pub tokens: TokenSet,
    /// Those of the productions that are at the impasse which these cells show, if they show one.
    pub marked: Vec<usize>,
}

impl Site {
    pub fn cell(&self, token: TokenId) -> Cell {
        Cell { nonterminal: self.row, token, alts: self.alts.clone() }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.tokens.iter().map(|token| self.cell(token))
    }
}

/// Some alternatives that clash, wherever they stand in the table.
#[derive(Clone, Debug)]
pub(super) struct Clash {
    pub doubt: Doubt,
    pub owner: RuleId,
    /// What they came from. With [`Doubt::Follow`], the one that takes the token is last.
    pub places: Vec<Loc>,
    /// The original first, and then any copies.
    pub sites: Vec<Site>,
}

/// A decision that one token cannot make.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(super) kind: ConflictKind,
    /// With left recursion, the nonterminals that can begin with each other, in order.
    pub(super) cycle: Vec<NonterminalId>,
    /// Left recursion in a rule that nothing uses can have none.
    pub(super) clashes: Vec<Clash>,
    /// The written rules that it belongs to.
    pub(super) rules: BTreeSet<RuleId>,
}

impl Conflict {
    pub(super) fn sites(&self) -> impl Iterator<Item = &Site> {
        self.clashes.iter().flat_map(|clash| &clash.sites)
    }

    /// The nonterminals that it lies in.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.sites().map(|site| site.row).chain(self.cycle.iter().copied())
    }

    pub(super) fn tokens(&self) -> BTreeSet<TokenId> {
        self.sites().flat_map(|site| site.tokens.iter()).collect()
    }

    pub(super) fn places(&self) -> BTreeSet<Loc> {
        self.clashes.iter().flat_map(|clash| &clash.places).copied().collect()
    }
}

fn doubt(lowered: &Analysed, cell: &Cell) -> Doubt {
    match lowered.consumers(cell).len() {
        0 => Doubt::Empty,
        1 => Doubt::Follow,
        _ => Doubt::Begin,
    }
}

/// The index of the left cycle that each nonterminal is on.
fn cycle_indices(Analysed { bnf, analysis }: &Analysed) -> Per<Option<usize>> {
    let mut indices = bnf.nonterminals.map(|_| None);
    for (index, cycle) in analysis.left_cycles.iter().enumerate() {
        cycle.iter().for_each(|&id| indices[id] = Some(index));
    }
    indices
}

/// Every cell of the table that holds more than one production, by rows.
pub(crate) fn cells(lowered: &Analysed) -> Vec<(Cell, ConflictKind)> {
    let Analysed { bnf, analysis } = lowered;
    let cycle = cycle_indices(lowered);
    let mut cells = Vec::new();
    for (id, rule) in bnf.nonterminals.entries() {
        let recurses = |&alt: &usize| {
            let mut corners = analysis.front(&rule.alts[alt].body).iter().filter_map(|symbol| symbol.callee());
            cycle[id].is_some() && corners.any(|corner| cycle[corner] == cycle[id])
        };
        for token in analysis.clashes(id).iter() {
            let cell = analysis.free_cell(id, token);
            let is_recursive = cell.alts.iter().any(recurses);
            let kind = if is_recursive { ConflictKind::LeftRecursion } else { ConflictKind::of(doubt(lowered, &cell)) };
            cells.push((cell, kind));
        }
    }
    cells
}

/// What tells the clashes apart.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Impasse(ImpasseId),
    Cell(NonterminalId, Vec<usize>, Vec<usize>),
}

/// The clashes found so far.
#[derive(Default)]
struct Clashes {
    all: Vec<Clash>,
    indices: HashMap<Key, usize>,
}

impl Clashes {
    /// Adds `cell` to the clash with this `key`, which is `new` if there is none yet.
    fn add(&mut self, lowered: &Analysed, key: Key, cell: &Cell, marked: &[usize], new: impl FnOnce() -> Clash) {
        let index = *self.indices.entry(key).or_insert_with(|| {
            self.all.push(new());
            self.all.len() - 1
        });
        let sites = &mut self.all[index].sites;
        let known = sites.iter().rposition(|site| site.row == cell.nonterminal && site.alts == cell.alts);
        let index = known.unwrap_or_else(|| {
            let tokens = lowered.bnf.no_tokens();
            sites.push(Site { row: cell.nonterminal, alts: cell.alts.clone(), tokens, marked: marked.to_vec() });
            sites.len() - 1
        });
        sites[index].tokens.insert(cell.token);
    }

    /// Adds a cell as a clash between all its productions.
    fn add_plain(&mut self, lowered: &Analysed, cell: &Cell) {
        let row = cell.nonterminal;
        let consumers = lowered.consumers(cell);
        self.add(lowered, Key::Cell(row, cell.alts.clone(), consumers.clone()), cell, &[], || {
            let empty = cell.alts.iter().filter(|alt| consumers.binary_search(alt).is_err());
            let places = empty.chain(&consumers).map(|&alt| lowered.bnf.origin(row, alt, &cell.alts).loc).collect();
            Clash { doubt: doubt(lowered, cell), owner: lowered.bnf.nonterminals[row].owner, places, sites: Vec::new() }
        });
    }

    /// Adds a cell to each impasse that it shows. Any other productions in it are a clash of their own.
    fn add_cell(&mut self, lowered: &Analysed, cell: &Cell) {
        let bnf = &lowered.bnf;
        let mut unmarked = Cell { alts: Vec::new(), ..*cell };
        let mut marked: BTreeMap<ImpasseId, Vec<usize>> = BTreeMap::new();
        for &alt in &cell.alts {
            let impasses = &bnf.nonterminals[cell.nonterminal].alts[alt].impasses;
            unmarked.alts.extend(impasses.is_empty().then_some(alt));
            for &id in impasses.iter().filter(|&&id| bnf.impasses[id].tokens.contains(cell.token)) {
                marked.entry(id).or_default().push(alt);
            }
        }
        for (id, alts) in marked {
            let &Impasse { doubt, owner, places, .. } = &bnf.impasses[id];
            let new = || Clash { doubt, owner, places: places.to_vec(), sites: Vec::new() };
            self.add(lowered, Key::Impasse(id), cell, &alts, new);
        }
        if unmarked.alts.len() > 1 {
            self.add_plain(lowered, &unmarked);
        }
    }
}

/// Clashes that have one of these in common are one decision.
#[derive(PartialEq, Eq, Hash)]
enum Link {
    /// One of the choices in this rule begins here, or ends here. Several that were factored have one place.
    From(RuleId, usize),
    To(RuleId, usize),
    /// The choice is between these two, whichever rule they were copied to.
    Between(Loc, Loc),
    /// This alternative can take a token that can also follow.
    Takes(Loc),
    /// This row can end or go on.
    GoesOn(NonterminalId),
}

fn links(clash: &Clash) -> Vec<Link> {
    if let (Doubt::Follow, &[_, taker]) = (clash.doubt, &clash.places[..]) {
        return vec![Link::Takes(taker), Link::GoesOn(clash.sites[0].row)];
    }
    let ends = |place: &Loc| [Link::From(clash.owner, place.start), Link::To(clash.owner, place.end)];
    let mut links = Vec::from_iter(clash.places.iter().flat_map(ends));
    if let [a, b] = clash.places[..] {
        links.push(Link::Between(a.min(b), a.max(b)));
    }
    links
}

/// The decisions that `clashes` make up.
fn decisions(lowered: &Analysed, mut clashes: Vec<Clash>) -> Vec<Conflict> {
    let Analysed { bnf, analysis } = lowered;
    // Each clash points to an earlier one of its decision, and the first to itself.
    let mut earlier = Vec::from_iter(0..clashes.len());
    let first = |earlier: &[usize], mut index: usize| {
        while earlier[index] != index {
            index = earlier[index];
        }
        index
    };
    let mut linked = HashMap::new();
    for (index, clash) in clashes.iter_mut().enumerate() {
        let owner = clash.owner;
        clash.sites.sort_by_key(|site| (bnf.nonterminals[site.row].owner != owner, analysis.height[site.row]));
        for link in links(clash) {
            let [a, b] = [index, *linked.entry(link).or_insert(index)].map(|index| first(&earlier, index));
            earlier[a.max(b)] = a.min(b);
        }
    }

    let mut decisions: BTreeMap<usize, Conflict> = BTreeMap::new();
    for (index, clash) in clashes.into_iter().enumerate() {
        let kind = ConflictKind::of(clash.doubt);
        let new = || Conflict { kind, cycle: Vec::new(), clashes: Vec::new(), rules: BTreeSet::new() };
        let decision = decisions.entry(first(&earlier, index)).or_insert_with(new);
        decision.rules.insert(clash.owner);
        decision.clashes.push(clash);
    }
    decisions.into_values().collect()
}

/// Puts causes before their effects: left recursion first, and the conflicts of a rule before those of the rules that
/// can begin with it. Otherwise they come as they are written.
fn sort(Analysed { bnf, analysis }: &Analysed, conflicts: &mut [Conflict]) {
    let row = |conflict: &Conflict| conflict.nonterminals().next();
    let mut is_open = bnf.nonterminals.map(|_| false);
    conflicts.iter().filter_map(row).for_each(|id| is_open[id] = true);
    // The most rows with a conflict that lie on one way down from each, by first symbols.
    let mut below = bnf.nonterminals.map(|_| 0);
    for id in components(&analysis.corners).into_iter().flatten() {
        let through = analysis.corners[id].iter().map(|&corner| below[corner] + usize::from(is_open[corner]));
        below[id] = through.max().unwrap_or(0);
    }
    conflicts.sort_by_cached_key(|conflict| {
        let depth = row(conflict).filter(|_| conflict.cycle.is_empty()).map(|id| below[id]);
        (depth, conflict.rules.first().copied(), conflict.places().first().copied())
    });
}

/// The conflicts of `lowered`.
pub(crate) fn conflicts(lowered: &Analysed) -> Vec<Conflict> {
    let Analysed { bnf, analysis } = lowered;
    let cycle_index = cycle_indices(lowered);
    let mut recursive = Vec::from_iter(analysis.left_cycles.iter().map(|_| Clashes::default()));
    let mut others = Clashes::default();
    let cells = cells(lowered);
    for (cell, kind) in &cells {
        match (kind, cycle_index[cell.nonterminal]) {
            (ConflictKind::LeftRecursion, Some(index)) => recursive[index].add_plain(lowered, cell),
            _ => others.add_cell(lowered, cell),
        }
    }
    // Cells that only wait for an impasse are not shown, unless greed decides all impasses.
    if others.all.is_empty() && recursive.is_empty() {
        cells.iter().for_each(|(cell, _)| others.add_plain(lowered, cell));
    }

    let mut conflicts = decisions(lowered, others.all);
    for (mut cycle, clashes) in analysis.left_cycles.iter().cloned().zip(recursive) {
        cycle.sort();
        let rules = cycle.iter().map(|&id| bnf.nonterminals[id].owner).collect();
        conflicts.push(Conflict { kind: ConflictKind::LeftRecursion, cycle, clashes: clashes.all, rules });
    }
    sort(lowered, &mut conflicts);
    conflicts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    /// The rule and the number of tokens of each conflict.
    fn found(text: &str) -> Vec<String> {
        let Sample { grammar, lowered } = Sample::new(text);
        let describe = |conflict: &Conflict| {
            format!("{} {}", grammar.rules[*conflict.rules.first().unwrap()].name, conflict.tokens().len())
        };
        conflicts(&lowered).iter().map(describe).collect()
    }

    #[test]
    fn alternatives_that_clash_with_one_another_are_one_decision() {
        assert_eq!(found("S -> A x | a y | b z\nA -> a | b"), ["S 2"]);
        assert_eq!(found("S -> a x | a y | b x | b y"), ["S 1", "S 1"]);
    }

    #[test]
    fn a_rule_comes_before_those_that_begin_with_it() {
        assert_eq!(found("S -> A x | a y | L\nA -> a b | a c\nL -> L l | l"), ["L 1", "A 1", "S 1"]);
    }
}
