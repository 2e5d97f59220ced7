//! Classifies each line in the light of the whole file, and gathers the lines into rules.

use super::Result;
use super::heads::{self, Head, is_weak, word_length};
use super::shapes::{Directive, Line, LineShape, directive, in_brackets, shaped, without_number, words};
use crate::read::{Reader, is_blank};
use ll1_runtime::__private::quote;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

const EXPECTED: &str = "expected a rule such as `S -> a S | b`";
/// Words that head a declaration more often than a rule. Those that list rules come first.
const LABELS: &str = "nonterminals variables terminals tokens productions rules grammar title name author date";

/// What follows one arrow, line by line.
pub(super) struct RuleText {
    pub head: Head,
    pub arrow: Range<usize>,
    pub body: Vec<Range<usize>>,
}

pub(super) struct Outline {
    pub rules: Vec<RuleText>,
    /// What lines say about rules, each with the name and its place.
    pub directives: Vec<(Directive, String, Range<usize>)>,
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
    /// Whether the file has a way to write choices, so that a new line need not be one.
    has_choices: bool,
    heads: HashSet<String>,
    /// The words to the right of arrows and bars.
    used: HashSet<&'a str>,
}

impl<'a> Context<'a> {
    fn new(text: &'a str, lines: &[Line<'a>]) -> Self {
        let (mut arrows, mut rules, mut ends, marked) = (HashMap::new(), 0, 0, is_marked(text, lines));
        let (mut heads, mut used) = (HashSet::new(), HashSet::new());
        for line in lines {
            match &line.shape {
                LineShape::Rule { marked: true, .. } if !marked => continue,
                LineShape::Rule { head, arrow, .. } => {
                    *arrows.entry(&text[arrow.clone()]).or_insert(0) += 1;
                    rules += 1;
                    heads.insert(head.name.clone());
                    used.extend(words(&text[arrow.end..line.range.end]));
                }
                LineShape::Arrow(_) | LineShape::Bar(_) => used.extend(words(line.text)),
                LineShape::Other if text[..line.range.start].ends_with([' ', '\t']) => used.extend(words(line.text)),
                _ => {}
            }
            ends += usize::from(!matches!(line.shape, LineShape::Comment) && line.text.ends_with([';', '.']));
        }
        let arrow = arrows
            .into_iter()
            .max_by_key(|&(arrow, count)| (!is_weak(arrow), count, arrow))
            .map_or("", |found| found.0);
        let has_choices = !is_weak(arrow) && [" | ", "}...", "]...", ">..."].iter().any(|mark| text.contains(mark));
        Self { text, arrow, marked, terminated: ends >= rules, has_choices, heads, used }
    }

    /// Whether a line with a head and an arrow is really a title or declaration, like `Grammar:` or `T = {a, b}`.
    fn is_prose(&self, head: &Head, arrow: &Range<usize>, line: &Line<'_>, first: bool, continued: bool) -> bool {
        let (body, arrow) = (self.text[arrow.end..line.range.end].trim_matches(is_blank), &self.text[arrow.clone()]);
        if !is_weak(arrow) || self.heads.len() == 1 {
            return false;
        }
        let label = LABELS.split(' ').position(|label| head.name.to_lowercase().replace(['-', '_'], "") == label);
        let names_rule = words(body).any(|word| self.heads.contains(word));
        let unused = !words(&head.name).all(|word| self.used.contains(word));
        if arrow == self.arrow {
            let declares = label.is_some_and(|label| label < 2 || !names_rule);
            return unused && !continued && (declares || (first && body.is_empty()));
        }
        let is_set = body.starts_with(['{', '(']) || words(body).count() < 2;
        (first && is_set) || (unused && (first || !names_rule || label.is_some() || directive(line.text).is_some()))
    }

    fn lacks_rule(&self, name: &str) -> bool {
        self.used.contains(name) && !self.heads.contains(name)
    }

    /// Whether a line looks like a rule whose arrow is mistyped or missing.
    fn lacks_arrow(&self, line: &str) -> bool {
        let line = without_number(line);
        let (name, rest) = line.split_at(heads::bracketed_name(line).map_or(word_length(line, true), |name| name.2));
        let has_arrow = !self.arrow.is_empty() && !is_weak(self.arrow) && rest.contains(self.arrow);
        has_arrow
            || (heads::is_short(name) && (self.lacks_rule(name) || rest.trim_start().starts_with(['>', '?', '<', '–'])))
    }

    /// How a line with no head, arrow or bar stands to the `rule` before it.
    fn sequel(&self, rule: &RuleText, line: &Line<'_>, after_blank: bool) -> Sequel {
        let text = |part: Option<&Range<usize>>| part.map_or("", |part| self.text[part.clone()].trim_matches(is_blank));
        let indent = |at: usize| self.text[..at].chars().rev().take_while(|&c| c != '\n' && c != '\r').count();
        let (before, indented) = (text(rule.body.last()), indent(line.range.start) > indent(rule.head.range.start));
        let is_known = |word| self.heads.contains(word) || self.used.contains(word);
        match line.text {
            _ if line.text.starts_with('%') || matches!(line.shape, LineShape::Rule { .. }) => Sequel::None,
            "." | "}" if !self.terminated && !indented => Sequel::None,
            _ if self.marked || line.text == ";" || (self.terminated && !before.ends_with([';', '.'])) => Sequel::Sure,
            _ if after_blank || self.terminated || self.lacks_arrow(line.text) => Sequel::None,
            _ if before.is_empty() || before.ends_with('|') => Sequel::Sure,
            _ if indented && text(rule.body.first()).is_empty() && !self.has_choices => Sequel::Alternative,
            _ if indented || words(line.text).all(is_known) => Sequel::Likely,
            _ => Sequel::None,
        }
    }
}

