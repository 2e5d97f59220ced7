//! Finds a fix for a conflict. A fix is named only after the grammar with it has been analysed and the conflict is
//! gone. Greed, the one fix that can cost valid input, is named with what a search for such input found.

use super::example::cost_in_words;
use super::{Conflict, ConflictKind, conflicts, operators};
use crate::analysis::Analysed;
use crate::bnf::{Nonterminal, Role, Sym};
use crate::diagnostic::{Change, Fix, join};
use crate::difference::{Difference, lost};
use crate::ids::{IdVec, NonterminalId, ProductionId, RuleId, TokenId};
use crate::lower::lower;
use crate::model::Grammar;
use crate::print::Printer;
use crate::rewrite::running;
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

/// The most rules shown as a rewrite by hand.
const MOST_RULES: usize = 12;
/// How often the cost of greed is sought for one rule by itself.
const RULES_SEARCHED: usize = 8;

/// Where the user sets options, so that help can say how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// In the grammar.
    Rust,
    /// By flags.
    CommandLine,
    /// By the switches of a page.
    Page,
    /// Nobody will read the help, so none is worked out.
    Nobody,
}

/// Lines of a diagnostic, with their headings.
type Lines = Vec<(&'static str, String)>;

/// A fix.
pub(super) struct Advice {
    pub lines: Lines,
    /// Whether it loses valid input.
    pub is_trade: bool,
    /// The same for an editor, if the grammar's text can say it.
    pub fix: Option<Fix>,
}

fn by_hand_line(by_hand: Option<&(BTreeSet<RuleId>, String)>) -> (&'static str, String) {
    ("by hand", by_hand.map_or("`ll1 rewrite` prints the whole new grammar".into(), |(_, text)| text.clone()))
}

fn length(lost: &Difference) -> Option<usize> {
    if let Difference::Found { input, .. } = lost { Some(input.len()) } else { None }
}

/// The grammar with one kind of fix applied wherever it fits.
struct Trial {
    grammar: Grammar,
    lowered: Analysed,
    /// The tokens on which each rule still has a conflict. Left recursion counts as one on the end of input too.
    left: HashMap<RuleId, BTreeSet<TokenId>>,
    /// The input that it costs.
    lost: OnceCell<Difference>,
}

fn tokens_by_rule<'a>(conflicts: impl IntoIterator<Item = &'a Conflict>) -> HashMap<RuleId, BTreeSet<TokenId>> {
    let mut by_rule: HashMap<RuleId, BTreeSet<TokenId>> = HashMap::new();
    for conflict in conflicts {
        let mut tokens = conflict.tokens();
        tokens.extend(matches!(conflict.kind, ConflictKind::LeftRecursion(_)).then_some(TokenId::END));
        conflict.rules.iter().for_each(|&rule| by_rule.entry(rule).or_default().extend(tokens.iter().copied()));
    }
    by_rule
}

impl Trial {
    fn new(grammar: &Grammar, fix: impl FnOnce(&mut Grammar)) -> Option<Self> {
        let (mut grammar, mut errors) = (grammar.clone(), Vec::new());
        fix(&mut grammar);
        let lowered = running(&grammar, &Analysed::new(lower(&grammar, &BTreeSet::new(), &mut errors)));
        (!errors.iter().any(crate::diagnostic::Diagnostic::is_error)).then(|| Self {
            left: tokens_by_rule(&conflicts(&lowered)),
            lowered,
            grammar,
            lost: OnceCell::new(),
        })
    }
}

pub(super) struct Adviser<'a> {
    grammar: &'a Grammar,
    /// The grammar that runs.
    lowered: &'a Analysed,
    /// The tokens on which each rule has a conflict now.
    before: HashMap<RuleId, BTreeSet<TokenId>>,
    host: Host,
    alternatives: IdVec<RuleId, Vec<ProductionId>>,
    /// With precedence, with rewriting, greedy, and with both of the last.
    trials: [OnceCell<Option<Trial>>; 4],
    searches: RefCell<Range<usize>>,
}

