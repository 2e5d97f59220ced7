//! Makes productions from pieces whose meaning is settled.

use super::heads::{Heads, Piece, PieceKind, is_short};
use super::parts::{CLASS, EXCEPT, PROSE};
use super::style::{Style, pairs};
use super::{Body, Result};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Expr, Item, Looks, Name, Production, Sequence};
use crate::read::Reader;
use crate::source::Loc;
use std::collections::{HashMap, HashSet};
use std::ops::{Range, RangeInclusive};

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
    let mut builder = Builder {
        reader,
        heads,
        style,
        words,
        bare_rules,
        pieces: &[],
        closers: HashMap::new(),
        noted: false,
        copied: 0,
    };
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
    /// The items that counts have made.
    copied: usize,
}

impl Builder<'_, '_> {
    fn loc(&self, at: usize) -> Loc {
        self.reader.loc(self.pieces[at].range.clone())
    }

    /// The alternatives among these pieces. `before` is the place of one that has none.
    fn alternatives(&mut self, range: Range<usize>, before: Loc, depth: usize) -> Result<Vec<Sequence<Name>>> {
        let pieces = self.pieces;
        let mut done = Vec::new();
        let (mut current, mut first, mut at) = (Sequence::new(Vec::new(), before), range.start, range.start);
        while at < range.end {
            let piece = &pieces[at];
            if piece.is("|") {
                done.push(std::mem::replace(&mut current, Sequence::new(Vec::new(), self.loc(at))));
                at += 1;
                first = at;
                continue;
            }
            if piece.kind != PieceKind::Empty && !(self.style.commas && piece.is(",")) {
                let item;
                (item, at) = self.term(at, range.end, depth)?;
                match item.expr {
                    // A count is its copies, with no group around them.
                    Expr::Group(mut only) if self.style.is_count(piece) => current.items.append(&mut only[0].items),
                    _ => current.items.push(item),
                }
            }
            current.loc = self.loc(first).to(self.loc(at));
            at += 1;
        }
        done.push(current);
        Ok(done)
    }

    /// The item that begins at `at`, perhaps with exceptions, and the index of its last piece. `end` is that of its group.
    fn term(&mut self, at: usize, end: usize, depth: usize) -> Result<(Item<Name>, usize)> {
        let (mut item, mut last) = self.factor(at, end, depth)?;
        let mut depth = depth;
        while self.style.exceptions && last + 2 < end && self.pieces[last + 1].is("-") && !self.pieces[last + 2].is("|")
        {
            let other;
            depth += 1;
            (other, last) = self.factor(last + 2, end, depth)?;
            let loc = item.loc.to(other.loc);
            item = Item::new(Expr::Symbol(Name::Applied(EXCEPT.into(), vec![item, other])), loc);
        }
        Ok((item, last))
    }

    /// The same for a symbol or group with its repetitions.
    fn factor(&mut self, at: usize, end: usize, depth: usize) -> Result<(Item<Name>, usize)> {
        let pieces = self.pieces;
        if depth > limits::NESTING {
            return Err(Diagnostic::new(
                Code::Limit,
                self.loc(at),
                format!("groups nest deeper than {}", limits::NESTING),
            ));
        }
        if at + 2 < end && self.style.is_count(&pieces[at]) && pieces[at + 1].is("*") && !pieces[at + 2].is("|") {
            let (item, last) = self.factor(at + 2, end, depth + 1)?;
            let count = pieces[at].text.parse().unwrap_or(usize::MAX);
            return Ok((self.counted(&item, count..=count, self.loc(at).to(item.loc))?, last));
        }
        let (mut item, mut last) = match self.group_end(at) {
            Some(close) => (self.group(at, close, depth)?, close),
            None => (Item::new(Expr::Symbol(self.name(at)), self.loc(at)), at),
        };
        if let Some((counts, close)) = self.bounds(last + 1) {
            (item, last) = (self.counted(&item, counts, item.loc.to(self.loc(close)))?, close);
        }
        let is_dots = self.style.dots && pieces.get(last + 1).is_some_and(|next| next.text == "...");
        if last + 1 < end && (is_dots || self.style.is_postfix(pieces, last + 1)) {
            last += 1;
            let loc = item.loc.to(self.loc(last));
            item = Item::new(repeated(if is_dots { "+" } else { &pieces[last].text }, item), loc);
        }
        Ok((item, last))
    }

