//! The brackets and keywords that are open, and what indentation says about which of them has lost its closer.
//!
//! A pair that has lost its closer takes that of the pair around it, which takes the next, and so on until one is left
//! open. Each theft shows as a closer that stands further out than its opener. So the blame is handed outwards from
//! theft to theft, and dropped at the first pair that closes in line. A closer too many is traced in the same way.

use crate::encoded::Tables;
use crate::hot::indent::measure;
use crate::hot::lexeme::Lexeme;
use alloc::vec::Vec;

/// The most pairs that end with an unfinished line.
const MOST_CLOSED: usize = 16;

/// An opener whose closer seems to be missing `before` a token.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    pub opener: Lexeme,
    pub before: Lexeme,
    /// The end of the opener's line, if that token begins the next.
    pub line_end: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub opener: Lexeme,
    pub closer: u32,
    /// The number of its line among those with tokens, and the indentation of that.
    line: usize,
    indent: usize,
    /// Whether it has had a keyword that could also have opened a pair, as `do` can after `while`.
    has_had_opener: bool,
    /// The loss at the first token in it whose line is not indented as a part of it.
    outdent: Option<Loss>,
    /// The loss for which a pair in it has taken its closer.
    blame: Option<Loss>,
}

impl Open {
    pub fn loss(&self) -> Option<Loss> {
        self.blame.or(self.outdent)
    }
}

#[derive(Clone)]
pub(super) struct Pairs<'a> {
    tables: &'a Tables,
    input: &'a str,
    /// A [`bit`] for each opener, closer and separator. Within a line, other tokens change nothing.
    notable: u128,
    open: Vec<Open>,
    /// How many more are open around those.
    hidden: usize,
    /// The number of the current line, and its indentation.
    line: usize,
    pub indent: usize,
    /// The end of the last token.
    end: usize,
    /// Whether any line has been indented. If none is, indentation says nothing.
    is_indented: bool,
    /// The last token if that is a separator, and whether it begins its line. It may have followed a closer.
    separator: Option<(Lexeme, bool)>,
    /// A closer that seems to be one too many, and how many pairs are open around the last that it has shifted.
    stray: Option<(Lexeme, usize)>,
}

/// The bit for a kind of token, which it can share with others.
fn bit(kind: u32) -> u128 {
    1 << (kind % u128::BITS)
}

impl<'a> Pairs<'a> {
    pub fn new(tables: &'a Tables, input: &'a str) -> Self {
        let brackets = tables.pairs.iter().flat_map(|pair| [pair.0, pair.1]);
        let separators = tables.kinds().filter(|&kind| tables.is_separator(kind));
        Self {
            tables,
            input,
            notable: brackets.chain(separators).fold(0, |bits, kind| bits | bit(kind)),
            open: Vec::new(),
            hidden: 0,
            line: 0,
            indent: 0,
            end: 0,
            is_indented: false,
            separator: None,
            stray: None,
        }
    }

    /// The innermost pair that is open.
    pub fn innermost(&self) -> Option<&Open> {
        self.open.last().filter(|open| !open.opener.is_empty())
    }

    /// The closer to blame if one is left over here.
    pub fn stray(&self) -> Option<Lexeme> {
        self.stray.filter(|stray| stray.1 == self.depth()).map(|stray| stray.0)
    }

    /// How many pairs are open.
    pub fn depth(&self) -> usize {
        self.hidden + self.open.len()
    }

    /// Whether `open` is a bracket on the current line.
    pub fn is_new_bracket(&self, open: &Open) -> bool {
        open.line == self.line && self.tables.is_opening_bracket(open.opener.kind)
    }

    /// How many pairs may end with the current line, if the next begins with a token of this kind at `indent`.
    ///
    /// Those of keywords must have opened on that line. Otherwise the line is whole, and a block has lost its closer.
    pub fn closable(&self, next: u32, indent: usize) -> usize {
        let is_closable = |open: &&Open| {
            let is_left = indent < open.indent || (indent == open.indent && !self.is_own(open, next));
            let is_bracket = self.tables.is_opening_bracket(open.opener.kind);
            let is_new = open.line == self.line;
            if indent > open.indent {
                is_bracket && is_new
            } else {
                is_left && (is_new || (is_bracket && open.loss().is_none()))
            }
        };
        self.open.iter().rev().take(MOST_CLOSED).take_while(is_closable).count()
    }

    /// Whether a token is one of a pair's own, which stands in line with its opener.
    fn is_own(&self, open: &Open, kind: u32) -> bool {
        kind == open.closer || self.tables.is_middle(open.opener.kind, kind)
    }

