//! A general parser by brute force: all derivations of all short sentences.

use crate::digest;
use crate::random::{Grammar, Item};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How an item derived its text.
#[derive(Debug, PartialEq, Eq)]
pub enum Derivation {
    /// A token.
    Token(char),
    /// A production, by its index, and its items.
    Node(usize, Parts),
    /// An optional part: none or one.
    Optional(Parts),
    /// The elements of a list, and whether a separator stands between each two.
    List(Parts, bool),
    /// A group of two.
    Pair(Parts),
}

type Parts = Vec<Rc<Derivation>>;

/// Up to two derivations of each sentence, which is enough to see an ambiguity.
pub type Language<T = Rc<Derivation>> = BTreeMap<String, Vec<T>>;

fn add<T: PartialEq>(language: &mut Language<T>, sentence: String, derivation: T) -> bool {
    let known = language.entry(sentence).or_default();
    let new = known.len() < 2 && !known.contains(&derivation);
    known.extend(new.then_some(derivation));
    new
}

struct Enumerator {
    rules: Vec<Language>,
    longest: usize,
}

impl Enumerator {
    fn then(&self, before: &Language<Parts>, between: &str, next: &Language) -> Language<Parts> {
        let mut both = Language::new();
        for (left, starts) in before {
            for (right, ends) in
                next.iter().filter(|(right, _)| left.len() + between.len() + right.len() <= self.longest)
            {
                for parts in
                    starts.iter().flat_map(|start| ends.iter().map(|end| start.iter().chain([end]).cloned().collect()))
                {
                    add(&mut both, format!("{left}{between}{right}"), parts);
                }
            }
        }
        both
    }

    fn sequence(&self, items: &[Item]) -> Language<Parts> {
        items
            .iter()
            .fold([(String::new(), vec![Vec::new()])].into(), |before, item| self.then(&before, "", &self.item(item)))
    }

    fn item(&self, item: &Item) -> Language {
        let mut language = Language::new();
        let mut add_all = |parts: Language<Parts>, make: &dyn Fn(Parts) -> Derivation| {
            let all =
                parts.into_iter().flat_map(|(sentence, ways)| ways.into_iter().map(move |way| (sentence.clone(), way)));
            all.filter(|(sentence, way)| add(&mut language, sentence.clone(), make(way.clone()).into())).count() > 0
        };
        match item {
            Item::Rule(rule) => return self.rules[*rule].clone(),
            Item::Token(token) => return [(token.to_string(), vec![Derivation::Token(*token).into()])].into(),
            Item::Either(first, second) => [first, second]
                .into_iter()
                .for_each(|&token| language.entry(token.into()).or_default().push(Derivation::Token(token).into())),
            Item::Pair(items) => _ = add_all(self.sequence(&items[..]), &Derivation::Pair),
            Item::Optional(item) => [&[][..], &[(**item).clone()]]
                .into_iter()
                .for_each(|items| _ = add_all(self.sequence(items), &Derivation::Optional)),
            Item::Repeat(item, separator, one) => {
                let (element, list) = (self.item(item), |parts| Derivation::List(parts, separator.is_some()));
                let mut rounds = self.sequence(&[]);
                if !one {
                    add_all(rounds.clone(), &list);
                }
                rounds = self.then(&rounds, "", &element);
                while add_all(rounds.clone(), &list) {
                    rounds = self.then(&rounds, &separator.map(String::from).unwrap_or_default(), &element);
                }
            }
        }
        language
    }
}

/// The sentences of `grammar` of up to `longest` tokens.
pub fn language(grammar: &Grammar, longest: usize) -> Language {
    let mut enumerator = Enumerator { rules: vec![Language::new(); grammar.typed.len()], longest };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, production) in grammar.productions.iter().enumerate() {
            for (sentence, ways) in enumerator.sequence(&production.items) {
                ways.into_iter().for_each(|parts| {
                    changed |= add(
                        &mut enumerator.rules[production.head],
                        sentence.clone(),
                        Derivation::Node(index, parts).into(),
                    )
                });
            }
        }
    }
    enumerator.rules.swap_remove(0)
}

