//! A sprint that copies the nodes which the generated functions have built, and parses only the rules around them.

use super::{Passing, run};
use crate::api::stream::Stream;
use crate::api::tree::{Forest, Subtree};
use crate::cold::follower::{Follower, TreeSink};
use crate::hot::driver::{Input, Sink, Stop};
use crate::hot::lexer::Place;
use core::ops::Range;

/// Runs the follower, which takes each rule that it can from `forest`. It gives the place where it has stopped.
pub(super) fn copy(
    follower: &mut Follower<'_>,
    stream: &mut Stream<'_>,
    mut place: Place,
    mut passing: Passing<'_, '_>,
    forest: &mut Forest<'_>,
) -> Place {
    forest.rewind();
    follower.sink.builder.reserve_for(forest);
    let mut sink = Copier { sink: &mut follower.sink, forest, tokens: 0..passing.left as u32, found: None };
    loop {
        place = run(&mut follower.machine, &mut sink, stream, place, |lexeme| passing.pass(lexeme)).place;
        let Some(subtree) = sink.found.take() else { return place };
        let tokens = sink.forest.tokens(subtree);
        passing.pass_all(tokens.clone().map(|token| sink.forest.lexeme(token)));
        place = Place::after(sink.forest.lexeme(tokens.end - 1));
        sink.sink.graft(sink.forest, subtree, place.offset);
        sink.tokens.start = tokens.end;
        follower.machine.at.address += 1;
    }
}

/// A sink that stops the driver at each rule of which a forest has the node.
struct Copier<'s, 'a, 'f> {
    sink: &'s mut TreeSink<'a>,
    forest: &'s mut Forest<'f>,
    /// The tokens of the forest that the sprint has still to pass.
    tokens: Range<u32>,
    found: Option<Subtree>,
}

impl<'input> Sink<'input> for Copier<'_, '_, '_> {
    #[inline(always)]
    fn token(&mut self, input: &impl Input<'input>, keep: bool) {
        self.tokens.start += 1;
        self.sink.token(input, keep);
    }

    #[inline(always)]
    fn mark(&mut self, marker: u32, input: &impl Input<'input>) -> Result<(), Stop> {
        self.sink.mark(marker, input)
    }

    #[inline(always)]
    fn takes_over(&mut self, nonterminal: u32) -> bool {
        let callee = &self.sink.tables.nonterminals[nonterminal as usize];
        if callee.is_one_node && self.sink.skipped.is_empty() {
            self.found = self.forest.find(callee.rule, self.tokens.clone());
        }
        self.found.is_some()
    }
}
