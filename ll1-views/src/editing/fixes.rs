//! Turns the fix of a diagnostic into edits.

use super::{Edit, Reading, Reread, narrowed};
use ll1_grammar::difference::{Difference, compare};
use ll1_syntax::diagnostic::{Change, Code, Diagnostic};
use ll1_syntax::model::Named;
use ll1_syntax::read::arrow;
use ll1_syntax::source::Loc;
use std::collections::HashSet;

/// The work of checking that new rules keep the language.
const WORK: usize = 200_000;

impl Reading {
    /// The edits that remove `diagnostic`, if it has a fix and that works on this text.
    pub fn fix(&self, diagnostic: &Diagnostic, reread: Reread<'_>) -> Option<Vec<Edit>> {
        let changes = &diagnostic.fix.as_ref()?.changes;
        let edits = changes.iter().map(|change| self.edits(change)).collect::<Option<Vec<_>>>()?.concat();
        let after = reread(&edits);
        let count = |reading: &Self, which: &dyn Fn(&Diagnostic) -> bool| {
            reading.diagnostics.iter().filter(|said| which(said)).count()
        };
        let is_same = |said: &Diagnostic| said.message == diagnostic.message;
        let is_misread = |said: &Diagnostic| matches!(said.code, Code::Reading | Code::Syntax);
        let keeps_language = match (&self.compiled, &after.compiled) {
            (Some(a), Some(b)) if matches!(changes[..], [Change::Rules(..)]) => {
                matches!(compare([a, b].map(|both| (&both.grammar, &both.written)), WORK), Difference::NoneUpTo(_))
            }
            (before, after) => before.is_none() || after.is_some(),
        };
        let works =
            count(&after, &is_same) < count(self, &is_same) && count(&after, &is_misread) <= count(self, &is_misread);
        (works && keeps_language).then_some(edits)
    }

    fn edits(&self, change: &Change) -> Option<Vec<Edit>> {
        Some(match change {
            Change::Name(loc, written, meant) => {
                vec![Edit { loc: narrowed(&self.sources, *loc, written), text: meant.clone() }]
            }
            Change::Around(loc, before, after) => vec![
                Edit { loc: Loc { end: loc.start, ..*loc }, text: before.clone() },
                Edit { loc: Loc { start: loc.end, ..*loc }, text: after.clone() },
            ],
            Change::Attribute(rule, attribute) => vec![self.line_before(*rule, attribute)?],
            Change::Line(rule, line) => {
                let (before, newline) = self.before(*rule)?;
                let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
                vec![Edit { loc: Loc { start, end: start, ..*rule }, text: format!("{line}{newline}") }]
            }
            Change::Option(name) => vec![self.option(name)?],
            Change::Rules(rules, text) => self.replace(rules, text)?,
        })
    }

    /// The text of the file before `loc`, and how its lines end.
    fn before(&self, loc: Loc) -> Option<(&str, &str)> {
        let text = &self.sources.get(loc.file?).text;
        Some((text.get(..loc.start)?, if text.contains("\r\n") { "\r\n" } else { "\n" }))
    }

    /// Puts `line` before the rule whose name is at `name`.
    fn line_before(&self, name: Loc, line: &str) -> Option<Edit> {
        let (before, newline) = self.before(name)?;
        let is_public = self.draft.all_rules().any(|rule| rule.loc == name && rule.public);
        // The first rule is an entry point without saying so.
        let public = before.rfind("pub").filter(|&at| {
            is_public && before[at..].split_whitespace().count() == 1 && !before[at..].contains([';', '\n'])
        });
        let start = public.unwrap_or(before.len());
        let indent = before[..start].rsplit('\n').next()?;
        let gap = if indent.trim().is_empty() { format!("{newline}{indent}") } else { " ".into() };
        Some(Edit { loc: Loc { start, end: start, ..name }, text: format!("{line}{gap}") })
    }

    /// Puts an option after the `grammar` line, or else before the first item.
    fn option(&self, name: &str) -> Option<Edit> {
        let ((_, newline), file) = (self.before(self.draft.loc)?, self.sources.get(self.draft.loc.file?));
        let lines = || (1..).map_while(|line| file.lines.span(line)).map(|span| (span.start, file.text[span].trim()));
        let is_item = |line: &str| !line.is_empty() && (!line.starts_with("//") || line.starts_with("///"));
        let header = lines().position(|(_, line)| {
            is_item(line) && line.split(';').next().is_some_and(|item| item.split(' ').any(|word| word == "grammar"))
        });
        let (start, _) = match header.filter(|_| self.draft.header.is_some()) {
            Some(index) => lines().nth(index + 1).unwrap_or((file.text.len(), "")),
            None => lines().find(|(_, line)| is_item(line))?,
        };
        Some(Edit { loc: Loc { start, end: start, ..self.draft.loc }, text: format!("option {name};{newline}") })
    }

    /// The place of a name with its angle brackets, if it has them.
    pub(super) fn bracketed(&self, name: Loc) -> Loc {
        let wider = Loc { start: name.start.saturating_sub(1), end: name.end + 1, ..name };
        let text = self.sources.text(wider);
        if self.draft.textbook && text.starts_with('<') && text.ends_with('>') { wider } else { name }
    }

    /// Puts `text` where the first of `rules` is, in the file's own spelling, and takes the others out.
    fn replace(&self, rules: &[Loc], text: &str) -> Option<Vec<Edit>> {
        let names = HashSet::<&str>::from_iter(
            self.draft.rules.iter().filter(|rule| rules.contains(&rule.loc)).map(|rule| &*rule.name),
        );
        let mut old = self.outline();
        old.retain(|(name, _)| name.kind == Named::Rule && names.contains(&*name.name));
        let &(first, extent) = old.first()?;
        let (head, (before, newline)) = (self.bracketed(first.loc), self.before(self.bracketed(first.loc))?);
        let written = self.sources.text(Loc { start: head.end, ..extent }).trim_start();
        let arrow = arrow(written)?;
        let all = self
            .draft
            .rules
            .iter()
            .map(|rule| &*rule.name)
            .chain(text.lines().filter_map(|line| line.split(' ').next()));
        let all = HashSet::<&str>::from_iter(all.filter(|_| head != first.loc));
        let word = |(index, word): (usize, &str)| match index {
            1 => arrow.into(),
            _ if all.contains(word) => format!("<{word}>"),
            _ => word.to_string(),
        };
        let indent = before.rsplit('\n').next().filter(|indent| indent.trim().is_empty()).unwrap_or_default();
        let lines =
            Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split(' ').enumerate().map(word)).join(" ")));
        let mut edits = vec![Edit { loc: head.to(extent), text: lines.join(&format!("{newline}{indent}")) }];
        for (name, extent) in &old[1..] {
            let loc = self.bracketed(name.loc).to(*extent);
            let is_line = self.before(loc)?.0.ends_with(newline);
            let start = if is_line { loc.start - newline.len() } else { loc.start };
            edits.push(Edit { loc: Loc { start, ..loc }, text: String::new() });
        }
        Some(edits)
    }
}
