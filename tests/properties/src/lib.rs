//! Random grammars, and references for them that share no code with ll1.

pub mod combined;
pub mod earley;
pub mod enumerate;
pub mod generated_types;
pub mod guarded;
pub mod lexing;
pub mod random;
pub mod tokens;

use std::hash::{DefaultHasher, Hash, Hasher};

/// The value of an action: a digest of all that it was given.
pub fn digest(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

/// Every string over the tokens of up to `longest` of them, shortest first.
pub fn strings(longest: usize) -> Vec<String> {
    let longer = |strings: &Vec<String>| {
        Some(strings.iter().flat_map(|string| random::TOKENS.map(|token| format!("{string}{token}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}

/// The tokens of `string`, each followed by a space.
pub fn spaced(string: &str) -> String {
    string.chars().flat_map(|token| [token, ' ']).collect()
}
