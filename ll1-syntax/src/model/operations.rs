//! The alternatives of a rule that are operations on it, such as `e "+" e`.

use super::grammar::Grammar;
use super::rules::{Expr, Item, Production, Sequence, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use std::collections::BTreeSet;

/// Where an operator stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stands {
    /// Between two uses of its rule.
    Infix,
    /// Before one.
    Prefix,
    /// After one.
    Postfix,
}

impl Item {
    /// The rule that it is, if it is one.
    pub fn rule(&self) -> Option<RuleId> {
        if let Expr::Symbol(Symbol::Rule(rule)) = self.expr { Some(rule) } else { None }
    }
}

impl Sequence {
    /// The rule that is all there is to it.
    pub fn only_rule(&self) -> Option<RuleId> {
        if let ([], [only]) = (&self.guards[..], &self.items[..]) { only.rule() } else { None }
    }
}

impl Production {
    /// The item that would be its operator, if it could be an operation on its own rule, and where that stands.
    pub fn operation(&self) -> Option<(Stands, &Item)> {
        self.operation_on(self.head)
    }

    /// The same for an operation on `rule`.
    pub fn operation_on(&self, rule: RuleId) -> Option<(Stands, &Item)> {
        let is_self = |item: &Item| item.rule() == Some(rule);
        match &self.body.items[..] {
            [first, operator, .., last] if is_self(first) && is_self(last) => Some((Stands::Infix, operator)),
            // Juxtaposition, as in `f x`: the tokens that begin an operand are its operators.
            [first, last] if is_self(first) && is_self(last) => Some((Stands::Infix, last)),
            [first, operator, ..] if is_self(first) => Some((Stands::Postfix, operator)),
            [operator, .., last] if is_self(last) => Some((Stands::Prefix, operator)),
            _ => None,
        }
    }
}

impl Grammar {
    /// The tokens with which an operator begins, looking into groups and rules.
    pub fn leading_tokens(&self, alternatives: &IdVec<RuleId, Vec<ProductionId>>, item: &Item) -> BTreeSet<TokenId> {
        let (mut tokens, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![item]);
        while let Some(item) = pending.pop() {
            match &item.expr {
                Expr::Symbol(Symbol::Token(token)) => _ = tokens.insert(*token),
                Expr::Symbol(Symbol::Rule(rule)) if seen.insert(*rule) => {
                    pending
                        .extend(alternatives[*rule].iter().filter_map(|&id| self.productions[id].body.items.first()));
                }
                Expr::Symbol(_) => {}
                Expr::Group(group) => pending.extend(group.iter().filter_map(|sequence| sequence.items.first())),
                Expr::Optional(element) | Expr::Repeat { element, .. } => pending.push(element),
            }
        }
        tokens
    }
}
