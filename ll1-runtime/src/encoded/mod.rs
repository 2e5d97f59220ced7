//! A grammar as plain arrays: static in generated code, built at run time by the binary.

mod arrays;
mod contexts;
mod guards;
mod marker;
mod patterns;

pub use arrays::{Array, Shorts, Text};
pub use contexts::{ANY_MODE, Contexts, ORDINARY};
pub use guards::{FIRST_TEST, GuardInfo, Guards, Test};
pub use marker::{MarkerInfo, Window};
pub use patterns::{Automaton, Block, GroupOp, Indentation, ModeInfo, PatternInfo, PatternRole, Reach};

use alloc::{borrow::Cow, vec, vec::Vec};

/// Stands for "no such address, rule or production" in the arrays.
pub const NONE: u32 = u32::MAX;

/// One symbol of a production's body, as the driver executes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Match this token.
    Token(u32),
    /// Match this token, whose text an action reads.
    Text(u32),
    /// Expand this nonterminal, which is one level deeper if the flag is set.
    Call(u32, bool, Rest),
    /// Run this marker.
    Mark(u32),
    /// The body ends.
    Return,
}

impl Op {
    /// The token that it matches.
    pub(crate) fn token(self) -> Option<u32> {
        if let Self::Token(kind) | Self::Text(kind) = self { Some(kind) } else { None }
    }
}

/// What a body holds after a call, and so whether the driver has to come back to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    /// Nothing.
    Nothing,
    /// Markers only.
    Marks,
    /// Tokens or nonterminals.
    Symbols,
}

/// The bodies of all productions, and the LL(1) table that chooses between them.
///
/// The table is packed by row displacement: the rows overlap in `cells`, and each cell names its owner.
#[derive(Clone, Debug)]
pub struct Program {
    /// The bodies, end to end.
    pub code: Array<Op>,
    /// For each nonterminal, where its row starts in `cells` and the body for tokens that the row leaves out. For the
    /// table back end, a row for each address follows, which gives the marker of an [`Tables::ending`].
    pub rows: Array<(u32, u32)>,
    /// The owning nonterminal and the address of a body.
    pub cells: Array<(u32, u32)>,
    /// The nesting limit.
    pub max_depth: u32,
}

/// How a token is named.
#[derive(Clone, Debug)]
pub struct TokenInfo {
    /// Its name in trees and traces.
    pub name: Text,
    /// Its wording in error messages.
    pub words: Text,
    /// Its text if it is a literal, or else nothing.
    pub literal: Text,
}

impl TokenInfo {
    /// The entry for static text.
    pub const fn new(name: &'static str, words: &'static str, literal: &'static str) -> Self {
        Self { name: Cow::Borrowed(name), words: Cow::Borrowed(words), literal: Cow::Borrowed(literal) }
    }
}

/// A nonterminal of the grammar that runs.
#[derive(Clone, Debug)]
pub struct NonterminalInfo {
    /// Its name in traces and tables.
    pub name: Text,
    /// The written rule that it parses, or [`NONE`] for a helper.
    pub rule: u32,
    /// The address of its shortest body.
    pub shortest: u32,
    /// Whether it derives the empty string.
    pub nullable: bool,
    /// Whether a finished node of its rule that begins where it is called must be all that it parses there.
    pub is_one_node: bool,
}

impl NonterminalInfo {
    /// The entry for static text.
    pub const fn new(name: &'static str, rule: u32, shortest: u32, nullable: bool, is_one_node: bool) -> Self {
        Self { name: Cow::Borrowed(name), rule, shortest, nullable, is_one_node }
    }
}

