//! Handles to the parts of a tree. Each leads to the others, so the types are here, and their methods in a file each.

mod children;
mod leaf;
mod node;
mod walk;

use super::Tree;
use alloc::vec::Vec;
use core::ops::Range;

/// A use of a written rule. Two are equal if they are the same node of the same tree.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) index: u32,
    start: usize,
    end: usize,
}

/// A token in a tree. Two are equal if they are the same token of the same tree.
#[derive(Clone, Copy)]
pub struct Leaf<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) index: u32,
}

/// What stands directly under a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Child<'a> {
    /// A rule.
    Node(Node<'a>),
    /// A token.
    Leaf(Leaf<'a>),
}

/// The iterator of [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'a> {
    parent: Node<'a>,
    /// From the index of the first child node that is left, to just past that of the last.
    nodes: Range<u32>,
    /// The tokens that are left, with those under such nodes.
    tokens: Range<u32>,
}

/// One step of a [`Walk`]. For each node there is `Enter`, then the steps of its children, then `Leave`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
