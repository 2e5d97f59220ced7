//! Writes the rules that rewriting made for a conflict, in a form that can be pasted into the grammar.

use crate::analysis::Analysed;
use crate::bnf::{Alt, Bnf, Nonterminal, Role, Sym};
use crate::conflict::decision::{Conflict, ConflictKind};
use crate::ids::{NonterminalId, RuleId};
use crate::print::Printer;
use ll1_syntax::model::Grammar;
use ll1_syntax::naming::identifier;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The most nonterminals that are looked at, and the most lines and bytes that are shown.
const MOST_NONTERMINALS: usize = 40;
const MOST_LINES: usize = 12;
const MOST_BYTES: usize = 600;

/// New text for some rules.
pub(super) struct ByHand {
    pub rules: BTreeSet<RuleId>,
    /// Those rules, and their helpers.
    pub text: String,
}

/// The rules that change for `conflict` from `before` to `after`. `None` if they are long, have a conflict, or cannot be
/// written.
pub(super) fn by_hand(grammar: &Grammar, [before, after]: [&Analysed; 2], conflict: &Conflict) -> Option<ByHand> {
    let rules = changed_rules(grammar, [&before.bnf, &after.bnf], conflict);
    let rows = with_helpers(&after.bnf, &rules)?;
    let is_plain =
        |rule: &RuleId| grammar.rules[*rule].instance.is_none() && grammar.rules[*rule].precedence.is_empty();
    if !rules.iter().all(is_plain) || rows.iter().any(|&(id, _)| !after.analysis.clashes(id).is_empty()) {
        return None;
    }

    let writer = Writer::new(grammar, after, &rows);
    let named = rows.iter().filter(|(id, _)| writer.names.contains_key(id));
    let text = Vec::from_iter(named.map(|&(id, _)| writer.rule(id))).join("\n");
    let is_short = (1..=MOST_LINES).contains(&text.lines().count()) && text.len() <= MOST_BYTES;
    is_short.then_some(ByHand { rules, text })
}

fn changed_rules(grammar: &Grammar, [before, after]: [&Bnf; 2], conflict: &Conflict) -> BTreeSet<RuleId> {
    let mut concerned = conflict.rules.clone();
    // A FIRST/FOLLOW conflict is mended where its rule is used.
    if conflict.kind == ConflictKind::FirstFollow {
        let is_user =
            |rule: &&Nonterminal| rule.calls().any(|id| conflict.rules.contains(&before.nonterminals[id].owner));
        concerned.extend(before.nonterminals.iter().filter(is_user).map(|rule| rule.owner));
    }
    let printer = Printer::as_written(grammar);
    let is_concerned = |rule: &&Nonterminal| concerned.contains(&rule.owner);
    let old: HashSet<String> =
        before.nonterminals.iter().filter(is_concerned).map(|rule| printer.nonterminal(before, rule)).collect();
    let new = after.nonterminals.iter().filter(is_concerned);
    new.filter(|rule| !old.contains(&printer.nonterminal(after, rule))).map(|rule| rule.owner).collect()
}

/// The nonterminals of `rules` and the helpers that they lead to, each with the rule that led to it.
fn with_helpers(bnf: &Bnf, rules: &BTreeSet<RuleId>) -> Option<Vec<(NonterminalId, RuleId)>> {
    let written = bnf.nonterminals.entries().filter(|(_, rule)| rule.role == Role::Rule && rules.contains(&rule.owner));
    let mut pending = Vec::from_iter(written.rev().map(|(id, rule)| (id, rule.owner)));
    let mut rows = Vec::new();
    while let Some((id, rule)) = pending.pop() {
        if rows.iter().any(|&(known, _)| known == id) {
            continue;
        }
        rows.push((id, rule));
        for callee in Vec::from_iter(bnf.nonterminals[id].calls()).into_iter().rev() {
            match bnf.nonterminals[callee].role {
                _ if rows.len() > MOST_NONTERMINALS => return None,
                Role::Operand | Role::Operators { .. } | Role::Refuse(_) | Role::Guard { .. } => return None,
                Role::Rule | Role::Soft => {}
                _ => pending.push((callee, rule)),
            }
        }
    }
    Some(rows)
}

