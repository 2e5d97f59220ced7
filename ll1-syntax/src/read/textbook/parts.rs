//! The rules that a regex could match, as trees that are easy to ask about and to write as one.

use super::classes::{between, character, class_in};
use crate::ids::{IdVec, RuleId};
use crate::limits;
use crate::model::{Draft, Expr, Item, Looks, Name, Sequence};
use crate::regex_text::Regex;
use regex_syntax::hir::ClassUnicode;

/// While a file is read, these stand for `a - b` and for prose, as if they were rules with parameters.
pub(super) const EXCEPT: &str = "-";
pub(super) const PROSE: &str = "?";
/// And this for a class. Its argument is a literal, with a regex for the class.
pub(super) const CLASS: &str = "[";

/// A rule that lists so many letters or digits is as good as a range.
const ENUMERATED: usize = 8;

#[derive(Clone, PartialEq)]
pub(super) enum Part {
    Class(ClassUnicode),
    Text(String),
    Rule(RuleId),
    Row(Vec<Part>),
    Choice(Vec<Part>),
    /// A part with `?`, `*` or `+`.
    Repeat(Box<Part>, &'static str),
    /// The first of two, except what the second matches.
    Except(Vec<Part>),
    Prose,
    /// A token that is defined elsewhere.
    Unknown,
}

impl Part {
    pub fn of(item: &Item<Name>) -> Self {
        match &item.expr {
            Expr::Symbol(Name::Rule(rule)) => Self::Rule(*rule),
            Expr::Symbol(Name::Applied(name, parts)) => match (&**name, parts.first().map(|part| &part.expr)) {
                (CLASS, Some(Expr::Symbol(Name::Literal(regex)))) => Self::Class(class_in(regex)),
                (EXCEPT, _) => Self::Except(parts.iter().map(Self::of).collect()),
                _ => Self::Prose,
            },
            Expr::Symbol(Name::Terminal(text, looks)) if *looks != Looks::Terminal && text.chars().count() > 1 => {
                Self::Unknown
            }
            Expr::Symbol(Name::Terminal(text, _) | Name::Literal(text) | Name::Defined(text)) => {
                Self::Text(character(text).map_or_else(|| text.clone(), String::from))
            }
            Expr::Group(alternatives) => Self::choice(alternatives.iter().map(Self::of_all).collect()),
            Expr::Optional(inner) => Self::of(inner).repeat("?"),
            Expr::Repeat { element, at_least_one, .. } => {
                Self::of(element).repeat(if *at_least_one { "+" } else { "*" })
            }
        }
    }

    fn of_all(sequence: &Sequence<Name>) -> Self {
        Self::row(sequence.items.iter().map(Self::of).collect())
    }

    fn row(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::Row(parts) }
    }

    fn choice(mut parts: Vec<Self>) -> Self {
        let count = parts.len();
        parts.retain(|part| *part != Self::Row(Vec::new()));
        let has_empty = parts.len() < count;
        match parts.len() {
            0 => Self::Row(Vec::new()),
            _ if has_empty => Self::choice(parts).repeat("?"),
            1 => parts.remove(0),
            _ => Self::Choice(parts),
        }
    }

    fn repeat(self, mark: &'static str) -> Self {
        Self::Repeat(Box::new(self), mark)
    }

    /// The `alternatives` of `rule`, with a loop in the place of its use at either end of one.
    fn without_recursion(rule: RuleId, alternatives: Vec<Self>) -> Self {
        let own = Self::Rule(rule);
        let (mut before, mut middle, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for alternative in alternatives {
            match if let Self::Row(parts) = &alternative { &parts[..] } else { &[] } {
                [start @ .., last] if *last == own => before.push(Self::row(start.to_vec())),
                [first, rest @ ..] if *first == own => after.push(Self::row(rest.to_vec())),
                [start @ .., last] if *last == own.clone().repeat("?") => {
                    before.push(Self::row(start.to_vec()));
                    middle.push(Self::row(start.to_vec()));
                }
                _ => middle.push(alternative),
            }
        }
        if middle.is_empty() {
            return Self::Unknown;
        }
        let any = |parts: Vec<Self>| (!parts.is_empty()).then(|| Self::choice(parts).repeat("*"));
        let middle = Some(Self::choice(middle)).filter(|part| *part != Self::Row(Vec::new()));
        Self::row([any(before), middle, any(after)].into_iter().flatten().collect())
    }

    /// The parts directly in it.
    pub fn inner(&self) -> &[Self] {
        match self {
            Self::Row(parts) | Self::Choice(parts) | Self::Except(parts) => parts,
            Self::Repeat(part, _) => std::slice::from_ref(part),
            _ => &[],
        }
    }

    /// Itself and all parts in it.
    pub fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.inner().iter().flat_map(Self::all)).collect()
    }

    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.all().into_iter().filter_map(|part| if let Self::Rule(rule) = part { Some(*rule) } else { None })
    }

    /// Whether it has something that only a rule of characters can have.
    pub fn shows_characters(&self) -> bool {
        self.all().iter().any(|part| matches!(part, Self::Class(_) | Self::Except(_) | Self::Prose))
    }

    pub fn lists_characters(&self) -> bool {
        let is_letter = |part: &Self| matches!(part, Self::Text(text) if text.parse().is_ok_and(char::is_alphanumeric));
        matches!(self, Self::Choice(parts) if parts.iter().filter(|part| is_letter(part)).count() >= ENUMERATED)
    }
}

