//! Reads the ways to write a set of characters: `[a-z]`, `#x41`, `"a" ... "z"` and `any character except "x"`.

use super::heads::{Heads, Piece, PieceKind, is_prime};
use crate::read::is_blank;
use crate::regex::initials;
use crate::regex_text::Regex;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// The longest class or description that is looked for, in bytes.
const LONGEST: usize = 400;

/// A piece's kind and text, and the bytes that it takes.
pub(super) type Found = Option<(PieceKind, String, usize)>;

fn piece(class: &ClassUnicode, length: usize) -> Found {
    (!class.ranges().is_empty()).then(|| (PieceKind::Class, Regex::class(class).text, length))
}

pub(super) fn between(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// The characters of a piece that is a class, given its text.
pub(super) fn class_in(regex: &str) -> ClassUnicode {
    regex_syntax::parse(regex).map_or_else(|_| ClassUnicode::empty(), |hir| initials(&hir))
}

/// The character that `text` begins with if that is a code or an escape, such as `#x41`, `U+0041` or `\n`, and the rest.
fn coded(text: &str) -> Option<(char, &str)> {
    let forms = [("#x", 8), ("U+", 6), ("\\u{", 6), ("\\u", 4), ("\\x", 2)];
    let Some((rest, most)) = forms.iter().find_map(|(start, most)| Some((text.strip_prefix(start)?, *most))) else {
        let index = "nrtf".find(text.strip_prefix('\\')?.chars().next()?)?;
        return Some((['\n', '\r', '\t', '\x0C'][index], &text[2..]));
    };
    let (digits, rest) = rest.split_at(rest.bytes().take(most).take_while(u8::is_ascii_hexdigit).count());
    let rest = if text.starts_with("\\u{") { rest.strip_prefix('}')? } else { rest };
    let is_code = !text.starts_with("U+") || digits.len() >= 4;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_code)?)?, rest))
}

/// The one character that a quoted `text` stands for.
pub(super) fn character(text: &str) -> Option<char> {
    let escape = coded(text).filter(|(_, rest)| rest.is_empty() && text.starts_with('\\'));
    escape.map(|(c, _)| c).or_else(|| text.parse().ok())
}

/// Whether both are small letters, both capitals or both digits, and in order.
fn are_alike(first: char, last: char) -> bool {
    let kinds = [char::is_lowercase, char::is_uppercase, char::is_numeric];
    first < last && kinds.iter().any(|is_kind| is_kind(first) && is_kind(last))
}

/// The characters that the inside of `[…]` lists.
fn members(mut text: &str) -> Option<ClassUnicode> {
    fn one(text: &str) -> Option<(char, &str)> {
        let plain = text.strip_prefix('\\').filter(|rest| rest.starts_with(|c: char| c.is_ascii_punctuation()));
        let mut chars = plain.unwrap_or(text).chars();
        coded(text).or_else(|| Some((chars.next()?, chars.as_str())))
    }
    let mut all = ClassUnicode::empty();
    while let Some((first, rest)) = one(text) {
        if let Some(known) = ["\\d", "\\w", "\\s"].iter().position(|name| text.starts_with(name)) {
            all.union(&members(["0-9", "0-9A-Za-z_", " \t-\r"][known])?);
            text = &text[2..];
            continue;
        }
        let last;
        (last, text) = rest.strip_prefix('-').and_then(one).unwrap_or((first, rest));
        all.union(&(first <= last).then(|| between(first, last))?);
    }
    Some(all)
}

/// Whether the inside of `[…]` can only be a class, and not an optional part.
fn is_surely_class(inside: &str) -> bool {
    let start = Vec::from_iter(inside.trim_start_matches(|c: char| "_$+-.".contains(c)).chars().take(3));
    let begins_with_range = matches!(start[..], [first, '-', last] if are_alike(first, last));
    let is_negated = inside.strip_prefix('^').is_some_and(|rest| !rest.is_empty() && !rest.starts_with([' ', '<']));
    begins_with_range || is_negated || coded(inside.trim_start()).is_some()
}