/// Everything the runtime knows about a grammar.
#[derive(Clone, Debug)]
pub struct Tables {
    /// The productions and the table.
    pub program: Program,
    /// The tokens. The first is the end of input.
    pub tokens: Array<TokenInfo>,
    /// The nonterminals.
    pub nonterminals: Array<NonterminalInfo>,
    /// The head and body address of each production that runs, in the order of their numbers and addresses.
    pub bodies: Array<(u32, u32)>,
    /// The markers.
    pub markers: Array<MarkerInfo>,
    /// The FIRST sets, one run of bits per nonterminal.
    pub first: Array<u8>,
    /// The FOLLOW sets, laid out like `first`.
    pub follow: Array<u8>,
    /// The names of the written rules.
    pub rules: Array<Text>,
    /// The `#[expected]` wording of each, or else nothing.
    pub wordings: Array<Text>,
    /// Each bracket or keyword that opens something, with its closer, in order.
    pub pairs: Array<(u32, u32)>,
    /// Each such keyword with each other that can stand before its closer, in order.
    pub middles: Array<(u32, u32)>,
    /// The rule of each written production.
    pub heads: Array<u32>,
    /// The guards.
    pub guards: Guards,
    /// What the lexer needs to know of the parser.
    pub contexts: Contexts,
    /// The tokens that stand for the layout of lines.
    pub indentation: Option<Indentation>,
    /// The quote characters with which a regex token can begin.
    pub quotes: Text,
    /// A lexer whose only tokens are the skips that are more than blanks, if there are any.
    pub comments: Option<Automaton>,
    /// If these tables are a `static`, a function that gives it.
    pub find_static: Option<fn() -> &'static Tables>,
}

impl Program {
    /// The body to expand `nonterminal` with, a test that finds it, or [`NONE`].
    ///
    /// A nullable or only production is chosen for any token that selects no other, as recursive descent does.
    #[inline(always)]
    pub fn choose(&self, nonterminal: u32, token: u32) -> u32 {
        let (start, otherwise) = self.rows[nonterminal as usize];
        match self.cells.get(start as usize + token as usize) {
            Some(&(owner, body)) if owner == nonterminal => body,
            _ => otherwise,
        }
    }

    /// The operations from `address` to the end of its body.
    pub(crate) fn body(&self, address: u32) -> &[Op] {
        let rest = &self.code[address as usize..];
        &rest[..rest.iter().position(|&op| op == Op::Return).unwrap_or(rest.len())]
    }
}

impl Tables {
    /// The one marker that does for a tree all that the body does from `address` on, if `token` selects nothing there.
    #[inline(always)]
    pub fn ending(&self, address: u32, token: u32) -> Option<u32> {
        let row = self.nonterminals.len() + address as usize;
        self.program.rows.get(row).filter(|row| row.1 != NONE)?;
        Some(self.program.choose(row as u32, token)).filter(|&marker| marker != NONE)
    }

    fn contains(&self, sets: &[u8], nonterminal: u32, token: u32) -> bool {
        let (width, token) = (self.tokens.len().div_ceil(8), token as usize);
        token < self.tokens.len() && sets[nonterminal as usize * width + token / 8] & (1 << (token % 8)) != 0
    }

    pub(crate) fn in_first(&self, nonterminal: u32, token: u32) -> bool {
        self.contains(&self.first, nonterminal, token)
    }

    /// The bits of a FIRST set.
    pub(crate) fn first_set(&self, nonterminal: u32) -> &[u8] {
        let width = self.tokens.len().div_ceil(8);
        &self.first[nonterminal as usize * width..][..width]
    }

    pub(crate) fn in_follow(&self, nonterminal: u32, token: u32) -> bool {
        self.contains(&self.follow, nonterminal, token)
    }

    /// The cell as a textbook has it, where [`Program::choose`] also fills the empty ones.
    pub(crate) fn cell(&self, nonterminal: u32, token: u32) -> u32 {
        let nullable = self.nonterminals[nonterminal as usize].nullable;
        if self.in_first(nonterminal, token) || (nullable && self.in_follow(nonterminal, token)) {
            self.program.choose(nonterminal, token)
        } else {
            NONE
        }
    }

