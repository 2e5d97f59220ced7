//! Typed indices, and the collections that they index.

use fixedbitset::FixedBitSet;
use std::collections::HashMap;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

/// An index of one kind of thing.
pub trait Id: Copy {
    /// The id at this position.
    fn new(index: usize) -> Self;
    /// Its position.
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A terminal.
    TokenId;
    /// A rule as written.
    RuleId;
    /// An alternative as written. Its number is one more.
    ProductionId;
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
    /// A type of `option ast`.
    TypeId;
    /// A variant of such a type, or all of a struct.
    VariantId;
}

impl TokenId {
    /// The end of input.
    pub const END: Self = Self(0);
}

/// A vector indexed by one kind of id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    /// Appends `item` and returns its id.
    pub fn add(&mut self, item: T) -> I {
        self.0.push(item);
        I::new(self.0.len() - 1)
    }

    /// Keeps the first `count` items.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// All ids, in order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    /// All items with their ids.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.0.iter().enumerate().map(|(index, item)| (I::new(index), item))
    }

    /// A vector with the same ids.
    pub fn map<U>(&self, f: impl FnMut(&T) -> U) -> IdVec<I, U> {
        self.0.iter().map(f).collect()
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<It: IntoIterator<Item = T>>(items: It) -> Self {
        Self(items.into_iter().collect(), PhantomData)
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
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
