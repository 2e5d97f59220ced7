//! The parts of a lexer rule as regexes. A part that can match nothing has none.

use super::syntax::{Alternative, Element, ElementKind, File, Rule};
use crate::foreign::Result;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::read::Reader;
use ll1_syntax::regex_text::{ANY, Regex, members};
use std::collections::HashMap;
use std::ops::Range;

/// The code point that `text` starts with, perhaps escaped, and the rest.
fn code(text: &str) -> Option<(u32, &str)> {
    let mut chars = text.chars();
    let (first, after) = (chars.next()?, chars.as_str());
    let Some(escaped) = chars.next().filter(|_| first == '\\') else { return Some((first.into(), after)) };
    let rest = chars.as_str();
    let digits = rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).or(rest.split_at_checked(4));
    let number = digits.and_then(|(digits, rest)| Some((u32::from_str_radix(digits, 16).ok()?, rest)));
    let control = "nrtbf".find(escaped).map(|index| u32::from(b"\n\r\t\x08\x0C"[index]));
    let number = number.filter(|number| escaped == 'u' && number.0 <= char::MAX.into());
    Some(number.unwrap_or((control.unwrap_or(escaped.into()), rest)))
}

fn codes(text: &str) -> impl Iterator<Item = u32> {
    std::iter::successors(code(text), |(_, rest)| code(rest)).map(|(code, _)| code)
}

/// The text of a literal, unless it has half of a UTF-16 pair.
pub(super) fn unescape(literal: &str) -> Option<String> {
    let units = codes(literal).flat_map(|code| match char::from_u32(code) {
        Some(c) => c.encode_utf16(&mut [0; 2]).to_vec(),
        None => vec![code as u16],
    });
    char::decode_utf16(units).map(std::result::Result::ok).collect()
}

/// A property such as `\p{L}` as members of a class. ANTLR also has the names of POSIX, as Unicode defines them.
fn property(written: &str) -> String {
    let members = match &*written[3..written.len() - 1].to_lowercase() {
        "alnum" => r"\p{Alphabetic}\p{Nd}",
        "blank" => r"\p{Zs}\t",
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]",
        "print" => r"[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}",
        "xdigit" => r"\p{Nd}\p{Hex_Digit}",
        _ => return written.into(),
    };
    if written.starts_with("\\P") { format!("[^{members}]") } else { members.into() }
}

/// The members of `[set]`.
fn set(mut text: &str) -> String {
    let mut all = String::new();
    while let Some((first, rest)) = code(text) {
        if let Some(end) = (text.starts_with("\\p{") || text.starts_with("\\P{")).then(|| text.find('}')).flatten() {
            all += &property(&text[..=end]);
            text = &text[end + 1..];
            continue;
        }
        let last;
        (last, text) = rest.strip_prefix('-').and_then(code).unwrap_or((first, rest));
        all += &members(first..=last);
    }
    all
}

/// Whether the last thing that `element` matches can be the rule `name`.
fn ends_with(element: &Element<'_>, name: &str) -> bool {
    match &element.kind {
        ElementKind::Name(used) => *used == name,
        ElementKind::Repeat(inner, ..) => ends_with(inner, name),
        ElementKind::Group(group) => group.iter().filter_map(|it| it.elements.last()).any(|last| ends_with(last, name)),
        _ => false,
    }
}

/// What a rule can match before it uses itself at its end, and what it can match without that.
#[derive(Default)]
struct Ways {
    again: Option<Regex>,
    out: Option<Regex>,
}

/// Translates the lexer rules of one file.
pub(super) struct Patterns<'a, 'r> {
    reader: &'a Reader<'r>,
    file: &'a File<'r>,
    rules: HashMap<&'r str, &'a Rule<'r>>,
    /// The rules that are being written out, outermost first.
    open: Vec<&'a Rule<'r>>,
    /// The elements that may still be looked at, since a few rules can stand for very many.
    budget: usize,
    /// Where other rules go that are used as `(?&NAME)`. Without it they are written out.
    pub fragments: Option<Vec<&'a Rule<'r>>>,
}

impl<'a, 'r> Patterns<'a, 'r> {
    pub fn new(reader: &'a Reader<'r>, file: &'a File<'r>) -> Self {
        let rules = file.rules.iter().filter(|rule| rule.is_lexical()).map(|rule| (rule.name, rule)).collect();
        Self { reader, file, rules, open: Vec::new(), budget: 10 * limits::SYMBOLS, fragments: None }
    }

    pub fn ignores_case(&self, rule: &Rule<'_>) -> bool {
        rule.ignore_case.unwrap_or(self.file.ignore_case)
    }

