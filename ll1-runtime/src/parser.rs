//! The state of a generated parser on its fast path, which keeps no record for error messages.

use crate::driver::{Frame, Halt, Input, Machine, Sink, Stop};
use crate::error::{Error, ErrorKind};
use crate::lexer::{Cursor, END, Lexer};
use crate::marks::{Gap, Marks};
use crate::position::Position;
use crate::recover::{Entry, Recovery};
use crate::tables::{NONE, Tables};
use crate::tree::{Builder, Parse};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

/// The call stack that recursive descent may use before the table driver, whose stack is on the heap, takes over.
const CALL_STACK_BYTES: usize = 128 * 1024;

/// A lexer, a sink for values or a tree, and the driver to fall back on.
pub struct Parser<'input, L, S> {
    cursor: Cursor<'input, L>,
    /// What the parse builds.
    pub sink: S,
    tables: &'static Tables,
    max_depth: u32,
    machine: Machine,
    stack_start: usize,
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}

impl<'input, L: Lexer, S: Sink<'input>> Parser<'input, L, S> {
    /// A parser at the start of `input`.
    #[inline]
    pub fn new(tables: &'static Tables, lexer: L, input: &'input str, sink: S) -> Self {
        Self {
            cursor: Cursor::new(lexer, input),
            sink,
            tables,
            max_depth: tables.program.max_depth,
            machine: Machine::new(0, 0),
            stack_start: stack_address(),
        }
    }

    /// The kind of the lookahead.
    #[inline(always)]
    pub fn peek(&self) -> u32 {
        self.cursor.ahead.kind
    }

    /// Fails unless the lookahead is of this kind.
    #[inline(always)]
    pub fn expect(&self, kind: u32) -> Result<(), Stop> {
        if self.peek() == kind { Ok(()) } else { Err(Stop) }
    }

    /// Moves past the lookahead.
    #[inline(always)]
    pub fn bump(&mut self) {
        self.cursor.advance();
    }

    /// Moves past the lookahead and returns its text.
    #[inline(always)]
    pub fn take(&mut self) -> &'input str {
        let text = self.cursor.text();
        self.bump();
        text
    }

    /// The boundary before the lookahead.
    #[inline(always)]
    pub fn gap(&self) -> Gap {
        self.cursor.gap()
    }

    /// Whether a recursive function at `depth` must leave its work to [`Self::drive`].
    #[inline(always)]
    pub fn is_deep(&self, depth: u32) -> bool {
        depth > self.max_depth || self.stack_start.abs_diff(stack_address()) > CALL_STACK_BYTES
    }

    /// Parses one `nonterminal` with the table driver.
    #[inline(never)]
    pub fn drive(&mut self, nonterminal: u32, depth: u32) -> Result<(), Stop> {
        let address = self.tables.program.choose(nonterminal, self.peek());
        if address == NONE || depth > self.max_depth {
            return Err(Stop);
        }
        self.machine.at = Frame { address, depth };
        match self.machine.run(self.tables, &mut self.cursor, &mut self.sink) {
            Halt::Done => Ok(()),
            _ => Err(Stop),
        }
    }

    /// Whether all input has been read.
    #[inline(always)]
    pub fn at_end(&self) -> bool {
        self.peek() == END
    }
}

impl<'input, L: Lexer> Parser<'input, L, Builder<'input>> {
    /// Moves the lookahead into the tree.
    #[inline(always)]
    pub fn leaf(&mut self) {
        self.sink.leaf(self.cursor.ahead);
        self.bump();
    }

    /// Builds the tree with `descend`, and starts again with recovery if the input has an error.
    #[inline]
    pub fn tree(
        entry: Entry<'static>,
        lexer: L,
        input: &'input str,
        recovery: Recovery,
        descend: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Parse<'input> {
        if Builder::holds(input) {
            let mut parser = Self::new(entry.tables, lexer, input, Builder::new(entry.tables, input));
            if descend(&mut parser).is_ok() && parser.at_end() {
                return parser.sink.finish(Vec::new());
            }
        }
        entry.recover(input, recovery)
    }
}

/// Counts the fallible actions of a parse, so that the span of one that fails can be found afterwards.
#[derive(Default)]
pub struct Attempts {
    passed: usize,
    failure: Option<String>,
}

impl Attempts {
    /// Records the result of a fallible action.
    #[inline(always)]
    pub fn check<T>(&mut self, result: Result<T, String>) -> Result<T, Stop> {
        match result {
            Ok(value) => {
                self.passed += 1;
                Ok(value)
            }
            Err(message) => {
                self.failure = Some(message);
                Err(Stop)
            }
        }
    }

    /// Parses `input` again, without actions, to say why the parse stopped.
    #[cold]
    pub fn explain(&self, entry: Entry<'_>, input: &str) -> Error {
        let Some(message) = &self.failure else { return entry.first_error(input) };
        let mut finder = FindAction { tables: entry.tables, marks: Marks::default(), to_pass: self.passed, span: 0..0 };
        Machine::new(entry.address, 0).run(entry.tables, &mut Cursor::new(entry.lexer, input), &mut finder);
        let position = Position::of(input, finder.span.start);
        Error::new(ErrorKind::Action, finder.span, position, message.replace(['\n', '\r'], " "))
    }
}

/// Stops at a given fallible action, with its span.
struct FindAction<'a> {
    tables: &'a Tables,
    marks: Marks<Gap>,
    to_pass: usize,
    span: core::ops::Range<usize>,
}

impl<'input> Sink<'input> for FindAction<'_> {
    fn token(&mut self, input: &impl Input<'input>, _: bool) {
        self.marks.0.push(input.gap());
    }

    fn mark(&mut self, marker: u32, input: &impl Input<'input>) -> Result<(), Stop> {
        let marker = self.tables.markers[marker as usize];
        let (inputs, over, now) = (marker.inputs as usize, marker.over as usize, input.gap());
        if marker.fallible {
            self.span = self.marks.before(inputs + over, now).to(self.marks.before(over, now));
            self.to_pass = self.to_pass.checked_sub(1).ok_or(Stop)?;
        }
        self.marks.join(marker, now);
        Ok(())
    }
}

/// Runs a fallible action, whatever its error type.
#[inline(always)]
pub fn attempt<T, E: Display>(action: impl FnOnce() -> Result<T, E>) -> Result<T, String> {
    #[cold]
    fn describe(error: &dyn Display) -> String {
        error.to_string()
    }
    action().map_err(|error| describe(&error))
}

const BALANCED: &str = "every marker finds the values that its symbols pushed";

/// Takes the top of a value stack.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect(BALANCED)
}

/// Ends the list whose elements are those of `open` from `start`.
///
/// All open lists of one type share that stack, so that each gets one allocation, of its exact size.
#[inline(always)]
pub fn close<T>(open: &mut Vec<T>, start: usize) -> Vec<T> {
    const NOT_WORTH_COPYING: usize = 1024;
    if start == 0 && open.len() > NOT_WORTH_COPYING { core::mem::take(open) } else { open.split_off(start) }
}
