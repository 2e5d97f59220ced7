//! Notes the symbols that are read as terminals but may be notation that we do not know. A silent misread would be
//! worse than a needless note.

use super::heads::{Heads, Kind};
use super::pieces::Piece;
use super::style::Style;
use super::{Body, Result};
use crate::read::Reader;
use ll1_runtime::__private::quote;
use std::collections::HashMap;

/// A piece in its alternative.
struct Place<'a> {
    before: &'a [Piece],
    piece: &'a Piece,
    after: &'a [Piece],
}

type Test<'a> = &'a dyn Fn(&Place<'_>) -> bool;

impl Place<'_> {
    fn is_mark(&self, marks: &[&str]) -> bool {
        self.piece.kind == Kind::Mark && marks.contains(&self.piece.text.as_str())
    }

    /// Whether it stands like the `*` of `item*`.
    fn is_postfix(&self) -> bool {
        let after_symbol = self.before.last().is_some_and(|before| before.kind != Kind::Mark || before.is(")"));
        self.piece.is("*+?") && self.piece.glued && after_symbol && self.after.first().is_none_or(|next| !next.glued)
    }

    fn is_range(&self) -> bool {
        self.is_mark(&["..", "...", "…"])
    }

    /// Whether it opens something like `[a-z0-9]` or `[^x]`.
    fn is_class(&self) -> bool {
        let inside = self.after.first().filter(|next| self.piece.is("[") && next.glued);
        inside.is_some_and(|next| {
            next.is("^") || ["a-z", "A-Z", "0-9", "1-9"].iter().any(|range| next.text.contains(range))
        })
    }
}

pub(super) fn note(reader: &mut Reader<'_>, bodies: &[Body], heads: &Heads, style: &Style) -> Result<()> {
    let alternatives = bodies.iter().flat_map(|body| body.pieces.split(|piece| piece.is("|")));
    let places = alternatives.clone().flat_map(|pieces| {
        (0..pieces.len()).map(|at| Place { before: &pieces[..at], piece: &pieces[at], after: &pieces[at + 1..] })
    });
    let unsupported =
        |place: &Place<'_>| place.is_class() || (style.quotes_marks && (place.is_range() || place.is_mark(&["-"])));
    if let Some(place) = places.clone().find(unsupported) {
        let error =
            reader.error(place.piece.range.clone(), "ranges, classes of characters and exceptions are not supported");
        return Err(error.help("list the alternatives, or make this a token with a regex"));
    }

    let mut uses = HashMap::new();
    places.clone().for_each(|place| *uses.entry(&place.piece.text).or_insert(0) += 1);
    let is_rare = |piece: &Piece| {
        piece.kind == Kind::Word && heads.of(piece).is_none() && uses[&piece.text] == 1 && piece.text.len() > 2
    };
    let has_empty = alternatives.clone().any(|pieces| pieces.iter().all(|piece| piece.kind == Kind::Empty));
    let has_quotes = places.clone().any(|place| place.piece.kind == Kind::Quoted && place.piece.text != "|");
    let guessing = reader.hints.notation.is_none() && !style.ebnf;
    let [as_ebnf, as_empty] =
        [("notation", "ebnf"), ("epsilon", "WORD")].map(|(name, value)| reader.hints.spell(name, value));

    let doubts: [(Test<'_>, String); 8] = [
        (
            &|place| !style.ebnf && place.piece.kind == Kind::Empty && place.before.len() + place.after.len() > 0,
            "adds nothing to the other symbols of its alternative".into(),
        ),
        (
            &|place| place.is_mark(&["->", "→", "::="]),
            "is read as a terminal; if a rule starts here, give it a line of its own".into(),
        ),
        (&|place| place.is_range(), "is read as a terminal, not as a range".into()),
        (
            &|place| {
                let words = place.after.iter().take(8).take_while(|piece| piece.kind == Kind::Word);
                let opens = place.is_mark(&["--", "%"]) || (place.is_mark(&[";"]) && words.clone().count() > 2);
                opens && !place.piece.glued && !place.before.is_empty() && words.into_iter().any(is_rare)
            },
            "is read as a terminal, like the words after it; comments start with `//`".into(),
        ),
        // Whoever spells out the empty string is not writing EBNF.
        (
            &|place| {
                guessing
                    && !has_empty
                    && place.piece.is("{[")
                    && place.after.iter().take(100).skip(1).any(|piece| piece.is("}]"))
            },
            format!("is read as a terminal; {as_ebnf} makes it EBNF"),
        ),
        (
            &|place| guessing && !has_empty && place.is_postfix(),
            format!("is read as a terminal; {as_ebnf} makes it EBNF"),
        ),
        (
            &|place| {
                guessing && has_quotes && place.piece.is("-*?") && !place.before.is_empty() && !place.after.is_empty()
            },
            "is read as a terminal, though it has no quotes".into(),
        ),
        (
            &|place| {
                let alone = place.before.is_empty() && place.after.is_empty() && place.piece.kind != Kind::Quoted;
                let is_nothing = ["nil", "null", "none", "∅", "ø"].contains(&place.piece.text.to_lowercase().as_str());
                alone && is_nothing && !has_empty && heads.of(place.piece).is_none()
            },
            format!("is read as a terminal; {as_empty} makes a word the empty string"),
        ),
    ];
    for (applies, message) in doubts {
        if let Some(place) = places.clone().find(applies) {
            let range = place.piece.range.clone();
            reader.note(range.clone(), format!("{} {message}", quote(&reader.text[range])));
        }
    }
    Ok(())
}
