//! Blanks the comments that have a closer. The text keeps its offsets.

use super::epsilon::says_empty;
use super::heads::{self, is_bar};
use super::shapes::{LineShape, shaped, words};
use crate::read::{Reader, is_blank, is_word, lines};
use std::collections::HashSet;
use std::ops::Range;

fn blank(text: &mut String, range: Range<usize>) {
    let space = |byte: u8| if byte == b'\n' || byte == b'\r' { char::from(byte) } else { ' ' };
    text.replace_range(range.clone(), &text[range].bytes().map(space).collect::<String>());
}

pub(super) fn blanked(reader: &mut Reader<'_>) -> String {
    let mut text = String::from(reader.text);
    let in_rules = blank_blocks(reader.text, &mut text);
    doubt(reader, &text, &in_rules);
    blank_braces(reader, &mut text);
    text
}

/// Blanks `/* */` and `(* *)`, and gives those within a rule, where one must be set off by spaces on one line.
fn blank_blocks(text: &str, out: &mut String) -> Vec<Range<usize>> {
    let mut in_rules = Vec::new();
    for (open, close) in [("/*", "*/"), ("(*", "*)")] {
        let (mut done, last_close) = (0, text.rfind(close).unwrap_or(0));
        for (at, line) in lines(text) {
            let (mut quotes, mut counted, last_in_line) = (0, 0, line.rfind(close).unwrap_or(0));
            for (column, _) in line.match_indices(open) {
                quotes += line[counted..column].matches('"').count();
                counted = column;
                let start = at + column;
                let set_off = line[..column].ends_with(|c| is_blank(c) || c == ';')
                    && quotes % 2 == 0
                    && last_in_line > column + 2;
                if start >= done && last_close >= start + 2 && (column == 0 || set_off) {
                    done = text[start + 2..].find(close).map_or(start, |length| start + length + 4);
                    blank(out, start..done);
                    in_rules.extend((column > 0 && done > start).then_some(start..done));
                }
            }
        }
    }
    in_rules
}

/// Notes the comments that could be symbols: those made of the grammar's own words, and those that leave an
/// alternative empty without saying so. A file that quotes its terminals leaves no such doubt.
fn doubt(reader: &mut Reader<'_>, text: &str, comments: &[Range<usize>]) {
    if comments.is_empty() || text.contains('"') || text.contains(" '") {
        return;
    }
    let known: HashSet<&str> = words(text).collect();
    for range in comments {
        let inside = &reader.text[range.clone()];
        let before = reader.text[..range.start].trim_end_matches([' ', '\t']);
        let after = reader.text[range.end..].trim_start_matches([' ', '\t']);
        let is_alone = before.ends_with(|c| is_bar(c) || ">=:→".contains(c))
            && after.chars().next().is_none_or(|c| is_bar(c) || ";.\r\n".contains(c));
        if !says_empty(inside) && (is_alone || words(inside).all(|word| known.contains(word))) {
            reader.note(range.clone(), "this is read as a comment; quote its marks if they are terminals");
        }
    }
}

/// Where a title in braces stands before the rules, blanks all braces that hold only words which no rule has.
fn blank_braces(reader: &mut Reader<'_>, text: &mut String) {
    let is_prose =
        |inside: &str| inside.chars().all(|c| is_word(c) || is_blank(c) || heads::is_prime(c) || "-.:".contains(c));
    let first = shaped(text).into_iter().find(|line| !matches!(line.shape, LineShape::Blank | LineShape::Comment));
    if !first
        .is_some_and(|line| line.text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).is_some_and(is_prose))
    {
        return;
    }
    let (mut groups, mut known, mut rest) = (Vec::new(), HashSet::new(), &text[..]);
    while let Some((before, (inside, after))) =
        rest.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        let end = text.len() - after.len();
        known.extend(words(before));
        groups.push((end - inside.len() - 2..end, inside));
        rest = after;
    }
    known.extend(words(rest));
    let is_comment = |range: &Range<usize>, inside: &str| {
        let starts_line = text[..range.start].chars().next_back().is_none_or(|c| c == '\n' || c == '\r');
        is_prose(inside) && inside.contains(is_word) && (starts_line || !words(inside).any(|word| known.contains(word)))
    };
    let comments =
        Vec::from_iter(groups.into_iter().filter(|(range, inside)| is_comment(range, inside)).map(|(range, _)| range));
    for range in comments {
        reader.note(range.clone(), "words in braces are read as a comment, since the file begins with one");
        blank(text, range);
    }
}
