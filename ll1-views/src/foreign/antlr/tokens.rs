//! Makes tokens, skips and fragments of the lexer's rules, such that each text is cut as ANTLR would cut it.

use super::automaton::{Automaton, Matches};
use super::nesting::Nesting;
use super::patterns::{Patterns, unescape};
use super::syntax::{Alternative, Element, ElementKind, Fate, File, Rule};
use crate::foreign::Result;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Declaration, Declares, Draft, Extent, Form, Name, Pattern};
use ll1_syntax::read::Reader;
use ll1_syntax::regex_text::{ANY, Regex};
use ll1_syntax::source::Loc;
use regex_syntax::hir::{Hir, HirKind};
use std::collections::BTreeMap;

/// The tokens that can reach the parser. Each has a key: its name, or a literal's text after a `'`.
pub(super) struct Vocabulary {
    /// The symbol for each key.
    pub symbols: BTreeMap<String, Name>,
    /// The name of each lexer rule that is just a literal, by the key of that.
    aliases: BTreeMap<String, String>,
}

impl Vocabulary {
    /// The key of a name or a literal.
    pub fn key(&self, kind: &ElementKind<'_>) -> Option<String> {
        let key = match kind {
            ElementKind::Name(name) => name.to_string(),
            ElementKind::Literal(text) => format!("'{}", unescape(text)?),
            _ => return None,
        };
        Some(self.aliases.get(&key).cloned().unwrap_or(key))
    }
}

/// A lexer rule, or one of its alternatives if those need different forms.
struct RulePart<'a, 'r> {
    rule: &'a Rule<'r>,
    alternatives: &'a [Alternative<'r>],
    shape: PartForm,
    /// What it matches. Of a nested block, only the opener.
    automaton: Automaton,
}

enum PartForm {
    Literal(String),
    Regex,
    /// An opener, a closer, and whether they nest.
    Block(String, String, bool),
    /// It has a lazy loop or `EOF`, or matches the empty string.
    Irregular,
}

fn is_irregular(hir: &Hir) -> bool {
    fn is_lazy(hir: &Hir) -> bool {
        matches!(hir.kind(), HirKind::Repetition(run) if !run.greedy) || hir.kind().subs().iter().any(is_lazy)
    }
    is_lazy(hir) || hir.properties().minimum_len() == Some(0) || !hir.properties().look_set().is_empty()
}

/// The block for `'a' .*? 'b'`, or for a rule that nests.
fn block<'a, 'r>(patterns: &Patterns<'a, 'r>, alternative: &'a Alternative<'r>, text: &str) -> Option<PartForm> {
    if let Some(Nesting { open, close, .. }) = Nesting::of(patterns, alternative) {
        return Some(PartForm::Block(open, close, true));
    }
    let at = alternative.elements.iter().position(|element| matches!(element.kind, ElementKind::Repeat(..)))?;
    let ElementKind::Repeat(round, "*", true) = &alternative.elements[at].kind else { return None };
    let open = patterns.literal(&alternative.elements[..at])?;
    let close = patterns.literal(&alternative.elements[at + 1..])?;
    (text[round.range.clone()].trim_matches(['(', ')', ' ']) == ".").then_some(PartForm::Block(open, close, false))
}

struct Translator<'a, 'r> {
    reader: &'a Reader<'r>,
    file: &'a File<'r>,
    patterns: Patterns<'a, 'r>,
    /// Where the result differs from ANTLR, and how.
    notes: Vec<(Loc, String)>,
}

impl<'a, 'r> Translator<'a, 'r> {
    fn flagged(&self, rule: &Rule<'_>, regex: Regex) -> String {
        let unescaped =
            ["\\n", "\\r", "\\t"].iter().fold(regex.text.replace("\\\\", ""), |text, blank| text.replace(blank, ""));
        let has_letters =
            unescaped.contains(char::is_alphabetic) || (regex.text.contains('-') && regex.text.contains('['));
        if self.patterns.ignores_case(rule) && has_letters { format!("(?i){}", regex.text) } else { regex.text }
    }

    /// Notes where `parts[at]` loses a tie in ANTLR, but wins it here by joining the token that `parts[first]` began.
    fn check_ties(&mut self, parts: &[RulePart<'a, 'r>], first: usize, at: usize) {
        let RulePart { rule, automaton, .. } = &parts[at];
        let is_rival = |part: &&RulePart<'_, '_>| {
            let is_literal = matches!(part.shape, PartForm::Literal(_));
            !is_literal && token_name(part.rule) != token_name(rule) && part.automaton.may_tie(automaton)
        };
        if let Some(RulePart { rule: rival, .. }) = parts[first..at].iter().find(is_rival) {
            let message = format!(
                "here this ranks with the first rule for `{}`, so it gets a text that `{}` matches too; in ANTLR that gets it",
                token_name(rule),
                rival.name
            );
            self.notes.push((self.reader.loc(rule.range.clone()), message));
        }
    }

