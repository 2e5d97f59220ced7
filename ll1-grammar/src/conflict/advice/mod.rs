//! Finds a fix for a conflict. A fix is named only after the grammar with it has been analysed and the conflict is
//! gone. Greed and guards can cost valid input, so they are named with what a search for such input found.

mod automatic;
mod by_hand;
mod guarding;
mod guards;
mod operators;
mod soft;
mod trial;

pub(crate) use automatic::{with_guards, with_ordered_guards};

use super::cause::Case;
use super::cost::{cost, cost_in_words};
use super::decision::{Conflict, ConflictKind};
use crate::analysis::Analysed;
use crate::bnf::Doubt;
use crate::difference::{Difference, STEPS_FOR_GREED};
use crate::ids::{IdVec, ProductionId, RuleId};
use crate::overlap::Cause;
use crate::print::Printer;
use crate::work::Limit;
use by_hand::{ByHand, by_hand};
use ll1_syntax::diagnostic::{Change, Fix, join};
use ll1_syntax::model::{Grammar, Level};
use soft::Exception;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use trial::{Likeness, Trial, likeness};

/// The most steps for trying one fix.
const STEPS_FOR_A_TRIAL: usize = 600_000;
/// About how many searches for lost input it takes to choose a guard.
const SEARCHES_FOR_A_GUARD: usize = 4;
/// The most names that are tried without a soft keyword, for one conflict.
const EXCEPTIONS: usize = 3;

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
pub(super) type Lines = Vec<(&'static str, String)>;

/// A fix.
pub(super) struct Advice {
    pub lines: Lines,
    /// Whether it is all that the user needs to know. Otherwise it has a price, or does half the job.
    pub is_free: bool,
    /// The same for an editor, if the grammar's text can say it.
    pub fix: Option<Fix>,
}

/// A change to the grammar that is tried.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Remedy {
    /// The usual levels, for each rule with a conflict that has operators.
    Precedence,
    Rewriting,
    Order,
    Exception(Exception),
    /// These rules are greedy.
    Greed(BTreeSet<RuleId>),
    GreedAndRewriting(BTreeSet<RuleId>),
    Guards(Vec<guards::Target>),
}

pub(super) struct Adviser<'a> {
    grammar: &'a Grammar,
    /// The grammar that runs, and its conflicts.
    lowered: &'a Analysed,
    conflicts: &'a [Conflict],
    host: Host,
    alternatives: IdVec<RuleId, Vec<ProductionId>>,
    /// Each is `None` if the steps ran out, and has none inside if the remedy does not fit.
    trials: HashMap<Remedy, Option<Option<Rc<Trial>>>>,
    costs: HashMap<Remedy, Difference>,
    /// For the whole grammar.
    limit: Limit<'a>,
    /// Whether the limit kept a fix for the last conflict from being tried.
    pub is_cut_short: bool,
}

impl<'a> Adviser<'a> {
    pub fn new(
        grammar: &'a Grammar,
        lowered: &'a Analysed,
        conflicts: &'a [Conflict],
        host: Host,
        limit: Limit<'a>,
    ) -> Self {
        Self {
            grammar,
            lowered,
            conflicts,
            host,
            alternatives: grammar.alternatives(),
            trials: HashMap::new(),
            costs: HashMap::new(),
            limit,
            is_cut_short: false,
        }
    }

    /// The best fix for `conflict`, which may have a `case` that shows it. Those that lose no input come first.
    pub fn advise(&mut self, conflict: &Conflict, case: Option<&Case>) -> Option<Advice> {
        let cause = case.and_then(Case::cause);
        self.is_cut_short = false;
        if let Some(advice) = self.precedence(conflict).or_else(|| self.rewriting(conflict)) {
            return Some(advice);
        }
        if let Some(mut advice) = self.exception(conflict) {
            advice.lines.extend(self.order(conflict, cause).into_iter().flat_map(|order| order.lines));
            return Some(advice);
        }
        let greed = self.best_greed(conflict);
        if greed.as_ref().is_some_and(|greed| greed.is_free) {
            return greed;
        }
        if let Some(advice) = self.partial_rewriting(conflict, cause).or_else(|| self.order(conflict, cause)) {
            return Some(advice);
        }
        let guards = self.best_guards(conflict, case.map_or(0, |case| case.example.prefix.len()));
        match guards.map(|guards| self.guard_advice(&guards)) {
            // The note says why one token is not enough.
            Some(free @ Advice { is_free: true, .. }) => Some(Advice { is_free: false, ..free }),
            trade => greed.or(trade),
        }
    }

