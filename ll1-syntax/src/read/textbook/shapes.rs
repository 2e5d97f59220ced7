//! What a line looks like by itself.

use super::heads::{self, Head, is_letter, is_weak, word_length};
use crate::read::{is_blank, lines};
use std::ops::Range;

pub(super) enum LineShape {
    Blank,
    Comment,
    /// A head and an arrow, perhaps after a `#`.
    Rule {
        head: Head,
        arrow: Range<usize>,
        marked: bool,
    },
    /// An arrow with no head.
    Arrow(Range<usize>),
    /// It starts with `|`, at this offset.
    Bar(usize),
    Other,
}

pub(super) struct Line<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
    pub shape: LineShape,
}

pub(super) fn shaped(file: &str) -> Vec<Line<'_>> {
    // Only ISO EBNF, with its commas and quotes, has names of several words.
    let is_iso = [&['"', '\''][..], &[','], &[';']].iter().all(|marks| file.contains(*marks)) && !file.contains("::=");
    let line = |(at, text): (usize, _)| {
        let end = at + str::len(text);
        let has_equals =
            |shape: &LineShape| matches!(shape, LineShape::Rule { arrow, .. } if &file[arrow.clone()] == "=");
        let phrase = is_iso.then(|| shape(text, end, true)).filter(has_equals);
        Line { text, range: at..end, shape: phrase.unwrap_or_else(|| shape(text, end, false)) }
    };
    let mut all: Vec<Line<'_>> = lines(file).map(line).collect();
    // After a bar comes an alternative, even one that begins like a bullet or a weak arrow.
    for at in 1..all.len() {
        let is_notation = |line: &Line<'_>| match &line.shape {
            LineShape::Bar(at) => *at == line.range.start,
            LineShape::Arrow(arrow) => !is_weak(&file[arrow.clone()]),
            _ => true,
        };
        if all[at - 1].text.ends_with(heads::is_bar) && !is_notation(&all[at]) {
            all[at].shape = LineShape::Other;
        }
    }
    all
}

/// For each line, whether it goes on inside brackets that a rule has opened, and that close before the next.
pub(super) fn in_brackets(lines: &[Line<'_>]) -> Vec<bool> {
    let (mut inside, mut depth, mut opened) = (vec![false; lines.len()], 0, 0);
    for (index, line) in lines.iter().enumerate() {
        match line.shape {
            LineShape::Comment => continue,
            LineShape::Rule { .. } | LineShape::Blank => depth = 0,
            _ => {}
        }
        let (was_open, mut rest) = (depth > 0, line.text);
        while let Some(at) = rest.find(['(', '[', '{', ')', ']', '}', '"', '\'']) {
            let (mark, after) = rest[at..].split_at(1);
            let is_prime = rest[..at].ends_with(is_letter);
            depth += i32::from("([{".contains(mark)) - i32::from(")]}".contains(mark) && depth > 0);
            let quoted = after.bytes().take(40).position(|byte| "'\"".contains(mark) && byte == mark.as_bytes()[0]);
            rest = quoted.filter(|_| !is_prime).map_or(after, |length| &after[length + 1..]);
        }
        if !was_open {
            opened = index + 1;
        } else if depth == 0 {
            inside[opened..=index].fill(true);
        }
    }
    inside
}

/// `text` without a rule number such as `1.`, `2)` or `[3]`, or a bullet.
pub(super) fn without_number(text: &str) -> &str {
    let inside = text.strip_prefix(['[', '(']).unwrap_or(text);
    let rest = inside.trim_start_matches(|c: char| c.is_ascii_digit());
    let after = if rest.len() < inside.len() {
        let closed = rest.strip_prefix([']', ')', '.', ':']).or(rest.strip_prefix("- "));
        closed.or(rest.starts_with(is_blank).then_some(rest))
    } else {
        text.strip_prefix(['•', '*', '-']).filter(|rest| rest.starts_with(is_blank))
    };
    after.map_or(text, |after| after.trim_start_matches(is_blank))
}

fn shape(text: &str, end: usize, phrases: bool) -> LineShape {
    let unmarked = text.strip_prefix('#').map(|rest| rest.trim_start_matches(is_blank));
    let rest = without_label(without_number(unmarked.unwrap_or(text)));
    let at = end - rest.len();
    if text.is_empty() || text.starts_with("```") {
        LineShape::Blank
    } else if let Some((head, arrow)) = heads::head(rest, at, phrases) {
        LineShape::Rule { head, arrow, marked: unmarked.is_some() }
    } else if unmarked.is_some()
        || text.starts_with("//")
        || ["-- ", "% ", "%%", "---", "==="].iter().any(|start| text.starts_with(start))
    {
        LineShape::Comment
    } else if let Some(arrow) = heads::arrow(rest) {
        LineShape::Arrow(at..at + arrow.len())
    } else if rest.starts_with(heads::is_bar) {
        LineShape::Bar(at)
    } else {
        LineShape::Other
    }
}

/// `text` without a label such as `P1:` before a rule with an arrow of its own.
fn without_label(text: &str) -> &str {
    let (label, rest) = text.split_at(word_length(text, false));
    let rest = rest.strip_prefix([':', '.', ')']).map(|rest| rest.trim_start_matches(is_blank));
    let is_rule = |rest: &&str| heads::head(rest, 0, false).is_some_and(|(_, arrow)| !is_weak(&rest[arrow]));
    rest.filter(is_rule).filter(|_| label.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(text)
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c| !is_letter(c) && c != '-').map(|word| word.trim_matches('-')).filter(|word| !word.is_empty())
}

impl Line<'_> {
    /// The head, if that is all there is to the line.
    pub fn lone_head(&self) -> Option<Head> {
        let text = without_number(self.text);
        heads::head(&format!("{text} ->"), self.range.end - text.len(), false).map(|(head, _)| head)
    }
}

/// What a line can say about a rule, or about all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directive {
    Start,
    Greedy,
    Lexical,
    Rewrite,
}

/// What a line such as `%greedy stmt`, `start <S>` or `Start symbol: S` says, and of which name. `%rewrite` has none.
pub(super) fn directive(line: &str) -> Option<(Directive, String)> {
    const WORDS: [(&str, Directive); 6] = [
        ("start symbol", Directive::Start),
        ("start", Directive::Start),
        ("%start symbol", Directive::Start),
        ("%start", Directive::Start),
        ("%greedy", Directive::Greedy),
        ("%lexical", Directive::Lexical),
    ];
    if line == "%rewrite" {
        return Some((Directive::Rewrite, String::new()));
    }
    let begins_with = |word: &str| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let (word, directive) = WORDS.into_iter().find(|(word, _)| begins_with(word))?;
    let name = line[word.len()..]
        .strip_prefix(|c| is_blank(c) || ":=".contains(c))?
        .trim_matches(|c| is_blank(c) || ":=;".contains(c));
    let is_whole = !name.is_empty() && (word_length(name, true) == name.len() || directive != Directive::Start);
    match heads::bracketed_name(name) {
        Some((_, inner, length)) => (length == name.len()).then_some((directive, inner)),
        None => is_whole.then(|| (directive, heads::normalise(name))),
    }
}
