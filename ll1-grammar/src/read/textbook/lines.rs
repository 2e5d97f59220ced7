//! Classifies the lines of a file and gathers them into rules.

use super::Result;
use super::heads::{self, Head, is_letter, is_weak, word_length};
use crate::read::{Reader, is_blank, lines};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// What follows one arrow, line by line.
pub(super) struct RuleText {
    pub head: Head,
    pub arrow: Range<usize>,
    pub body: Vec<Range<usize>>,
}

pub(super) struct Outline {
    pub rules: Vec<RuleText>,
    /// The start symbol, if a line declares it.
    pub start: Option<(String, Range<usize>)>,
}

/// What a line looks like by itself.
enum Shape {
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

struct Line<'a> {
    text: &'a str,
    range: Range<usize>,
    shape: Shape,
}

const EXPECTED: &str = "expected a rule such as `S -> a S | b`";

/// `text` with its `/* */` and `(* *)` comments blanked. Within a rule, one must be set off by spaces on one line.
pub(super) fn without_block_comments(text: &str) -> String {
    let mut out = String::from(text);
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
                    let blank: String = text[start..done]
                        .bytes()
                        .map(|byte| if byte == b'\n' || byte == b'\r' { byte.into() } else { ' ' })
                        .collect();
                    out.replace_range(start..done, &blank);
                }
            }
        }
    }
    out
}

/// `text` without a rule number such as `1.`, `2)` or `[3]`, or a bullet.
fn without_number(text: &str) -> &str {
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

fn shape(text: &str, end: usize, phrases: bool) -> Shape {
    let unmarked = text.strip_prefix('#').map(|rest| rest.trim_start_matches(is_blank));
    let rest = without_number(unmarked.unwrap_or(text));
    let at = end - rest.len();
    if text.is_empty() || text.starts_with("```") {
        Shape::Blank
    } else if let Some((head, arrow)) = heads::head(rest, at, phrases) {
        Shape::Rule { head, arrow, marked: unmarked.is_some() }
    } else if unmarked.is_some()
        || text.starts_with("//")
        || ["-- ", "% ", "%%", "---", "==="].iter().any(|start| text.starts_with(start))
    {
        Shape::Comment
    } else if let Some(arrow) = heads::arrow(rest) {
        Shape::Arrow(at..at + arrow.len())
    } else if rest.starts_with('|') {
        Shape::Bar(at)
    } else {
        Shape::Other
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_letter(c) && c != '-').map(|word| word.trim_matches('-')).filter(|word| !word.is_empty())
}

/// What the file as a whole shows about its lines.
struct Context<'a> {
    text: &'a str,
    /// The most used arrow; a strong one if there is any.
    arrow: &'a str,
    /// Whether rules start with `#`, so that `#` is no comment.
    marked: bool,
    /// Whether rules end with `;` or `.`, so that they run on until one.
    terminated: bool,
    heads: HashSet<String>,
    /// The words to the right of arrows and bars.
    used: HashSet<&'a str>,
}

impl<'a> Context<'a> {
    fn new(text: &'a str, lines: &[Line<'a>]) -> Self {
        let (mut arrows, mut marks, mut ends) = (HashMap::new(), [0, 0], 0);
        let (mut heads, mut used) = (HashSet::new(), HashSet::new());
        for line in lines {
            match &line.shape {
                Shape::Rule { head, arrow, marked } => {
                    *arrows.entry(&text[arrow.clone()]).or_insert(0) += 1;
                    marks[usize::from(*marked)] += 1;
                    heads.insert(head.name.clone());
                    used.extend(words(&text[arrow.end..line.range.end]));
                }
                Shape::Arrow(_) | Shape::Bar(_) => used.extend(words(line.text)),
                Shape::Other if text[..line.range.start].ends_with([' ', '\t']) => used.extend(words(line.text)),
                _ => {}
            }
            ends += usize::from(!matches!(line.shape, Shape::Comment) && line.text.ends_with([';', '.']));
        }
        let arrow = arrows
            .into_iter()
            .max_by_key(|&(arrow, count)| (!is_weak(arrow), count, arrow))
            .map_or("", |found| found.0);
        Self { text, arrow, marked: marks[1] > marks[0], terminated: ends >= marks[0] + marks[1], heads, used }
    }

    /// Whether a line with a head and an arrow is really a title or declaration, like `Grammar:` or `Terminals: a b`.
    fn is_prose(&self, head: &Head, arrow: &Range<usize>, line: &Line<'_>, first: bool, continued: bool) -> bool {
        let (body, arrow) = (&self.text[arrow.end..line.range.end], &self.text[arrow.clone()]);
        let name = head.name.to_lowercase().replace(['-', '_'], "");
        let labels = [
            "terminals",
            "nonterminals",
            "tokens",
            "variables",
            "productions",
            "rules",
            "grammar",
            "title",
            "name",
            "author",
            "date",
        ];
        let labelled = labels.contains(&name.as_str())
            && !words(body).any(|word| name != "nonterminals" && name != "variables" && self.heads.contains(word));
        let unused = !words(&head.name).all(|word| self.used.contains(word));
        let out_of_style = arrow != self.arrow
            && (first
                || !words(body).any(|word| self.heads.contains(word))
                || labels.contains(&name.as_str())
                || declared_start(line.text).is_some());
        is_weak(arrow)
            && unused
            && self.heads.len() > 1
            && (out_of_style || (!continued && (labelled || (first && body.is_empty()))))
    }
}