    fn apply(&self, remedy: &Remedy, grammar: &mut Grammar) {
        match remedy {
            Remedy::Precedence => {
                for &rule in self.conflicts.iter().flat_map(|conflict| &conflict.rules) {
                    if let Some(levels) = self.levels(rule) {
                        grammar.rules[rule].precedence = levels;
                    }
                }
            }
            Remedy::Rewriting => {}
            Remedy::Order => grammar.options.ordered = true,
            Remedy::Exception(exception) => exception.apply(grammar),
            Remedy::Guards(targets) => targets.iter().for_each(|target| target.apply(grammar)),
            Remedy::Greed(rules) | Remedy::GreedAndRewriting(rules) => {
                rules.iter().for_each(|&rule| grammar.rules[rule].attributes.greedy = true);
            }
        }
        grammar.options.rewrite |= matches!(remedy, Remedy::Rewriting | Remedy::Order | Remedy::GreedAndRewriting(_));
    }

    fn trial(&mut self, remedy: &Remedy) -> Option<Rc<Trial>> {
        if !self.trials.contains_key(remedy) {
            let limit = self.limit.at_most(STEPS_FOR_A_TRIAL);
            let trial =
                (!limit.is_reached()).then(|| Trial::new(self.grammar, limit, |grammar| self.apply(remedy, grammar)));
            let outcome = trial.filter(|_| !limit.is_reached()).map(|trial| trial.map(Rc::new));
            self.trials.insert(remedy.clone(), outcome);
        }
        self.is_cut_short |= self.trials[remedy].is_none();
        self.trials[remedy].clone().flatten()
    }

    /// The trial of `remedy`, if that removes `conflict`.
    fn removal(&mut self, conflict: &Conflict, remedy: &Remedy) -> Option<Rc<Trial>> {
        self.trial(remedy).filter(|trial| trial.removes(conflict, self.conflicts))
    }

    /// The usual levels for a rule that has operators and no levels yet.
    fn levels(&self, rule: RuleId) -> Option<Vec<Level>> {
        operators::levels(self.grammar, &self.alternatives[rule])
            .filter(|_| self.grammar.rules[rule].precedence.is_empty())
    }

    fn precedence(&mut self, conflict: &Conflict) -> Option<Advice> {
        // Rewriting turns the left recursion of operators into a conflict in their loop.
        if !self.grammar.options.rewrite && conflict.kind != ConflictKind::LeftRecursion {
            return None;
        }
        let (rule, levels) = conflict.rules.iter().find_map(|&rule| Some((rule, self.levels(rule)?)))?;
        self.removal(conflict, &Remedy::Precedence)?;

        let printer = Printer::as_written(self.grammar);
        let rules = BTreeSet::from([rule]);
        let layers = operators::layers(printer, rule, &self.alternatives[rule], &levels);
        let (help, change) = if self.grammar.textbook {
            let help =
                "the operators have no order, so the grammar is ambiguous; give each level a rule, loosest first";
            (help.into(), self.replace(&rules, layers.clone()))
        } else {
            let attribute = printer.precedence(&levels);
            let help = format!("say how the operators of {} bind, loosest first:\n{attribute}", self.names(&rules));
            (help, Change::Attribute(self.grammar.rules[rule].loc, attribute))
        };
        let mut lines = vec![("help", help)];
        lines.extend(self.grammar.rules[rule].instance.is_none().then_some(("by hand", layers)));
        let title = format!("Give the operators of {} the usual order", self.names(&rules));
        Some(Advice { lines, is_free: true, fix: Some(Fix { title, changes: vec![change] }) })
    }

