//! Finds a fix for a conflict. A fix is named only after the grammar with it has been analysed and the conflict is
//! gone.

use super::{Conflict, Kind, conflicts, operators};
use crate::analysis::Analysed;
use crate::bnf::{Nonterminal, Role, Sym};
use crate::diagnostic::join;
use crate::ids::{IdVec, NonterminalId, ProductionId, RuleId, TokenId};
use crate::lower::lower;
use crate::model::Grammar;
use crate::print::Printer;
use crate::rewrite::running;
use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

/// The most rules shown as a rewrite by hand.
const MOST_RULES: usize = 12;

/// Where the user sets options, so that help can say how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// In the grammar.
    Rust,
    /// By flags.
    CommandLine,
}

/// The grammar with one kind of fix applied wherever it fits.
struct Trial {
    grammar: Grammar,
    lowered: Analysed,
    /// The tokens on which each rule still has a conflict. Left recursion counts as one on the end of input too.
    left: HashMap<RuleId, BTreeSet<TokenId>>,
}

fn tokens_by_rule<'a>(conflicts: impl IntoIterator<Item = &'a Conflict>) -> HashMap<RuleId, BTreeSet<TokenId>> {
    let mut by_rule: HashMap<RuleId, BTreeSet<TokenId>> = HashMap::new();
    for conflict in conflicts {
        let mut tokens = conflict.tokens();
        tokens.extend(matches!(conflict.kind, Kind::LeftRecursion(_)).then_some(TokenId::END));
        conflict.rules.iter().for_each(|&rule| by_rule.entry(rule).or_default().extend(tokens.iter().copied()));
    }
    by_rule
}

impl Trial {
    fn new(grammar: &Grammar, fix: impl FnOnce(&mut Grammar)) -> Option<Self> {
        let (mut grammar, mut errors) = (grammar.clone(), Vec::new());
        fix(&mut grammar);
        let lowered = running(&grammar, &Analysed::new(lower(&grammar, grammar.options.rewrite, &mut errors)));
        errors.is_empty().then(|| Self { left: tokens_by_rule(&conflicts(&lowered)), lowered, grammar })
    }
}

pub(super) struct Adviser<'a> {
    grammar: &'a Grammar,
    written: &'a Analysed,
    /// The tokens on which each rule has a conflict now.
    before: HashMap<RuleId, BTreeSet<TokenId>>,
    host: Host,
    alternatives: IdVec<RuleId, Vec<ProductionId>>,
    /// With precedence, with rewriting, greedy, and with both of the last.
    trials: [OnceCell<Option<Trial>>; 4],
}

impl<'a> Adviser<'a> {
    pub fn new(grammar: &'a Grammar, written: &'a Analysed, conflicts: &[Conflict], host: Host) -> Self {
        Self {
            grammar,
            written,
            before: tokens_by_rule(conflicts),
            host,
            alternatives: grammar.alternatives(),
            trials: Default::default(),
        }
    }

    /// The trial, if it leaves the rules of `conflict` with nothing but other conflicts that they have now.
    fn removes(&self, conflict: &Conflict, trial: usize, fix: impl FnOnce(&mut Grammar)) -> Option<&Trial> {
        let trial = self.trials[trial].get_or_init(|| Trial::new(self.grammar, fix)).as_ref()?;
        let own = tokens_by_rule([conflict]);
        let is_other = |rule: &RuleId, token: &TokenId| self.before[rule].contains(token) && !own[rule].contains(token);
        let elsewhere = trial.left.keys().all(|rule| self.before.contains_key(rule));
        let gone = conflict
            .rules
            .iter()
            .all(|rule| trial.left.get(rule).is_none_or(|left| left.iter().all(|token| is_other(rule, token))));
        (gone && elsewhere).then_some(trial)
    }

    /// The lines of help for `conflict`, with their headings. None if no fix that we know removes it.
    pub fn advise(&self, conflict: &Conflict) -> Option<Vec<(&'static str, String)>> {
        let greedy =
            |grammar: &mut Grammar| self.before.keys().for_each(|&rule| grammar.rules[rule].attributes.greedy = true);
        let rewriting = !self.grammar.options.rewrite;
        let rewrite = self.switch("rewrite");
        if let Some(lines) = self.precedence(conflict) {
            return Some(lines);
        }
        if rewriting && let Some(trial) = self.removes(conflict, 1, |grammar| grammar.options.rewrite = true) {
            let work = if let Kind::LeftRecursion(_) = conflict.kind {
                "the left recursion removed"
            } else {
                "it left-factored"
            };
            let help =
                format!("{rewrite} to have {work} for you; actions and trees still follow the grammar as written");
            return Some([("help", help)].into_iter().chain(self.by_hand(conflict, trial)).collect());
        }
        let mark = if self.grammar.textbook {
            self.switch("greedy")
        } else {
            format!(
                "mark {} with #[greedy]",
                join(conflict.rules.iter().map(|&rule| format!("`{}`", self.grammar.rules[rule].name)), "and")
            )
        };
        let effect = "to give the token to the innermost part that can take it;\nan input that parses only the other \
                      way is then an error";
        if self.removes(conflict, 2, greedy).is_some() {
            return Some(vec![("help", format!("{mark} {effect}"))]);
        }
        let both = |grammar: &mut Grammar| {
            greedy(grammar);
            grammar.options.rewrite = true;
        };
        let trial = rewriting.then(|| self.removes(conflict, 3, both))??;
        let by_hand = self.by_hand(conflict, trial);
        Some([("help", format!("{rewrite}, and {mark} {effect}"))].into_iter().chain(by_hand).collect())
    }