/// The symbol in a line such as `start S`, `%Start <S>` or `Start symbol: S`.
fn declared_start(line: &str) -> Option<String> {
    let line = line.strip_prefix('%').unwrap_or(line);
    let strip = |text: &'_ str, word: &str| {
        text.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word)).map(|_| word.len())
    };
    let length = ["start symbol", "start"].into_iter().find_map(|word| strip(line, word))?;
    let name = line[length..]
        .strip_prefix(|c| is_blank(c) || ":=".contains(c))?
        .trim_matches(|c| is_blank(c) || ":=;".contains(c));
    match heads::bracketed_name(name) {
        Some((_, inner, length)) => (length == name.len()).then_some(inner),
        None => (!name.is_empty() && word_length(name, true) == name.len()).then(|| heads::normalise(name)),
    }
}

pub(super) fn outline(reader: &mut Reader<'_>, text: &str) -> Result<Outline> {
    // Only ISO EBNF, with its commas and quotes, has names of several words.
    let phrases = text.contains(['"', '\''])
        && text.contains(',')
        && text.contains(';')
        && !text.contains("->")
        && !text.contains("::=");
    let line = |(at, text): (usize, _)| {
        let end = at + str::len(text);
        let phrase = Some(shape(text, end, phrases))
            .filter(|shape| matches!(shape, Shape::Rule { arrow, .. } if text[arrow.start - at..].starts_with('=')));
        Line { text, range: at..end, shape: phrase.unwrap_or_else(|| shape(text, end, false)) }
    };
    let lines: Vec<Line<'_>> = lines(text).map(line).collect();
    let context = Context::new(text, &lines);
    let mut outline = Outline { rules: Vec::new(), start: None };
    let mut passed = Vec::new();
    let (mut after_blank, mut pending_head) = (true, None);
    for (index, line) in lines.iter().enumerate() {
        let next = || {
            lines[index + 1..]
                .iter()
                .map(|line| &line.shape)
                .find(|shape| !matches!(shape, Shape::Blank | Shape::Comment))
        };
        let end = line.range.end;
        match &line.shape {
            Shape::Blank | Shape::Comment => {}
            Shape::Rule { marked: true, .. } if !context.marked => {
                reader.note(line.range.clone(), "this rule is read as a comment, since the others have no `#`")
            }
            Shape::Rule { head, arrow, .. }
                if !context.is_prose(
                    head,
                    arrow,
                    line,
                    outline.rules.is_empty(),
                    matches!(next(), Some(Shape::Bar(_) | Shape::Other)),
                ) =>
            {
                outline.add(&context, head.clone(), arrow.clone(), end);
            }
            Shape::Arrow(arrow)
                if &text[arrow.clone()] == context.arrow
                    || !is_weak(&text[arrow.clone()])
                    || context.arrow.is_empty() =>
            {
                let head = pending_head.take().or_else(|| outline.rules.last().map(|rule| rule.head.clone()));
                let head =
                    head.ok_or_else(|| reader.error(arrow.clone(), "expected the name of a rule before this arrow"))?;
                outline.add(&context, head, arrow.clone(), end);
            }
            Shape::Bar(at) => {
                let rule = outline
                    .rules
                    .last_mut()
                    .ok_or_else(|| reader.error(*at..at + 1, format!("{EXPECTED} before this `|`")))?;
                rule.body.push(*at..end);
            }
            _ => {
                let lone_head = || {
                    heads::head(
                        &format!("{} ->", without_number(line.text)),
                        end - without_number(line.text).len(),
                        false,
                    )
                };
                if let Some((head, _)) = lone_head().filter(|_| matches!(next(), Some(Shape::Arrow(_)))) {
                    pending_head = Some(head);
                } else if !outline.continue_rule(reader, &context, line, after_blank) {
                    match declared_start(line.text) {
                        Some(name) => outline.start = Some((name, line.range.clone())),
                        None => passed.push(line),
                    }
                }
            }
        }
        after_blank = matches!(line.shape, Shape::Blank);
    }
    pass_over(reader, &context, &outline, &passed).map(|()| outline)
}