impl<'a> Adviser<'a> {
    pub fn new(grammar: &'a Grammar, lowered: &'a Analysed, conflicts: &[Conflict], host: Host) -> Self {
        Self {
            grammar,
            lowered,
            before: tokens_by_rule(conflicts),
            host,
            alternatives: grammar.alternatives(),
            trials: Default::default(),
            searches: RefCell::new(0..RULES_SEARCHED),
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

    /// The best fix that removes `conflict`. Those that lose no input come first.
    pub fn advise(&self, conflict: &Conflict) -> Option<Advice> {
        let lossless = self.precedence(conflict).or_else(|| self.rewriting(conflict));
        lossless.or_else(|| {
            let plain = self.greed(conflict, false);
            if self.grammar.options.rewrite || plain.as_ref().is_some_and(|(_, lost)| lost.is_none()) {
                return plain.map(|(advice, _)| advice);
            }
            // The longer the shortest input that it loses, the better.
            let both = self.greed(conflict, true);
            both.into_iter().chain(plain).max_by_key(|(_, lost)| lost.unwrap_or(usize::MAX)).map(|(advice, _)| advice)
        })
    }

    fn rewriting(&self, conflict: &Conflict) -> Option<Advice> {
        let fix = |grammar: &mut Grammar| grammar.options.rewrite = true;
        let trial = (!self.grammar.options.rewrite).then(|| self.removes(conflict, 1, fix))??;
        let work = if let ConflictKind::LeftRecursion(_) = conflict.kind {
            "the left recursion removed"
        } else {
            "it left-factored"
        };
        let rewrite = self.switch("rewrite");
        let help = format!("{rewrite} to have {work} for you; actions and trees still follow the grammar as written");
        let by_hand = self.by_hand(conflict, trial);
        let lines = vec![("help", help), by_hand_line(by_hand.as_ref())];
        let fix = if self.grammar.textbook {
            by_hand.map(|(rules, text)| Fix {
                title: format!("Rewrite {}", self.names(&rules)),
                changes: vec![self.replace(&rules, text)],
            })
        } else {
            Some(Fix { title: "Add `option rewrite;`".into(), changes: vec![Change::Option("rewrite")] })
        };
        Some(Advice { lines, is_trade: false, fix })
    }

    fn names(&self, rules: &BTreeSet<RuleId>) -> String {
        join(rules.iter().map(|&rule| format!("`{}`", self.grammar.rules[rule].name)), "and")
    }

    fn replace(&self, rules: &BTreeSet<RuleId>, text: String) -> Change {
        Change::Rules(rules.iter().map(|&rule| self.grammar.rules[rule].loc).collect(), text)
    }

    /// Greed as a fix, perhaps with rewriting turned on, and the length of a shortest input that it loses.
    fn greed(&self, conflict: &Conflict, rewrite: bool) -> Option<(Advice, Option<usize>)> {
        let fix = |grammar: &mut Grammar, rules: &BTreeSet<RuleId>| {
            // A textbook has no attributes, only the switch for all rules.
            let marked = grammar.rules.ids().filter(|rule| self.grammar.textbook || rules.contains(rule));
            marked.for_each(|rule| grammar.rules[rule].attributes.greedy = true);
            grammar.options.rewrite |= rewrite;
        };
        let all: BTreeSet<RuleId> = self.before.keys().copied().collect();
        let trial = self.removes(conflict, 2 + usize::from(rewrite), |grammar| fix(grammar, &all))?;
        let together = trial.lost.get_or_init(|| lost(self.lowered, &trial.lowered));

        // What is lost may be owed to the greed of another rule.
        let is_shared = length(together).is_some() && !self.grammar.textbook && conflict.rules != all;
        let alone = (is_shared && self.searches.borrow_mut().next().is_some())
            .then(|| Trial::new(self.grammar, |grammar| fix(grammar, &conflict.rules)))
            .flatten()
            .map(|own| lost(self.lowered, &own.lowered));
        let others =
            || format!("if the other rules with conflicts are greedy too, {}", cost_in_words(self.grammar, together));
        let cost = match &alone {
            Some(own @ Difference::NoneUpTo(_)) => format!("{};\n{}", cost_in_words(self.grammar, own), others()),
            None if is_shared => others(),
            own => cost_in_words(self.grammar, own.as_ref().unwrap_or(together)),
        };

        let mark = if self.grammar.textbook {
            self.switch("greedy")
        } else {
            format!("mark {} with #[greedy]", self.names(&conflict.rules))
        };
        let first = if rewrite { format!("{}, and ", self.switch("rewrite")) } else { String::new() };
        let help = format!("{first}{mark} to give the token to the innermost part that can take it;\n{cost}");
        let lines = [("help", help)]
            .into_iter()
            .chain(rewrite.then(|| by_hand_line(self.by_hand(conflict, trial).as_ref())))
            .collect();
        let lost = length(alone.as_ref().unwrap_or(together));
        let fix = (!self.grammar.textbook).then(|| {
            let marks =
                conflict.rules.iter().map(|&rule| Change::Attribute(self.grammar.rules[rule].loc, "#[greedy]".into()));
            let warning = if lost.is_some() { ", which loses valid input" } else { "" };
            let title = format!("{first}{mark}{warning}");
            Fix {
                title: title[..1].to_uppercase() + &title[1..],
                changes: rewrite.then_some(Change::Option("rewrite")).into_iter().chain(marks).collect(),
            }
        });
        Some((Advice { lines, is_trade: lost.is_some(), fix }, lost))
    }

    /// How the user turns an option on.
    fn switch(&self, option: &str) -> String {
        match self.host {
            Host::CommandLine if self.grammar.textbook => format!("pass `--{option}`"),
            Host::Page if self.grammar.textbook => format!("turn on `{option}`"),
            _ => format!("add `option {option};`"),
        }
    }

    fn precedence(&self, conflict: &Conflict) -> Option<Advice> {
        let levels = |rule: RuleId| {
            operators::levels(self.grammar, &self.alternatives[rule])
                .filter(|_| self.grammar.rules[rule].precedence.is_empty())
        };
        // Rewriting turns the left recursion of operators into a conflict in their loop.
        let recurses = self.grammar.options.rewrite || matches!(conflict.kind, ConflictKind::LeftRecursion(_));
        let &rule = conflict.rules.iter().find(|&&rule| recurses && levels(rule).is_some())?;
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
        let (layers, own) =
            (operators::layers(printer, rule, &self.alternatives[rule], levels), BTreeSet::from([rule]));
        let change = if self.grammar.textbook {
            self.replace(&own, layers.clone())
        } else {
            Change::Attribute(self.grammar.rules[rule].loc, printer.precedence(levels))
        };
        let fix =
            Fix { title: format!("Give the operators of {} the usual order", self.names(&own)), changes: vec![change] };
        Some(Advice { lines: vec![("help", help), ("by hand", layers)], is_trade: false, fix: Some(fix) })
    }

    /// The rules that rewriting changes for `conflict`, and their new text with its helpers, unless that is long.
    fn by_hand(&self, conflict: &Conflict, trial: &Trial) -> Option<(BTreeSet<RuleId>, String)> {
        let (printer, bnf) = (Printer::as_written(self.grammar), &trial.lowered.bnf);
        let before: HashMap<&str, &Nonterminal> =
            self.lowered.bnf.nonterminals.iter().map(|rule| (&*rule.name, rule)).collect();
        let changed = |rule: &Nonterminal| {
            before
                .get(&*rule.name)
                .is_none_or(|old| printer.nonterminal(&self.lowered.bnf, old) != printer.nonterminal(bnf, rule))
        };
        // A FIRST/FOLLOW conflict is mended where its rule is used.
        let users: BTreeSet<RuleId> = (self.lowered.bnf.nonterminals.iter())
            .filter(|rule| {
                conflict.kind == ConflictKind::FirstFollow
                    && rule.calls().any(|callee| conflict.rules.contains(&self.lowered.bnf.nonterminals[callee].owner))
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
        (1..=MOST_RULES).contains(&rules.len()).then(|| (touched, rules.join("\n")))
    }
}
