//! Searches for a shortest input that one grammar accepts and another does not.
//!
//! No method decides that for all grammars, so the search is bounded and says how far it got. Both grammars read each
//! prefix side by side, in the order of the shortest input that could begin with it.

mod measures;
mod stacks;

use crate::analysis::Analysed;
use crate::ids::{NonterminalId, TokenId};
use crate::model::{Grammar, Token};
use crate::print::plain_name;
use fnv::FnvHashMap;
use stacks::{Recogniser, State};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// The longest input that is tried.
const LONGEST: u64 = 100;
/// The frames and tokens that the search for the cost of greed may handle. A macro waits for it.
const WORK_FOR_GREED: usize = 1_000_000;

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
    search([lowered_a, lowered_b], &starts, &letters, Goal::Either, work)
}

/// What `before` accepts and `after` does not, at any entry point. Both are forms of one grammar, and only greed
/// makes them differ.
pub(crate) fn lost(before: &Analysed, after: &Analysed) -> Difference {
    let letters: Vec<Letter> = (1..before.bnf.token_count as u32).map(|token| [Some(TokenId(token)); 2]).collect();
    let starts: Vec<_> = before.bnf.entries.iter().zip(&after.bnf.entries).map(|(&a, &b)| [a, b]).collect();
    search([before, after], &starts, &letters, Goal::Lost, WORK_FOR_GREED)
}

/// Where the two grammars stand after a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    states: [State; 2],
    /// Whether greed has decided anything in the second.
    is_greedy: bool,
}

/// What is sought.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// An input of either grammar alone.
    Either,
    /// An input of the first alone. Without its greed, the second would accept them all.
    Lost,
}

struct Search<'a> {
    recognisers: [Recogniser<'a>; 2],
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
        let [a, b] = [0, 1].map(|side| self.recognisers[side].least(pair.states[side]));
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
            letter[side].map_or((State::DEAD, false), |token| self.recognisers[side].step(states[side], token))
        };
        let [(a, _), (b, decided)] = [0, 1].map(step);
        Pair { states: [a, b], is_greedy: self.goal == Goal::Lost && (is_greedy || decided) }
    }
}

fn search(
    grammars: [&Analysed; 2],
    starts: &[[NonterminalId; 2]],
    letters: &[Letter],
    goal: Goal,
    work: usize,
) -> Difference {
    let recognisers = grammars.map(Recogniser::new);
    let mut search =
        Search { recognisers, goal, prefixes: Vec::new(), shortest: FnvHashMap::default(), queue: BinaryHeap::new() };
    for entries in starts {
        let states = [0, 1].map(|side| search.recognisers[side].start(entries[side]));
        search.offer(Pair { states, is_greedy: false }, 0, None);
    }
    let mut tried = 0;
    while let Some((Reverse(bound), length, Reverse(index))) = search.queue.pop() {
        if bound > 0 && tried + search.recognisers[0].work + search.recognisers[1].work > work {
            return Difference::NoneUpTo(bound - 1);
        }
        let (pair, from) = search.prefixes[index];
        if search.shortest[&pair] < length {
            continue;
        }
        let accepts = search.step(pair, [Some(TokenId::END); 2]).states.map(|state| state != State::DEAD);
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
        tried += letters.len();
    }
    Difference::NoneUpTo(LONGEST)
}
