//! What a parse that did not reach the end has built: its tokens, and the nodes that it has finished. Recovery copies
//! those whole, and so need not parse their text again.

use super::build::Builder;
use super::{Leaves, NodeData, PARENT};
use crate::encoded::Tables;
use crate::hot::lexeme::Lexeme;
use alloc::vec::Vec;
use core::ops::Range;

/// A finished node, with the index of the first node under it.
#[derive(Clone, Copy)]
pub(crate) struct Subtree {
    first: u32,
    root: u32,
}

/// Siblings that are still to come: the next, and the root of the last.
#[derive(Clone, Copy)]
struct Siblings {
    next: Subtree,
    last: u32,
}

/// Finished nodes, which are asked for in the order of the input.
pub(crate) struct Forest<'a> {
    tables: &'a Tables,
    tokens: Leaves,
    nodes: Vec<NodeData>,
    /// The innermost siblings are last.
    pending: Vec<Siblings>,
}

impl<'a> Forest<'a> {
    /// Takes all that `builder` has, and leaves it empty.
    pub fn take(builder: &mut Builder<'a>) -> Self {
        let empty = Builder::new(builder.tables, builder.input);
        let Builder { tables, tokens, nodes, .. } = core::mem::replace(builder, empty);
        Self { tables, tokens, nodes, pending: Vec::new() }
    }

    /// Lets its nodes be asked for, from the start.
    pub fn rewind(&mut self) {
        // The placeholder links to the first node that has no parent, and each of those to the next.
        let next = Subtree { first: 1, root: self.nodes[0].link };
        let last = self.nodes.len() as u32 - 1;
        self.pending = Vec::from_iter((last > 0).then_some(Siblings { next, last }));
    }

    /// How many tokens start before the byte `limit`.
    pub fn tokens_before(&self, limit: usize) -> usize {
        let tokens = &self.tokens;
        let ended = tokens.ended_by(limit);
        let is_late = |count: &u32| *count > 0 && tokens.span(count - 1).start >= limit;
        (0..=ended).rfind(|count| !is_late(count)).unwrap_or(0) as usize
    }

    /// The end of its last token.
    pub fn end(&self) -> usize {
        self.tokens.end_before(self.tokens.len())
    }

    #[inline]
    pub fn lexeme(&self, token: u32) -> Lexeme {
        self.tokens.lexeme(token)
    }

    /// The indices of the tokens under a node.
    pub fn tokens(&self, subtree: Subtree) -> Range<u32> {
        let (from, to) = self.nodes[subtree.root as usize].tokens;
        from..to
    }

    /// The node of `rule` that begins with the first of some `tokens`, and ends before the last.
    pub fn find(&mut self, rule: u32, tokens: Range<u32>) -> Option<Subtree> {
        loop {
            let subtree = self.pending.last()?.next;
            let NodeData { label, tokens: (from, to), .. } = self.nodes[subtree.root as usize];
            if from > tokens.start {
                return None;
            }
            self.pass(subtree);
            if to <= tokens.start {
                continue;
            }
            if from == tokens.start && to < tokens.end && self.tables.heads[(label & !PARENT) as usize] == rule {
                return Some(subtree);
            }
            if label & PARENT != 0 {
                let last = subtree.root - 1;
                let next = Subtree { first: subtree.first, root: last - self.nodes[last as usize].link };
                self.pending.push(Siblings { next, last });
            }
        }
    }

    /// Moves on from the next node to the one after it.
    fn pass(&mut self, Subtree { root, .. }: Subtree) {
        let next = Subtree { first: root + 1, root: root + self.nodes[root as usize].link };
        if self.pending.pop_if(|siblings| siblings.last == root).is_none()
            && let Some(siblings) = self.pending.last_mut()
        {
            siblings.next = next;
        }
    }
}

impl Builder<'_> {
    /// Makes room for all of `forest`.
    pub(crate) fn reserve_for(&mut self, forest: &Forest<'_>) {
        const SPARE: usize = 64;
        self.tokens.packed.reserve(forest.tokens.packed.len() + SPARE);
        self.nodes.reserve(forest.nodes.len() + SPARE);
    }

    /// Adds a symbol that is a copy of a finished node.
    pub(crate) fn graft(&mut self, forest: &Forest<'_>, subtree: Subtree) {
        self.starts.0.push(self.now());
        let tokens = forest.tokens(subtree);
        let shift = self.tokens.len().wrapping_sub(tokens.start);
        self.tokens.extend_from(&forest.tokens, tokens);

        let nodes = &mut self.nodes;
        let copied = &forest.nodes[subtree.first as usize..=subtree.root as usize];
        let before = nodes.len() - 1;
        nodes[before].link = copied.len() as u32;
        let moved = |node: &NodeData| NodeData {
            tokens: (node.tokens.0.wrapping_add(shift), node.tokens.1.wrapping_add(shift)),
            ..*node
        };
        nodes.extend(copied.iter().map(moved));
        nodes[before + copied.len()].link = 0;
    }
}
