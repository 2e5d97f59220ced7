//! Sorts the alternatives of a `#[precedence]` rule into operations and operands, and gives each operation its level.

use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::{Expr, Fixity, Grammar, Item, Stands};
use std::collections::{BTreeMap, BTreeSet};

/// A token as an operator: whether it stands before its operand, or after one.
type Operator = (TokenId, bool);

/// An alternative of the rule, or of a rule that is all there is to one, as `sub` is in `e = sub | N; sub = e "-" e;`.
pub(super) struct Alternative {
    pub production: ProductionId,
    /// The productions by which the rule comes to it, innermost first.
    pub through: Vec<ProductionId>,
    /// Where its operator stands, and the level of that. An operand has neither.
    pub placed: Option<(Stands, usize)>,
}

/// The levels of one rule.
pub(super) struct Levels<'a> {
    grammar: &'a Grammar,
    alternatives: &'a IdVec<RuleId, Vec<ProductionId>>,
    rule: RuleId,
    levels: BTreeMap<Operator, usize>,
}

impl<'a> Levels<'a> {
    pub fn new(
        grammar: &'a Grammar,
        alternatives: &'a IdVec<RuleId, Vec<ProductionId>>,
        rule: RuleId,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut this = Self { grammar, alternatives, rule, levels: BTreeMap::new() };
        for (index, level) in grammar.rules[rule].precedence.iter().enumerate() {
            for &(symbol, loc) in &level.operators {
                for token in this.tokens(&Item::new(Expr::Symbol(symbol), loc)) {
                    if *this.levels.entry((token, level.fixity == Fixity::Prefix)).or_insert(index) != index {
                        let message = format!("{} is on two levels", grammar.spelling(token));
                        diagnostics.push(Diagnostic::new(Code::Precedence, loc, message));
                    }
                }
            }
        }
        this
    }

    fn tokens(&self, item: &Item) -> BTreeSet<TokenId> {
        self.grammar.leading_tokens(self.alternatives, item)
    }

    pub fn fixity(&self, level: usize) -> Fixity {
        self.grammar.rules[self.rule].precedence[level].fixity
    }

    /// The tokens of a level.
    pub fn members(&self, level: usize) -> Vec<TokenId> {
        self.levels.iter().filter(|&(_, &at)| at == level).map(|(&(token, _), _)| token).collect()
    }

    /// The tightest level of `item`, if it can only be an operator between two operands.
    pub fn infix_level(&self, item: &Item) -> Option<usize> {
        let level = |token| self.levels.get(&(token, false)).copied().filter(|&at| self.fixity(at) != Fixity::Postfix);
        let levels: Option<Vec<usize>> = self.tokens(item).into_iter().map(level).collect();
        levels?.into_iter().max()
    }

    /// The operators with which a production could be an operation.
    fn operators(&self, production: ProductionId) -> Vec<Operator> {
        let Some((stands, item)) = self.grammar.productions[production].operation_on(self.rule) else {
            return Vec::new();
        };
        self.tokens(item).into_iter().map(|token| (token, stands == Stands::Prefix)).collect()
    }

