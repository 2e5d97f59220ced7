//! The cold path: finds the errors of an input and recovers from them, in the same way for every back end.
//!
//! A *scout* recognises tokens without building anything, and trial parses branch off it to judge repairs. Tokens are
//! committed to the scout, and to the [`Follower`] that builds the tree, only once trials have got well past them.
//! Far from any error, [`sprint`] does that in bulk.

mod action;
mod ahead;
mod diagnose;
mod edits;
mod expected;
mod explain;
mod follower;
mod pairs;
mod panic;
mod partial;
mod repair;
mod sprint;

pub use action::Failure;
pub use partial::{Parts, Salvage};

use crate::api::error::{Error, ErrorKind};
use crate::api::stream::Stream;
use crate::api::tokens::Tokens;
use crate::api::trace::{Recorder, Trace};
use crate::api::tree::{Builder, Parse};
use crate::encoded::{Op, Tables};
use crate::hot::driver::{Halt, Ignore, Machine, Stop};
use crate::hot::lexeme::{END, INVALID, Lexeme};
use crate::hot::lexer::Lexer;
use crate::hot::parser::Parser;
use crate::text::position::Position;
use ahead::Ahead;
use alloc::{format, string::String, vec::Vec};
use diagnose::Moved;
use follower::Follower;
use pairs::Pairs;

/// The errors reported before recovery gives up.
pub const MAX_ERRORS: usize = 100;
/// How many tokens before an error a repair may lie.
const BACKUP: usize = 24;

/// How parsing goes on after an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// Inserts, deletes or replaces the one token that gets furthest, or else skips to a token that the stack can use.
    /// Spelling and indentation choose among edits that get equally far.
    #[default]
    Repair,
    /// The textbook's panic mode: a token in FOLLOW pops the rule, any other is skipped, and a token that does not
    /// match is popped.
    Panic,
}

/// An entry point of a grammar.
#[derive(Clone, Copy)]
pub struct Entry<'a, 'l> {
    /// The grammar.
    pub tables: &'a Tables,
    /// Its lexer.
    pub lexer: &'l dyn Lexer,
    /// The address of the body that calls the rule and matches the end of input.
    pub address: u32,
}

