//! Rules that are typeset in LaTeX: [`typeset`] makes plain text of the document, and the first grammar in that is read.

mod commands;
mod typeset;

use super::Result;
use ll1_syntax::model::Draft;
use ll1_syntax::read::{Excerpt, Reader, first_grammar, is_rule};
use typeset::{Bit, BitKind};

/// One row as text. Spaces go where a name would break, and come where two words would meet.
fn write(row: &[Bit], excerpt: &mut Excerpt) {
    let (mut gap, mut last) = (BitKind::Text, None::<char>);
    for Bit { kind, text, origin } in row {
        let Some(first) = text.chars().next() else {
            gap = gap.max(*kind);
            continue;
        };
        let joins = last == Some('⟨') || first == '⟩' || *kind == BitKind::Script;
        let words_meet = last.is_some_and(|last| last.is_alphanumeric() || "'\"".contains(last))
            && (first.is_alphanumeric() || first == '"');
        let space = match gap {
            _ if joins => "",
            BitKind::Cell => "   ",
            BitKind::Space if last.is_some() => " ",
            BitKind::Font if words_meet => " ",
            _ => "",
        };
        excerpt.push(space, origin.start..origin.start);
        excerpt.push(text, origin.clone());
        (gap, last) = (BitKind::Text, text.chars().next_back());
    }
    excerpt.push("\n", row.last().map_or(0..0, |last| last.origin.end..last.origin.end));
}

fn text(rows: &[&[Bit]]) -> String {
    let mut excerpt = Excerpt::default();
    rows.iter().for_each(|row| write(row, &mut excerpt));
    excerpt.text().into()
}

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    let bits = typeset::bits(reader)?;
    let mut passages: Vec<Vec<&[Bit]>> = bits
        .split(|bit| bit.kind == BitKind::Passage)
        .map(|passage| {
            passage
                .split(|bit| bit.kind == BitKind::Row)
                .filter(|row| row.iter().any(|bit| !bit.text.is_empty()))
                .collect()
        })
        .collect();
    // Prose may lead up to the rules of a passage.
    let mut passed = Vec::new();
    for rows in &mut passages {
        let first = rows.iter().position(|row| is_rule(text(&[row]).trim()));
        passed.extend(rows.drain(..first.unwrap_or(0)));
    }
    // A double arrow beside single ones is a step of a derivation.
    let mut texts = Vec::from_iter(passages.iter().map(|rows| text(rows)));
    if texts.iter().any(|text| text.split(['\n', '\r']).any(|line| line.contains('→') && is_rule(line.trim()))) {
        texts.iter_mut().filter(|text| text.contains('⇒') && !text.contains('→')).for_each(String::clear);
    }
    let chosen = first_grammar(&Vec::from_iter(texts.iter().map(String::as_str)));
    if chosen.is_empty() {
        let arrow = bits.iter().find(|bit| bit.kind == BitKind::Arrow).map_or(0..0, |bit| bit.origin.clone());
        let error = reader.error(arrow, "this is LaTeX, but no row of it is a rule such as `S &\\to a S \\mid b`");
        return Err(error.help("give each rule a row of its own"));
    }

    let mut excerpt = Excerpt::default();
    for (index, rows) in passages.iter().enumerate() {
        if chosen.binary_search(&index).is_err() {
            passed.extend(rows);
            continue;
        }
        rows.iter().for_each(|row| write(row, &mut excerpt));
        for bit in rows.iter().copied().flatten().filter(|bit| bit.kind == BitKind::Unknown) {
            reader.note(bit.origin.clone(), "this command is not known, so its name is read as a symbol");
        }
    }
    let mut starts = Vec::from_iter(passed.iter().filter_map(|row| row.iter().find(|bit| !bit.text.is_empty())));
    starts.sort_by_key(|bit| bit.origin.start);
    for bit in starts {
        reader.note(bit.origin.clone(), "this row is no part of the document's first grammar, so it is passed over");
    }
    reader.textbook(&excerpt)
}
