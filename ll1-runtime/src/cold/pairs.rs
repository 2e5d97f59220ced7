//! The brackets and keywords that are open, and what indentation says about which of them has lost its closer.
//!
//! A pair that has lost its closer takes that of the pair around it, which takes the next, and so on until one is left
//! open. Each theft shows as a closer that stands further out than its opener. So the blame is handed outwards from
//! theft to theft, and dropped at the first pair that closes in line. A closer too many is traced in the same way.

use crate::encoded::Tables;
use crate::hot::indent::measure;
use crate::hot::lexeme::Lexeme;
use alloc::vec::Vec;

/// An opener whose closer seems to be missing `before` a token.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    pub opener: Lexeme,
    pub before: Lexeme,
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub opener: Lexeme,
    pub closer: u32,
    /// The indentation of its line.
    indent: usize,
    /// Whether it has had a keyword that could also have opened a pair, as `do` can after `while`.
    has_had_opener: bool,
    /// The first token in it whose line is not indented as a part of it.
    outdent: Option<Lexeme>,
    /// The loss for which a pair in it has taken its closer.
    blame: Option<Loss>,
}

impl Open {
    pub fn loss(&self) -> Option<Loss> {
        self.blame.or(self.outdent.map(|before| Loss { opener: self.opener, before }))
    }
}

#[derive(Clone)]
pub(super) struct Pairs<'a> {
    tables: &'a Tables,
    input: &'a str,
    open: Vec<Open>,
    /// How many more are open around those.
    hidden: usize,
    /// The indentation of the current line.
    indent: usize,
    /// Whether any line has been indented. If none is, indentation says nothing.
    is_indented: bool,
    /// The last token, if that is a separator which begins its line. It may have followed a closer there.
    separator: Option<Lexeme>,
    /// A closer that seems to be one too many, and how many pairs are open around the last that it has shifted.
    stray: Option<(Lexeme, usize)>,
}

impl<'a> Pairs<'a> {
    pub fn new(tables: &'a Tables, input: &'a str) -> Self {
        Self { tables, input, open: Vec::new(), hidden: 0, indent: 0, is_indented: false, separator: None, stray: None }
    }

    /// The innermost pair that is open.
    pub fn innermost(&self) -> Option<&Open> {
        self.open.last().filter(|open| !open.opener.is_empty())
    }

    /// The closer to blame if one is left over here.
    pub fn stray(&self) -> Option<Lexeme> {
        self.stray.filter(|stray| stray.1 == self.depth()).map(|stray| stray.0)
    }

    fn depth(&self) -> usize {
        self.hidden + self.open.len()
    }

    /// A copy that has passed the tokens `ahead`, and has seen where the token `next` stands.
    pub fn after(&self, ahead: impl ExactSizeIterator<Item = Lexeme>, next: Lexeme) -> Self {
        let hidden = self.open.len().saturating_sub(ahead.len() + 1);
        let mut later = Self { open: self.open[hidden..].to_vec(), hidden, ..*self };
        ahead.for_each(|lexeme| later.note(lexeme));
        later.see(next);
        later
    }

    /// Takes in the indentation of a token's line, and says whether the token begins that.
    fn see(&mut self, lexeme: Lexeme) -> bool {
        let before = self.input[..lexeme.start].trim_end_matches([' ', '\t']);
        let begins_line = before.is_empty() || before.ends_with(['\n', '\r']);
        // In a grammar with an `indentation` line, indentation is syntax, and so no hint about the pairs.
        if lexeme.is_empty() || !begins_line || self.tables.indentation.is_some() {
            return false;
        }
        self.indent = measure(&self.input[before.len()..]).0.0;
        self.is_indented |= self.indent > 0;
        if let Some(open) = self.open.last_mut().filter(|open| self.is_indented && self.indent <= open.indent) {
            let is_own = lexeme.kind == open.closer || self.tables.is_middle(open.opener.kind, lexeme.kind);
            open.outdent =
                open.outdent.or((self.indent < open.indent || !is_own).then_some(self.separator.unwrap_or(lexeme)));
        }
        true
    }

    /// Passes a token that the parser has taken.
    pub fn note(&mut self, lexeme: Lexeme) {
        let begins_line = self.see(lexeme);
        self.separator = (begins_line && [",", ";"].contains(&self.tables.literal(lexeme.kind))).then_some(lexeme);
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
