//! Reads ahead to find out whether a guard holds.
//!
//! The guard's part is parsed by the table, without markers, until it could end. A guard that is met on the way is read
//! first, and its outcome is kept, so that none is read twice in one place.

use super::driver::Stop;
use super::lexeme::Lexeme;
use super::lexer::{Lexer, Memory, Place};
use crate::encoded::{NONE, Op, Rest, Tables};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// The tokens of each reading that do not count towards the budget. No direct test looks at more.
pub const FREE_TOKENS: usize = 4;
/// The tokens that all readings may take: so many, and so many more for each byte of the input.
const BUDGET: usize = 10_000_000;
const BUDGET_A_BYTE: usize = 100;

/// A token, and the place after it.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub lexeme: Lexeme,
    pub after: Place,
}

/// A guard at a spot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Question {
    after: Place,
    kind: u32,
    guard: u32,
}

impl Question {
    #[inline]
    pub fn new(guard: u32, Spot { lexeme, mut after }: Spot, memory: &Memory) -> Self {
        // An indented block gets a new number each time that it is lexed, but keeps its column.
        if let Some(block) = memory.blocks.get(after.index.wrapping_sub(1)) {
            after.index = block.columns.0;
        }
        Self { after, kind: lexeme.kind, guard }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub holds: bool,
    /// For a `&` guard that fails, the start of the furthest token that it has reached. Otherwise 0.
    pub reach: usize,
}

/// A place in a body, and the context after the body.
#[derive(Clone, Copy)]
struct Frame {
    address: u32,
    after: u32,
}

/// A part that is being parsed.
#[derive(Clone, Copy)]
struct Reading {
    question: Question,
    at: Frame,
    /// How many frames belong to the readings that wait for this one.
    base: usize,
    spot: Spot,
    tokens: usize,
    /// The reach of the guards that have failed in it.
    reach: usize,
    /// Whether reading it again would cost more than keeping its outcome.
    is_dear: bool,
    /// The cell for the call at hand, as far as its tests have been answered.
    cell: Option<u32>,
}

/// Why a reading does not go on.
enum Pause {
    Matches(bool),
    Asks(u32),
}

/// The tokens to read.
pub(crate) struct Source<'a, L: ?Sized> {
    pub tables: &'a Tables,
    pub lexer: &'a L,
    pub input: &'a str,
    pub memory: &'a mut Memory,
}

/// What is known about the guards of one input.
#[derive(Clone, Default)]
pub(crate) struct Lookahead {
    known: BTreeMap<Question, Outcome>,
    /// A guard is often asked twice in a row: for a choice, and in the body that is chosen.
    last: Option<(Question, Outcome)>,
    frames: Vec<Frame>,
    waiting: Vec<Reading>,
    /// The tokens that have been read, and that count.
    pub spent: usize,
    pub is_exhausted: bool,
}

impl Lookahead {
    /// Frees the outcomes if a parser that never goes back has left them all behind.
    #[inline]
    pub fn forget_before(&mut self, offset: usize) {
        if self.known.last_key_value().is_some_and(|(question, _)| question.after.offset < offset) {
            self.known.clear();
        }
    }

    #[inline]
    fn recall(&self, question: Question) -> Option<Outcome> {
        let last = self.last.filter(|last| last.0 == question).map(|last| last.1);
        last.or_else(|| self.known.get(&question).copied())
    }

    /// The outcome of `guard` at `spot`, unless the budget runs out.
    pub fn ask<L: Lexer + ?Sized>(
        &mut self,
        mut source: Source<'_, L>,
        guard: u32,
        spot: Spot,
    ) -> Result<Outcome, Stop> {
        let tables = source.tables;
        let mut reading = self.begin(&source, guard, spot);
        if let Some(outcome) = self.recall(reading.question) {
            return Ok(outcome);
        }
        loop {
            let outcome = match self.read(&mut source, &mut reading)? {
                Pause::Asks(inner) => {
                    let inner = self.begin(&source, inner, reading.spot);
                    let Some(outcome) = self.recall(inner.question) else {
                        self.waiting.push(core::mem::replace(&mut reading, inner));
                        continue;
                    };
                    outcome
                }
                Pause::Matches(matches) => {
                    let outcome = self.end(tables, &reading, matches);
                    let Some(outer) = self.waiting.pop() else { return Ok(outcome) };
                    reading = outer;
                    outcome
                }
            };
            reading.cell =
                reading.cell.and_then(|cell| tables.guards.test(cell)).map(|test| test.answer(outcome.holds));
            reading.reach = reading.reach.max(outcome.reach);
            reading.is_dear = true;
        }
    }

