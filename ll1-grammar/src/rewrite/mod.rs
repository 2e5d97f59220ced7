//! Rewrites a grammar towards LL(1), keeping its language, its trees and the order of its actions.
//!
//! Every step replaces symbols by what they derive or the other way round, so no sentence is gained or lost, and an
//! ambiguity stays a conflict, unless `option ordered` settles it. Only two steps touch markers: `Rewriter::delay` and `merge`.

mod absorb;
mod factor;
mod impasse;
mod left_recursion;
mod merge;
mod narrow;
mod resolve;

use crate::analysis::{Analysed, Analysis};
use crate::bnf::{Alt, Bnf, Marker, Nonterminal, Origin, Role, Shape, Sym};
use crate::ids::{Id, NonterminalId, RuleId};
use crate::lower::lower;
use crate::work::{Limit, Work};
use factor::Reach;
use ll1_syntax::model::Grammar;
use ll1_syntax::naming::identifier;
use std::collections::{BTreeSet, HashMap};

/// A stage may write this many symbols, plus [`GROWTH`] times the size of the grammar.
const ALLOWANCE: usize = 20_000;
const GROWTH: usize = 10;
/// How many of the productions that were put into another it remembers, for messages.
const MOST_ORIGINS: usize = 8;
/// The steps within which attempts that are sure to fail are found out. After those, they run until they are stopped.
const PROOF_STEPS: usize = 10_000_000;

/// A stage of rewriting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Rules that derive nothing are dropped.
    Unproductive,
    /// Rules that no entry point leads to are dropped.
    Unreachable,
    /// Left recursion is removed.
    LeftRecursion,
    /// Common prefixes are factored out.
    Factoring,
}

/// The grammar that runs: `written`, rewritten if the options say so. Past the `deadline`, nothing more is attempted.
pub(crate) fn running(grammar: &Grammar, written: &Analysed, deadline: Limit<'_>) -> Analysed {
    if grammar.options.rewrite {
        Analysed::new(best_form(grammar, &written.bnf, &mut |_, _| {}, deadline))
    } else {
        written.clone()
    }
}

/// Rewrites `bnf` as far as it can, and shows `observe` the grammar after each stage.
pub fn rewrite(grammar: &Grammar, bnf: &Bnf, mut observe: impl FnMut(Stage, &Bnf)) -> Bnf {
    best_form(grammar, bnf, &mut observe, Work::default().unlimited())
}

fn best_form(grammar: &Grammar, bnf: &Bnf, observe: &mut dyn FnMut(Stage, &Bnf), deadline: Limit<'_>) -> Bnf {
    let mut result = stages(grammar, bnf, observe, deadline);
    // A list that is built only because a like one is read can be what stands in the way.
    let open = open_rules(&result);
    let plain = (!open.is_empty()).then(|| lower(grammar, &open, &mut Vec::new()));
    if let Some(plain) = plain.filter(|plain| !same_productions(bnf, plain)) {
        let other = stages(grammar, &plain, &mut |_, _| {}, deadline);
        let left = open_rules(&other);
        if left.len() < open.len() && left.is_subset(&open) {
            result = other;
        }
    }
    observe(Stage::Factoring, &result);
    result
}

/// The rules that have a conflict, or would have one without greed.
fn open_rules(bnf: &Bnf) -> BTreeSet<RuleId> {
    let analysis = Analysis::new(bnf);
    let is_open =
        |&id: &NonterminalId| !analysis.clashes(id).is_empty() || !analysis.taken_by_greed(bnf, id).is_empty();
    bnf.nonterminals.ids().filter(is_open).map(|id| bnf.nonterminals[id].owner).collect()
}

fn stages(grammar: &Grammar, bnf: &Bnf, observe: &mut dyn FnMut(Stage, &Bnf), deadline: Limit<'_>) -> Bnf {
    let mut rewriter = Rewriter::new(grammar, bnf.clone(), deadline, deadline.at_most(PROOF_STEPS));
    rewriter.drop_unproductive();
    observe(Stage::Unproductive, &rewriter.bnf);
    rewriter = rewriter.next_stage();
    observe(Stage::Unreachable, &rewriter.bnf);
    rewriter.remove_left_recursion();
    rewriter = rewriter.next_stage();
    observe(Stage::LeftRecursion, &rewriter.bnf);
    rewriter = rewriter.make_ll1().unwrap_or_else(|| rewriter.salvage());
    rewriter.inline_helpers();
    let mut result = rewriter.next_stage().bnf;
    if !same_productions(bnf, &result) {
        result.nonterminals.iter_mut().flat_map(|rule| &mut rule.alts).for_each(|alt| alt.number = 0);
        result.arrange(&result.reachable());
    }
    result
}

fn same_productions(a: &Bnf, b: &Bnf) -> bool {
    let bodies =
        |bnf: &'_ Bnf| bnf.productions().into_iter().map(|(head, alt)| (head, alt.body.clone())).collect::<Vec<_>>();
    bodies(a) == bodies(b)
}