    /// The part for these alternatives, unless they match nothing.
    fn part(&mut self, rule: &'a Rule<'r>, alternatives: &'a [Alternative<'r>]) -> Result<Option<RulePart<'a, 'r>>> {
        let only = Some(&alternatives[0]).filter(|_| alternatives.len() == 1);
        let has_own_case = self.patterns.ignores_case(rule) != self.file.ignore_case;
        let literal = || self.patterns.literal(&only?.elements).map(PartForm::Literal);
        let shape = only
            .and_then(|only| block(&self.patterns, only, self.reader.text))
            .or_else(literal)
            .filter(|_| !has_own_case);
        let regex = match &shape {
            Some(PartForm::Block(open, _, true)) => {
                let loc = self.reader.loc(rule.range.clone());
                let nesting = Nesting::of(&self.patterns, &alternatives[0]);
                if !nesting.map_or(Ok(true), |nesting| nesting.is_exact(&mut self.patterns, rule, loc))? {
                    let message =
                        "this becomes a nested block, in which every opener needs a closer; ANTLR may end it elsewhere";
                    self.notes.push((loc, message.into()));
                }
                Some(Regex::literal(open))
            }
            _ => self.patterns.of(rule, alternatives)?,
        };
        let Some(regex) = regex else { return Ok(None) };
        let hir = regex_syntax::parse(&self.flagged(rule, regex)).map_err(|cause| {
            let reason = cause.to_string().rsplit("error: ").next().unwrap_or_default().to_lowercase();
            Diagnostic::new(
                Code::BadPattern,
                self.reader.loc(rule.range.clone()),
                format!("`{}` cannot be converted: {reason}", rule.name),
            )
        })?;
        let shape = shape.unwrap_or(if is_irregular(&hir) { PartForm::Irregular } else { PartForm::Regex });
        Ok(Some(RulePart { rule, alternatives, shape, automaton: Automaton::new(&hir) }))
    }

    fn parts(&mut self, rule: &'a Rule<'r>) -> Result<Vec<RulePart<'a, 'r>>> {
        let alternatives = self.patterns.unwrapped(&rule.alternatives);
        if alternatives.len() == 1
            || alternatives.iter().all(|one| block(&self.patterns, one, self.reader.text).is_none())
        {
            return Ok(Vec::from_iter(self.part(rule, alternatives)?));
        }
        alternatives.chunks(1).filter_map(|one| self.part(rule, one).transpose()).collect()
    }

    /// The forms for `parts[at]`. `literals` are those of the parser's rules.
    fn forms(&mut self, parts: &[RulePart<'a, 'r>], at: usize, literals: &[String]) -> Result<Vec<Form>> {
        let RulePart { rule, alternatives, shape, automaton } = &parts[at];
        let loc = self.reader.loc(rule.range.clone());
        let is_taken = |text: &str| {
            parts[..at].iter().any(|part| !matches!(part.shape, PartForm::Literal(_)) && part.automaton.after(text).0)
        };
        // Here a block competes by its opener, and in ANTLR by all of its text.
        let has_rival = |open: &str| {
            parts.iter().enumerate().any(|(other, part)| {
                let (matches, reads_on) = part.automaton.after(open);
                other != at && (reads_on || (matches && other < at))
            }) || literals.iter().any(|literal| literal.len() > open.len() && literal.starts_with(open))
        };
        let regex = match shape {
            PartForm::Block(open, close, nested) if *nested || !has_rival(open) => {
                let extent = Extent::Block { close: close.clone(), escape: None, nested: *nested };
                return Ok(vec![Form { extent, ..Form::new(Pattern::Literal(open.clone()), loc) }]);
            }
            // Here a literal wins a tie, and in ANTLR the earlier rule.
            PartForm::Literal(text) if !is_taken(text) => {
                return Ok(vec![Form::new(Pattern::Literal(text.clone()), loc)]);
            }
            PartForm::Literal(_) | PartForm::Regex => self.patterns.of(rule, alternatives)?,
            PartForm::Block(..) | PartForm::Irregular => return irregular(rule, automaton, loc),
        };
        Ok(Vec::from_iter(regex.map(|regex| Form::new(Pattern::Regex(self.flagged(rule, regex)), loc))))
    }

    /// The fragments that the regexes so far use, in the order of the file.
    fn fragments(&mut self) -> Result<Vec<Declaration>> {
        let mut written = BTreeMap::new();
        while let Some(rule) = self.patterns.fragments.as_mut().and_then(Vec::pop) {
            if !written.contains_key(&rule.range.start)
                && let Some(regex) = self.patterns.of(rule, &rule.alternatives)?
            {
                let loc = self.reader.loc(rule.range.clone());
                let forms = vec![Form::new(Pattern::Regex(regex.text), loc)];
                written.insert(rule.range.start, Declaration::new(Declares::Fragment, rule.name, forms));
            }
        }
        Ok(written.into_values().collect())
    }
}

