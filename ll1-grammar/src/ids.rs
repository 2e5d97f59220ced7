//! The typed indices of all stages, and sets of them.

use fixedbitset::FixedBitSet;
use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Deref;

pub use ll1_syntax::ids::{Id, IdVec, ProductionId, RuleId, TokenId, TypeId, VariantId};

ll1_syntax::ids! {
    /// A rule of the lowered grammar.
    NonterminalId;
    /// A marker of the lowered grammar.
    MarkerId;
    /// A set of tokens that can come next.
    ContextId;
    /// A set of patterns that compete.
    ModeId;
    /// A choice that rewriting cannot settle.
    ImpasseId;
    /// The form of a value.
    ShapeId;
}

/// Gives equal values the same id.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    items: IdVec<I, T>,
    ids: HashMap<T, I>,
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    pub(crate) fn new() -> Self {
        Self { items: IdVec::default(), ids: HashMap::new() }
    }

    /// The id of a value that is in it.
    pub fn id(&self, item: &T) -> I {
        self.ids[item]
    }

    pub(crate) fn intern(&mut self, item: T) -> I {
        *self.ids.entry(item).or_insert_with_key(|item| self.items.add(item.clone()))
    }
}

impl<I, T> Deref for Interner<I, T> {
    type Target = IdVec<I, T>;
    fn deref(&self) -> &IdVec<I, T> {
        &self.items
    }
}

/// A set of the tokens of one grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSet(FixedBitSet);

impl TokenSet {
    /// The empty set, for a grammar with so many tokens.
    pub fn new(tokens: usize) -> Self {
        Self(FixedBitSet::with_capacity(tokens))
    }

    /// The set of all of so many tokens.
    pub fn full(tokens: usize) -> Self {
        let mut set = Self::new(tokens);
        set.0.insert_range(..);
        set
    }

    /// Adds a token.
    pub fn insert(&mut self, token: TokenId) {
        self.0.insert(token.index());
    }

    /// Takes a token out.
    pub fn remove(&mut self, token: TokenId) {
        self.0.remove(token.index());
    }

    /// Whether it has this token.
    pub fn contains(&self, token: TokenId) -> bool {
        self.0.contains(token.index())
    }

    /// Adds all of `other`, and says whether any was new.
    pub fn add_all(&mut self, other: &Self) -> bool {
        let grows = !other.0.is_subset(&self.0);
        if grows {
            self.0.union_with(&other.0);
        }
        grows
    }

    /// The tokens that are in `other` too.
    #[must_use]
    pub fn within(mut self, other: &Self) -> Self {
        self.0.intersect_with(&other.0);
        self
    }

    /// The tokens that are not in `other`.
    #[must_use]
    pub fn without(mut self, other: &Self) -> Self {
        self.0.difference_with(&other.0);
        self
    }

    /// Whether the two have a token in common.
    pub fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    /// Whether it has no token.
    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    /// Its tokens in order, the end of input last.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> {
        let end = self.contains(TokenId::END).then_some(TokenId::END);
        self.0.ones().map(TokenId::new).filter(|&token| token != TokenId::END).chain(end)
    }

    /// The tokens that are in more than one of `sets`.
    pub fn shared<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut seen, mut shared) = (FixedBitSet::new(), FixedBitSet::new());
        for set in sets {
            if !seen.is_disjoint(&set.0) {
                shared.union_with(&(&seen & &set.0));
            }
            seen.union_with(&set.0);
        }
        Self(shared)
    }
}
