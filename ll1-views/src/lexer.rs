//! The lexer for patterns that are read at run time, and a parser made of it and the runtime's driver.

use ll1_grammar::Compiled;
use ll1_grammar::encode::{Encoded, encode};
use ll1_grammar::layout::Layout;
use ll1_grammar::model::{Outcome, Pattern, Skip};
use ll1_runtime::__private::{BlockComment, END, Entry, INVALID, Lexeme, Lexer, line_comment, tokens};
use ll1_runtime::Tokens;

/// A grammar that is ready to lex, and to parse if it is LL(1).
pub struct Parser<'a> {
    lexicon: &'a ll1_grammar::lexicon::Lexicon,
    /// For each pattern, what a match means and its text if it is a literal.
    rules: Vec<(&'a Outcome, &'a str)>,
    ignore_case: bool,
    encoded: Encoded,
}

impl<'a> Parser<'a> {
    pub fn new(Compiled { grammar, lexicon, running, .. }: &'a Compiled) -> Self {
        let text = |pattern: &'a Pattern| if let Pattern::Literal(text) = pattern { text.as_str() } else { "" };
        Self {
            lexicon,
            rules: grammar.lex_rules.iter().map(|rule| (&rule.outcome, text(&rule.pattern))).collect(),
            ignore_case: grammar.options.ignore_case,
            encoded: encode(grammar, lexicon, running, &Layout::new(&running.bnf)),
        }
    }

    /// The first entry point.
    pub fn entry(&self) -> Entry<'_> {
        Entry { tables: &self.encoded.tables, lexer: self, address: self.encoded.entries[0] }
    }

    pub fn tokens<'s>(&'s self, input: &'s str) -> Tokens<'s> {
        tokens(&self.encoded.tables, self, input)
    }
}

impl Lexer for Parser<'_> {
    fn scan(&self, input: &str, mut start: usize) -> Lexeme {
        while start < input.len() {
            let ((outcome, open), end) = match self.lexicon.longest(&input[start..]) {
                Ok((pattern, length)) => (self.rules[pattern], start + length),
                Err(length) => return Lexeme { kind: INVALID, start, end: start + length },
            };
            let rest = match outcome {
                Outcome::Token(token) => return Lexeme { kind: token.0, start, end },
                Outcome::Skip(Skip::Text) => Some(0),
                Outcome::Skip(Skip::Line) => Some(line_comment(&input[end..])),
                Outcome::Skip(Skip::Block { close, nested }) => {
                    BlockComment { open, close, nested: *nested, ignore_case: self.ignore_case }.length(&input[end..])
                }
            };
            let Some(rest) = rest else { return Lexeme { kind: INVALID, start, end: input.len() } };
            start = end + rest;
        }
        Lexeme::empty(END, input.len())
    }
}
