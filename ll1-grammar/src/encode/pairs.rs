//! Finds the tokens that open and close something: brackets, and keywords such as `while … do … end`.

use crate::analysis::components;
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use ll1_syntax::model::{Expr, Grammar, Item, Sequence, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// How many rules deep a closer is looked for.
const DEPTH: usize = 3;

/// Each opener with its closer, and with each keyword that stands between the two.
#[derive(Default)]
pub(super) struct Pairs {
    pub closers: BTreeMap<TokenId, TokenId>,
    pub middles: BTreeSet<(TokenId, TokenId)>,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    alternatives: IdVec<RuleId, Vec<ProductionId>>,
    soft: BTreeSet<TokenId>,
    /// For each rule, the closer that it ends with for a keyword in a rule that uses it.
    tails: IdVec<RuleId, Option<TokenId>>,
}

pub(super) fn pairs(grammar: &Grammar) -> Pairs {
    let finder = Finder::new(grammar);
    // A keyword opens only what it leads to wherever it stands, as `function` does in Lua, and `local` does not.
    let mut leads_to = BTreeMap::new();
    for production in grammar.productions.iter() {
        for items in sequences(&production.body) {
            for (at, keyword) in items.iter().enumerate().filter_map(|(at, item)| Some((at, finder.keyword(item)?))) {
                let closer =
                    finder.last_keyword(&items[at + 1..]).map(|(_, closer)| closer).filter(|&closer| closer != keyword);
                leads_to
                    .entry(keyword)
                    .and_modify(|known: &mut Option<_>| *known = known.filter(|_| *known == closer))
                    .or_insert(closer);
            }
        }
    }
    let (mut pairs, cycles) = (brackets(grammar), cycles(grammar));
    for production in grammar.productions.iter().filter(|production| finder.tails[production.head].is_none()) {
        for items in sequences(&production.body) {
            let opens = |(at, item): (usize, &Item)| {
                finder.keyword(item).filter(|keyword| leads_to[keyword].is_some()).zip(Some(at + 1))
            };
            let Some((opener, from)) = items.iter().enumerate().find_map(opens) else { continue };
            let Some((length, closer)) = finder.last_keyword(&items[from..]) else { continue };
            let (inside, mut used) = (&items[from..=from + length], Vec::new());
            inside.iter().for_each(|item| item.visit(&mut |item| used.extend(rule(item))));
            // `if … then` is no pair: more follows it, and it cannot hold another.
            let is_last = from + length + 1 == items.len();
            if used.iter().any(|&used| is_last || cycles[used] == cycles[production.head]) {
                pairs.closers.insert(opener, closer);
                inside.iter().for_each(|item| {
                    finder.keywords(item, true, &mut |middle| _ = pairs.middles.insert((opener, middle)))
                });
            }
        }
    }
    pairs
}

fn brackets(grammar: &Grammar) -> Pairs {
    let find = |text| grammar.tokens.ids().find(|&token| grammar.tokens[token].literal.as_deref() == Some(text));
    let usual =
        [("(", ")"), ("[", "]"), ("{", "}")].into_iter().filter_map(|(open, close)| find(open).zip(find(close)));
    let declared =
        grammar.indentation.iter().flat_map(|layout| &layout.brackets).map(|[open, close]| (open.0, close.0));
    Pairs { closers: usual.chain(declared).collect(), ..Pairs::default() }
}

fn rule(item: &Item) -> Option<RuleId> {
    if let Expr::Symbol(Symbol::Rule(rule)) = item.expr { Some(rule) } else { None }
}

/// The items of a body, and of each alternative of a group in it.
fn sequences(body: &Sequence) -> Vec<&[Item]> {
    let mut all = vec![&body.items[..]];
    body.visit(&mut |item| {
        if let Expr::Group(alternatives) = &item.expr {
            all.extend(alternatives.iter().map(|sequence| &sequence.items[..]));
        }
    });
    all
}

/// For each rule a number, which those share that lead to each other.
fn cycles(grammar: &Grammar) -> IdVec<RuleId, usize> {
    let (mut uses, mut cycles) = (grammar.rules.map(|_| Vec::new()), grammar.rules.map(|_| 0));
    grammar
        .productions
        .iter()
        .for_each(|production| production.body.visit(&mut |item| uses[production.head].extend(rule(item))));
    for (number, rules) in components(&uses).into_iter().enumerate() {
        rules.into_iter().for_each(|rule| cycles[rule] = number);
    }
    cycles
}

impl<'a> Finder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let soft = grammar.tokens.iter().flat_map(|token| token.soft.iter().copied()).collect();
        let mut finder =
            Self { grammar, alternatives: grammar.alternatives(), soft, tails: grammar.rules.map(|_| None) };
        for _ in 0..DEPTH {
            finder.tails =
                finder.alternatives.map(|own| finder.tail(own.iter().map(|&id| &grammar.productions[id].body)));
        }
        finder
    }

    /// The reserved word that `item` is.
    fn keyword(&self, item: &Item) -> Option<TokenId> {
        let Expr::Symbol(Symbol::Token(token)) = item.expr else { return None };
        let is_word = self.grammar.tokens[token].literal.as_ref()?.starts_with(char::is_alphabetic);
        (is_word && !self.soft.contains(&token)).then_some(token)
    }

    /// The keyword with which all these end, unless they all have one of their own to open it.
    fn tail<'s>(&self, alternatives: impl Iterator<Item = &'s Sequence> + Clone) -> Option<TokenId> {
        let end = |sequence: &Sequence| self.ending(sequence.items.last()?);
        let closer = end(alternatives.clone().next()?)?;
        let is_loose =
            |sequence: &Sequence| sequence.items.iter().rev().skip(1).all(|item| self.keyword(item).is_none());
        (alternatives.clone().all(|sequence| end(sequence) == Some(closer)) && alternatives.clone().any(is_loose))
            .then_some(closer)
    }

    fn ending(&self, item: &Item) -> Option<TokenId> {
        match &item.expr {
            Expr::Symbol(Symbol::Rule(rule)) => self.tails[*rule],
            Expr::Group(alternatives) => self.tail(alternatives.iter()),
            _ => self.keyword(item),
        }
    }

    /// The last keyword that `items` are sure to have, and the index of its item.
    fn last_keyword(&self, items: &[Item]) -> Option<(usize, TokenId)> {
        items.iter().enumerate().rev().find_map(|(at, item)| Some((at, self.ending(item)?)))
    }

    /// Calls `found` on the keywords in `item`, and if it `follows` them in the tails that it uses.
    fn keywords(&self, item: &Item, follows: bool, found: &mut dyn FnMut(TokenId)) {
        item.visit(&mut |item| {
            self.keyword(item).into_iter().for_each(&mut *found);
            let tail = rule(item).filter(|&rule| follows && self.tails[rule].is_some());
            for &production in tail.iter().flat_map(|&rule| &self.alternatives[rule]) {
                self.grammar.productions[production]
                    .body
                    .items
                    .iter()
                    .for_each(|item| self.keywords(item, false, found));
            }
        });
    }
}
