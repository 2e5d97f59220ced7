//! Gets through the valid stretch before the next error at the speed of the driver, with no record for trials.

use super::{BACKUP, Session};
use crate::api::stream::Stream;
use crate::encoded::{Op, Rest};
use crate::hot::driver::{Frame, Ignore, Input, Machine, Sink, Stack};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use crate::hot::marks::Gap;

/// Tokens straight from the lexer, for as long as `passed` says so of each one that is matched.
struct Straight<'r, 'l, F> {
    stream: &'r mut Stream<'l>,
    place: Place,
    ahead: Lexeme,
    mode: u32,
    passed: F,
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
}

/// Runs `machine` from `place`, and gives the place after the last token that it has read.
fn run<'input>(
    machine: &mut Machine<impl Stack>,
    sink: &mut impl Sink<'input>,
    stream: &mut Stream<'_>,
    mut place: Place,
    passed: impl FnMut(Lexeme) -> bool,
) -> Place {
    let (tables, mode) = (stream.tables, machine.mode(stream.tables));
    let mut input = Straight { ahead: stream.next(&mut place, mode), stream, place, mode, passed };
    machine.run(tables, &mut input, sink);
    input.place
}

impl<'a: 'l, 'l> Session<'a, 'l, '_> {
    /// Commits all that no repair can reach back to.
    pub(super) fn sprint(&mut self) {
        let (valid, is_accepted) = self.valid.take().map_or_else(|| self.survey(), |valid| (valid, false));
        let mut left = if is_accepted { valid } else { valid.saturating_sub(BACKUP) };
        if left == 0 {
            return;
        }
        let passed = |lexeme: Lexeme| {
            // Only an error asks which pairs are open.
            if !is_accepted {
                self.pairs.note(lexeme);
                self.previous = Some(lexeme).filter(|lexeme| !lexeme.is_empty()).or(self.previous);
            }
            self.listed.iter_mut().for_each(|listed| listed.push(lexeme));
            left -= 1;
            left > 0
        };
        let (stream, start) = (&mut self.ahead.stream, self.ahead.start);
        let place = match &mut self.follower {
            None => run(&mut self.scout, &mut Ignore, stream, start, passed),
            Some((machine, follower)) => {
                let place = run(machine, *follower, stream, start, passed);
                // The scout has no frames for what is only markers.
                let code = &self.tables.program.code;
                let has_symbols =
                    |frame: &Frame| matches!(code[frame.address as usize - 1], Op::Call(_, _, Rest::Symbols));
                self.scout =
                    Machine { at: machine.at, stack: machine.stack.iter().copied().filter(has_symbols).collect() };
                place
            }
        };
        self.ahead.restart(place);
    }

    /// How many tokens parse before the next error, planned edit or the end, and whether it is the end.
    fn survey(&mut self) -> (usize, bool) {
        let (mut valid, mut is_accepted) = (0, false);
        let due = self.plan.last().map_or(usize::MAX, |moved| moved.token.start);
        run(&mut self.scout.trial(), &mut Ignore, &mut self.ahead.stream, self.ahead.start, |lexeme| {
            is_accepted = lexeme.kind == END;
            let goes_on = !is_accepted && lexeme.start < due;
            valid += usize::from(goes_on);
            goes_on
        });
        (valid, is_accepted)
    }
}
