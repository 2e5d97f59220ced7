//! Decides what stands for the empty string.

use super::Body;
use super::heads::{Heads, Piece, PieceKind};
use crate::read::Reader;

/// What some use for the empty string and others as a terminal. The likelier come first.
const DOUBTFUL: [&str; 14] = ["#", "lambda", "empty", "∈", "€", "Ɛ", "e", "!", "@", "^", "~", "$", "&", "?"];

/// Whether this word always means the empty string.
pub(super) fn is_sure(word: &str) -> bool {
    ["ɛ", "λ", "Λ", "є"].contains(&word) || ["eps", "epsilon"].iter().any(|sure| word.eq_ignore_ascii_case(sure))
}

/// Whether a comment says that there is nothing to match.
pub(super) fn says_empty(comment: &str) -> bool {
    ["empty", "eps", "nothing", "null", "lambda", "ε"].iter().any(|word| comment.to_lowercase().contains(word))
}

/// Whether some use this word for the empty string.
pub(in crate::read) fn is_epsilon_word(word: &str) -> bool {
    is_sure(word) || DOUBTFUL.iter().any(|doubtful| word.eq_ignore_ascii_case(doubtful) && word != "E")
}

/// Turns the pieces that stand for the empty string into [`PieceKind::Empty`].
pub(super) fn mark(reader: &mut Reader<'_>, bodies: &mut [Body], heads: &Heads) {
    let is_open =
        |piece: &Piece| !matches!(piece.kind, PieceKind::Quoted | PieceKind::Class) && heads.of(piece).is_none();
    let mark_all = |bodies: &mut [Body], is_empty: &dyn Fn(&Piece) -> bool| {
        bodies
            .iter_mut()
            .flat_map(|body| &mut body.pieces)
            .filter(|piece| is_empty(piece))
            .for_each(|piece| piece.kind = PieceKind::Empty);
    };
    let given = reader.hints.epsilon.clone();
    // The lambda calculus has `λ` inside longer alternatives.
    let binds = alternatives(bodies).any(|pieces| pieces.len() > 1 && pieces.iter().any(|piece| piece.text == "λ"));
    mark_all(bodies, &|piece| {
        let named = given.as_deref() == Some(&piece.text) || (piece.kind == PieceKind::Angle && piece.text == "empty");
        is_open(piece) && (named || (is_sure(&piece.text) && !(binds && piece.text == "λ")))
    });
    if given.is_some() {
        return;
    }

    let mut settled = alternatives(bodies).any(|pieces| pieces.iter().all(|piece| piece.kind == PieceKind::Empty));
    for word in DOUBTFUL {
        let is_word = |piece: &Piece| {
            is_open(piece)
                && piece.kind != PieceKind::Empty
                && piece.text.eq_ignore_ascii_case(word)
                && piece.text != "E"
        };
        let alone = |pieces: &&[Piece]| matches!(pieces, [only] if is_word(only));
        let Some(first) = alternatives(bodies).find(alone).map(|pieces| pieces[0].clone()) else { continue };
        let in_longer = alternatives(bodies).any(|pieces| pieces.len() > 1 && pieces.iter().any(is_word));
        // In `op -> + | - | ^` it is one operator among others.
        let among_marks = bodies.iter().any(|body| {
            let siblings = || alternatives(std::slice::from_ref(body));
            first.kind == PieceKind::Mark
                && siblings().any(|pieces| alone(&pieces))
                && siblings().count() > 2
                && siblings().all(|pieces| matches!(pieces, [only] if only.kind == PieceKind::Mark))
        });
        let is_empty = !among_marks && (word == "#" || (!in_longer && !settled));
        let (text, flag) = (&first.text, |word| reader.hints.spell("epsilon", word));
        let message = if is_empty {
            format!(
                "`{text}` alone is read as the empty string; {} confirms that, and {} makes it a terminal",
                flag(text),
                flag("ε")
            )
        } else {
            format!("`{text}` is read as a terminal; {} makes it the empty string", flag(text))
        };
        if word != "#" || among_marks || in_longer {
            reader.note(first.range.clone(), message);
        }
        if is_empty {
            settled = true;
            let lone = bodies.iter_mut().flat_map(|body| body.pieces.split_mut(|piece| piece.is("|")));
            lone.filter(|pieces| alone(&&**pieces)).for_each(|pieces| pieces[0].kind = PieceKind::Empty);
        }
    }
}

fn alternatives(bodies: &[Body]) -> impl Iterator<Item = &[Piece]> {
    bodies.iter().flat_map(|body| body.pieces.split(|piece| piece.is("|")))
}
