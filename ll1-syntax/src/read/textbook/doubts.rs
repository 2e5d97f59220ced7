//! Doubts a reading aloud: terminals that may be prose or notation that we do not know, and a start symbol that leads
//! to little. A silent misread would be worse than a needless note.

use super::Body;
use super::heads::{Heads, Piece, PieceKind};
use super::style::Style;
use crate::ids::RuleId;
use crate::model::Draft;
use crate::read::Reader;
use ll1_runtime::__private::quote;
use std::collections::HashMap;
use std::ops::Range;

/// Words of English that few languages have as keywords.
const PROSE: &str = "a an the is are be it its that this these which we you can may means used one more zero";

/// Words for "nothing" or "empty" in the languages of many courses.
const NOTHING: &str = "nil null none ∅ ø vazio vazia vacio vacío vacía nada nulo vide rien leer leere nichts vuoto vuota leeg \
    tom tomt tyhjä pusty puste pusto prázdné prazno üres vid boş пусто пусте κενό kosong rỗng 空 空串 空列 공백 تهی";

/// A piece in its alternative.
struct Place<'a> {
    before: &'a [Piece],
    piece: &'a Piece,
    after: &'a [Piece],
}

type Test<'a> = &'a dyn Fn(&Place<'_>) -> bool;

impl Place<'_> {
    fn is_mark(&self, marks: &[&str]) -> bool {
        self.piece.kind == PieceKind::Mark && marks.contains(&self.piece.text.as_str())
    }

    /// Whether it stands like the `*` of `item*`.
    fn is_postfix(&self) -> bool {
        let after_symbol = self
            .before
            .last()
            .is_some_and(|before| !matches!(before.kind, PieceKind::Mark | PieceKind::Class) || before.is(")"));
        self.piece.is("*+?") && self.piece.glued && after_symbol && self.after.first().is_none_or(|next| !next.glued)
    }

    fn is_range(&self) -> bool {
        self.is_mark(&["..", "...", "…"])
    }
}

