//! The ways to end an unfinished line: give up on the symbols that it lacks, and go on with the next line.
//!
//! ```text
//! x = f(1,         lacks an expression and `)`
//! y = 2
//! ```
//!
//! Layout says how much may be given up. A pair can be closed if the next line begins no deeper than its opener's.

use super::ahead::{Ahead, Trial};
use super::edits::{Candidate, Change, Edit, LineEnd};
use super::expected::{distinct, expected};
use super::pairs::Pairs;
use crate::encoded::{Op, Tables};
use crate::hot::driver::{Machine, Overlay};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use alloc::{format, string::String, vec::Vec};

/// The most symbols that one line can lack, with those that can be empty.
const MOST_SYMBOLS: u16 = 200;

/// The words for a part of a rule that can begin in many ways.
const NAMELESS: &str = "the rest";

/// The end of a line, just before a token.
#[derive(Clone, Copy)]
struct Break {
    /// The index of the token among those ahead.
    at: usize,
    /// Whether that is the token at fault.
    is_at_error: bool,
    /// Whether the token is itself the line break.
    is_token: bool,
    /// How deep the next line begins.
    indent: usize,
    is_evident: bool,
}

/// A parse that has given up on some symbols.
struct Shortened<'s> {
    machine: Machine<Overlay<'s>>,
    place: Place,
    end: LineEnd,
    /// The one token that it lacks, if that is all.
    only: Option<u32>,
}

/// The candidates at each line break up to the token at `error`, the likeliest first. `pairs` are those open at `scout`.
pub(super) fn line_ends<'s>(
    scout: &'s Machine,
    ahead: &mut Ahead<'_>,
    pairs: &Pairs<'_>,
    error: usize,
) -> Vec<Candidate<'s>> {
    let mut candidates = Vec::new();
    let mut machine = scout.trial();
    let mut before_separator = None;
    let mut pairs = pairs.branch(error);
    for at in 0..=error {
        if let Some(line_break) = line_break(ahead, &pairs, at, at == error) {
            let ways = shorten(ahead, &machine, &pairs, line_break);
            candidates.extend(plain_ends(&ways, line_break));
            candidates
                .extend(before_separator.take().and_then(|machine| closer_before(ahead, machine, &pairs, line_break)));
            candidates.extend(joined_ends(ahead, &ways, line_break));
        }
        if at < error {
            before_separator = ahead.stream.tables.is_separator(ahead.at(at).kind).then(|| machine.clone());
            ahead.takes(&mut machine, at);
            pairs.note(ahead.at(at));
        }
    }
    candidates
}

fn line_break(ahead: &Ahead<'_>, pairs: &Pairs<'_>, at: usize, is_at_error: bool) -> Option<Break> {
    let lexeme = ahead.at(at);
    let layout = ahead.stream.tables.indentation.as_ref();
    let here = Break { at, is_at_error, is_token: false, indent: pairs.indent, is_evident: true };
    if ahead.stream.is_line_break(lexeme) {
        is_at_error.then_some(Break { is_token: true, ..here })
    } else if layout.is_some_and(|layout| lexeme.kind == layout.dedent) {
        is_at_error.then_some(here)
    } else if ahead.stream.is_end(lexeme) {
        is_at_error.then_some(Break { is_evident: false, ..here })
    } else {
        let indent = pairs.indent_of(lexeme)?;
        Some(Break { indent, is_evident: indent <= pairs.indent, ..here })
    }
}

/// The states of `machine` after each further symbol that it needs and may give up.
fn shorten<'s>(
    ahead: &Ahead<'_>,
    machine: &Machine<Overlay<'s>>,
    pairs: &Pairs<'_>,
    line_break: Break,
) -> Vec<Shortened<'s>> {
    let tables = ahead.stream.tables;
    let layout = tables.indentation.as_ref();
    let (next, depth) = (ahead.at(line_break.at).kind, pairs.depth());
    let least_depth = depth - pairs.closable(next, line_break.indent);
    let (mut machine, mut place) = (machine.clone(), ahead.place(line_break.at));
    let mut later_pairs = None;
    // The indented blocks that have been made up, and not yet closed.
    let mut blocks = 0_usize;
    let mut ways: Vec<Shortened<'s>> = Vec::new();
    let mut is_first = true;

    for symbols in 1..=MOST_SYMBOLS {
        let symbol = machine.give_up(tables);
        if tables.is_nullable(symbol) {
            continue;
        }
        let tokens = tables.shortest_tokens(symbol);
        let only = symbol.token().filter(|_| is_first);
        // Most lines end where only the closer of an older pair is needed.
        let is_older_closer =
            is_first && pairs.innermost().is_some_and(|open| tokens == [open.closer] && !pairs.is_new_bracket(open));
        is_first = false;
        if only == Some(END) || (is_older_closer && least_depth == depth) {
            break;
        }
        let later_pairs = later_pairs.get_or_insert_with(|| pairs.branch(0));
        for kind in tokens {
            later_pairs.note(Lexeme::empty(kind, 0));
            let ends_real_block = layout.is_some_and(|layout| kind == layout.dedent && blocks == 0);
            if kind == END || ends_real_block || later_pairs.depth() < least_depth {
                return ways;
            }
            if let Some(layout) = layout {
                blocks = blocks + usize::from(kind == layout.indent) - usize::from(kind == layout.dedent);
                layout.nest(&mut place, kind);
            }
        }
        // A block that has lost just its closer is a matter for `pairs`, which knows better where that belongs.
        if blocks == 0 && !is_older_closer {
            let end = LineEnd { symbols, closes: later_pairs.depth() < depth, joint: None, skips_break: false };
            ways.push(Shortened { machine: machine.clone(), place, end, only });
        }
    }
    ways
}