/// The class or code that `text` begins with. In a file that `has_classes`, `[eE]` is one too, and so is any
/// `[…]` that `is_excepted` from a class.
pub(super) fn class(text: &str, heads: &Heads, has_classes: bool, is_excepted: bool) -> Found {
    if let Some((c, rest)) = coded(text).filter(|_| !text.starts_with('\\')) {
        return piece(&between(c, c), text.len() - rest.len()).filter(|_| !rest.starts_with(char::is_alphanumeric));
    }
    let rest = text.strip_prefix('[')?;
    let closers = || rest.bytes().take(LONGEST).enumerate().filter(|&(_, byte)| byte == b']').map(|(at, _)| at);
    let is_escaped = |at: usize| rest[..at].ends_with('\\') && !rest[..at].ends_with("\\\\");
    // The W3C has no escapes, so `[^"\]` ends at its bracket.
    let unescaped = closers().find(|&at| !is_escaped(at)).filter(|&at| !rest[..at].contains("] "));
    let written = &rest[..unescaped.or_else(|| closers().next())?];
    let is_padded = written.starts_with(' ') && written.ends_with(' ');
    let inside = if is_padded { written.replace(' ', "") } else { written.into() };

    let is_quoted = inside.len() > 2 && inside.starts_with(['"', '\'']) && inside.ends_with(&inside[..1]);
    let is_symbol = is_quoted || inside.contains(['<', '[', '⟨']) && inside.contains(char::is_alphabetic);
    let is_word = inside.len() > 3 && inside.chars().all(char::is_lowercase) && !heads.are_w3c;
    let is_likely = has_classes && !written.contains(is_blank) && !is_symbol && !is_word;
    // Nobody repeats an optional part.
    let is_repeated =
        rest[written.len() + 1..].starts_with(['+', '*']) && heads.are_w3c && !written.contains(is_blank) && !is_symbol;
    if heads.by_name(&inside).is_some() || !(is_surely_class(&inside) || is_likely || is_repeated || is_excepted) {
        return None;
    }
    let negated = inside.strip_prefix('^').filter(|rest| !rest.is_empty());
    let mut all = members(negated.unwrap_or(&inside))?;
    if negated.is_some() {
        all.negate();
    }
    piece(&all, written.len() + 2)
}

/// The class that words such as `any character except "x" or newline` describe.
fn described(words: &str) -> Option<ClassUnicode> {
    let mut words =
        words.split(is_blank).map(|word| word.strip_suffix(',').unwrap_or(word)).filter(|word| !word.is_empty());
    let start = [words.next()?, words.next()?].map(str::to_lowercase);
    if !matches!(&*start[0], "any" | "all") || !matches!(&*start[1], "char" | "character" | "characters") {
        return None;
    }
    let mut all = ClassUnicode::empty();
    if words.next().is_some_and(|word| !matches!(word, "except" | "but")) {
        return None;
    }
    for word in words.filter(|word| !matches!(*word, "or" | "and" | "a" | "for")) {
        let quoted = word
            .strip_prefix(|c| c == '"' || is_prime(c))
            .and_then(|rest| rest.strip_suffix(|c| c == '"' || is_prime(c)));
        let c = match quoted {
            Some(text) => character(text).or_else(|| text.strip_prefix('\\')?.parse().ok())?,
            None if word == "newline" => '\n',
            None => word.parse().ok().filter(char::is_ascii_punctuation)?,
        };
        all.union(&between(c, c));
    }
    all.negate();
    Some(all)
}

/// The offset of the first of these `marks` in `text` that is not in quotes of its own.
fn unquoted(text: &str, marks: &str) -> Option<usize> {
    let is_quoted = |at: usize| text[..at].ends_with(['"', '\'']) && text[at + 1..].starts_with(&text[at - 1..at]);
    text.char_indices().take(LONGEST).find(|&(at, c)| marks.contains(c) && !is_quoted(at)).map(|(at, _)| at)
}

