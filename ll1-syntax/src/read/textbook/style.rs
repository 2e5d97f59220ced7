//! Decides which marks are EBNF and which are terminals.

use super::Body;
use super::heads::{Heads, Piece, PieceKind};
use crate::model::Notation;
use crate::read::Reader;
use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Style {
    /// `{ }` repeats, `[ ]` is optional and `( | )` groups.
    pub ebnf: bool,
    /// The file quotes its punctuation, so a bare `*`, `+` or `?` after a symbol is EBNF.
    pub quotes_marks: bool,
    /// Even `( a )`, with no `|` in it or `*` after it, is a group.
    pub parentheses: bool,
    /// A `,` only joins symbols, as in ISO EBNF.
    pub commas: bool,
    /// As in SQL's standard, `x...` repeats and `{ }` only groups.
    pub dots: bool,
    /// `4 * x` repeats, as in ISO EBNF.
    pub counts: bool,
    /// A bare `-` between two parts is an exception.
    pub exceptions: bool,
}

impl Style {
    /// Whether `pieces[at]` is an EBNF `*`, `+` or `?`.
    pub fn is_postfix(&self, pieces: &[Piece], at: usize) -> bool {
        let (Some(piece), Some(before)) = (pieces.get(at), at.checked_sub(1).map(|before| &pieces[before])) else {
            return false;
        };
        let alone = pieces.get(at + 1).is_none_or(|next| !next.glued || next.is("|)]},"));
        let after_symbol = before.kind != PieceKind::Mark || before.is(")]}");
        let is_ebnf =
            if self.quotes_marks { piece.glued || before.is(")") || piece.is("?") } else { piece.glued && alone };
        let follows_class = before.kind == PieceKind::Class && piece.glued;
        piece.is("*+?") && (follows_class || (self.ebnf && after_symbol && is_ebnf))
    }

    /// Whether `piece` is the number of a repetition, if a `*` follows it.
    pub fn is_count(&self, piece: &Piece) -> bool {
        self.counts && piece.kind == PieceKind::Word && piece.text.parse::<usize>().is_ok()
    }
}

/// The index of the closer for each opener, if all the brackets of `pieces` pair up.
pub(super) fn pairs(pieces: &[Piece]) -> Result<Vec<(usize, usize)>, &Piece> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, piece) in pieces.iter().enumerate() {
        if piece.is("([{") {
            open.push(at);
        } else if let Some(opener) = [("(", ")"), ("[", "]"), ("{", "}")].iter().find(|pair| piece.is(pair.1)) {
            pairs.push((open.pop_if(|start| pieces[*start].is(opener.0)).ok_or(piece)?, at));
        }
    }
    open.pop().map_or(Ok(pairs), |at| Err(&pieces[at]))
}

pub(super) fn decide(reader: &mut Reader<'_>, bodies: &[Body], heads: &Heads) -> Style {
    let pieces = || bodies.iter().flat_map(|body| &body.pieces);
    let is_free = reader.hints.notation.is_none_or(|notation| notation == Notation::Ebnf);
    if let Some(dots) = bodies.iter().find_map(|body| repeating_dots(&body.pieces)).filter(|_| is_free && heads.angles)
    {
        reader.note(
            dots.range.clone(),
            "`...` is read as in SQL's standard: it repeats, `{ }` groups and `[ ]` is optional",
        );
        return Style { ebnf: true, dots: true, ..Style::default() };
    }
    let style = brackets(reader, bodies, heads);
    let quotes = pieces().any(|piece| piece.kind == PieceKind::Quoted);
    let is_w3c = heads.are_w3c && pieces().any(|piece| piece.kind == PieceKind::Class);
    let is_iso = quotes && &reader.text[bodies[0].arrow.clone()] == "=";
    let is_bare = |piece: &Piece| piece.kind == PieceKind::Mark && !piece.is("|()[]{},*+?-");
    let exceptions = style.quotes_marks || ((is_w3c || (is_iso && style.ebnf)) && !pieces().any(is_bare));
    Style { counts: is_iso && is_free, exceptions, ..style }
}

/// The first dot of a `...` that follows a name or a closer directly, and leads to nothing.
fn repeating_dots(pieces: &[Piece]) -> Option<&Piece> {
    let repeats = |&at: &usize| {
        let is_dot = |at: usize| pieces.get(at).is_some_and(|piece| piece.is(".") && piece.glued);
        let ends = pieces.get(at + 4).is_none_or(|next| !next.glued || next.is("]}"));
        (pieces[at].is("]}") || pieces[at].kind == PieceKind::Angle) && (at + 1..at + 4).all(is_dot) && ends
    };
    (0..pieces.len()).find(repeats).map(|at| &pieces[at + 1])
}

