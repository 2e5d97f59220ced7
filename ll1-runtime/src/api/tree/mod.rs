//! The flat, lossless tree. Nothing here recurses, so its depth is no danger.

mod build;
mod export;
mod forest;
mod handles;
mod leaves;
mod parents;
mod trivia;

pub use build::{Boundary, Builder};
pub(crate) use forest::{Forest, Subtree};
pub use handles::{Child, Children, Event, Leaf, Node, Walk};
pub(crate) use leaves::{INVENTED, SKIPPED};
pub(crate) use trivia::pieces;
pub use trivia::{Trivia, TriviaKind};

use crate::api::error::Error;
use crate::encoded::Tables;
use alloc::{borrow::Cow, boxed::Box, vec, vec::Vec};
use core::ops::{Deref, Range};
use core::{fmt, iter};
use leaves::Leaves;
use parents::Parents;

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

    /// The same parse with a copy of the input, so that it borrows nothing. It can be stored, or sent to a thread.
    pub fn into_owned(self) -> Parse<'static> {
        let Tree { tables, input, tokens, nodes, parents } = self.tree;
        let tables = match tables.find_static {
            Some(find) => Held::Borrowed(find()),
            None => Held::Copied(Box::new(Tables::clone(&tables))),
        };
        Parse { tree: Tree { tables, input: input.into_owned().into(), tokens, nodes, parents }, errors: self.errors }
    }
}

/// The tables of a tree. Only those of a grammar that was read at run time are ever copied.
#[derive(Clone)]
enum Held<'a> {
    Borrowed(&'a Tables),
    Copied(Box<Tables>),
}

impl Deref for Held<'_> {
    type Target = Tables;

    #[inline]
    fn deref(&self) -> &Tables {
        match self {
            Self::Borrowed(tables) => tables,
            Self::Copied(tables) => tables,
        }
    }
}

/// A parse tree, shaped as the grammar was written. It displays as the input, byte for byte.
///
/// Two trees are equal if they have the same text and shape.
#[derive(Clone)]
pub struct Tree<'a> {
    tables: Held<'a>,
    input: Cow<'a, str>,
    tokens: Leaves,
    /// In postorder, the order in which productions end: a placeholder first, and the root last.
    nodes: Vec<NodeData>,
    parents: Parents,
}

impl Tree<'_> {
    /// The node of the entry point.
    pub fn root(&self) -> Node<'_> {
        Node::at(self, self.nodes.len() as u32 - 1)
    }

    /// The whole input.
    pub fn text(&self) -> &str {
        &self.input
    }

    /// The leaf whose span holds the byte at `offset`. There is none in blanks and comments, or past the end.
    pub fn leaf_at(&self, offset: usize) -> Option<Leaf<'_>> {
        let index = self.tokens.ended_by(offset);
        Some(Leaf { tree: self, index }).filter(|leaf| index < self.tokens.len() && leaf.span().start <= offset)
    }

    /// The smallest node whose span holds all of `range`, or else the root. There is none if the input has no such range.
    ///
    /// An empty range between two tokens that touch counts as part of the later one.
    pub fn covering(&self, range: Range<usize>) -> Option<Node<'_>> {
        self.input.get(range.clone())?;
        let before = || Some(Leaf { tree: self, index: self.tokens.ended_by(range.start).checked_sub(1)? });
        let covers = |node: &Node<'_>| node.span().start <= range.start && range.end <= node.span().end;
        let found = self.leaf_at(range.start).or_else(before).and_then(|leaf| leaf.ancestors().find(covers));
        Some(found.unwrap_or_else(|| self.root()))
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

    pub(crate) fn tables(&self) -> &Tables {
        &self.tables
    }

    /// The nodes that had begun and not ended when there were only so many `leaves` and `nodes`, from the inside out.
    pub(crate) fn unfinished(&self, leaves: u32, nodes: u32) -> impl Iterator<Item = Node<'_>> {
        let innermost = leaves.checked_sub(1).map_or(self.root(), |index| Leaf { tree: self, index }.parent());
        innermost.ancestors().filter(move |node| node.index >= nodes || *node == self.root())
    }

    /// The bytes that are skipped before token `index`; past the last token, those after that.
    fn gap(&self, index: u32) -> Range<usize> {
        let end = if index < self.tokens.len() { self.tokens.span(index).start } else { self.input.len() };
        self.tokens.end_before(index)..end
    }

    /// The blanks and comments after the last token.
    pub fn trailing_trivia(&self) -> &str {
        &self.input[self.gap(self.tokens.len())]
    }

    /// The same, one by one.
    pub fn trivia_at_end(&self) -> impl Iterator<Item = Trivia<'_>> {
        pieces(&self.tables, &self.input, self.gap(self.tokens.len()))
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
