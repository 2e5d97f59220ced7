//! The lexer as the cold path sees it: with the extent and the wording of lexical errors.

use super::error::{Error, ErrorKind};
use crate::encoded::{ANY_MODE, ORDINARY, Tables};
use crate::hot::driver::{Halt, Ignore, Machine, Stack, Stop};
use crate::hot::lexeme::{
    BAD_DEDENT, BAD_INDENT, BAD_SPAN, BAD_TABS, END, FIRST_FAULT, INVALID, Lexeme, MISPLACED, UNCLOSED_COMMENT,
    UNCLOSED_TOKEN,
};
use crate::hot::lexer::{Lexer, Memory, Place};
use crate::hot::lookahead::{Lookahead, Outcome, Question, Source, Spot};
use crate::text::escape::quote;
use crate::text::position::Locator;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{borrow::Cow, format, string::String};

#[derive(Clone)]
pub(crate) struct Stream<'a> {
    pub tables: &'a Tables,
    pub input: &'a str,
    pub locator: Locator<'a>,
    lexer: &'a dyn Lexer,
    memory: Memory,
    /// What the user's own lexer has said about its errors.
    pub messages: Cow<'a, [(Lexeme, String)]>,
    /// The openers that are never closed, by their starts.
    unclosed: BTreeMap<usize, Lexeme>,
    pub lookahead: Lookahead,
    /// The guards that fail, but whose way recovery goes on in.
    assumed: BTreeSet<Question>,
    /// The bytes after which a run of bad characters is cut.
    pub longest_run: usize,
}

impl<'a> Stream<'a> {
    pub fn new(tables: &'a Tables, lexer: &'a dyn Lexer, input: &'a str) -> Self {
        Self {
            tables,
            input,
            locator: Locator::new(input),
            lexer,
            memory: Memory::default(),
            messages: lexer.messages().into(),
            unclosed: BTreeMap::new(),
            lookahead: Lookahead::default(),
            assumed: BTreeSet::new(),
            longest_run: usize::MAX,
        }
    }

    /// The token after `place`. Bad text is widened to the whole mistake: a block that never ends, a broken string,
    /// or a run of bad characters.
    #[inline]
    pub fn next(&mut self, place: &mut Place, mode: u32) -> Lexeme {
        let lexeme = self.lexer.next(self.tables, self.input, place, mode, &mut self.memory);
        if lexeme.is_invalid() { self.widened(lexeme, place, mode) } else { lexeme }
    }

    #[cold]
    fn widened(&mut self, mut lexeme: Lexeme, place: &mut Place, mode: u32) -> Lexeme {
        match lexeme.kind {
            UNCLOSED_COMMENT | UNCLOSED_TOKEN => {
                self.unclosed.insert(lexeme.start, lexeme);
                (lexeme.kind, lexeme.end) = (INVALID, self.input.len());
            }
            INVALID if self.opens_string(lexeme) => lexeme.end = self.string_end(lexeme).0,
            INVALID => lexeme = self.bad_run(lexeme, mode),
            _ => return lexeme,
        }
        place.offset = lexeme.end;
        lexeme
    }

    /// The outcome of a guard in the input as it is.
    pub fn ask(&mut self, guard: u32, spot: Spot) -> Result<Outcome, Stop> {
        let source = Source { tables: self.tables, lexer: self.lexer, input: self.input, memory: &mut self.memory };
        self.lookahead.ask(source, guard, spot)
    }

    /// The same, unless it is assumed to hold.
    pub fn outcome(&mut self, guard: u32, spot: Spot) -> Result<Outcome, Stop> {
        if self.assumed.contains(&Question::new(guard, spot, &self.memory)) {
            return Ok(Outcome { holds: true, reach: 0 });
        }
        self.ask(guard, spot)
    }

    /// Lets a guard hold at `spot` from now on.
    pub fn assume(&mut self, guard: u32, spot: Spot) {
        self.assumed.insert(Question::new(guard, spot, &self.memory));
    }

    /// Feeds the token at `spot` to a machine that only recognises.
    pub fn feed(&mut self, machine: &mut Machine<impl Stack>, spot: Spot) -> Halt {
        machine.feed(self.tables, spot.lexeme, &mut |guard| Ok(self.outcome(guard, spot)?.holds), &mut Ignore)
    }

    /// The same, and says whether it matched.
    pub fn takes(&mut self, machine: &mut Machine<impl Stack>, spot: Spot) -> bool {
        self.feed(machine, spot) == Halt::Paused
    }

    /// The spot of a token that recovery makes up before `place`.
    pub fn invented(&mut self, kind: u32, mut place: Place) -> Spot {
        let lexeme = Lexeme::empty(kind, place.offset);
        self.tables.indentation.iter().for_each(|layout| layout.invent(&mut place, kind, &mut self.memory));
        Spot { lexeme, after: place }
    }

    fn bad_run(&mut self, mut run: Lexeme, mode: u32) -> Lexeme {
        while run.end - run.start < self.longest_run {
            let next = self.lexer.scan(self.input, run.end, mode, &mut self.memory);
            if next.kind != INVALID || next.start != run.end || self.opens_string(next) {
                break;
            }
            run.end = next.end;
        }
        let elsewhere = || self.lexer.scan(&self.input[..run.end], run.start, ANY_MODE, &mut Memory::default());
        let is_token = |token: Lexeme| token.kind < FIRST_FAULT && token.start == run.start;
        if self.tables.contexts.count > 0 && is_token(elsewhere()) { Lexeme { kind: MISPLACED, ..run } } else { run }
    }

