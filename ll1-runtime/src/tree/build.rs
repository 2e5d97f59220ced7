//! Builds the flat tree from tokens and markers.

use super::{MISSING, NodeData, Parse, TokenData, Tree};
use crate::driver::{Input, Sink, Stop};
use crate::error::Error;
use crate::lexer::Lexeme;
use crate::marks::Marks;
use crate::tables::{NONE, Tables};
use alloc::{vec, vec::Vec};

/// A boundary between symbols: how many tokens and nodes lie before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    tokens: u32,
    nodes: u32,
}

impl Mark {
    /// The same boundary once a node has been put in before it.
    #[inline]
    #[must_use]
    pub fn shifted(self) -> Self {
        Self { nodes: self.nodes + 1, ..self }
    }
}

/// A tree under construction. Its nodes are in postorder, since markers come at the ends of productions.
pub struct Builder<'a> {
    tree: Tree<'a>,
    /// The starts of the finished symbols, when the table driver builds the tree.
    pub marks: Marks<Mark>,
}

impl<'a> Builder<'a> {
    /// Whether 32-bit offsets reach all of `input`.
    #[inline]
    pub(crate) fn holds(input: &str) -> bool {
        input.len() < u32::MAX as usize
    }

    pub(crate) fn new(tables: &'a Tables, input: &'a str) -> Self {
        Self { tree: Tree { tables, input, tokens: Vec::new(), nodes: Vec::new() }, marks: Marks::default() }
    }

    /// The boundary after all that has been parsed.
    #[inline(always)]
    pub fn now(&self) -> Mark {
        Mark { tokens: self.tree.tokens.len() as u32, nodes: self.tree.nodes.len() as u32 }
    }

    #[inline(always)]
    pub(crate) fn leaf(&mut self, Lexeme { kind, start, end }: Lexeme) {
        self.tree.tokens.push(TokenData { kind, start: start as u32, end: end as u32 });
    }

    /// Makes a node of all that was parsed since `from`.
    #[inline(always)]
    pub fn node(&mut self, production: u32, from: Mark) {
        self.tree.nodes.push(NodeData::between(production, from, self.now()));
    }

    /// Makes a node that ended at `to`, before symbols that are already parsed. Their marks must be [`Mark::shifted`].
    pub fn late_node(&mut self, production: u32, from: Mark, to: Mark) {
        self.tree.nodes.insert(to.nodes as usize, NodeData::between(production, from, to));
    }

    /// Adds a symbol that is one token.
    #[inline(always)]
    pub(crate) fn symbol(&mut self, lexeme: Lexeme) {
        self.marks.0.push(self.now());
        self.leaf(lexeme);
    }

    /// Adds a symbol for a rule that recovery gave up on.
    pub(crate) fn missing_rule(&mut self, rule: u32) {
        self.marks.0.push(self.now());
        self.node(MISSING | rule, self.now());
    }

    #[inline(always)]
    pub(crate) fn reduce(&mut self, marker: u32) {
        let marker = self.tree.tables.markers[marker as usize];
        let (over, now) = (marker.over as usize, self.now());
        self.marks.join(marker, now);
        if marker.production == NONE {
            return;
        }
        let from = self.marks.before(over + 1, now);
        if over == 0 {
            return self.node(marker.production, from);
        }
        self.late_node(marker.production, from, self.marks.before(over, now));
        self.marks.0.iter_mut().rev().take(over).for_each(|mark| *mark = mark.shifted());
    }

    /// Puts the nodes in preorder, and gives the root any tokens that were skipped around it.
    pub(crate) fn finish(self, errors: Vec<Error>) -> Parse<'a> {
        let mut tree = self.tree;
        let mut preorder = vec![NodeData::default(); tree.nodes.len()];
        // Where each ancestor's subtree starts in postorder. A node moves to its own start, plus one per ancestor.
        let mut ancestors: Vec<usize> = Vec::new();
        for (index, &node) in tree.nodes.iter().enumerate().rev() {
            while ancestors.last().is_some_and(|&start| start > index) {
                ancestors.pop();
            }
            let start = index - node.descendants as usize;
            preorder[start + ancestors.len()] = node;
            if start < index {
                ancestors.push(start);
            }
        }
        preorder[0].tokens = (0, tree.tokens.len() as u32);
        tree.nodes = preorder;
        Parse { tree, errors }
    }
}

impl NodeData {
    #[inline(always)]
    fn between(label: u32, from: Mark, to: Mark) -> Self {
        Self { label, tokens: (from.tokens, to.tokens), descendants: to.nodes - from.nodes }
    }
}

impl<'input> Sink<'input> for Builder<'_> {
    #[inline(always)]
    fn token(&mut self, input: &impl Input<'input>, _: bool) {
        self.symbol(input.lexeme());
    }

    #[inline(always)]
    fn mark(&mut self, marker: u32, _: &impl Input<'input>) -> Result<(), Stop> {
        self.reduce(marker);
        Ok(())
    }
}
