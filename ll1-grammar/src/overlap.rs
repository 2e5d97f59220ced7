//! Searches for proof that neither lookahead nor factoring can tell two alternatives apart.
//!
//! The two read the same input side by side, each with a stack of what it still has to parse. Where both have the same
//! symbol on top, they read it whole: what is open inside that symbol is another decision. Otherwise the higher symbol
//! is replaced by its productions. These are the steps of factoring, but for two alternatives and without writing rules,
//! so the search is quick where factoring would run until it is stopped. A proof is always right, but not always found.
//! No way through a guard is followed, since the guard may tell the two apart.

use crate::analysis::{Analysis, Per};
use crate::bnf::{Alt, Bnf, Context, Role, Sym};
use crate::ids::{NonterminalId, ProductionId, TokenSet};
use crate::work::Limit;
use fnv::FnvHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most work of one search.
const STEPS: usize = 12_000;
/// The work of looking at one pair of stacks.
const STEP: usize = 4;
/// How often a search for short proofs follows up one pair. A cycle shows only on the way back to the start, and one way may not have it.
const VISITS: usize = 2;

/// Why the two cannot be told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// Both derive the same text.
    Ambiguity,
    /// They can go on alike to any depth, each within rules of its own.
    Nesting,
    /// They can go on alike for any length, and in each round only one of them finishes this production. Its nodes and
    /// actions would all have to wait for the choice.
    Repetition(ProductionId),
}

/// Two productions of one row, where one of some tokens comes next.
pub(crate) struct Question {
    pub row: NonterminalId,
    pub alts: [usize; 2],
    pub tokens: TokenSet,
}

/// Which pair a search looks at next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// That with the shortest input, which gives proofs that are easy to read.
    Shortest,
    /// The latest, which finds a proof in far fewer steps.
    Deepest,
}

/// An input that shows the cause.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub cause: Cause,
    /// The symbols that both read, each with the tokens that it may begin with.
    pub read: Vec<(Sym, TokenSet)>,
    /// After an ambiguity, the symbols that both have left.
    pub rest: Vec<Sym>,
    /// The productions around the two that it depends on, outermost first.
    pub around: Vec<Context>,
}

/// Where the two stand.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// What each has left to parse, next symbol last.
    stacks: [Vec<Sym>; 2],
    /// The tokens that may come next.
    next: TokenSet,
    /// The nonterminal that ends when a stack is empty.
    head: NonterminalId,
}

impl Pair {
    fn tops(&self) -> [Option<Sym>; 2] {
        [self.stacks[0].last().copied(), self.stacks[1].last().copied()]
    }

    fn sizes(&self) -> [usize; 2] {
        [self.stacks[0].len(), self.stacks[1].len()]
    }
}

/// A pair, with what each side did since the last token.
#[derive(Clone)]
struct Trail {
    pair: Pair,
    /// The productions that it entered.
    entered: [Vec<(NonterminalId, usize)>; 2],
    /// The fewest symbols that its stack had.
    low: [usize; 2],
}

impl Trail {
    fn new(pair: Pair) -> Self {
        Self { entered: Default::default(), low: pair.sizes(), pair }
    }

    fn pop(&mut self, side: usize) {
        self.pair.stacks[side].pop();
        self.low[side] = self.low[side].min(self.pair.stacks[side].len());
    }
}

/// How the search got to a node.
enum Move {
    Start,
    /// Both read this symbol, which began with one of these tokens.
    Read(Sym, TokenSet),
    /// One had ended, so both got what follows this use of their nonterminal.
    Leave(Context),
}

struct Node {
    trail: Trail,
    by: Move,
    parent: usize,
    /// About how many tokens lead here. [`Order::Deepest`] counts only those before the two.
    length: u64,
    /// What the way here proves.
    proves: Option<Cause>,
}