/// What a parser must make of a derivation, for an input with a space after each token.
#[derive(Debug, Default)]
pub struct Meaning {
    /// The numbers of the productions whose actions run, in order.
    pub actions: Vec<usize>,
    /// The tree, as in `(1 . (2 .))`, with a dot for each token.
    pub tree: String,
    read: usize,
}

impl Meaning {
    /// The meaning of `derivation`, and the `Debug` form of its value.
    pub fn of(grammar: &Grammar, derivation: &Derivation) -> (Self, String) {
        let mut meaning = Self::default();
        let value = meaning.visit(grammar, derivation);
        (meaning, value)
    }

    fn visit(&mut self, grammar: &Grammar, derivation: &Derivation) -> String {
        let mut values = |parts: &Parts, separated: bool| {
            let value = |(index, part): (usize, &Rc<Derivation>)| {
                if separated && index > 0 {
                    self.visit(grammar, &Derivation::Token(' '));
                }
                self.visit(grammar, part)
            };
            parts.iter().enumerate().map(value).collect::<Vec<_>>()
        };
        match derivation {
            Derivation::Optional(parts) => {
                values(parts, false).pop().map_or("None".into(), |value| format!("Some({value})"))
            }
            Derivation::List(parts, separated) => format!("[{}]", values(parts, *separated).join(", ")),
            Derivation::Pair(parts) => format!("({})", values(parts, false).join(", ")),
            Derivation::Token(token) => {
                self.tree += " .";
                self.read += 1;
                format!("\"{token}\"")
            }
            Derivation::Node(index, parts) => {
                let (production, number, first) = (&grammar.productions[*index], index + 1, self.read);
                self.tree += &format!(" ({number}");
                let values = parts.iter().map(|part| format!(" {}", self.visit(grammar, part))).enumerate();
                let values: String =
                    values.filter(|(at, _)| production.unread >> at & 1 == 0).map(|value| value.1).collect();
                self.tree += ")";
                self.actions.extend(production.acts.then_some(number));
                let end = (2 * self.read).saturating_sub(1);
                let span = if grammar.spans { format!(" {:?}", end.min(2 * first)..end) } else { String::new() };
                match (grammar.typed[production.head], production.acts) {
                    (false, _) => "()".into(),
                    (true, false) => values.trim().into(),
                    (true, true) => digest(&format!("{number}{span}{values}")).to_string(),
                }
            }
        }
    }
}

/// The sentences that [`language`] has, without their derivations, which is much quicker.
pub fn sentences(grammar: &Grammar, longest: usize) -> BTreeSet<String> {
    type Set = BTreeSet<String>;
    fn then(left: &Set, right: &Set, longest: usize) -> Set {
        let fitting = |left: &String| Vec::from_iter(right.iter().filter(|right| left.len() + right.len() <= longest));
        left.iter().flat_map(|left| fitting(left).into_iter().map(move |right| format!("{left}{right}"))).collect()
    }
    fn of(items: &[Item], rules: &[Set], longest: usize) -> Set {
        let one = |item: &Item| of(std::slice::from_ref(item), rules, longest);
        let empty = Set::from([String::new()]);
        let part = |item: &Item| match item {
            Item::Token(token) => [token.to_string()].into(),
            Item::Either(first, second) => [first.to_string(), second.to_string()].into(),
            Item::Rule(rule) => rules[*rule].clone(),
            Item::Pair(items) => of(&items[..], rules, longest),
            Item::Optional(item) => &one(item) | &empty,
            Item::Repeat(item, separator, at_least_one) => {
                let again = then(&[String::from_iter(separator)].into(), &one(item), longest);
                let some = (0..longest).fold(one(item), |all, _| &then(&all, &again, longest) | &all);
                if *at_least_one { some } else { &some | &empty }
            }
        };
        items.iter().fold(empty.clone(), |before, item| then(&before, &part(item), longest))
    }
    let (mut rules, mut before) = (vec![Set::new(); grammar.typed.len()], Vec::new());
    while rules != before {
        before.clone_from(&rules);
        for production in &grammar.productions {
            let more = of(&production.items, &rules, longest);
            rules[production.head].extend(more);
        }
    }
    rules.swap_remove(0)
}