/// Writes rules. In the grammar language, a helper with one use is written there, as a group or a repetition.
struct Writer<'a> {
    printer: Printer<'a>,
    lowered: &'a Analysed,
    /// The nonterminals that get a rule, with their names.
    names: HashMap<NonterminalId, String>,
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, lowered: &'a Analysed, rows: &[(NonterminalId, RuleId)]) -> Self {
        let bnf = &lowered.bnf;
        let mut uses: HashMap<NonterminalId, usize> = HashMap::new();
        for &(id, _) in rows {
            for alt in &bnf.nonterminals[id].alts {
                let (symbols, _) = without_loop(id, alt);
                symbols
                    .iter()
                    .filter_map(|symbol| symbol.callee())
                    .for_each(|callee| *uses.entry(callee).or_default() += 1);
            }
        }
        let written = grammar.rules.iter().map(|rule| &rule.name).chain(grammar.tokens.iter().map(|token| &token.name));
        let mut taken: HashSet<String> = written.map(|name| identifier(name)).collect();
        let mut names = HashMap::new();
        for &(id, rule) in rows {
            let mut name = grammar.rules[rule].name.clone();
            if bnf.nonterminals[id].role != Role::Rule {
                if uses.get(&id) == Some(&1) && !grammar.textbook {
                    continue;
                }
                while !taken.insert(identifier(&name)) {
                    name.push('\'');
                }
            }
            names.insert(id, name);
        }
        Self { printer: Printer::as_written(grammar), lowered, names }
    }

    fn rule(&self, id: NonterminalId) -> String {
        let alts = &self.lowered.bnf.nonterminals[id].alts;
        let bodies = Vec::from_iter(alts.iter().map(|alt| self.printer.words(self.items(alt.symbols()))));
        let attribute = if !self.printer.grammar.textbook && self.needs_greed(id) { "#[greedy] " } else { "" };
        format!("{attribute}{}", self.printer.rule(&self.names[&id], &bodies))
    }

    /// Whether a nonterminal is written where it is used.
    fn is_inline(&self, id: NonterminalId) -> bool {
        !self.names.contains_key(&id) && !matches!(self.lowered.bnf.nonterminals[id].role, Role::Rule | Role::Soft)
    }

    fn needs_greed(&self, id: NonterminalId) -> bool {
        let Analysed { bnf, analysis } = self.lowered;
        let mut inline = bnf.nonterminals[id].calls().filter(|&callee| callee != id && self.is_inline(callee));
        !analysis.taken_by_greed(bnf, id).is_empty() || inline.any(|callee| self.needs_greed(callee))
    }

    fn items(&self, symbols: impl IntoIterator<Item = Sym>) -> Vec<String> {
        let bnf = &self.lowered.bnf;
        let mut items = Vec::new();
        for symbol in symbols {
            match symbol {
                Sym::Call(id) if self.is_inline(id) => items.extend(self.inline(id)),
                Sym::Call(id) if bnf.nonterminals[id].role == Role::Soft => items.push(self.soft(id)),
                Sym::Call(id) if self.names.contains_key(&id) => items.push(self.printer.name(&self.names[&id])),
                _ => items.push(self.printer.body(bnf, &[symbol])),
            }
        }
        items
    }

    /// `A -> α A | β | ε` as `(α)* (β)?`.
    fn inline(&self, id: NonterminalId) -> Vec<String> {
        let mut rounds = Vec::new();
        let mut ends = Vec::new();
        for alt in &self.lowered.bnf.nonterminals[id].alts {
            let (symbols, loops) = without_loop(id, alt);
            (if loops { &mut rounds } else { &mut ends }).push(self.items(symbols));
        }
        let can_be_empty = ends.iter().any(Vec::is_empty);
        ends.retain(|items| !items.is_empty());

        let mut items = Vec::from_iter((!rounds.is_empty()).then(|| group(&rounds) + "*"));
        match &ends[..] {
            [] => {}
            _ if can_be_empty => items.push(group(&ends) + "?"),
            [only] => items.extend(only.iter().cloned()),
            _ => items.push(group(&ends)),
        }
        items
    }

    /// A token, without those of its soft keywords that the helper `id` does not take.
    fn soft(&self, id: NonterminalId) -> String {
        let leads = self.lowered.bnf.nonterminals[id].alts.iter().filter_map(|alt| alt.symbols().next());
        let taken = Vec::from_iter(leads.filter_map(Sym::token));
        let excepted = self.printer.grammar.tokens[taken[0]].soft.iter().filter(|keyword| !taken.contains(keyword));
        Vec::from_iter([&taken[0]].into_iter().chain(excepted).map(|&token| self.printer.token(token))).join(" - ")
    }
}

/// The real symbols of a production of `id` without a call of `id` at their end, and whether there was one.
fn without_loop(id: NonterminalId, alt: &Alt) -> (Vec<Sym>, bool) {
    let mut symbols = Vec::from_iter(alt.symbols());
    let loops = symbols.pop_if(|last| *last == Sym::Call(id)).is_some();
    (symbols, loops)
}

/// Alternatives as one item that `*` or `?` can follow.
fn group(alternatives: &[Vec<String>]) -> String {
    let text = Vec::from_iter(alternatives.iter().map(|items| items.join(" "))).join(" | ");
    let is_one_word = !text.contains(' ') && !text.ends_with(['*', '?']);
    if is_one_word { text } else { format!("({text})") }
}
