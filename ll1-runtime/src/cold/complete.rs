//! Finds what can stand at a cursor. The text is cut there, and ends with a token that nothing matches. Recovery runs up
//! to that token, and what it expects there is the answer.

use super::follower::Follower;
use super::output::Product;
use super::run::Job;
use super::{Entry, Recovery};
use crate::api::completion::Completion;
use crate::api::tree::{Builder, pieces};
use crate::encoded::Tables;
use crate::hot::indent::indented;
use crate::hot::lexeme::{END, INVALID, Lexeme};
use crate::hot::lexer::{Lexer, Memory, Place};
use alloc::{boxed::Box, vec::Vec};

/// The text of that token, after the word that is begun. As a letter, it gives its line an indentation.
const CURSOR: &str = "a";

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A lexer that gives the cursor's token in the place of the word that is begun, or else of the end.
struct Cut<'l> {
    lexer: &'l dyn Lexer,
    /// What is before the cursor, and then [`CURSOR`].
    text: &'l str,
    cursor: usize,
    /// Where the letters before the cursor begin.
    letters: usize,
}

impl Cut<'_> {
    /// What to give for a token that the real lexer has found.
    fn instead_of(&self, lexeme: Lexeme) -> Lexeme {
        let is_word = match lexeme.kind {
            INVALID => lexeme.start >= self.letters,
            _ => lexeme.end == self.cursor && self.letters < self.cursor && !lexeme.is_invalid(),
        };
        if is_word || lexeme.start >= self.cursor || lexeme.end > self.cursor {
            return Lexeme { kind: INVALID, start: lexeme.start.min(self.cursor), end: self.cursor + CURSOR.len() };
        }
        lexeme
    }
}

impl Lexer for Cut<'_> {
    fn scan(&self, input: &str, from: usize, mode: u32, memory: &mut Memory) -> Lexeme {
        // Some other text is lexed now and then, to ask what it would be.
        if !core::ptr::eq(input, self.text) || !self.lexer.reads_text() {
            self.lexer.scan(input, from, mode, memory)
        } else if from > self.cursor {
            Lexeme::empty(END, input.len())
        } else {
            self.instead_of(self.lexer.scan(&input[..self.cursor], from, mode, memory))
        }
    }

    fn has_modes(&self) -> bool {
        true
    }

    fn next(&self, tables: &Tables, input: &str, place: &mut Place, mode: u32, memory: &mut Memory) -> Lexeme {
        if self.lexer.reads_text() {
            return indented(self, tables, input, place, mode, memory);
        }
        if place.offset > self.cursor {
            return Lexeme::empty(END, input.len());
        }
        let lexeme = self.instead_of(self.lexer.next(tables, input, place, mode, memory));
        place.offset = lexeme.end;
        lexeme
    }
}

impl Entry<'_, '_> {
    /// What can stand at the byte `cursor` of `input`, if that has such a place.
    pub fn complete(self, input: &str, cursor: usize) -> Option<Completion> {
        let before = input.get(..cursor)?;
        let text = Some([before, CURSOR].concat()).filter(|text| Builder::holds(text))?;
        let cut = Cut { lexer: self.lexer, text: &text, cursor, letters: before.trim_end_matches(is_letter).len() };
        let entry = Entry { lexer: &cut, ..self };
        let job = Job { entry, input: &text, recovery: Recovery::Repair };
        let (mut progress, expected) = job.run_to(cursor, Product::Tree(Box::new(Follower::new(entry, &text, 0))));

        let found = progress.peek();
        let gap = progress.previous.map_or(0, |previous| previous.end)..text.len();
        let is_in_comment = found.start == cursor
            && self.tables.comments.is_some()
            && pieces(self.tables, &text, gap).last().is_some_and(|last| last.span().start < cursor);
        let is_free = !is_in_comment && !progress.ahead.stream.is_open(found);
        let is_token = |kind: &u32| *kind != END && self.tables.contexts.ends.iter().all(|end| end != *kind as usize);
        let kinds = Vec::from_iter(expected.iter().map(|one| one.kind).filter(|kind| is_free && is_token(kind)));

        progress.top();
        let reached = progress.output.follower()?.sink.builder.now();
        progress.abandon(Lexeme::empty(END, cursor));
        let Product::Tree(follower) = progress.output.product else { return None };
        let parse = follower.finish(Vec::new()).parse.into_owned();
        let word = if is_free { found.start.min(cursor)..cursor } else { cursor..cursor };
        Some(Completion { parse, kinds, word, leaves: reached.tokens, nodes: reached.nodes })
    }
}