/// An iterator over proofs.
pub(crate) struct Search<'a> {
    bnf: &'a Bnf,
    analysis: &'a Analysis,
    /// The uses of each nonterminal. Without them, the search stops where an alternative ends.
    uses: Option<&'a Per<Vec<Context>>>,
    order: Order,
    limit: Limit<'a>,
    nodes: Vec<Node>,
    visits: FnvHashMap<Pair, usize>,
    /// The nodes to look at, each after its rank in that order.
    queue: BinaryHeap<((Reverse<u64>, isize), usize)>,
}

/// The real ones of `symbols`, as a stack has them.
fn stacked(symbols: &[Sym]) -> impl Iterator<Item = Sym> {
    symbols.iter().rev().copied().filter(|symbol| symbol.is_real())
}

impl<'a> Search<'a> {
    pub fn new(
        (bnf, analysis): (&'a Bnf, &'a Analysis),
        uses: Option<&'a Per<Vec<Context>>>,
        &Question { row, alts, ref tokens }: &Question,
        order: Order,
        limit: Limit<'a>,
    ) -> Self {
        let stacks = alts.map(|alt| stacked(&bnf.nonterminals[row].alts[alt].body).collect());
        let trail = Trail::new(Pair { stacks, next: tokens.clone(), head: row });
        let nodes = vec![Node { trail, by: Move::Start, parent: 0, length: 0, proves: None }];
        let queue = BinaryHeap::from([((Reverse(0), 0), 0)]);
        Self { bnf, analysis, uses, order, limit: limit.at_most(STEPS), nodes, visits: FnvHashMap::default(), queue }
    }

