//! A recogniser that takes a token at a time, though guards read ahead: tokens wait until their guards are answered.

use super::measures::Least;
use super::stacks::{Recogniser, State};
use crate::analysis::Analysed;
use crate::ids::{NonterminalId, TokenId};
use crate::work::Work;
use fnv::FnvHashMap;

/// A set of stacks, and the number of the tokens that wait.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Position {
    state: State,
    waiting: usize,
}

impl Position {
    /// No input can be accepted from here.
    pub const DEAD: Self = Self { state: State::DEAD, waiting: 0 };
}

pub(super) struct Stepper<'a> {
    recogniser: Recogniser<'a>,
    /// Each list of tokens that has waited. The first is empty.
    lists: Vec<Vec<TokenId>>,
    numbers: FnvHashMap<Vec<TokenId>, usize>,
}

impl<'a> Stepper<'a> {
    pub fn new(grammar: &'a Analysed, work: &'a Work) -> Self {
        Self { recogniser: Recogniser::new(grammar, work), lists: vec![Vec::new()], numbers: FnvHashMap::default() }
    }

    pub fn start(&mut self, entry: NonterminalId) -> Position {
        Position { state: self.recogniser.start(entry), waiting: 0 }
    }

    /// No fewer tokens lead from `position` to the end of an input.
    pub fn least(&self, Position { state, waiting }: Position) -> Option<Least> {
        let least = self.recogniser.least(state)?;
        let read = self.lists[waiting].len() as u64;
        Some(if read == 0 { least } else { Least { any: least.any.saturating_sub(read), greedy: 0 } })
    }

    /// The position after `token`, and a nonterminal in which greed or a guard decided on the way.
    pub fn step(
        &mut self,
        Position { mut state, waiting }: Position,
        token: TokenId,
    ) -> (Position, Option<NonterminalId>) {
        let (all, one);
        let mut ahead: &[TokenId] = if waiting == 0 {
            one = [token];
            &one
        } else {
            all = [&self.lists[waiting][..], &[token]].concat();
            &all
        };
        let mut decided = None;
        while !ahead.is_empty() && state != State::DEAD {
            let Some((next, row)) = self.recogniser.step(state, ahead) else {
                let waiting = *self.numbers.entry(ahead.to_vec()).or_insert_with(|| {
                    self.lists.push(ahead.to_vec());
                    self.lists.len() - 1
                });
                return (Position { state, waiting }, decided);
            };
            (state, decided, ahead) = (next, row.or(decided), &ahead[1..]);
        }
        (Position { state, waiting: 0 }, decided)
    }
}