/// The token that the matches of a lexer rule are.
fn token_name<'r>(rule: &Rule<'r>) -> &'r str {
    if let Fate::Retyped(name) = rule.fate { name } else { rule.name }
}

fn irregular(rule: &Rule<'_>, automaton: &Automaton, loc: Loc) -> Result<Vec<Form>> {
    let Matches { anywhere, at_end, end } = automaton.matches().ok_or_else(|| {
        let message = format!(
            "`{}` has a lazy loop or `EOF`, or can be empty, and is too large to write without that",
            rule.name
        );
        Diagnostic::new(Code::Limit, loc, message)
    })?;
    let form = |regex: Regex| Form::new(Pattern::Regex(regex.text), loc);
    let at_end = at_end.map(|regex| Form { not_before: Some((ANY.into(), loc)), ..form(regex) });
    let end = (end && rule.fate != Fate::Skipped).then(|| Form::new(Pattern::End, loc));
    Ok(anywhere.map(form).into_iter().chain(at_end).chain(end).collect())
}

/// The literals in the parser's rules that no lexer rule stands for, and the keys of those that one does.
fn literals(file: &File<'_>) -> (Vec<String>, BTreeMap<String, String>) {
    let (mut all, mut aliases) = (Vec::new(), BTreeMap::new());
    for rule in file.rules.iter().filter(|rule| !rule.is_fragment) {
        if !rule.is_lexical() {
            rule.alternatives.iter().for_each(|alternative| {
                alternative.visit(&mut |element| {
                    if let ElementKind::Literal(text) = element.kind {
                        all.extend(unescape(text).filter(|text| !text.is_empty()));
                    }
                });
            });
        } else if let [only] = &rule.alternatives[..]
            && let [Element { kind: ElementKind::Literal(text), .. }] = only.elements[..]
            && let Some(text) = unescape(text)
        {
            aliases.entry(format!("'{text}")).or_insert(rule.name.into());
        }
    }
    all.retain(|text| !aliases.contains_key(&format!("'{text}")));
    (all, aliases)
}

pub(super) fn declare(reader: &mut Reader<'_>, file: &File<'_>, draft: &mut Draft) -> Result<Vocabulary> {
    let (literals, aliases) = literals(file);
    let mut translator = Translator { reader, file, patterns: Patterns::new(reader, file), notes: Vec::new() };
    let mut parts = Vec::new();
    for rule in file.rules.iter().filter(|rule| rule.is_lexical() && !rule.is_fragment) {
        parts.extend(translator.parts(rule)?);
    }
    // A nested block has no regex to fall back on, so it must win the tie with a token that is just its opener.
    parts.sort_by_key(|part| !matches!(part.shape, PartForm::Block(_, _, true)));
    translator.patterns.fragments = Some(Vec::new());
    let mut declarations: Vec<Declaration> = Vec::new();
    // The index of each declaration, and of its first part.
    let mut places: BTreeMap<_, (usize, usize)> = BTreeMap::new();
    for (at, RulePart { rule, .. }) in parts.iter().enumerate() {
        let forms = translator.forms(&parts, at, &literals)?;
        let name = token_name(rule);
        let declares = if rule.fate == Fate::Skipped { Declares::Skip } else { Declares::Token };
        match places.get(&(name, declares == Declares::Skip)) {
            _ if forms.is_empty() => {}
            Some(&(place, first)) => {
                translator.check_ties(&parts, first, at);
                declarations[place].forms.extend(forms);
            }
            None => {
                places.insert((name, declares == Declares::Skip), (declarations.len(), at));
                declarations.push(Declaration::new(declares, name, forms));
            }
        }
    }
    draft.declarations = [translator.fragments()?, declarations].concat();
    for (loc, message) in translator.notes {
        reader.note_at(loc, message);
    }

    let mut symbols: BTreeMap<_, _> =
        literals.into_iter().map(|text| (format!("'{text}"), Name::Literal(text))).collect();
    let tokens = draft.declarations.iter().filter(|declaration| declaration.declares == Declares::Token);
    symbols.extend(tokens.filter_map(|token| token.name.clone()).map(|(name, _)| (name.clone(), Name::Defined(name))));
    Ok(Vocabulary { symbols, aliases })
}
