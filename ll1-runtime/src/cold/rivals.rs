//! The ways that were not taken because a `&` guard failed. An error lies at the furthest token that any way reached.

use super::expected::{Expected, expected};
use crate::api::stream::Stream;
use crate::encoded::Tables;
use crate::hot::driver::{Halt, Ignore, Machine};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lookahead::{Outcome, Spot};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// Of the guards that have failed, those that got furthest, and how far that is.
#[derive(Default)]
pub(super) struct Misses {
    pub reach: usize,
    pub guards: Vec<(u32, Spot)>,
}

impl Misses {
    pub fn note(&mut self, guard: u32, spot: Spot, Outcome { reach, .. }: Outcome) {
        // What fails at its first token has gone no way of its own.
        if reach <= spot.lexeme.start || reach < self.reach {
            return;
        }
        if reach > self.reach {
            self.guards.clear();
        }
        self.reach = reach;
        self.guards.push((guard, spot));
    }
}

/// What failed guards have found at the token where they failed, and what they expected there.
pub(super) struct Rivals<'a> {
    pub found: Lexeme,
    pub expected: Vec<Expected<'a>>,
    /// Whether the parser itself has not got so far.
    pub is_ahead: bool,
}

impl<'a> Rivals<'a> {
    /// Parses the parts of `misses` again, and those of the guards that have failed within them.
    pub fn new(tables: &'a Tables, stream: &mut Stream<'_>, misses: &Misses, is_ahead: bool) -> Self {
        let mut rivals = Self { found: Lexeme::empty(END, misses.reach), expected: Vec::new(), is_ahead };
        let mut pending = misses.guards.clone();
        let mut seen = BTreeSet::new();
        while let Some((guard, mut spot)) = pending.pop() {
            if !seen.insert((guard, spot.after.offset)) {
                continue;
            }
            let mut machine = Machine::new(tables.guards.all[guard as usize].address);
            while spot.lexeme.start < misses.reach {
                let mut holds = |inner| {
                    let outcome = stream.ask(inner, spot)?;
                    pending.extend((outcome.reach == misses.reach).then_some((inner, spot)));
                    Ok(outcome.holds)
                };
                if machine.feed(tables, spot.lexeme, &mut holds, &mut Ignore) != Halt::Paused {
                    break;
                }
                spot.lexeme = stream.next(&mut spot.after, machine.mode(tables));
            }
            if spot.lexeme.start == misses.reach {
                rivals.found = spot.lexeme;
                rivals.add(expected(tables, &machine.trial()));
            }
        }
        rivals
    }

    /// Adds tokens to those that are expected. They stay in the order of the grammar, with the end of input last.
    pub fn add(&mut self, more: Vec<Expected<'a>>) {
        self.expected.splice(..0, more);
        self.expected.sort_by_key(|one| one.kind.wrapping_sub(1));
        self.expected.dedup_by_key(|one| one.kind);
    }
}
