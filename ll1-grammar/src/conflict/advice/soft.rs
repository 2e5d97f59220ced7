//! Finds the names in which a soft keyword may be the cause of a conflict.

use crate::conflict::decision::Conflict;
use crate::ids::{RuleId, TokenId};
use ll1_syntax::model::{Expr, Grammar, Item, Symbol};
use ll1_syntax::source::Loc;
use std::collections::{BTreeSet, VecDeque};

/// A use of a token that could do without some of its soft keywords.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Exception {
    pub rule: RuleId,
    pub place: Loc,
    pub token: TokenId,
    pub keywords: Vec<TokenId>,
}

/// The uses that could make `conflict` go away, nearest first. It must be on soft keywords alone.
pub(super) fn exceptions(grammar: &Grammar, conflict: &Conflict) -> Vec<Exception> {
    let keywords = Vec::from_iter(conflict.tokens());
    let is_name = |token: TokenId| keywords.iter().all(|keyword| grammar.tokens[token].soft.contains(keyword));
    if keywords.is_empty() || !grammar.tokens.ids().any(is_name) {
        return Vec::new();
    }
    let alternatives = grammar.alternatives();
    let mut seen = conflict.rules.clone();
    let mut pending = VecDeque::from_iter(seen.iter().copied());
    let mut found = Vec::new();
    while let Some(rule) = pending.pop_front() {
        for &production in &alternatives[rule] {
            // Only the first such name of an alternative, and the rules before it, can be where it begins.
            let mut is_past = false;
            grammar.productions[production].body.visit(&mut |item| match item.expr {
                _ if is_past => {}
                Expr::Symbol(Symbol::Token(token)) if is_name(token) => {
                    is_past = true;
                    found.push(Exception { rule, place: item.loc, token, keywords: keywords.clone() });
                }
                Expr::Symbol(Symbol::Rule(callee)) if seen.insert(callee) => pending.push_back(callee),
                _ => {}
            });
        }
    }
    let places: BTreeSet<Loc> = conflict.places();
    let is_shown = |exception: &Exception| places.iter().any(|place| place.covers(exception.place));
    found.retain(|exception| grammar.rules[exception.rule].instance.is_none());
    found.sort_by_key(|exception| !is_shown(exception));
    found
}

impl Exception {
    /// Makes it in `grammar`.
    pub fn apply(&self, grammar: &mut Grammar) {
        for production in grammar.productions.iter_mut().filter(|production| production.head == self.rule) {
            production.body.items.iter_mut().for_each(|item| self.apply_in(item));
        }
    }

    fn apply_in(&self, item: &mut Item) {
        match &mut item.expr {
            Expr::Symbol(_) if item.loc == self.place => {
                item.except.extend(self.keywords.iter().map(|&keyword| (Symbol::Token(keyword), self.place)));
            }
            Expr::Symbol(_) => {}
            Expr::Group(alternatives) => {
                alternatives.iter_mut().flat_map(|sequence| &mut sequence.items).for_each(|item| self.apply_in(item));
            }
            Expr::Optional(element) | Expr::Repeat { element, .. } => self.apply_in(element),
        }
    }
}
