//! Lexer rules that nest as comments do: an opener, any text and the rule itself, and a closer.

use super::patterns::Patterns;
use super::syntax::{Alternative, Element, ElementKind, Rule};
use crate::foreign::Result;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::source::Loc;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::slice;

/// The elements that are looked at between the delimiters, with those of other rules.
const MOST_ELEMENTS: usize = 200;

/// The characters that `hir` matches, if each match is one.
fn characters(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Literal(text) => Some(class_of(std::str::from_utf8(&text.0).ok()?))
            .filter(|_| String::from_utf8_lossy(&text.0).chars().count() == 1),
        HirKind::Capture(group) => characters(&group.sub),
        _ => None,
    }
}

fn class_of(text: &str) -> ClassUnicode {
    ClassUnicode::new(text.chars().map(|c| ClassUnicodeRange::new(c, c)))
}

/// Such a rule, taken apart.
pub(super) struct Nesting<'a, 'r> {
    pub open: String,
    pub close: String,
    /// Whether the end of input closes it too.
    may_stay_open: bool,
    is_lazy: bool,
    /// What can stand between the delimiters, beside the rule itself.
    fillers: Vec<&'a [Element<'r>]>,
    /// How many elements have been looked at.
    seen: usize,
}

impl<'a, 'r> Nesting<'a, 'r> {
    /// `whole`, if it is of this shape.
    pub fn of(patterns: &Patterns<'a, 'r>, whole: &'a Alternative<'r>) -> Option<Self> {
        let is_text = |element: &&'a Element<'r>| patterns.literal(slice::from_ref(*element)).is_some();
        let (opener, rest) = whole.elements.split_at(whole.elements.iter().take_while(is_text).count());
        let is_end = |it: &Alternative<'_>| matches!(it.elements[..], [Element { kind: ElementKind::Name("EOF"), .. }]);
        let (middle, closer, may_stay_open) = match rest {
            [middle @ .., Element { kind: ElementKind::Group(two), .. }]
                if two.len() == 2 && two.iter().any(is_end) =>
            {
                (middle, &two.iter().find(|it| !is_end(it))?.elements[..], true)
            }
            _ => {
                let (middle, closer) = rest.split_at(rest.len() - rest.iter().rev().take_while(is_text).count());
                (middle, closer, false)
            }
        };
        let (open, close) = (patterns.literal(opener)?, patterns.literal(closer)?);
        let mut nesting = Self { open, close, may_stay_open, is_lazy: false, fillers: Vec::new(), seen: 0 };
        let loops =
            middle.iter().any(|it| matches!(it.kind, ElementKind::Repeat(_, "*" | "+", _) | ElementKind::Name(_)));
        let nests = nesting.gather(patterns, middle, whole)?;
        (nests && loops && nesting.open != nesting.close).then_some(nesting)
    }

    /// Adds the fillers among `elements`, and says whether those lead to `whole`. `None` if they are too many.
    fn gather(
        &mut self,
        patterns: &Patterns<'a, 'r>,
        elements: &'a [Element<'r>],
        whole: &Alternative<'r>,
    ) -> Option<bool> {
        let first = self.fillers.len();
        let mut nests = false;
        for element in elements {
            self.seen = Some(self.seen + 1).filter(|&seen| seen < MOST_ELEMENTS)?;
            let alternatives = match &element.kind {
                ElementKind::Repeat(inner, _, is_lazy) => {
                    self.is_lazy |= is_lazy;
                    nests |= self.gather(patterns, slice::from_ref(inner), whole)?;
                    continue;
                }
                ElementKind::Group(group) => &group[..],
                ElementKind::Name(name) => patterns.alternatives(name),
                _ => {
                    self.fillers.push(slice::from_ref(element));
                    continue;
                }
            };
            if alternatives.iter().any(|it| std::ptr::eq(it, whole)) {
                nests = true;
                continue;
            }
            for alternative in alternatives {
                nests |= self.gather(patterns, &alternative.elements, whole)?;
            }
        }
        // The parts of `'*' ~'/'` do not stand by themselves.
        if !nests && elements.len() > 1 {
            self.fillers.splice(first.., [elements]);
        }
        Some(nests)
    }

    /// Whether a nested block takes just the same. That takes any text between its delimiters, so a rule that takes less
    /// is refused, unless it differs only around those.
    pub fn is_exact(&self, patterns: &mut Patterns<'a, 'r>, rule: &'a Rule<'r>, loc: Loc) -> Result<bool> {
        let mut untaken = ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
        let mut takes_longer_texts = false;
        for filler in &self.fillers {
            let regex = patterns.sequence(filler, 0)?;
            match regex.and_then(|regex| characters(&regex_syntax::parse(&regex.text).ok()?)) {
                Some(class) => untaken.difference(&class),
                None => takes_longer_texts = true,
            }
        }

        let delimiters = class_of(&format!("{}{}", self.open, self.close));
        let are_characters = self.open.chars().count() == 1 && self.close.chars().count() == 1;
        let is_exact = if untaken.ranges().is_empty() { self.is_lazy } else { are_characters && untaken == delimiters };
        untaken.difference(&delimiters);
        if let Some(range) = untaken.iter().find(|range| range.end() >= '!').or(untaken.ranges().first()) {
            let example = range.end().min(range.start().max('!'));
            let message = format!("the lexer rule `{}` uses itself, which cannot be converted", rule.name);
            let help = format!("make it a parser rule; a nested block would take any text, also {example:?}");
            return Err(Diagnostic::new(Code::TokenForm, loc, message).help(help));
        }
        Ok(is_exact && !takes_longer_texts && !self.may_stay_open)
    }
}
