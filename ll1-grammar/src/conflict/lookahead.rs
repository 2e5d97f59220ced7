//! Says whether more lookahead would settle a conflict, by running its alternatives in step over all inputs.

use super::decision::{Conflict, Site, conflicts};
use crate::analysis::{Analysed, Cell, Per};
use crate::bnf::{Context, Sym};
use crate::ids::{NonterminalId, TokenId};
use crate::work::{Limit, Work};
use std::collections::{BTreeMap, BTreeSet};

/// The most lookahead that is tried.
const MOST: usize = 6;
/// The steps for one conflict.
pub(super) const STEPS: usize = 30_000;

/// What is known about the lookahead that some cells need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lookahead {
    /// So many tokens always decide.
    Decides(usize),
    /// So many tokens are known not to decide.
    Fails(usize),
}

/// An alternative on its way through an input.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    alt: usize,
    /// What is left to parse, next symbol last.
    stack: Vec<Sym>,
    /// After that comes anything that can follow this, or else the end of input.
    below: Option<NonterminalId>,
}

/// The decisions that a fixed number of tokens would make, each with its cells and that number.
pub fn bounded_decisions(grammar: &Analysed) -> Vec<(Vec<Cell>, usize)> {
    let (uses, work) = (grammar.analysis.uses(&grammar.bnf), Work::default());
    let bounded = |conflict: &Conflict| {
        let search = Search { grammar, uses: &uses, limit: work.allow(STEPS) };
        let Lookahead::Decides(tokens) = search.judge(conflict) else { return None };
        Some((conflict.sites().flat_map(Site::cells).collect(), tokens))
    };
    conflicts(grammar).iter().filter_map(bounded).collect()
}

pub(super) struct Search<'a> {
    pub grammar: &'a Analysed,
    pub uses: &'a Per<Vec<Context>>,
    pub limit: Limit<'a>,
}

impl Search<'_> {
    /// The lookahead that the whole decision needs.
    pub fn judge(&self, conflict: &Conflict) -> Lookahead {
        conflict.sites().map(|site| self.judge_site(site)).max().unwrap_or(Lookahead::Fails(1))
    }

    /// The lookahead that tells all productions of `site` apart, on all its tokens.
    fn judge_site(&self, site: &Site) -> Lookahead {
        let alts = &self.grammar.bnf.nonterminals[site.row].alts;
        let start = |&alt: &usize| State { alt, stack: alts[alt].symbols().rev().collect(), below: Some(site.row) };
        // For each input of the length at hand that several alternatives can read, their states after it.
        let mut open = vec![Vec::from_iter(site.alts.iter().map(start))];
        for length in 1..=MOST {
            let mut longer = Vec::new();
            for states in open {
                let Some(moves) = self.advance(states) else { return Lookahead::Fails((length - 1).max(1)) };
                for (token, after) in moves.into_iter().filter(|(token, _)| length > 1 || site.tokens.contains(*token))
                {
                    if after.iter().all(|state| state.alt == after[0].alt) {
                        continue;
                    }
                    if token == TokenId::END {
                        return Lookahead::Fails(length);
                    }
                    longer.push(after);
                }
            }
            if longer.is_empty() {
                return Lookahead::Decides(length);
            }
            open = longer;
        }
        Lookahead::Fails(MOST)
    }

    /// Each token that can come next, with the states after it. `None` when the steps run out.
    fn advance(&self, mut pending: Vec<State>) -> Option<BTreeMap<TokenId, Vec<State>>> {
        let bnf = &self.grammar.bnf;
        let mut moves: BTreeMap<TokenId, Vec<State>> = BTreeMap::new();
        let mut seen = BTreeSet::new();
        while let Some(mut state) = pending.pop() {
            self.limit.work.add(state.stack.len() + 4);
            if self.limit.is_reached() {
                return None;
            }
            if !seen.insert(state.clone()) {
                continue;
            }
            match (state.stack.pop(), state.below) {
                (Some(Sym::Call(id)), _) => {
                    for alt in &bnf.nonterminals[id].alts {
                        let stack = state.stack.iter().copied().chain(alt.symbols().rev()).collect();
                        pending.push(State { stack, ..state });
                    }
                }
                (Some(Sym::Token(token)), _) => moves.entry(token).or_default().push(state),
                (_, Some(id)) => {
                    for &context in &self.uses[id] {
                        let stack = bnf.around(context).1.iter().rev().copied().filter(|symbol| symbol.is_real());
                        pending.push(State { stack: stack.collect(), below: Some(context.nonterminal), ..state });
                    }
                    if bnf.entries.contains(&id) {
                        pending.push(State { below: None, ..state });
                    }
                }
                (_, None) => moves.entry(TokenId::END).or_default().push(state),
            }
        }
        Some(moves)
    }
}