pub(super) fn note(reader: &mut Reader<'_>, bodies: &[Body], heads: &Heads, style: &Style) {
    let alternatives = bodies.iter().flat_map(|body| body.pieces.split(|piece| piece.is("|")));
    let places = alternatives.clone().flat_map(|pieces| {
        (0..pieces.len()).map(|at| Place { before: &pieces[..at], piece: &pieces[at], after: &pieces[at + 1..] })
    });
    if bodies.iter().all(|body| body.pieces.is_empty()) {
        reader.note(bodies[0].arrow.clone(), "nothing follows this arrow, so the grammar has only the empty input");
    }

    let mut uses = HashMap::new();
    places.clone().for_each(|place| *uses.entry(&place.piece.text).or_insert(0) += 1);
    let is_rare = |piece: &Piece| {
        piece.kind == PieceKind::Word && heads.of(piece).is_none() && uses[&piece.text] == 1 && piece.text.len() > 2
    };
    let has_empty = alternatives.clone().any(|pieces| pieces.iter().all(|piece| piece.kind == PieceKind::Empty));
    let has_quotes = places.clone().any(|place| place.piece.kind == PieceKind::Quoted && place.piece.text != "|");
    let guessing = reader.hints.notation.is_none() && !style.ebnf;
    let [as_ebnf, as_empty] =
        [("notation", "ebnf"), ("epsilon", "WORD")].map(|(name, value)| reader.hints.spell(name, value));

    let is_terminal = |piece: &&Piece| piece.kind == PieceKind::Word && heads.of(piece).is_none();
    let is_prose = |place: &Place<'_>| {
        let run = [place.piece].into_iter().chain(place.after).take(8).take_while(is_terminal);
        let common =
            run.clone().filter(|piece| PROSE.split(' ').any(|word| word == piece.text && (word != "a" || heads.long)));
        let (common, rare) = (common.count(), run.filter(|piece| is_rare(piece)).count());
        rare > 4 || (common > 0 && rare > 1 && common + rare > 2)
    };
    // A remark in the margin, as in `E -> E + T     (addition)`.
    let text = reader.text;
    let is_remark = |place: &Place<'_>| {
        let gap = place.before.last().and_then(|before| text.get(before.range.end..place.piece.range.start));
        gap.is_some_and(|gap| (gap.len() > 2 || gap.contains('\t')) && !gap.contains(['\n', '\r']))
            && place.after.len() < 12
            && [place.piece].into_iter().chain(place.after).any(is_rare)
            && [place.piece].into_iter().chain(place.after).all(|piece| heads.of(piece).is_none())
    };

    // Whoever spells out the empty string is not writing EBNF.
    let may_be_ebnf = |place: &Place<'_>| {
        let is_doubled = place.after.first().is_some_and(|next| next.glued && next.text == place.piece.text);
        let is_closed = || place.after.iter().take(100).skip(1).any(|piece| piece.is("}]"));
        guessing && (!has_empty || is_doubled) && place.piece.is("{[") && is_closed()
    };
    for place in places.clone().filter(may_be_ebnf) {
        let how = "quote each pair that is a terminal, as in `\"{\" x \"}\"`";
        reader.note(
            place.piece.range.clone(),
            format!("this bracket is read as a terminal; {as_ebnf} makes it EBNF, and then {how}"),
        );
    }

    let doubts: [(Test<'_>, String); 10] = [
        (
            &|place| {
                let is_lone_word = matches!(place.after, [word, closer, ..] if is_rare(word) && word.glued && closer.glued && closer.is("]"));
                style.ebnf
                    && heads.are_w3c
                    && place.piece.is("[")
                    && is_lone_word
                    && !place.after[0].text.contains(char::is_uppercase)
            },
            "is read as the start of an optional part, not of a class; quote each character, as in `\"a\" | \"b\"`"
                .into(),
        ),
        (
            &|place| is_prose(place) || is_remark(place),
            "and what follows look like prose, but are read as terminals; comments start with `//`".into(),
        ),
        (
            &|place| !style.ebnf && place.piece.kind == PieceKind::Empty && place.before.len() + place.after.len() > 0,
            "adds nothing to the other symbols of its alternative".into(),
        ),
        (
            &|place| place.is_mark(&["->", "→", "::="]),
            "is read as a terminal; if a rule starts here, give it a line of its own".into(),
        ),
        (&|place| place.is_range() && !style.dots, "is read as a terminal, not as a range".into()),
        (
            &|place| {
                let words = place.after.iter().take(8).take_while(|piece| piece.kind == PieceKind::Word);
                let opens = place.is_mark(&["--", "%"]) || (place.is_mark(&[";"]) && words.clone().count() > 2);
                opens && !place.piece.glued && !place.before.is_empty() && words.into_iter().any(is_rare)
            },
            "is read as a terminal, like the words after it; comments start with `//`".into(),
        ),
        (
            &|place| {
                place.piece.kind == PieceKind::Mark && place.piece.text.starts_with(|c| ('！'..='～').contains(&c))
            },
            "is a wide character, so it is read as a terminal that only matches itself".into(),
        ),
        (
            &|place| guessing && !has_empty && place.is_postfix(),
            format!("is read as a terminal; {as_ebnf} makes it EBNF"),
        ),
        (
            &|place| {
                let is_count = place.piece.is("*") && place.before.last().is_some_and(|last| style.is_count(last));
                guessing
                    && has_quotes
                    && place.piece.is("-*?")
                    && !is_count
                    && !place.before.is_empty()
                    && !place.after.is_empty()
            },
            "is read as a terminal, though it has no quotes".into(),
        ),
        (
            &|place| {
                let alone = place.before.is_empty() && place.after.is_empty() && place.piece.kind != PieceKind::Quoted;
                let is_nothing = NOTHING.split(' ').any(|word| word == place.piece.text.to_lowercase());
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
}

/// The start symbol of a file with rules of characters, which often come first: the rule that leads to the most.
pub(super) fn start_after_tokens(reader: &mut Reader<'_>, draft: &Draft) -> RuleId {
    let best = draft.starts().into_iter().rev().max_by_key(|start| start.1).map_or(RuleId(0), |start| start.0);
    if best != RuleId(0) {
        let (name, flag) = (&draft.rules[best].name, reader.hints.spell("start", "RULE"));
        let message =
            format!("`{name}` is read as the start symbol, since it leads to the most rules; {flag} picks another");
        reader.note_at(draft.rules[best].loc, message);
    }
    best
}

/// Notes that the first rule, whose name is at `range`, is the start symbol, if it does not look like one.
pub(in crate::read) fn start(reader: &mut Reader<'_>, draft: &Draft, range: &Range<usize>) {
    let (starts, all) = (draft.starts(), draft.rules.len());
    let (Some(&(first, own)), Some(&(best, most))) = (starts.first(), starts.iter().rev().max_by_key(|start| start.1))
    else {
        return;
    };
    let [first, best] = [first, best].map(|rule| &draft.rules[rule].name);
    let doubt = format!(
        "`{first}` is read as the start symbol since it comes first, but it leads to only {own} of the {all} rules"
    );
    if most > own && (most == all || own * 2 <= all) {
        reader.note(range.clone(), format!("{doubt}; {} leads to {most}", reader.hints.spell("start", best)));
    } else if own * 2 < all {
        reader.note(range.clone(), format!("{doubt}; check that each name is spelt as before its arrow"));
    }
}
