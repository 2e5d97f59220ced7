//! Cuts the body of a rule into words, bracketed names, quoted strings and single marks.

use super::classes::{Found, class, description};
use super::heads::{
    Heads, Piece, PieceKind, bracketed_name, is_bar, is_epsilon, is_letter, is_prime, normalise, word_length,
};
use crate::read::is_blank;
use std::ops::Range;

/// What the whole file shows about its marks.
#[derive(Clone, Copy)]
pub(super) struct Habits {
    /// Whether its arrow is `=`, so that `? … ?` may be a description.
    pub is_iso: bool,
    /// Whether it has something such as `[a-z]`.
    pub has_classes: bool,
}

pub(super) fn cut(file: &str, range: Range<usize>, heads: &Heads, habits: Habits) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut rest = file[range.clone()].trim_start_matches(is_blank);
    while let Some(first) = rest.chars().next() {
        let at = range.end - rest.len();
        let before = pieces.last().filter(|before| before.range.end == at);
        let after_word = before.is_some_and(|before| before.kind == PieceKind::Word);
        let begins_part = pieces.last().is_none_or(|last| last.is("|,([{-"));
        let is_excepted = matches!(&pieces[..], [.., whole, minus] if whole.kind == PieceKind::Class && minus.is("-"));
        let found = quoted(rest)
            .or_else(|| class(rest, heads, habits.has_classes && !after_word, is_excepted))
            .or_else(|| description(rest, heads, habits.is_iso && begins_part))
            .or_else(|| name(rest, heads, after_word));
        let (kind, text, length) = found.or_else(|| escaped(rest)).unwrap_or_else(|| {
            let mark = if is_bar(first) { '|' } else { first };
            (if is_epsilon(first) { PieceKind::Empty } else { PieceKind::Mark }, mark.into(), first.len_utf8())
        });
        pieces.push(Piece { kind, text, range: at..at + length, glued: before.is_some(), ends_line: false });
        rest = rest[length..].trim_start_matches(is_blank);
    }
    if let Some(last) = pieces.last_mut() {
        last.ends_line = true;
    }
    pieces
}

fn name(text: &str, heads: &Heads, after_word: bool) -> Found {
    // Unless rules are named like this, `a<b>c` compares and `a[i]` or `[rule]` has brackets.
    let bracketed = bracketed_name(text).filter(|(kind, name, _)| match kind {
        PieceKind::Angle => heads.angles || (!after_word && !name.contains(' ')),
        _ => {
            heads.squares
                || (!after_word
                    && name.len() > 2
                    && name.starts_with(char::is_uppercase)
                    && name.contains(char::is_lowercase)
                    && heads.by_name(name).is_none())
        }
    });
    bracketed.or_else(|| {
        let plain = word_length(text, false);
        let phrase = heads.phrases.then(|| heads.prefix(text, |rest| !rest.starts_with(is_letter))).flatten();
        // Where no rule has a prime, `a'+'b` holds a quoted string.
        let word = if !heads.primes
            && quoted(&text[plain..]).is_some_and(|found| !found.1.is_empty() && !found.1.contains(is_blank))
        {
            plain
        } else {
            word_length(text, true)
        };
        let length = phrase.unwrap_or(0).max(word);
        (length > 0).then(|| (PieceKind::Word, normalise(&text[..length]), length))
    })
}

/// `%empty`, `\L` and the like for the empty string, and `\|` for a mark that is a terminal.
fn escaped(text: &str) -> Found {
    if let Some(empty) = ["%empty", "(empty)"].into_iter().find(|empty| text.starts_with(empty)) {
        return Some((PieceKind::Empty, String::new(), empty.len()));
    }
    let rest = text.strip_prefix('\\')?;
    let word = &rest[..word_length(rest, false)];
    if ["L", "epsilon", "varepsilon", "lambda"].contains(&word) {
        return Some((PieceKind::Empty, String::new(), 1 + word.len()));
    }
    rest.chars().next().filter(char::is_ascii_punctuation).map(|c| (PieceKind::Quoted, c.into(), 2))
}

fn quoted(text: &str) -> Found {
    const LONGEST: usize = 200;
    let is_double = |c| matches!(c, '"' | '“' | '”' | '„');
    let open = text.chars().next().filter(|&c| is_double(c) || is_prime(c))?;
    let closes = |c| if is_double(open) { is_double(c) } else { is_prime(c) && (open != '\'' || c != '`') };
    let mut inside = String::new();
    let mut chars = text.char_indices().skip(1).take(LONGEST);
    while let Some((at, c)) = chars.next() {
        let after = &text[at + c.len_utf8()..];
        let escapes =
            |next: char| next == '\\' || (closes(next) && after[next.len_utf8()..].starts_with(|c| !is_blank(c)));
        match c {
            '\\' if after.starts_with(escapes) => inside.extend(chars.next().map(|next| next.1)),
            // In `'''` the second quote is the text.
            _ if closes(c) && !(inside.is_empty() && after.starts_with(closes)) => {
                let kind = if inside.is_empty() || inside == "\\L" { PieceKind::Empty } else { PieceKind::Quoted };
                let stray = inside.starts_with(is_blank) && inside.contains(|c| !is_blank(c));
                return (!stray).then_some((kind, inside, at + c.len_utf8()));
            }
            _ => inside.push(c),
        }
    }
    None
}
