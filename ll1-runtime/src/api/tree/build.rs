//! Builds the flat tree from tokens and markers.

use super::{Held, Leaves, MISSING, NodeData, PARENT, Parents, Parse, Tree};
use crate::api::error::Error;
use crate::encoded::{NONE, Tables};
use crate::hot::driver::{Input, Sink, Stop};
use crate::hot::lexeme::{Lexeme, Packed};
use crate::hot::lexer::Lexer;
use crate::hot::parser::Parser;
use crate::hot::starts::Starts;
use alloc::{vec, vec::Vec};

/// A boundary between symbols: how many tokens and nodes lie before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Boundary {
    pub(crate) tokens: u32,
    pub(crate) nodes: u32,
}

impl Boundary {
    /// The same boundary once so many `nodes` have been put in before it.
    #[inline]
    #[must_use]
    pub fn shifted(self, nodes: u32) -> Self {
        Self { nodes: self.nodes + nodes, ..self }
    }
}

/// A tree under construction.
pub struct Builder<'a> {
    pub(super) tables: &'a Tables,
    pub(super) input: &'a str,
    pub(super) tokens: Leaves,
    pub(super) nodes: Vec<NodeData>,
    /// The starts of the finished symbols, when the table driver builds the tree.
    pub starts: Starts<Boundary>,
}

impl<'a> Builder<'a> {
    /// Whether 32-bit offsets reach all of `input`.
    #[inline]
    pub(crate) fn holds(input: &str) -> bool {
        input.len() < u32::MAX as usize
    }

    pub(crate) fn new(tables: &'a Tables, input: &'a str) -> Self {
        Self { tables, input, tokens: Leaves::default(), nodes: vec![NodeData::default()], starts: Starts::default() }
    }

    /// The boundary after all that has been parsed.
    #[inline(always)]
    pub fn now(&self) -> Boundary {
        Boundary { tokens: self.tokens.len(), nodes: self.nodes.len() as u32 }
    }

    #[inline(always)]
    pub(crate) fn leaf(&mut self, lexeme: Lexeme) {
        if !self.tokens.push_quickly(lexeme) {
            self.rare_leaf(lexeme.into());
        }
    }

    #[cold]
    #[inline(never)]
    fn rare_leaf(&mut self, lexeme: Packed) {
        let lexeme = Lexeme::from(lexeme);
        if self.tokens.packed.len() == self.tokens.packed.capacity() {
            self.grow(lexeme.end);
        }
        self.tokens.push(lexeme);
    }

    /// Makes room for as much again as the first `read` bytes suggest. Doubling would copy more and leave more unused.
    #[cold]
    fn grow(&mut self, read: usize) {
        const LEAP: f64 = 16.0;
        let whole = self.input.len() as f64 / read.max(1) as f64 * 1.05;
        // A guess from a small start is not trusted far, and the last leap is a full one, so that it copies little.
        let factor = if whole > LEAP { whole / LEAP } else { whole }.clamp(1.25, LEAP);
        // A small file is mostly done with one allocation.
        let least = (self.input.len() / 4).min(1024) + 16;
        let more = |len: usize| ((len as f64 * (factor - 1.0)) as usize).max(least);
        self.tokens.packed.reserve_exact(more(self.tokens.packed.len()));
        self.nodes.reserve_exact(more(self.nodes.len()));
    }

    /// Makes a node of all that was parsed since `from`.
    #[inline(always)]
    pub fn node(&mut self, production: u32, from: Boundary) {
        let node = self.adopt(production, from, self.now());
        self.nodes.push(node);
    }

    /// The same, unless all that is one node already.
    #[inline(always)]
    pub fn collapsing_node(&mut self, production: u32, from: Boundary) {
        if !self.is_one_node(from, self.now()) {
            self.node(production, from);
        }
    }

    /// Makes a node that ended at `to`, before symbols that are already parsed. It gives the number of nodes that it has
    /// made, by which their starts must be [`Boundary::shifted`].
    pub fn late_node(&mut self, production: u32, from: Boundary, to: Boundary, collapses: bool) -> u32 {
        if collapses && self.is_one_node(from, to) {
            return 0;
        }
        let link = self.nodes[to.nodes as usize - 1].link;
        let node = self.adopt(production, from, to);
        self.nodes.insert(to.nodes as usize, NodeData { link, ..node });
        1
    }

