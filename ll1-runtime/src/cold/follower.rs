//! Builds the tree and the trace behind the scout, with the skipped and missing parts of recovery.

use crate::api::error::Error;
use crate::api::trace::{Move, Recorder, Trace};
use crate::api::tree::{Builder, INVENTED, SKIPPED};
use crate::encoded::{NONE, Op, Tables};
use crate::hot::driver::{Input, Sink, Stop};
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
    tables: &'a Tables,
    builder: Builder<'a>,
    pub recorder: Recorder<'a>,
    /// Skipped tokens wait for the next matched one, so that they stay out of the nodes that end before them.
    skipped: Vec<Lexeme>,
    /// The end of the last token in the tree, where a missing one goes.
    end: usize,
    /// Whether the next token to match is one that the input lacks.
    pub invents: bool,
    /// What has happened, if that is wanted.
    pub events: Option<Vec<Event>>,
}

impl<'a> Follower<'a> {
    pub fn new(tables: &'a Tables, builder: Builder<'a>, recorder: Recorder<'a>) -> Self {
        Self { tables, builder, recorder, skipped: Vec::new(), end: 0, invents: false, events: None }
    }

    pub fn with_events(self) -> Self {
        Self { events: Some(Vec::new()), ..self }
    }

    fn note(&mut self, event: Event) {
        self.events.iter_mut().for_each(|events| events.push(event));
    }

    pub fn skip(&mut self, lexeme: Lexeme) {
        self.recorder.record(Move::Skip, lexeme);
        self.skipped.push(lexeme);
        if self.skipped.len() == MOST_WAITING {
            self.add_skipped();
        }
    }

    fn add_skipped(&mut self) {
        for skipped in self.skipped.drain(..) {
            self.builder.leaf(Lexeme { kind: skipped.kind | SKIPPED, ..skipped });
            self.end = skipped.end;
        }
    }

    /// Fills in for a symbol that the input lacks. A helper has no node, so its shortest body is filled in for it.
    pub fn pop(&mut self, symbol: Op, lookahead: Lexeme) {
        self.recorder.record(Move::Pop, lookahead);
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

    pub fn finish(self, errors: Vec<Error>) -> Trace<'a> {
        Trace { parse: self.builder.finish(errors), recorder: self.recorder }
    }
}

impl<'input> Sink<'input> for Follower<'_> {
    #[inline(always)]
    fn token(&mut self, input: &impl Input<'input>, keep: bool) {
        let (lexeme, invents) = (input.lexeme(), core::mem::take(&mut self.invents));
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
}