    fn rewriting(&mut self, conflict: &Conflict) -> Option<Advice> {
        if self.grammar.options.rewrite {
            return None;
        }
        let trial = self.removal(conflict, &Remedy::Rewriting)?;
        let help = format!("{}; actions and trees still follow the grammar as written", self.rewriting_help(conflict));
        let by_hand = by_hand(self.grammar, [self.lowered, &trial.lowered], conflict);
        let lines = vec![("help", help), by_hand_line(by_hand.as_ref())];
        let fix = if self.grammar.textbook {
            by_hand.map(|ByHand { rules, text }| Fix {
                title: format!("Rewrite {}", self.names(&rules)),
                changes: vec![self.replace(&rules, text)],
            })
        } else {
            Some(option_fix("rewrite"))
        };
        Some(Advice { lines, is_free: true, fix })
    }

    /// Rewriting, where it settles the alternatives shown but leaves some other conflict in their rule.
    fn partial_rewriting(&mut self, conflict: &Conflict, cause: Option<Cause>) -> Option<Advice> {
        if self.grammar.options.rewrite || cause.is_some() {
            return None;
        }
        let trial = self.trial(&Remedy::Rewriting)?;
        let stays = |left: &Conflict| match conflict.kind {
            ConflictKind::LeftRecursion => left.kind == conflict.kind && likeness(left, conflict) > Likeness::None,
            _ => likeness(left, conflict) >= Likeness::Place,
        };
        if trial.conflicts.iter().any(stays) {
            return None;
        }
        let help = format!("{}; it then shows the conflicts that it cannot remove", self.rewriting_help(conflict));
        let fix = (!self.grammar.textbook).then(|| option_fix("rewrite"));
        Some(Advice { lines: vec![("help", help)], is_free: true, fix })
    }

    fn rewriting_help(&self, conflict: &Conflict) -> String {
        let work = if conflict.cycle.is_empty() { "it left-factored" } else { "the left recursion removed" };
        format!("{} to have {work} for you", self.switch("rewrite"))
    }

    fn order(&mut self, conflict: &Conflict, cause: Option<Cause>) -> Option<Advice> {
        if self.grammar.textbook || self.grammar.options.ordered || cause != Some(Cause::Ambiguity) {
            return None;
        }
        self.removal(conflict, &Remedy::Order)?;
        let help = "add `option ordered;` to give such an input to the alternative that is written first";
        Some(Advice { lines: vec![("help", help.into())], is_free: false, fix: Some(option_fix("ordered")) })
    }

    fn exception(&mut self, conflict: &Conflict) -> Option<Advice> {
        let mut exceptions = soft::exceptions(self.grammar, conflict).into_iter().take(EXCEPTIONS);
        let found = exceptions.find(|found| self.removal(conflict, &Remedy::Exception(found.clone())).is_some())?;

        let name = self.grammar.spelling(found.token);
        let keywords = Vec::from_iter(found.keywords.iter().map(|&keyword| self.grammar.spelling(keyword)));
        let text = format!("{name} - {}", keywords.join(" - "));
        let help = format!(
            "write `{text}` for the {name} that can come first in `{}`, so that {} is always a keyword there",
            self.grammar.rules[found.rule].name,
            join(keywords, "or"),
        );
        let fix = Fix { title: format!("Write `{text}`"), changes: vec![Change::Name(found.place, name, text)] };
        Some(Advice { lines: vec![("help", help)], is_free: false, fix: Some(fix) })
    }

    /// Greed by itself, or with rewriting if that loses less.
    fn best_greed(&mut self, conflict: &Conflict) -> Option<Advice> {
        // A textbook has no attributes, only the switch for all rules.
        let rules = if self.grammar.textbook { self.grammar.rules.ids().collect() } else { conflict.rules.clone() };
        let can_end = conflict.clashes.iter().all(|clash| clash.doubt == Doubt::Follow);
        let mut remedies = Vec::from_iter(can_end.then(|| Remedy::Greed(rules.clone())));
        remedies.extend((!self.grammar.options.rewrite).then(|| Remedy::GreedAndRewriting(rules.clone())));

        // The longer the shortest input that a fix loses, the better.
        let mut best: Option<(usize, Advice)> = None;
        for remedy in remedies {
            let Some(trial) = self.removal(conflict, &remedy) else { continue };
            let lost = self.cost(&remedy, &trial, &rules);
            let advice = self.greed(conflict, &trial, &lost);
            match lost {
                Difference::NoneUpTo(_) => return Some(advice),
                Difference::Found { input, .. } if best.as_ref().is_none_or(|(length, _)| input.len() > *length) => {
                    best = Some((input.len(), advice));
                }
                Difference::Found { .. } => {}
            }
        }
        best.map(|(_, advice)| advice)
    }

