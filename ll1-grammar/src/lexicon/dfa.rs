//! The automaton of all patterns at once.

use ll1_syntax::limits;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;
use std::collections::{HashMap, HashSet};

/// The memory for each stage of building it.
pub(crate) const AUTOMATON_BYTES: usize = 32 << 20;
/// The state from which nothing matches.
pub(crate) const DEAD: usize = 0;
/// The state before any byte.
pub(crate) const START: usize = 1;

#[derive(Debug)]
pub(crate) struct Dfa {
    /// The column of each byte.
    pub classes: Vec<u8>,
    /// For each state, the next one in each column.
    pub rows: Vec<Vec<u16>>,
    /// For each state, the patterns that match the text that led to it, in order.
    pub matches: Vec<Vec<usize>>,
}

impl Dfa {
    /// The automaton, unless it is too large.
    pub fn new(patterns: &[&Hir]) -> Option<Self> {
        let config = thompson::Config::new()
            .which_captures(thompson::WhichCaptures::None)
            .nfa_size_limit(Some(AUTOMATON_BYTES / 8));
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(patterns).ok()?;
        let config = dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
        let config = config.dfa_size_limit(Some(AUTOMATON_BYTES)).determinize_size_limit(Some(AUTOMATON_BYTES / 2));
        let dense = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;

        let bytes: Vec<u8> = dense.byte_classes().representatives(..).filter_map(|unit| unit.as_u8()).collect();
        let classes = (0..=u8::MAX).map(|byte| dense.byte_classes().get(byte)).collect();
        let mut dfa = Self { classes, rows: vec![vec![0; bytes.len()]], matches: vec![Vec::new()] };
        let (mut found, mut numbers) = (vec![dense.universal_start_state(Anchored::Yes)?], HashMap::new());
        while let Some(&state) = found.get(dfa.rows.len() - START).filter(|_| found.len() <= limits::LEXER_STATES) {
            let mut number = |target| {
                *numbers.entry(target).or_insert_with(|| {
                    found.push(target);
                    found.len() as u16
                })
            };
            let targets = bytes.iter().map(|&byte| dense.next_state(state, byte));
            dfa.rows.push(targets.map(|target| if dense.is_dead_state(target) { 0 } else { number(target) }).collect());
            // regex-automata reports a match one step late.
            let end = dense.next_eoi_state(state);
            let count = if dense.is_match_state(end) { dense.match_len(end) } else { 0 };
            let mut matches = Vec::from_iter((0..count).map(|index| dense.match_pattern(end, index).as_usize()));
            matches.sort_unstable();
            dfa.matches.push(matches);
        }
        (found.len() <= limits::LEXER_STATES).then_some(dfa)
    }

    pub fn step(&self, state: usize, byte: u8) -> usize {
        self.rows[state][usize::from(self.classes[usize::from(byte)])].into()
    }

    /// The state after all of `text`.
    pub fn after(&self, text: &str) -> usize {
        text.bytes().fold(START, |state, byte| self.step(state, byte))
    }

    /// A shortest text of these ASCII `letters` for each state that one leads to, shortest first.
    pub fn texts(&self, letters: &str) -> Vec<(String, usize)> {
        const LONGEST: usize = 64;
        let mut found = vec![(String::new(), START)];
        let mut seen = HashSet::from([DEAD]);
        let mut next = 0;
        while let Some((text, state)) = found.get(next).filter(|(text, _)| text.len() < LONGEST).cloned() {
            for letter in letters.chars() {
                let target = self.step(state, letter as u8);
                if seen.insert(target) {
                    found.push((format!("{text}{letter}"), target));
                }
            }
            next += 1;
        }
        found.split_off(1)
    }

    /// For each state, those that lead to it.
    pub fn sources(&self) -> Vec<Vec<usize>> {
        let mut sources = vec![Vec::new(); self.rows.len()];
        for (state, row) in self.rows.iter().enumerate() {
            for &target in row.iter().filter(|&&target| usize::from(target) != DEAD) {
                let known: &mut Vec<usize> = &mut sources[usize::from(target)];
                known.extend((known.last() != Some(&state)).then_some(state));
            }
        }
        sources
    }

    /// Whether a pattern that `counts` can match from each state on.
    pub fn live(&self, sources: &[Vec<usize>], counts: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut live: Vec<bool> = self.matches.iter().map(|all| all.iter().any(|&pattern| counts(pattern))).collect();
        let mut pending: Vec<usize> = (0..live.len()).filter(|&state| live[state]).collect();
        while let Some(state) = pending.pop() {
            pending.extend(sources[state].iter().filter(|&&source| !std::mem::replace(&mut live[source], true)));
        }
        live
    }

    /// Whether a lexer can read on without bound after a match, and then have to fall back to it.
    pub fn falls_back_far(&self) -> bool {
        let targets = |state: usize| self.rows[state].iter().map(|&target| usize::from(target));
        let unmatched =
            |state: usize| targets(state).filter(|&target| target != DEAD && self.matches[target].is_empty());
        // Among the states between a match and the next, those that no cycle leads to are taken away one by one.
        let mut pending: Vec<usize> = (0..self.rows.len()).filter(|&state| !self.matches[state].is_empty()).collect();
        let (mut ways_in, mut free) = (vec![0; self.rows.len()], pending.clone());
        while let Some(state) = pending.pop() {
            for target in unmatched(state) {
                pending.extend((ways_in[target] == 0).then_some(target));
                ways_in[target] += 1;
            }
        }
        while let Some(state) = free.pop() {
            for target in unmatched(state) {
                ways_in[target] -= 1;
                free.extend((ways_in[target] == 0).then_some(target));
            }
        }
        ways_in.iter().any(|&ways| ways > 0)
    }
}
