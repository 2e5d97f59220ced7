//! Builds the tree and the trace, with the skipped and missing parts of recovery.
//!
//! It has a driver of its own, which *follows* the scout: it gets only the tokens that are committed.

use super::Entry;
use crate::api::error::Error;
use crate::api::trace::{Move, Recorder, Trace};
use crate::api::tree::{Builder, Forest, INVENTED, SKIPPED, Subtree};
use crate::encoded::{NONE, Op, Rest, Tables};
use crate::hot::driver::{Frame, Input, Machine, Sink, Stop};
use crate::hot::lexeme::{END, Lexeme};
use alloc::{vec, vec::Vec};

/// The skipped tokens that wait outside the tree.
const MOST_WAITING: usize = 4096;

/// What goes into a tree, for building values afterwards.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A token of the input, and whether an action reads its text.
    Token(Lexeme, bool),
    /// A token or a nonterminal that the input lacks.
    Lacks(Op),
    Mark(u32),
}

pub(super) struct Follower<'a> {
    pub machine: Machine,
    pub sink: TreeSink<'a>,
}

impl<'a> Follower<'a> {
    /// A follower that records the first `steps` steps.
    pub fn new(Entry { tables, address, .. }: Entry<'a, '_>, input: &'a str, steps: usize) -> Self {
        let sink = TreeSink {
            tables,
            builder: Builder::new(tables, input),
            recorder: Recorder::new(tables, input, address, steps),
            skipped: Vec::new(),
            end: 0,
            invents: false,
            events: None,
        };
        Self { machine: Machine::new(address), sink }
    }

    pub fn with_events(mut self) -> Self {
        self.sink.events = Some(Vec::new());
        self
    }

    pub fn feed(&mut self, lexeme: Lexeme, holds: &mut dyn FnMut(u32) -> Result<bool, Stop>) {
        self.machine.feed(self.sink.tables, lexeme, holds, &mut self.sink);
    }

    /// Takes the next token that it is fed for one that the input lacks.
    pub fn expect_invented(&mut self) {
        self.sink.invents = true;
    }

    pub fn skip(&mut self, lexeme: Lexeme) {
        let sink = &mut self.sink;
        sink.recorder.record(Move::Skip, lexeme);
        sink.skipped.push(lexeme);
        if sink.skipped.len() == MOST_WAITING {
            sink.add_skipped();
        }
    }

    /// Pops `symbol`, which is on top of the stack, as missing.
    pub fn pop(&mut self, symbol: Op, lookahead: Lexeme) {
        self.machine.at.address += 1;
        self.sink.recorder.record(Move::Pop, lookahead);
        self.sink.fill_in(symbol);
    }

    /// Makes the next step of the trace the one at which an error is reported.
    pub fn count_error(&mut self) {
        self.sink.recorder.errors += 1;
    }

    /// A scout at the same point. It has no frames for what is only markers.
    pub fn scout(&self) -> Machine {
        let code = &self.sink.tables.program.code;
        let has_symbols = |frame: &Frame| matches!(code[frame.address as usize - 1], Op::Call(_, _, Rest::Symbols));
        Machine { at: self.machine.at, stack: self.machine.stack.iter().copied().filter(has_symbols).collect() }
    }

    pub fn finish(self, errors: Vec<Error>) -> Trace<'a> {
        Trace { parse: self.sink.builder.finish(errors), recorder: self.sink.recorder }
    }

    pub fn into_events(self) -> Vec<Event> {
        self.sink.events.unwrap_or_default()
    }
}

/// What the follower's driver reports to.
pub(super) struct TreeSink<'a> {
    pub tables: &'a Tables,
    pub builder: Builder<'a>,
    recorder: Recorder<'a>,
    /// Skipped tokens wait for the next matched one, so that they stay out of the nodes that end before them.
    pub skipped: Vec<Lexeme>,
    /// The end of the last token in the tree, where a missing one goes.
    end: usize,
    /// Whether the next token to match is one that the input lacks.
    invents: bool,
    /// What has happened, if that is wanted.
    events: Option<Vec<Event>>,
}

impl TreeSink<'_> {
    /// Adds a finished node, whose last token has this `end`. It leaves no trace and no events.
    pub fn graft(&mut self, forest: &Forest<'_>, subtree: Subtree, end: usize) {
        self.builder.graft(forest, subtree);
        self.end = end;
    }

    fn note(&mut self, event: Event) {
        if let Some(events) = &mut self.events {
            events.push(event);
        }
    }

    fn add_skipped(&mut self) {
        for skipped in self.skipped.drain(..) {
            self.builder.leaf(Lexeme { kind: skipped.kind | SKIPPED, ..skipped });
            self.end = skipped.end;
        }
    }

    /// Fills in for a symbol that the input lacks. A helper has no node, so its shortest body is filled in for it.
    fn fill_in(&mut self, symbol: Op) {
        self.note(Event::Lacks(symbol));
        let mut pending = vec![symbol];
        while let Some(op) = pending.pop() {
            match op {
                Op::Token(kind) | Op::Text(kind) => self.builder.symbol(Lexeme::empty(kind | INVENTED, self.end)),
                Op::Call(nonterminal, ..) => match &self.tables.nonterminals[nonterminal as usize] {
                    helper if helper.rule == NONE => {
                        pending.extend(self.tables.program.body(helper.shortest).iter().rev())
                    }
                    written => self.builder.missing_rule(written.rule),
                },
                Op::Mark(marker) => self.builder.reduce(marker),
                Op::Return => {}
            }
        }
    }
}

impl<'input> Sink<'input> for TreeSink<'_> {
    #[inline(always)]
    fn token(&mut self, input: &impl Input<'input>, keep: bool) {
        let lexeme = input.lexeme();
        let invents = core::mem::take(&mut self.invents);
        self.recorder.record(if invents { Move::Insert } else { Move::Match }, lexeme);
        if !self.skipped.is_empty() {
            self.add_skipped();
        }
        if invents {
            self.note(Event::Lacks(Op::Token(lexeme.kind)));
            self.builder.symbol(Lexeme::empty(lexeme.kind | INVENTED, self.end));
        } else if lexeme.kind != END {
            self.note(Event::Token(lexeme, keep));
            self.builder.symbol(lexeme);
            self.end = lexeme.end;
        }
    }

    #[inline(always)]
    fn mark(&mut self, marker: u32, input: &impl Input<'input>) -> Result<(), Stop> {
        self.note(Event::Mark(marker));
        self.builder.mark(marker, input)
    }

    #[inline(always)]
    fn expand(&mut self, _: u32, body: u32, lookahead: Lexeme) {
        self.recorder.record(Move::Expand(body), lookahead);
    }

    fn asked(&mut self, nonterminal: u32, guard: u32, holds: bool, lookahead: Lexeme) {
        let guard = self.tables.guards.all[guard as usize].nonterminal;
        // Where a guard itself is on top and holds, its expansion says so.
        if guard != nonterminal || !holds {
            self.recorder.record(Move::Guard(guard, holds), lookahead);
        }
    }
}
