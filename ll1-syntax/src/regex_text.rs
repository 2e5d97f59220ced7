//! Writes regexes, with no more brackets than they need.

use regex_syntax::hir::ClassUnicode;
use std::ops::RangeInclusive;

/// How tightly a regex holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

/// A regex as text.
#[derive(Clone)]
pub struct Regex {
    /// The text.
    pub text: String,
    binding: Binding,
}

impl Regex {
    /// A regex that needs no brackets anywhere.
    pub fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), binding: Binding::Atom }
    }

    /// Exactly this text.
    pub fn literal(text: &str) -> Self {
        Self::sequence(text.chars().map(|c| Self::atom(escape(c, r"\.+*?()|[]{}^$"))))
    }

    /// One character of `class`, which must have some.
    pub fn class(class: &ClassUnicode) -> Self {
        let mut others = class.clone();
        others.negate();
        let members = |class: &ClassUnicode| {
            class.iter().map(|range| members(range.start().into()..=range.end().into())).collect::<String>()
        };
        match class.ranges() {
            [only] if only.start() == only.end() => Self::literal(&only.start().to_string()),
            _ if others.ranges().is_empty() => Self::atom(ANY),
            [.., last] if last.end() == char::MAX => Self::atom(format!("[^{}]", members(&others))),
            _ => Self::atom(format!("[{}]", members(class))),
        }
    }

    fn within(self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text }
    }

    /// One after the other.
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::from_iter(parts.into_iter().filter(|part| !part.text.is_empty()));
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Self {
            text: parts.into_iter().map(|part| part.within(Binding::Sequence)).collect(),
            binding: Binding::Sequence,
        }
    }

    /// One or the other.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self { text: format!("{}|{}", self.text, other.text), binding: Binding::Choice }
    }

    /// It with a mark such as `*` or `+?`.
    pub fn repeat(self, mark: &str) -> Self {
        if self.text.is_empty() {
            self
        } else {
            Self { text: self.within(Binding::Atom) + mark, binding: Binding::Sequence }
        }
    }
}

/// Any one character.
pub const ANY: &str = "(?s:.)";

fn escape(c: char, special: &str) -> String {
    match c {
        '\n' | '\r' | '\t' => c.escape_default().collect(),
        _ if special.contains(c) => format!("\\{c}"),
        ' '..='~' => c.into(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}

/// These code points as members of a class. The halves of UTF-16 pairs are no characters, and are left out.
pub fn members(codes: RangeInclusive<u32>) -> String {
    let first = char::from_u32(*codes.start()).unwrap_or('\u{E000}');
    let last = char::from_u32(*codes.end()).unwrap_or('\u{D7FF}');
    let [from, to] = [first, last].map(|c| escape(c, r"\[]^-&~"));
    match first.cmp(&last) {
        std::cmp::Ordering::Less => format!("{from}-{to}"),
        std::cmp::Ordering::Equal => from,
        std::cmp::Ordering::Greater => String::new(),
    }
}
