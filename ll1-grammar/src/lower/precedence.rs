//! Lowers a `#[precedence]` rule to precedence climbing:
//!
//! ```text
//! rule    = operand ops(0)
//! from(k) = operand ops(k)
//! operand = prefix from(its level + 1) | each alternative that is no operation
//! ops(k)  = infix from(its level + 1) ops(k) | postfix ops(k) | ε      for the operators of level k and tighter
//! ```
//!
//! A right-grouping operator takes `from(its level)`. The loops within operands take every operator that they can.
//! The rule's own loop does not, so an operator that can also follow the rule is still a conflict.

use super::{Lowerer, nonterminal_of};
use crate::bnf::{Alt, Role, Shape, Sym};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::{NonterminalId, ProductionId, TokenId};
use crate::model::{Expr, Fixity, Item, Stands};
use std::collections::{BTreeSet, HashMap};

/// An alternative of the rule, without its left operand.
struct Operation {
    alt: Alt,
    level: usize,
    /// The loosest level within the right operand, if there is one. Its call is the last before the marker.
    right: Option<usize>,
}

impl Lowerer<'_> {
    pub(super) fn precedence(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let rule = &self.grammar.rules[self.owner];
        let levels = self.levels(diagnostics);
        let (mut operands, mut operators) = (Vec::new(), Vec::new());
        for id in self.alternatives[self.owner].clone() {
            let placed = self.place(id, &levels).unwrap_or_else(|error| {
                diagnostics.push(error);
                self.grammar.productions[id].operation().map(|(form, _)| (form, 0))
            });
            let (parts, marker) = self.production(id);
            let on_left = matches!(placed, Some((Stands::Infix | Stands::Postfix, _)));
            let alt = Alt::new(
                [parts[usize::from(on_left)..].concat(), vec![marker]].concat(),
                self.grammar.productions[id].body.loc,
            );
            let right = placed
                .filter(|(form, _)| *form != Stands::Postfix)
                .map(|(_, level)| level + usize::from(rule.precedence[level].fixity != Fixity::Right));
            let operation = Operation { alt, level: placed.map_or(0, |(_, level)| level), right };
            if on_left { operators.push(operation) } else { operands.push(operation) }
        }

        let yields = Some(self.bnf.shapes.intern(Shape::Rule(self.owner)));
        let operand = self.helper("operand", Role::Operand, yields, rule.loc);
        let mut from: Vec<Option<NonterminalId>> = vec![None; rule.precedence.len()];
        let used: BTreeSet<usize> = operators.iter().map(|operation| operation.level).collect();
        for operation in operands.iter_mut().chain(&mut operators) {
            if let Some(right) = operation.right {
                let callee = used.iter().find(|&&level| level >= right).map_or(operand, |&level| {
                    *from[level].get_or_insert_with(|| self.helper("level", Role::Operand, yields, rule.loc))
                });
                let last = operation.alt.body.len() - 2;
                operation.alt.body[last] = Sym::Call(callee);
            }
        }
        for &level in used.iter().filter(|&&level| rule.precedence[level].fixity == Fixity::None) {
            let refused =
                levels.iter().filter(|&(_, &at)| at == level).map(|(&(token, _), _)| token).collect::<BTreeSet<_>>();
            let refuse = self.helper("once", Role::Refuse(Vec::from_iter(refused)), None, rule.loc);
            self.define(refuse, [Vec::new()]);
            operators
                .iter_mut()
                .filter(|operation| operation.level == level)
                .for_each(|operation| operation.alt.body.push(Sym::Call(refuse)));
        }
        self.bnf.nonterminals[operand].alts = operands.into_iter().map(|operation| operation.alt).collect();
        for (inner, level, id) in [(false, 0, nonterminal_of(self.owner))]
            .into_iter()
            .chain(from.into_iter().enumerate().filter_map(|(level, id)| Some((true, level, id?))))
        {
            let ops = self.helper("ops", Role::Operators { inner }, None, rule.loc);
            let again = |operation: &Operation| {
                Alt::new([&operation.alt.body[..], &[Sym::Call(ops)]].concat(), operation.alt.loc)
            };
            let alts = operators.iter().filter(|operation| operation.level >= level).map(again);
            self.bnf.nonterminals[ops].alts = alts.chain([Alt::new(Vec::new(), rule.loc)]).collect();
            self.define(id, [vec![Sym::Call(operand), Sym::Call(ops)]]);
        }
    }

    /// The level of each token, as a prefix operator or as one that follows an operand.
    fn levels(&self, diagnostics: &mut Vec<Diagnostic>) -> HashMap<(TokenId, bool), usize> {
        let mut levels = HashMap::new();
        for (index, level) in self.grammar.rules[self.owner].precedence.iter().enumerate() {
            for &(symbol, loc) in &level.operators {
                for &token in
                    self.grammar.leading_tokens(&self.alternatives, &Item::new(Expr::Symbol(symbol), loc)).iter()
                {
                    if *levels.entry((token, level.fixity == Fixity::Prefix)).or_insert(index) != index {
                        diagnostics.push(Diagnostic::new(
                            Code::Precedence,
                            loc,
                            format!("{} is on two levels", self.grammar.spelling(token)),
                        ));
                    }
                }
            }
        }
        levels
    }

    /// The form and level of an operation. An alternative that ends with the rule is an operand, unless it starts
    /// with a prefix operator.
    fn place(
        &self,
        id: ProductionId,
        levels: &HashMap<(TokenId, bool), usize>,
    ) -> Result<Option<(Stands, usize)>, Diagnostic> {
        let Some((form, operator)) = self.grammar.productions[id].operation() else { return Ok(None) };
        let tokens = self.grammar.leading_tokens(&self.alternatives, operator);
        let level = |token: &TokenId| levels.get(&(*token, form == Stands::Prefix)).copied();
        let error = |message: String| Diagnostic::new(Code::Precedence, operator.loc, message);
        match Vec::from_iter(tokens.iter().map(level).collect::<BTreeSet<_>>())[..] {
            [None] | [] if form == Stands::Prefix => Ok(None),
            [Some(level)]
                if form == Stands::Infix
                    && self.grammar.rules[self.owner].precedence[level].fixity == Fixity::Postfix =>
            {
                Err(error("this operator stands between two operands, but its level is `postfix`".into()))
            }
            [Some(level)] => Ok(Some((form, level))),
            [None, ..] | [] => {
                let name = tokens
                    .iter()
                    .find(|token| level(token).is_none())
                    .map_or("this operator".into(), |&token| self.grammar.spelling(token));
                let fixity = ["left", "prefix", "postfix"][form as usize];
                Err(error(format!("{name} is not in the rule's `#[precedence]`"))
                    .help(format!("add it to a level, as in `{fixity} {name}`")))
            }
            _ => Err(error("these operators are on different levels".into())
                .help("give each level an alternative of its own")),
        }
    }
}
