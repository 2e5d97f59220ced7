//! A file in the frame of yacc whose rules yacc would refuse: they have arrows, EBNF, or a word for the empty string.
//! Those are a textbook's rules, and go to its reader one a line.

use super::declarations::Declared;
use super::words::{Word, WordKind};
use super::{Result, token};
use crate::model::{Draft, Expr, Name, Notation, Pattern};
use crate::read::{Excerpt, Hints, Reader, textbook};
use std::collections::HashSet;

pub(super) fn read(reader: &mut Reader<'_>, symbols: &[Word<'_>], declared: &Declared<'_>) -> Result<Draft> {
    let mut excerpt = Excerpt::default();
    if let Some(start) = declared.starts.first() {
        excerpt.push("%start ", start.range.start..start.range.start);
        excerpt.push(start.text, start.range.clone());
        excerpt.push("\n", start.range.end..start.range.end);
    }
    let used: HashSet<&str> = symbols.iter().map(|word| word.text).collect();
    let is = |at: usize, marks: &[&str]| symbols.get(at).is_some_and(|word| marks.contains(&word.text));
    let is_head = |at: usize| is(at + 1, &[":"]) && symbols[at].kind == WordKind::Name && !is(at + 2, &[":", "="]);
    // Rules with another arrow keep their lines.
    let has_colons = is_head(0);
    let mut has_marks = false;
    for (at, word) in symbols.iter().enumerate() {
        let gap = at.checked_sub(1).map_or(word.range.start, |before| symbols[before].range.end)..word.range.start;
        let starts_line = if has_colons { is_head(at) } else { reader.text[gap.clone()].contains(['\n', '\r']) };
        let is_glued = gap.is_empty() && (word.kind == WordKind::Mark || !has_colons || is(at.wrapping_sub(1), &["<"]));
        excerpt.push(
            if starts_line {
                "\n"
            } else if is_glued {
                ""
            } else {
                " "
            },
            gap,
        );

        let written = match word.text {
            ":" if has_colons && is_head(at - 1) => " ->",
            ";" if has_colons && (at + 1 == symbols.len() || is_head(at + 1) || is(at + 1, &["|", ";"])) => "",
            other => {
                has_marks |= word.kind == WordKind::Mark && other != "|";
                declared.aliases.get(other).filter(|name| used.contains(*name)).unwrap_or(&other)
            }
        };
        excerpt.push(written, word.range.clone());
    }
    let notation = reader.hints.notation.or((!has_marks).then_some(Notation::Words));
    let mut draft = reader.within(&excerpt, &Hints { notation, ..reader.hints.clone() }, textbook::rules)?;
    declare_escapes(&mut draft);
    Ok(draft)
}

/// Makes the terminals `'\n'`, `'\r'` and `'\t'` match those characters, and keep their names.
fn declare_escapes(draft: &mut Draft) {
    for (name, text) in [("\\n", "\n"), ("\\r", "\r"), ("\\t", "\t")] {
        let mut items = draft.productions.iter().flat_map(|production| &production.body.items);
        let used = items.find(|item| matches!(&item.expr, Expr::Symbol(Name::Terminal(own, _)) if own == name));
        draft.declarations.extend(used.map(|item| token(name, Pattern::Literal(text.into()), item.loc)));
    }
}