/// What is done with markers that stand in the way of factoring.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Markers {
    /// They wait until after the common symbols. The result is the textbook's.
    Wait,
    /// They are merged as well, and wait in more places.
    Merge,
}

#[derive(Clone)]
struct Rewriter<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    /// As of the last analysis, and with what [`Analysis::add_row`] knows of the helpers made since.
    analysis: Analysis,
    /// The helper for each set of bodies, by greediness. Meeting a set again closes a loop.
    helpers: HashMap<(BTreeSet<Vec<Sym>>, bool), NonterminalId>,
    /// The symbols that may still be written.
    budget: usize,
    /// How many primes each stem has been given.
    primes: HashMap<String, usize>,
    markers: Markers,
    /// Whether an ambiguity goes to the earlier alternative.
    ordered: bool,
    /// Where attempts end.
    deadline: Limit<'a>,
    /// Where the search for impasses ends.
    limit: Limit<'a>,
}

impl<'a> Rewriter<'a> {
    fn new(grammar: &'a Grammar, bnf: Bnf, deadline: Limit<'a>, limit: Limit<'a>) -> Self {
        limit.work.add(2 * bnf.size());
        Self {
            grammar,
            analysis: Analysis::new(&bnf),
            helpers: HashMap::new(),
            budget: ALLOWANCE + GROWTH * bnf.size(),
            primes: HashMap::new(),
            markers: Markers::Wait,
            ordered: false,
            deadline,
            limit,
            bnf,
        }
    }

    /// Drops what has become unreachable, and starts afresh.
    fn next_stage(mut self) -> Self {
        let reachable = self.bnf.reachable();
        self.bnf.arrange(&reachable);
        Self { ordered: self.ordered, ..Self::new(self.grammar, self.bnf, self.deadline, self.limit) }
    }

    /// Whether `option ordered` applies. With left recursion, an alternative might be empty only by way of a later one.
    fn takes_order(&self) -> bool {
        self.grammar.options.ordered && self.analysis.left_cycles.is_empty()
    }

    /// Factors the prefixes that are written alike.
    fn factor_written(mut self) -> Self {
        self.bnf.nonterminals.ids().for_each(|id| self.factor(id, Reach::Written));
        self.next_stage()
    }

    /// A form without conflicts, if one can be found.
    fn make_ll1(&self) -> Option<Self> {
        let mut result = self.clone().factor_written();
        result.ordered = result.takes_order();
        if !result.analysis.left_cycles.is_empty() || result.bnf.nonterminals.ids().any(|id| result.is_hopeless(id)) {
            return None;
        }
        // Order decides only what is open without it.
        result = Self { ordered: false, ..result }.resolve();
        if self.takes_order() {
            result = Self { ordered: true, ..result.next_stage() }.resolve();
        }
        let is_open = |id| result.analysis.reachable[id] && !result.analysis.clashes(id).is_empty();
        (!result.bnf.nonterminals.ids().any(is_open)).then_some(result)
    }

    fn drop_unproductive(&mut self) {
        self.bnf.repetitions.clear();
        let mut keep = self.analysis.shortest.map(Option::is_some);
        let parts = self.bnf.nonterminals.iter().filter_map(Nonterminal::part);
        parts.chain(self.bnf.entries.iter().copied()).for_each(|start| keep[start] = true);
        self.bnf
            .nonterminals
            .iter_mut()
            .for_each(|rule| rule.alts.retain(|alt| self.analysis.min_length(&alt.body).is_some()));
        self.bnf.arrange(&keep);
    }

    /// Takes `symbols` from the budget, and says whether any is left.
    fn spend(&mut self, symbols: usize) -> bool {
        self.limit.work.add(symbols.min(self.budget));
        self.budget = self.budget.saturating_sub(symbols);
        self.budget > 0
    }

    /// Whether the productions of `id` mean the same wherever they are copied. Some helpers of `#[precedence]` and
    /// guards owe their meaning to their table cells.
    fn can_expand(&self, id: NonterminalId) -> bool {
        !matches!(
            self.bnf.nonterminals[id].role,
            Role::Operators { inner: true } | Role::Refuse(_) | Role::Guard { .. }
        )
    }

    /// `alt` once for each production of the nonterminal at `place`, with that body in its stead.
    fn expand(&mut self, alt: &Alt, place: usize, callee: NonterminalId) -> Vec<Alt> {
        let rule = self.bnf.nonterminals[callee].owner;
        let splice = |inner: &Alt| {
            let origins = alt.inlined.iter().copied().chain([Origin { rule, loc: inner.loc }]);
            Alt {
                inlined: origins.chain(inner.inlined.iter().copied()).take(MOST_ORIGINS).collect(),
                impasses: [&alt.impasses[..], &inner.impasses].concat(),
                ..Alt::new([&alt.body[..place], &inner.body, &alt.body[place + 1..]].concat(), alt.loc)
            }
        };
        let inner = &self.bnf.nonterminals[callee].alts;
        let cost = inner.iter().map(|inner| inner.body.len() + alt.body.len()).sum();
        let expanded = if cost < self.budget { inner.iter().map(splice).collect() } else { vec![alt.clone()] };
        self.spend(cost);
        expanded
    }