/// What is known of a rule that leads neither to itself nor to an unknown token.
#[derive(Clone)]
pub(super) struct Regular {
    /// Its characters, if each match is one.
    pub class: Option<ClassUnicode>,
    pub can_be_empty: bool,
    /// Whether it leads to a range, a class or a description.
    pub has_characters: bool,
}

/// All rules of a file.
pub(super) struct Parts {
    pub bodies: IdVec<RuleId, Part>,
    pub regular: IdVec<RuleId, Option<Regular>>,
    /// The regular rules, each after those that it uses.
    pub order: Vec<RuleId>,
}

impl Parts {
    pub fn new(draft: &Draft) -> Self {
        let mut alternatives = draft.rules.map(|_| Vec::new());
        draft.productions.iter().for_each(|it| alternatives[it.head].push(Part::of_all(&it.body)));
        let bodies = alternatives.entries().map(|(rule, all)| Part::without_recursion(rule, all.clone())).collect();
        let mut parts = Self { bodies, regular: draft.rules.map(|_| None), order: Vec::new() };
        for _ in 0..limits::NESTING / 2 {
            let is_ready = |&rule: &RuleId| {
                let body = &parts.bodies[rule];
                parts.regular[rule].is_none()
                    && body.rules().all(|used| parts.regular[used].is_some())
                    && !body.all().contains(&&Part::Unknown)
            };
            let ready = Vec::from_iter(draft.rules.ids().filter(is_ready));
            if ready.is_empty() {
                break;
            }
            for rule in ready {
                let body = &parts.bodies[rule];
                let has_characters = parts.has_characters(body);
                parts.regular[rule] =
                    Some(Regular { class: parts.class(body), can_be_empty: parts.can_be_empty(body), has_characters });
                parts.order.push(rule);
            }
        }
        parts
    }

    pub fn has_characters(&self, part: &Part) -> bool {
        let through_rule = part.rules().any(|rule| self.regular[rule].as_ref().is_some_and(|it| it.has_characters));
        part.shows_characters() || part.lists_characters() || through_rule
    }

    /// The characters of `part`, if each of its matches is one.
    pub fn class(&self, part: &Part) -> Option<ClassUnicode> {
        match part {
            Part::Class(class) => Some(class.clone()),
            Part::Text(text) => text.parse().ok().map(|c| between(c, c)),
            Part::Rule(rule) => self.regular[*rule].as_ref()?.class.clone(),
            Part::Choice(parts) => parts.iter().try_fold(ClassUnicode::empty(), |mut all, part| {
                all.union(&self.class(part)?);
                Some(all)
            }),
            Part::Except(parts) => {
                let mut left = self.class(&parts[0])?;
                left.difference(&self.class(&parts[1])?);
                Some(left).filter(|left| !left.ranges().is_empty())
            }
            _ => None,
        }
    }

    fn can_be_empty(&self, part: &Part) -> bool {
        match part {
            Part::Rule(rule) => self.regular[*rule].as_ref().is_some_and(|it| it.can_be_empty),
            Part::Row(parts) => parts.iter().all(|part| self.can_be_empty(part)),
            Part::Choice(parts) => parts.iter().any(|part| self.can_be_empty(part)),
            Part::Repeat(part, mark) => *mark != "+" || self.can_be_empty(part),
            _ => false,
        }
    }

    /// The regex for `part`, in which `fragment` gives that for another rule. Or else why there is none.
    pub fn regex(&self, part: &Part, fragment: &mut dyn FnMut(RuleId) -> Regex) -> Result<Regex, &'static str> {
        let has_own_names = part.rules().next().is_some() && !matches!(part, Part::Except(_));
        if let Some(class) = self.class(part).filter(|_| !has_own_names) {
            return Ok(Regex::class(&class));
        }
        let mut each =
            |parts: &[Part]| parts.iter().map(|part| self.regex(part, fragment)).collect::<Result<Vec<_>, _>>();
        Ok(match part {
            Part::Text(text) => Regex::literal(text),
            Part::Row(parts) => Regex::sequence(each(parts)?),
            Part::Choice(parts) => each(parts)?.into_iter().reduce(Regex::or).unwrap_or(Regex::literal("")),
            Part::Repeat(inner, mark) => self.regex(inner, fragment)?.repeat(mark),
            Part::Rule(rule) => fragment(*rule),
            Part::Except(_) => return Err("has an exception that is not between classes of characters"),
            Part::Class(_) | Part::Prose | Part::Unknown => return Err("is given in prose"),
        })
    }
}
