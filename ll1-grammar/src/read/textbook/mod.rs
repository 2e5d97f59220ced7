//! Textbook BNF and EBNF as people write them, read in stages:
//!
//! 0. [`arrowless`] brings a file without arrows into the usual shape;
//! 1. [`comments`] blanks block comments, and [`lines`] gathers the lines into rules by their [`shapes`];
//! 2. [`pieces`] cuts each body into words, quoted strings and marks;
//! 3. [`tidy`] takes out what is no symbol: comments, terminators, the closing `$`;
//! 4. [`words`] splits symbols that are run together;
//! 5. [`style`] decides whether brackets are EBNF, and [`epsilon`] what stands for the empty string;
//! 6. [`doubts`] notes the terminals that may be meant as notation, and [`build`] makes the productions.
//!
//! All text is accounted for: as part of a rule, as a comment in a known form, or in a note. A stage that has to guess
//! says so in a note too.

mod arrowless;
mod build;
mod comments;
mod doubts;
mod epsilon;
mod heads;
mod lines;
mod passages;
mod pieces;
mod shapes;
mod style;
mod tidy;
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
use heads::Heads;
use pieces::Piece;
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
    let mut declared_start = None;
    for (directive, name, range) in &outline.directives {
        if *directive == Directive::Rewrite {
            draft.options.rewrite = true;
            continue;
        }
        let what = if *directive == Directive::Start { "the start symbol " } else { "" };
        let rule =
            heads.by_name(name).ok_or_else(|| reader.error(range.clone(), format!("{what}`{name}` has no rule")))?;
        draft.directives.push((name.clone(), reader.loc(range.clone())));
        draft.rules[rule].attributes.greedy |= *directive == Directive::Greedy;
        declared_start = declared_start
            .filter(|_| *directive != Directive::Start)
            .or((*directive == Directive::Start).then_some(rule));
    }
    let start = declared_start.unwrap_or(RuleId(0));
    draft.rules[start].public = true;
    let named = |rule: RuleId, range: &Range<usize>| (draft.rules[rule].name.clone(), reader.loc(range.clone()));
    draft.heads = outline.rules.iter().zip(&ids).map(|(rule, &id)| named(id, &rule.head.range)).collect();

    let cut =
        |rule: &lines::RuleText| rule.body.iter().flat_map(|part| pieces::cut(&text, part.clone(), &heads)).collect();
    let mut bodies: Vec<Body> = outline
        .rules
        .iter()
        .zip(ids)
        .map(|(rule, head)| Body { head, arrow: rule.arrow.clone(), pieces: cut(rule) })
        .collect();
    tidy::tidy(reader, &mut bodies, &heads, start);
    let letters = words::split(reader, &mut bodies, &heads);
    let style = style::decide(reader, &bodies, &heads);
    style::join_operators(reader, &mut bodies, &style, letters);
    epsilon::mark(reader, &mut bodies, &heads);
    doubts::note(reader, &bodies, &heads, &style)?;
    draft.productions = build::productions(reader, &bodies, &heads, &style)?;
    if reader.hints.start.is_none() && declared_start.is_none() {
        doubts::start(reader, &draft, &outline.rules[0].head.range);
    }
    Ok(draft)
}
