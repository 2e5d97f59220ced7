//! What a `prefix_` function needs beside the parser. Nothing here reads text far from what that takes, so calls all
//! along a text take linear time.

use super::run::Job;
use super::sprint::{advance, survey};
use super::{Entry, Recovery};
use crate::api::error::{Error, ErrorKind};
use crate::api::stream::Stream;
use crate::encoded::{Op, Tables};
use crate::hot::driver::{Halt, Ignore, Machine};
use crate::hot::lexeme::END;
use crate::hot::lexer::Place;
use crate::hot::listed::{Given, Listed};
use crate::text::position::{Locator, Position};
use alloc::format;

/// The position of an error until someone asks for it.
pub(super) const UNCOUNTED: Position = Position { line: 1, column: 1 };
/// The bytes of bad text that an error covers.
const LONGEST_RUN: usize = 32;

/// A parse that begins within the input, and ends where it can.
#[derive(Clone, Copy)]
pub struct Prefix<'a, 'l> {
    pub(super) entry: Entry<'a, 'l>,
    /// The text to parse.
    pub input: &'a str,
    /// Where to begin in it.
    pub start: Place,
}

fn stream<'a: 'l, 'l>(entry: Entry<'a, 'l>, input: &'a str, from: usize) -> Stream<'l> {
    let mut stream = Stream::new(entry.tables, entry.lexer, input);
    stream.locator = Locator::counting_from(input, from);
    stream.longest_run = LONGEST_RUN;
    stream
}

impl<'a: 'l, 'l> Prefix<'a, 'l> {
    /// Fails if `input` has no character at `from`, and does not end there.
    #[inline]
    pub fn new(entry: Entry<'a, 'l>, input: &'a str, from: usize) -> Result<Self, Error> {
        if !input.is_char_boundary(from) {
            return Err(bad_start(input, from));
        }
        Ok(Self { entry, input, start: Place::starting_at(input, from) })
    }

    /// The same with the input cut where the rule can end. It is for a grammar with operators that do not chain: its
    /// parser fails at the second `<` of `a < b < c`, where for any other token that does not fit it ends what it can.
    pub fn before_refusal(self) -> Self {
        let Entry { tables, address, .. } = self.entry;
        let mut stream = stream(self.entry, self.input, self.start.offset);
        let mut machine = Machine::new(address);
        let stretch = survey(&machine, &mut stream, self.start, usize::MAX);
        let place = advance(&mut machine, &mut stream, self.start, stretch.tokens);
        let can_end = machine.trial().suppose(tables, END, &mut Ignore) == Halt::Paused;
        advance(&mut machine, &mut stream, place, 1);
        let is_refused = can_end && matches!(machine.top(tables), Op::Call(..));
        Self { input: if is_refused { &self.input[..stretch.end] } else { self.input }, ..self }
    }

    /// The error of syntax at which the parse has stopped. What follows need not be of the language, so no repair is tried.
    pub(super) fn error(self) -> Error {
        let job = Job { entry: self.entry, input: self.input, recovery: Recovery::Repair };
        job.plain_error(stream(self.entry, self.input, self.start.offset), self.start)
    }
}

#[cold]
fn bad_start(input: &str, from: usize) -> Error {
    let near = (0..=from.min(input.len())).rfind(|&at| input.is_char_boundary(at)).unwrap_or(0);
    let place = if from > input.len() { "past the end of the input" } else { "inside a character" };
    Error::new(ErrorKind::BadSpan, near..near, UNCOUNTED, format!("cannot start at byte {from}, which is {place}"))
}

/// As many `tokens` of a user's own lexer as the entry point at `address` looks at, of those that begin at `from` or later.
pub fn listed_prefix(
    tables: &Tables,
    address: u32,
    input: &str,
    from: usize,
    tokens: &mut dyn Iterator<Item = Given>,
) -> Listed {
    let mut tokens = tokens.skip_while(|(_, span)| span.start < from).peekable();
    let mut listed = Listed::EMPTY;
    loop {
        listed.extend(input, tokens.by_ref().take(listed.lexemes.len().max(8)));
        let mut stream = Stream::new(tables, &listed, input);
        survey(&Machine::new(address), &mut stream, Place::default(), usize::MAX);
        if !stream.has_run_out() || tokens.peek().is_none() {
            return listed;
        }
    }
}
