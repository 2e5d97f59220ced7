//! The table driver. Parsers with actions, trees, traces, recovery and the binary all run this one loop.
//!
//! Where a textbook pushes the symbols of a body, the driver pushes the address of the rest of it.

use super::lexeme::{END, Lexeme};
use super::push::push;
use super::starts::Gap;
use crate::encoded::{FIRST_TEST, NONE, Op, Program, Rest, Tables};
use alloc::vec::Vec;

/// The parse cannot go on. It carries nothing: the cold path finds the reason.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// The tokens that the driver reads.
pub trait Input<'input> {
    /// Whether an empty table cell stops the driver at once, and not only at the next token to match.
    const STRICT: bool;
    /// The lookahead.
    fn lexeme(&self) -> Lexeme;
    /// The lookahead's text.
    fn text(&self) -> &'input str;
    /// The boundary before the lookahead.
    fn gap(&self) -> Gap;
    /// Whether the driver has to keep track of contexts.
    fn has_modes(&self) -> bool {
        true
    }
    /// Sets the mode for the next token to be lexed.
    fn set_mode(&mut self, _mode: u32) {}
    /// Moves to the next token, or says that the driver must pause for one.
    fn advance(&mut self) -> bool;
    /// Whether a guard holds at the lookahead. It fails if guards have read too far ahead.
    fn holds(&mut self, guard: u32) -> Result<bool, Stop>;
}

/// What the driver reports to.
pub trait Sink<'input> {
    /// Whether it needs the markers. Without them, a tail call needs no stack.
    const MARKS: bool = true;
    /// Whether it only builds a tree, so that the marker of an ending will do for all the markers that it stands for.
    const TAKES_ENDINGS: bool = false;
    /// The lookahead matched. With `keep`, an action will read its text.
    fn token(&mut self, input: &impl Input<'input>, keep: bool);
    /// A marker was reached.
    fn mark(&mut self, marker: u32, input: &impl Input<'input>) -> Result<(), Stop>;
    /// The marker of an ending was reached.
    #[inline(always)]
    fn end(&mut self, _marker: u32) {}
    /// Whether the driver is to stop at this call, so that the nonterminal can be parsed in a quicker way.
    #[inline(always)]
    fn takes_over(&mut self, _nonterminal: u32) -> bool {
        false
    }
    /// A nonterminal is expanded with the body at an address.
    #[inline(always)]
    fn expand(&mut self, _nonterminal: u32, _body: u32, _lookahead: Lexeme) {}
    /// A guard was asked, to choose a body for a nonterminal.
    #[inline(always)]
    fn asked(&mut self, _nonterminal: u32, _guard: u32, _holds: bool, _lookahead: Lexeme) {}
}

/// A sink that only recognises.
pub(crate) struct Ignore;

impl<'input> Sink<'input> for Ignore {
    const MARKS: bool = false;
    fn token(&mut self, _: &impl Input<'input>, _: bool) {}
    fn mark(&mut self, _: u32, _: &impl Input<'input>) -> Result<(), Stop> {
        Ok(())
    }
}

/// A place in a body, the nesting depth there, and the context after the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub address: u32,
    pub depth: u32,
    pub after: u32,
}

pub(crate) trait Stack {
    fn push(&mut self, frame: Frame);
    fn pop(&mut self) -> Option<Frame>;
}

impl Stack for Vec<Frame> {
    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        push(self, frame);
    }
    #[inline(always)]
    fn pop(&mut self) -> Option<Frame> {
        Vec::pop(self)
    }
}

/// A stack that starts as another's frames without copying them, so a trial parse costs nothing to set up.
#[derive(Clone)]
pub(crate) struct Overlay<'a> {
    base: &'a [Frame],
    top: Vec<Frame>,
}

impl Stack for Overlay<'_> {
    fn push(&mut self, frame: Frame) {
        self.top.push(frame);
    }
    fn pop(&mut self) -> Option<Frame> {
        self.top.pop().or_else(|| self.base.split_off_last().copied())
    }
}

/// Why the driver returned. It stays at the operation that stopped it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Done,
    Paused,
    Stuck,
    /// The input nests too deeply, or makes guards read too far.
    PastLimit,
    Stopped,
    /// The sink wants this call. Whoever parses it must then move the machine past it.
    TakenOver(Call),
}

/// A nonterminal to parse, the depth within it, and the context after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub nonterminal: u32,
    pub depth: u32,
    pub after: u32,
}

/// The state of a parse.
#[derive(Clone)]
pub(crate) struct Machine<K = Vec<Frame>> {
    pub at: Frame,
    pub stack: K,
}

impl<'a> Machine<Overlay<'a>> {
    /// A machine for a trial parse from `at`, over the frames `base`.
    pub fn over(at: Frame, base: &'a [Frame]) -> Self {
        Self { at, stack: Overlay { base, top: Vec::new() } }
    }
}

impl PartialEq for Machine<Overlay<'_>> {
    /// Whether two trials over the same frames are plainly in one state.
    fn eq(&self, other: &Self) -> bool {
        self.at == other.at && self.stack.base.len() == other.stack.base.len() && self.stack.top == other.stack.top
    }
}

impl Machine {
    /// A machine at the body of an entry point.
    pub fn new(address: u32) -> Self {
        Self { at: Frame { address, depth: 0, after: 0 }, stack: Vec::new() }
    }

    pub fn trial(&self) -> Machine<Overlay<'_>> {
        Machine::over(self.at, &self.stack)
    }
}

