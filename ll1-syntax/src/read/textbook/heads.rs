//! The left-hand sides of rules: how to read one, the set of them all, and the pieces of a body that may name one.

use crate::ids::RuleId;
use crate::read::{is_blank, is_word};
use std::collections::HashMap;
use std::ops::Range;

/// How a symbol is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PieceKind {
    Word,
    Angle,
    Square,
    Quoted,
    /// Punctuation, `|` included.
    Mark,
    /// The empty string.
    Empty,
    /// One character of a range or class. The text is a regex for it.
    Class,
    /// Words that describe some text.
    Prose,
}

/// Longest first, so that `::=` is not taken for `::`.
const ARROWS: [&str; 26] = [
    "::==",
    "::=",
    "∷=",
    "- >",
    "– >",
    "::->",
    "-->",
    "->",
    "–>",
    "—>",
    "−>",
    "=>",
    "→",
    "⟶",
    "⇒",
    "➔",
    "：：＝",
    "：：=",
    "－＞",
    "－>",
    "-＞",
    "＝＞",
    ":=",
    "::",
    "=",
    ":",
];

/// The arrow that `text` starts with.
pub fn arrow(text: &str) -> Option<&'static str> {
    ARROWS.into_iter().find(|arrow| text.starts_with(arrow)).filter(|_| !text.starts_with("://"))
}

/// Whether titles, declarations and programs use this arrow too.
pub(super) fn is_weak(arrow: &str) -> bool {
    matches!(arrow, "=" | ":" | ":=")
}

pub(super) fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜' | '¦')
}

pub(super) fn is_epsilon(c: char) -> bool {
    matches!(c, 'ε' | 'ϵ' | '𝜀' | '𝜖' | '𝛆' | '𝛜' | '𝜺')
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '`' | '´' | '′' | '″')
}

pub(in crate::read) fn is_letter(c: char) -> bool {
    // Rust allows a middle dot in a name, but in a textbook it is an operator.
    is_word(c) && !is_epsilon(c) && !"·・･＿‿⁀".contains(c)
}

/// A name with one kind of prime and of space.
pub(super) fn normalise(name: &str) -> String {
    let words: Vec<&str> = name.split(is_blank).filter(|word| !word.is_empty()).collect();
    words.join(" ").replace('″', "''").replace(is_prime, "'")
}

/// The length of the word that `text` starts with: letters, inner hyphens and, if allowed, primes.
pub(super) fn word_length(text: &str, primes: bool) -> usize {
    let is_greek = |c: char| ('Ά'..='ώ').contains(&c) && c != 'ε';
    let is_in_greek_word = |at: usize| {
        text[at..].strip_prefix('ε').is_some_and(|after| after.starts_with(is_greek) || text[..at].ends_with(is_greek))
    };
    let continues = |at: usize, c: char| {
        is_letter(c)
            || is_in_greek_word(at)
            || (at > 0 && ((primes && is_prime(c)) || (c == '-' && text[at + 1..].starts_with(is_letter))))
    };
    text.char_indices().find(|&(at, c)| !continues(at, c)).map_or(text.len(), |(at, _)| at)
}

/// The `<angle>` or `[Square]` name that `text` starts with, and its length with the brackets.
pub(super) fn bracketed_name(text: &str) -> Option<(PieceKind, String, usize)> {
    let (open, close, kind) = [
        ('<', '>', PieceKind::Angle),
        ('⟨', '⟩', PieceKind::Angle),
        ('＜', '＞', PieceKind::Angle),
        ('[', ']', PieceKind::Square),
    ]
    .into_iter()
    .find(|pair| text.starts_with(pair.0))?;
    let rest = &text[open.len_utf8()..];
    let fits = |c: char| {
        is_word(c) || c == '-' || is_prime(c) || (kind == PieceKind::Angle && (is_blank(c) || "./".contains(c)))
    };
    let inside = &rest[..rest.find(|c| !fits(c))?];
    let after = rest[inside.len()..].strip_prefix(close)?;
    let primes = &after[..after.find(|c| !is_prime(c)).unwrap_or(after.len())];
    let primes =
        if after[primes.len()..].starts_with(|c| !is_blank(c) && !"|<-:→=".contains(c)) { "" } else { primes };
    let tight = inside.starts_with(|c: char| c.is_alphanumeric() || c == '_') && !inside.ends_with(is_blank);
    tight.then(|| (kind, normalise(&format!("{inside}{primes}")), text.len() - after.len() + primes.len()))
}

/// The name before an arrow.
#[derive(Clone)]
pub(super) struct Head {
    pub name: String,
    pub kind: PieceKind,
    pub range: Range<usize>,
}

