//! A parser for a grammar that is read at run time: the runtime's automaton and driver, on tables made here.

use crate::output::screen::Failure;
use ll1_grammar::Compiled;
use ll1_grammar::encode::{Encoded, automaton, encode};
use ll1_grammar::layout::Layout;
use ll1_runtime::__private::{Automaton, Entry, parsed_tokens, tokens};
use ll1_runtime::Tokens;

/// A grammar that is ready to lex, and to parse if it is LL(1).
pub struct Interpreter {
    pub automaton: Automaton,
    encoded: Encoded,
    /// Whether its tokens follow a parse.
    follows: bool,
}

impl Interpreter {
    /// Fails if the grammar is for a lexer of the user's.
    pub fn new(compiled: &Compiled) -> Result<Self, Failure> {
        if compiled.grammar.options.external {
            let message = "this grammar has `option lexer = external;`, and only your program can run that lexer";
            return Err(Failure::Message(format!(
                "{message}; `check`, `sets`, `table`, `rewrite` and `generate` work"
            )));
        }
        Ok(Self {
            automaton: automaton(compiled),
            encoded: encode(compiled, &Layout::new(&compiled.running.bnf)),
            follows: compiled.modes.contexts.is_some(),
        })
    }

    /// The first entry point.
    pub fn entry(&self) -> Entry<'_, '_> {
        Entry { tables: &self.encoded.tables, lexer: &self.automaton, address: self.encoded.entries[0] }
    }

    pub fn tokens<'s>(&'s self, input: &'s str) -> Tokens<'s> {
        let Encoded { tables, entries } = &self.encoded;
        if self.follows {
            parsed_tokens(tables, &self.automaton, entries, input)
        } else {
            tokens(tables, &self.automaton, input)
        }
    }
}