    #[inline]
    fn begin<L: ?Sized>(&self, source: &Source<'_, L>, guard: u32, spot: Spot) -> Reading {
        let question = Question::new(guard, spot, source.memory);
        let at = Frame { address: source.tables.guards.all[guard as usize].address, after: 0 };
        Reading { question, at, base: self.frames.len(), spot, tokens: 0, reach: 0, is_dear: false, cell: None }
    }

    #[inline]
    fn end(&mut self, tables: &Tables, reading: &Reading, matches: bool) -> Outcome {
        let is_negated = tables.guards.all[reading.question.guard as usize].is_negated;
        let reach = if matches || is_negated { 0 } else { reading.reach.max(reading.spot.lexeme.start) };
        let outcome = Outcome { holds: matches != is_negated, reach };
        self.frames.truncate(reading.base);
        if reading.is_dear {
            self.known.insert(reading.question, outcome);
        }
        self.last = Some((reading.question, outcome));
        outcome
    }

    /// Parses on. No frame is pushed for an end of the part that can be empty, so the part could end exactly where
    /// there is no frame and the body at hand could end.
    #[inline]
    fn read<L: Lexer + ?Sized>(&mut self, source: &mut Source<'_, L>, reading: &mut Reading) -> Result<Pause, Stop> {
        let Tables { program, guards, contexts, .. } = source.tables;
        loop {
            let Frame { address, after } = reading.at;
            let is_outermost = self.frames.len() == reading.base;
            let could_end = |address: u32| is_outermost && guards.can_end[address as usize] == 1;
            if could_end(address) {
                return Ok(Pause::Matches(true));
            }
            match program.code[address as usize] {
                Op::Call(nonterminal, _, rest) => {
                    let cell =
                        reading.cell.take().unwrap_or_else(|| program.choose(nonterminal, reading.spot.lexeme.kind));
                    if let Some(test) = guards.test(cell) {
                        reading.cell = Some(cell);
                        return Ok(Pause::Asks(test.guard));
                    }
                    if cell == NONE {
                        return Ok(Pause::Matches(false));
                    }
                    if rest == Rest::Symbols && !could_end(address + 1) {
                        self.frames.push(Frame { address: address + 1, after });
                    }
                    reading.at = Frame { address: cell, after: contexts.at(address + 1, after) };
                }
                Op::Token(kind) | Op::Text(kind) => {
                    if kind != reading.spot.lexeme.kind || could_end(address + 1) {
                        return Ok(Pause::Matches(kind == reading.spot.lexeme.kind));
                    }
                    self.count_token(reading, source.input)?;
                    let mode = contexts.mode_at(address + 1, after);
                    let Source { tables, lexer, input, memory } = source;
                    reading.spot.lexeme = lexer.next(tables, input, &mut reading.spot.after, mode, memory);
                    reading.at.address += 1;
                }
                Op::Mark(_) => reading.at.address += 1,
                Op::Return => reading.at = self.frames.pop().ok_or(Stop)?,
            }
        }
    }

    #[inline]
    fn count_token(&mut self, reading: &mut Reading, input: &str) -> Result<(), Stop> {
        reading.tokens += 1;
        if reading.tokens <= FREE_TOKENS {
            return Ok(());
        }
        reading.is_dear = true;
        self.spent += 1;
        self.is_exhausted |= self.spent > budget(input);
        if self.is_exhausted {
            self.frames.clear();
            self.waiting.clear();
            return Err(Stop);
        }
        Ok(())
    }
}

/// The tokens that guards may read ahead in `input`.
pub(crate) fn budget(input: &str) -> usize {
    input.len().saturating_mul(BUDGET_A_BYTE).saturating_add(BUDGET)
}
