//! Gets through the valid stretch before the next error in bulk, with no record for trials.

mod copy;

use super::BACKUP;
use super::ahead::{ACCEPTED, Trial};
use super::output::Product;
use super::pairs::Pairs;
use super::progress::Progress;
use super::rivals::Misses;
use super::straight::Straight;
use crate::api::stream::Stream;
use crate::api::tree::Forest;
use crate::hot::driver::{Halt, Ignore, Machine, Sink, Stack};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use copy::copy;

/// Where a run has stopped.
struct Stopped {
    /// The place after the last token that it has read.
    place: Place,
    /// The start of that token, if it could not be taken.
    stuck_at: Option<usize>,
    misses: Misses,
}

/// Runs `machine` from `place`.
fn run<'input>(
    machine: &mut Machine<impl Stack>,
    sink: &mut impl Sink<'input>,
    stream: &mut Stream<'_>,
    place: Place,
    passed: impl FnMut(Lexeme) -> bool,
) -> Stopped {
    let tables = stream.tables;
    let mut input = Straight::new(stream, place, machine.mode(tables), passed);
    let is_stuck = machine.run(tables, &mut input, sink) == Halt::Stuck;
    Stopped { place: input.place, stuck_at: is_stuck.then_some(input.ahead.start), misses: input.misses }
}

/// Tokens that parse.
#[derive(Default)]
pub(super) struct Stretch {
    pub tokens: usize,
    /// The end of the last, if a survey has found them.
    pub end: usize,
    /// Whether they are the whole rest of the input.
    pub is_accepted: bool,
    /// The start of the token after them, if a survey has found that it does not parse.
    pub stuck_at: Option<usize>,
    /// The guards that have failed on the way.
    pub misses: Misses,
}

/// The tokens that `scout` could take from `place` on, as far as they start before the byte `limit`.
pub(super) fn survey(scout: &Machine, stream: &mut Stream<'_>, place: Place, limit: usize) -> Stretch {
    let mut stretch = Stretch::default();
    let Stopped { stuck_at, misses, .. } = run(&mut scout.trial(), &mut Ignore, stream, place, |lexeme| {
        stretch.is_accepted = lexeme.kind == END;
        if stretch.is_accepted || lexeme.start >= limit {
            return false;
        }
        stretch.tokens += 1;
        stretch.end = lexeme.end;
        true
    });
    Stretch { stuck_at, misses, ..stretch }
}

/// Runs `machine` over so many `tokens` from `place`, or as far as they parse, and gives the place after them.
pub(super) fn advance(machine: &mut Machine, stream: &mut Stream<'_>, place: Place, mut tokens: usize) -> Place {
    if tokens == 0 {
        return place;
    }
    let passed = |lexeme: Lexeme| {
        tokens -= 1;
        tokens > 0 && lexeme.kind != END
    };
    run(machine, &mut Ignore, stream, place, passed).place
}

/// Runs `trial` on, and gives the index of the first token that it does not take, up to `limit`.
pub(super) fn run_on(trial: &mut Trial<'_>, stream: &mut Stream<'_>, limit: usize) -> usize {
    let tables = stream.tables;
    let Trial { machine, index, debt, place, .. } = trial;
    let mut end = place.offset;
    let stopped = run(machine, &mut Ignore, stream, *place, |lexeme| {
        *index = if lexeme.kind == END { ACCEPTED } else { *index + 1 };
        *debt = debt.and_then(|debt| debt.after(tables, lexeme.kind));
        end = lexeme.end;
        *index < limit
    });
    trial.place = if stopped.stuck_at.is_some() { Place { offset: end, ..stopped.place } } else { stopped.place };
    trial.index
}

/// Commits all of `stretch` that no repair can reach back to. A `forest` has its tokens, and nodes to copy.
pub(super) fn sprint(progress: &mut Progress<'_, '_>, stretch: &Stretch, forest: Option<&mut Forest<'_>>) {
    let Progress { scout, ahead, pairs, previous, output, .. } = progress;
    let count = if stretch.is_accepted { stretch.tokens } else { stretch.tokens.saturating_sub(BACKUP) };
    // A sprint ends with a copy of the follower's stack, so it must be long enough to pay for that.
    if count == 0 || output.follower().is_some_and(|follower| follower.machine.stack.len() > count + BACKUP) {
        return;
    }
    let mut passing = Passing { left: count, pairs: (!stretch.is_accepted).then_some(pairs), previous };
    let (stream, start) = (&mut ahead.stream, ahead.start);
    let place = match &mut output.product {
        Product::FirstError => run(scout, &mut Ignore, stream, start, |lexeme| passing.pass(lexeme)).place,
        Product::Tokens(tokens) => {
            let listed = |lexeme| {
                tokens.push(lexeme);
                passing.pass(lexeme)
            };
            run(scout, &mut Ignore, stream, start, listed).place
        }
        Product::Tree(follower) => {
            let place = match forest {
                Some(forest) => copy(follower, stream, start, passing, forest),
                None => {
                    run(&mut follower.machine, &mut follower.sink, stream, start, |lexeme| passing.pass(lexeme)).place
                }
            };
            *scout = follower.scout();
            place
        }
    };
    ahead.restart(place);
}

/// Counts the tokens of a sprint, and notes what an error after them will ask about.
struct Passing<'p, 'a> {
    left: usize,
    /// If no error follows, nothing is noted.
    pairs: Option<&'p mut Pairs<'a>>,
    previous: &'p mut Option<Lexeme>,
}

impl Passing<'_, '_> {
    /// Passes a token, and says whether the sprint goes on.
    #[inline(always)]
    fn pass(&mut self, lexeme: Lexeme) -> bool {
        self.pass_all([lexeme].into_iter());
        self.left > 0
    }

    #[inline(always)]
    fn pass_all(&mut self, lexemes: impl ExactSizeIterator<Item = Lexeme>) {
        self.left -= lexemes.len();
        let Some(pairs) = &mut self.pairs else { return };
        for lexeme in lexemes {
            pairs.note(lexeme);
            if !lexeme.is_empty() {
                *self.previous = Some(lexeme);
            }
        }
    }
}
