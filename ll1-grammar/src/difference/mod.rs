//! Searches for a shortest input that one grammar accepts and another does not.
//!
//! No method decides that for all grammars, so the search is bounded and says how far it got. Both grammars read each
//! prefix side by side, in the order of the shortest input that could begin with it.

mod guards;
mod measures;
mod stacks;
mod waiting;

use crate::analysis::Analysed;
use crate::bnf::Bnf;
use crate::ids::{NonterminalId, TokenId};
use crate::work::{Limit, Work};
use fnv::FnvHashMap;
use ll1_syntax::model::{Grammar, Token};
use ll1_syntax::naming::plain_name;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use waiting::{Position, Stepper};

/// The longest input that is tried.
const LONGEST: u64 = 100;
/// The steps that a search takes even if preparing it took all that were allowed.
const FEWEST_STEPS: usize = 2_000;
/// The most steps of one search for the cost of greed.
pub(crate) const STEPS_FOR_GREED: usize = 1_000_000;

/// What a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    /// A shortest input that only one of the two grammars accepts.
    Found {
        /// The index of that grammar.
        only_in: usize,
        /// The input, in its tokens.
        input: Vec<TokenId>,
    },
    /// There is no such input of up to so many tokens.
    NoneUpTo(u64),
}

/// A token, as each of the two grammars has it.
type Letter = [Option<TokenId>; 2];

/// Compares the first entry points of two grammars. Two tokens are the same if they are the same literal, or else if
/// they have the same name. The search handles up to `work` frames and tokens.
pub fn compare([(a, lowered_a), (b, lowered_b)]: [(&Grammar, &Analysed); 2], work: usize) -> Difference {
    let mut letters: Vec<Letter> = a.tokens.ids().skip(1).map(|token| [Some(token), None]).collect();
    let mut unmatched: Vec<TokenId> = b.tokens.ids().skip(1).collect();
    // The last is for a name that had to change to be written in the grammar language.
    let keys: [fn(&Token) -> Option<String>; 3] = [
        |token| token.literal.clone(),
        |token| Some(token.name.clone()),
        |token| token.named.then(|| plain_name(&token.name)),
    ];
    for key in keys {
        let open = letters.iter_mut().filter(|letter| letter[1].is_none());
        let mut open: HashMap<_, _> = open.filter_map(|letter| Some((key(&a.tokens[letter[0]?])?, letter))).collect();
        unmatched.retain(|&token| {
            key(&b.tokens[token]).and_then(|key| open.remove(&key)).map(|letter| letter[1] = Some(token)).is_none()
        });
    }
    letters.extend(unmatched.into_iter().map(|token| [None, Some(token)]));
    let starts = [[lowered_a, lowered_b].map(|lowered| lowered.bnf.entries[0])];
    search([lowered_a, lowered_b], &starts, &letters, Goal::Either, Work::default().allow(work))
}

/// What `before` accepts and `after` does not, at any entry point. Both are forms of one grammar, and only greed
/// and guards make them differ.
pub(crate) fn lost([before, after]: [&Analysed; 2], limit: Limit<'_>) -> Difference {
    let letters: Vec<Letter> = (1..before.bnf.token_count as u32).map(|token| [Some(TokenId(token)); 2]).collect();
    let starts: Vec<_> = before.bnf.entries.iter().zip(&after.bnf.entries).map(|(&a, &b)| [a, b]).collect();
    search([before, after], &starts, &letters, Goal::Lost, limit)
}

/// Says of single inputs whether a grammar accepts them, LL(1) or not.
pub(crate) struct Acceptor<'a> {
    stepper: Stepper<'a>,
    bnf: &'a Bnf,
}

impl<'a> Acceptor<'a> {
    pub fn new(grammar: &'a Analysed, work: &'a Work) -> Self {
        Self { stepper: Stepper::new(grammar, work), bnf: &grammar.bnf }
    }