impl Outline {
    /// Adds the rule that runs to `end`, or several if a line holds `S -> a; A -> b`.
    fn add(&mut self, context: &Context<'_>, mut head: Head, mut arrow: Range<usize>, end: usize) {
        let text = context.text;
        let (from, quoted) = (arrow.end, text[arrow.end..end].contains(['"', '\'']));
        for (at, mark) in text[from..end].match_indices([';', ',', '.']).map(|(at, mark)| (from + at, mark)) {
            let rest = text[at + 1..end].trim_start_matches(is_blank);
            if let Some((next_head, next_arrow)) = heads::head(rest, end - rest.len(), false)
                && at >= arrow.end
                && text[next_arrow.clone()] == text[arrow.clone()]
                && (!is_weak(&text[arrow.clone()]) || (quoted && mark != ","))
            {
                let body = vec![arrow.end..at; 1];
                self.rules.push(RuleText { head, arrow, body });
                (head, arrow) = (next_head, next_arrow);
            }
        }
        let body = vec![arrow.end..end; 1];
        self.rules.push(RuleText { head, arrow, body });
    }

    /// Adds `line` to the last rule if it belongs there.
    fn continue_rule(
        &mut self,
        reader: &mut Reader<'_>,
        context: &Context<'_>,
        line: &Line<'_>,
        after_blank: bool,
    ) -> bool {
        let Some(rule) =
            self.rules.last_mut().filter(|_| !line.text.starts_with('%') && !matches!(line.shape, Shape::Rule { .. }))
        else {
            return false;
        };
        let before = rule.body.last().map_or("", |part| context.text[part.clone()].trim_matches(is_blank));
        if line.text == "." && !context.terminated {
            return false;
        }
        let indent = |at: usize| context.text[..at].chars().rev().take_while(|&c| c != '\n' && c != '\r').count();
        let sure = context.marked || line.text == ";" || (context.terminated && !before.ends_with([';', '.']));
        let known = || words(line.text).all(|word| context.heads.contains(word) || context.used.contains(word));
        let likely = !after_blank
            && !context.terminated
            && !lacks_arrow(context, line.text)
            && (before.is_empty()
                || before.ends_with('|')
                || indent(line.range.start) > indent(rule.head.range.start)
                || known());
        if likely && !sure && !before.ends_with('|') {
            reader.note(
                line.range.clone(),
                format!("this line is read as part of the last alternative of `{}`", rule.head.name),
            );
        }
        if sure || likely {
            rule.body.push(line.range.clone());
        }
        sure || likely
    }
}

/// Whether a line looks like a rule whose arrow is mistyped or missing.
fn lacks_arrow(context: &Context<'_>, line: &str) -> bool {
    let line = without_number(line);
    let (name, rest) = line.split_at(heads::bracketed_name(line).map_or(word_length(line, true), |name| name.2));
    let has_arrow = heads::arrow(context.arrow).is_some_and(|arrow| !is_weak(arrow) && rest.contains(arrow));
    let ruleless = heads::is_short(name) && context.used.contains(name) && !context.heads.contains(name);
    has_arrow
        || ruleless
        || (!name.is_empty()
            && ["- >", ">", "?", "<-", "–"].iter().any(|arrow| rest.trim_start().starts_with(arrow))
            && heads::is_short(name))
}

/// Notes the lines that are no part of the grammar, or refuses a file in which they look like a program or broken rules.
fn pass_over(reader: &mut Reader<'_>, context: &Context<'_>, outline: &Outline, passed: &[&Line<'_>]) -> Result<()> {
    let is_code = |line: &str| is_weak(context.arrow) && (line.ends_with([';', '{', '}']) || line.ends_with("):"));
    let is_broken = |line: &&&Line<'_>| {
        matches!(line.shape, Shape::Other)
            && !line.text.starts_with('%')
            && (is_code(line.text) || line.text.contains('|') || lacks_arrow(context, line.text))
    };
    let mostly_other =
        outline.rules.is_empty() || (is_weak(context.arrow) && passed.len() > outline.rules.len().max(2));
    if let Some(line) = passed.iter().find(is_broken).or(passed.first().filter(|_| mostly_other)) {
        return Err(
            reader.error(line.range.clone(), format!("{EXPECTED}, found {}", ll1_runtime::__private::quote(line.text)))
        );
    }
    if outline.rules.is_empty() {
        return Err(reader.error(0..0, format!("{EXPECTED}, found an empty file")));
    }
    passed.iter().for_each(|line| reader.note(line.range.clone(), "this line is no rule, so it is passed over"));
    Ok(())
}
