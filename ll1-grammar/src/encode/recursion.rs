//! Finds the written rules that can begin with themselves.

use crate::analysis::{Analysed, components};
use crate::bnf::Role;
use crate::ids::{IdVec, RuleId};
use ll1_syntax::model::{Expr, Grammar, Item, Symbol};

/// Whether each rule may be left-recursive as it is written. If not, no two of its nodes begin at one token.
pub(super) fn left_recursive(grammar: &Grammar, written: &Analysed) -> IdVec<RuleId, bool> {
    let mut nullable = grammar.rules.map(|_| true);
    for (id, rule) in written.bnf.nonterminals.entries().filter(|(_, rule)| rule.role == Role::Rule) {
        nullable[rule.owner] = written.analysis.nullable[id];
    }
    let mut first_rules = grammar.rules.map(|_| Vec::new());
    for production in grammar.productions.iter() {
        add_first_rules(&production.body.items, &nullable, &mut first_rules[production.head]);
    }
    let mut is_recursive = grammar.rules.map(|_| false);
    for component in components(&first_rules) {
        for &rule in &component {
            is_recursive[rule] = component.len() > 1 || first_rules[rule].contains(&rule);
        }
    }
    is_recursive
}

/// Adds the rules with which `items` can begin, and says whether they can be empty.
fn add_first_rules(items: &[Item], nullable: &IdVec<RuleId, bool>, rules: &mut Vec<RuleId>) -> bool {
    let add = |item: &Item, rules: &mut Vec<RuleId>| add_first_rules(std::slice::from_ref(item), nullable, rules);
    items.iter().all(|item| match &item.expr {
        Expr::Symbol(Symbol::Token(_)) => false,
        &Expr::Symbol(Symbol::Rule(rule)) => {
            rules.push(rule);
            nullable[rule]
        }
        Expr::Group(alternatives) => {
            let empty = alternatives.iter().filter(|sequence| add_first_rules(&sequence.items, nullable, rules));
            empty.count() > 0
        }
        Expr::Optional(element) => {
            add(element, rules);
            true
        }
        Expr::Repeat { element, separator, at_least_one } => {
            let can_be_empty = add(element, rules);
            separator.iter().filter(|_| can_be_empty).for_each(|separator| _ = add(separator, rules));
            can_be_empty || !at_least_one
        }
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::Sample;

    #[test]
    fn recursion_counts_behind_what_can_be_empty() {
        let sample = Sample::new(r#"pub a = "x"? b "y"; b = ("z" | e) a; c = "(" c ")" | a; e = ();"#);
        assert_eq!(*super::left_recursive(&sample.grammar, &sample.lowered), [true, true, false, false]);
    }
}
