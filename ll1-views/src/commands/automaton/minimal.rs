//! The smallest automaton over characters that finds the lexer's tokens. The lexer's own reads bytes, and is larger.

use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::{Compiled, TokenId};
use std::collections::HashMap;

/// The edges that may be looked at, over all rounds of telling states apart.
const MOST_WORK: usize = 30_000_000;

/// The code points from the first to the second lead to a state.
pub type Edge = (u32, u32, usize);

pub struct State {
    pub accepts: Option<TokenId>,
    /// In order, and none to a state from which nothing is accepted.
    pub edges: Vec<Edge>,
}

/// Adds an edge, as part of the last one if it goes on from that.
fn push(edges: &mut Vec<Edge>, edge: Edge) {
    match edges.last_mut() {
        // The halves of UTF-16 pairs are no characters, so they are no gap.
        Some(last) if last.2 == edge.2 && (last.1 + 1 == edge.0 || (last.1, edge.0) == (0xD7FF, 0xE000)) => {
            last.1 = edge.1
        }
        _ => edges.push(edge),
    }
}

/// Follows whole characters through the automaton of bytes.
struct Decoder<'a> {
    lexicon: &'a Lexicon,
    /// For a state with so many bytes of a character to come, where the bits of those bytes lead.
    known: HashMap<(usize, u32), Vec<Edge>>,
}

impl Decoder<'_> {
    fn characters(&mut self, state: usize) -> Vec<Edge> {
        let mut edges = Vec::new();
        for byte in (0..=0x7F).chain(0xC2..=0xF4_u8) {
            let more = byte.leading_ones().saturating_sub(1);
            let bits = u32::from(byte) & (0x7F >> byte.leading_ones());
            self.add(&mut edges, self.lexicon.step(state, byte), bits, more);
        }
        edges
    }

    /// Adds the edges for the characters that begin with `bits`, which have led to `state`, and have so many `more` bytes.
    fn add(&mut self, edges: &mut Vec<Edge>, state: usize, bits: u32, more: u32) {
        if state == 0 || more == 0 {
            if state != 0 {
                push(edges, (bits, bits, state));
            }
            return;
        }
        if !self.known.contains_key(&(state, more)) {
            let mut rest = Vec::new();
            (0..0x40).for_each(|low| self.add(&mut rest, self.lexicon.step(state, 0x80 | low), low.into(), more - 1));
            self.known.insert((state, more), rest);
        }
        let base = bits << (6 * more);
        self.known[&(state, more)].iter().for_each(|&(from, to, target)| push(edges, (base + from, base + to, target)));
    }
}

/// The states that can be reached from `start`, numbered in the order in which they are met.
fn explore(start: usize, mut state: impl FnMut(usize) -> Option<State>) -> Option<Vec<State>> {
    let mut found = vec![start];
    let mut numbers = HashMap::from([(start, 0)]);
    let mut states = Vec::new();
    while let Some(&next) = found.get(states.len()) {
        let mut own = state(next)?;
        for (_, _, target) in &mut own.edges {
            *target = *numbers.entry(*target).or_insert_with(|| {
                found.push(*target);
                found.len() - 1
            });
        }
        states.push(own);
    }
    Some(states)
}

/// The automaton, with its start first, unless it is too large to work out. It has no skip and no contextual token.
pub fn minimal(Compiled { grammar, lexicon, .. }: &Compiled) -> Option<Vec<State>> {
    let mut decoder = Decoder { lexicon, known: HashMap::new() };
    let mut size = 0;
    let mut states = explore(1, |state| {
        let winner =
            lexicon.matches(state).iter().map(|&index| &grammar.lex_rules[index]).find(|it| !grammar.is_contextual(it));
        let edges = decoder.characters(state);
        size += edges.len() + 1;
        (size < MOST_WORK / 10).then(|| State { accepts: winner.and_then(|rule| rule.token), edges })
    })?;

    // Moore's method: states share a group until what they accept, or the groups that they lead to, tell them apart.
    // A state with no edges stands for the dead one, so all from which nothing is accepted stay in its group.
    states.push(State { accepts: None, edges: Vec::new() });
    let mut groups = vec![0; states.len()];
    let by_group = |state: &State, groups: &[usize]| {
        let mut edges = Vec::new();
        let live = state.edges.iter().filter(|edge| groups[edge.2] != groups[groups.len() - 1]);
        live.for_each(|&(from, to, target)| push(&mut edges, (from, to, groups[target])));
        edges
    };
    for _ in 0..MOST_WORK / size {
        let mut numbers = HashMap::new();
        let finer = Vec::from_iter(states.iter().map(|state| {
            let next = numbers.len();
            *numbers.entry((state.accepts, by_group(state, &groups))).or_insert(next)
        }));
        if finer == groups {
            let members = HashMap::<usize, &State>::from_iter(groups.iter().copied().zip(&states));
            let merged =
                |group| Some(State { accepts: members[&group].accepts, edges: by_group(members[&group], &groups) });
            return explore(groups[0], merged);
        }
        groups = finer;
    }
    None
}