    fn alt(&self, (row, index): (NonterminalId, usize)) -> &'a Alt {
        &self.bnf.nonterminals[row].alts[index]
    }

    fn offer(&mut self, mut node: Node) {
        node.proves = self.cause(&node);
        let visits = self.visits.entry(node.trail.pair.clone()).or_default();
        *visits += 1;
        let most = if self.order == Order::Shortest && matches!(node.by, Move::Read(..)) { VISITS } else { 1 };
        if *visits <= most || node.proves.is_some() {
            let index = self.nodes.len();
            let rank = match self.order {
                Order::Shortest => (Reverse(node.length), -(index as isize)),
                Order::Deepest if node.proves.is_some() => (Reverse(0), isize::MAX),
                Order::Deepest => (Reverse(node.length), index as isize),
            };
            self.queue.push((rank, index));
            self.nodes.push(node);
        }
    }

    /// Offers each pair that one move leads to.
    fn advance(&mut self, parent: usize) {
        let Node { trail, by, .. } = &self.nodes[parent];
        let mut pending = vec![if let Move::Leave(_) = by { trail.clone() } else { Trail::new(trail.pair.clone()) }];
        while let Some(mut trail) = pending.pop().filter(|_| !self.limit.is_reached()) {
            self.limit.work.add(STEP);
            for side in [0, 1] {
                pending.extend(self.commit(&mut trail, side));
            }
            match trail.pair.tops() {
                _ if trail.pair.next.is_empty() => {}
                [None, None] => {}
                [None, _] | [_, None] => self.leave(parent, &trail),
                [Some(left), Some(right)] if left == right => self.read(parent, trail, left),
                [Some(left), Some(right)] => {
                    let height = |symbol: Sym| symbol.callee().map(|id| self.analysis.height[id]);
                    self.expand(trail, usize::from(height(right) > height(left)), &mut pending);
                }
            }
        }
    }

    /// Keeps only the next tokens that the top of one stack can begin with. For the others, if the top can be empty,
    /// gives the trail without it. To be empty before a token that it can take would be its own conflict, not this one.
    fn commit(&self, trail: &mut Trail, side: usize) -> Option<Trail> {
        let &top = trail.pair.stacks[side].last()?;
        let first = self.analysis.free_first(self.bnf, &[top]);
        let mut skipped = None;
        if let Some(id) = top.callee().filter(|_| self.analysis.is_freely_empty(&[top])) {
            let mut next = trail.pair.next.clone().without(&first);
            if let Role::Refuse(tokens) = &self.bnf.nonterminals[id].role {
                tokens.iter().for_each(|&token| next.remove(token));
            }
            if !next.is_empty() {
                let copy = skipped.insert(trail.clone());
                copy.pair.next = next;
                copy.pop(side);
            }
        }
        trail.pair.next = first.within(&trail.pair.next);
        skipped
    }

    /// Adds to `pending` the trail with each production in the place of the top of one stack.
    fn expand(&self, mut trail: Trail, side: usize, pending: &mut Vec<Trail>) {
        let is_recursive = |id: &NonterminalId| self.analysis.left_cycles.iter().any(|cycle| cycle.contains(id));
        let Some(id) = trail.pair.stacks[side].pop().and_then(Sym::callee).filter(|id| !is_recursive(id)) else {
            return;
        };
        let alts = &self.bnf.nonterminals[id].alts;
        self.limit.work.add(alts.len() / 2);
        for (index, alt) in alts.iter().enumerate().rev() {
            if !self.analysis.begins_within(&alt.body, &trail.pair.next) {
                continue;
            }
            let mut next = self.analysis.free_first(self.bnf, &alt.body).within(&trail.pair.next);
            // An impasse that both run into is known already.
            for &impasse in &alt.impasses {
                if trail.entered[1 - side].iter().any(|&other| self.alt(other).impasses.contains(&impasse)) {
                    next = next.without(&self.bnf.impasses[impasse].tokens);
                }
            }
            let mut inner = trail.clone();
            inner.pair.next = next;
            inner.pair.stacks[side].extend(stacked(&alt.body));
            inner.entered[side].push((id, index));
            pending.push(inner);
        }
    }

    fn read(&mut self, parent: usize, mut trail: Trail, symbol: Sym) {
        let Some(length) = self.analysis.min_length(&[symbol]) else { return };
        trail.pop(0);
        trail.pop(1);
        let began = std::mem::replace(&mut trail.pair.next, self.bnf.all_tokens());
        let length = if self.order == Order::Shortest { length.max(1) } else { 0 };
        let length = self.nodes[parent].length.saturating_add(length);
        self.offer(Node { trail, by: Move::Read(symbol, began), parent, length, proves: None });
    }

    fn leave(&mut self, parent: usize, trail: &Trail) {
        let Some(uses) = self.uses.map(|uses| &uses[trail.pair.head]) else { return };
        self.limit.work.add(uses.len() / 2);
        for &context in uses {
            let (before, after) = self.bnf.around(context);
            let next = &trail.pair.next;
            let passes = self.analysis.derives_empty(after) && self.analysis.follow[context.nonterminal].meets(next);
            if !passes && !self.analysis.begins_within(after, next) {
                continue;
            }
            let Some(length) = self.analysis.min_length(before) else { continue };
            // Stacks can grow without a token being read, and that must not keep the search from other pairs.
            let grows = u64::from(stacked(after).next().is_some());
            let length = self.nodes[parent].length.saturating_add(length).saturating_add(grows);
            let mut outer = trail.clone();
            outer.pair.head = context.nonterminal;
            for stack in &mut outer.pair.stacks {
                stack.splice(..0, stacked(after));
            }
            self.offer(Node { trail: outer, by: Move::Leave(context), parent, length, proves: None });
        }
    }

    /// The nodes on the way to this one, from it backwards.
    fn way_back(&self, index: usize) -> impl Iterator<Item = &Node> {
        let indices = std::iter::successors(Some(index), |&index| (index > 0).then(|| self.nodes[index].parent));
        indices.map(|index| &self.nodes[index])
    }

    /// What the way to a new node proves.
    fn cause(&self, node: &Node) -> Option<Cause> {
        let is_read = |node: &&Node| matches!(node.by, Move::Read(..));
        let pair = &Some(node).filter(is_read)?.trail.pair;
        let lengths = [self.analysis.min_length(&pair.stacks[0])?, self.analysis.min_length(&pair.stacks[1])?];
        let is_empty = |stack: &Vec<Sym>| self.analysis.is_freely_empty(stack);
        if (lengths == [0, 0] && pair.stacks.iter().all(is_empty)) || pair.stacks[0] == pair.stacks[1] {
            return Some(Cause::Ambiguity);
        }
        // If both stacks had the same tops before and did not shrink below them, the way from there can be gone again.
        let mut round = vec![&node.trail];
        for earlier in self.way_back(node.parent).take_while(is_read) {
            self.limit.work.add(1);
            let before = &earlier.trail.pair;
            let is_kept = |side: usize| round.iter().all(|trail| trail.low[side] >= before.stacks[side].len());
            if before.stacks == pair.stacks {
                return self.unshared_production(&round).map(Cause::Repetition);
            }
            if before.tops() == pair.tops() && is_kept(0) && is_kept(1) {
                return Some(Cause::Nesting);
            }
            round.push(&earlier.trail);
        }
        None
    }

    /// A written production that one side entered more often than the other on these trails.
    fn unshared_production(&self, trails: &[&Trail]) -> Option<ProductionId> {
        let [left, right] = [0, 1].map(|side| {
            let symbols = trails.iter().flat_map(|trail| &trail.entered[side]).flat_map(|&alt| &self.alt(alt).body);
            Vec::from_iter(symbols.filter_map(|symbol| self.bnf.markers[symbol.marker()?].production()))
        });
        let count = |all: &[ProductionId], wanted| all.iter().filter(|&&production| production == wanted).count();
        left.iter().chain(&right).copied().find(|&production| count(&left, production) != count(&right, production))
    }

    fn proof(&self, index: usize, cause: Cause) -> Proof {
        let [left, right] = &self.nodes[index].trail.pair.stacks;
        let rest = if left == right { stacked(left).collect() } else { Vec::new() };
        let mut proof = Proof { cause, read: Vec::new(), rest, around: Vec::new() };
        for node in self.way_back(index) {
            match &node.by {
                Move::Start => {}
                Move::Read(symbol, began) => proof.read.push((*symbol, began.clone())),
                Move::Leave(context) => proof.around.push(*context),
            }
        }
        proof.read.reverse();
        proof
    }
}

