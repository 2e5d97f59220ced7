//! Makes `#[precedence]` of ANTLR's ordered operators, where the earlier alternative binds tighter.

use ll1_grammar::{RuleId, TokenId, outline};
use ll1_syntax::model::{Draft, Expr, Fixity, Grammar, Item, Level, Name, Production, Stands};
use ll1_syntax::read::Reader;
use ll1_syntax::source::Loc;
use std::collections::{BTreeSet, HashSet};

/// Gives a precedence to each rule that would be ambiguous without one. `right` has the alternatives that group so.
pub(super) fn order(reader: &mut Reader<'_>, right: &HashSet<Loc>, draft: &mut Draft) {
    let grammar = outline(draft);
    let stands =
        grammar.productions.iter().filter_map(|production| Some((production.head, production.operation()?.0 as u8)));
    let stands = BTreeSet::from_iter(stands);
    let has = |rule, wanted: Stands| stands.contains(&(rule, wanted as u8));
    let is_ordered =
        |&rule: &RuleId| has(rule, Stands::Infix) || (has(rule, Stands::Prefix) && has(rule, Stands::Postfix));
    let ordered = BTreeSet::from_iter(grammar.rules.ids().filter(is_ordered));
    let written = std::mem::take(&mut draft.productions).into_iter().zip(grammar.productions.iter());
    for (production, resolved) in written {
        match resolved.operation().filter(|_| ordered.contains(&production.head)) {
            Some((stands, _)) => split(production, usize::from(stands != Stands::Prefix), &mut draft.productions),
            None => draft.productions.push(production),
        }
    }

    let grammar = outline(draft);
    let alternatives = grammar.alternatives();
    for rule in ordered {
        let mut levels: Vec<(Fixity, BTreeSet<TokenId>)> = Vec::new();
        for production in alternatives[rule].iter().map(|&id| &grammar.productions[id]) {
            let Some((stands, operator)) = production.operation() else { continue };
            let fixity = match stands {
                Stands::Infix if right.contains(&production.body.loc) => Fixity::Right,
                Stands::Infix => Fixity::Left,
                Stands::Prefix => Fixity::Prefix,
                Stands::Postfix => Fixity::Postfix,
            };
            if !add(&mut levels, fixity, grammar.leading_tokens(&alternatives, operator)) {
                let message =
                    "a token gives an operator its level, so this one shares that of an earlier one that begins alike";
                reader.note_at(operator.loc, message);
            }
        }
        let loc = draft.rules[rule].loc;
        let level = |(fixity, tokens): (Fixity, BTreeSet<TokenId>)| Level {
            fixity,
            operators: tokens.into_iter().map(|token| (name(&grammar, token), loc)).collect(),
        };
        draft.rules[rule].precedence =
            levels.into_iter().rev().filter(|level| !level.1.is_empty()).map(level).collect();
    }
}

fn name(grammar: &Grammar, token: TokenId) -> Name {
    let token = &grammar.tokens[token];
    token.literal.clone().filter(|_| !token.named).map_or(Name::Defined(token.name.clone()), Name::Literal)
}

/// Adds `production` to `done` as alternatives whose operator, at `at`, cannot be empty.
fn split(mut production: Production<Name>, at: usize, done: &mut Vec<Production<Name>>) {
    while production.body.items.len() > 2 {
        let Item { expr, loc, .. } = &production.body.items[at];
        let present = match expr.clone() {
            Expr::Optional(item) => *item,
            Expr::Repeat { element, separator, at_least_one: false } => {
                Item::new(Expr::Repeat { element, separator, at_least_one: true }, *loc)
            }
            _ => break,
        };
        let mut with = production.clone();
        match present.expr {
            Expr::Group(mut group) if group.len() == 1 => _ = with.body.items.splice(at..=at, group.remove(0).items),
            _ => with.body.items[at] = present,
        }
        done.push(with);
        production.body.items.remove(at);
    }
    done.push(production);
}

/// Adds the level for the next looser operator, or joins it to those that have one of its tokens. Says whether all
/// operators still group as in ANTLR.
fn add(levels: &mut Vec<(Fixity, BTreeSet<TokenId>)>, fixity: Fixity, tokens: BTreeSet<TokenId>) -> bool {
    let is_unary = matches!(fixity, Fixity::Prefix | Fixity::Postfix);
    let joins = |at: &usize| {
        let (own, others) = &levels[*at];
        ((*own == Fixity::Prefix) == (fixity == Fixity::Prefix) && !others.is_disjoint(&tokens))
            || (is_unary && *own == fixity && at + 1 == levels.len())
    };
    let joined = Vec::from_iter((0..levels.len()).filter(joins));
    let Some(&first) = joined.first() else {
        levels.push((fixity, tokens));
        return true;
    };
    let is_exact = is_unary && first + 1 == levels.len() && levels[first].0 == fixity;
    let others = Vec::from_iter(joined[1..].iter().rev().map(|&at| levels.remove(at)));
    for (fixity, tokens) in others.into_iter().chain([(fixity, tokens)]) {
        levels[first].1.extend(tokens);
        if levels[first].0 == Fixity::Postfix {
            levels[first].0 = fixity;
        }
    }
    is_exact
}