/// The head and the arrow that `text`, which is at offset `at`, starts with. With `phrases`, a head may have several
/// words.
pub(super) fn head(text: &str, at: usize, phrases: bool) -> Option<(Head, Range<usize>)> {
    let (kind, name, length) = bracketed_name(text).or_else(|| {
        let mut length = word_length(text, true);
        while phrases && text[length..].strip_prefix(' ').is_some_and(|rest| word_length(rest, false) > 0) {
            length += 1 + word_length(&text[length + 1..], true);
        }
        length += odd_ending(&text[length..]);
        (word_length(text, false) > 0 && !text.starts_with(|c: char| c.is_ascii_digit()))
            .then(|| (PieceKind::Word, normalise(&text[..length]), length))
    })?;
    let rest = text[length..].trim_start_matches(is_blank);
    let arrow_at = at + text.len() - rest.len();
    Some((Head { name, kind, range: at..at + length }, arrow_at..arrow_at + arrow(rest)?.len()))
}

/// The length of what is left of a name such as `T&` or `stmt.list` before its arrow. `a.b = c` is an assignment.
fn odd_ending(text: &str) -> usize {
    let rest = text.trim_start_matches(|c| is_letter(c) || is_prime(c) || "&*+^$#@!~?.%".contains(c));
    let ending = &text[..text.len() - rest.len()];
    let is_name = |arrow| !is_weak(arrow) || (rest.starts_with(is_blank) && !ending.contains('.'));
    if arrow(rest.trim_start_matches(is_blank)).is_some_and(is_name) { ending.len() } else { 0 }
}

/// The rules of a file by name.
#[derive(Default)]
pub(super) struct Heads {
    rules: HashMap<String, (RuleId, PieceKind)>,
    /// The bytes in the longest name.
    longest: usize,
    pub primes: bool,
    pub hyphens: bool,
    /// Whether some bare name has spaces or marks in it.
    pub phrases: bool,
    pub angles: bool,
    pub squares: bool,
    /// Whether some bare name is more than a capital with digits or primes.
    pub long: bool,
    /// Whether the names are bare, and stand before `::=`.
    pub are_w3c: bool,
}

impl Heads {
    pub fn add(&mut self, Head { name, kind, .. }: &Head, new_rule: impl FnOnce() -> RuleId) -> RuleId {
        self.longest = self.longest.max(name.len());
        self.angles |= *kind == PieceKind::Angle;
        self.squares |= *kind == PieceKind::Square;
        if *kind == PieceKind::Word {
            self.primes |= name.contains('\'');
            self.hyphens |= name.contains('-');
            self.phrases |= name.contains(|c| !is_letter(c) && !"-'ε".contains(c));
            self.long |= !is_short(name);
        }
        self.rules.entry(name.clone()).or_insert_with(|| (new_rule(), *kind)).0
    }

    pub fn by_name(&self, name: &str) -> Option<RuleId> {
        self.rules.get(name).map(|rule| rule.0)
    }

    /// The rule that is written as this bare word. Beside `<if>`, a bare `if` is a terminal.
    pub fn bare(&self, name: &str) -> Option<RuleId> {
        self.rules.get(name).filter(|rule| rule.1 == PieceKind::Word).map(|rule| rule.0)
    }

    /// The length of the longest bare name that `text` starts with and after which it may end.
    pub fn prefix(&self, text: &str, may_end: impl Fn(&str) -> bool) -> Option<usize> {
        (1..=self.longest.min(text.len()))
            .rev()
            .find(|&end| text.get(..end).is_some_and(|name| self.bare(name).is_some() && may_end(&text[end..])))
    }
}

/// Whether `name` is a capital with digits or primes, as in `S`, `E'` and `A1`.
pub(super) fn is_short(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase).is_some_and(|rest| rest.chars().all(|c| c.is_numeric() || c == '\''))
}

/// A symbol or a mark in the body of a rule.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub kind: PieceKind,
    /// Without brackets or quotes.
    pub text: String,
    pub range: Range<usize>,
    /// Whether no space stands before it.
    pub glued: bool,
    pub ends_line: bool,
}

impl Piece {
    /// Whether it is one of these one-character marks.
    pub fn is(&self, marks: &str) -> bool {
        self.kind == PieceKind::Mark && self.text.len() == 1 && marks.contains(&self.text)
    }
}

impl Heads {
    /// The rule that `piece` names.
    pub fn of(&self, piece: &Piece) -> Option<RuleId> {
        match piece.kind {
            PieceKind::Word => self.bare(&piece.text),
            PieceKind::Angle | PieceKind::Square => self.by_name(&piece.text),
            _ => None,
        }
    }
}
