//! The lexer's automaton cut down to its common paths, from which a fast scanner can be written as plain loops.
//!
//! Whatever is left out goes to logos: most text that is not ASCII, falling back to a shorter match, and errors.

use super::Lexicon;
use crate::model::{Grammar, Pattern};
use regex_automata::dfa::Automaton;
use regex_automata::util::primitives::StateID;
use regex_syntax::utf8::Utf8Sequences;
use std::collections::HashMap;

/// The states that are looked at. A lexer with more has many keywords, which logos handles well.
const MOST_STATES: usize = 1_000;
/// The column that stands for every character beyond ASCII.
pub const BEYOND_ASCII: usize = 128;

/// What a character leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Next {
    /// No pattern goes on with it.
    End,
    /// Only the full lexer knows.
    Unknown,
    /// This state.
    State(usize),
}

/// A state of the reduced automaton.
#[derive(Clone, Debug)]
pub struct State {
    /// The pattern that wins here, keywords aside.
    pub accepts: Option<usize>,
    /// Where each ASCII character leads, and then [`BEYOND_ASCII`].
    pub next: Vec<Next>,
}

/// The reduced automaton. It starts in the first state.
#[derive(Debug)]
pub struct Shortcuts {
    /// Its states.
    pub states: Vec<State>,
    /// For a regex, the literal tokens that it also matches. They are told apart by their text once it has matched,
    /// which spares a state for each of their letters.
    pub keywords: HashMap<usize, Vec<usize>>,
}

impl Lexicon {
    /// The reduced automaton, unless the lexer is too large for one to pay.
    pub fn shortcuts(&self, grammar: &Grammar) -> Option<Shortcuts> {
        let is_regex = |pattern: &usize| matches!(grammar.lex_rules[*pattern].pattern, Pattern::Regex(_));

        let mut shortcuts = Shortcuts { states: Vec::new(), keywords: HashMap::new() };
        let (mut found, mut indices) = (vec![self.start], HashMap::from([(self.start, 0)]));
        while let Some(&state) = found.get(shortcuts.states.len()) {
            let (winner, regex) = (self.matches(state).min(), self.matches(state).filter(is_regex).min());
            let keyword = winner.zip(regex).filter(|&(winner, regex)| {
                winner != regex && self.is_token[winner] && self.is_token[regex] && !grammar.options.ignore_case
            });
            if let Some((keyword, regex)) = keyword {
                shortcuts.keywords.entry(regex).or_default().push(keyword);
            }
            let targets =
                (0..=127).map(|byte| Some(self.automaton.next_state(state, byte))).chain([self.beyond_ascii(state)]);
            let mut seen = HashMap::new();
            let next = targets.map(|target| {
                *seen.entry(target).or_insert_with(|| match target {
                    None => Next::Unknown,
                    Some(target) if self.is_over(target) => Next::End,
                    Some(target) => Next::State(*indices.entry(target).or_insert_with(|| {
                        found.push(target);
                        found.len() - 1
                    })),
                })
            });
            shortcuts.states.push(State { accepts: keyword.map(|(_, regex)| regex).or(winner), next: next.collect() });
            if found.len() > MOST_STATES {
                return None;
            }
        }
        shortcuts.minimise();
        Some(shortcuts)
    }

    /// Whether nothing can match from `state` on. The automaton reports a match one byte late, so it may not be dead
    /// yet.
    fn is_over(&self, state: StateID) -> bool {
        let mut bytes = self.automaton.byte_classes().representatives(..).filter_map(|unit| unit.as_u8());
        self.matches(state).next().is_none()
            && bytes.all(|byte| self.automaton.is_dead_state(self.automaton.next_state(state, byte)))
    }

    /// The state after any character beyond ASCII, if that is one and the same for them all.
    fn beyond_ascii(&self, state: StateID) -> Option<StateID> {
        let mut targets = Vec::new();
        for sequence in Utf8Sequences::new('\u{80}', char::MAX) {
            let mut states = vec![state];
            for range in sequence.as_slice() {
                states = states
                    .iter()
                    .flat_map(|&from| (range.start..=range.end).map(move |byte| self.automaton.next_state(from, byte)))
                    .collect();
                states.dedup();
                if states.len() > 1 {
                    return None;
                }
            }
            targets.extend(states);
        }
        targets.dedup();
        if let [only] = targets[..] { Some(only) } else { None }
    }
}

impl Shortcuts {
    /// Merges the states that behave alike, by Moore's method.
    fn minimise(&mut self) {
        let renamed = |state: &State, classes: &[usize]| {
            let next = state
                .next
                .iter()
                .map(|&next| if let Next::State(target) = next { Next::State(classes[target]) } else { next });
            State { accepts: state.accepts, next: next.collect() }
        };
        let (mut classes, mut count) = (vec![0; self.states.len()], 1);
        loop {
            let (mut kinds, mut merged) = (HashMap::new(), Vec::new());
            let classify = |state: &State| {
                let state = renamed(state, &classes);
                // Runs of equal columns make a short key.
                let runs: Vec<(usize, Next)> =
                    state.next.chunk_by(PartialEq::eq).map(|run| (run.len(), run[0])).collect();
                *kinds.entry((state.accepts, runs)).or_insert_with(|| {
                    merged.push(state);
                    merged.len() - 1
                })
            };
            classes = self.states.iter().map(classify).collect();
            if merged.len() == std::mem::replace(&mut count, merged.len()) {
                self.states = merged;
                return;
            }
        }
    }
}