impl<'a: 'l, 'l> Entry<'a, 'l> {
    /// The tree and all errors of `input`.
    pub fn recover(self, input: &'a str, recovery: Recovery) -> Parse<'a> {
        self.trace(input, recovery, 0).parse
    }

    /// The same with the first `limit` steps.
    pub fn trace(self, input: &'a str, recovery: Recovery, limit: usize) -> Trace<'a> {
        let (follower, errors) = self.lead(input, recovery, None, || self.follower(input, limit));
        follower.finish(errors)
    }

    fn follower(self, input: &'a str, limit: usize) -> Follower<'a> {
        Follower::new(
            self.tables,
            Builder::new(self.tables, input),
            Recorder::new(self.tables, input, self.address, limit),
        )
    }

    /// Takes a `new` follower through all of `input`, and gives it with the errors. The fast path may know how many
    /// tokens are `valid`.
    ///
    /// If indentation puts some repairs further back, a second gets those made there, and is used if that adds no error.
    fn lead(
        self,
        input: &'a str,
        recovery: Recovery,
        valid: Option<usize>,
        new: impl Fn() -> Follower<'a>,
    ) -> (Follower<'a>, Vec<Error>) {
        let mut first = new();
        let (errors, mut plan) = self.pass(input, recovery, &mut first, valid, Vec::new());
        if plan.is_empty() {
            return (first, errors);
        }
        plan.sort_by_key(|moved| moved.token.start);
        plan.reverse();
        let mut second = new();
        self.pass(input, recovery, &mut second, None, plan);
        (if second.recorder.errors == first.recorder.errors { second } else { first }, errors)
    }

    /// One parse with the edits of a `plan`. It gives the errors, and the edits that belong further back.
    fn pass(
        self,
        input: &'a str,
        recovery: Recovery,
        follower: &mut Follower<'a>,
        valid: Option<usize>,
        plan: Vec<Moved>,
    ) -> (Vec<Error>, Vec<Moved>) {
        let mut machine = Machine::new(self.address);
        let mut session = Session { valid, plan, ..Session::new(self, input, Some((&mut machine, follower))) };
        if Builder::holds(input) {
            session.run(recovery);
        } else {
            let message = "the input is too large for a tree: the limit is 4 GiB".into();
            session.give_up(ErrorKind::TooLarge, message, Lexeme::empty(END, 0));
        }
        (session.errors, session.moves)
    }

    /// The tokens of `input` as this parser finds them, errors or not.
    pub fn tokens(self, input: &'a str) -> Tokens<'l> {
        let mut session = Session { listed: Some(Vec::new()), ..Session::new(self, input, None) };
        session.run(Recovery::Repair);
        Tokens {
            parsed: session.listed.unwrap_or_default().into_iter(),
            place: session.ahead.start,
            stream: session.ahead.stream,
        }
    }

    /// The first error of an input on which the fast path failed.
    pub(crate) fn first_error(self, input: &'a str) -> Error {
        let mut session = Session::new(self, input, None);
        session.run(Recovery::Repair);
        session.errors.into_iter().next().expect("the driver rejects what the fast path rejects")
    }
}

impl<'input, L: Lexer> Parser<'input, L, Builder<'input>> {
    /// Builds the tree with `descend`, and starts again with recovery if the input has an error.
    #[inline]
    pub fn tree(
        entry: Entry<'static, '_>,
        lexer: L,
        input: &'input str,
        recovery: Recovery,
        descend: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Parse<'input> {
        let mut valid = None;
        if Builder::holds(input) {
            let mut parser = Self::new(entry.tables, lexer, entry.address, input, Builder::new(entry.tables, input));
            if descend(&mut parser).is_ok() && parser.at_end() {
                return parser.sink.finish(Vec::new());
            }
            valid = Some(parser.sink.leaves());
        }
        let (follower, errors) = entry.lead(input, recovery, valid, || entry.follower(input, 0));
        follower.finish(errors).parse
    }
}

/// Parsing has ended.
struct Finished;

struct Session<'a, 'l, 's> {
    tables: &'a Tables,
    ahead: Ahead<'l>,
    scout: Machine,
    /// How many tokens at the start are valid, if that is known and none has been parsed.
    valid: Option<usize>,
    /// With neither this nor a list, only the first error is wanted.
    follower: Option<(&'s mut Machine, &'s mut Follower<'a>)>,
    /// The tokens that were matched or skipped.
    listed: Option<Vec<Lexeme>>,
    /// The last of those that has any text.
    previous: Option<Lexeme>,
    pairs: Pairs<'a>,
    errors: Vec<Error>,
    /// The string that was not closed at the last error, and the token after it.
    quote: Option<(Lexeme, Lexeme)>,
    /// The repairs that belong further back than they were made.
    moves: Vec<Moved>,
    /// Those of an earlier pass that are still to be made, the first last.
    plan: Vec<Moved>,
}

impl<'a: 'l, 'l, 's> Session<'a, 'l, 's> {
    fn new(entry: Entry<'a, 'l>, input: &'a str, follower: Option<(&'s mut Machine, &'s mut Follower<'a>)>) -> Self {
        Self {
            tables: entry.tables,
            ahead: Ahead::new(Stream::new(entry.tables, entry.lexer, input)),
            scout: Machine::new(entry.address),
            valid: None,
            follower,
            listed: None,
            previous: None,
            pairs: Pairs::new(entry.tables, input),
            errors: Vec::new(),
            quote: None,
            moves: Vec::new(),
            plan: Vec::new(),
        }
    }

    fn run(&mut self, recovery: Recovery) {
        while self.round(recovery).is_ok() {}
    }

    /// Gets past the next error or planned edit, or to the end.
    fn round(&mut self, recovery: Recovery) -> Result<(), Finished> {
        self.sprint();
        let (mut trial, mut at) = (self.scout.trial(), 0);
        let (halt, due) = loop {
            let lexeme = self.ahead.settle(at, trial.mode(self.tables));
            let halt = trial.feed(self.tables, lexeme, &mut Ignore);
            let due = self.plan.last().filter(|moved| moved.token.start <= lexeme.start && lexeme.kind != END);
            if halt != Halt::Paused || lexeme.kind == END || due.is_some() {
                break (halt, due.copied());
            }
            at += 1;
        };
        match (halt, due) {
            (Halt::Paused, Some(moved)) => self.commit(at).and_then(|()| self.follow_plan(moved)),
            (Halt::Paused, None) => self.commit(at + 1),
            (Halt::TooDeep, _) => self.commit(at).and_then(|()| Err(self.too_deep())),
            _ => {
                self.commit(at.saturating_sub(BACKUP))?;
                let at = at.min(BACKUP);
                let diagnosis = self.diagnose(at);
                let error = self.explain(at, &diagnosis);
                match recovery {
                    Recovery::Repair => self.repair(at, &diagnosis, error),
                    Recovery::Panic => self.commit(at).and_then(|()| self.panic(error)),
                }
            }
        }
    }

    /// The next token, as the scout would have it now.
    fn peek(&mut self) -> Lexeme {
        self.ahead.settle(0, self.scout.mode(self.tables))
    }

    /// Moves past the next token.
    fn pass(&mut self) -> Lexeme {
        let lexeme = self.ahead.pop();
        self.previous = Some(lexeme).filter(|lexeme| !lexeme.is_empty()).or(self.previous);
        self.listed.iter_mut().for_each(|listed| listed.push(lexeme));
        lexeme
    }

    /// Parses `count` tokens that a trial has taken.
    fn commit(&mut self, count: usize) -> Result<(), Finished> {
        (0..count).try_for_each(|_| self.feed().map(drop))
    }

    /// Parses on towards the next token, and says whether it matched. If not, the scout rests on the symbol at fault.
    fn feed(&mut self) -> Result<bool, Finished> {
        let lexeme = self.peek();
        match self.offer(lexeme) {
            Halt::Paused if lexeme.kind == END => Err(Finished),
            Halt::Paused => {
                self.pass();
                self.pairs.note(lexeme);
                Ok(true)
            }
            Halt::TooDeep => Err(self.too_deep()),
            _ => Ok(false),
        }
    }

    fn offer(&mut self, lexeme: Lexeme) -> Halt {
        if let Some((machine, follower)) = &mut self.follower {
            machine.feed(self.tables, lexeme, *follower);
        }
        self.scout.feed(self.tables, lexeme, &mut Ignore)
    }

    /// The symbol on top of the stack. An invalid token brings the machines to it, since it selects and matches
    /// nothing.
    fn top(&mut self) -> Op {
        self.offer(Lexeme::empty(INVALID, 0));
        self.tables.program.code[self.scout.at.address as usize]
    }

    /// Drops the next token as it was last seen. It is not the end of input.
    fn skip(&mut self) {
        let lexeme = self.pass();
        self.follower.iter_mut().for_each(|(_, follower)| follower.skip(lexeme));
    }

    /// The same, with an error of its own if it is invalid.
    fn skip_and_report(&mut self) -> Result<(), Finished> {
        let lexeme = self.ahead.at(0);
        if lexeme.is_invalid() {
            let error = self.ahead.stream.error(lexeme);
            self.report(error)?;
        }
        self.skip();
        Ok(())
    }

    /// Parses a token that the input lacks, and that a trial has taken.
    fn invent(&mut self, kind: u32) {
        let lexeme = Lexeme::empty(kind, self.previous.map_or(0, |previous| previous.end));
        self.follower.iter_mut().for_each(|(_, follower)| follower.invents = true);
        self.offer(lexeme);
        self.pairs.note(lexeme);
        self.ahead.invent(kind);
    }

    /// Pops the symbol on top of the stack as missing.
    fn pop(&mut self, lookahead: Lexeme) {
        let top = self.top();
        if let Op::Token(kind) | Op::Text(kind) = top {
            self.pairs.give_up(kind);
            self.ahead.invent(kind);
        }
        self.scout.at.address += 1;
        if let Some((machine, follower)) = &mut self.follower {
            machine.at.address += 1;
            follower.pop(top, lookahead);
        }
    }

    fn report(&mut self, error: Error) -> Result<(), Finished> {
        if self.errors.len() == MAX_ERRORS {
            let (message, next) = (format!("too many errors: stopped after {MAX_ERRORS}"), self.peek());
            return Err(self.give_up(ErrorKind::TooManyErrors, message, next));
        }
        self.record(error)
    }

    fn record(&mut self, error: Error) -> Result<(), Finished> {
        self.errors.push(error);
        match &mut self.follower {
            Some((_, follower)) => follower.recorder.errors += 1,
            None if self.listed.is_none() => return Err(Finished),
            None => {}
        }
        Ok(())
    }

    fn too_deep(&mut self) -> Finished {
        let (limit, next) = (self.tables.program.max_depth, self.peek());
        let message = format!("the input is nested too deeply: the limit is a depth of {limit} rules");
        self.give_up(ErrorKind::TooDeep, message, next)
    }

    /// Reports why parsing stops at the token `next`, and puts the rest of the input into the tree as one piece.
    fn give_up(&mut self, kind: ErrorKind, message: String, next: Lexeme) -> Finished {
        let input = self.ahead.stream.input;
        let error = Error::new(kind, next.start..next.end, Position::of(input, next.start), message);
        let (Ok(()), Some((_, follower))) = (self.record(error), &mut self.follower) else { return Finished };
        let end = Lexeme::empty(END, if next.kind == END { next.start } else { input.len() });
        if next.start < end.start {
            follower.skip(Lexeme { kind: INVALID, start: next.start, end: input.len() });
        }
        while self.top() != Op::Token(END) {
            self.pop(end);
        }
        self.offer(end);
        Finished
    }
}
