//! Finds what a file only describes: a rule whose body is a comment or a sentence, and a name such as `<any printable sign>`.

use super::Body;
use super::epsilon::says_empty;
use super::heads::{Heads, Piece, PieceKind};
use crate::ids::RuleId;
use crate::read::{Reader, is_blank};
use std::collections::HashMap;

/// Words that describe text, and that neither a programming language nor a toy of English has side by side with others.
const TELLING: [&str; 7] = ["any", "followed", "sequence", "characters", "consisting", "beginning", "excluding"];
const LEAST_WORDS: usize = 3;

fn is_description<'a>(words: impl Iterator<Item = &'a str> + Clone) -> bool {
    words.clone().count() >= LEAST_WORDS && words.into_iter().any(|word| TELLING.contains(&word))
}

/// The length of the comment that is all there is after an arrow, unless that says that the rule is empty.
fn lone_comment(after_arrow: &str) -> Option<usize> {
    let text = after_arrow.trim_start_matches(is_blank);
    let (_, closer) = [("/*", "*/"), ("(*", "*)"), ("!!", "\n")].into_iter().find(|marks| text.starts_with(marks.0))?;
    let comment = text.split(closer).next()?;
    (comment.contains(char::is_alphabetic) && !says_empty(comment))
        .then(|| after_arrow.len() - text.len() + comment.len())
}

pub(super) fn mark(reader: &Reader<'_>, bodies: &mut [Body], heads: &Heads, start: RuleId) {
    let mut counts = HashMap::new();
    bodies.iter().for_each(|body| *counts.entry(body.head).or_insert(0) += 1);
    let has_others = counts.len() > 1;
    for Body { head, arrow, pieces } in bodies {
        for piece in pieces.iter_mut().filter(|piece| piece.kind == PieceKind::Angle && heads.of(piece).is_none()) {
            if is_description(piece.text.split(' ')) {
                piece.kind = PieceKind::Prose;
            }
        }
        let is_bare = |piece: &&Piece| piece.kind == PieceKind::Word && heads.of(piece).is_none();
        let has_no_symbols = pieces.first().is_none_or(|first| first.is("!"));
        let end = match lone_comment(&reader.text[arrow.end..]).filter(|_| has_no_symbols) {
            Some(length) => Some(arrow.end + length),
            None if *head == start || pieces.iter().any(|piece| piece.is("|")) => None,
            None if is_description(pieces.iter().take_while(is_bare).map(|piece| &*piece.text)) => {
                pieces.last().map(|last| last.range.end)
            }
            None => None,
        };
        if let Some(end) = end.filter(|_| counts[head] == 1 && has_others) {
            let range = arrow.end..end;
            *pieces = vec![Piece { kind: PieceKind::Prose, text: String::new(), range, glued: false, ends_line: true }];
        }
    }
}
