//! Adds guards to a grammar that is converted, where nobody is there to follow advice.

use super::guards::targets_at;
use super::trial::Trial;
use super::{Adviser, Host};
use crate::bnf::Doubt;
use crate::conflict::Examples;
use crate::conflict::decision::Conflict;
use crate::difference::Difference;
use crate::ids::RuleId;
use crate::work::{Limit, Work};
use ll1_syntax::model::Grammar;
use ll1_syntax::source::Loc;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The steps for all guards of a grammar.
const STEPS: usize = 3_000_000;

/// `grammar`, which has no greed, with guards that lose no input as far as a search can find. Conflicts that greed can
/// settle are left to it, unless it is known to be `lossy` in one of their rules. `None` if no guard is found.
pub(crate) fn with_guards(grammar: &Grammar, lossy: &BTreeSet<RuleId>) -> Option<Grammar> {
    let work = Work::default();
    let limit = work.allow(STEPS);
    let mut best = Rc::new(Trial::new(grammar, limit, |_| {})?);
    let mut tried = BTreeSet::new();
    let is_wanted = |conflict: &&Conflict| {
        !conflict.rules.is_disjoint(lossy) || conflict.clashes.iter().any(|clash| clash.doubt != Doubt::Follow)
    };
    while !limit.is_reached() {
        let Trial { grammar, lowered, conflicts } = &*best;
        let mut wanted = conflicts.iter().filter(is_wanted);
        let Some(conflict) = wanted.find(|conflict| tried.insert(conflict.places())) else { break };
        let cell = conflict.sites().flat_map(|site| site.cells()).next();
        let Some(example) = cell.and_then(|cell| Examples::new(lowered).find(&cell)) else { continue };

        let found =
            Adviser::new(grammar, lowered, conflicts, Host::Nobody, limit).best_guards(conflict, example.prefix.len());
        if let Some(found) = found.filter(|found| matches!(found.lost, Difference::NoneUpTo(_))) {
            best = found.trial;
        }
    }
    best.lowered.bnf.guards().next().map(|_| best.grammar.clone())
}

/// `grammar` with guards that take the first alternative whose text is ahead, wherever it has a conflict, and the places
/// of those. They may lose input, so they are a last resort. `None` if a conflict stays.
pub(crate) fn with_ordered_guards(grammar: &Grammar, limit: Limit<'_>) -> Option<(Grammar, Vec<Loc>)> {
    const ROUNDS: usize = 4;
    let mut trial = Trial::new(grammar, limit, |_| {})?;
    let mut guarded = Vec::new();
    for _ in 0..ROUNDS {
        let mut new = Vec::new();
        for conflict in &trial.conflicts {
            let mut targets = targets_at(&trial.grammar, conflict.places());
            targets.pop();
            targets.retain(|target| !guarded.contains(&target.place));
            guarded.extend(targets.iter().map(|target| target.place));
            new.append(&mut targets);
        }
        if new.is_empty() {
            break;
        }
        trial = Trial::new(&trial.grammar, limit, |grammar| new.iter().for_each(|target| target.apply(grammar)))?;
    }
    trial.conflicts.is_empty().then_some((trial.grammar, guarded))
}
