//! A parser for a grammar that is read at run time: the runtime's automaton and driver, on tables made here.

use ll1_grammar::Compiled;
use ll1_grammar::encode::{Encoded, automaton, encode};
use ll1_grammar::layout::Layout;
use ll1_runtime::__private::{Automaton, Entry, tokens};
use ll1_runtime::Tokens;

/// A grammar that is ready to lex, and to parse if it is LL(1).
pub struct Parser {
    pub automaton: Automaton,
    encoded: Encoded,
    /// Whether its tokens follow a parse.
    follows: bool,
}

impl Parser {
    pub fn new(compiled: &Compiled) -> Self {
        Self {
            automaton: automaton(compiled),
            encoded: encode(compiled, &Layout::new(&compiled.running.bnf)),
            follows: compiled.grammar.has_contextual_tokens() && compiled.modes.contexts.is_some(),
        }
    }

    /// The first entry point.
    pub fn entry(&self) -> Entry<'_> {
        Entry { tables: &self.encoded.tables, lexer: &self.automaton, address: self.encoded.entries[0] }
    }

    pub fn tokens<'s>(&'s self, input: &'s str) -> Tokens<'s> {
        if self.follows { self.entry().tokens(input) } else { tokens(&self.encoded.tables, &self.automaton, input) }
    }
}
