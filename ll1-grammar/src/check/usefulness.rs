//! Finds rules and tokens that can be part of no input, and repetitions that could never end.

use crate::analysis::{Analysis, components};
use crate::bnf::{Bnf, Role, Sym};
use crate::ids::{IdVec, NonterminalId, TokenId};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Expr, Grammar, Symbol};
use std::collections::HashSet;

pub(crate) fn rules(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis, diagnostics: &mut Vec<Diagnostic>) {
    let stuck = |id: NonterminalId| analysis.shortest[id].is_none();
    let blockers: IdVec<NonterminalId, Vec<NonterminalId>> = bnf
        .nonterminals
        .entries()
        .map(|(id, nonterminal)| nonterminal.calls().filter(|&callee| stuck(id) && stuck(callee)).collect())
        .collect();
    // Other rules are stuck only because they need these, which need nothing but each other. A helper, such as
    // that for the operands of `#[precedence]`, counts as its rule.
    let mut has_cause = grammar.rules.map(|_| false);
    for mut group in components(&blockers).into_iter().filter(|group| stuck(group[0])) {
        group.sort();
        let closed = group.iter().flat_map(|&id| &blockers[id]).all(|callee| group.binary_search(callee).is_ok());
        group.iter().for_each(|&id| has_cause[bnf.nonterminals[id].owner] |= closed);
    }
    let fatal = !grammar.options.rewrite || bnf.entries.iter().any(|&entry| stuck(entry));
    for (id, nonterminal) in bnf.nonterminals.entries().filter(|(_, nonterminal)| nonterminal.role == Role::Rule) {
        let rule = &grammar.rules[nonterminal.owner];
        let warn =
            |why: &str| Diagnostic::new(Code::UnreachableRule, rule.loc, format!("the rule `{}` {why}", rule.name));
        let is_cause = stuck(id) && has_cause[nonterminal.owner];
        if is_cause && fatal {
            let why = if nonterminal.alts.is_empty() {
                "it has no alternative"
            } else {
                "none of its alternatives ever ends"
            };
            let message = format!("the rule `{}` derives nothing: {why}", rule.name);
            diagnostics.push(
                Diagnostic::new(Code::Unproductive, rule.loc, message)
                    .help("add an alternative that does not lead back to it"),
            );
        } else if rule.attributes.allowed.contains(&Code::UnreachableRule) {
        } else if is_cause {
            diagnostics.push(warn("derives nothing, so rewriting drops it"));
        } else if !analysis.reachable[id] {
            diagnostics.push(warn("is unreachable: no entry point leads to it"));
        }
    }
    for (loc, _) in bnf.repetitions.iter().filter(|(_, round): &&(_, Vec<Sym>)| analysis.derives_empty(round)) {
        let error = Diagnostic::new(
            Code::EmptyRepetition,
            *loc,
            "this repeats something that can be empty, so it would never end",
        );
        diagnostics.push(error.help("make each round take a token: `(x?)*` is just `x*`"));
    }
}

pub(crate) fn tokens(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut used = grammar.tokens.map(|_| grammar.productions.is_empty());
    used[TokenId::END] = true;
    for production in grammar.productions.iter() {
        production.body.visit(&mut |item| {
            if let Expr::Symbol(Symbol::Token(token)) = item.expr {
                used[token] = true;
            }
        });
    }
    grammar.tokens.iter().flat_map(|token| &token.soft).for_each(|&keyword| used[keyword] = true);
    grammar
        .indentation
        .iter()
        .flat_map(|layout| layout.brackets.as_flattened())
        .for_each(|bracket| used[bracket.0] = true);
    let rules: HashSet<&String> = grammar.rules.iter().map(|rule| &rule.name).collect();
    for id in grammar.lex_rules.iter().filter_map(|rule| rule.token) {
        let token = &grammar.tokens[id];
        if !std::mem::replace(&mut used[id], true) && !token.attributes.allowed.contains(&Code::UnusedToken) {
            let warning =
                |why| Diagnostic::new(Code::UnusedToken, token.loc, format!("the token `{}` {why}", token.name));
            diagnostics.push(match token.named && rules.contains(&token.name) {
                true => warning("is hidden by the rule of the same name").help("drop that rule to use the token"),
                false => warning("is used by no rule"),
            });
        }
    }
}