    /// How the user turns an option on.
    fn switch(&self, option: &str) -> String {
        match self.host {
            Host::CommandLine if self.grammar.textbook => format!("pass `--{option}`"),
            _ => format!("add `option {option};`"),
        }
    }

    fn precedence(&self, conflict: &Conflict) -> Option<Vec<(&'static str, String)>> {
        let levels = |rule: RuleId| {
            operators::levels(self.grammar, &self.alternatives[rule])
                .filter(|_| self.grammar.rules[rule].precedence.is_empty())
        };
        let &rule = conflict
            .rules
            .iter()
            .find(|&&rule| matches!(conflict.kind, Kind::LeftRecursion(_)) && levels(rule).is_some())?;
        let fix = |grammar: &mut Grammar| {
            self.before
                .keys()
                .filter_map(|&rule| Some((rule, levels(rule)?)))
                .for_each(|(rule, levels)| grammar.rules[rule].precedence = levels)
        };
        let levels = &self.removes(conflict, 0, fix)?.grammar.rules[rule].precedence;
        let printer = Printer::as_written(self.grammar);
        let help = if self.grammar.textbook {
            "the operators have no order, so the grammar is ambiguous; give each level a rule, loosest first".into()
        } else {
            format!(
                "say how the operators of `{}` bind, loosest first:\n{}",
                self.grammar.rules[rule].name,
                printer.precedence(levels)
            )
        };
        Some(vec![("help", help), ("by hand", operators::layers(printer, rule, &self.alternatives[rule], levels))])
    }

    /// The rules of `conflict` as rewriting left them, with the helpers that they use.
    fn by_hand(&self, conflict: &Conflict, trial: &Trial) -> Option<(&'static str, String)> {
        let (printer, bnf) = (Printer::as_written(self.grammar), &trial.lowered.bnf);
        let before: HashMap<&str, &Nonterminal> =
            self.written.bnf.nonterminals.iter().map(|rule| (&*rule.name, rule)).collect();
        let changed = |rule: &Nonterminal| {
            before
                .get(&*rule.name)
                .is_none_or(|old| printer.nonterminal(&self.written.bnf, old) != printer.nonterminal(bnf, rule))
        };
        // A FIRST/FOLLOW conflict is mended where its rule is used.
        let users: BTreeSet<RuleId> = (self.written.bnf.nonterminals.iter())
            .filter(|rule| {
                conflict.kind == Kind::FirstFollow
                    && rule.calls().any(|callee| conflict.rules.contains(&self.written.bnf.nonterminals[callee].owner))
            })
            .map(|rule| rule.owner)
            .collect();
        let touched: BTreeSet<RuleId> = bnf
            .nonterminals
            .iter()
            .filter(|rule| (conflict.rules.contains(&rule.owner) || users.contains(&rule.owner)) && changed(rule))
            .map(|rule| rule.owner)
            .collect();
        let mut shown: Vec<_> = bnf
            .nonterminals
            .entries()
            .filter(|(_, rule)| rule.role == Role::Rule && touched.contains(&rule.owner))
            .map(|(id, _)| id)
            .collect();
        let mut next = 0;
        while let Some(&id) = shown.get(next).filter(|_| shown.len() <= MOST_RULES) {
            for symbol in bnf.nonterminals[id].alts.iter().flat_map(|alt| &alt.body) {
                if let &Sym::Call(callee) = symbol
                    && bnf.nonterminals[callee].role != Role::Rule
                    && !shown.contains(&callee)
                {
                    shown.push(callee);
                }
            }
            next += 1;
        }
        let needs_greed = |id| !self.grammar.textbook && !trial.lowered.analysis.taken_by_greed(bnf, id).is_empty();
        let rule = |&id: &NonterminalId| {
            format!(
                "{}{}",
                if needs_greed(id) { "#[greedy] " } else { "" },
                printer.nonterminal(bnf, &bnf.nonterminals[id])
            )
        };
        let rules: Vec<String> = shown.iter().map(rule).collect();
        Some((
            "by hand",
            if (1..=MOST_RULES).contains(&rules.len()) {
                rules.join("\n")
            } else {
                "`ll1 rewrite` prints the whole new grammar".into()
            },
        ))
    }
}
