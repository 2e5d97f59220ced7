//! Turns line breaks and leading blanks into tokens, by Python's rules.
//!
//! A fault in the indentation is one token, after which the parser still gets as many blocks closed as opened.

use super::lexeme::{BAD_DEDENT, BAD_INDENT, BAD_TABS, END, Lexeme, Packed};
use super::lexer::{Lexer, Line, Memory, OpenBlock, Place};
use super::scan::{line_comment, spaces};
use crate::encoded::{Indentation, ORDINARY, Tables};
use core::cmp::Ordering;

/// The token at `place`, among those of `lexer` and those of the grammar's `indentation`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn indented(
    lexer: &impl Lexer,
    tables: &Tables,
    input: &str,
    place: &mut Place,
    mode: u32,
    memory: &mut Memory,
) -> Lexeme {
    let Some(layout) = &tables.indentation else { return place.scan(lexer, input, mode, memory) };
    if place.line != Line::Inside {
        return layout.start_line(lexer, input, place, mode, memory).into();
    }
    loop {
        let (ended, lexeme) = (place.ended, place.scan(lexer, input, mode, memory));
        if lexeme.kind != layout.newline && !lexeme.is_empty() {
            layout.nest(place, lexeme.kind);
            return lexeme;
        } else if place.brackets == 0 {
            (place.line, place.ended) = (Line::Fresh, ended);
            return Lexeme { kind: layout.newline, ..lexeme };
        } else if lexeme.is_empty() {
            return Lexeme { kind: END, ..lexeme };
        }
    }
}

/// The columns of the first character of `line` that is no blank, and its offset.
#[inline]
pub(crate) fn measure(line: &str) -> ((usize, usize), usize) {
    let spaces = spaces(line.as_bytes(), 0);
    let (mut wide, mut narrow) = (spaces, spaces);
    for (offset, &byte) in (spaces..).zip(&line.as_bytes()[spaces..]) {
        (wide, narrow) = match byte {
            b' ' => (wide + 1, narrow + 1),
            b'\t' => (wide / 8 * 8 + 8, narrow + 1),
            b'\x0C' => (0, 0),
            _ => return ((wide, narrow), offset),
        };
    }
    ((wide, narrow), line.len())
}

/// As in Python, a line that is only a skipped `\` at the margin leaves the indentation to the next one.
#[inline]
fn after_joins(input: &str, mut line_start: usize, first_token: usize) -> usize {
    loop {
        line_start += match &input.as_bytes()[line_start..first_token] {
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', b'\n' | b'\r', ..] => 2,
            _ => return line_start,
        };
    }
}

impl Memory {
    #[inline]
    fn block(&self, number: usize) -> OpenBlock {
        number.checked_sub(1).map_or_else(OpenBlock::default, |index| self.blocks[index])
    }

    fn open(&mut self, block: OpenBlock) -> usize {
        self.blocks.push(block);
        self.blocks.len()
    }
}

impl Place {
    /// Keeps the next token from starting before `end`. A contextual one could otherwise take the blanks again.
    fn pass(&mut self, end: usize) {
        match &mut self.line {
            Line::Found(last_end) => *last_end = end,
            _ => self.offset = self.offset.max(end),
        }
    }

    /// The first token of the line at `start`, where the lexer has `found` one that takes nearly any text. That must
    /// take neither the indentation, nor a line that is blank or only a comment.
    #[cold]
    fn without_layout(
        &mut self,
        lexer: &impl Lexer,
        input: &str,
        start: usize,
        found: Lexeme,
        mode: u32,
        memory: &mut Memory,
    ) -> Lexeme {
        let first = start + measure(&input[start..]).1;
        let end = first + line_comment(&input[first..]);
        let is_blank = || lexer.scan(&input[..end], first, ORDINARY, &mut Memory::default()).is_empty();
        if self.line == Line::Fresh && is_blank() {
            self.offset = end;
            self.scan(lexer, input, ORDINARY, memory)
        } else if found.start < first {
            self.offset = first;
            self.scan(lexer, input, mode, memory)
        } else {
            found
        }
    }

    #[inline]
    fn stays(&self, line: &str, memory: &Memory) -> bool {
        let block = memory.block(self.index);
        measure(line).0 == block.columns && !block.is_invented
    }
}

