//! Makes productions from pieces whose meaning is settled.

use super::heads::{Heads, PieceKind, is_short};
use super::pieces::Piece;
use super::style::{Style, pairs};
use super::{Body, Result};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Expr, Item, Looks, Name, Production, Sequence};
use crate::read::Reader;
use crate::source::Loc;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub(super) fn productions(
    reader: &mut Reader<'_>,
    bodies: &[Body],
    heads: &Heads,
    style: &Style,
) -> Result<Vec<Production<Name>>> {
    let pieces = || bodies.iter().flat_map(|body| &body.pieces);
    let words = pieces()
        .filter(|piece| piece.kind == PieceKind::Word && heads.of(piece).is_none())
        .map(|piece| &*piece.text)
        .collect();
    let bare_rules = !pieces().any(|piece| matches!(piece.kind, PieceKind::Angle | PieceKind::Square));
    let mut builder =
        Builder { reader, heads, style, words, bare_rules, pieces: &[], closers: HashMap::new(), noted: false };
    let mut productions = Vec::new();
    for body in bodies {
        builder.pieces = &body.pieces;
        if style.ebnf {
            let unpaired = |piece: &Piece| {
                builder.reader.error(
                    piece.range.clone(),
                    format!("this `{}` has no partner; quote it if it is a terminal", piece.text),
                )
            };
            builder.closers = pairs(&body.pieces).map_err(unpaired)?.into_iter().collect();
        }
        let alternatives = builder.alternatives(0..body.pieces.len(), builder.reader.loc(body.arrow.clone()), 0)?;
        productions.extend(alternatives.into_iter().map(|sequence| Production {
            head: body.head,
            body: sequence,
            action: None,
        }));
    }
    Ok(productions)
}

struct Builder<'a, 'r> {
    reader: &'a mut Reader<'r>,
    heads: &'a Heads,
    style: &'a Style,
    /// The terminals that are written without quotes.
    words: HashSet<&'a str>,
    /// Whether names have brackets only before arrows.
    bare_rules: bool,
    pieces: &'a [Piece],
    /// For each EBNF opener, the index of its closer.
    closers: HashMap<usize, usize>,
    noted: bool,
}

impl Builder<'_, '_> {
    fn loc(&self, at: usize) -> Loc {
        self.reader.loc(self.pieces[at].range.clone())
    }

    /// The alternatives among these pieces. `before` is the place of one that has none.
    fn alternatives(&mut self, range: Range<usize>, before: Loc, depth: usize) -> Result<Vec<Sequence<Name>>> {
        if depth > limits::NESTING {
            return Err(Diagnostic::new(Code::Limit, before, format!("groups nest deeper than {}", limits::NESTING)));
        }
        let mut done = Vec::new();
        let (mut current, mut first, mut at) = (Sequence::new(Vec::new(), before), range.start, range.start);
        while at < range.end {
            let piece = &self.pieces[at];
            if piece.is("|") {
                done.push(std::mem::replace(&mut current, Sequence::new(Vec::new(), self.loc(at))));
                at += 1;
                first = at;
                continue;
            }
            if let Some(close) = self.group_end(at) {
                current.items.push(self.group(at, close, depth)?);
                at = close;
            } else if self.style.is_postfix(self.pieces, at)
                && let Some(item) = current.items.pop()
            {
                let loc = item.loc.to(self.loc(at));
                current.items.push(Item::new(repeated(&piece.text, item), loc));
            } else if piece.kind != PieceKind::Empty && !(self.style.commas && piece.is(",")) {
                current.items.push(Item::new(Expr::Symbol(self.name(piece)), self.loc(at)));
            }
            current.loc = self.loc(first).to(self.loc(at));
            at += 1;
        }
        done.push(current);
        Ok(done)
    }

    /// The closer of the EBNF group that opens at `at`.
    fn group_end(&mut self, at: usize) -> Option<usize> {
        let &close = self.closers.get(&at)?;
        let mut inside = std::iter::successors(Some(at + 1), |at| Some(self.closers.get(at).unwrap_or(at) + 1))
            .take_while(|&at| at < close);
        let groups = !self.pieces[at].is("(")
            || self.style.parentheses
            || self.style.is_postfix(self.pieces, close + 1)
            || inside.any(|at| self.pieces[at].is("|"));
        if !groups && !std::mem::replace(&mut self.noted, true) {
            self.reader
                .note(self.pieces[at].range.clone(), "these parentheses hold no choice, so they are read as terminals");
        }
        groups.then_some(close)
    }

    fn group(&mut self, open: usize, close: usize, depth: usize) -> Result<Item<Name>> {
        let loc = self.loc(open).to(self.loc(close));
        // `{{ x }}` and `[[ x ]]` are how some write one pair.
        let is_doubled = !self.pieces[open].is("(")
            && self.pieces[open + 1].text == self.pieces[open].text
            && self.closers.get(&(open + 1)) == Some(&(close - 1))
            && [open + 1, close].iter().all(|&at| self.pieces[at].glued);
        let inside = open + 1 + usize::from(is_doubled)..close - usize::from(is_doubled);
        let group = Item::new(Expr::Group(self.alternatives(inside, loc, depth + 1)?), loc);
        Ok(match &*self.pieces[open].text {
            // In `{ x }+` and `{ x }*` the braces only group.
            "{" if !self.style.is_postfix(self.pieces, close + 1) => Item::new(repeated("*", group), loc),
            "[" => Item::new(repeated("?", group), loc),
            _ => group,
        })
    }

    fn name(&self, piece: &Piece) -> Name {
        let text = piece.text.clone();
        let bare_rule = || self.heads.by_name(&piece.text).filter(|_| self.bare_rules && piece.kind == PieceKind::Word);
        match (self.heads.of(piece).or_else(bare_rule), piece.kind) {
            (Some(rule), _) => Name::Rule(rule),
            // Beside a bare `number`, a quoted one is the keyword.
            (_, PieceKind::Quoted) if self.words.contains(&*text) => Name::Literal(text),
            (_, PieceKind::Angle) => Name::Terminal(text, Looks::Rule),
            (_, PieceKind::Word) if is_short(&text) && !self.heads.long && !self.heads.angles => {
                Name::Terminal(text, Looks::Rule)
            }
            (_, PieceKind::Word) if self.heads.angles => Name::Terminal(text, Looks::Unbracketed('<', '>')),
            (_, PieceKind::Word) if self.heads.squares => Name::Terminal(text, Looks::Unbracketed('[', ']')),
            (_, PieceKind::Word) => Name::Terminal(text, Looks::Either),
            _ => Name::Terminal(text, Looks::Terminal),
        }
    }
}

fn repeated(mark: &str, item: Item<Name>) -> Expr<Name> {
    match mark {
        "?" => Expr::Optional(Box::new(item)),
        _ => Expr::Repeat { element: Box::new(item), separator: None, at_least_one: mark == "+" },
    }
}
