//! Makes rules of the parser's rules. What needs a token that never comes is left out.

use super::syntax::{Alternative, Element, ElementKind, File, Rule};
use super::tokens::Vocabulary;
use crate::foreign::Result;
use ll1_grammar::RuleId;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::{self, Declaration, Declares, Draft, Expr, Form, Item, Name, Pattern, Production, Sequence};
use ll1_syntax::read::Reader;
use ll1_syntax::source::Loc;
use std::collections::{HashMap, HashSet};

/// What a part can match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Nothing,
    Tokens,
    /// The empty string, and perhaps more.
    Empty,
}

struct Translator<'a, 'r> {
    reader: &'a mut Reader<'r>,
    vocabulary: &'a Vocabulary,
    extents: HashMap<&'r str, Extent>,
    ids: HashMap<&'r str, RuleId>,
    /// The keys of the tokens that are used, each with its first place.
    used: HashMap<String, Loc>,
    symbols: usize,
}

impl<'r> Translator<'_, 'r> {
    fn extent(&self, element: &Element<'_>) -> Extent {
        match &element.kind {
            ElementKind::Name(name) if self.extents.contains_key(name) => self.extents[name],
            ElementKind::Name("EOF") | ElementKind::Any | ElementKind::Not(_) => Extent::Tokens,
            ElementKind::Group(group) => self.extent_of_any(group),
            ElementKind::Repeat(inner, "+", _) => self.extent(inner),
            ElementKind::Repeat(..) => Extent::Empty,
            kind => match self.vocabulary.key(kind).filter(|key| self.vocabulary.symbols.contains_key(key)) {
                Some(_) => Extent::Tokens,
                None => Extent::Nothing,
            },
        }
    }

    fn extent_of_all(&self, elements: &[Element<'_>]) -> Extent {
        elements.iter().map(|element| self.extent(element)).min().unwrap_or(Extent::Empty)
    }

    fn extent_of_any(&self, alternatives: &[Alternative<'_>]) -> Extent {
        alternatives
            .iter()
            .map(|alternative| self.extent_of_all(&alternative.elements))
            .max()
            .unwrap_or(Extent::Nothing)
    }

    /// Works out the extent of each rule, and says whether that came to an end.
    fn measure(&mut self, rules: &[&Rule<'r>]) -> bool {
        const ROUNDS: usize = 200;
        self.extents = rules.iter().map(|rule| (rule.name, Extent::Nothing)).collect();
        (0..ROUNDS).any(|_| {
            let changed = rules.iter().rev().chain(rules).filter(|rule| {
                let extent = self.extent_of_any(&rule.alternatives);
                self.extents.insert(rule.name, extent) != Some(extent)
            });
            changed.count() == 0
        })
    }

    /// Refuses what only a lexer rule can have, and notes lazy loops and the tokens that never come.
    fn check(&mut self, element @ Element { kind, range }: &Element<'_>) -> Result<()> {
        let error = |code, message: &str| Err(Diagnostic::new(code, self.reader.loc(range.clone()), message));
        match kind {
            ElementKind::Set(_) => error(
                Code::Syntax,
                "ANTLR's embedded code for arguments cannot be converted, and a set needs a lexer rule",
            ),
            ElementKind::Range(..) => error(Code::Syntax, "a range of characters needs a lexer rule"),
            ElementKind::Name(name) if self.extents.contains_key(name) => Ok(()),
            ElementKind::Name(name) if !name.starts_with(char::is_uppercase) => {
                error(Code::Undefined, &format!("there is no rule called `{name}`"))
            }
            ElementKind::Repeat(_, _, true) => {
                let message = "ANTLR ends a lazy loop at the first place from which all the rest fits; here a loop over \
                               tokens ends at the first token that can follow it, and any other loop is not lazy";
                self.reader.note(range.clone(), message);
                Ok(())
            }
            ElementKind::Name(_) | ElementKind::Literal(_) if self.extent(element) == Extent::Nothing => {
                self.reader.note(range.clone(), "the lexer never hands on this token, so what needs it is left out");
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// The alternatives that can match, without those that only repeat another, each with whether it groups to the right.
    fn alternatives(&mut self, all: &[Alternative<'r>], drops_end: bool) -> Result<Vec<(Sequence<Name>, bool)>> {
        let is_empty = |alternative: &Alternative<'_>| self.extent_of_all(&alternative.elements) == Extent::Empty;
        let has_other_empty = all.iter().any(|alternative| !alternative.elements.is_empty() && is_empty(alternative));
        let (mut done, mut seen) = (Vec::new(), HashSet::new());
        for Alternative { elements, right, range } in all {
            let text = Vec::from_iter(elements.iter().map(|element| &self.reader.text[element.range.clone()]));
            if self.extent_of_all(elements) == Extent::Nothing
                || !seen.insert(text)
                || (elements.is_empty() && has_other_empty)
            {
                continue;
            }
            let ends = drops_end && elements.last().is_some_and(|last| matches!(last.kind, ElementKind::Name("EOF")));
            let (elements, mut items) = (&elements[..elements.len() - usize::from(ends)], Vec::new());
            for (at, element) in elements.iter().enumerate() {
                items.extend(self.item(element, elements.get(at + 1))?);
            }
            done.push((Sequence::new(items, self.reader.loc(range.clone())), *right));
        }
        Ok(done)
    }

    /// The keys of the tokens that `element` is a choice of, if it is one.
    fn keys(&self, element: &Element<'_>) -> Option<HashSet<String>> {
        let all = || self.vocabulary.symbols.keys().cloned();
        match &element.kind {
            ElementKind::Name(name) if self.extents.contains_key(name) => None,
            ElementKind::Any => Some(all().collect()),
            ElementKind::Not(inner) => self.keys(inner).map(|keys| all().filter(|key| !keys.contains(key)).collect()),
            ElementKind::Group(group) => group.iter().try_fold(HashSet::new(), |mut keys, alternative| {
                let [only] = &alternative.elements[..] else { return None };
                keys.extend(self.keys(only)?);
                Some(keys)
            }),
            kind => self.vocabulary.key(kind).map(|key| [key].into()),
        }
    }

    fn token(&mut self, key: String, loc: Loc) -> Item<Name> {
        let name = self.vocabulary.symbols.get(&key).cloned().unwrap_or(Name::Defined(key.clone()));
        self.used.entry(key).or_insert(loc);
        Item::new(Expr::Symbol(name), loc)
    }

    fn one_of(&mut self, keys: HashSet<String>, loc: Loc) -> Result<Item<Name>> {
        let keys = Vec::from_iter(self.vocabulary.symbols.keys().filter(|key| keys.contains(*key)));
        self.symbols += keys.len();
        if keys.is_empty() || self.symbols > limits::SYMBOLS {
            return Err(Diagnostic::new(Code::Limit, loc, "this stands for no token, or for too many"));
        }
        let group = keys.into_iter().map(|key| Sequence::new(vec![self.token(key.clone(), loc)], loc));
        Ok(Item::new(Expr::Group(group.collect()), loc))
    }

    /// The item for an element that `next` follows, unless it can only be empty.
    fn item(&mut self, element: &Element<'r>, next: Option<&Element<'r>>) -> Result<Option<Item<Name>>> {
        let loc = self.reader.loc(element.range.clone());
        let expr = match &element.kind {
            ElementKind::Name(name) if self.ids.contains_key(name) => Expr::Symbol(Name::Rule(self.ids[name])),
            ElementKind::Group(group) => {
                let mut group = Vec::from_iter(self.alternatives(group, false)?.into_iter().map(|found| found.0));
                match &mut group[..] {
                    [only] if only.items.len() < 2 => return Ok(only.items.pop()),
                    _ => Expr::Group(group),
                }
            }
            ElementKind::Repeat(inner, ..) if self.extent(inner) == Extent::Nothing => return Ok(None),
            ElementKind::Repeat(inner, "?", _) if self.extent(inner) == Extent::Empty => return self.item(inner, next),
            ElementKind::Repeat(inner, mark, lazy) => {
                // A lazy loop over tokens stops at the first that can follow it.
                let rest = next.filter(|_| *lazy).and_then(|next| Some(&self.keys(inner)? - &self.keys(next)?));
                let round = match rest.filter(|keys| !keys.is_empty()) {
                    Some(keys) => Some(self.one_of(keys, loc)?),
                    None => self.item(inner, None)?,
                };
                let Some(element) = round.map(Box::new) else { return Ok(None) };
                match *mark {
                    "?" => Expr::Optional(element),
                    _ => Expr::Repeat { element, separator: None, at_least_one: *mark == "+" },
                }
            }
            kind => {
                let no_set = || self.reader.error(element.range.clone(), "expected a token, or a choice of tokens");
                return match self.vocabulary.key(kind) {
                    Some(key) => Ok(Some(self.token(key, loc))),
                    None => self.one_of(self.keys(element).ok_or_else(no_set)?, loc).map(Some),
                };
            }
        };
        Ok(Some(Item::new(expr, loc)))
    }
}

/// Adds the rules. Gives the places of the alternatives that group to the right.
pub(super) fn add<'r>(
    reader: &mut Reader<'r>,
    file: &File<'r>,
    vocabulary: &Vocabulary,
    draft: &mut Draft,
) -> Result<HashSet<Loc>> {
    let rules = Vec::from_iter(file.rules.iter().filter(|rule| !rule.is_lexical()));
    let mut translator = Translator {
        reader,
        vocabulary,
        extents: HashMap::new(),
        ids: HashMap::new(),
        used: HashMap::new(),
        symbols: 0,
    };
    if !translator.measure(&rules) {
        return Err(Diagnostic::new(Code::Limit, draft.loc, "the rules of this grammar nest too deeply"));
    }
    let (mut elements, mut called, mut ending) = (Vec::new(), HashSet::new(), HashSet::new());
    for rule in &rules {
        let first = elements.len();
        rule.alternatives.iter().for_each(|alternative| alternative.visit(&mut |element| elements.push(element)));
        for element in &elements[first..] {
            translator.check(element)?;
            match element.kind {
                ElementKind::Name("EOF") => _ = ending.insert(rule.name),
                ElementKind::Name(name) => _ = called.insert(name),
                _ => {}
            }
        }
    }
    let (live, dead): (Vec<&Rule<'_>>, _) =
        rules.iter().partition(|rule| translator.extents[rule.name] != Extent::Nothing);
    for rule in &dead {
        let message = "this rule can match no input, so it is left out";
        if live.is_empty() {
            return Err(Diagnostic::new(
                Code::Unproductive,
                translator.reader.loc(rule.range.clone()),
                "no rule can match any input",
            ));
        }
        translator.reader.note(rule.range.clone(), message);
    }
    for rule in &live {
        let id = draft.rules.add(model::Rule::new(rule.name.into(), translator.reader.loc(rule.range.clone())));
        translator.ids.insert(rule.name, id);
    }
    let mut right = HashSet::new();
    for rule in &live {
        // Every entry point here ends with the input.
        for (body, is_right) in translator.alternatives(&rule.alternatives, !called.contains(rule.name))? {
            right.extend(is_right.then_some(body.loc));
            draft.productions.push(Production { head: translator.ids[rule.name], body, action: None });
        }
    }

    let given = translator.reader.hints.start.as_ref().and_then(|start| translator.ids.get(&**start)).copied();
    let likely = draft
        .starts()
        .into_iter()
        .rev()
        .max_by_key(|&(rule, reach)| (ending.contains(&*draft.rules[rule].name), reach));
    given.or(likely.map(|(rule, _)| rule)).into_iter().for_each(|rule| draft.rules[rule].public = true);
    // ANTLR lets a lexer rule be a token and a part of others at once, so many are tokens only by accident.
    for token in draft.declarations.iter_mut().filter(|declaration| declaration.declares == Declares::Token) {
        if token.name.as_ref().is_some_and(|(name, _)| !translator.used.contains_key(name)) {
            token.attributes.allowed = vec![Code::UnusedToken, Code::ShadowedToken];
        }
    }
    let end = translator.used.get("EOF").map(|&loc| vec![Form::new(Pattern::End, loc)]);
    draft.declarations.extend(end.map(|forms| Declaration::new(Declares::Token, "EOF", forms)));
    Ok(right)
}
