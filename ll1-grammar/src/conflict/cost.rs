//! The valid input that greed or guards make a parser reject.
//!
//! The search of `difference` finds a shortest one, but in a large grammar it ends after a few tokens. So there are
//! guesses too: for each cell in which they decide, a short input for each other choice.

use super::example::{Examples, sentence};
use crate::analysis::Analysed;
use crate::difference::{Acceptor, Difference, STEPS_FOR_GREED, lost};
use crate::ids::{RuleId, TokenId, TokenSet};
use crate::work::{Limit, Work};
use ll1_syntax::model::Grammar;
use std::collections::{BTreeMap, BTreeSet};

/// The most tokens of one row that get a guess.
const GUESSES: usize = 4;

/// Short inputs that `after` may reject because these `rules` are greedy or have guards.
fn guesses(after: &Analysed, rules: &BTreeSet<RuleId>, limit: Limit<'_>) -> Vec<Vec<TokenId>> {
    let Analysed { bnf, analysis } = after;
    let mut examples = Examples::counted(after, limit.work);
    let mut guesses = Vec::new();
    for (id, _) in bnf.nonterminals.entries().filter(|(_, rule)| rules.contains(&rule.owner)) {
        let taken = analysis.taken_by_greed(bnf, id);
        let tokens = taken.iter().take(GUESSES).take_while(|_| !limit.is_reached());
        guesses.extend(tokens.filter_map(|token| examples.input_if_empty(id, token)));

        let shared = TokenSet::shared(&analysis.predict[id]).without(&analysis.clashes(id));
        for token in shared.iter().take(GUESSES).take_while(|_| !limit.is_reached()) {
            let alts = analysis.cell(id, token).alts;
            guesses.extend(alts.into_iter().filter_map(|alt| examples.input_through(id, alt, token)));
        }
    }
    guesses.sort_by_key(Vec::len);
    guesses
}

/// Those of `inputs` that only `before` accepts, each with the rule in which greed or a guard decided last.
fn confirmed(
    [before, after]: [&Analysed; 2],
    inputs: Vec<Vec<TokenId>>,
    limit: Limit<'_>,
) -> Vec<(RuleId, Vec<TokenId>)> {
    let mut acceptors = [before, after].map(|grammar| Acceptor::new(grammar, limit.work));
    let with_rule = |input: Vec<TokenId>| {
        let row = acceptors[1].read(&input).err()??;
        acceptors[0].read(&input).is_ok().then(|| (after.bnf.nonterminals[row].owner, input))
    };
    inputs.into_iter().filter_map(with_rule).collect()
}

/// What `before` accepts and `after`, in which these `rules` have more greed or guards, does not.
pub(super) fn cost(grammars: [&Analysed; 2], rules: &BTreeSet<RuleId>, limit: Limit<'_>) -> Difference {
    let guesses = guesses(grammars[1], rules, limit);
    let guessed = confirmed(grammars, guesses, limit).into_iter().next();
    match (lost(grammars, limit), guessed) {
        (Difference::NoneUpTo(_), Some((_, input))) => Difference::Found { only_in: 0, input },
        (searched, _) => searched,
    }
}

/// For each rule whose greed or guard makes `running` lose input of `written`, a short such input, if one is found.
pub(crate) fn losses(written: &Analysed, running: &Analysed) -> BTreeMap<RuleId, Vec<TokenId>> {
    let free = Analysed::new(written.bnf.unrestricted());
    let grammars = [&free, running];
    let work = Work::default();
    let limit = work.allow(STEPS_FOR_GREED);
    let all = running.bnf.nonterminals.iter().map(|rule| rule.owner).collect();
    let mut inputs = guesses(running, &all, limit);
    if let Difference::Found { input, .. } = lost(grammars, limit) {
        inputs.insert(0, input);
    }
    // Of two inputs for one rule, the later stays in the map.
    confirmed(grammars, inputs, limit).into_iter().rev().collect()
}

/// The result of a search for lost input, as a clause that says `who` rejects it.
pub fn cost_in_words(grammar: &Grammar, lost: &Difference, who: &str) -> String {
    match lost {
        Difference::Found { input, .. } => {
            format!("this is a trade: {} fits the grammar, but {who} rejects it", sentence(grammar, input))
        }
        Difference::NoneUpTo(tokens) => {
            format!("this loses no input of up to {tokens} tokens, and longer ones were not checked")
        }
    }
}
