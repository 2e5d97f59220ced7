//! Makes an error of a value that could not be built, and finds its span.

use super::Entry;
use super::prefix::{Prefix, UNCOUNTED};
use crate::api::error::{Error, ErrorKind};
use crate::encoded::{MarkerInfo, Tables};
use crate::hot::cursor::Cursor;
use crate::hot::driver::{Input, Machine, Sink, Stop};
use crate::hot::lexer::Place;
use crate::hot::starts::{Gap, Starts};
use crate::hot::values::{Attempts, Failure, Own};
use crate::text::position::Position;
use alloc::{format, string::String};
use core::ops::Range;

/// What a failed action leaves, in a grammar whose errors are `E`.
pub trait ActionFailure<E> {
    /// The error for an action with this span.
    fn at(self, span: Range<usize>, position: Position) -> E;
}

impl ActionFailure<Error> for String {
    fn at(self, span: Range<usize>, position: Position) -> Error {
        Error::new(ErrorKind::Action, span, position, self.replace(['\n', '\r'], " "))
    }
}

impl<E> ActionFailure<E> for Own<E> {
    fn at(self, _: Range<usize>, _: Position) -> E {
        self.0
    }
}

/// The error for a generated value with this span that would be too deep.
pub(super) fn too_deep(tables: &Tables, span: Range<usize>, position: Position) -> Error {
    let limit = tables.program.max_depth;
    let message =
        format!("this is too long a chain, or nested too deeply: the limit for a value is a depth of {limit}");
    Error::new(ErrorKind::TooDeep, span, position, message)
}

impl<F> Attempts<F> {
    /// Parses `input` again, without actions, to say why the parse stopped. `convert` is for an error of syntax.
    #[cold]
    pub fn explain<E>(&mut self, entry: Entry<'_, '_>, input: &str, convert: fn(Error) -> E) -> E
    where
        F: ActionFailure<E>,
    {
        let locate = |offset| Position::of(input, offset);
        match self.failure.take() {
            None => convert(entry.first_error(input)),
            Some(failure) => self.word(failure, entry, input, Place::default(), &locate, convert),
        }
    }

    /// The same for a `prefix_` function. The line and column of an [`Error`] are not counted.
    #[cold]
    pub fn explain_prefix<E>(&mut self, prefix: Prefix<'_, '_>, convert: impl Fn(Error) -> E) -> E
    where
        F: ActionFailure<E>,
    {
        match self.failure.take() {
            None => convert(prefix.error()),
            Some(failure) => self.word(failure, prefix.entry, prefix.input, prefix.start, &|_| UNCOUNTED, convert),
        }
    }

    /// The error for a `failure` of the parse that began at `start`.
    fn word<E>(
        &self,
        failure: Failure<F>,
        entry: Entry<'_, '_>,
        input: &str,
        start: Place,
        locate: &dyn Fn(usize) -> Position,
        convert: impl Fn(Error) -> E,
    ) -> E
    where
        F: ActionFailure<E>,
    {
        match failure {
            Failure::TooDeep(span) => convert(too_deep(entry.tables, span.clone(), locate(span.start))),
            Failure::Action(failure) => {
                let span = span_of_action(entry, input, start, self.passed);
                failure.at(span.clone(), locate(span.start))
            }
        }
    }
}

/// The span of the fallible action that runs after so many have `passed`.
fn span_of_action(entry: Entry<'_, '_>, input: &str, start: Place, passed: usize) -> Range<usize> {
    let mut finder = FindAction { tables: entry.tables, starts: Starts::default(), to_pass: passed, span: 0..0 };
    let mut machine = Machine::new(entry.address);
    let mut cursor = Cursor::new(entry.tables, entry.lexer, input, start, machine.mode(entry.tables));
    machine.run(entry.tables, &mut cursor, &mut finder);
    finder.span
}

/// Stops at a given fallible action, with its span.
struct FindAction<'a> {
    tables: &'a Tables,
    starts: Starts<Gap>,
    to_pass: usize,
    span: Range<usize>,
}

impl<'input> Sink<'input> for FindAction<'_> {
    fn token(&mut self, input: &impl Input<'input>, _: bool) {
        self.starts.0.push(input.gap());
    }

    fn mark(&mut self, marker: u32, input: &impl Input<'input>) -> Result<(), Stop> {
        let MarkerInfo { window, fallible, .. } = self.tables.markers[marker as usize];
        let now = input.gap();
        if fallible {
            self.span = self.starts.before(window.size(), now).to(self.starts.before(window.over as usize, now));
            self.to_pass = self.to_pass.checked_sub(1).ok_or(Stop)?;
        }
        self.starts.join(window, now);
        Ok(())
    }
}