impl<K: Stack> Machine<K> {
    #[inline]
    pub fn run<'input, I: Input<'input>, S: Sink<'input>>(
        &mut self,
        tables: &Tables,
        input: &mut I,
        sink: &mut S,
    ) -> Halt {
        let program: &Program = &tables.program;
        let code = &*program.code;
        let (Frame { mut address, mut depth, mut after }, has_modes) = (self.at, input.has_modes());
        // Operations mostly come in this order, and a test for each predicts better than one jump for all.
        let halt = 'run: loop {
            while let Op::Call(nonterminal, deeper, rest) = code[address as usize] {
                let kind = input.lexeme().kind;
                let mut body =
                    if I::STRICT { tables.cell(nonterminal, kind) } else { program.choose(nonterminal, kind) };
                if body >= FIRST_TEST {
                    match decide(tables, nonterminal, body, input, sink) {
                        Ok(NONE) => break 'run Halt::Stuck,
                        Ok(chosen) => body = chosen,
                        Err(Stop) => break 'run Halt::PastLimit,
                    }
                }
                if deeper && depth >= program.max_depth {
                    break 'run Halt::PastLimit;
                }
                if sink.takes_over(nonterminal) {
                    let after = tables.contexts.at(address + 1, after);
                    break 'run Halt::TakenOver(Call { nonterminal, depth: depth + u32::from(deeper), after });
                }
                sink.expand(nonterminal, body, input.lexeme());
                if rest == Rest::Symbols || (S::MARKS && rest == Rest::Marks) {
                    self.stack.push(Frame { address: address + 1, depth, after });
                }
                after = if has_modes { tables.contexts.at(address + 1, after) } else { 0 };
                address = body;
                depth += u32::from(deeper);
            }
            while let op @ (Op::Token(kind) | Op::Text(kind)) = code[address as usize] {
                if input.lexeme().kind != kind {
                    break 'run Halt::Stuck;
                }
                sink.token(input, matches!(op, Op::Text(_)));
                address += 1;
                if has_modes {
                    input.set_mode(tables.contexts.mode_at(address, after));
                }
                if !input.advance() {
                    break 'run Halt::Paused;
                }
            }
            loop {
                match code[address as usize] {
                    Op::Mark(marker) if sink.mark(marker, input).is_err() => break 'run Halt::Stopped,
                    Op::Mark(_) => address += 1,
                    Op::Return => loop {
                        let Some(frame) = self.stack.pop() else { break 'run Halt::Done };
                        Frame { address, depth, after } = frame;
                        match S::TAKES_ENDINGS.then(|| tables.ending(address, input.lexeme().kind)).flatten() {
                            Some(marker) => sink.end(marker),
                            None => break,
                        }
                    },
                    _ => break,
                }
            }
        };
        self.at = Frame { address, depth, after };
        halt
    }

    /// The mode for the next token.
    pub fn mode(&self, tables: &Tables) -> u32 {
        tables.contexts.mode_at(self.at.address, self.at.after)
    }

    /// Runs until `lexeme` is matched, which gives [`Halt::Paused`], or until it cannot be.
    pub fn feed<'input>(
        &mut self,
        tables: &Tables,
        lexeme: Lexeme,
        holds: &mut dyn FnMut(u32) -> Result<bool, Stop>,
        sink: &mut impl Sink<'input>,
    ) -> Halt {
        self.run(tables, &mut One { lexeme, holds }, sink)
    }

    /// Goes on to the next token or nonterminal on the stack, and gives it.
    pub fn top(&mut self, tables: &Tables) -> Op {
        loop {
            match tables.program.code[self.at.address as usize] {
                Op::Mark(_) => self.at.address += 1,
                Op::Return => match self.stack.pop() {
                    Some(frame) => self.at = frame,
                    None => return Op::Token(END),
                },
                symbol => return symbol,
            }
        }
    }

    /// The same, and passes it as if the input had it.
    pub fn give_up(&mut self, tables: &Tables) -> Op {
        let symbol = self.top(tables);
        self.at.address += 1;
        symbol
    }

    /// Feeds a token of this kind. Nothing is known of what follows it, so a guard that would read on holds.
    pub fn suppose<'input>(&mut self, tables: &Tables, kind: u32, sink: &mut impl Sink<'input>) -> Halt {
        self.feed(tables, Lexeme::empty(kind, 0), &mut |_| Ok(true), sink)
    }
}

/// The body or [`NONE`] that a cell in the row of `nonterminal` comes to, once its guards are asked.
#[cold]
#[inline(never)]
pub(crate) fn decide<'input>(
    tables: &Tables,
    nonterminal: u32,
    mut cell: u32,
    input: &mut impl Input<'input>,
    sink: &mut impl Sink<'input>,
) -> Result<u32, Stop> {
    while let Some(test) = tables.guards.test(cell) {
        let holds = input.holds(test.guard)?;
        sink.asked(nonterminal, test.guard, holds, input.lexeme());
        cell = test.answer(holds);
    }
    Ok(cell)
}

/// An input of one token, for parses that run no action.
struct One<'a> {
    lexeme: Lexeme,
    holds: &'a mut dyn FnMut(u32) -> Result<bool, Stop>,
}

impl<'input> Input<'input> for One<'_> {
    const STRICT: bool = true;
    fn lexeme(&self) -> Lexeme {
        self.lexeme
    }
    fn text(&self) -> &'input str {
        ""
    }
    fn gap(&self) -> Gap {
        Gap { start: self.lexeme.start, end: self.lexeme.start }
    }
    fn advance(&mut self) -> bool {
        false
    }
    fn holds(&mut self, guard: u32) -> Result<bool, Stop> {
        (self.holds)(guard)
    }
}
