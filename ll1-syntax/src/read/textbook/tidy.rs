//! Takes out of the bodies what is no symbol: comments, actions, annotations, terminators, and the `$` that closes the start
//! rule.

use super::Body;
use super::epsilon::is_sure;
use super::heads::{Heads, Piece, PieceKind};
use crate::ids::{Id, RuleId};
use crate::limits;
use crate::read::Reader;

/// The words after a mark that decide whether it starts a comment.
const WORDS_READ: usize = 8;

pub(super) fn tidy(reader: &mut Reader<'_>, bodies: &mut [Body], heads: &Heads, start: RuleId) {
    action_symbols(reader, bodies, heads);
    let quotes_marks = quotes_marks(bodies);
    for body in bodies.iter_mut() {
        let lines: Vec<&[Piece]> = body
            .pieces
            .split_inclusive(|piece| piece.ends_line)
            .map(|line| without_comment(reader, line, heads, quotes_marks))
            .collect();
        body.pieces = lines.concat();
    }
    annotations(reader, bodies);
    actions(reader, bodies, heads);
    slashes(reader, bodies, heads);
    terminators(reader, bodies);
    leading_bars(reader, bodies, heads);
    bodies.iter_mut().for_each(|body| bars(reader, &mut body.pieces));
    for body in bodies.iter_mut().filter(|body| body.head == start) {
        let pieces = std::mem::take(&mut body.pieces);
        let closes = |at: usize| {
            pieces[at].text == "$"
                && at > 0
                && !pieces[at - 1].is("|")
                && pieces.get(at + 1).is_none_or(|next| next.is("|"))
        };
        body.pieces = (0..pieces.len())
            .filter(|&at| !closes(at) || pieces[at].kind != PieceKind::Mark)
            .map(|at| pieces[at].clone())
            .collect();
    }
}

fn quotes_marks(bodies: &[Body]) -> bool {
    let mut pieces = bodies.iter().flat_map(|body| &body.pieces);
    pieces.any(|piece| {
        piece.kind == PieceKind::Quoted && !piece.text.contains(char::is_alphanumeric) && piece.text != "|"
    })
}

/// Takes out words such as `#push_id`, if one stands where no comment would, and the W3C's remarks such as `[WFC: …]`.
fn action_symbols(reader: &mut Reader<'_>, bodies: &mut [Body], heads: &Heads) {
    const DIRECTIVES: &str = "include define undef ifdef ifndef elif else endif pragma error line import";
    let is_action = |pair: &[Piece]| {
        let is_name =
            pair[1].kind == PieceKind::Word && pair[1].glued && pair[1].text.len() > 2 && heads.of(&pair[1]).is_none();
        pair[0].is("#") && !pair[0].glued && is_name && !DIRECTIVES.split(' ').any(|word| word == pair[1].text)
    };
    let is_no_comment = |pieces: &[Piece], at: usize| {
        let before_symbol =
            pieces.get(at + 2).is_some_and(|next| next.kind != PieceKind::Word || heads.of(next).is_some());
        is_action(&pieces[at..at + 2])
            && (at == 0 || pieces[at + 1].text.contains('_') || (before_symbol && !pieces[at + 1].ends_line))
    };
    let has_actions =
        bodies.iter().any(|body| (1..body.pieces.len()).any(|next| is_no_comment(&body.pieces, next - 1)));
    for body in bodies {
        let mut rest = &std::mem::take(&mut body.pieces)[..];
        while let Some(first) = rest.first() {
            let length = match rest {
                [_, _, ..] if has_actions && is_action(rest) => 2,
                [open, word, colon, ..]
                    if open.is("[") && colon.is(":") && ["WFC", "VC", "wfc", "vc"].contains(&&*word.text) =>
                {
                    rest.iter().take(40).position(|piece| piece.is("]")).map_or(0, |close| close + 1)
                }
                _ => 0,
            };
            if length == 0 {
                body.pieces.push(first.clone());
            } else {
                let message = "this is read as an action or a remark, and passed over; quote it if it is a terminal";
                reader.note(first.range.start..rest[length - 1].range.end, message);
                body.pieces.last_mut().into_iter().for_each(|last| last.ends_line |= rest[length - 1].ends_line);
            }
            rest = &rest[length.max(1)..];
        }
    }
}