    /// What greed or guards in `rules` lose. The search gets a share of the steps, so that later ones have some too.
    fn cost(&mut self, remedy: &Remedy, trial: &Trial, rules: &BTreeSet<RuleId>) -> Difference {
        let searches = match remedy {
            Remedy::Guards(_) => self.conflicts.len() + SEARCHES_FOR_A_GUARD,
            _ if self.grammar.textbook => 1,
            _ => self.conflicts.len(),
        };
        let limit = self.limit.at_most(STEPS_FOR_GREED.min(self.limit.left() / (searches + 1)));
        let search = || cost([self.lowered, &trial.lowered], rules, limit);
        self.costs.entry(remedy.clone()).or_insert_with(search).clone()
    }

    /// The advice to do what `trial` did for `conflict`: greed, perhaps with rewriting.
    fn greed(&self, conflict: &Conflict, trial: &Trial, lost: &Difference) -> Advice {
        let is_free = matches!(lost, Difference::NoneUpTo(_));
        let adds_rewriting = trial.grammar.options.rewrite && !self.grammar.options.rewrite;
        let mut deed = if self.grammar.textbook {
            self.switch("greedy")
        } else {
            format!("mark {} with #[greedy]", self.names(&conflict.rules))
        };
        if adds_rewriting {
            deed = format!("{}, and {deed}", self.switch("rewrite"));
        }

        let cost = cost_in_words(self.grammar, lost, "greed");
        let mut lines =
            vec![("help", format!("{deed} to give the token to the innermost part that can take it;\n{cost}"))];
        if adds_rewriting {
            lines.push(by_hand_line(by_hand(self.grammar, [self.lowered, &trial.lowered], conflict).as_ref()));
        }

        let warning = if is_free { "" } else { ", which loses valid input" };
        let rules = conflict.rules.iter().map(|&rule| &self.grammar.rules[rule]);
        let fix = if self.grammar.textbook {
            let added = rules.clone().map(|rule| (rule.loc, format!("%greedy {}", rule.name)));
            let rewrite = rules.take(usize::from(adds_rewriting)).map(|rule| (rule.loc, "%rewrite".into()));
            let changes = rewrite.chain(added).map(|(loc, line)| Change::Line(loc, line)).collect();
            Fix { title: format!("Mark {} with %greedy{warning}", self.names(&conflict.rules)), changes }
        } else {
            let option = adds_rewriting.then_some(Change::Option("rewrite"));
            let changes = option.into_iter().chain(rules.map(|rule| Change::Attribute(rule.loc, "#[greedy]".into())));
            Fix { title: format!("{}{}{warning}", deed[..1].to_uppercase(), &deed[1..]), changes: changes.collect() }
        };
        Advice { lines, is_free, fix: Some(fix) }
    }

    fn names(&self, rules: &BTreeSet<RuleId>) -> String {
        join(rules.iter().map(|&rule| format!("`{}`", self.grammar.rules[rule].name)), "and")
    }

    fn replace(&self, rules: &BTreeSet<RuleId>, text: String) -> Change {
        Change::Rules(rules.iter().map(|&rule| self.grammar.rules[rule].loc).collect(), text)
    }

    /// How the user turns an option on.
    fn switch(&self, option: &str) -> String {
        match self.host {
            Host::CommandLine if self.grammar.textbook => format!("pass `--{option}`"),
            Host::Page if self.grammar.textbook => format!("turn on `{option}`"),
            _ => format!("add `option {option};`"),
        }
    }
}

fn option_fix(option: &'static str) -> Fix {
    Fix { title: format!("Add `option {option};`"), changes: vec![Change::Option(option)] }
}

fn by_hand_line(by_hand: Option<&ByHand>) -> (&'static str, String) {
    ("by hand", by_hand.map_or("`ll1 rewrite` prints the whole new grammar".into(), |by_hand| by_hand.text.clone()))
}