    /// A copy for trials that pass so many `tokens`, and may then end a line.
    pub fn branch(&self, tokens: usize) -> Self {
        let left_out = self.open.len().saturating_sub(tokens + MOST_CLOSED + 1);
        Self { open: self.open[left_out..].to_vec(), hidden: self.hidden + left_out, ..*self }
    }

    /// A copy that has passed the tokens `ahead`, and has seen where the token `next` stands.
    pub fn after(&self, ahead: impl ExactSizeIterator<Item = Lexeme>, next: Lexeme) -> Self {
        let mut later = self.branch(ahead.len());
        ahead.for_each(|lexeme| later.note(lexeme));
        later.see(next);
        later
    }

    /// The indentation of a token, if it begins its line.
    #[inline]
    pub fn indent_of(&self, lexeme: Lexeme) -> Option<usize> {
        let before = &self.input.as_bytes()[..lexeme.start];
        let line_start = before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')).map_or(0, |last| last + 1);
        let begins_line = line_start == 0 || matches!(before[line_start - 1], b'\n' | b'\r');
        (begins_line && !lexeme.is_empty()).then(|| measure(&self.input[line_start..]).0.0)
    }

    /// Takes in the indentation of a token's line, and says whether the token begins that.
    fn see(&mut self, lexeme: Lexeme) -> bool {
        let Some(indent) = self.indent_of(lexeme) else { return false };
        self.indent = indent;
        self.line += 1;
        // In a grammar with an `indentation` line, indentation is syntax, and so no hint about the pairs.
        if self.tables.indentation.is_some() {
            return false;
        }
        self.is_indented |= indent > 0;
        let Some(open) = self.open.last().filter(|open| self.is_indented && open.outdent.is_none()) else {
            return true;
        };
        if indent < open.indent || (indent == open.indent && !self.is_own(open, lexeme.kind)) {
            let line_end = (open.line + 1 == self.line).then_some(self.end);
            let is_bracket = self.tables.is_opening_bracket(open.opener.kind);
            let separator =
                self.separator.filter(|&(_, begins_line)| begins_line || (line_end.is_some() && is_bracket));
            let loss =
                Loss { opener: open.opener, before: separator.map_or(lexeme, |separator| separator.0), line_end };
            let innermost = self.open.len() - 1;
            self.open[innermost].outdent = Some(loss);
        }
        true
    }

    /// Passes a token that the parser has taken.
    #[inline(always)]
    pub fn note(&mut self, lexeme: Lexeme) {
        let gap = lexeme.start.wrapping_sub(self.end);
        let follows_directly = gap <= 1 && self.end > 0 && {
            let bytes = self.input.as_bytes();
            bytes[self.end - 1] > b' ' && (gap == 0 || bytes[self.end] == b' ')
        };
        if follows_directly && self.notable & bit(lexeme.kind) == 0 {
            (self.separator, self.end) = (None, lexeme.end);
        } else {
            self.note_fully(lexeme);
        }
    }

    fn note_fully(&mut self, lexeme: Lexeme) {
        let begins_line = self.see(lexeme);
        self.separator = (matches!(self.tables.literal(lexeme.kind).as_bytes(), b",")
            || (begins_line && self.tables.is_separator(lexeme.kind)))
        .then_some((lexeme, begins_line));
        self.end = self.end.max(lexeme.end);
        if let Some(closed) = self.open.pop_if(|open| open.closer == lexeme.kind) {
            return self.hand_on(closed, lexeme, begins_line);
        }
        let Some(closer) = self.tables.closer(lexeme.kind) else { return };
        match self.open.last_mut() {
            Some(open) if !open.has_had_opener && self.tables.is_middle(open.opener.kind, lexeme.kind) => {
                open.has_had_opener = true
            }
            _ => self.open.push(Open {
                opener: lexeme,
                closer,
                line: self.line,
                indent: self.indent,
                has_had_opener: false,
                outdent: None,
                blame: None,
            }),
        }
    }

    fn hand_on(&mut self, closed: Open, closer: Lexeme, begins_line: bool) {
        let (depth, inner) = (self.depth(), self.stray.take_if(|stray| stray.1 > self.hidden + self.open.len()));
        if begins_line && self.indent > closed.indent {
            self.stray = Some((inner.map_or(closer, |stray| stray.0), depth));
        } else if let Some(outer) = self.open.last_mut().filter(|outer| outer.closer == closer.kind)
            && !closer.is_empty()
            && self.indent < closed.indent
        {
            outer.blame = closed.loss().or(outer.blame);
        }
    }

    /// Passes a token that recovery has given up on.
    pub fn give_up(&mut self, kind: u32) {
        self.open.pop_if(|open| open.closer == kind);
    }
}