    /// Whether the token before `address` is a soft keyword that can only be standing as a name.
    pub(crate) fn is_renamed(&self, address: u32) -> bool {
        let Op::Mark(marker) = self.program.code[address as usize] else { return false };
        self.markers[marker as usize].renames != NONE && self.markers[marker as usize].window.over == 0
    }

    /// The token that closes what this one opens.
    pub(crate) fn closer(&self, opener: u32) -> Option<u32> {
        self.pairs.binary_search_by_key(&opener, |pair| pair.0).ok().map(|index| self.pairs[index].1)
    }

    pub(crate) fn is_opening_bracket(&self, kind: u32) -> bool {
        !self.literal(kind).starts_with(char::is_alphabetic) && self.closer(kind).is_some()
    }

    pub(crate) fn is_separator(&self, kind: u32) -> bool {
        matches!(self.literal(kind), "," | ";")
    }

    /// Whether a symbol is a nonterminal that can be empty.
    pub(crate) fn is_nullable(&self, symbol: Op) -> bool {
        matches!(symbol, Op::Call(nonterminal, ..) if self.nonterminals[nonterminal as usize].nullable)
    }

    /// The tokens of the shortest text for a symbol, or the first of them if that is very long.
    pub(crate) fn shortest_tokens(&self, symbol: Op) -> Vec<u32> {
        const MOST_STEPS: usize = 1000;
        let (mut tokens, mut pending) = (Vec::new(), vec![symbol]);
        for _ in 0..MOST_STEPS {
            match pending.pop() {
                None => break,
                Some(symbol) if self.is_nullable(symbol) => {}
                Some(Op::Call(nonterminal, ..)) => {
                    pending.extend(self.program.body(self.nonterminals[nonterminal as usize].shortest).iter().rev());
                }
                Some(other) => tokens.extend(other.token()),
            }
        }
        tokens
    }

    pub(crate) fn is_closer(&self, kind: u32) -> bool {
        self.pairs.iter().any(|pair| pair.1 == kind)
    }

    pub(crate) fn is_middle(&self, opener: u32, kind: u32) -> bool {
        self.middles.binary_search(&(opener, kind)).is_ok()
    }

    /// The `#[expected]` wording of a written rule, if it is one and has one.
    pub(crate) fn wording(&self, rule: u32) -> Option<&str> {
        self.wordings.get(rule as usize).map(|words| &**words).filter(|words| !words.is_empty())
    }

    /// All token kinds, the end of input last.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = u32> + use<> {
        (1..self.tokens.len() as u32).chain([0])
    }

    pub(crate) fn token_name(&self, kind: u32) -> &str {
        self.tokens.get(kind as usize).map_or("invalid", |token| &token.name)
    }

    /// The wording of a token in messages.
    pub(crate) fn words(&self, kind: u32) -> &str {
        &self.tokens[kind as usize].words
    }

    pub(crate) fn literal(&self, kind: u32) -> &str {
        self.tokens.get(kind as usize).map_or("", |token| &token.literal)
    }

    /// The name of the token or nonterminal that `op` stands for.
    pub(crate) fn symbol_name(&self, op: Op) -> Option<&str> {
        match op {
            Op::Token(kind) | Op::Text(kind) => Some(self.token_name(kind)),
            Op::Call(nonterminal, ..) => Some(&self.nonterminals[nonterminal as usize].name),
            Op::Mark(_) | Op::Return => None,
        }
    }
}

/// The `Token` enum of any grammar. A helper that works for several grammars names it as a bound.
pub trait TokenKind: Copy + PartialEq {
    /// The variant for token `index` of `tables`, if those are this enum's tables.
    #[doc(hidden)]
    fn find(tables: &Tables, index: u32) -> Option<Self>;
}

/// The `Rule` enum of any grammar. A helper that works for several grammars names it as a bound.
pub trait RuleKind: Copy + PartialEq {
    /// The variant for rule `index` of `tables`, if those are this enum's tables.
    #[doc(hidden)]
    fn find(tables: &Tables, index: u32) -> Option<Self>;
}
