//! Cuts a yacc file into words, up to the code after its rules.

use crate::diagnostic::Diagnostic;
use crate::read::textbook::is_letter;
use crate::read::{Reader, is_blank};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordKind {
    /// A name or a number.
    Name,
    Quoted,
    /// `%token`, `%%` and the like.
    Directive,
    /// An action or a predicate.
    Code,
    Mark,
}

#[derive(Clone)]
pub(super) struct Word<'a> {
    pub kind: WordKind,
    pub text: &'a str,
    pub range: Range<usize>,
}

/// The length of the comment or the quoted text of C that `text` starts with.
fn opaque(text: &str) -> Option<usize> {
    let until = |closer: &str| Some(text[2..].find(closer).map_or(text.len(), |length| length + 2 + closer.len()));
    match text.as_bytes() {
        [b'/', b'*', ..] => until("*/"),
        [b'/', b'/', ..] => text.find(['\n', '\r']).or(Some(text.len())),
        [quote @ (b'"' | b'\''), rest @ ..] => {
            let mut escaped = false;
            let closes = |&byte: &u8| {
                !std::mem::replace(&mut escaped, false) && {
                    escaped = byte == b'\\';
                    byte == *quote
                }
            };
            rest.iter().take(1000).take_while(|&&byte| byte != b'\n').position(closes).map(|length| length + 2)
        }
        _ => None,
    }
}

/// The length of the braces that `text` starts with, if they close.
fn code(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    while let Some(c) = text[at..].chars().next() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        at += opaque(&text[at..]).unwrap_or(c.len_utf8());
        if depth == 0 {
            return Some(at);
        }
    }
    None
}

/// The length of the name that `text` starts with. Some write primes in theirs.
fn name(text: &str) -> usize {
    let word = &text[..text.find(|c| !is_letter(c) && !".-'".contains(c)).unwrap_or(text.len())];
    // In `a'+'b` and `a'\n'` the quotes are no primes.
    let is_literal = |&at: &usize| match opaque(&text[at..]) {
        Some(3) => !text[at..].starts_with("' "),
        Some(_) => text[at..].starts_with("'\\"),
        None => false,
    };
    word.find('\'').filter(is_literal).unwrap_or(word.trim_end_matches('-').len())
}

/// The words before the second `%%`.
pub(super) fn words<'a>(reader: &Reader<'a>) -> Result<Vec<Word<'a>>, Diagnostic> {
    let mut words = Vec::new();
    let mut at = 0;
    let mut has_divider = false;
    while let Some(c) = reader.text[at..].chars().next() {
        let rest = &reader.text[at..];
        let unclosed = || reader.error(at..at + 1, "this code is never closed");
        let (kind, length) = match (c, opaque(rest)) {
            ('/', Some(length)) => (None, length),
            (_, Some(length)) => (Some(WordKind::Quoted), length),
            ('{', _) => (Some(WordKind::Code), code(rest).ok_or_else(unclosed)?),
            _ if rest.starts_with("%%") && has_divider => break,
            _ if rest.starts_with("%%") => (Some(WordKind::Directive), 2),
            _ if rest.starts_with("%{") => (None, rest.find("%}").ok_or_else(unclosed)? + 2),
            // The braces after it make a predicate.
            _ if rest.starts_with("%?") => (None, 2),
            ('%', _) => (Some(WordKind::Directive), 1 + name(&rest[1..])),
            _ if is_letter(c) || (c == '.' && rest[1..].starts_with(is_letter)) => (Some(WordKind::Name), name(rest)),
            _ if is_blank(c) => (None, c.len_utf8()),
            _ => (Some(WordKind::Mark), c.len_utf8()),
        };
        has_divider |= rest.starts_with("%%");
        words.extend(kind.map(|kind| Word { kind, text: &rest[..length], range: at..at + length }));
        at += length;
    }
    Ok(words)
}

/// The text between the quotes of a literal, with the escapes of C carried out.
pub(super) fn unquote(literal: &str) -> String {
    let mut text = String::new();
    let mut rest = &literal[1..literal.len() - 1];
    while let Some((before, escape)) = rest.split_once('\\') {
        let (c, length) = escaped(escape);
        text += before;
        text.push(c);
        rest = &escape[length..];
    }
    text + rest
}

/// The character that an escape stands for, and the length of that after its backslash.
fn escaped(escape: &str) -> (char, usize) {
    let Some(first) = escape.chars().next() else { return ('\\', 0) };
    let (skipped, radix, most) = match first {
        'x' | 'U' => (1, 16, 8),
        'u' => (1, 16, 4),
        _ => (0, 8, 3),
    };
    let end = skipped + escape[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
    if let Some(c) = u32::from_str_radix(&escape[skipped..end], radix).ok().and_then(char::from_u32) {
        return (c, end);
    }
    let control = "abfnrtv".find(first).map(|index| char::from(b"\x07\x08\x0C\n\r\t\x0B"[index]));
    (control.unwrap_or(first), first.len_utf8())
}

#[cfg(test)]
mod tests {
    #[test]
    fn escapes_are_those_of_c() {
        assert_eq!(super::unquote(r#""\x41\101\u0041 \n\'\\\1011""#), "AAA \n'\\A1");
    }
}
