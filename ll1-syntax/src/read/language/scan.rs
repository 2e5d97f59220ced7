//! Cuts a `.ll1` file into Rust tokens and notes where each one is.
//!
//! Inside a macro, `TokenStream::from_str` would give every token, and every error, the place of the macro call.

use super::Result;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::read::{Reader, is_blank, is_word};
use ll1_runtime::__private::{Block, line_comment, quote};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use std::ops::Range;

const PUNCTUATION: &str = "~!@#$%^&*-=+|;:,<.>/?";
const BRACKETS: [(char, char, Delimiter); 3] =
    [('(', ')', Delimiter::Parenthesis), ('[', ']', Delimiter::Bracket), ('{', '}', Delimiter::Brace)];

/// The tokens, and their places in the order in which [`super::number`] counts them.
pub(super) fn scan(reader: &Reader<'_>) -> Result<(TokenStream, Vec<Range<usize>>)> {
    let mut scanner = Scanner { reader, at: 0, ranges: Vec::new() };
    let tokens = scanner.until(None, 0)?;
    Ok((reader.hints.span.into_iter().fold(tokens, respan), scanner.ranges))
}

fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let tree = |mut tree| {
        if let TokenTree::Group(group) = &mut tree {
            *group = Group::new(group.delimiter(), respan(group.stream(), span));
        }
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(tree).collect()
}

struct Scanner<'a> {
    reader: &'a Reader<'a>,
    at: usize,
    ranges: Vec<Range<usize>>,
}

impl Scanner<'_> {
    /// The tokens up to the closer of the bracket at an offset, or else to the end.
    fn until(&mut self, open: Option<(usize, char)>, depth: usize) -> Result<TokenStream> {
        let mut tokens = TokenStream::new();
        loop {
            let (start, rest) = (self.at, &self.reader.text[self.at..]);
            let Some(first) = rest.chars().next() else {
                return open
                    .map_or(Ok(tokens), |(at, _)| Err(self.reader.error(at..at + 1, "this bracket is never closed")));
            };
            self.at += first.len_utf8();
            if is_blank(first) {
            } else if open.is_some_and(|(_, close)| close == first) {
                return Ok(tokens);
            } else if let Some(comment) = rest.strip_prefix("//") {
                self.at = start + 2 + line_comment(comment);
                if let Some(doc) = self.reader.text[start..self.at]
                    .strip_prefix("///")
                    .filter(|doc| !doc.starts_with('/') && depth == 0)
                {
                    tokens.extend(doc_attribute(doc));
                    self.ranges.extend(std::iter::repeat_n(start..self.at, 6));
                }
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let length = Block::new("/*", "*/", "", false, &[]).length("/*", comment);
                self.at = start
                    + 2
                    + length.ok_or_else(|| self.reader.error(start..start + 2, "this comment is never closed"))?;
            } else if let Some(&(_, close, delimiter)) = BRACKETS.iter().find(|bracket| bracket.0 == first) {
                tokens.extend([self.group(close, delimiter, depth)?]);
            } else if PUNCTUATION.contains(first) {
                let joint = rest[1..].starts_with(|c| PUNCTUATION.contains(c));
                tokens
                    .extend([TokenTree::from(Punct::new(first, if joint { Spacing::Joint } else { Spacing::Alone }))]);
                self.ranges.push(start..self.at);
            } else {
                let length = leaf_length(rest)
                    .ok_or_else(|| self.reader.error(start..self.at, "this string is never closed"))?;
                self.at = start + length;
                let unexpected = |_| {
                    self.reader
                        .error(start..self.at, format!("expected a Rust token, found {}", quote(&rest[..length])))
                };
                let leaf: TokenStream = rest[..length].replace("\r\n", "\n").parse().map_err(unexpected)?;
                self.ranges.extend(leaf.clone().into_iter().map(|_| start..start + length));
                tokens.extend(leaf);
            }
        }
    }

    fn group(&mut self, close: char, delimiter: Delimiter, depth: usize) -> Result<TokenTree> {
        let (start, index) = (self.at - 1, self.ranges.len());
        if depth > 2 * limits::NESTING {
            return Err(Diagnostic::new(Code::Limit, self.reader.loc(start..self.at), "brackets nest too deeply here"));
        }
        self.ranges.push(start..self.at);
        let inside = self.until(Some((start, close)), depth + 1)?;
        if delimiter == Delimiter::Brace {
            self.ranges.truncate(index);
            self.ranges.push(start..self.at);
        } else {
            self.ranges.push(self.at - 1..self.at);
        }
        Ok(Group::new(delimiter, inside).into())
    }
}

fn doc_attribute(text: &str) -> [TokenTree; 2] {
    let inside: [TokenTree; 3] = [
        Ident::new("doc", Span::call_site()).into(),
        Punct::new('=', Spacing::Alone).into(),
        Literal::string(text).into(),
    ];
    [Punct::new('#', Spacing::Alone).into(), Group::new(Delimiter::Bracket, inside.into_iter().collect()).into()]
}

/// The length of the name, number, lifetime or string that `text` starts with. `None` for a string that never ends.
fn leaf_length(text: &str) -> Option<usize> {
    let word = |from: usize| from + text[from..].find(|c: char| !is_word(c)).unwrap_or(text.len() - from);
    let quoted = |from: usize, quote: char| {
        let mut escaped = false;
        let closes = |c: char| {
            !std::mem::replace(&mut escaped, false) && (c == quote || std::mem::replace(&mut escaped, c == '\\'))
        };
        text[from + 1..].find(closes).map(|length| from + length + 2)
    };
    let end = word(0);
    let (prefix, rest) = text.split_at(end);
    let hashes = rest.len() - rest.trim_start_matches('#').len();
    match (prefix, rest.chars().next()) {
        ("r" | "br" | "cr", _) if rest[hashes..].starts_with('"') => {
            let from = end + hashes + 1;
            text[from..].find(&format!("\"{}", &rest[..hashes])).map(|length| from + length + 1 + hashes)
        }
        ("r", Some('#')) => Some(word(2)),
        ("" | "b" | "c", Some('"')) => quoted(end, '"'),
        ("", Some('\'')) if word(1) > 1 && !text[word(1)..].starts_with('\'') => Some(word(1)),
        ("" | "b", Some('\'')) => quoted(end, '\''),
        ("", other) => other.map(char::len_utf8),
        _ if prefix.starts_with(|c: char| c.is_ascii_digit()) => Some(number_length(text)),
        _ => Some(end),
    }
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let continues = |at: usize| match (bytes[at], bytes.get(at + 1)) {
        (b'.', Some(next)) => {
            *next != b'.' && *next != b'_' && !next.is_ascii_alphabetic() && !bytes[..at].contains(&b'.')
        }
        (b'+' | b'-', _) => {
            bytes[at - 1].eq_ignore_ascii_case(&b'e') && bytes[..at - 1].iter().all(|byte| !byte.is_ascii_alphabetic())
        }
        (byte, _) => byte.is_ascii_alphanumeric() || byte == b'_',
    };
    (1..bytes.len()).find(|&at| !continues(at)).unwrap_or(bytes.len())
}
