//! Splits symbols that are run together, as in `S->ACB|CbB` and `E->TE'`.

use super::Body;
use super::epsilon::is_sure;
use super::heads::{Heads, Piece, PieceKind, is_short};
use crate::diagnostic::join;
use crate::model::Notation;
use crate::read::Reader;
use ll1_runtime::__private::quote;
use std::collections::BTreeSet;

/// Words that stay whole among letters, since nobody means `i` and `d` by `id`.
const KEYWORDS: [&str; 32] = [
    "id", "num", "int", "if", "then", "else", "while", "do", "for", "begin", "end", "true", "false", "and", "or",
    "not", "number", "digit", "letter", "ident", "float", "real", "char", "bool", "string", "print", "return", "const",
    "var", "other", "empty", "lambda",
];

fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word.to_lowercase().as_str()) || is_sure(word)
}

/// Splits the words of `bodies`, and says whether the file is written letter by letter.
pub(super) fn split(reader: &mut Reader<'_>, bodies: &mut [Body], heads: &Heads) -> bool {
    let forced = reader.hints.notation == Some(Notation::Letters);
    if reader.hints.notation == Some(Notation::Words) {
        return false;
    }
    let epsilon = reader.hints.epsilon.as_deref();
    let is_open = |piece: &Piece| {
        piece.kind == PieceKind::Word
            && heads.of(piece).is_none()
            && Some(&*piece.text) != epsilon
            && !is_sure(&piece.text)
    };
    if !heads.hyphens {
        replace(bodies, |piece| {
            Some(around_hyphens(&piece.text))
                .filter(|parts| is_open(piece) && parts.iter().any(|part| heads.bare(part).is_some()))
        });
    }

    let pieces = || bodies.iter().flat_map(|body| &body.pieces);
    let spaced = bodies
        .iter()
        .flat_map(|body| body.pieces.windows(2))
        .any(|pair| !pair[1].glued && pair.iter().all(|piece| piece.kind == PieceKind::Word));
    let short = !heads.long && !heads.angles && !heads.squares;
    let holds_rule = |word: &str| {
        let parts = letters(word, heads, false);
        let rules = parts.iter().filter(|part| heads.bare(part).is_some()).count();
        let capitals = parts.iter().filter(|part| part.starts_with(char::is_uppercase)).count();
        // Among spaced symbols, `Then` is a word and `E2` a rule that is missing.
        let ordinary = is_keyword(word)
            || (spaced && (is_short(word) || (word.len() > 3 && word.chars().skip(1).all(char::is_lowercase))));
        if short {
            rules > 0 && rules == capitals && !ordinary
        } else {
            rules == parts.len() && capitals == rules && word.contains(|c: char| c.is_lowercase() || c == '\'')
        }
    };
    let proven = pieces().any(|piece| is_open(piece) && holds_rule(&piece.text));
    let by_letter = forced || (short && proven && !spaced);
    let is_alphabet = |word: &str| short && !spaced && word.chars().all(|c| "abcdxyz01".contains(c));

    let (mut taken_apart, mut kept) = (Vec::new(), Vec::new());
    replace(bodies, |piece| {
        let word = piece.text.as_str();
        if !is_open(piece) || word.chars().filter(|&c| c != '\'').count() == 1 {
            return None;
        }
        let splits = forced || holds_rule(word) || is_alphabet(word) || (by_letter && !is_keyword(word));
        if splits {
            taken_apart.push((piece.clone(), letters(word, heads, forced).join(" ")));
        } else if by_letter || (short && !spaced && !is_keyword(word)) {
            kept.push(piece.clone());
        }
        splits.then(|| letters(word, heads, forced))
    });
    if let Some((piece, parts)) = taken_apart.first().filter(|_| !forced) {
        let words = reader.hints.spell("notation", "words");
        reader.note(
            piece.range.clone(),
            format!(
                "symbols are run together here, so {} is read as {}; {words} keeps words whole",
                quote(&piece.text),
                quote(parts)
            ),
        );
    }
    if let Some(first) = kept.first() {
        let names: BTreeSet<String> = kept.iter().map(|piece| quote(&piece.text)).collect();
        let letters = reader.hints.spell("notation", "letters");
        reader.note(
            first.range.clone(),
            format!("read as one terminal each: {}; {letters} makes each letter a symbol", join(names, "and")),
        );
    }
    by_letter
}

fn around_hyphens(word: &str) -> Vec<String> {
    word.split('-').flat_map(|part| ["-", part]).skip(1).map(String::from).collect()
}

/// The names of rules, the keywords and the single letters that make up `word`.
fn letters(word: &str, heads: &Heads, only_letters: bool) -> Vec<String> {
    let (mut parts, mut rest, mut in_run) = (Vec::new(), word, false);
    while let Some(first) = rest.chars().next() {
        let run = || rest.find(|c: char| !c.is_lowercase()).unwrap_or(rest.len());
        let letter = rest.len() - rest[first.len_utf8()..].trim_start_matches('\'').len();
        let keyword = || Some(run()).filter(|&run| is_keyword(&rest[..run]));
        let length = heads
            .prefix(rest, |after| !after.starts_with('\''))
            .or_else(|| (!only_letters && !in_run).then(keyword)?)
            .unwrap_or(letter);
        parts.push(rest[..length].into());
        (rest, in_run) = (&rest[length..], first.is_lowercase());
    }
    parts
}

/// Replaces each piece by the parts that `split` gives for it, which keep the place of the whole.
fn replace(bodies: &mut [Body], mut split: impl FnMut(&Piece) -> Option<Vec<String>>) {
    for body in bodies {
        for piece in std::mem::take(&mut body.pieces) {
            let Some(parts) = split(&piece) else {
                body.pieces.push(piece);
                continue;
            };
            body.pieces.extend(parts.into_iter().enumerate().map(|(index, text)| {
                let kind = if text == "-" { PieceKind::Mark } else { PieceKind::Word };
                Piece { kind, text, range: piece.range.clone(), glued: piece.glued || index > 0, ends_line: false }
            }));
        }
    }
}