    /// The body with its first real symbol ahead of the markers before it, if no one can tell the difference.
    ///
    /// A token runs no action, so any marker may wait for it. Only markers without an action may wait for a rule.
    fn delay(&mut self, body: &[Sym]) -> Option<Vec<Sym>> {
        let place = body.iter().position(|symbol| symbol.is_real())?;
        let markers = body[..place].iter().filter_map(|symbol| symbol.marker());
        let acts = |marker| self.bnf.markers[marker].action(self.grammar).is_some();
        let passed = match body[place] {
            _ if place == 0 => return Some(body.to_vec()),
            Sym::Token(token) => self.bnf.shapes.intern(Shape::Token(token)),
            Sym::Call(callee) if self.bnf.nonterminals[callee].role == Role::Soft || !markers.clone().any(acts) => {
                self.bnf.nonterminals[callee].yields?
            }
            _ => return None,
        };
        let mut delayed = vec![body[place]];
        for id in markers {
            let marker = self.bnf.markers[id].clone();
            self.spend(marker.inputs.len() + marker.over.len() + 1);
            let moved = self.bnf.markers.intern(Marker { over: [marker.over, vec![passed]].concat(), ..marker });
            self.bnf.origins.insert(moved, self.bnf.origins[&id]);
            delayed.push(Sym::Mark(moved));
        }
        delayed.extend(&body[place + 1..]);
        Some(delayed)
    }

    /// A new helper for `parent`, named `E'`, `E''`, `E'''`, `E'4` and so on.
    fn add_helper(&mut self, parent: NonterminalId, alts: Vec<Alt>) -> NonterminalId {
        let Nonterminal { owner, loc, greedy, .. } = self.bnf.nonterminals[parent];
        let stem = self.grammar.rules[owner].name.trim_end_matches('\'');
        let count = self.primes.entry(stem.into()).or_default();
        let name = loop {
            *count += 1;
            let name = if *count <= 3 { format!("{stem}{}", "'".repeat(*count)) } else { format!("{stem}'{count}") };
            if !self.bnf.names.contains(&identifier(&name)) && self.bnf.names.insert(name.clone()) {
                break name;
            }
        };
        self.analysis.add_row(&self.bnf, &alts);
        self.bnf.nonterminals.add(Nonterminal { name, owner, role: Role::Rewritten, yields: None, alts, loc, greedy })
    }

    /// Takes back the helpers that were added after the first `count` nonterminals.
    fn drop_helpers_from(&mut self, count: usize) {
        self.bnf.nonterminals.truncate(count);
        self.analysis.truncate(count);
        self.helpers.retain(|_, helper| helper.index() < count);
    }

    /// Replaces a call by the helper's productions where it is the only call of that helper and all there is to a body.
    fn inline_helpers(&mut self) {
        self.budget = self.budget.max(ALLOWANCE);
        let (reachable, mut calls) = (self.bnf.reachable(), self.bnf.nonterminals.map(|_| 0));
        self.bnf
            .nonterminals
            .entries()
            .filter(|&(id, _)| reachable[id])
            .flat_map(|(_, rule)| rule.calls())
            .for_each(|callee| calls[callee] += 1);
        for id in self.bnf.nonterminals.ids().rev().filter(|&id| reachable[id]) {
            for alt in std::mem::take(&mut self.bnf.nonterminals[id].alts) {
                let fits = |callee: &NonterminalId| {
                    let (helper, host) = (&self.bnf.nonterminals[*callee], &self.bnf.nonterminals[id]);
                    helper.role == Role::Rewritten
                        && calls[*callee] == 1
                        && helper.greedy == host.greedy
                        && alt.symbols().count() == 1
                };
                let alts = match alt
                    .body
                    .last()
                    .and_then(|symbol| symbol.callee())
                    .filter(fits)
                    .filter(|_| self.can_expand(id))
                {
                    Some(callee) => self.expand(&alt, alt.body.len() - 1, callee),
                    None => vec![alt],
                };
                self.bnf.nonterminals[id].alts.extend(alts);
            }
        }
    }
}

/// The first real symbol of `alt`, with its place.
fn lead(alt: &Alt) -> Option<(usize, Sym)> {
    alt.body.iter().copied().enumerate().find(|(_, symbol)| symbol.is_real())
}

#[cfg(test)]
mod tests {
    use super::rewrite;
    use crate::testing::Sample;

    /// The rules of a grammar after rewriting.
    pub fn rewritten(text: &str) -> String {
        let sample = Sample::new(text);
        sample.show(&rewrite(&sample.grammar, &sample.lowered.bnf, |_, _| {}))
    }
}
