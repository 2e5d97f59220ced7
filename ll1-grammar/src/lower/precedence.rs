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

use super::operators::{Alternative, Levels};
use super::{Lowerer, nonterminal_of};
use crate::bnf::{Alt, Role, Shape, Sym};
use crate::ids::NonterminalId;
use ll1_syntax::model::{Fixity, Stands};
use std::collections::{BTreeMap, BTreeSet};

/// An alternative of the rule, without its left operand.
struct Operation {
    alt: Alt,
    /// The level of its operator, if it has a left operand.
    level: Option<usize>,
    /// The place in the body of each operand that takes only some operators, with the loosest level of those.
    operands: Vec<(usize, usize)>,
}

impl Lowerer<'_> {
    /// Lowers the rule at hand, which has these `levels` and `alternatives`.
    pub(super) fn precedence(&mut self, levels: &Levels<'_>, alternatives: &[Alternative]) {
        let loc = self.grammar.rules[self.owner].loc;
        let mut operations = Vec::from_iter(alternatives.iter().map(|alternative| self.operation(levels, alternative)));
        let used = BTreeSet::from_iter(operations.iter().filter_map(|operation| operation.level));

        let yields = Some(self.bnf.shapes.intern(Shape::Rule(self.owner)));
        let operand = self.helper("operand", Role::Operand, yields, loc);
        let mut from: BTreeMap<usize, NonterminalId> = BTreeMap::new();
        operations.sort_by_key(|operation| operation.level.is_some());
        for operation in &mut operations {
            for &(place, loosest) in &operation.operands {
                let callee = match used.range(loosest..).next() {
                    Some(&level) => {
                        *from.entry(level).or_insert_with(|| self.helper("level", Role::Operand, yields, loc))
                    }
                    None => operand,
                };
                operation.alt.body[place] = Sym::Call(callee);
            }
        }

        for &level in used.iter().filter(|&&level| levels.fixity(level) == Fixity::None) {
            let refuse = self.helper("once", Role::Refuse(levels.members(level)), None, loc);
            self.define(refuse, [Vec::new()]);
            for operation in operations.iter_mut().filter(|operation| operation.level == Some(level)) {
                operation.alt.body.push(Sym::Call(refuse));
            }
        }

        let operands = operations.iter().filter(|operation| operation.level.is_none());
        self.bnf.nonterminals[operand].alts = operands.map(|operation| operation.alt.clone()).collect();
        let own = (false, 0, nonterminal_of(self.owner));
        for (inner, loosest, id) in [own].into_iter().chain(from.into_iter().map(|(level, id)| (true, level, id))) {
            let ops = self.helper("ops", Role::Operators { inner }, None, loc);
            let taken = operations.iter().filter(|operation| operation.level >= Some(loosest));
            let rounds =
                taken.map(|Operation { alt, .. }| Alt::new([&alt.body[..], &[Sym::Call(ops)]].concat(), alt.loc));
            self.bnf.nonterminals[ops].alts = rounds.chain([Alt::new(Vec::new(), loc)]).collect();
            self.define(id, [vec![Sym::Call(operand), Sym::Call(ops)]]);
        }
    }

    fn operation(&mut self, levels: &Levels<'_>, alternative: &Alternative) -> Operation {
        let rule = self.owner;
        let production = &self.grammar.productions[alternative.production];
        self.owner = production.head;
        let (mut parts, marker) = self.production(alternative.production);
        self.owner = rule;

        let level = alternative.placed.filter(|(stands, _)| *stands != Stands::Prefix).map(|(_, level)| level);
        if level.is_some() {
            parts[0].clear();
        }
        let place_of = |item: usize| parts[..item].iter().map(Vec::len).sum::<usize>();
        let items = &production.body.items;
        let mut operands = Vec::new();
        // In `e "BETWEEN" e "AND" e`, the inner operand must end before the operator that closes it.
        for (item, window) in items.windows(3).enumerate().skip(1) {
            if [0, 1, 2].map(|at| window[at].rule() == Some(rule)) == [true, false, true] {
                operands.extend(levels.infix_level(&window[1]).map(|closer| (place_of(item), closer + 1)));
            }
        }
        if let Some((Stands::Infix | Stands::Prefix, level)) = alternative.placed {
            operands.push((place_of(items.len() - 1), level + usize::from(levels.fixity(level) != Fixity::Right)));
        }

        let mut body = parts.concat();
        body.push(marker);
        body.extend(alternative.through.iter().map(|&outer| self.production(outer).1));
        Operation { alt: Alt::new(body, production.body.loc), level, operands }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Sample;

    #[test]
    fn a_right_operand_takes_only_tighter_operators() {
        let sample = Sample::new(r#"#[precedence(left "+"; left "*")] pub e = e "+" e | e "*" e | "1";"#);
        let expected = [
            "e -> e_operand e_ops",
            "e_operand -> 1 #3",
            "e_level -> e_operand e_ops2",
            "e_ops -> + e_level #1 e_ops | * e_operand #2 e_ops | ε",
            "e_ops2 -> * e_operand #2 e_ops2 | ε",
        ];
        assert_eq!(sample.show(&sample.lowered.bnf), expected.join("\n"));
    }
}
