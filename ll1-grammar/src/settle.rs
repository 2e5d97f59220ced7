//! Makes a grammar from a tool with more lookahead LL(1), as far as options and guards can.

use crate::analysis::Analysed;
use crate::check;
use crate::compile::{outline, settled_by_greed};
use crate::conflict::{cells, losses, with_guards, with_ordered_guards};
use crate::ids::RuleId;
use crate::lower::lower;
use crate::rewrite::running;
use crate::work::{Limit, Work};
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::limits;
use ll1_syntax::model::{Draft, Expr, Grammar, Name, Sequence, Symbol};
use ll1_syntax::source::Loc;
use std::collections::{BTreeSet, HashMap};

/// Guards are dropped again if rewriting with them takes more steps.
const STEPS_WITH_GUARDS: usize = 2_000_000;

/// A grammar with some options.
struct Attempt {
    is_ordered: bool,
    /// How many cells have a conflict.
    open: usize,
    /// The rules in which greed decides.
    greedy: BTreeSet<RuleId>,
    written: Analysed,
    running: Analysed,
}

impl Attempt {
    fn new(grammar: &Grammar, is_ordered: bool, greedy: &BTreeSet<RuleId>, limit: Limit<'_>) -> Self {
        let mut grammar = grammar.clone();
        grammar.options.ordered = is_ordered;
        greedy.iter().for_each(|&rule| grammar.rules[rule].attributes.greedy = true);
        let written = Analysed::new(lower(&grammar, &BTreeSet::new(), &mut Vec::new()));
        let running = running(&grammar, &written, limit);
        Self { is_ordered, open: cells(&running).len(), greedy: settled_by_greed(&running).collect(), written, running }
    }

    /// With order and greed only where those gain something.
    fn best(grammar: &Grammar, limit: Limit<'_>) -> Self {
        let all = BTreeSet::from_iter(grammar.rules.ids());
        let mut best = Self::new(grammar, false, &all, limit);
        if best.open + best.greedy.len() > 0 {
            let ordered = Self::new(grammar, true, &all, limit);
            if (ordered.open, ordered.greedy.len()) < (best.open, best.greedy.len()) {
                best = ordered;
            }
        }
        if best.open == 0
            && !best.greedy.is_empty()
            && Self::new(grammar, best.is_ordered, &best.greedy, limit).open > 0
        {
            best.greedy = all;
        }
        best
    }

    /// The rules that are found to lose input.
    fn lossy(&self) -> BTreeSet<RuleId> {
        if self.greedy.is_empty() && self.running.bnf.guards().next().is_none() {
            return BTreeSet::new();
        }
        losses(&self.written, &self.running).into_keys().collect()
    }
}

/// Turns on rewriting in `draft`, and adds order, greed and guards where those gain something. Gives the places of the
/// guards that only put alternatives in order, which are the likeliest to lose input that no search has found.
pub fn settle(draft: &mut Draft) -> Result<Vec<Loc>, Diagnostic> {
    check::size(draft)?;
    draft.options.rewrite = true;
    let mut grammar = outline(draft);
    check::within(draft.loc, grammar.tokens.len() - 1, limits::TOKENS, "tokens")?;
    let work = Work::default();
    let mut best = Attempt::best(&grammar, work.unlimited());

    let lossy = best.lossy();
    grammar.options.ordered = best.is_ordered;
    // Greed in one rule can lose the input, and greed in another be the last to decide.
    let suspects = if lossy.is_empty() { &lossy } else { &best.greedy };
    if let Some(guarded) = (best.open + lossy.len() > 0).then(|| with_guards(&grammar, suspects)).flatten() {
        let limit = work.allow(STEPS_WITH_GUARDS);
        let other = Attempt::best(&guarded, limit);
        if !limit.is_reached() && (other.open, other.lossy().len()) < (best.open, lossy.len()) {
            copy_guards(draft, [&grammar, &guarded]);
            (best, grammar) = (other, guarded);
        }
    }
    let mut doubtful = Vec::new();
    // A conflict says more than a parser that rejects valid input, so these guards stay only if none is found.
    if best.open > 0 && best.lossy().is_empty() {
        let mut greedy = grammar.clone();
        greedy.options.ordered = best.is_ordered;
        best.greedy.iter().for_each(|&rule| greedy.rules[rule].attributes.greedy = true);
        if let Some((guarded, places)) = with_ordered_guards(&greedy, work.unlimited())
            && Attempt::new(&guarded, best.is_ordered, &best.greedy, work.unlimited()).lossy().is_empty()
        {
            copy_guards(draft, [&grammar, &guarded]);
            doubtful = places;
        }
    }
    draft.options.ordered = best.is_ordered;
    best.greedy.iter().for_each(|&rule| draft.rules[rule].attributes.greedy = true);
    Ok(doubtful)
}

fn symbols<S>(body: &Sequence<S>) -> Vec<&S> {
    let mut symbols = Vec::new();
    body.visit(&mut |item| {
        if let Expr::Symbol(symbol) = &item.expr {
            symbols.push(symbol);
        }
    });
    symbols
}

/// Gives `draft`, whose outline is `plain`, the productions of `guarded`.
fn copy_guards(draft: &mut Draft, [plain, guarded]: [&Grammar; 2]) {
    let mut names: HashMap<Symbol, Name> = HashMap::new();
    for (written, resolved) in draft.productions.iter().zip(plain.productions.iter()) {
        names.extend(symbols(&resolved.body).into_iter().copied().zip(symbols(&written.body).into_iter().cloned()));
    }
    for (written, guarded) in draft.productions.iter_mut().zip(guarded.productions.iter()) {
        written.body = guarded.body.map(&mut |symbol, _| names[symbol].clone());
    }
}
