//! The colour of each token, guessed from how it looks.

use super::Asked;
use crate::lsp::places::Places;
use crate::lsp::service::Answer;
use ll1_runtime::{Leaf, Trivia};
use serde_json::to_string;
use std::ops::Range;

/// The protocol's names for the variants of [`Colour`].
pub const LEGEND: [&str; 7] = ["keyword", "operator", "string", "number", "function", "variable", "comment"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Keyword,
    Operator,
    String,
    Number,
    Function,
    Variable,
    Comment,
}

/// The colour of a token by itself. Brackets, separators, layout and bad text have none.
pub fn of(leaf: Leaf<'_>) -> Option<Colour> {
    let text = leaf.text();
    let first = text.chars().next()?;
    if leaf.literal().is_some() {
        return match text.chars().any(char::is_alphabetic) {
            true => Some(Colour::Keyword),
            false if first.is_ascii_digit() => Some(Colour::Number),
            false => (!first.is_whitespace() && !"()[]{},;".contains(first)).then_some(Colour::Operator),
        };
    }
    let after_sigils = text.trim_start_matches(|c: char| c.is_ascii_punctuation() && !"_\"'`[<".contains(c));
    let is_name = |c: char| c.is_alphanumeric() || "_-'?!.:$".contains(c);
    Some(match after_sigils.chars().next() {
        _ if text.trim().is_empty() || (leaf.is_skipped() && leaf.name() == "invalid") => return None,
        Some('0'..='9') => Colour::Number,
        Some(letter) if (letter.is_alphabetic() || letter == '_') && after_sigils.chars().all(is_name) => {
            Colour::Variable
        }
        _ if text.chars().all(|c| "+-*/%^<>=!&|~.:?@#".contains(c)) => Colour::Operator,
        _ => Colour::String,
    })
}

/// Tokens as the protocol has them: five numbers each, of which the place is counted from the token before.
struct Encoder<'a> {
    text: &'a str,
    places: Places<'a>,
    last: (u32, u32),
    numbers: Vec<u32>,
}

impl Encoder<'_> {
    /// Not every editor can show a token of several lines, so each line of it is one.
    fn add(&mut self, span: Range<usize>, colour: Colour) {
        let mut start = span.start;
        for part in self.text[span].split(['\n', '\r']) {
            if !part.is_empty() {
                let (line, column) = self.places.position(start);
                let columns = if line == self.last.0 { column - self.last.1 } else { column };
                let length = if part.is_ascii() { part.len() } else { part.encode_utf16().count() };
                self.numbers.extend([line - self.last.0, columns, length as u32, colour as u32, 0]);
                self.last = (line, column);
            }
            start += part.len() + 1;
        }
    }

    fn add_comments<'t>(&mut self, trivia: impl Iterator<Item = Trivia<'t>>) {
        trivia.filter(|piece| piece.is_comment()).for_each(|comment| self.add(comment.span(), Colour::Comment));
    }
}

pub fn all(asked: &Asked<'_>) -> Answer {
    let tree = asked.parse.tree();
    let mut encoder = Encoder { text: tree.text(), places: asked.places, last: (0, 0), numbers: Vec::new() };
    let mut leaves = tree.root().leaves().peekable();
    while let Some(leaf) = leaves.next() {
        encoder.add_comments(leaf.trivia());
        match of(leaf) {
            Some(Colour::Variable) if leaves.peek().is_some_and(|next| next.text() == "(") => {
                encoder.add(leaf.span(), Colour::Function)
            }
            Some(colour) => encoder.add(leaf.span(), colour),
            None => {}
        }
    }
    encoder.add_comments(tree.trivia_at_end());
    Ok(format!(r#"{{"data":{}}}"#, to_string(&encoder.numbers).expect("numbers are JSON")))
}
