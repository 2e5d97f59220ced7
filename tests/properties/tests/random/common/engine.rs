//! Runs the engine on the text of a random grammar.

use ll1::__private::{END, Entry, Lexeme, Lexer, Memory};
use ll1_grammar::encode::{Encoded, encode};
use ll1_grammar::layout::Layout;
use ll1_grammar::{Compiled, Host, TokenId, compile};
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;

/// The grammar, and whether it is LL(1).
pub fn compiled(text: &str) -> (Compiled, bool) {
    well_formed(text).expect(text)
}

/// The same, unless it has other errors than conflicts.
pub fn well_formed(text: &str) -> Option<(Compiled, bool)> {
    let mut diagnostics = Vec::new();
    let draft = read_file("", text.as_bytes(), &Hints::default(), &mut Sources::default(), &mut diagnostics);
    Some((compile(&draft, Host::Nobody, &mut diagnostics)?, !diagnostics.iter().any(Diagnostic::is_error)))
}

pub fn kind(compiled: &Compiled, letter: char) -> TokenId {
    compiled.grammar.tokens.entries().find(|(_, token)| token.literal == Some(letter.into())).unwrap().0
}

/// The parser of a grammar that is LL(1).
pub struct Parser(Encoded, [u32; 3]);

impl Parser {
    pub fn new(compiled: &Compiled) -> Self {
        let encoded = encode(compiled, &Layout::new(&compiled.running.bnf));
        Self(encoded, ['a', 'b', 'c'].map(|letter| kind(compiled, letter).0))
    }

    pub fn entry(&self) -> Entry<'_, '_> {
        Entry { tables: &self.0.tables, lexer: self, address: self.0.entries[0] }
    }
}

impl Lexer for Parser {
    fn scan(&self, input: &str, from: usize, _: u32, _: &mut Memory) -> Lexeme {
        let found = input.bytes().enumerate().skip(from).find(|&(_, byte)| byte != b' ');
        found.map_or(Lexeme::empty(END, input.len()), |(start, byte)| Lexeme {
            kind: self.1[usize::from(byte - b'a')],
            start,
            end: start + 1,
        })
    }
}
