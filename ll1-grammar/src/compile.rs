//! The stages in order: check, lower, rewrite, analyse. The macro, build.rs and the binary all start here.

use crate::analysis::{Analysed, Cell};
use crate::conflict::{Conflict, ConflictKind, Host, cells, conflicts, losses, report};
use crate::difference::{Difference, STEPS_FOR_GREED, lost};
use crate::ids::{RuleId, TokenId};
use crate::lexicon::Lexicon;
use crate::lower::lower;
use crate::modes::Modes;
use crate::rewrite::running;
use crate::work::Work;
use crate::{ast, check};
use ll1_syntax::diagnostic::{Code, Diagnostic, Severity};
use ll1_syntax::limits;
use ll1_syntax::model::{Draft, Grammar};
use std::collections::{BTreeMap, BTreeSet};

/// A well-formed grammar, LL(1) or not, with all that is known about it.
#[derive(Debug)]
pub struct Compiled {
    /// The grammar as written.
    pub grammar: Grammar,
    /// Its lexer.
    pub lexicon: Lexicon,
    /// The grammar lowered.
    pub written: Analysed,
    /// The grammar that runs: the same, or rewritten.
    pub running: Analysed,
    /// Where its contextual tokens can stand.
    pub modes: Modes,
    /// The conflicting cells of `running`, by rows.
    pub conflicts: Vec<(Cell, ConflictKind)>,
}

impl Compiled {
    /// What greed and guards cost: a shortest input of the written grammar without them that the parser rejects.
    /// `None` if it has no guard, and greed decides nothing.
    pub fn lost(&self) -> Option<Difference> {
        let free = self.is_restricted().then(|| Analysed::new(self.written.bnf.unrestricted()))?;
        Some(lost([&free, &self.running], Work::default().allow(STEPS_FOR_GREED)))
    }

    /// For each rule whose greed or guard is found to cost input, a short such input.
    pub fn losses(&self) -> BTreeMap<RuleId, Vec<TokenId>> {
        if self.is_restricted() { losses(&self.written, &self.running) } else { BTreeMap::new() }
    }

    /// How many guards are written. Those of a rule with parameters count once.
    pub fn guards(&self) -> usize {
        let bnf = &self.written.bnf;
        BTreeSet::from_iter(bnf.guards().map(|id| bnf.nonterminals[id].loc)).len()
    }

    /// Whether greed decides anything.
    pub fn is_greedy(&self) -> bool {
        settled_by_greed(&self.running).next().is_some()
    }

    /// Whether greed or a guard may keep the parser from some input.
    fn is_restricted(&self) -> bool {
        self.is_greedy() || self.guards() > 0
    }
}

/// Compiles `draft`, adding all that is wrong with it to `diagnostics`, which hold the reader's.
///
/// There is a result unless the grammar is malformed. A parser can be made from it if no diagnostic is an error.
pub fn compile(draft: &Draft, host: Host, diagnostics: &mut Vec<Diagnostic>) -> Option<Compiled> {
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(draft.lacking_tokens());
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    let first_new = diagnostics.len();
    let compiled = stages(draft, host, diagnostics).unwrap_or_else(|error| {
        diagnostics.push(error);
        None
    });
    // Conflicts come last, and keep their own order.
    let place = |diagnostic: &Diagnostic| (!diagnostic.code.is_conflict()).then_some(diagnostic.places[0]);
    diagnostics[first_new..].sort_by_key(|diagnostic| (diagnostic.code.is_conflict(), place(diagnostic)));
    // What seems unused in a malformed grammar is often used by the broken part.
    let malformed = diagnostics.iter().any(|diagnostic| diagnostic.is_error() && !diagnostic.code.is_verdict());
    diagnostics.retain(|diagnostic| !(malformed && diagnostic.code.severity() == Severity::Warning));
    diagnostics.retain(|diagnostic| !draft.allowed.contains(&diagnostic.code));
    compiled.filter(|_| !malformed)
}