/// Whether `#` marks rules. Beside rules without it, it does only if most have it and the two kinds need each other.
fn is_marked(text: &str, lines: &[Line<'_>]) -> bool {
    let (mut counts, mut heads, mut used) =
        ([0, 0], [HashSet::new(), HashSet::new()], [HashSet::new(), HashSet::new()]);
    for line in lines {
        if let LineShape::Rule { head, arrow, marked } = &line.shape {
            let kind = usize::from(*marked);
            counts[kind] += 1;
            heads[kind].extend(words(&head.name));
            used[kind].extend(words(&text[arrow.end..line.range.end]));
        }
    }
    let needs = |kind: usize| heads[1 - kind].difference(&heads[kind]).any(|name| used[kind].contains(name));
    let has_own = heads[1].difference(&heads[0]).next().is_some();
    counts[1] > counts[0] && (counts[0] == 0 || needs(0) || (has_own && (needs(1) || !heads[0].is_disjoint(&heads[1]))))
}

enum Sequel {
    None,
    Sure,
    Likely,
    /// The rule has nothing after its arrow, and then one alternative a line.
    Alternative,
}

pub(super) fn outline(reader: &mut Reader<'_>, text: &str) -> Result<Outline> {
    let lines = shaped(text);
    let (context, in_brackets) = (Context::new(text, &lines), in_brackets(&lines));
    let mut outline = Outline { rules: Vec::new(), directives: Vec::new() };
    let (mut passed, mut after_blank, mut pending_head) = (Vec::new(), true, None);
    for (index, line) in lines.iter().enumerate() {
        let later = lines[index + 1..].iter().map(|line| &line.shape);
        let next = || later.clone().find(|shape| !matches!(shape, LineShape::Blank | LineShape::Comment));
        let continued = || matches!(next(), Some(LineShape::Bar(_) | LineShape::Other));
        let is_arrow = |arrow: &str| arrow == context.arrow || !is_weak(arrow) || context.arrow.is_empty();
        let (first, end) = (outline.rules.is_empty(), line.range.end);
        let after_passed = passed
            .last()
            .zip(outline.rules.last())
            .is_some_and(|(line, rule): (&&Line<'_>, _)| line.range.start > rule.arrow.start);
        match &line.shape {
            LineShape::Comment if context.marked && line.text.starts_with('#') && line.text.len() > 1 => {
                passed.push(line)
            }
            LineShape::Blank | LineShape::Comment => {}
            LineShape::Rule { head, arrow, marked: true } if !context.marked => {
                let arrow = &text[arrow.clone()];
                if arrow == context.arrow && (!is_weak(arrow) || context.lacks_rule(&head.name)) {
                    reader.note(line.range.clone(), "this rule is read as a comment, since others have no `#`");
                }
            }
            LineShape::Rule { head, arrow, marked } if !context.is_prose(head, arrow, line, first, continued()) => {
                if is_weak(&text[arrow.clone()]) && text[arrow.clone()] != *context.arrow {
                    reader.note(arrow.clone(), "this is read as an arrow, though the other rules have another");
                }
                if context.marked && !marked {
                    reader.note(
                        line.range.clone(),
                        "this rule has no `#`, and yet the lines with one are read as rules too",
                    );
                }
                outline.add(text, head.clone(), arrow.clone(), end);
            }
            LineShape::Arrow(arrow) if is_arrow(&text[arrow.clone()]) => {
                let head = pending_head.take().or_else(|| outline.rules.last().map(|rule| rule.head.clone()));
                let headless = || reader.error(arrow.clone(), "expected the name of a rule before this arrow");
                outline.add(text, head.ok_or_else(headless)?, arrow.clone(), end);
            }
            LineShape::Bar(at) => match outline.rules.last_mut() {
                Some(rule) => rule.body.push(*at..end),
                None => return Err(reader.error(*at..end, format!("{EXPECTED} before this `|`"))),
            },
            _ if matches!(next(), Some(LineShape::Arrow(_))) && line.lone_head().is_some() => {
                pending_head = line.lone_head()
            }
            LineShape::Other if in_brackets[index] && !after_passed && !first => {
                outline.rules.last_mut().into_iter().for_each(|rule| rule.body.push(line.range.clone()));
            }
            _ if outline.continue_rule(reader, &context, line, after_blank) => {}
            _ => match directive(line.text) {
                Some((what, name)) => {
                    let start = line.text.rfind(&name).unwrap_or(0);
                    outline.directives.push((what, name, line.range.start + start..end));
                }
                None => passed.push(line),
            },
        }
        after_blank = matches!(line.shape, LineShape::Blank);
    }
    if let Some(range) = outline.not_a_grammar(&context, &passed) {
        let found = if range.is_empty() { "an empty file".into() } else { quote(&text[range.clone()]) };
        return Err(reader.error(range, format!("{EXPECTED}, found {found}")));
    }
    passed.iter().for_each(|line| reader.note(line.range.clone(), "this line is no rule, so it is passed over"));
    let is_title = |line: &&Line<'_>| {
        let is_numbered = line.text.trim_end_matches([':', '.', ')']).ends_with(char::is_numeric);
        matches!(line.shape, LineShape::Comment) && is_numbered && words(line.text).count() < 4
    };
    let titles = passed.into_iter().chain(lines.iter().filter(is_title)).map(|line| line.range.start);
    outline.pick(reader, titles.collect())?;
    Ok(outline)
}

impl Outline {
    /// Keeps one grammar. Another begins where the first rule's name has a rule again, just after one of the `titles`.
    fn pick(&mut self, reader: &mut Reader<'_>, titles: BTreeSet<usize>) -> Result<()> {
        let rules = &self.rules;
        let begins_anew = |&index: &usize| {
            let between = rules[index - 1].arrow.end..rules[index].head.range.start;
            rules[index].head.name == rules[0].head.name
                && !between.is_empty()
                && titles.range(between).next().is_some()
        };
        let mut starts = Vec::from_iter([0].into_iter().chain((1..rules.len()).filter(begins_anew)));
        // Rules that only add to the first name, each under its own title, are one grammar.
        let later = starts.get(1).map_or(&[][..], |&second| &rules[second..]);
        let is_new =
            |rule: &RuleText| rule.head.name != rules[0].head.name || reader.text[rule.body[0].clone()].contains('|');
        starts.truncate(if later.iter().any(is_new) || starts.get(1) == Some(&1) { usize::MAX } else { 1 });

        let (count, picked) = (starts.len(), reader.hints.pick.unwrap_or(1));
        let Some(&first) = starts.get(picked.wrapping_sub(1)) else {
            return Err(reader.error(0..0, format!("there is no grammar {picked}: the file has {count}")));
        };
        if count > 1 && reader.hints.pick.is_none() {
            let how =
                if reader.hints.by_option { "give another a file of its own" } else { "`--pick 2` reads the second" };
            let message = format!(
                "another grammar begins here, and only the first of {count} is read; {how}, and without the title they are one"
            );
            reader.note(rules[starts[1]].head.range.clone(), message);
        }
        self.rules.truncate(starts.get(picked).copied().unwrap_or(usize::MAX));
        self.rules.drain(..first);
        Ok(())
    }

    /// Adds the rule that runs to `end`, or several if a line holds `S -> a; A -> b`.
    fn add(&mut self, text: &str, mut head: Head, mut arrow: Range<usize>, end: usize) {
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

    /// Adds `line` to the last rule, if it belongs there.
    fn continue_rule(
        &mut self,
        reader: &mut Reader<'_>,
        context: &Context<'_>,
        line: &Line<'_>,
        after_blank: bool,
    ) -> bool {
        let (Some(rule), range) = (self.rules.last_mut(), line.range.clone()) else { return false };
        let mut note =
            |what: &str| reader.note(range.clone(), format!("this line is read as {what} of `{}`", rule.head.name));
        match context.sequel(rule, line, after_blank) {
            Sequel::None => return false,
            Sequel::Sure => rule.body.push(range),
            Sequel::Likely => {
                note("part of the last alternative");
                rule.body.push(range);
            }
            Sequel::Alternative => {
                note("another alternative");
                let (head, arrow) = (rule.head.clone(), rule.arrow.clone());
                self.rules.push(RuleText { head, arrow, body: vec![range.start..range.start, range] });
            }
        }
        true
    }

    /// The line that shows the file to be a program, other text, or a grammar with a broken rule.
    fn not_a_grammar(&self, context: &Context<'_>, passed: &[&Line<'_>]) -> Option<Range<usize>> {
        let weak = is_weak(context.arrow);
        let is_code = |line: &str| {
            weak && (line.ends_with([';', '{', '}'])
                || (line.ends_with(':') && line.contains('(') && line.starts_with(char::is_lowercase)))
        };
        let is_broken = |line: &&&Line<'_>| {
            let is_other = matches!(line.shape, LineShape::Other) && !line.text.starts_with('%');
            is_other && (is_code(line.text) || line.text.contains('|') || context.lacks_arrow(line.text))
        };
        let Some(first) = self.rules.first() else {
            return Some(passed.first().map_or(0..0, |line| line.range.clone()));
        };
        // Assignments and settings have `=` and `:` too, but no choices, and the first does not use the others.
        let stems: HashSet<&str> = context.heads.iter().flat_map(|head| words(head)).collect();
        let uses_rule =
            first.body.iter().flat_map(|part| words(&context.text[part.clone()])).any(|word| stems.contains(word));
        let has_choice = context.text.contains(['|', '"', '\'']) || context.heads.len() < self.rules.len();
        let is_settings = weak
            && !uses_rule
            && !has_choice
            && passed.len() + self.rules.len() > 1
            && !heads::is_short(&first.head.name);
        let doubted = passed.first().filter(|_| is_settings || (weak && passed.len() > self.rules.len().max(2)));
        let line = passed.iter().find(is_broken).or(doubted).map(|line| line.range.clone());
        line.or(is_settings.then(|| first.head.range.start..first.body[0].end))
    }
}