impl Break {
    fn candidate<'s>(self, change: Change, trial: Trial<'s>) -> Candidate<'s> {
        Candidate { edit: Edit { at: self.at, change }, trial, is_evident: self.is_evident }
    }
}

impl<'s> Shortened<'s> {
    fn trial(&self, line_break: Break) -> Trial<'s> {
        Trial::new(self.machine.clone(), line_break.at, self.place)
    }
}

/// The candidates that only give up symbols.
fn plain_ends<'s>(ways: &[Shortened<'s>], line_break: Break) -> Vec<Candidate<'s>> {
    let candidate = |way: &Shortened<'s>| {
        let insertion = way.only.filter(|_| line_break.is_at_error).map(Change::Insert);
        line_break.candidate(insertion.unwrap_or(Change::EndLine(way.end)), way.trial(line_break))
    };
    // A line break that is a token ends the line as soon as it can. A new line is best served by ending all that can end.
    if line_break.is_token { ways.iter().map(candidate).collect() } else { ways.iter().rev().map(candidate).collect() }
}

/// A line such as `f(x,` in a list may lack only a closer before its separator, at which `machine` is.
fn closer_before<'s>(
    ahead: &mut Ahead<'_>,
    machine: Machine<Overlay<'s>>,
    pairs: &Pairs<'_>,
    line_break: Break,
) -> Option<Candidate<'s>> {
    let closer = pairs.innermost().filter(|open| pairs.is_new_bracket(open))?.closer;
    let edit = Edit { at: line_break.at - 1, change: Change::Insert(closer) };
    let mut trial = ahead.trial(machine, edit.at);
    ahead.invents(&mut trial, closer).then_some(Candidate { edit, trial, is_evident: line_break.is_evident })
}

/// The candidates that also drop the line break, or make up a token to stand between the two lines.
fn joined_ends<'s>(ahead: &mut Ahead<'_>, ways: &[Shortened<'s>], line_break: Break) -> Vec<Candidate<'s>> {
    let tables = ahead.stream.tables;
    let mut candidates = Vec::new();
    for way in ways.iter().rev() {
        // With the brackets closed, a line break can be a token again.
        let mut after = way.trial(line_break);
        let next = ahead.stream.next(&mut after.place, way.machine.mode(tables));
        if ahead.stream.is_line_break(next) {
            after.index += 1;
            candidates.push(line_break.candidate(Change::EndLine(LineEnd { skips_break: true, ..way.end }), after));
            continue;
        }
        for kind in joints(tables, line_break.is_evident) {
            let mut trial = way.trial(line_break);
            if ahead.invents(&mut trial, kind) {
                candidates.push(line_break.candidate(Change::EndLine(LineEnd { joint: Some(kind), ..way.end }), trial));
            }
        }
    }
    candidates
}

/// The tokens that can join a finished line to the next: a separator, or before a deeper line an opening bracket.
fn joints(tables: &Tables, is_new_line: bool) -> Vec<u32> {
    let is_joint = |&kind: &u32| tables.is_separator(kind) || (!is_new_line && tables.is_opening_bracket(kind));
    let mut kinds = Vec::from_iter(tables.kinds().filter(is_joint));
    // Where a list takes either, a comma is the usual one.
    kinds.sort_by_key(|&kind| tables.literal(kind) != ",");
    kinds
}

/// The words for the symbols that `machine` needs, among those that `end` gives up.
pub(super) fn lacking(tables: &Tables, mut machine: Machine<Overlay<'_>>, end: LineEnd) -> Vec<String> {
    let mut all = Vec::new();
    for _ in 0..end.symbols {
        let symbol = machine.top(tables);
        if !tables.is_nullable(symbol) {
            all.push(words(tables, symbol, &machine));
        }
        machine.give_up(tables);
    }
    all.dedup_by(|words, before| words == before && words == NAMELESS);
    all.extend(end.joint.map(|kind| tables.words(kind).into()));
    all
}

/// The words for the `symbol` on which `machine` rests: those of all that can begin it, or else its rule's name.
fn words(tables: &Tables, symbol: Op, machine: &Machine<Overlay<'_>>) -> String {
    let Op::Call(nonterminal, ..) = symbol else { return tables.words(symbol.token().unwrap_or(END)).into() };
    let beginnings = distinct(expected(tables, machine).iter().map(|one| one.words));
    match (&beginnings[..], tables.rules.get(tables.nonterminals[nonterminal as usize].rule as usize)) {
        ([only], _) => String::from(*only),
        (_, Some(rule)) => format!("the `{rule}`"),
        ([_, _] | [_, _, _], None) => beginnings.join(" or "),
        _ => NAMELESS.into(),
    }
}
