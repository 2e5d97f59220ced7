//! Says whether more lookahead would settle a conflict, by running its two sides in step over all inputs.

use super::example::Example;
use crate::analysis::Analysed;
use crate::analysis::{Cell, Per};
use crate::bnf::Sym;
use crate::ids::{NonterminalId, TokenId};
use std::collections::BTreeSet;

/// The most lookahead that is tried.
const MOST: usize = 6;
/// The longest ending tried in the search for an ambiguous input.
const LONGEST: usize = 24;
/// The symbols that each search may handle.
const STEPS: usize = 200_000;

pub(super) enum Verdict {
    /// So many tokens always decide.
    Decided(usize),
    /// Both sides accept the example followed by these tokens.
    Ambiguous(Vec<TokenId>),
    /// So many tokens are known not to decide.
    Undecided(usize),
}

/// What is left to parse, next symbol last, and after that anything that can follow a nonterminal, or else the end.
type State = (Vec<Sym>, Option<NonterminalId>);

struct Search<'a> {
    grammar: &'a Analysed,
    /// For each nonterminal, the states after each of its uses.
    returns: Per<Vec<(&'a [Sym], Option<NonterminalId>)>>,
    steps: usize,
}

fn stack(symbols: &[Sym]) -> impl Iterator<Item = Sym> {
    symbols.iter().rev().copied().filter(|symbol| symbol.is_real())
}

pub(super) fn judge(grammar: &Analysed, cell: &Cell, example: &Example) -> Verdict {
    let (bnf, id) = (&grammar.bnf, cell.nonterminal);
    let mut search = Search { grammar, returns: bnf.nonterminals.map(|_| Vec::new()), steps: 0 };
    bnf.entries.iter().for_each(|&entry| search.returns[entry].push((&[], None)));
    for (head, alt) in bnf.productions().into_iter().filter(|&(head, _)| grammar.analysis.reachable[head]) {
        for (place, callee) in alt.body.iter().enumerate().filter_map(|(place, symbol)| Some((place, symbol.callee()?)))
        {
            search.returns[callee].push((&alt.body[place + 1..], Some(head)));
        }
    }
    let in_example = example.alts.map(|alt| (example.stack(grammar, id, alt), None));
    if let ambiguous @ Verdict::Ambiguous(_) = search.run(in_example, cell.token, LONGEST) {
        return ambiguous;
    }
    match search.run(
        example.alts.map(|alt| (stack(&bnf.nonterminals[id].alts[alt].body).collect(), Some(id))),
        cell.token,
        MOST,
    ) {
        // The two sides end alike, but perhaps in different contexts, which proves no ambiguity.
        Verdict::Ambiguous(ending) => Verdict::Undecided(ending.len() + 1),
        verdict => verdict,
    }
}

impl Search<'_> {
    fn run(&mut self, sides: [State; 2], first: TokenId, most: usize) -> Verdict {
        self.steps = STEPS;
        let mut level = vec![(sides.map(|state| vec![state]), Vec::new())];
        for length in 1..=most {
            let mut next = Vec::new();
            for ([left, right], read) in level {
                let (Some(left), Some(right)) = (self.advance(left), self.advance(right)) else {
                    return Verdict::Undecided((length - 1).max(1));
                };
                for moves in left.chunk_by(|a, b| a.0 == b.0).filter(|moves| length > 1 || moves[0].0 == first) {
                    let token = moves[0].0;
                    let others = &right[right.partition_point(|other| other.0 < token)
                        ..right.partition_point(|other| other.0 <= token)];
                    if others.is_empty() {
                        continue;
                    }
                    if token == TokenId::END {
                        return Verdict::Ambiguous(read);
                    }
                    next.push((
                        [moves, others].map(|side| side.iter().map(|(_, state)| state.clone()).collect()),
                        [&read[..], &[token]].concat(),
                    ));
                }
            }
            if next.is_empty() {
                return Verdict::Decided(length);
            }
            level = next;
        }
        Verdict::Undecided(most)
    }

    /// Each token that can come next with a state after it, in order. `None` when the steps run out.
    fn advance(&mut self, mut pending: Vec<State>) -> Option<Vec<(TokenId, State)>> {
        let (mut after, mut seen) = (BTreeSet::new(), BTreeSet::new());
        while let Some(state) = pending.pop() {
            self.steps = self.steps.checked_sub(state.0.len() + 4)?;
            if !seen.insert(state.clone()) {
                continue;
            }
            let (mut rest, below) = state;
            match (rest.pop(), below) {
                (Some(Sym::Call(id)), _) => {
                    for alt in &self.grammar.bnf.nonterminals[id].alts {
                        pending.push((rest.iter().copied().chain(stack(&alt.body)).collect(), below));
                    }
                }
                (Some(Sym::Token(token)), _) => _ = after.insert((token, (rest, below))),
                (_, Some(id)) => {
                    pending.extend(self.returns[id].iter().map(|&(rest, below)| (stack(rest).collect(), below)))
                }
                (_, None) => _ = after.insert((TokenId::END, (rest, None))),
            }
        }
        Some(Vec::from_iter(after))
    }
}
