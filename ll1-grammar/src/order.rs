//! Sorting and ordered sets in little code.
//!
//! Every user of the macro compiles this crate, and the copies of the standard sort and B-tree for each type that
//! needs one would be over a quarter of its code.

use std::ops::Deref;

/// Sorts `items` by up to three numbers each. Those with equal keys keep their order.
pub fn sort_by<T, const N: usize>(items: &mut [T], key: impl Fn(&T) -> [usize; N]) {
    let mut keys = Vec::with_capacity(items.len());
    for item in &*items {
        let mut padded = [0; 3];
        padded[..N].copy_from_slice(&key(item));
        keys.push((padded, keys.len()));
    }
    for (a, b) in swaps(keys) {
        items.swap(a, b);
    }
}

/// The swaps that sort items with these keys and positions.
fn swaps(mut ranked: Vec<([usize; 3], usize)>) -> Vec<(usize, usize)> {
    ranked.sort_unstable();
    let mut swaps = Vec::new();
    for start in 0..ranked.len() {
        // Each cycle of the permutation is followed once, and leaves every place pointing at itself.
        let mut place = start;
        while ranked[place].1 != start {
            let from = std::mem::replace(&mut ranked[place].1, place);
            swaps.push((place, from));
            place = from;
        }
        ranked[place].1 = place;
    }
    swaps
}

/// A set that is a sorted slice. Adding to it takes time in its size, which suits the small sets here.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set<T>(Vec<T>);

impl<T: Ord> Set<T> {
    /// Adds `item`, and says whether it is new.
    pub fn insert(&mut self, item: T) -> bool {
        let Err(place) = self.0.binary_search(&item) else { return false };
        self.0.insert(place, item);
        true
    }

    /// Whether it has `item`.
    pub fn contains(&self, item: &T) -> bool {
        self.0.binary_search(item).is_ok()
    }

    /// Adds all of `items`.
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut set = Self::default();
        set.extend(items);
        set
    }
}

impl<T> Deref for Set<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.0
    }
}

#[test]
fn sorts_like_the_standard_library() {
    let mut rng = fastrand::Rng::with_seed(1);
    for length in 0..40 {
        let mut items: Vec<(usize, usize)> = (0..length).map(|index| (rng.usize(..6), index)).collect();
        let mut expected = items.clone();
        expected.sort();
        sort_by(&mut items, |item| [item.0]);
        assert_eq!(items, expected);
    }
}