    /// The numbers of a `{4}` or `{1,3}` that begins at `at`, directly after a part, and the index of its closer.
    fn bounds(&self, at: usize) -> Option<(RangeInclusive<usize>, usize)> {
        let is_notation = self.style.quotes_marks || self.pieces[at - 1].kind == PieceKind::Class;
        let number = |piece: &Piece| piece.text.parse::<usize>().ok().filter(|_| piece.kind == PieceKind::Word);
        match self
            .pieces
            .get(at..)
            .filter(|rest| is_notation && rest.first().is_some_and(|it| it.is("{") && it.glued))?
        {
            [_, count, close, ..] if close.is("}") => Some((number(count)?..=number(count)?, at + 2)),
            [_, least, comma, most, close, ..] if comma.is(",") && close.is("}") => {
                Some((number(least)?..=number(most)?, at + 4))
            }
            _ => None,
        }
    }

    /// `item`, written out so many times.
    fn counted(&mut self, item: &Item<Name>, counts: RangeInclusive<usize>, loc: Loc) -> Result<Item<Name>> {
        let (least, most) = counts.into_inner();
        self.copied = self.copied.saturating_add(size(item).saturating_mul(most));
        if self.copied > limits::SYMBOLS || least > most || most - least > limits::NESTING / 4 {
            return Err(Diagnostic::new(
                Code::Limit,
                loc,
                "this repetition is too long to write out, or runs backwards",
            ));
        }
        let row = |items| Item::new(Expr::Group(vec![Sequence::new(items, loc)]), loc);
        let more = |rest: Option<Item<Name>>, _| {
            Some(Item::new(repeated("?", row([item.clone()].into_iter().chain(rest).collect())), loc))
        };
        Ok(row(std::iter::repeat_n(item.clone(), least).chain((least..most).fold(None, more)).collect()))
    }

    /// The closer of the EBNF group that opens at `at`.
    fn group_end(&mut self, at: usize) -> Option<usize> {
        let &close = self.closers.get(&at)?;
        let mut inside = std::iter::successors(Some(at + 1), |at| Some(self.closers.get(at).unwrap_or(at) + 1))
            .take_while(|&at| at < close);
        if self.style.dots && self.pieces[at].is("(") {
            return None;
        }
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
            "{" if !self.style.dots && !self.style.is_postfix(self.pieces, close + 1) => {
                Item::new(repeated("*", group), loc)
            }
            "[" => Item::new(repeated("?", group), loc),
            _ => group,
        })
    }

    fn name(&self, at: usize) -> Name {
        let piece = &self.pieces[at];
        let text = piece.text.clone();
        let bare_rule = || self.heads.by_name(&piece.text).filter(|_| self.bare_rules && piece.kind == PieceKind::Word);
        match (self.heads.of(piece).or_else(bare_rule), piece.kind) {
            (Some(rule), _) => Name::Rule(rule),
            (_, PieceKind::Class) => {
                Name::Applied(CLASS.into(), vec![Item::new(Expr::Symbol(Name::Literal(text)), self.loc(at))])
            }
            (_, PieceKind::Prose) => Name::Applied(PROSE.into(), Vec::new()),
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

/// How many items it has, with those in exceptions.
fn size(item: &Item<Name>) -> usize {
    let mut count = 0;
    item.visit(&mut |inner| {
        let parts = if let Expr::Symbol(Name::Applied(_, parts)) = &inner.expr { &parts[..] } else { &[] };
        count += 1 + parts.iter().map(size).sum::<usize>();
    });
    count
}

fn repeated(mark: &str, item: Item<Name>) -> Expr<Name> {
    match mark {
        "?" => Expr::Optional(Box::new(item)),
        _ => Expr::Repeat { element: Box::new(item), separator: None, at_least_one: mark == "+" },
    }
}
