//! Lets the generated functions find the next error. The driver hands them the rules that it comes to.
//!
//! They build as they go, into a forest of their own, since the last tokens before an error are not certain yet.

use super::straight::Straight;
use crate::api::stream::Stream;
use crate::api::tree::Forest;
use crate::encoded::{NONE, Tables};
use crate::hot::driver::{Call, Halt, Input, Machine, Sink, Stop};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use crate::hot::lookahead::Spot;
use alloc::vec::Vec;
use core::ops::Range;

/// The generated functions that build a tree.
pub(crate) trait Functions<'a> {
    /// Parses a written rule, and gives the token after it. `None` leaves that rule to the driver.
    fn parse(&mut self, call: Call, from: Spot) -> Option<Result<Spot, Stop>>;
    /// Adds a token that the driver has matched between two rules.
    fn leaf(&mut self, lexeme: Lexeme);
    /// All that they have built since this was last called.
    fn take(&mut self) -> Built<'a>;
}

/// What the functions have made of the text up to an error, or to its end.
pub(crate) struct Built<'a> {
    pub forest: Forest<'a>,
    /// The text read by the failed guard that got furthest.
    pub miss: Range<usize>,
    pub is_accepted: bool,
}

impl Built<'_> {
    /// The byte before which its tokens stand. A guard that got to the error may be taken to hold after all.
    pub fn certain_to(&self) -> usize {
        if self.is_accepted || self.miss.is_empty() || self.miss.end < self.forest.end() {
            usize::MAX
        } else {
            self.miss.start
        }
    }
}

/// A sink that only recognises, and stops the driver at the rules that the functions may take.
struct Giver<'h, 'a> {
    /// Whether each nonterminal is a written rule that the functions have not declined.
    is_wanted: Vec<bool>,
    functions: &'h mut dyn Functions<'a>,
}

impl<'input> Sink<'input> for Giver<'_, '_> {
    const MARKS: bool = false;

    fn token(&mut self, input: &impl Input<'input>, _: bool) {
        if input.lexeme().kind != END {
            self.functions.leaf(input.lexeme());
        }
    }

    fn mark(&mut self, _: u32, _: &impl Input<'input>) -> Result<(), Stop> {
        Ok(())
    }

    fn takes_over(&mut self, nonterminal: u32) -> bool {
        self.is_wanted[nonterminal as usize]
    }
}

/// Parses on from `scout`, which is at `place`, for as long as the input fits.
pub(super) fn build_ahead<'a>(
    tables: &'a Tables,
    functions: &mut dyn Functions<'a>,
    scout: &Machine,
    stream: &mut Stream<'_>,
    place: Place,
) -> Built<'a> {
    let mut machine = scout.trial();
    let mut input = Straight::new(stream, place, machine.mode(tables), |lexeme: Lexeme| lexeme.kind != END);
    let mut giver = Giver { is_wanted: tables.nonterminals.iter().map(|it| it.rule != NONE).collect(), functions };
    let is_accepted = loop {
        let halt = machine.run(tables, &mut input, &mut giver);
        let Halt::TakenOver(call) = halt else { break halt == Halt::Paused };
        match giver.functions.parse(call, Spot { lexeme: input.ahead, after: input.place }) {
            None => giver.is_wanted[call.nonterminal as usize] = false,
            Some(Err(Stop)) => break false,
            Some(Ok(next)) => {
                (input.ahead, input.place) = (next.lexeme, next.after);
                machine.at.address += 1;
            }
        }
    };
    let mut built = Built { is_accepted, ..functions.take() };
    if let Some((_, spot)) = input.misses.guards.first().filter(|_| input.misses.reach >= built.forest.end()) {
        built.miss = spot.lexeme.start.min(built.certain_to())..usize::MAX;
    }
    built
}
