//! A handle to a token of a tree.

use super::{Child, Leaf, Node};
use crate::api::tree::{INVENTED, SKIPPED, Tree, Trivia, trivia};
use crate::encoded::TokenKind;
use core::hash::{Hash, Hasher};
use core::ops::Range;
use core::{fmt, ptr};

impl<'a> Leaf<'a> {
    fn class(self) -> u32 {
        self.tree.tokens.kind(self.index) & !(SKIPPED | INVENTED)
    }

    /// Its variant of the grammar's `Token` enum. Text that is no token has none.
    pub fn kind<K: TokenKind>(self) -> Option<K> {
        K::find(&self.tree.tables, self.class())
    }

    /// Whether it is a token of this class.
    pub fn is<K: TokenKind>(self, token: K) -> bool {
        self.kind() == Some(token)
    }

    /// Its text as the grammar spells it, if it is a keyword or a symbol.
    pub fn literal(self) -> Option<&'a str> {
        Some(self.tree.tables.literal(self.class())).filter(|text| !text.is_empty())
    }

    /// The name of its class. An unnamed literal is called by its text.
    pub fn name(self) -> &'a str {
        self.tree.tables.token_name(self.class())
    }

    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        self.tree.tokens.span(self.index)
    }

    /// Its text.
    pub fn text(self) -> &'a str {
        &self.tree.input[self.span()]
    }

    /// Its text, borrowed from the `input` that was parsed, so that it can outlive the tree.
    pub fn text_in(self, input: &str) -> &str {
        input.get(self.span()).unwrap_or_default()
    }

    /// The blanks and comments between the token before and this one.
    pub fn leading_trivia(self) -> &'a str {
        &self.tree.input[self.tree.gap(self.index)]
    }

    /// The same, one by one.
    pub fn trivia(self) -> impl Iterator<Item = Trivia<'a>> {
        trivia::pieces(&self.tree.tables, &self.tree.input, self.tree.gap(self.index))
    }

    /// The node that it is directly under.
    pub fn parent(self) -> Node<'a> {
        self.parent_and_next().0
    }

    /// Its parent, and the index of the first node after it under that. With no such node, that is the parent's own.
    pub(super) fn parent_and_next(self) -> (Node<'a>, u32) {
        let Tree { nodes, parents, .. } = self.tree;
        let mut index = self.nodes_before();
        let mut child = index;
        // A node that begins after the token lies within a later sibling.
        while nodes[index as usize].tokens.0 > self.index {
            child = index;
            index = parents.of(nodes, index).expect("the root holds every token");
        }
        (Node::at(self.tree, index), child)
    }

    /// How many nodes end before it. They are the first ones, since nodes are kept in the order in which they end.
    pub(super) fn nodes_before(self) -> u32 {
        self.tree.nodes.partition_point(|node| node.tokens.1 <= self.index) as u32
    }

    /// Its parent, the parent of that, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'a>> {
        self.parent().ancestors()
    }

    /// The node or leaf after it under the same parent.
    pub fn next_sibling(self) -> Option<Child<'a>> {
        Child::Leaf(self).next_sibling()
    }

    /// The node or leaf before it under the same parent.
    pub fn prev_sibling(self) -> Option<Child<'a>> {
        Child::Leaf(self).prev_sibling()
    }

    /// Whether recovery put it in for a token that the input lacks. Its text is then empty.
    pub fn is_missing(self) -> bool {
        self.tree.tokens.kind(self.index) & INVENTED != 0
    }

    /// Whether recovery passed over it, so that it is no part of its parent's production.
    pub fn is_skipped(self) -> bool {
        self.tree.tokens.kind(self.index) & SKIPPED != 0
    }
}

impl fmt::Debug for Leaf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

impl PartialEq for Leaf<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Leaf<'_> {}

impl Hash for Leaf<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