/// Takes out yacc's `%prec NAME`, and a number such as `(3)` if every line ends with one.
fn annotations(reader: &mut Reader<'_>, bodies: &mut [Body]) {
    let is_number = |piece: &Piece| piece.kind == PieceKind::Word && piece.text.parse::<usize>().is_ok();
    let has_number = |line: &[Piece]| match line {
        [.., open, number, close] => open.is("(") && !open.glued && is_number(number) && close.is(")"),
        _ => false,
    };
    let lines = || bodies.iter().flat_map(|body| body.pieces.split_inclusive(|piece| piece.ends_line));
    let numbered = lines().count() > 1 && lines().all(has_number);
    if let Some(last) = lines().next().and_then(<[Piece]>::last).filter(|_| numbered) {
        reader.note(last.range.clone(), "the number at the end of each line is passed over");
    }
    for body in bodies {
        let lines = body.pieces.split_inclusive(|piece| piece.ends_line);
        let pieces = lines.flat_map(|line| &line[..line.len() - if numbered { 3 } else { 0 }]).collect::<Vec<_>>();
        let is_prec =
            |at: usize| pieces[at].is("%") && pieces.get(at + 1).is_some_and(|next| next.glued && next.text == "prec");
        body.pieces = (0..pieces.len())
            .filter(|&at| !(at.saturating_sub(2)..=at).any(is_prec))
            .map(|at| pieces[at].clone())
            .collect();
    }
}

/// Takes out braces that hold code: `$$`, an attribute such as `E1.val`, or one call that names no rule.
fn actions(reader: &mut Reader<'_>, bodies: &mut [Body], heads: &Heads) {
    let is_rule =
        |piece: &Piece| heads.by_name(piece.text.trim_end_matches(|c: char| c.is_numeric() || c == '_')).is_some();
    let is_sign = |three: &[Piece]| {
        let is_attribute = three[1].is(".")
            && three[2].glued
            && three[2].kind == PieceKind::Word
            && three[2].text.starts_with(char::is_lowercase)
            && !is_rule(&three[2]);
        let is_value = three[0].is("$") && (three[1].is("$") || three[1].text.starts_with(char::is_numeric));
        three[1].glued
            && ((is_attribute && three[0].kind != PieceKind::Mark)
                || is_value
                || (three[0].is("{") && three[1].is(":")))
    };
    let is_call = |inside: &[Piece]| {
        matches!(inside, [name, open, .., last] if name.kind == PieceKind::Word && open.is("(") && open.glued && last.is(");"))
            && !inside.iter().any(is_rule)
    };
    for body in bodies {
        let (mut kept, mut open) = (Vec::<Piece>::new(), Vec::new());
        for piece in std::mem::take(&mut body.pieces) {
            open.extend(piece.is("{").then_some(kept.len()));
            let start = open.pop_if(|_| piece.is("}")).filter(|_| open.len() < limits::NESTING);
            match start.filter(|&start| kept[start..].windows(3).any(is_sign) || is_call(&kept[start + 1..])) {
                Some(start) if open.last().is_none_or(|&outer| !kept[outer..start].windows(3).any(is_sign)) => {
                    let message = "this is read as an action, and passed over; quote its braces if they are terminals";
                    reader.note(kept[start].range.start..piece.range.end, message);
                    kept.truncate(start);
                }
                _ => kept.push(piece),
            }
        }
        body.pieces = kept;
    }
}

