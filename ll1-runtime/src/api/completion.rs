//! What can stand at a cursor.

use super::tree::{Node, Parse};
use crate::encoded::{Tables, TokenKind};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// What can stand at a cursor, going by the text before it. Errors in that text are repaired first.
#[derive(Clone)]
pub struct Completion {
    /// The tree of that text, with all that it lacks filled in.
    pub(crate) parse: Parse<'static>,
    pub(crate) kinds: Vec<u32>,
    pub(crate) word: Range<usize>,
    /// How many leaves and nodes of the tree were there when the parser came to the cursor.
    pub(crate) leaves: u32,
    pub(crate) nodes: u32,
}

impl Completion {
    /// The tokens that can stand in the place of the [word](Self::word), whether or not they begin with it. Within a
    /// comment or a string there are none.
    pub fn tokens(&self) -> impl Iterator<Item = Candidate<'_>> {
        self.kinds.iter().map(|&kind| Candidate { tables: self.parse.tree().tables(), kind })
    }

    /// The word that is begun just before the cursor. It is empty after a blank or a symbol.
    pub fn word(&self) -> &str {
        &self.parse.tree().text()[self.span()]
    }

    /// The bytes of that word, which a completion replaces.
    pub fn span(&self) -> Range<usize> {
        self.word.clone()
    }

    /// The rules that have begun before the word and not ended, from the innermost to the entry point. Each has the
    /// children that were read, and then missing ones.
    pub fn rules(&self) -> impl Iterator<Item = Node<'_>> {
        self.parse.tree().unfinished(self.leaves, self.nodes)
    }
}

impl fmt::Debug for Completion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Completion")
            .field("word", &self.word())
            .field("tokens", &Vec::from_iter(self.tokens()))
            .field("rules", &Vec::from_iter(self.rules()))
            .finish()
    }
}

/// A class of token that can stand at a cursor.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    tables: &'a Tables,
    kind: u32,
}

impl<'a> Candidate<'a> {
    /// Its variant of the grammar's `Token` enum, or `None` if `K` belongs to another grammar.
    pub fn kind<K: TokenKind>(self) -> Option<K> {
        K::find(self.tables, self.kind)
    }

    /// Whether it is this class.
    pub fn is<K: TokenKind>(self, token: K) -> bool {
        self.kind() == Some(token)
    }

    /// Its name, as in a tree. An unnamed literal is called by its text.
    pub fn name(self) -> &'a str {
        self.tables.token_name(self.kind)
    }

    /// Its text, if it is a keyword or a symbol.
    pub fn literal(self) -> Option<&'a str> {
        Some(self.tables.literal(self.kind)).filter(|text| !text.is_empty())
    }
}

impl fmt::Debug for Candidate<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