impl Indentation {
    /// The next token of a line that has given none of its own yet.
    #[inline(never)]
    fn start_line(&self, lexer: &impl Lexer, input: &str, place: &mut Place, mode: u32, memory: &mut Memory) -> Packed {
        let last_end = place.offset;
        loop {
            if let Line::Found(last_end) = place.line {
                let due = self.settle(input, last_end, place, mode, memory);
                place.pass(due.map_or(last_end, |lexeme| lexeme.end));
                if let Some(lexeme) = due {
                    return lexeme.into();
                }
            }
            let Place { offset: start, ended, .. } = *place;
            if lexer.skips_spaces(mode) {
                place.offset = spaces(input.as_bytes(), start);
            }
            let mut lexeme = place.scan(lexer, input, mode, memory);
            if self.free_text.get(lexeme.kind as usize) == Some(&true) {
                lexeme = place.without_layout(lexer, input, start, lexeme, mode, memory);
            }
            if lexeme.kind == self.newline {
                continue;
            }
            let start = after_joins(input, start, lexeme.start);
            // Most lines stay in their block, and then the token need not be found again.
            if place.line == Line::Fresh && (lexeme.is_empty() || !place.stays(&input[start..], memory)) {
                let start = if lexeme.is_empty() { input.len() } else { start };
                (place.line, place.offset, place.ended) = (Line::Found(last_end), start, ended);
                continue;
            }
            place.line = if lexeme.is_empty() { place.line } else { Line::Inside };
            self.nest(place, lexeme.kind);
            return if place.brackets > 0 && lexeme.is_empty() { Lexeme { kind: END, ..lexeme } } else { lexeme }
                .into();
        }
    }

    /// The next token for the blanks at `place`, if one is still due.
    fn settle(
        &self,
        input: &str,
        last_end: usize,
        place: &mut Place,
        mode: u32,
        memory: &mut Memory,
    ) -> Option<Lexeme> {
        let (start, (columns, width)) = (place.offset, measure(&input[place.offset..]));
        let fault = |kind| Some(Lexeme { kind, start, end: start + width });
        let mut block = memory.block(place.index);
        while columns.0 < block.columns.0 || (columns.0 == block.columns.0 && block.is_invented) {
            let outer = memory.block(block.outer);
            let is_between = columns.0 > outer.columns.0;
            // A line between two levels goes to the nearer. A hidden block is part of the one around it.
            if is_between && (block.is_hidden || 2 * columns.0 > block.columns.0 + outer.columns.0) {
                (place.index, place.line) =
                    (memory.open(OpenBlock { columns, is_doubtful: true, ..block }), Line::Settled);
                return fault(BAD_DEDENT);
            }
            place.index = if is_between { memory.open(OpenBlock { is_hidden: true, ..block }) } else { block.outer };
            if !block.is_hidden {
                return Some(Lexeme::empty(self.dedent, last_end));
            }
            block = outer;
        }
        let order = columns.0.cmp(&block.columns.0);
        let is_mixed = order != columns.1.cmp(&block.columns.1);
        let is_new_mix = is_mixed && !place.tabs_reported;
        place.tabs_reported = is_mixed || (place.tabs_reported && place.index > 0);
        if is_new_mix {
            return fault(BAD_TABS);
        }
        place.line = Line::Settled;
        if order == Ordering::Equal {
            return None;
        }
        let is_hidden = !self.may_indent[mode as usize];
        place.index = memory.open(OpenBlock { columns, outer: place.index, is_hidden, ..OpenBlock::default() });
        match is_hidden {
            false => Some(Lexeme::empty(self.indent, start + width)),
            true if is_mixed || block.is_doubtful => None,
            true => fault(BAD_INDENT),
        }
    }

    /// Counts the brackets that a token opens or closes.
    #[inline(always)]
    pub(crate) fn nest(&self, place: &mut Place, kind: u32) {
        let open = i64::from(place.brackets) + i64::from(self.nesting(kind));
        place.brackets = open.max(0) as u32;
    }

    #[inline(always)]
    pub(crate) fn nesting(&self, kind: u32) -> i8 {
        self.nesting.get(kind as usize).copied().unwrap_or(0)
    }

    /// Goes on as if a token that recovery has made up had been in the input.
    pub(crate) fn invent(&self, place: &mut Place, kind: u32, memory: &mut Memory) {
        self.nest(place, kind);
        if kind == self.indent {
            let columns = memory.block(place.index).columns;
            place.index =
                memory.open(OpenBlock { columns, outer: place.index, is_invented: true, ..OpenBlock::default() });
            let last_end = if let Line::Found(last_end) = place.line { last_end } else { place.offset };
            place.line = place.line.max(Line::Settled);
            place.pass(last_end);
        }
    }
}
