//! The flat, lossless tree. Nothing here recurses, so its depth is no danger.

mod build;
mod export;
mod forest;
mod leaves;
mod walk;

pub use build::{Boundary, Builder};
pub(crate) use forest::{Forest, Subtree};
pub(crate) use leaves::{INVENTED, SKIPPED};
pub use walk::{Child, Children, Event, Leaf, Node, Walk};

use crate::api::error::Error;
use crate::encoded::Tables;
use alloc::{vec, vec::Vec};
use core::{fmt, iter};
use leaves::Leaves;

/// In a node's label: the rest is a rule that the input lacks, not a production.
const MISSING: u32 = 1 << 31;
/// In a node's label: there are nodes under it. The last of its children then comes just before it.
const PARENT: u32 = 1 << 30;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct NodeData {
    /// The index of a written production, with [`MISSING`] and [`PARENT`].
    label: u32,
    /// The range of tokens under it.
    tokens: (u32, u32),
    /// The distance on to its next sibling, or for the last one back to the first.
    link: u32,
}

const _: () = assert!(size_of::<NodeData>() <= 16);

/// A tree and the errors that were met on the way to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse<'a> {
    tree: Tree<'a>,
    errors: Vec<Error>,
}

impl<'a> Parse<'a> {
    /// The errors in input order. There are none exactly if the input is valid.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The tree, which covers broken input too.
    pub fn tree(&self) -> &Tree<'a> {
        &self.tree
    }
}

/// A parse tree, shaped as the grammar was written. It displays as the input, byte for byte.
///
/// Two trees are equal if they have the same text and shape.
#[derive(Clone)]
pub struct Tree<'a> {
    tables: &'a Tables,
    pub(crate) input: &'a str,
    tokens: Leaves,
    /// In postorder, the order in which productions end: a placeholder first, and the root last.
    nodes: Vec<NodeData>,
}

impl Tree<'_> {
    /// The node of the entry point.
    pub fn root(&self) -> Node<'_> {
        Node::root(self)
    }

    /// Every node and token in source order.
    pub fn walk(&self) -> Walk<'_> {
        self.root().walk()
    }

    /// The production numbers of the leftmost derivation.
    pub fn derivation(&self) -> impl Iterator<Item = usize> {
        self.root().descendants().filter_map(Node::production)
    }

    /// The leftmost derivation as lists of symbol names, from the entry point to the tokens.
    pub fn sentential_forms(&self) -> impl Iterator<Item = Vec<&str>> {
        let mut done = Vec::new();
        let mut pending = vec![Child::Node(self.root())];
        let expansions = iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Child::Node(node) if !node.is_missing() => {
                        let at = pending.len();
                        pending.extend(
                            node.children().filter(|child| !matches!(child, Child::Leaf(leaf) if leaf.is_skipped())),
                        );
                        pending[at..].reverse();
                        return Some(done.iter().copied().chain(pending.iter().rev().map(Child::name)).collect());
                    }
                    other => done.push(other.name()),
                }
            }
        });
        iter::once(vec![self.root().name()]).chain(expansions)
    }

    /// The skipped text between token `index` and the one before it; past the last token, the text after that.
    fn trivia(&self, index: u32) -> &str {
        let end = if index < self.tokens.len() { self.tokens.span(index).start } else { self.input.len() };
        &self.input[self.tokens.end_before(index)..end]
    }

    /// The white space and comments after the last token.
    pub fn trailing_trivia(&self) -> &str {
        self.trivia(self.tokens.len())
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for leaf in self.root().leaves() {
            f.write_str(leaf.leading_trivia())?;
            f.write_str(leaf.text())?;
        }
        f.write_str(self.trailing_trivia())
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.indented())
    }
}

impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.input == other.input && self.tokens == other.tokens && self.nodes == other.nodes
    }
}

impl Eq for Tree<'_> {}
