//! The parse so far, and the moves that take it further. No move is ever taken back.
//!
//! The *scout* is a driver that only recognises, so a trial parse can branch off it at no cost. A token is *committed*,
//! to the scout and to the output, only once trials have got well past it or have chosen a repair.

use super::Entry;
use super::ahead::Ahead;
use super::output::{Ending, Output, Product, Step};
use super::pairs::Pairs;
use crate::api::stream::Stream;
use crate::encoded::{Op, Tables};
use crate::hot::driver::{Halt, Machine, Overlay};
use crate::hot::lexeme::{END, INVALID, Lexeme};
use crate::hot::lookahead::Spot;

pub(super) struct Progress<'a, 'l> {
    pub tables: &'a Tables,
    pub scout: Machine,
    /// The tokens that are not committed yet.
    pub ahead: Ahead<'l>,
    /// The brackets and keywords that are open.
    pub pairs: Pairs<'a>,
    /// The last token with any text that was matched or skipped.
    pub previous: Option<Lexeme>,
    pub output: Output<'a>,
    /// The run ends before the token that reaches past this byte.
    pub cursor: usize,
}

impl<'a: 'l, 'l> Progress<'a, 'l> {
    pub fn new(entry: Entry<'a, 'l>, input: &'a str, product: Product<'a>) -> Self {
        Self {
            tables: entry.tables,
            scout: Machine::new(entry.address),
            ahead: Ahead::new(Stream::new(entry.tables, entry.lexer, input)),
            pairs: Pairs::new(entry.tables, input),
            previous: None,
            output: Output::new(product),
            cursor: usize::MAX,
        }
    }

    pub fn input(&self) -> &'l str {
        self.ahead.stream.input
    }

    /// The next token, as the scout would have it now.
    pub fn peek(&mut self) -> Lexeme {
        self.ahead.settle(0, self.scout.mode(self.tables))
    }

    /// A trial parse that has taken the first `count` tokens ahead.
    pub fn trial_after(&mut self, count: usize) -> Machine<Overlay<'_>> {
        self.ahead.machine_after(&self.scout, count)
    }

    /// Whether a token of this kind would parse if it were made up before the token ahead at `index`.
    pub fn could_invent(&mut self, index: usize, kind: u32) -> bool {
        let mut machine = self.ahead.machine_after(&self.scout, index);
        let spot = self.ahead.stream.invented(kind, self.ahead.place(index));
        self.ahead.stream.takes(&mut machine, spot)
    }

    /// The pairs that are open before the token ahead at `index`.
    pub fn pairs_at(&self, index: usize) -> Pairs<'a> {
        let before = (0..index).map(|index| self.ahead.at(index));
        self.pairs.after(before, self.ahead.at(index))
    }

    /// The last token with any text before the one ahead at `index`.
    pub fn text_before(&self, index: usize) -> Option<Lexeme> {
        (0..index).map(|index| self.ahead.at(index)).rfind(|lexeme| !lexeme.is_empty()).or(self.previous)
    }

    /// Parses `count` tokens that a trial has taken.
    pub fn commit(&mut self, count: usize) -> Step {
        for _ in 0..count {
            self.try_match()?;
        }
        Ok(())
    }

    /// Parses on towards the next token, and says whether it matched. If not, the scout rests on the symbol at fault.
    pub fn try_match(&mut self) -> Step<bool> {
        let lexeme = self.peek();
        match self.feed(self.ahead.spot(0)) {
            Halt::Paused if lexeme.kind == END => {
                self.output.list(lexeme);
                Err(Ending::Complete)
            }
            Halt::Paused => {
                self.take_next();
                self.pairs.note(lexeme);
                Ok(true)
            }
            Halt::PastLimit => Err(Ending::PastLimit),
            _ => Ok(false),
        }
    }

    fn feed(&mut self, spot: Spot) -> Halt {
        let stream = &mut self.ahead.stream;
        if let Some(follower) = self.output.follower() {
            follower.feed(spot.lexeme, &mut |guard| Ok(stream.outcome(guard, spot)?.holds));
        }
        stream.feed(&mut self.scout, spot)
    }

    fn take_next(&mut self) -> Lexeme {
        let lexeme = self.ahead.pop();
        if !lexeme.is_empty() {
            self.previous = Some(lexeme);
        }
        self.output.list(lexeme);
        lexeme
    }

    /// The symbol on top of the stack.
    pub fn top(&mut self) -> Op {
        // An invalid token selects and matches nothing, so the drivers stop at the first real symbol.
        self.feed(Spot { lexeme: Lexeme::empty(INVALID, 0), after: self.ahead.start });
        self.tables.program.code[self.scout.at.address as usize]
    }

    /// Drops the next token as it was last seen. It is not the end of input. The run ends if it is the cursor's.
    pub fn skip(&mut self) -> Step {
        if self.ahead.at(0).end > self.cursor {
            return Err(Ending::Cursor);
        }
        let lexeme = self.take_next();
        if let Some(follower) = self.output.follower() {
            follower.skip(lexeme);
        }
        Ok(())
    }

    /// The same, with an error of its own if it is invalid.
    pub fn skip_and_report(&mut self) -> Step {
        let lexeme = self.ahead.at(0);
        if lexeme.is_invalid() && lexeme.end <= self.cursor && !self.output.is_silent() {
            self.output.report(self.ahead.stream.error(lexeme))?;
        }
        self.skip()
    }

    /// Parses a token that the input lacks, and that a trial has taken.
    pub fn invent(&mut self, kind: u32) {
        let lexeme = Lexeme::empty(kind, self.previous.map_or(0, |previous| previous.end));
        if let Some(follower) = self.output.follower() {
            follower.expect_invented();
        }
        let after = self.ahead.stream.invented(kind, self.ahead.start).after;
        self.feed(Spot { lexeme, after });
        self.pairs.note(lexeme);
        self.ahead.restart(after);
    }

    /// Pops the symbol on top of the stack as missing.
    pub fn pop(&mut self, lookahead: Lexeme) {
        if let Some(kind) = self.give_up(lookahead).token() {
            self.pairs.give_up(kind);
            self.ahead.invent(kind);
        }
    }

    /// Pops the symbols that an unfinished line lacks. They close its brackets, and open no indented block.
    pub fn end_line(&mut self, symbols: u16) {
        let (lookahead, mut place) = (self.peek(), self.ahead.start);
        for _ in 0..symbols {
            for kind in self.tables.shortest_tokens(self.give_up(lookahead)) {
                self.pairs.note(Lexeme::empty(kind, 0));
                self.tables.indentation.iter().for_each(|layout| layout.nest(&mut place, kind));
            }
        }
        self.ahead.restart(place);
    }

    fn give_up(&mut self, lookahead: Lexeme) -> Op {
        let top = self.top();
        self.scout.at.address += 1;
        if let Some(follower) = self.output.follower() {
            follower.pop(top, lookahead);
        }
        top
    }

    /// Puts the input from the token `next` on into the tree as one piece, and ends all that is open.
    pub fn abandon(&mut self, next: Lexeme) {
        let end = Lexeme::empty(END, if next.kind == END { next.start } else { self.input().len() });
        let Some(follower) = self.output.follower() else { return };
        if next.start < end.start {
            follower.skip(Lexeme { kind: INVALID, start: next.start, end: end.start });
        }
        while self.top() != Op::Token(END) {
            self.pop(end);
        }
        self.feed(Spot { lexeme: end, after: self.ahead.start });
    }
}
