//! The state of a generated parser on its fast path, which keeps no record for error messages.

use super::cursor::Cursor;
use super::driver::{Frame, Halt, Input, Machine, Sink, Stop, decide};
use super::lexeme::END;
use super::lexer::{Lexer, Place};
use super::starts::Gap;
use crate::encoded::{FIRST_TEST, NONE, Tables};

/// The call stack that recursive descent may use before the table driver, whose stack is on the heap, takes over.
const CALL_STACK_BYTES: usize = 128 * 1024;

/// A lexer, a sink for values or a tree, and the driver to fall back on.
pub struct Parser<'input, L, S> {
    pub(crate) cursor: Cursor<'input, L>,
    /// What the parse builds.
    pub sink: S,
    tables: &'static Tables,
    max_depth: u32,
    pub(crate) machine: Machine,
    /// The lowest address that the call stack may reach. If it grows upwards, it may go as far the other way.
    stack_floor: usize,
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}

impl<'input, L: Lexer, S: Sink<'input>> Parser<'input, L, S> {
    /// A parser at the start of `input`, for the entry point at `address`.
    #[inline]
    pub fn new(tables: &'static Tables, lexer: L, address: u32, input: &'input str, sink: S) -> Self {
        Self::at(tables, lexer, address, input, Place::default(), sink)
    }

    /// The same at any `place`.
    #[inline]
    pub fn at(tables: &'static Tables, lexer: L, address: u32, input: &'input str, place: Place, sink: S) -> Self {
        let machine = Machine::new(address);
        Self {
            cursor: Cursor::new(tables, lexer, input, place, machine.mode(tables)),
            sink,
            tables,
            max_depth: tables.program.max_depth,
            machine,
            stack_floor: stack_address().wrapping_sub(CALL_STACK_BYTES),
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

    /// Whether a guard holds at the lookahead.
    #[inline(always)]
    pub fn holds(&mut self, guard: u32) -> Result<bool, Stop> {
        self.cursor.holds(guard)
    }

    /// The place after the lookahead.
    #[inline(always)]
    pub fn place(&self) -> Place {
        self.cursor.place()
    }

    /// The kind of the token at a `place` further on, which then lies after it.
    #[inline(always)]
    pub fn look(&mut self, place: &mut Place, mode: u32) -> u32 {
        self.cursor.look(place, mode).kind
    }

    /// Sets the mode for the token after the lookahead.
    #[inline(always)]
    pub fn mode(&mut self, mode: u32) {
        self.cursor.set_mode(mode);
    }

    /// Sets the context after the nonterminal for the next [`Self::drive`].
    #[inline(always)]
    pub fn context(&mut self, after: u32) {
        self.machine.at.after = after;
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
        #[cold]
        fn rarely() -> bool {
            true
        }
        (depth > self.max_depth || stack_address().wrapping_sub(self.stack_floor) > 2 * CALL_STACK_BYTES) && rarely()
    }

    /// Runs `rest` in a function of its own, so that its caller stays small.
    #[inline(never)]
    pub fn apart(&mut self, rest: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        rest(self)
    }

    /// Parses one `nonterminal` with the table driver.
    #[inline(never)]
    pub fn drive(&mut self, nonterminal: u32, depth: u32) -> Result<(), Stop> {
        let mut address = self.tables.program.choose(nonterminal, self.peek());
        if address >= FIRST_TEST {
            address = decide(self.tables, nonterminal, address, &mut self.cursor, &mut self.sink)?;
        }
        if address == NONE || depth > self.max_depth {
            return Err(Stop);
        }
        self.machine.at = Frame { address, depth, ..self.machine.at };
        match self.machine.run(self.tables, &mut self.cursor, &mut self.sink) {
            Halt::Done => Ok(()),
            _ => Err(Stop),
        }
    }

    /// The end of the last token that has been taken.
    #[inline(always)]
    pub fn taken(&self) -> usize {
        self.gap().start
    }

    /// Whether all input has been read.
    #[inline(always)]
    pub fn at_end(&self) -> bool {
        self.peek() == END
    }
}
