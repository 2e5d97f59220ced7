//! Tries a fix on a copy of the grammar.

use crate::analysis::Analysed;
use crate::check::endless_guards;
use crate::conflict::decision::{Conflict, conflicts};
use crate::ids::{RuleId, TokenId};
use crate::lower::lower;
use crate::rewrite::running;
use crate::work::Limit;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::model::Grammar;
use ll1_syntax::source::Loc;
use std::collections::BTreeSet;

/// The work of copying, lowering and analysing, for each symbol of a grammar.
const STEPS_A_SYMBOL: usize = 5;

/// The grammar with a fix.
pub(super) struct Trial {
    pub grammar: Grammar,
    /// The form of it that would run.
    pub lowered: Analysed,
    pub conflicts: Vec<Conflict>,
}

impl Trial {
    /// `None` if `fix` makes the grammar malformed.
    pub fn new(grammar: &Grammar, limit: Limit<'_>, fix: impl FnOnce(&mut Grammar)) -> Option<Self> {
        let mut grammar = grammar.clone();
        fix(&mut grammar);
        let mut diagnostics = Vec::new();
        let written = Analysed::new(lower(&grammar, &BTreeSet::new(), &mut diagnostics));
        limit.work.add(STEPS_A_SYMBOL * written.bnf.size());
        if diagnostics.iter().any(Diagnostic::is_error) || !endless_guards(&written).is_empty() {
            return None;
        }
        let lowered = running(&grammar, &written, limit);
        Some(Self { conflicts: conflicts(&lowered), lowered, grammar })
    }

    /// Whether `conflict`, which is one of those that there were `before`, is gone. Rewriting can move a conflict to
    /// another token or rule, so any that is left there or is new counts as this one, unless another accounts for it.
    pub fn removes(&self, conflict: &Conflict, before: &[Conflict]) -> bool {
        let others = || before.iter().filter(|other| !std::ptr::eq(*other, conflict));
        self.conflicts.iter().all(|left| match likeness(left, conflict) {
            Likeness::None => others().any(|other| likeness(left, other) > Likeness::None),
            own => others().any(|other| likeness(left, other) > own),
        })
    }
}

/// How much a conflict after a fix has in common with one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    None,
    Rule,
    /// A rule or a place, and a token.
    Token,
    /// A place, and a token.
    Place,
    /// All its places and tokens.
    All,
}

pub(super) fn likeness(after: &Conflict, before: &Conflict) -> Likeness {
    let rules: [&BTreeSet<RuleId>; 2] = [&after.rules, &before.rules];
    let places: [BTreeSet<Loc>; 2] = [after.places(), before.places()];
    let tokens: [BTreeSet<TokenId>; 2] = [after.tokens(), before.tokens()];
    let shares_place = !places[0].is_disjoint(&places[1]);
    if rules[0].is_disjoint(rules[1]) && !shares_place {
        Likeness::None
    } else if tokens[0].is_disjoint(&tokens[1]) {
        Likeness::Rule
    } else if !shares_place {
        Likeness::Token
    } else if places[0] != places[1] || tokens[0] != tokens[1] {
        Likeness::Place
    } else {
        Likeness::All
    }
}
