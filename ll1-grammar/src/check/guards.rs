//! Finds the guards that cannot work, and those that are of no use.

use super::within;
use crate::analysis::{Analysed, Choice, Choices, components, is_cycle};
use crate::bnf::Bnf;
use crate::ids::{NonterminalId, TokenSet};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::Grammar;
use std::collections::{BTreeMap, BTreeSet};

/// An error for each guard that reaches itself without taking a token.
pub(crate) fn endless_guards(Analysed { bnf, analysis }: &Analysed) -> Vec<Diagnostic> {
    let mut next = analysis.corners.clone();
    bnf.guards().for_each(|guard| next[guard].extend(bnf.nonterminals[guard].part()));
    let cycles = components(&next).into_iter().filter(|group| is_cycle(&next, group));
    let error = |id: NonterminalId| {
        let guard = &bnf.nonterminals[id];
        let message = "this guard reaches itself without taking a token, so it would never be answered";
        Diagnostic::new(Code::Guard, guard.loc, message)
            .help("let it look for a part that cannot begin with this alternative")
    };
    cycles.flatten().filter(|&id| bnf.nonterminals[id].part().is_some()).map(error).collect()
}

/// Checks the guards of `lowered`, which is the grammar that runs.
pub(crate) fn guards(
    grammar: &Grammar,
    lowered: &Analysed,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let Analysed { bnf, analysis } = lowered;
    let choices = Choices::new(lowered);
    let mut deciding = BTreeSet::new();
    // Rewriting copies productions into several rows.
    let mut shown = BTreeSet::new();
    for id in bnf.nonterminals.ids().filter(|&id| choices.decide_in(id)) {
        let mut hidden = BTreeMap::new();
        for Choice { guarded, .. } in choices.tokens().map(|token| choices.of(id, token)) {
            for (index, (alt, condition)) in guarded.iter().enumerate() {
                let loc = bnf.nonterminals[id].loc;
                within(loc, condition.terms.len(), limits::GUARD_TERMS, "ways through guards to one token")?;
                let earlier = guarded[..index].iter().find(|earlier| condition.implies(&earlier.1));
                hidden.extend(earlier.map(|earlier| ([earlier.0, *alt], condition.terms[0][0])));
            }
        }
        // A row with a conflict has an error already.
        let is_allowed = grammar.rules[bnf.nonterminals[id].owner].attributes.allowed.contains(&Code::IdleGuard);
        if !is_allowed && analysis.clashes(id).is_empty() {
            let warnings = hidden.into_iter().map(|(alts, guard)| shared_guard(bnf, id, alts, guard));
            diagnostics.extend(warnings.filter(|warning| shown.insert(warning.places.clone())));
        }
        deciding.extend(guards_at_front(lowered, id));
    }

    // The uses of a rule with parameters share their places, and a guard is of use if it is in any.
    let deciding = BTreeSet::from_iter(deciding.into_iter().map(|id| bnf.nonterminals[id].loc));
    let mut reported = BTreeSet::new();
    for id in bnf.guards().filter(|&id| analysis.reachable[id]) {
        let guard = &bnf.nonterminals[id];
        let can_hold = |token| choices.of(id, Some(token)) != Default::default();
        let is_allowed = grammar.rules[guard.owner].attributes.allowed.contains(&Code::IdleGuard);
        let diagnostic = if !analysis.follow[id].is_empty() && !analysis.follow[id].iter().any(can_hold) {
            Diagnostic::new(Code::Guard, guard.loc, "this guard can never hold: each token that can come here rules it out")
                .help("a guard takes no input, so what comes after it must begin as its `&` part does, and unlike its `!` part")
        } else if !deciding.contains(&guard.loc) && !is_allowed {
            Diagnostic::new(
                Code::IdleGuard,
                guard.loc,
                "this guard settles nothing: no other way can take the same token",
            )
            .help("drop it; if it is there to refuse input, put `#[allow(idle_guard)]` on the rule")
        } else {
            continue;
        };
        diagnostics.extend(reported.insert(guard.loc).then_some(diagnostic));
    }
    Ok(())
}

/// The warning for two productions of `row` that depend on the same `guard`.
fn shared_guard(bnf: &Bnf, row: NonterminalId, alts: [usize; 2], guard: NonterminalId) -> Diagnostic {
    let [first, second] = alts.map(|alt| bnf.origin(row, alt, &alts).loc);
    let name = &bnf.nonterminals[guard].name;
    let message =
        format!("`{name}` does not tell these two ways apart: wherever it opens the second, the first is taken");
    let warning = Diagnostic { places: vec![first, second], ..Diagnostic::new(Code::IdleGuard, first, message) };
    warning.help("parse their common start once and choose after it, or give the first a guard of its own")
}

/// The guards that can come first in `row`, before a token that several of its productions can take.
fn guards_at_front(Analysed { bnf, analysis }: &Analysed, row: NonterminalId) -> Vec<NonterminalId> {
    let shared = TokenSet::shared(&analysis.predict[row]);
    let mut found = BTreeSet::new();
    for (index, alt) in bnf.nonterminals[row].alts.iter().enumerate() {
        let tokens = analysis.predict[row][index].clone().without(&analysis.free_predict(row)[index]).within(&shared);
        let mut pending = Vec::from_iter(analysis.front(&alt.body).iter().filter_map(|symbol| symbol.callee()));
        let mut seen = BTreeSet::new();
        while let Some(id) = pending.pop().filter(|_| !tokens.is_empty()) {
            if seen.insert(id) {
                pending.extend(&analysis.corners[id]);
            }
        }
        found.extend(
            seen.into_iter().filter(|&id| bnf.nonterminals[id].part().is_some() && analysis.follow[id].meets(&tokens)),
        );
    }
    found.into_iter().collect()
}