    /// If no entry point accepts `input`, the error is the nonterminal in which greed decided last, or else a guard.
    pub fn read(&mut self, input: &[TokenId]) -> Result<(), Option<NonterminalId>> {
        let mut last_greedy = None;
        for &entry in &self.bnf.entries {
            let mut state = self.stepper.start(entry);
            for &token in input.iter().chain([&TokenId::END]) {
                let (next, greedy) = self.stepper.step(state, token);
                last_greedy =
                    [last_greedy, greedy].into_iter().flatten().max_by_key(|&id| self.bnf.nonterminals[id].greedy);
                state = next;
            }
            if state != Position::DEAD {
                return Ok(());
            }
        }
        Err(last_greedy)
    }
}

/// Where the two grammars stand after a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    states: [Position; 2],
    /// Whether greed or a guard has decided anything in the second.
    is_greedy: bool,
}

/// What is sought.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// An input of either grammar alone.
    Either,
    /// An input of the first alone. Without its greed and guards, the second would accept them all.
    Lost,
}

struct Search<'a> {
    steppers: [Stepper<'a>; 2],
    goal: Goal,
    /// Each prefix, with the shorter one and the letter that it is made of.
    prefixes: Vec<(Pair, Option<(usize, Letter)>)>,
    /// The length of the shortest prefix that leads to each pair.
    shortest: FnvHashMap<Pair, u64>,
    /// For each prefix that is still to be looked at: the least length of what is sought, its own, and its index.
    queue: BinaryHeap<(Reverse<u64>, u64, Reverse<usize>)>,
}

impl Search<'_> {
    fn offer(&mut self, pair: Pair, length: u64, from: Option<(usize, Letter)>) {
        let [a, b] = [0, 1].map(|side| self.steppers[side].least(pair.states[side]));
        let rest = match self.goal {
            Goal::Either => a.into_iter().chain(b).map(|least| least.any).min(),
            Goal::Lost => a.map(|a| a.any.max(b.filter(|_| !pair.is_greedy).map_or(0, |b| b.greedy))),
        };
        let Some(bound @ ..=LONGEST) = rest.map(|rest| rest.saturating_add(length)) else { return };
        let known = self.shortest.entry(pair).or_insert(u64::MAX);
        if length < *known {
            *known = length;
            self.queue.push((Reverse(bound), length, Reverse(self.prefixes.len())));
            self.prefixes.push((pair, from));
        }
    }

    fn step(&mut self, Pair { states, is_greedy }: Pair, letter: Letter) -> Pair {
        let step = |side: usize| {
            letter[side].map_or((Position::DEAD, None), |token| self.steppers[side].step(states[side], token))
        };
        let [(a, _), (b, decided)] = [0, 1].map(step);
        Pair { states: [a, b], is_greedy: self.goal == Goal::Lost && (is_greedy || decided.is_some()) }
    }
}

fn search(
    grammars: [&Analysed; 2],
    starts: &[[NonterminalId; 2]],
    letters: &[Letter],
    goal: Goal,
    limit: Limit<'_>,
) -> Difference {
    let steppers = grammars.map(|grammar| Stepper::new(grammar, limit.work));
    let limit = limit.at_least(FEWEST_STEPS);
    let mut search =
        Search { steppers, goal, prefixes: Vec::new(), shortest: FnvHashMap::default(), queue: BinaryHeap::new() };
    for entries in starts {
        let states = [0, 1].map(|side| search.steppers[side].start(entries[side]));
        search.offer(Pair { states, is_greedy: false }, 0, None);
    }
    while let Some((Reverse(bound), length, Reverse(index))) = search.queue.pop() {
        if bound > 0 && limit.is_reached() {
            return Difference::NoneUpTo(bound - 1);
        }
        let (pair, from) = search.prefixes[index];
        if search.shortest[&pair] < length {
            continue;
        }
        let accepts = search.step(pair, [Some(TokenId::END); 2]).states.map(|state| state != Position::DEAD);
        if accepts[0] != accepts[1] && (accepts[0] || goal == Goal::Either) {
            let only_in = usize::from(accepts[1]);
            let way_back = std::iter::successors(from, |&(before, _)| search.prefixes[before].1);
            let mut input: Vec<TokenId> = way_back.filter_map(|(_, letter)| letter[only_in]).collect();
            input.reverse();
            return Difference::Found { only_in, input };
        }
        for &letter in letters {
            let next = search.step(pair, letter);
            search.offer(next, length + 1, Some((index, letter)));
        }
        limit.work.add(letters.len());
    }
    Difference::NoneUpTo(LONGEST)
}
