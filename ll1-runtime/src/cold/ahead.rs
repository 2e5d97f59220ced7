//! The tokens that are lexed and not yet committed, and the trial parses that read them.
//!
//! With contextual tokens, what comes next depends on the parser that asks. So each token is kept with its mode, and a
//! trial that comes to another place or mode lexes for itself.

use crate::api::stream::Stream;
use crate::encoded::{ORDINARY, Tables};
use crate::hot::driver::{Machine, Overlay};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use crate::hot::lookahead::Spot;
use alloc::collections::{BTreeMap, VecDeque};

/// The reach of a trial that accepts the input.
pub(super) const ACCEPTED: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Lexed {
    lexeme: Lexeme,
    mode: u32,
    after: Place,
}

/// A parse that branches off the scout.
#[derive(Clone)]
pub(super) struct Trial<'s> {
    pub machine: Machine<Overlay<'s>>,
    /// How many tokens ahead it has passed, and where the next one starts.
    pub index: usize,
    pub place: Place,
    /// The token that it could not take.
    pub stuck_at: Option<Lexeme>,
    pub debt: Option<Debt>,
}

/// A bracket that a trial has made up, and that the input has not closed yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Debt {
    pub opener: u32,
    /// How many of its kind are open, with itself.
    open: usize,
}

impl Debt {
    /// What is left of it after a token of this kind.
    pub fn after(self, tables: &Tables, kind: u32) -> Option<Self> {
        let open = self.open + usize::from(kind == self.opener) - usize::from(Some(kind) == tables.closer(self.opener));
        (open > 0).then_some(Self { open, ..self })
    }
}

impl<'s> Trial<'s> {
    pub fn new(machine: Machine<Overlay<'s>>, index: usize, place: Place) -> Self {
        Self { machine, index, place, stuck_at: None, debt: None }
    }
}

pub(super) struct Ahead<'a> {
    pub stream: Stream<'a>,
    /// The place after the last token that was committed or skipped.
    pub start: Place,
    line: VecDeque<Lexed>,
    /// What has been lexed off that line, so that no trial reads a long token again.
    aside: BTreeMap<(Place, u32), Lexed>,
}

impl<'a> Ahead<'a> {
    pub fn new(stream: Stream<'a>) -> Self {
        Self { stream, start: Place::default(), line: VecDeque::new(), aside: BTreeMap::new() }
    }

    /// The token at `index`, which has been settled.
    pub fn at(&self, index: usize) -> Lexeme {
        self.line[index].lexeme
    }

    /// Whether the token at `index` is no literal, and so could be a misspelt one.
    pub fn is_name(&self, index: usize) -> bool {
        let lexeme = self.at(index);
        !lexeme.is_invalid() && self.stream.tables.literal(lexeme.kind).is_empty()
    }

    /// The token at `index`, with the place after it.
    pub fn spot(&self, index: usize) -> Spot {
        Spot { lexeme: self.line[index].lexeme, after: self.line[index].after }
    }

    /// The place before the token at `index`.
    pub fn place(&self, index: usize) -> Place {
        index.checked_sub(1).map_or(self.start, |before| self.line[before].after)
    }

    /// Makes the token at `index` the one that `mode` gives. Those before it have been settled.
    #[inline]
    pub fn settle(&mut self, index: usize, mode: u32) -> Lexeme {
        let lexed = self.read(index, self.place(index), mode);
        if self.line[index].mode != mode {
            self.line.truncate(index);
            self.line.push_back(lexed);
        }
        lexed.lexeme
    }

    /// Takes off the first token, which has been settled.
    pub fn pop(&mut self) -> Lexeme {
        let lexeme = self.at(0);
        self.start = self.place(1);
        self.line.pop_front();
        while self.aside.first_key_value().is_some_and(|((place, _), _)| place.offset < self.start.offset) {
            self.aside.pop_first();
        }
        lexeme
    }

