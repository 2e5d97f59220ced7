//! The parser's steps as data, with the stack of symbols that a textbook shows.

use super::error::Error;
use super::table::Production;
use super::tokens::Token;
use super::tree::Parse;
use crate::encoded::{Op, Tables};
use crate::hot::lexeme::{END, Lexeme};
use crate::text::position::{Locator, Position};
use alloc::vec::Vec;
use core::{fmt, iter};

/// What the parser does in a step.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Action<'a> {
    /// Replaces the rule on top of the stack by the body of this production.
    Expand(Production<'a>),
    /// Pops the token on top of the stack and consumes the lookahead.
    Match,
    /// Recovery: drops the lookahead.
    Skip,
    /// Recovery: pops the symbol on top of the stack as missing.
    Pop,
    /// Recovery: matches a token that the input lacks.
    Insert,
    /// The end of an input without errors.
    Accept,
    /// The end of an input with errors.
    Reject,
    /// Reads ahead for a guard, to choose a production for the rule on top of the stack. The stack stays as it is.
    Guard {
        /// The guard, as in `&(ty NAME)`.
        name: &'a str,
        /// Whether it holds.
        holds: bool,
    },
}

/// An [`Action`] as it is stored.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    Expand(u32),
    /// The nonterminal of a guard, and whether that holds.
    Guard(u32, bool),
    Match,
    Insert,
    Skip,
    Pop,
}

struct Record {
    /// The index in `Recorder::symbols` of the top of the stack.
    top: usize,
    lookahead: Lexeme,
    position: Position,
    action: Move,
    /// How many errors had been reported when the step was taken.
    errors: usize,
}

/// Replays the driver's moves on a stack whose states share their lower parts, so that a step takes constant space.
pub(crate) struct Recorder<'a> {
    tables: &'a Tables,
    locator: Locator<'a>,
    /// Each symbol ever pushed, with the index of the one below it.
    symbols: Vec<(Op, Option<usize>)>,
    top: Option<usize>,
    records: Vec<Record>,
    limit: usize,
    pub errors: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(tables: &'a Tables, input: &'a str, start: u32, limit: usize) -> Self {
        let mut recorder = Self {
            tables,
            locator: Locator::new(input),
            symbols: Vec::new(),
            top: None,
            records: Vec::new(),
            limit,
            errors: 0,
        };
        recorder.push(start);
        recorder
    }

    fn push(&mut self, body: u32) {
        for &op in self.tables.program.body(body).iter().rev().filter(|op| !matches!(op, Op::Mark(_))) {
            self.symbols.push((op, self.top));
            self.top = Some(self.symbols.len() - 1);
        }
    }

    #[inline(always)]
    pub fn record(&mut self, action: Move, lookahead: Lexeme) {
        if self.records.len() < self.limit {
            self.keep(action, lookahead);
        }
    }

    fn keep(&mut self, action: Move, lookahead: Lexeme) {
        let Some(top) = self.top else { return };
        // A made-up token sits before the last lookahead, and locating it there would start the count of lines again.
        let position = match self.records.last() {
            Some(last) if last.lookahead.start >= lookahead.start => last.position,
            _ => self.locator.locate(lookahead.start),
        };
        self.records.push(Record { top, lookahead, position, action, errors: self.errors });
        if !matches!(action, Move::Skip | Move::Guard(..)) {
            self.top = self.symbols[top].1;
        }
        if let Move::Expand(body) = action {
            self.push(body);
        }
    }
}

/// A parse with its steps. It displays as one line a step: stack, lookahead and action.
pub struct Trace<'a> {
    pub(crate) parse: Parse<'a>,
    pub(crate) recorder: Recorder<'a>,
}

impl<'a> Trace<'a> {
    /// The tree and the errors.
    pub fn parse(&self) -> &Parse<'a> {
        &self.parse
    }

    /// The steps, in order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> + DoubleEndedIterator {
        (0..self.recorder.records.len()).map(|index| Step { trace: self, index })
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDEST: usize = 60;
        let stack = |step: &Step<'_>| step.stack().collect::<Vec<_>>().join(" ");
        let width = self.steps().map(|step| stack(&step).chars().count()).max().unwrap_or(0).clamp(5, WIDEST);
        let ahead = self.steps().map(|step| step.lookahead().name().chars().count()).max().unwrap_or(0).max(9);
        writeln!(f, "{:>width$}  {:ahead$}  action", "stack", "lookahead")?;
        self.steps()
            .try_for_each(|step| writeln!(f, "{:>width$}  {:ahead$}  {step}", stack(&step), step.lookahead().name()))
    }
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.steps()).finish()
    }
}

/// One step of the parser. It displays as its action in words, such as `match id`.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    trace: &'a Trace<'a>,
    index: usize,
}

impl<'a> Step<'a> {
    fn record(self) -> &'a Record {
        &self.trace.recorder.records[self.index]
    }

    /// The stack before the step, from its top down to `$`.
    pub fn stack(self) -> impl Iterator<Item = &'a str> {
        let Recorder { tables, symbols, .. } = &self.trace.recorder;
        iter::successors(Some(self.record().top), |&at| symbols[at].1)
            .filter_map(|at| tables.symbol_name(symbols[at].0))
    }

    /// The symbol on top of the stack before the step.
    pub fn top(self) -> &'a str {
        self.stack().next().unwrap_or("$")
    }

    /// The token that the parser sees.
    pub fn lookahead(self) -> Token<'a> {
        let &Record { lookahead, position, .. } = self.record();
        Token { tables: self.trace.recorder.tables, input: self.trace.parse.tree().text(), lexeme: lookahead, position }
    }

    /// What the parser does.
    pub fn action(self) -> Action<'a> {
        let record = self.record();
        match record.action {
            Move::Expand(body) => Action::Expand(Production::at(self.trace.recorder.tables, body)),
            Move::Guard(guard, holds) => {
                Action::Guard { name: &self.trace.recorder.tables.nonterminals[guard as usize].name, holds }
            }
            Move::Insert => Action::Insert,
            Move::Match if record.lookahead.kind != END => Action::Match,
            Move::Match if record.errors == 0 => Action::Accept,
            Move::Match => Action::Reject,
            Move::Skip => Action::Skip,
            Move::Pop => Action::Pop,
        }
    }

    /// The errors that are reported at this step: the first of their recovery.
    pub fn errors(self) -> &'a [Error] {
        let before = self.index.checked_sub(1).map_or(0, |index| self.trace.recorder.records[index].errors);
        &self.trace.parse.errors()[before..self.record().errors]
    }
}

impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.action() {
            Action::Expand(production) => write!(f, "{production}"),
            Action::Match => write!(f, "match {}", self.top()),
            Action::Skip => write!(f, "error: skip {}", self.lookahead().name()),
            Action::Pop => write!(f, "error: pop {}", self.top()),
            Action::Insert => write!(f, "error: insert {}", self.top()),
            Action::Guard { name, holds } => write!(f, "{name} {}", if holds { "holds" } else { "fails" }),
            Action::Accept => f.write_str("accept"),
            Action::Reject => f.write_str("reject"),
        }
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}: {self}", self.top(), self.lookahead().name())
    }
}
