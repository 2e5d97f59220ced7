//! Words a conflict in the user's own symbols.

use super::advice::{Adviser, Host, Lines};
use super::cause::{Case, Examiner};
use super::decision::{Conflict, ConflictKind};
use super::example::{Example, word};
use super::readings::readings;
use crate::analysis::Analysed;
use crate::bnf::{Doubt, Role};
use crate::ids::{NonterminalId, TokenId};
use crate::overlap::Cause;
use crate::work::Work;
use ll1_syntax::diagnostic::{Code, Diagnostic, join_all};
use ll1_syntax::model::Grammar;
use ll1_syntax::source::Loc;
use std::collections::{HashMap, VecDeque};

/// The steps for the examples and causes of all conflicts of a grammar.
const STEPS_TO_EXPLAIN: usize = 600_000;
/// The steps for trying fixes. A macro or build script is compiled without optimisation, so it has fewer.
const STEPS_TO_ADVISE: usize = 1_500_000;
const STEPS_TO_ADVISE_IN_RUST: usize = 300_000;
/// The most further cases that are shown for one conflict.
const FURTHER_CASES: usize = 3;

struct Reporter<'a> {
    grammar: &'a Grammar,
    lowered: &'a Analysed,
    host: Host,
    examiner: Examiner<'a>,
    adviser: Adviser<'a>,
}

/// One error for each of the `conflicts` of `lowered`, which is the grammar that runs.
pub(crate) fn report(grammar: &Grammar, lowered: &Analysed, conflicts: &[Conflict], host: Host) -> Vec<Diagnostic> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    let [explaining, advising] = [Work::default(), Work::default()];
    let steps = if host == Host::Rust { STEPS_TO_ADVISE_IN_RUST } else { STEPS_TO_ADVISE };
    let examiner = Examiner::new(grammar, lowered, explaining.allow(STEPS_TO_EXPLAIN));
    let adviser = Adviser::new(grammar, lowered, conflicts, host, advising.allow(steps));
    let mut reporter = Reporter { grammar, lowered, host, examiner, adviser };
    let mut errors = Vec::from_iter(conflicts.iter().map(|conflict| reporter.error(conflict)));
    // The command ends with a count of its own.
    if let ([_, .., last], Host::Rust) = (&mut errors[..], host) {
        last.details.push(("in all".into(), format!("{} conflicts, of which this is the last", conflicts.len())));
    }
    errors
}