/// The description that `text` begins with: `<any char…>`, `any character…`, or with `is_iso` also `? … ?`.
pub(super) fn description(text: &str, heads: &Heads, is_iso: bool) -> Found {
    let (words, length) = match text.split_at_checked(1)? {
        ("?", rest) if is_iso => unquoted(rest, "?").map(|end| (&rest[..end], end + 2))?,
        ("<", rest) if rest.starts_with("any ") => unquoted(rest, ">").map(|end| (&rest[..end], end + 2))?,
        _ if text.starts_with("any char") && heads.by_name("any").is_none() => {
            let words = text[..unquoted(text, "|;)]}").unwrap_or(text.len())].trim_end_matches([' ', '.']);
            (words, words.len())
        }
        _ => return None,
    };
    if !words.contains(char::is_alphabetic) || heads.by_name(words).is_some() {
        return None;
    }
    described(words).and_then(|class| piece(&class, length)).or(Some((PieceKind::Prose, words.into(), length)))
}

/// The character that `piece` is, as an end of a range.
fn end_of_range(piece: &Piece, heads: &Heads) -> Option<char> {
    match piece.kind {
        PieceKind::Quoted => character(&piece.text),
        PieceKind::Word => piece.text.parse().ok().filter(|_| heads.of(piece).is_none()),
        PieceKind::Class => {
            class_in(&piece.text).literal().and_then(|bytes| String::from_utf8(bytes).ok()?.parse().ok())
        }
        _ => None,
    }
}

/// The class for the range or the exception that begins at `pieces[at]`, and how many pieces that takes.
fn range(pieces: &[Piece], at: usize, heads: &Heads) -> Option<(ClassUnicode, usize)> {
    let is = |index: usize, marks: &str| pieces.get(index).is_some_and(|piece| piece.is(marks));
    let is_bare = pieces[at].kind == PieceKind::Word;
    // Without quotes, `1 .. 9` may be three terminals, unless it is a whole alternative.
    let is_whole = |next: usize| (at == 0 || is(at - 1, "|(")) && (next == pieces.len() || is(next, "|);."));
    let is_usual = |text: &[u8]| matches!(text, b"a-z" | b"A-Z" | b"0-9" | b"1-9" | b"a-f" | b"A-F" | b"0-7");
    if is_bare && pieces[at].text.as_bytes().chunks(3).all(is_usual) && is_whole(at + 1) {
        return Some((members(&pieces[at].text)?, 1));
    }

    if let [whole, minus, part, ..] = &pieces[at..]
        && [whole.kind, part.kind] == [PieceKind::Class; 2]
        && minus.is("-")
        && is_whole(at + 3)
    {
        let mut left = class_in(&whole.text);
        left.difference(&class_in(&part.text));
        if !left.ranges().is_empty() && left != class_in(&whole.text) {
            return Some((left, 3));
        }
    }

    let first = end_of_range(&pieces[at], heads)?;
    let mark = at + 1 + usize::from(is(at + 1, "|"));
    let after_mark = match (mark..).take_while(|&index| is(index, ".")).count() {
        dots @ 2..=4 => mark + dots,
        _ if pieces.get(mark)?.text == "…" || (mark == at + 1 && is(mark, "-")) => mark + 1,
        _ => return None,
    };
    let end = after_mark + usize::from(is(after_mark, "|"));
    let last = end_of_range(pieces.get(end)?, heads).filter(|_| (pieces[end].kind == PieceKind::Word) == is_bare)?;
    let fits =
        if is_bare { are_alike(first, last) && "zZfF79".contains(last) && is_whole(end + 1) } else { first < last };
    fits.then(|| (between(first, last), end + 1 - at))
}

/// Makes one piece of each range.
pub(super) fn join_ranges(pieces: &[Piece], heads: &Heads) -> Vec<Piece> {
    let mut joined = Vec::new();
    let mut at = 0;
    while let Some(first) = pieces.get(at) {
        let Some((class, count)) = range(pieces, at, heads) else {
            joined.push(first.clone());
            at += 1;
            continue;
        };
        at += count;
        let Piece { range, ends_line, .. } = &pieces[at - 1];
        let (kind, text) = (PieceKind::Class, Regex::class(&class).text);
        joined.push(Piece {
            kind,
            text,
            range: first.range.start..range.end,
            glued: first.glued,
            ends_line: *ends_line,
        });
    }
    joined
}
