//! Textbook BNF and EBNF as people write them, read in stages:
//!
//! 0. [`symbol_font`] and [`arrowless`] bring a file with odd arrows or none into the usual shape;
//! 1. [`comments`] blanks block comments, and [`lines`] gathers the lines into rules by their [`shapes`];
//! 2. [`pieces`] cuts each body into words, quoted strings, marks and [`classes`] of characters;
//! 3. [`tidy`] takes out what is no symbol: comments, actions, terminators, the closing `$`;
//! 4. [`words`] splits symbols that are run together, and [`prose`] finds rules that are only described;
//! 5. [`style`] decides whether brackets are EBNF, and [`epsilon`] what stands for the empty string;
//! 6. [`doubts`] notes the terminals that may be meant as notation, and [`build`] makes the productions;
//! 7. [`lexical`] decides by their [`parts`] which rules are of characters, and [`tokens`] declares those.
//!
//! All text is accounted for: as part of a rule, as a comment in a known form, or in a note. A stage that has to guess
//! says so in a note too.

mod arrowless;
mod build;
mod classes;
mod comments;
mod doubts;
mod epsilon;
mod heads;
mod lexical;
mod lines;
mod parts;
mod passages;
mod pieces;
mod prose;
mod shapes;
mod style;
mod symbol_font;
mod tidy;
mod tokens;
mod words;

pub(super) use doubts::start as doubt_start;
pub(super) use epsilon::is_epsilon_word;
pub use heads::arrow;
pub(super) use heads::is_letter;
pub use passages::{first_grammar, is_rule};

use super::Reader;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::RuleId;
use crate::limits;
use crate::model::{Draft, Rule};
use heads::{Heads, Piece, PieceKind};
use lines::{Outline, RuleText};
use pieces::Habits;
use shapes::Directive;
use std::ops::Range;

type Result<T> = std::result::Result<T, Diagnostic>;

/// What follows one arrow.
struct Body {
    head: RuleId,
    arrow: Range<usize>,
    pieces: Vec<Piece>,
}

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    if let Some(excerpt) = symbol_font::translated(reader.text) {
        return reader.within(&excerpt, reader.hints, read);
    }
    reader.attempt(rules).or_else(|error| arrowless::read(reader).unwrap_or(Err(error)))
}

/// Reads rules that have arrows.
pub(super) fn rules(reader: &mut Reader<'_>) -> Result<Draft> {
    let text = comments::blanked(reader);
    let outline = lines::outline(reader, &text)?;
    if let Some(rule) = outline.rules.iter().find(|rule| rule.head.name.len() > limits::NAME_BYTES) {
        let message = format!("this name is too long: the limit is {} bytes", limits::NAME_BYTES);
        return Err(Diagnostic::new(Code::Limit, reader.loc(rule.head.range.clone()), message));
    }
    let mut draft = Draft { textbook: true, ..Draft::default() };
    let mut heads = Heads::default();
    let ids: Vec<RuleId> = outline
        .rules
        .iter()
        .map(|rule| {
            heads.add(&rule.head, || {
                draft.rules.add(Rule::new(rule.head.name.clone(), reader.loc(rule.head.range.clone())))
            })
        })
        .collect();
    heads.are_w3c = !heads.angles && &text[outline.rules[0].arrow.clone()] == "::=";
    let named = |(rule, &id): (&RuleText, &RuleId)| (draft.rules[id].name.clone(), reader.loc(rule.head.range.clone()));
    draft.heads = outline.rules.iter().zip(&ids).map(named).collect();
    let (declared_start, lexical) = follow_directives(reader, &outline, &heads, &mut draft)?;
    let mut start = declared_start.unwrap_or(RuleId(0));

    let mut bodies = bodies(&text, &outline.rules, &ids, &heads);
    tidy::tidy(reader, &mut bodies, &heads, start);
    prose::mark(reader, &mut bodies, &heads, start);
    let letters = words::split(reader, &mut bodies, &heads);
    let style = style::decide(reader, &bodies, &heads);
    style::join_operators(reader, &mut bodies, &style, letters);
    epsilon::mark(reader, &mut bodies, &heads);
    doubts::note(reader, &bodies, &heads, &style);
    draft.productions = build::productions(reader, &bodies, &heads, &style)?;

    let has_tokens = !lexical.is_empty() || tokens::are_described(&draft);
    let asked_start = reader.hints.start.as_ref().and_then(|name| heads.by_name(name));
    if has_tokens {
        start = asked_start.or(declared_start).unwrap_or_else(|| doubts::start_after_tokens(reader, &draft));
    }
    draft.rules[start].public = true;
    if has_tokens {
        tokens::take_out(reader, &mut draft, start, &lexical)?;
    } else if reader.hints.start.is_none() && declared_start.is_none() {
        doubts::start(reader, &draft, &outline.rules[0].head.range);
    }
    Ok(draft)
}

/// Does what lines such as `%greedy S` say. Gives any start symbol that they declare, and the rules that are to be tokens.
fn follow_directives(
    reader: &Reader<'_>,
    outline: &Outline,
    heads: &Heads,
    draft: &mut Draft,
) -> Result<(Option<RuleId>, Vec<RuleId>)> {
    let mut start = None;
    let mut lexical = Vec::new();
    for name in &reader.hints.lexical {
        let unknown = || reader.error(0..0, format!("there is no rule called `{name}` to make a token of"));
        lexical.push(heads.by_name(name).ok_or_else(unknown)?);
    }
    for (directive, name, range) in &outline.directives {
        let what = if *directive == Directive::Start { "the start symbol " } else { "" };
        let rule =
            heads.by_name(name).ok_or_else(|| reader.error(range.clone(), format!("{what}`{name}` has no rule")));
        draft.directives.extend(rule.is_ok().then(|| (name.clone(), reader.loc(range.clone()))));
        match directive {
            Directive::Rewrite => draft.options.rewrite = true,
            Directive::Start => start = Some(rule?),
            Directive::Greedy => draft.rules[rule?].attributes.greedy = true,
            Directive::Lexical => lexical.push(rule?),
        }
    }
    Ok((start, lexical))
}

/// Cuts each rule into pieces. One sure class of characters makes others likely, so the file may be cut twice.
fn bodies(text: &str, rules: &[RuleText], ids: &[RuleId], heads: &Heads) -> Vec<Body> {
    let arrow = &text[rules[0].arrow.clone()];
    let is_iso = arrow == "=" || (arrow == "::=" && text.contains('"') && text.contains("::= ?"));
    let cut_all = |has_classes: bool| {
        let habits = Habits { is_iso, has_classes };
        let body = |(rule, &head): (&RuleText, &RuleId)| {
            let pieces =
                Vec::from_iter(rule.body.iter().flat_map(|part| pieces::cut(text, part.clone(), heads, habits)));
            Body { head, arrow: rule.arrow.clone(), pieces: classes::join_ranges(&pieces, heads) }
        };
        Vec::from_iter(rules.iter().zip(ids).map(body))
    };
    let first = cut_all(false);
    let is_class = |piece: &Piece| piece.kind == PieceKind::Class && text[piece.range.clone()].starts_with(['[', '#']);
    if first.iter().flat_map(|body| &body.pieces).any(is_class) { cut_all(true) } else { first }
}