impl Reporter<'_> {
    fn error(&mut self, conflict: &Conflict) -> Diagnostic {
        let mut error = self.headline(conflict);
        if self.host == Host::Nobody {
            return error;
        }
        if self.examiner.limit.is_reached() {
            return error.with("note", "no example or fix was sought, since the conflicts above took all the steps");
        }
        let cases = self.examiner.cases(conflict);
        let mut lines = cases.first().map_or(Vec::new(), |case| self.example_lines(&case.example));

        let cause = cases.first().and_then(Case::cause);
        match self.adviser.advise(conflict, cases.first()) {
            Some(advice) => {
                if !advice.is_free || cause.is_some_and(|cause| cause != Cause::Ambiguity) {
                    lines.push(("note", self.examiner.diagnosis(conflict, cases.first()).0));
                    lines.extend(self.further_cases(&cases));
                }
                lines.extend(advice.lines);
                error.fix = advice.fix.map(Box::new);
            }
            None => {
                lines.push(("note", self.what_was_tried(cause)));
                let (why, cure) = self.examiner.diagnosis(conflict, cases.first());
                lines.push(("help", cure.map_or(why.clone(), |cure| format!("{why};\n{cure}"))));
                lines.extend(self.further_cases(&cases));
            }
        }
        lines.into_iter().fold(error, |error, (heading, text)| error.with(heading, text))
    }

    /// Why there is no fix.
    fn what_was_tried(&self, cause: Option<Cause>) -> String {
        let rewrites = self.grammar.options.rewrite;
        let further = if self.host == Host::Rust { "; `ll1 check` has more of them" } else { "" };
        if self.lowered.bnf.is_cut_short && cause.is_none() {
            "rewriting may not have been tried here, since other conflicts took all its steps".into()
        } else if self.adviser.is_cut_short {
            format!("not every fix was tried, since the conflicts above took all the steps{further}")
        } else {
            format!("rewriting {} not remove this conflict", if rewrites { "could" } else { "would" })
        }
    }

    fn rule_name(&self, id: NonterminalId) -> &str {
        &self.grammar.rules[self.lowered.bnf.nonterminals[id].owner].name
    }

    /// Such as `on "a" or "b", `.
    fn on_tokens(&self, conflict: &Conflict) -> String {
        let mut tokens = Vec::from_iter(conflict.tokens());
        tokens.sort_by_key(|&token| token == TokenId::END);
        let spell = |&token: &TokenId| {
            if self.grammar.textbook && token != TokenId::END {
                format!("`{}`", self.grammar.tokens[token].name)
            } else {
                self.grammar.spelling(token)
            }
        };
        if tokens.is_empty() { String::new() } else { format!("on {}, ", join_all(tokens.iter().map(spell), "or")) }
    }

    fn headline(&self, conflict: &Conflict) -> Diagnostic {
        let code = match conflict.kind {
            ConflictKind::FirstFirst => Code::FirstFirst,
            ConflictKind::FirstFollow => Code::FirstFollow,
            ConflictKind::LeftRecursion => Code::LeftRecursion,
        };
        let (rule, problem, mut places) = if let Some(&first) = conflict.cycle.first() {
            let (names, places) = self.cycle(&conflict.cycle);
            (self.rule_name(first), format!("it can begin with itself: {}", names.join(" -> ")), places)
        } else {
            let rule = &self.grammar.rules[conflict.clashes[0].owner];
            (&*rule.name, self.problem(conflict), Vec::from_iter(conflict.places()))
        };
        places.sort();
        places.dedup();
        let message =
            format!("LL(1) conflict in `{rule}` ({}): {}{problem}", conflict.kind.name(), self.on_tokens(conflict));
        Diagnostic { code, message, places, details: Vec::new(), fix: None }
    }

    fn problem(&self, conflict: &Conflict) -> String {
        let clash = &conflict.clashes[0];
        let site = &clash.sites[0];
        let count = match (&site.marked[..], conflict.clashes.len(), site.tokens.iter().next()) {
            ([], 1, Some(token)) if clash.doubt == Doubt::Begin => self.lowered.consumers(&site.cell(token)).len(),
            _ => conflict.places().len().max(2),
        };
        match (&self.lowered.bnf.nonterminals[site.row].role, clash.doubt) {
            (Role::Optional, Doubt::Follow | Doubt::Empty) => "the optional part can be entered or skipped".into(),
            (Role::Repeat, Doubt::Follow | Doubt::Empty) => "the repetition can go on or stop".into(),
            (_, Doubt::Begin) => format!("{count} alternatives can begin"),
            (Role::Operators { .. }, _) => "the expression can go on or end".into(),
            (Role::Rewritten, Doubt::Follow) => "the rule can go on or end".into(),
            (Role::Rewritten, Doubt::Empty) => format!("{count} alternatives can end"),
            (_, Doubt::Follow) => "one alternative can begin, and another can be empty with that token after it".into(),
            (_, Doubt::Empty) => format!("{count} alternatives can be empty"),
        }
    }

    /// The rules on a shortest way from the first member back to itself, and the alternatives that it goes through.
    fn cycle(&self, members: &[NonterminalId]) -> (Vec<&str>, Vec<Loc>) {
        let Analysed { bnf, analysis } = self.lowered;
        let (start, mut came_from, mut queue) = (members[0], HashMap::new(), VecDeque::from([members[0]]));
        while let Some(id) = queue.pop_front() {
            for alt in &bnf.nonterminals[id].alts {
                for callee in analysis
                    .front(&alt.body)
                    .iter()
                    .filter_map(|symbol| symbol.callee())
                    .filter(|callee| members.binary_search(callee).is_ok())
                {
                    came_from.entry(callee).or_insert_with(|| {
                        queue.push_back(callee);
                        (id, alt.loc)
                    });
                }
            }
        }
        let (mut names, mut places, mut at) = (vec![self.rule_name(start)], Vec::new(), start);
        while let Some(&(previous, loc)) = came_from.get(&at) {
            if previous == start || bnf.nonterminals[previous].role == Role::Rule {
                names.push(self.rule_name(previous));
            }
            places.push(loc);
            at = previous;
            if at == start {
                break;
            }
        }
        names.reverse();
        (names, places)
    }

    /// The input of `example`, with a dot before the token in doubt.
    fn input(&self, example: &Example) -> String {
        let mut words = Vec::from_iter(example.prefix.iter().map(|&token| word(self.grammar, token)));
        words.extend(["•".into(), word(self.grammar, example.token)]);
        words.join(" ")
    }

    fn example_lines(&mut self, example: &Example) -> Lines {
        let row = &self.lowered.bnf.nonterminals[example.row];
        let second_is_empty = row.alts[example.alts[1]].symbols().next().is_none();
        let headings = match row.role {
            Role::Optional if second_is_empty => ["enter", "skip"],
            Role::Repeat if second_is_empty => ["go on", "stop"],
            _ => ["either", "or"],
        };
        let readings = readings(self.grammar, self.lowered, example, self.examiner.examples.leads(example.token));
        [("example", self.input(example))].into_iter().chain(headings.into_iter().zip(readings)).collect()
    }

    /// The faults of the cases after the first, which may need fixes of their own.
    fn further_cases(&self, cases: &[Case]) -> Lines {
        let mut faults = Vec::new();
        let mut lines = Vec::new();
        for case in cases {
            let Some(fault) = self.examiner.fault(case).filter(|fault| !faults.contains(fault)) else { continue };
            let is_whole = case.cause() == Some(Cause::Ambiguity);
            let text = if is_whole { fault.clone() } else { format!("at `{}`, {fault}", self.input(&case.example)) };
            lines.push(("also", text));
            faults.push(fault);
        }
        lines.into_iter().skip(1).take(FURTHER_CASES).collect()
    }
}