    /// The alternatives that `alternatives` come to, looking through groups and rules that are all there is to one.
    pub fn unwrapped(&self, alternatives: &'a [Alternative<'r>]) -> &'a [Alternative<'r>] {
        let inner = |alternatives: &&'a [Alternative<'r>]| match alternatives {
            [Alternative { elements, .. }] => match &elements[..] {
                [Element { kind: ElementKind::Group(group), .. }] => Some(&group[..]),
                [Element { kind: ElementKind::Name(name), .. }] => {
                    self.rules.get(name).filter(|rule| rule.ignore_case.is_none()).map(|rule| &rule.alternatives[..])
                }
                _ => None,
            },
            _ => None,
        };
        std::iter::successors(Some(alternatives), inner).take(limits::NESTING).last().unwrap_or(alternatives)
    }

    /// The alternatives of the lexer rule with this name, if there is one.
    pub fn alternatives(&self, name: &str) -> &'a [Alternative<'r>] {
        self.rules.get(name).map_or(&[], |rule| &rule.alternatives)
    }

    /// The text of `elements`, if they are literals or rules of one.
    pub fn literal(&self, elements: &'a [Element<'r>]) -> Option<String> {
        let text = |element: &'a Element<'r>| {
            let inner = match &element.kind {
                ElementKind::Literal(text) => return unescape(text),
                ElementKind::Name(name) => &self.rules.get(name)?.alternatives,
                ElementKind::Group(group) => group,
                _ => return None,
            };
            let [only] = self.unwrapped(inner) else { return None };
            if let [Element { kind: ElementKind::Literal(text), .. }] = &only.elements[..] {
                unescape(text)
            } else {
                None
            }
        };
        elements.iter().map(text).collect::<Option<String>>().filter(|text| !text.is_empty())
    }

    /// The regex for these alternatives of `rule`, without a flag for its letter case.
    pub fn of(&mut self, rule: &'a Rule<'r>, alternatives: &'a [Alternative<'r>]) -> Result<Option<Regex>> {
        self.open.push(rule);
        let regex = self.body(rule, alternatives, 0);
        self.open.pop();
        regex
    }

    /// The regex for alternatives of `rule`. `A : x A | y` is `x* y`.
    fn body(&mut self, rule: &Rule<'r>, alternatives: &'a [Alternative<'r>], depth: usize) -> Result<Option<Regex>> {
        let Ways { again, out } = self.ways(rule.name, alternatives, alternatives.len() == 1, depth)?;
        Ok(out.map(|out| Regex::sequence(again.map(|again| again.repeat("*")).into_iter().chain([out]))))
    }

    /// Parts `alternatives` by whether they end with the rule `name`. `is_only` says that it has no other way out.
    fn ways(&mut self, name: &str, alternatives: &'a [Alternative<'r>], is_only: bool, depth: usize) -> Result<Ways> {
        let mut all = Ways::default();
        for alternative @ Alternative { elements, range, .. } in alternatives {
            let ways = match elements.split_last().filter(|(last, _)| ends_with(last, name)) {
                Some((last, before)) => {
                    let before = self.sequence(before, depth)?;
                    let Ways { again, out } = self.last_ways(name, last, is_only, depth + 1)?;
                    let after = |rest: Option<Regex>| Some(Regex::sequence([before.clone()?, rest?]));
                    Ways { again: after(again), out: after(out) }
                }
                None => Ways { again: None, out: self.choice(std::slice::from_ref(alternative), depth)? },
            };
            let either = |one: Option<Regex>, other| one.into_iter().chain(other).reduce(Regex::or);
            all = Ways { again: either(all.again, ways.again), out: either(all.out, ways.out) };
            if [&all.again, &all.out].into_iter().flatten().any(|regex| regex.text.len() > limits::REGEX_BYTES) {
                return Err(self.too_large(range));
            }
        }
        Ok(all)
    }

    /// The same for an element that can end with that rule.
    fn last_ways(&mut self, name: &str, last: &'a Element<'r>, is_only: bool, depth: usize) -> Result<Ways> {
        self.spend(&last.range, depth)?;
        match &last.kind {
            ElementKind::Name(_) => Ok(Ways { again: Some(Regex::literal("")), out: None }),
            ElementKind::Group(group) => self.ways(name, group, false, depth),
            ElementKind::Repeat(inner, mark @ ("?" | "*"), false) => {
                match self.last_ways(name, inner, false, depth + 1)? {
                    // In `A : x (y A)*`, a further round adds nothing that the inner `A` could not take.
                    Ways { again, out } if *mark == "?" || (is_only && out.is_none()) => {
                        Ok(Ways { again, out: Some(out.map_or(Regex::literal(""), |out| out.repeat("?"))) })
                    }
                    _ => Ok(Ways { again: None, out: self.element(last, depth)? }),
                }
            }
            _ => Ok(Ways { again: None, out: self.element(last, depth)? }),
        }
    }

    /// The regex for `elements`, one after the other.
    pub fn sequence(&mut self, elements: &'a [Element<'r>], depth: usize) -> Result<Option<Regex>> {
        let parts: Option<Vec<_>> =
            elements.iter().map(|element| self.element(element, depth)).collect::<Result<_>>()?;
        Ok(parts.map(Regex::sequence))
    }

    fn choice(&mut self, alternatives: &'a [Alternative<'r>], depth: usize) -> Result<Option<Regex>> {
        let mut all: Option<Regex> = None;
        for Alternative { elements, range, .. } in alternatives {
            all = all.into_iter().chain(self.sequence(elements, depth)?).reduce(Regex::or);
            if all.as_ref().is_some_and(|regex| regex.text.len() > limits::REGEX_BYTES) {
                return Err(self.too_large(range));
            }
        }
        Ok(all)
    }

    fn too_large(&self, range: &Range<usize>) -> Diagnostic {
        Diagnostic::new(
            Code::Limit,
            self.reader.loc(range.clone()),
            "with the rules that it uses, this is too large or too deep",
        )
    }

    fn spend(&mut self, range: &Range<usize>, depth: usize) -> Result<()> {
        self.budget = self.budget.saturating_sub(1 + range.len() / 16);
        if self.budget == 0 || depth > limits::NESTING { Err(self.too_large(range)) } else { Ok(()) }
    }

    fn rule(&self, name: &str, range: &Range<usize>) -> Result<&'a Rule<'r>> {
        let error = |code, message| Diagnostic::new(code, self.reader.loc(range.clone()), message);
        match self.rules.get(name) {
            None => Err(error(Code::Undefined, format!("there is no lexer rule called `{name}`"))),
            Some(_) if self.open.iter().any(|open| open.name == name) => {
                let error =
                    error(Code::TokenForm, format!("the lexer rule `{name}` uses itself, which cannot be converted"));
                Err(error
                    .help("make it a parser rule; only a use at the rule's end, or a shape like `C : '/*' (C | .)*? '*/'`, converts"))
            }
            Some(rule) => Ok(rule),
        }
    }

    fn element(&mut self, element @ Element { kind, range }: &'a Element<'r>, depth: usize) -> Result<Option<Regex>> {
        self.spend(range, depth)?;
        Ok(match kind {
            ElementKind::Name("EOF") => Some(Regex::atom(r"\z")),
            ElementKind::Name(name) => {
                let (rule, outer) = (self.rule(name, range)?, self.open.last().map(|rule| self.ignores_case(rule)));
                let fragments = self.fragments.take();
                self.open.push(rule);
                let written = self.body(rule, &rule.alternatives, depth + 1);
                self.open.pop();
                self.fragments = fragments;
                let Some(mut regex) = written? else { return Ok(None) };
                if let Some(fragments) = &mut self.fragments {
                    fragments.push(rule);
                    regex = Regex::atom(format!("(?&{name})"));
                }
                Some(match self.ignores_case(rule) {
                    own if outer.is_none_or(|outer| outer == own) => regex,
                    own => Regex::atom(format!("(?{}i:{})", if own { "" } else { "-" }, regex.text)),
                })
            }
            ElementKind::Literal(text) if text.replace("\\\\", "").to_lowercase().contains("\\p{") => {
                return Err(self.reader.error(range.clone(), "a Unicode property needs a set, as in `[\\p{L}]`"));
            }
            ElementKind::Literal(text) => unescape(text).map(|text| Regex::literal(&text)),
            ElementKind::Any => Some(Regex::atom(ANY)),
            ElementKind::Set(_) | ElementKind::Range(..) => Some(self.members(element, depth)?)
                .filter(|all| !all.is_empty())
                .map(|all| Regex::atom(format!("[{all}]"))),
            ElementKind::Not(inner) => {
                let all = self.members(inner, depth)?;
                Some(Regex::atom(if all.is_empty() { ANY.into() } else { format!("[^{all}]") }))
            }
            ElementKind::Group(group) => self.choice(group, depth + 1)?,
            ElementKind::Repeat(inner, mark, lazy) => match self.element(inner, depth)? {
                Some(regex) => Some(regex.repeat(&format!("{mark}{}", if *lazy { "?" } else { "" }))),
                None => (*mark != "+").then(|| Regex::sequence([])),
            },
        })
    }

    /// The members of a class for an element that matches one character.
    fn members(&mut self, Element { kind, range }: &'a Element<'r>, depth: usize) -> Result<String> {
        self.spend(range, depth)?;
        let not_single = || self.reader.error(range.clone(), "expected one character, or a set of them");
        let single = |text| match Vec::from_iter(codes(text))[..] {
            [code] => Ok(code),
            _ => Err(not_single()),
        };
        let alternatives = match kind {
            ElementKind::Set(text) => return Ok(set(text)),
            ElementKind::Literal(text) => return Ok(members(single(text)?..=single(text)?)),
            ElementKind::Range(first, last) => return Ok(members(single(first)?..=single(last)?)),
            ElementKind::Name("EOF") => return Ok(String::new()),
            ElementKind::Name(name) => &self.rule(name, range)?.alternatives,
            ElementKind::Group(group) => group,
            _ => return Err(not_single()),
        };
        if alternatives.iter().any(|alternative| alternative.elements.len() != 1) {
            return Err(not_single());
        }
        alternatives.iter().map(|alternative| self.members(&alternative.elements[0], depth + 1)).collect()
    }
}