    fn opens_string(&self, lexeme: Lexeme) -> bool {
        self.input[lexeme.start..].starts_with(|first| self.tables.quotes.contains(first))
    }

    /// The token that all of some other `text` would be.
    pub fn kind_of(&self, text: &str) -> Option<u32> {
        let lexeme = self.lexer.scan(text, 0, ORDINARY, &mut Memory::default());
        (lexeme.start == 0 && lexeme.end == text.len()).then_some(lexeme.kind)
    }

    /// Whether `lexeme` is a token for the end of a line.
    pub fn is_line_break(&self, lexeme: Lexeme) -> bool {
        let is_newline = self.tables.indentation.as_ref().is_some_and(|layout| lexeme.kind == layout.newline);
        is_newline || (!lexeme.is_empty() && self.input[lexeme.start..].starts_with(['\n', '\r']))
    }

    /// Whether `lexeme` is the end of input, or a token for that.
    pub fn is_end(&self, lexeme: Lexeme) -> bool {
        lexeme.kind == END || lexeme.start == self.input.len()
    }

    /// Whether no token with any text is left, from the one at `spot` on.
    pub fn is_used_up(&mut self, Spot { mut lexeme, mut after }: Spot) -> bool {
        while lexeme.is_empty() && lexeme.kind != END {
            lexeme = self.next(&mut after, ORDINARY);
        }
        lexeme.kind == END
    }

    /// Whether more input could end the string or block that `lexeme` begins, as a token for which `fits` holds.
    pub fn is_cut_off(&self, lexeme: Lexeme, fits: impl Fn(u32) -> bool) -> bool {
        if lexeme.end < self.input.len() {
            return false;
        }
        let text = &self.input[lexeme.start..];
        // After a backslash it takes two quotes.
        let closed = |quotes: usize| self.kind_of(&format!("{text}{}", text[..1].repeat(quotes)));
        let is_string = || self.is_open_string(lexeme) && [1, 2].into_iter().filter_map(closed).any(&fits);
        self.unclosed.contains_key(&lexeme.start) || is_string()
    }

    /// Whether `lexeme` is a string, comment or block that is not closed.
    pub fn is_open(&self, lexeme: Lexeme) -> bool {
        self.unclosed.contains_key(&lexeme.start) || self.is_open_string(lexeme)
    }

    /// Whether a list of tokens has been asked for more than it has.
    pub fn has_run_out(&self) -> bool {
        self.memory.has_run_out
    }

    /// Whether `lexeme` is a string that the end of its line has cut off.
    pub fn is_open_string(&self, lexeme: Lexeme) -> bool {
        lexeme.kind == INVALID && self.opens_string(lexeme) && !self.string_end(lexeme).1
    }

    /// Where a broken string ends, and whether that is at a closing quote and not at the end of its line.
    fn string_end(&self, lexeme: Lexeme) -> (usize, bool) {
        let bytes = self.input.as_bytes();
        let mut escaped = false;
        for (at, &byte) in bytes.iter().enumerate().skip(lexeme.start + 1) {
            if at >= lexeme.end && matches!(byte, b'\n' | b'\r') {
                return (at, false);
            }
            if at + 1 >= lexeme.end && byte == bytes[lexeme.start] && !escaped {
                return (at + 1, true);
            }
            escaped = byte == b'\\' && !escaped;
        }
        (bytes.len(), false)
    }

    /// The error for an invalid lexeme.
    pub fn error(&mut self, lexeme: Lexeme) -> Error {
        let Lexeme { start, end, .. } = lexeme;
        let text = &self.input[start..end];
        let position = self.locator.locate(start);
        let said = self.messages.partition_point(|(other, _)| (other.start, other.end) < (start, end));
        if let Some((_, message)) = self.messages.get(said).filter(|(other, _)| *other == lexeme) {
            return Error::new(ErrorKind::InvalidToken, start..end, position, message.replace(['\n', '\r'], " "));
        }
        let fault = match lexeme.kind {
            BAD_INDENT => Some((ErrorKind::Indentation, "unexpected indent: no block opens here")),
            BAD_DEDENT => Some((ErrorKind::Indentation, "this line's indentation matches no open block")),
            BAD_TABS => {
                Some((ErrorKind::Indentation, "tabs and spaces are mixed so that the width of a tab would matter"))
            }
            BAD_SPAN => Some((
                ErrorKind::BadSpan,
                "the lexer's next span is out of order, outside the input or inside a character",
            )),
            _ => None,
        };
        if let Some((kind, message)) = fault {
            return Error::new(kind, start..end, position, message.into());
        }
        let (what, opener) = if let Some(opener) = self.unclosed.get(&start).filter(|_| end == self.input.len()) {
            (if opener.kind == UNCLOSED_COMMENT { "comment" } else { "block" }, opener.end - start)
        } else if self.is_open_string(lexeme) {
            ("string", 1)
        } else {
            let what = match text.chars().nth(1) {
                None => "unexpected character",
                Some(_) if self.opens_string(lexeme) => "malformed string",
                Some(_) => "unexpected characters",
            };
            return Error::new(ErrorKind::InvalidToken, start..end, position, format!("{what} {}", quote(text)));
        };
        let message = format!("unclosed {what}: this {} is never closed", quote(&text[..opener]));
        let mut error = Error::new(ErrorKind::Unclosed, start..start + opener, position, message);
        error.0.opener = Some(error.span());
        error
    }
}
