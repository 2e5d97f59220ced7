//! A handle to a node of a tree.

use super::{Child, Children, Event, Leaf, Node, Walk};
use crate::api::tree::{MISSING, NodeData, PARENT, Tree};
use crate::encoded::RuleKind;
use core::hash::{Hash, Hasher};
use core::ops::Range;
use core::{fmt, iter, ptr};

impl<'a> Node<'a> {
    /// The node with this index, where its parent is not at hand.
    pub(in crate::api::tree) fn at(tree: &'a Tree<'a>, index: u32) -> Self {
        let outwards = iter::successors(Some(index), |&index| tree.parents.of(&tree.nodes, index));
        let tokens = outwards.map(|index| tree.nodes[index as usize].tokens).find(|(first, after)| first < after);
        Self::new(tree, index, tokens.map_or(0, |(first, _)| tree.tokens.span(first).start))
    }

    /// A node without tokens has no place of its own: it goes to the end of the token before, but not ahead of its
    /// parent.
    pub(super) fn new(tree: &'a Tree<'a>, index: u32, parent_start: usize) -> Self {
        let (first, after) = tree.nodes[index as usize].tokens;
        let end = tree.tokens.end_before(after).max(parent_start);
        Self { tree, index, start: if first < after { tree.tokens.span(first).start } else { end }, end }
    }

    pub(super) fn data(self) -> NodeData {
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
        K::find(&self.tree.tables, self.rule())
    }

    /// Whether it is a node of this rule.
    pub fn is<K: RuleKind>(self, rule: K) -> bool {
        self.kind() == Some(rule)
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

    /// Its text, borrowed from the `input` that was parsed, so that it can outlive the tree.
    pub fn text_in(self, input: &str) -> &str {
        input.get(self.span()).unwrap_or_default()
    }

    /// The node that it is directly under. The root has none.
    ///
    /// The first call on a tree makes an index of four bytes a node, and each later one is a look-up.
    pub fn parent(self) -> Option<Self> {
        Some(Self::at(self.tree, self.tree.parents.of(&self.tree.nodes, self.index)?))
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |node| node.parent())
    }

    /// The node or leaf after it under the same parent.
    pub fn next_sibling(self) -> Option<Child<'a>> {
        Child::Node(self).next_sibling()
    }

    /// The node or leaf before it under the same parent.
    pub fn prev_sibling(self) -> Option<Child<'a>> {
        Child::Node(self).prev_sibling()
    }

    /// The nodes and tokens directly under it.
    pub fn children(self) -> Children<'a> {
        Children::of(self)
    }

    /// Just the nodes among those.
    pub fn child_nodes(self) -> impl DoubleEndedIterator<Item = Self> {
        self.children().filter_map(Child::as_node)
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
        Walk::new(self)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
