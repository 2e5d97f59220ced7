//! The tokens that could have stood at an error, and the words for them.

use crate::encoded::{MarkerInfo, NONE, Op, Tables};
use crate::hot::driver::{Frame, Halt, Ignore, Input, Machine, Overlay, Sink, Stop};
use crate::hot::lexeme::{END, Lexeme};
use alloc::{format, string::String, vec, vec::Vec};

/// How many things a message lists.
const MOST: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Expected<'a> {
    pub kind: u32,
    /// The wording of the outermost rule that it would begin, or else its own.
    pub words: &'a str,
    /// Whether it is all that those words stand for by itself.
    pub is_whole: bool,
}

/// Finds the outermost rule with an `#[expected]` wording that a token would begin, and the body that it would take.
struct Wording<'a> {
    tables: &'a Tables,
    found: Option<(&'a str, u32)>,
}

impl<'input> Sink<'input> for Wording<'_> {
    const MARKS: bool = false;
    fn token(&mut self, _: &impl Input<'input>, _: bool) {}
    fn mark(&mut self, _: u32, _: &impl Input<'input>) -> Result<(), Stop> {
        Ok(())
    }
    fn expand(&mut self, nonterminal: u32, body: u32, lookahead: Lexeme) {
        let words = self.tables.wording(self.tables.nonterminals[nonterminal as usize].rule);
        self.found = self.found.or(words.filter(|_| self.tables.in_first(nonterminal, lookahead.kind)).zip(Some(body)));
    }
}

/// The tokens that can begin what `machine` has left. Guards, greed and precedence may still refuse some.
pub(super) fn beginnings(tables: &Tables, machine: &Machine<Overlay<'_>>) -> Vec<u32> {
    let mut machine = machine.clone();
    let mut bits = vec![0; tables.tokens.len().div_ceil(8)];
    loop {
        let symbol = machine.give_up(tables);
        match symbol {
            Op::Call(nonterminal, ..) => {
                bits.iter_mut().zip(tables.first_set(nonterminal)).for_each(|(all, more)| *all |= more)
            }
            _ => symbol.token().into_iter().for_each(|kind| bits[kind as usize / 8] |= 1 << (kind % 8)),
        }
        if !tables.is_nullable(symbol) {
            return tables.kinds().filter(|&kind| bits[kind as usize / 8] & (1 << (kind % 8)) != 0).collect();
        }
    }
}

/// The tokens that `machine` could take next.
pub(super) fn expected<'a>(tables: &'a Tables, machine: &Machine<Overlay<'_>>) -> Vec<Expected<'a>> {
    let viable = |kind| {
        let (mut wording, mut trial) = (Wording { tables, found: None }, machine.clone());
        let halt = trial.suppose(tables, kind, &mut wording);
        if matches!(halt, Halt::Stuck | Halt::Done) || (halt == Halt::Paused && tables.is_renamed(trial.at.address)) {
            return None;
        }
        let called = wording.found.map(|(words, body)| (words, is_all_of(tables, body, kind)));
        let inlined = || (halt == Halt::Paused).then(|| inlined_wording(tables, trial.at.address))?;
        let (words, is_whole) = called.or_else(inlined).unwrap_or((&tables.tokens[kind as usize].words, true));
        Some(Expected { kind, words, is_whole })
    };
    beginnings(tables, machine).into_iter().filter_map(viable).collect()
}

/// Whether the body at `address` can be this one token.
fn is_all_of(tables: &Tables, address: u32, kind: u32) -> bool {
    let mut machine = Machine::new(address);
    let may_end = |frame: &Frame| {
        tables.program.body(frame.address).iter().all(|&op| match op {
            Op::Call(nonterminal, ..) => tables.nonterminals[nonterminal as usize].nullable,
            Op::Token(_) | Op::Text(_) => false,
            Op::Mark(_) | Op::Return => true,
        })
    };
    machine.suppose(tables, kind, &mut Ignore) == Halt::Paused && machine.stack.iter().chain([&machine.at]).all(may_end)
}

/// The wording of a rule that begins with the token before `address`, and whether it is no more than that. Rewriting
/// has written such a rule out in place, so only its marker is left.
fn inlined_wording(tables: &Tables, address: u32) -> Option<(&str, bool)> {
    // The height of the stack of finished symbols, counted from that token.
    let mut height = 1;
    let mut is_whole = true;
    let mut found = None;
    for &op in tables.program.body(address) {
        match op {
            Op::Mark(marker) => {
                let MarkerInfo { production, window, .. } = tables.markers[marker as usize];
                if window.size() > height {
                    break;
                }
                let inputs = window.inputs_in(height);
                let head = tables.heads.get(production as usize).filter(|_| inputs.contains(&0));
                if let Some(words) = head.and_then(|&rule| tables.wording(rule)) {
                    found = Some((words, is_whole));
                }
                height = height + 1 - inputs.len();
            }
            Op::Call(helper, ..) if tables.nonterminals[helper as usize].rule == NONE => break,
            _ => {
                height += 1;
                is_whole = false;
            }
        }
    }
    found
}

pub(super) fn distinct<'a>(words: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    words.fold(Vec::new(), |mut seen, words| {
        seen.extend((!seen.contains(&words)).then_some(words));
        seen
    })
}

/// `a, b or c`. If there are very many, operators are one thing, and then others are cut, but never a closer.
pub(super) fn list(tables: &Tables, expected: &[Expected<'_>]) -> String {
    let is_operator = |one: &&Expected<'_>| {
        let text = tables.literal(one.kind);
        one.words == &*tables.tokens[one.kind as usize].words
            && !text.is_empty()
            && text.chars().all(|c| "+-*/%^<>=!&|~.".contains(c))
    };
    let mut all = distinct(expected.iter().map(|one| one.words));
    if all.len() > MOST + 1 && expected.iter().filter(is_operator).count() > 2 {
        all = distinct(expected.iter().map(|one| if is_operator(&one) { "an operator" } else { one.words }));
    }
    if all.len() > MOST + 1 {
        let closers = expected.iter().filter(|one| one.kind == END || tables.is_closer(one.kind)).map(|one| one.words);
        let kept = distinct(closers.chain(all.iter().copied()));
        return format!("{} or one of {} others", kept[..MOST].join(", "), all.len() - MOST);
    }
    match &all[..] {
        [rest @ .., last] if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        few => few.concat(),
    }
}
