//! Reads a file whose rules have no arrow, or one that is not known, by putting one in.

use super::heads::{bracketed_name, word_length};
use super::shapes::{LineShape, shaped, without_number, words};
use super::{Result, rules};
use crate::model::Draft;
use crate::read::{Excerpt, Reader, is_blank, is_word};
use ll1_runtime::__private::quote;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// A line that begins with a name.
struct Row<'a> {
    name: &'a str,
    rest: &'a str,
    /// The place of the name.
    range: Range<usize>,
}

fn rows(text: &str) -> Vec<Row<'_>> {
    let lines = shaped(text);
    // A file that counts its terminals and rules lists the rules last.
    let counted = lines.iter().rposition(|line| line.text.parse::<usize>().is_ok()).map_or(0, |last| last + 1);
    let candidates = lines[counted..]
        .iter()
        .filter(|line| matches!(line.shape, LineShape::Other | LineShape::Rule { marked: false, .. }));
    let rows = candidates.filter_map(|line| {
        let rule = without_number(line.text);
        let (name, rest) = rule.split_at(bracketed_name(rule).map_or(word_length(rule, true), |name| name.2));
        let start = line.range.end - rule.len();
        let stands_alone = rest.chars().next().is_none_or(is_blank) && !name.is_empty();
        stands_alone.then_some(Row { name: words(name).next()?, rest, range: start..start + name.len() })
    });
    rows.collect()
}

/// The rows from the first that uses a rule, if that one leads to most of them, as in no prose or program.
fn grammar<'a, 'r>(rows: &'r [Row<'a>]) -> Option<&'r [Row<'a>]> {
    let mut uses: HashMap<&str, Vec<&str>> = HashMap::new();
    rows.iter().for_each(|row| uses.entry(row.name).or_default().extend(words(row.rest)));
    let is_user = |(_, words): &(&&str, &Vec<&str>)| words.iter().any(|word| uses.contains_key(word));
    let users: HashSet<&&str> = uses.iter().filter(is_user).map(|(name, _)| name).collect();
    let first = rows.iter().position(|row| users.contains(&row.name))?;
    let (mut reached, mut pending) = (HashSet::new(), vec![rows[first].name]);
    while let Some(name) = pending.pop() {
        pending.extend(uses.get(name).filter(|_| reached.insert(name)).into_iter().flatten());
    }
    let linked = rows.iter().filter(|row| reached.contains(row.name)).count();
    (linked >= (rows.len() * 3).div_ceil(4).max(2)).then_some(&rows[first..])
}

/// Reads the file so, if its lines then make a grammar.
pub(super) fn read(reader: &mut Reader<'_>) -> Option<Result<Draft>> {
    let text = reader.text;
    let all = rows(text);
    let rows = grammar(&all).filter(|rows| {
        !rows.iter().any(|row| super::is_rule(&text[row.range.start..row.range.end + row.rest.len()]))
    })?;
    fn second<'a>(row: &Row<'a>) -> &'a str {
        row.rest.split(is_blank).find(|word| !word.is_empty()).unwrap_or_default()
    }
    // What stands second in every line is the arrow, if it is a mark or what a wrong font has left of one.
    let is_mark = |word: &str| !word.contains(|c: char| (c.is_ascii() && is_word(c)) || "()[]{}'\"".contains(c));
    let arrow = Some(second(&rows[0])).filter(|&word| is_mark(word) && rows.iter().all(|row| second(row) == word));
    if arrow.is_some_and(|arrow| super::heads::arrow(arrow).is_some()) {
        return None;
    }

    let (mut excerpt, mut done) = (Excerpt::default(), rows[0].range.start);
    if let Some((at, line)) = crate::read::lines(&text[..done]).find(|(_, line)| line.contains(is_word)) {
        reader.note(at..at + line.len(), "what stands before the first rule is passed over");
    }
    for row in rows {
        excerpt.copy(text, done..row.range.end);
        done = row.range.end + arrow.and_then(|arrow| Some(row.rest.find(arrow)? + arrow.len())).unwrap_or(0);
        excerpt.push(" -> ", row.range.end..done);
    }
    excerpt.copy(text, done..text.len());
    let message = match arrow {
        Some(arrow) => format!("{} follows the name in every line, so it is read as the arrow", quote(arrow)),
        None => "the rules have no arrows, so the first word of each line is read as its rule's name".into(),
    };
    reader.note(rows[0].range.clone(), message);
    Some(reader.within(&excerpt, reader.hints, rules))
}
