//! Handles to the nodes and tokens of a tree.

use super::{INVENTED, MISSING, NodeData, PARENT, SKIPPED, Tree};
use crate::encoded::{RuleKind, TokenKind};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// A use of a written rule.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    index: u32,
    start: usize,
    end: usize,
}

impl<'a> Node<'a> {
    pub(super) fn root(tree: &'a Tree<'a>) -> Self {
        Self::new(tree, tree.nodes.len() as u32 - 1, 0)
    }

    /// A node without tokens has no place of its own: it goes to the end of the token before, but not ahead of its
    /// parent.
    fn new(tree: &'a Tree<'a>, index: u32, parent_start: usize) -> Self {
        let (first, after) = tree.nodes[index as usize].tokens;
        let end = tree.tokens.end_before(after).max(parent_start);
        Self { tree, index, start: if first < after { tree.tokens.span(first).start } else { end }, end }
    }

    fn data(self) -> NodeData {
        self.tree.nodes[self.index as usize]
    }

    fn label(self) -> u32 {
        self.data().label & !(MISSING | PARENT)
    }

    fn rule(self) -> u32 {
        if self.is_missing() { self.label() } else { self.tree.tables.heads[self.label() as usize] }
    }

    /// Its variant of the grammar's `Rule` enum, or `None` if `K` belongs to another grammar.
    pub fn kind<K: RuleKind>(self) -> Option<K> {
        K::find(self.tree.tables, self.rule())
    }

    /// The name of its rule.
    pub fn name(self) -> &'a str {
        &self.tree.tables.rules[self.rule() as usize]
    }

    /// The number of its production, from 1 in the order written. A missing node has none.
    pub fn production(self) -> Option<usize> {
        (!self.is_missing()).then(|| self.label() as usize + 1)
    }

    /// Whether recovery put it in for a rule that the input lacks.
    pub fn is_missing(self) -> bool {
        self.data().label & MISSING != 0
    }

    /// Its bytes, from its first token to its last.
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Its text.
    pub fn text(self) -> &'a str {
        &self.tree.input[self.span()]
    }

    /// The nodes and tokens directly under it.
    pub fn children(self) -> Children<'a> {
        let last = (self.data().label & PARENT != 0).then(|| self.index - 1);
        let first = last.map_or(self.index, |last| last - self.tree.nodes[last as usize].link);
        Children { parent: self, node: first, token: self.data().tokens.0 }
    }

    /// All tokens under it.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Leaf<'a>> {
        let (first, after) = self.data().tokens;
        (first..after).map(|index| Leaf { tree: self.tree, index })
    }

    /// This node and all nodes under it, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        self.walk().filter_map(|event| if let Event::Enter(node) = event { Some(node) } else { None })
    }

    /// This node and all that is under it, in source order.
    pub fn walk(self) -> Walk<'a> {
        Walk { start: Some(self), open: Vec::new() }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

/// A token in a tree.
#[derive(Clone, Copy)]
pub struct Leaf<'a> {
    tree: &'a Tree<'a>,
    index: u32,
}

impl<'a> Leaf<'a> {
    fn class(self) -> u32 {
        self.tree.tokens.kind(self.index) & !(SKIPPED | INVENTED)
    }

    /// Its variant of the grammar's `Token` enum. Text that is no token has none.
    pub fn kind<K: TokenKind>(self) -> Option<K> {
        K::find(self.tree.tables, self.class())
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

    /// The white space and comments between the token before and this one.
    pub fn leading_trivia(self) -> &'a str {
        self.tree.trivia(self.index)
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

/// What stands directly under a node.
#[derive(Clone, Copy, Debug)]
pub enum Child<'a> {
    /// A rule.
    Node(Node<'a>),
    /// A token.
    Leaf(Leaf<'a>),
}

impl<'a> Child<'a> {
    /// The name of its rule or token class.
    pub fn name(&self) -> &'a str {
        match self {
            Self::Node(node) => node.name(),
            Self::Leaf(leaf) => leaf.name(),
        }
    }

    /// Its bytes.
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Leaf(leaf) => leaf.span(),
        }
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'a> {
    parent: Node<'a>,
    node: u32,
    token: u32,
}

impl<'a> Iterator for Children<'a> {
    type Item = Child<'a>;

    fn next(&mut self) -> Option<Child<'a>> {
        let (tree, parent) = (self.parent.tree, self.parent.data());
        if self.node < self.parent.index && tree.nodes[self.node as usize].tokens.0 <= self.token {
            let node = Node::new(tree, self.node, self.parent.start);
            self.node += if self.node + 1 == self.parent.index { 1 } else { node.data().link };
            self.token = node.data().tokens.1;
            return Some(Child::Node(node));
        }
        (self.token < parent.tokens.1).then(|| {
            self.token += 1;
            Child::Leaf(Leaf { tree, index: self.token - 1 })
        })
    }
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A node begins.
    Enter(Node<'a>),
    /// A token.
    Leaf(Leaf<'a>),
    /// A node ends.
    Leave(Node<'a>),
}

/// The iterator of [`Node::walk`]. Its stack is on the heap.
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    start: Option<Node<'a>>,
    open: Vec<Children<'a>>,
}

impl<'a> Iterator for Walk<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        match self.start.take().map(Child::Node).or_else(|| self.open.last_mut()?.next()) {
            Some(Child::Node(node)) => {
                self.open.push(node.children());
                Some(Event::Enter(node))
            }
            Some(Child::Leaf(leaf)) => Some(Event::Leaf(leaf)),
            None => self.open.pop().map(|children| Event::Leave(children.parent)),
        }
    }
}