/// Decides about brackets, commas and the marks after a symbol.
fn brackets(reader: &mut Reader<'_>, bodies: &[Body], heads: &Heads) -> Style {
    let pieces = || bodies.iter().flat_map(|body| &body.pieces);
    let quoted: HashSet<&str> =
        pieces().filter(|piece| piece.kind == PieceKind::Quoted).map(|piece| &*piece.text).collect();
    let bare: HashSet<&str> = pieces()
        .filter(|piece| piece.kind == PieceKind::Mark && !piece.is("|()[]{},*+?"))
        .map(|piece| &*piece.text)
        .collect();
    // Beside classes, a bare `-` is likelier an exception than a terminal.
    let has_classes = pieces().any(|piece| piece.kind == PieceKind::Class);
    let bare = HashSet::<&str>::from_iter(bare.into_iter().filter(|mark| *mark != "-" || !has_classes));
    let quotes_marks =
        quoted.iter().filter(|text| !text.contains(char::is_alphanumeric) && **text != "|").count() > bare.len();
    let adjacent = |pair: &[Piece]| pair.iter().all(|piece| piece.kind != PieceKind::Mark);
    let commas =
        !quoted.is_empty() && (quoted.contains(",") || !bodies.iter().any(|body| body.pieces.windows(2).any(adjacent)));
    let ebnf = Style {
        ebnf: true,
        quotes_marks,
        parentheses: quoted.contains("(")
            || (commas && pieces().any(|piece| piece.is(",")))
            || (has_classes && quotes_marks),
        commas,
        ..Style::default()
    };

    let Ok(all) =
        bodies.iter().map(|body| pairs(&body.pieces).map(|pairs| (&body.pieces, pairs))).collect::<Result<Vec<_>, _>>()
    else {
        // In a file that quotes its brackets, an unpaired one is a mistake, which building reports.
        let is_ebnf =
            reader.hints.notation.map_or(quotes_marks && quoted.contains("("), |notation| notation == Notation::Ebnf);
        return if is_ebnf { ebnf } else { Style::default() };
    };
    match reader.hints.notation {
        Some(Notation::Ebnf) => return ebnf,
        Some(_) => return Style::default(),
        None if quotes_marks => return ebnf,
        None if pieces().any(|piece| piece.is("{[") && quoted.contains(&*piece.text)) => return ebnf,
        None => {}
    }
    let groups = || all.iter().flat_map(|(pieces, pairs)| pairs.iter().map(|&(open, close)| &pieces[open..=close]));
    let only_in_ebnf = |group: &&[Piece]| {
        let inside = &group[1..group.len() - 1];
        let has_choice = inside.len() > 2 && inside[1..inside.len() - 1].iter().take(100).any(|piece| piece.is("|"));
        has_choice
            || inside.iter().take(100).any(|piece| piece.kind == PieceKind::Class)
            || (group[0].is("{[")
                && (inside.len() > 1 && inside[0].is("+-*/,;") || (!quoted.is_empty() && bare.is_empty())))
    };
    // With rules named by single letters, `S*` is likelier from a grammar of regexes or of postfix notation.
    let (all_quoted, has_names) = (!quoted.is_empty() && bare.is_empty(), heads.long || heads.angles);
    let is_ebnf = |pieces: &[Piece], at: usize| match ebnf.is_postfix(pieces, at) {
        true if pieces[at - 1].kind == PieceKind::Class => false,
        true => all_quoted || (has_names && heads.of(&pieces[at - 1]).is_some()),
        false => all_quoted && commas && pieces[at].is(","),
    };
    let postfix = || {
        all.iter()
            .find_map(|(pieces, _)| (0..pieces.len()).find(|&at| is_ebnf(pieces, at)).map(|at| pieces[at].clone()))
    };
    if let Some(piece) = groups().find(only_in_ebnf).map(|group| group[0].clone()).or_else(postfix) {
        let flag = reader.hints.spell("notation", "bnf");
        let mut doubtful = Vec::from_iter(groups().map(|group| &group[0]).filter(|opener| opener.is("{[")));
        doubtful.retain(|opener| opener.range != piece.range);
        reader.note(piece.range, format!("this `{}` is read as EBNF; {flag} makes it a terminal", piece.text));
        for opener in doubtful {
            reader.note(
                opener.range.clone(),
                "so is this bracket; quote each pair that is a terminal, as in `\"{\" x \"}\"`",
            );
        }
        return ebnf;
    }
    Style::default()
}

/// Joins marks with no space between them into operators such as `:=` and `++`.
pub(super) fn join_operators(reader: &mut Reader<'_>, bodies: &mut [Body], style: &Style, letters: bool) {
    const AMONG_LETTERS: [&str; 6] = [":=", "==", "<=", ">=", "!=", "&&"];
    let mut noted = false;
    for body in bodies {
        let pieces = std::mem::take(&mut body.pieces);
        for (at, piece) in pieces.iter().enumerate() {
            let is_operator = |at: usize| {
                pieces[at].kind == PieceKind::Mark && !pieces[at].is("|()[]{},;") && !style.is_postfix(&pieces, at)
            };
            let Some(last) = body.pieces.last_mut().filter(|_| piece.glued) else {
                body.pieces.push(piece.clone());
                continue;
            };
            let or = last.is("|") && piece.is("|");
            let fits = || !letters || AMONG_LETTERS.contains(&format!("{}{}", last.text, piece.text).as_str());
            if !(or || (is_operator(at - 1) && is_operator(at) && fits())) {
                body.pieces.push(piece.clone());
                continue;
            }
            last.text += &piece.text;
            last.range.end = piece.range.end;
            if or && !std::mem::replace(&mut noted, true) {
                reader.note(last.range.clone(), "`||` is read as a terminal, not as an empty alternative");
            }
        }
    }
}