impl Iterator for Search<'_> {
    type Item = Proof;

    fn next(&mut self) -> Option<Proof> {
        while let Some((_, index)) = self.queue.pop() {
            match self.nodes[index].proves {
                Some(cause) => return Some(self.proof(index, cause)),
                None => self.advance(index),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Analysed;
    use crate::testing::Sample;
    use crate::work::Work;

    /// The first proof for the first two alternatives of a rule, with the tokens that begin what it reads.
    fn proof(text: &str, rule: &str) -> Option<(Cause, String)> {
        let sample = Sample::new(text);
        let Analysed { bnf, analysis } = &sample.lowered;
        let uses = analysis.uses(bnf);
        let work = Work::default();
        let question = Question { row: sample.id(rule), alts: [0, 1], tokens: bnf.all_tokens() };
        let proof = Search::new((bnf, analysis), Some(&uses), &question, Order::Shortest, work.allow(STEPS)).next()?;
        Some((proof.cause, Vec::from_iter(proof.read.iter().map(|(_, began)| sample.names(began))).join(" ")))
    }

    #[test]
    fn like_brackets_of_two_rules_nest() {
        let found = proof("S -> A | B\nA -> ( A ) | a\nB -> ( B ) | b", "S");
        assert_eq!(found, Some((Cause::Nesting, "( (".into())));
    }

    #[test]
    fn what_factoring_settles_has_no_proof() {
        assert_eq!(proof("S -> A x | B y\nB -> A\nA -> ( A ) | a", "S"), None);
        assert_eq!(proof(r#"pub s = "a"* "x" | "a"* "y";"#, "s"), None);
    }

    #[test]
    fn nodes_of_different_rules_pile_up_in_a_loop() {
        let found = proof("S -> A x | B y\nA -> a A | b\nB -> a B | c", "S");
        assert_eq!(found, Some((Cause::Repetition(ProductionId(2)), "a a".into())));
    }

    #[test]
    fn the_dangling_else_is_ambiguous_by_what_follows_it() {
        assert_eq!(proof("S -> if S T | x\nT -> else S | ε", "T"), Some((Cause::Ambiguity, "else if x".into())));
    }
}