    /// The token at `place` in `mode`, for a parser that has passed `index` tokens.
    #[inline]
    fn read(&mut self, index: usize, place: Place, mode: u32) -> Lexed {
        let is_on_line = index <= self.line.len() && self.place(index) == place;
        let mut lex = || {
            let mut after = place;
            Lexed { lexeme: self.stream.next(&mut after, mode), mode, after }
        };
        match self.line.get(index) {
            Some(&lexed) if is_on_line && lexed.mode == mode => lexed,
            None if is_on_line => {
                let lexed = lex();
                self.line.push_back(lexed);
                lexed
            }
            _ => *self.aside.entry((place, mode)).or_insert_with(lex),
        }
    }

    /// Goes on from `place`, so that what was lexed ahead no longer holds.
    pub fn restart(&mut self, place: Place) {
        if place != self.start {
            self.line.clear();
            self.start = place;
        }
    }

    /// Goes on as if a token that recovery has made up had been next in the input.
    pub fn invent(&mut self, kind: u32) {
        let spot = self.stream.invented(kind, self.start);
        self.restart(spot.after);
    }

    /// Whether `machine` takes the token at `index`.
    pub fn takes(&mut self, machine: &mut Machine<Overlay<'_>>, index: usize) -> bool {
        let spot = self.spot(index);
        self.stream.takes(machine, spot)
    }

    /// The place after the token at `index`, if that had not been there.
    pub fn without(&self, index: usize) -> Place {
        Place { brackets: self.place(index).brackets, ..self.place(index + 1) }
    }

    /// Whether the token at `index` is within a bracket that hides line breaks for the next so many `tokens`.
    pub fn stays_open(&mut self, index: usize, tokens: usize) -> bool {
        let mut place = self.place(index);
        for _ in 0..tokens {
            if place.brackets == 0 || self.stream.next(&mut place, ORDINARY).kind == END {
                break;
            }
        }
        place.brackets > 0
    }

    /// Whether the text that `trial` has not read goes on to close the bracket that it has made up, within so many `tokens`.
    pub fn answers(&mut self, trial: &Trial<'_>, tokens: usize) -> bool {
        let mut rest = trial.clone();
        for _ in 0..tokens {
            let kind = self.stream.next(&mut rest.place, ORDINARY).kind;
            rest.debt = rest.debt.and_then(|debt| debt.after(self.stream.tables, kind));
            if rest.debt.is_none() || kind == END {
                break;
            }
        }
        rest.debt.is_none()
    }

    /// A branch of `scout` that has taken the first `count` tokens.
    pub fn machine_after<'s>(&mut self, scout: &'s Machine, count: usize) -> Machine<Overlay<'s>> {
        let mut machine = scout.trial();
        for index in 0..count {
            self.takes(&mut machine, index);
        }
        machine
    }

    /// A trial of `machine` from the token at `index`.
    pub fn trial<'s>(&self, machine: Machine<Overlay<'s>>, index: usize) -> Trial<'s> {
        Trial::new(machine, index, self.place(index))
    }

    /// Whether `trial` takes a token of this kind that the input lacks.
    pub fn invents(&mut self, trial: &mut Trial<'_>, kind: u32) -> bool {
        let tables = self.stream.tables;
        let spot = self.stream.invented(kind, trial.place);
        trial.place = spot.after;
        // A soft keyword that would only stand as a name is no better than the name, which is tried too.
        let is_taken = self.stream.takes(&mut trial.machine, spot) && !tables.is_renamed(trial.machine.at.address);
        trial.debt = (is_taken && tables.is_opening_bracket(kind)).then_some(Debt { opener: kind, open: 1 });
        is_taken
    }

    /// Runs `trial`, and gives the index of the first token that it does not take, up to `limit`.
    pub fn reach(&mut self, trial: &mut Trial<'_>, limit: usize) -> usize {
        let tables = self.stream.tables;
        while trial.index < limit {
            let Lexed { lexeme, after, .. } = self.read(trial.index, trial.place, trial.machine.mode(tables));
            if !self.stream.takes(&mut trial.machine, Spot { lexeme, after }) {
                trial.stuck_at = Some(lexeme);
                break;
            }
            if lexeme.kind == END {
                return ACCEPTED;
            }
            trial.debt = trial.debt.and_then(|debt| debt.after(tables, lexeme.kind));
            (trial.index, trial.place) = (trial.index + 1, after);
        }
        trial.index
    }
}