    /// The alternatives of the rule, with their levels.
    pub fn alternatives(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Alternative> {
        let mut all = self.unfold(self.rule, &[], &mut BTreeSet::from([self.rule]));
        for alternative in &mut all {
            let Some((stands, operator)) = self.grammar.productions[alternative.production].operation_on(self.rule)
            else {
                continue;
            };
            let guards = &self.grammar.productions[alternative.production].body.guards;
            if let Some(guard) = guards.first().filter(|_| stands != Stands::Prefix) {
                let error = Diagnostic::new(Code::Guard, guard.loc, "a guard cannot stand before a left operand");
                diagnostics.push(error.help("begin a group with it where the operator is, as in `e (&x \"<\") e`"));
            }
            let level = self.level(stands, operator).unwrap_or_else(|error| {
                diagnostics.push(error);
                Some(0)
            });
            alternative.placed = level.map(|level| (stands, level));
        }
        if !self.grammar.rules[self.rule].attributes.allowed.contains(&Code::IdleLevel) {
            diagnostics.extend(self.unused_operators(&all));
            diagnostics.extend(all.iter().filter_map(|alternative| self.hidden_operand(alternative)));
        }
        all
    }

    /// The alternatives of `rule`. One that is just another rule gives way to that rule's, if they use a listed operator.
    fn unfold(&self, rule: RuleId, through: &[ProductionId], seen: &mut BTreeSet<RuleId>) -> Vec<Alternative> {
        let mut all = Vec::new();
        for &production in &self.alternatives[rule] {
            if let Some(inner) = self.grammar.productions[production].body.only_rule()
                && self.grammar.rules[inner].precedence.is_empty()
                && through.len() < limits::NESTING
                && seen.insert(inner)
            {
                let unfolded = self.unfold(inner, &[&[production], through].concat(), seen);
                let mut operators = unfolded.iter().flat_map(|alternative| self.operators(alternative.production));
                if operators.any(|operator| self.levels.contains_key(&operator)) {
                    all.extend(unfolded);
                    continue;
                }
            }
            all.push(Alternative { production, through: through.into(), placed: None });
        }
        all
    }

    /// The level of an operator. An alternative that ends with the rule is an operand, and has none, unless it starts
    /// with a listed prefix operator.
    fn level(&self, stands: Stands, operator: &Item) -> Result<Option<usize>, Diagnostic> {
        let tokens = self.tokens(operator);
        let level = |token: &TokenId| self.levels.get(&(*token, stands == Stands::Prefix)).copied();
        let error = |message: &str| Diagnostic::new(Code::Precedence, operator.loc, message);
        let levels = BTreeSet::from_iter(tokens.iter().map(level));
        match Vec::from_iter(levels)[..] {
            [None] | [] if stands == Stands::Prefix => Ok(None),
            [Some(level)] if stands == Stands::Infix && self.fixity(level) == Fixity::Postfix => {
                Err(error("this operator stands between two operands, but its level is `postfix`"))
            }
            [Some(level)] => Ok(Some(level)),
            [None, ..] | [] => {
                let unlisted = tokens.iter().find(|token| level(token).is_none());
                let name = unlisted.map_or("this operator".into(), |&token| self.grammar.spelling(token));
                let fixity = ["left", "prefix", "postfix"][stands as usize];
                let error = error(&format!("{name} is not in the rule's `#[precedence]`"));
                Err(error.help(format!("add it to a level, as in `{fixity} {name}`")))
            }
            _ => {
                Err(error("these operators are on different levels").help("give each level an alternative of its own"))
            }
        }
    }

    /// A warning for each listed operator that no operation has.
    fn unused_operators(&self, all: &[Alternative]) -> Vec<Diagnostic> {
        let used = BTreeSet::from_iter(all.iter().flat_map(|alternative| self.operators(alternative.production)));
        let rule = &self.grammar.rules[self.rule];
        let name = rule.written_name();
        let mut warnings = Vec::new();
        for level in &rule.precedence {
            for &(symbol, loc) in &level.operators {
                let tokens = self.tokens(&Item::new(Expr::Symbol(symbol), loc));
                if tokens.iter().any(|&token| used.contains(&(token, level.fixity == Fixity::Prefix))) {
                    continue;
                }
                let operator = crate::print::Printer::language(self.grammar).symbol(symbol);
                let form = match level.fixity {
                    Fixity::Prefix => format!("{operator} {name}"),
                    Fixity::Postfix => format!("{name} {operator}"),
                    _ => format!("{name} {operator} {name}"),
                };
                let message = format!("the level of {operator} settles nothing: `{name}` has no operation with it");
                let help = format!("drop it here, or make `{form}` an alternative of `{name}`, outside any group");
                warnings.push(Diagnostic::new(Code::IdleLevel, loc, message).help(help));
            }
        }
        warnings
    }

    /// A warning if an operator is meant to stand between two operands, but a rule or a group hides the right one.
    fn hidden_operand(&self, alternative: &Alternative) -> Option<Diagnostic> {
        let (Stands::Postfix, level) = alternative.placed? else { return None };
        let last = self.grammar.productions[alternative.production].body.items.last()?;
        if self.fixity(level) == Fixity::Postfix {
            return None;
        }
        let mut seen = BTreeSet::new();
        let mut pending = vec![last];
        while let Some(item) = pending.pop() {
            let bodies = match (&item.expr, item.rule()) {
                (_, Some(rule)) if rule == self.rule => {
                    let name = self.grammar.rules[rule].written_name();
                    let message =
                        format!("the levels do not reach the `{name}` in this operand, which takes every operator");
                    let help = format!("write `{name}` itself as the last part of the alternative");
                    return Some(Diagnostic::new(Code::IdleLevel, last.loc, message).help(help));
                }
                (_, Some(rule)) if seen.insert(rule) => {
                    self.alternatives[rule].iter().map(|&id| &self.grammar.productions[id].body).collect()
                }
                (Expr::Group(group), _) => group.iter().collect(),
                _ => Vec::new(),
            };
            pending.extend(bodies.into_iter().filter(|body| body.items.len() == 1).map(|body| &body.items[0]));
        }
        None
    }
}