/// The rules and tokens of a draft that may be malformed, as far as they can be made out.
pub fn outline(draft: &Draft) -> Grammar {
    let expanded = check::expand(draft, &mut Vec::new());
    let (mut grammar, _) = check::resolve(expanded.as_deref().unwrap_or(draft), &mut Vec::new());
    ast::add_types(&mut grammar, &mut Vec::new());
    grammar
}

/// The rules in which greed decides.
pub(crate) fn settled_by_greed(Analysed { bnf, analysis }: &Analysed) -> impl Iterator<Item = RuleId> {
    let settled = bnf.nonterminals.entries().filter(|&(id, _)| !analysis.taken_by_greed(bnf, id).is_empty());
    settled.map(|(_, nonterminal)| nonterminal.owner)
}

fn stages(draft: &Draft, host: Host, diagnostics: &mut Vec<Diagnostic>) -> Result<Option<Compiled>, Diagnostic> {
    if let Some(second) = draft.indentation.get(1) {
        return Err(Diagnostic::new(Code::Duplicate, second.loc, "there is already an `indentation` line"));
    }
    let draft = &*check::expand(draft, diagnostics)?;
    check::size(draft)?;
    let (mut grammar, implied) = check::resolve(draft, diagnostics);
    check::within(draft.loc, grammar.lex_rules.len().max(grammar.tokens.len() - 1), limits::TOKENS, "tokens")?;
    if grammar.entries().next().is_none() && (host == Host::Rust || !grammar.rules.is_empty()) {
        let error = Diagnostic::new(
            Code::NoEntry,
            grammar.rules.first().map_or(draft.loc, |rule| rule.loc),
            "the grammar has no entry point",
        );
        diagnostics.push(error.help("write `pub` before each rule that should get a `parse_` function"));
    }
    ast::add_types(&mut grammar, diagnostics);
    let lexicon = Lexicon::new(&mut grammar, draft.loc, diagnostics);
    check::tokens(&grammar, diagnostics);
    if let Some(lexicon) = lexicon.as_ref().filter(|_| !grammar.options.external) {
        lexicon.warn(&grammar, &implied, diagnostics);
    }

    let written = Analysed::new(lower(&grammar, &BTreeSet::new(), diagnostics));
    let before = diagnostics.len();
    check::rules(&grammar, &written.bnf, &written.analysis, diagnostics);
    let endless_guards = check::endless_guards(&written);
    if !endless_guards.is_empty() {
        diagnostics.extend(endless_guards);
        return Ok(None);
    }
    let running = running(&grammar, &written, Work::default().unlimited());
    check::guards(&grammar, &running, diagnostics)?;
    // Conflicts in a rule that derives nothing, or in a repetition of the empty string, only follow from that.
    let endless: Vec<_> = diagnostics[before..]
        .iter()
        .filter(|error| error.code == Code::EmptyRepetition)
        .map(|error| error.places[0])
        .collect();
    let unproductive = diagnostics[before..].iter().any(|error| error.code == Code::Unproductive);
    let follows = |id| {
        let loc = running.bnf.nonterminals[id].loc;
        (unproductive && running.analysis.shortest[id].is_none()) || endless.iter().any(|outer| outer.covers(loc))
    };
    // Rewriting spreads such a repetition over whatever uses it, and makes left recursion of it.
    let is_spread = grammar.options.rewrite && !endless.is_empty();
    let mut own: Vec<Conflict> = if is_spread { Vec::new() } else { conflicts(&running) };
    own.retain(|conflict| !conflict.nonterminals().all(follows));
    diagnostics.extend(report(&grammar, &running, &own, host));
    let cells = if is_spread { Vec::new() } else { cells(&running) };
    let Some(lexicon) = lexicon else { return Ok(None) };
    let modes = Modes::new(&grammar, &lexicon, &running, draft.loc)?;
    diagnostics.extend(lexicon.split_names(&grammar, &modes.in_use()));
    Ok(Some(Compiled { grammar, lexicon, written, running, modes, conflicts: cells }))
}
