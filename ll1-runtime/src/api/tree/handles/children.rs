//! What stands directly under a node, from either end.

use super::{Child, Children, Leaf, Node};
use crate::api::tree::{NodeData, PARENT};
use core::ops::Range;

impl<'a> Child<'a> {
    /// The node, if it is one.
    pub fn as_node(self) -> Option<Node<'a>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// The leaf, if it is one.
    pub fn as_leaf(self) -> Option<Leaf<'a>> {
        if let Self::Leaf(leaf) = self { Some(leaf) } else { None }
    }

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

    /// Its text.
    pub fn text(&self) -> &'a str {
        match self {
            Self::Node(node) => node.text(),
            Self::Leaf(leaf) => leaf.text(),
        }
    }

    /// Its text, borrowed from the `input` that was parsed, so that it can outlive the tree.
    pub fn text_in(self, input: &str) -> &str {
        input.get(self.span()).unwrap_or_default()
    }

    /// The node or leaf after it under the same parent.
    pub fn next_sibling(self) -> Option<Self> {
        let mut rest = match self {
            Self::Node(node) => Children::of(node.parent()?).starting_at(node.index, node.data().tokens.0),
            Self::Leaf(leaf) => {
                let (parent, next) = leaf.parent_and_next();
                Children::of(parent).starting_at(next, leaf.index)
            }
        };
        rest.nth(1)
    }

    /// The node or leaf before it under the same parent.
    pub fn prev_sibling(self) -> Option<Self> {
        let mut rest = match self {
            Self::Node(node) => Children::of(node.parent()?).ending_at(node.index + 1, node.data().tokens.1),
            Self::Leaf(leaf) => Children::of(leaf.parent()).ending_at(leaf.nodes_before(), leaf.index + 1),
        };
        rest.nth_back(1)
    }
}

/// The index of the first node that is directly under the one at `index`.
fn first_child(nodes: &[NodeData], index: u32) -> Option<u32> {
    let last = (nodes[index as usize].label & PARENT != 0).then(|| index - 1)?;
    Some(last - nodes[last as usize].link)
}

impl<'a> Children<'a> {
    pub(super) fn of(parent: Node<'a>) -> Self {
        let first = first_child(&parent.tree.nodes, parent.index).unwrap_or(parent.index);
        let (from, to) = parent.data().tokens;
        Self { parent, nodes: first..parent.index, tokens: from..to }
    }

    fn starting_at(mut self, node: u32, token: u32) -> Self {
        (self.nodes.start, self.tokens.start) = (node, token);
        self
    }

    fn ending_at(mut self, node: u32, token: u32) -> Self {
        (self.nodes.end, self.tokens.end) = (node, token);
        self
    }

    fn node(&self, index: u32) -> Node<'a> {
        Node::new(self.parent.tree, index, self.parent.span().start)
    }

    fn leaf(&self, index: u32) -> Child<'a> {
        Child::Leaf(Leaf { tree: self.parent.tree, index })
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Child<'a>;

    fn next(&mut self) -> Option<Child<'a>> {
        let nodes = &self.parent.tree.nodes;
        let first = self.nodes.clone().next().filter(|&first| nodes[first as usize].tokens.0 <= self.tokens.start);
        let Some(first) = first else { return self.tokens.next().map(|index| self.leaf(index)) };
        let NodeData { tokens, link, .. } = nodes[first as usize];
        self.nodes.start += if first + 1 == self.nodes.end { 1 } else { link };
        self.tokens.start = tokens.1;
        Some(Child::Node(self.node(first)))
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let nodes = &self.parent.tree.nodes;
        let last = self.nodes.clone().next_back().filter(|&last| nodes[last as usize].tokens.1 >= self.tokens.end);
        let Some(last) = last else { return self.tokens.next_back().map(|index| self.leaf(index)) };
        // The sibling before it lies before all that is under it.
        self.nodes.end = last;
        while let Some(under) = first_child(nodes, self.nodes.end).filter(|_| !self.nodes.is_empty()) {
            self.nodes.end = under;
        }
        self.tokens.end = nodes[last as usize].tokens.0;
        Some(Child::Node(self.node(last)))
    }
}