    /// Whether one node holds all that lies between two boundaries.
    #[inline(always)]
    fn is_one_node(&self, from: Boundary, to: Boundary) -> bool {
        let size = to.nodes - from.nodes;
        size > 0
            && self.nodes[to.nodes as usize - 1].tokens == (from.tokens, to.tokens)
            && self.nodes[from.nodes as usize - 1].link == size
    }

    /// Makes the soft keyword after `from` a token of this kind.
    #[inline]
    pub fn rename(&mut self, from: Boundary, kind: u32) {
        self.tokens.rename(from.tokens, kind);
    }

    /// Makes the parent of the finished nodes between two boundaries.
    ///
    /// A node with no parent yet links to the next such node, so the one before `from` links to the first child.
    #[inline(always)]
    fn adopt(&mut self, mut label: u32, from: Boundary, to: Boundary) -> NodeData {
        let (nodes, size) = (&mut self.nodes, to.nodes - from.nodes);
        let to_first = core::mem::replace(&mut nodes[from.nodes as usize - 1].link, size + 1);
        if size > 0 {
            nodes[to.nodes as usize - 1].link = size - to_first;
            label |= PARENT;
        }
        NodeData { label, tokens: (from.tokens, to.tokens), link: 0 }
    }

    /// Adds a symbol that is one token.
    #[inline(always)]
    pub(crate) fn symbol(&mut self, lexeme: Lexeme) {
        self.starts.0.push(self.now());
        self.leaf(lexeme);
    }

    /// Adds a symbol for a rule that recovery gave up on.
    pub(crate) fn missing_rule(&mut self, rule: u32) {
        self.starts.0.push(self.now());
        self.node(MISSING | rule, self.now());
    }

    /// Runs a marker: that of a written production makes a node, and that of a soft keyword renames a leaf.
    #[inline(always)]
    pub(crate) fn reduce(&mut self, marker: u32) {
        let marker = self.tables.markers[marker as usize];
        let over = marker.window.over as usize;
        let now = self.now();
        self.starts.join(marker.window, now);
        if marker.production == NONE {
            if marker.renames != NONE {
                self.rename(self.starts.before(over + 1, now), marker.renames);
            }
            return;
        }
        let from = self.starts.before(over + 1, now);
        match (over, marker.collapses) {
            (0, false) => self.node(marker.production, from),
            (0, true) => self.collapsing_node(marker.production, from),
            (_, collapses) => {
                let added = self.late_node(marker.production, from, self.starts.before(over, now), collapses);
                for start in self.starts.0.iter_mut().rev().take(over) {
                    *start = start.shifted(added);
                }
            }
        }
    }

    /// Gives the root any tokens that were skipped around it.
    pub(crate) fn finish(self, errors: Vec<Error>) -> Parse<'a> {
        let Self { tables, input, tokens, mut nodes, .. } = self;
        if let Some(root) = nodes.last_mut() {
            root.tokens = (0, tokens.len());
        }
        let tree = Tree { tables: Held::Borrowed(tables), input: input.into(), tokens, nodes, parents: Parents::new() };
        Parse { tree, errors }
    }
}

impl<'input> Sink<'input> for Builder<'_> {
    const TAKES_ENDINGS: bool = true;

    #[inline(always)]
    fn end(&mut self, marker: u32) {
        let marker = &self.tables.markers[marker as usize];
        if marker.production == NONE && marker.window.inputs == 1 {
            return;
        }
        let starts = &mut self.starts.0;
        let first = starts.len() - marker.window.inputs as usize;
        let from = starts[first];
        starts.truncate(first + 1);
        match marker.production {
            NONE => {}
            production if marker.collapses => self.collapsing_node(production, from),
            production => self.node(production, from),
        }
    }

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

impl<'input, L: Lexer> Parser<'input, L, Builder<'input>> {
    /// Moves the lookahead into the tree.
    #[inline(always)]
    pub fn leaf(&mut self) {
        self.sink.leaf(self.cursor.ahead);
        self.bump();
    }
}