/// Takes out a bar that begins the line after an arrow, if the file writes one before every alternative.
fn leading_bars(reader: &mut Reader<'_>, bodies: &mut [Body], heads: &Heads) {
    const AS_EMPTY: &str = "the nothing before this `|` is read as an empty alternative; drop the `|` if there is none";
    let text = reader.text;
    let leads = |body: &Body| {
        body.pieces.first().is_some_and(|first| {
            first.is("|") && text[body.arrow.end..first.range.start].trim_matches([' ', '\t']).starts_with(['\n', '\r'])
        })
    };
    let later_bars = |body: &Body| body.pieces.windows(2).filter(|pair| pair[0].ends_line && pair[1].is("|")).count();
    let is_habit = bodies.iter().any(|body| leads(body) && later_bars(body) > 0)
        && bodies.iter().all(|body| leads(body) || later_bars(body) == 0);
    let spells_empty =
        bodies.iter().flat_map(|body| &body.pieces).any(|it| it.kind == PieceKind::Empty || is_sure(&it.text));
    let begins_with_bar = |body: &&Body| body.pieces.first().is_some_and(|first| first.is("|")) && !leads(body);
    let is_ended = |body: &&Body| body.pieces.get(1).is_none_or(|next| next.is("|"));
    if let Some(body) = bodies.iter().filter(begins_with_bar).find(|body| !is_ended(body)) {
        reader.note(body.pieces[0].range.clone(), AS_EMPTY);
    }
    for body in bodies.iter_mut().filter(|body| leads(body)) {
        let recurses = |alternative: &[Piece]| alternative.iter().any(|piece| heads.of(piece) == Some(body.head));
        let needs_empty = body.pieces[1..].split(|piece| piece.is("|")).all(recurses);
        let range = body.pieces[0].range.clone();
        if needs_empty || !(is_habit || spells_empty) {
            reader.note(range, AS_EMPTY);
        } else {
            body.pieces.remove(0);
            reader.note(
                range,
                "this `|` is read as the start of the first alternative; write `ε` before it for an empty one",
            );
        }
    }
}

/// Makes a terminal of a bar with nothing on either side, as in `op -> + | | | &`. No rule is empty twice.
fn bars(reader: &mut Reader<'_>, pieces: &mut [Piece]) {
    for at in 0..pieces.len() {
        let is_apart = |at: usize| pieces.get(at).is_none_or(|piece| piece.is("|") && !piece.glued);
        if pieces[at].is("|") && (at == 0 || (pieces[at - 1].is("|") && !pieces[at].glued)) && is_apart(at + 1) {
            reader.note(pieces[at].range.clone(), "this `|` has nothing on either side, so it is read as a terminal");
            pieces[at].kind = PieceKind::Quoted;
        }
    }
}

/// Reads `/` as the bar in a file that has no `|`, if it quotes its terminals, or would otherwise have endless recursion
/// or an `ε` beside a `/`.
fn slashes(reader: &mut Reader<'_>, bodies: &mut [Body], heads: &Heads) {
    let pairs = || bodies.iter().flat_map(|body| body.pieces.windows(2));
    let beside_empty =
        pairs().any(|pair| pair[0].is("/") && (pair[1].kind == PieceKind::Empty || is_sure(&pair[1].text)));
    let recurses = |body: &Body| body.pieces.iter().any(|piece| heads.of(piece) == Some(body.head));
    let has_one_line_each = bodies.iter().enumerate().all(|(index, body)| body.head.index() == index);
    let endless = has_one_line_each && bodies.iter().any(recurses);
    let has = |test: &dyn Fn(&Piece) -> bool| bodies.iter().flat_map(|body| &body.pieces).any(test);
    let is_bare = |piece: &Piece| piece.kind == PieceKind::Mark && !piece.is("/()[]{}*+?;.,");
    let quotes = has(&|piece| piece.kind == PieceKind::Quoted) && !has(&is_bare);
    let is_bar =
        !has(&|piece| piece.is("|")) && (quotes || (!has(&|piece| piece.is("{[")) && (beside_empty || endless)));
    let may_be_bar = has_one_line_each && bodies.len() > 1 && !has(&|piece| piece.is("|*"));
    if let Some(pair) = pairs().find(|pair| pair[1].is("/")).filter(|_| is_bar) {
        reader.note(
            pair[1].range.clone(),
            "`/` is read as `|`, since the file has no other; quote it if it is a terminal",
        );
        bodies
            .iter_mut()
            .flat_map(|body| &mut body.pieces)
            .filter(|piece| piece.is("/"))
            .for_each(|piece| piece.text = "|".into());
    } else if let Some(pair) = pairs().find(|pair| pair[1].is("/")).filter(|_| may_be_bar) {
        reader.note(pair[1].range.clone(), "`/` is read as a terminal; write `|` between alternatives");
    }
}

