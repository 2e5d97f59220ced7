//! Gets through the valid stretch before the next error at the speed of the driver, with no record for trials.

use super::BACKUP;
use super::output::Product;
use super::progress::Progress;
use super::rivals::Misses;
use crate::api::stream::Stream;
use crate::hot::driver::{Halt, Ignore, Input, Machine, Sink, Stack, Stop};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use crate::hot::lookahead::Spot;
use crate::hot::starts::Gap;

/// Tokens straight from the lexer, for as long as `passed` says so of each one that is matched.
struct Straight<'r, 'l, F> {
    stream: &'r mut Stream<'l>,
    place: Place,
    ahead: Lexeme,
    mode: u32,
    passed: F,
    misses: Misses,
}

impl<'input, F: FnMut(Lexeme) -> bool> Input<'input> for Straight<'_, '_, F> {
    const STRICT: bool = false;

    #[inline(always)]
    fn lexeme(&self) -> Lexeme {
        self.ahead
    }

    fn text(&self) -> &'input str {
        ""
    }

    fn gap(&self) -> Gap {
        Gap::default()
    }

    #[inline(always)]
    fn has_modes(&self) -> bool {
        self.stream.tables.contexts.count > 0
    }

    #[inline(always)]
    fn set_mode(&mut self, mode: u32) {
        self.mode = mode;
    }

    #[inline(always)]
    fn advance(&mut self) -> bool {
        let goes_on = (self.passed)(self.ahead);
        if goes_on {
            self.ahead = self.stream.next(&mut self.place, self.mode);
        }
        goes_on
    }

    fn holds(&mut self, guard: u32) -> Result<bool, Stop> {
        let spot = Spot { lexeme: self.ahead, after: self.place };
        let outcome = self.stream.outcome(guard, spot)?;
        self.misses.note(guard, spot, outcome);
        Ok(outcome.holds)
    }
}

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
    mut place: Place,
    passed: impl FnMut(Lexeme) -> bool,
) -> Stopped {
    let tables = stream.tables;
    let mode = machine.mode(tables);
    let mut input =
        Straight { ahead: stream.next(&mut place, mode), stream, place, mode, passed, misses: Misses::default() };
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

impl Stretch {
    pub fn before_error(tokens: usize) -> Self {
        Self { tokens, ..Self::default() }
    }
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

/// Commits all of `stretch` that no repair can reach back to.
pub(super) fn sprint(progress: &mut Progress<'_, '_>, stretch: &Stretch) {
    let Progress { scout, ahead, pairs, previous, output, .. } = progress;
    let mut left = if stretch.is_accepted { stretch.tokens } else { stretch.tokens.saturating_sub(BACKUP) };
    if left == 0 {
        return;
    }
    let mut passed = |lexeme: Lexeme| {
        // Only an error asks which pairs are open.
        if !stretch.is_accepted {
            pairs.note(lexeme);
            if !lexeme.is_empty() {
                *previous = Some(lexeme);
            }
        }
        left -= 1;
        left > 0
    };
    let stopped = match &mut output.product {
        Product::FirstError => run(scout, &mut Ignore, &mut ahead.stream, ahead.start, passed),
        Product::Tokens(tokens) => run(scout, &mut Ignore, &mut ahead.stream, ahead.start, |lexeme| {
            tokens.push(lexeme);
            passed(lexeme)
        }),
        Product::Tree(follower) => {
            let stopped = run(&mut follower.machine, &mut follower.sink, &mut ahead.stream, ahead.start, passed);
            *scout = follower.scout();
            stopped
        }
    };
    ahead.restart(stopped.place);
}