/// A line up to its `//` or `#` comment. Either can also be a terminal, and `#` the empty string.
fn without_comment<'a>(reader: &mut Reader<'_>, line: &'a [Piece], heads: &Heads, quotes_marks: bool) -> &'a [Piece] {
    for (at, piece) in line.iter().enumerate().filter(|(_, piece)| !piece.glued) {
        let slashes = piece.is("/") && line.get(at + 1).is_some_and(|next| next.glued && next.is("/"));
        let hash = piece.is("#") && at > 0 && !line[at - 1].is("|");
        if !slashes && !hash {
            continue;
        }
        let rest = line[at + 1 + usize::from(slashes)..].iter().take(WORDS_READ).take_while(|piece| !piece.is("|"));
        let is_prose = rest.clone().any(|piece| piece.kind == PieceKind::Word && heads.of(piece).is_none())
            || (at > 0 && line[at - 1].is(";"));
        if is_prose && rest.clone().next().is_some() {
            if !quotes_marks {
                let message = "the rest of this line is read as a comment; quote the mark if it is a terminal";
                reader.note(piece.range.clone(), message);
            }
            return &line[..at];
        }
        if slashes {
            reader.note(piece.range.clone(), "this `//` is read as a terminal, not as the start of a comment");
        }
    }
    line
}

/// A bare `;`, `.` or `,` at the end is a terminator if every rule has it, or if half of them do and the file quotes
/// its other punctuation.
fn terminators(reader: &mut Reader<'_>, bodies: &mut [Body]) {
    let pieces = || bodies.iter().flat_map(|body| &body.pieces);
    let quotes_marks = quotes_marks(bodies);
    let quotes = pieces().any(|piece| piece.kind == PieceKind::Quoted);
    for mark in [";", ".", ","] {
        let ends = |body: &Body| body.pieces.last().is_some_and(|last| last.is(mark));
        // A comma stands between rules, so the last needs none. One such comma proves little if there are others.
        let uses = bodies.iter().flat_map(|body| &body.pieces).filter(|piece| piece.is(mark)).count();
        let separates = mark == "," && (bodies.len() > 2 || (bodies.len() == 2 && uses == 1));
        let everywhere = bodies[..bodies.len() - usize::from(separates)].iter().all(ends);
        // In `S -> a ; | b ;` the mark ends alternatives, not rules.
        let ends_alternatives =
            bodies.iter().any(|body| body.pieces.windows(2).any(|pair| pair[0].is(mark) && pair[1].is("|")));
        // One rule proves little, unless it has the look of a notation that always ends its rules so.
        let is_usual = uses == 1 && (mark == "." || (mark == ";" && &reader.text[bodies[0].arrow.clone()] == ":"));
        let starts_line = matches!(&bodies[0].pieces[..], [.., before, _] if before.ends_line);
        let spaced_alone = bodies.len() == 1
            && !quotes
            && !is_usual
            && !starts_line
            && bodies[0].pieces.last().is_some_and(|last| !last.glued);
        let is_common = 2 * bodies.iter().filter(|body| ends(body)).count() >= bodies.len();
        let terminates = (quotes_marks && is_common) || (everywhere && !ends_alternatives && !spaced_alone);
        if !terminates {
            if let Some(last) = bodies
                .iter()
                .find(|body| ends(body))
                .and_then(|body| body.pieces.last())
                .filter(|_| everywhere || quotes_marks)
            {
                reader.note(last.range.clone(), format!("`{mark}` is read as a terminal, not as the end of the rule"));
            }
            continue;
        }
        let removed: Vec<Piece> =
            bodies.iter_mut().filter_map(|body| body.pieces.pop_if(|last| last.is(mark))).collect();
        if let Some(first) = removed.first() {
            if !quotes {
                reader.note(
                    first.range.clone(),
                    format!("`{mark}` ends every rule, so it is not read as a terminal; quote it if it is one"),
                );
            }
            return;
        }
    }
}
