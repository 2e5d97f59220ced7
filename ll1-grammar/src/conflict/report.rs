//! Words a conflict in the user's own symbols.

use super::advice::Adviser;
use super::example::word;
use super::lookahead::{Verdict, judge};
use super::{Analysed, Conflict, Example, Examples, Kind};
use crate::analysis::Cell;
use crate::bnf::Role;
use crate::compile::Host;
use crate::diagnostic::{Code, Diagnostic, join};
use crate::ids::{NonterminalId, TokenId};
use crate::model::Grammar;
use crate::order::sort_by;
use crate::source::Loc;
use std::collections::{HashMap, HashSet, VecDeque};

/// How many conflicts get an example and help, and how many of those a search for more lookahead.
/// Each costs a pass over the grammar.
const EXPLAINED: usize = 200;
const SEARCHED: usize = 20;

struct Reporter<'a> {
    grammar: &'a Grammar,
    lowered: &'a Analysed,
}

/// One error for each of `conflicts`.
pub(crate) fn report(grammar: &Grammar, lowered: &Analysed, conflicts: &[Conflict], host: Host) -> Vec<Diagnostic> {
    let (reporter, adviser) = (Reporter { grammar, lowered }, Adviser::new(grammar, lowered, conflicts, host));
    let (mut examples, mut seen, mut searches) = (Examples::new(lowered), HashSet::new(), 0..SEARCHED);
    let mut errors = Vec::new();
    for conflict in conflicts {
        let mut error = reporter.headline(conflict);
        // The loops of a `#[precedence]` rule repeat its operators, and so their conflicts.
        if !seen.insert((error.message.clone(), error.places.clone())) {
            continue;
        }
        if errors.len() < EXPLAINED {
            let example = conflict
                .cells
                .iter()
                .take(SEARCHED)
                .filter_map(|cell| Some((cell, examples.find(cell)?)))
                .min_by_key(|(_, example)| example.prefix.len());
            if let Some((cell, example)) = &example {
                error = reporter.ways(error, cell, example);
            }
            let lines = adviser
                .advise(conflict)
                .unwrap_or_else(|| reporter.last_resort(conflict, example.filter(|_| searches.next().is_some())));
            error = lines.into_iter().fold(error, |error, (heading, text)| error.with(heading, text));
        }
        errors.push(error);
    }
    errors
}

impl Reporter<'_> {
    fn rule_name(&self, id: NonterminalId) -> &str {
        &self.grammar.rules[self.lowered.bnf.nonterminals[id].owner].name
    }

    fn headline(&self, conflict: &Conflict) -> Diagnostic {
        let mut tokens = conflict.tokens().to_vec();
        sort_by(&mut tokens, |&token| [usize::from(token == TokenId::END)]);
        let spell = |token: TokenId| {
            if self.grammar.textbook && token != TokenId::END {
                format!("`{}`", self.grammar.tokens[token].name)
            } else {
                self.grammar.spelling(token)
            }
        };
        let on = if tokens.is_empty() {
            String::new()
        } else {
            format!("on {}, ", join(tokens.into_iter().map(spell), "or"))
        };
        let (code, id, kind, problem, mut places) = match &conflict.kind {
            Kind::LeftRecursion(members) => {
                let (names, places) = self.cycle(members);
                (
                    Code::LeftRecursion,
                    members[0],
                    "left recursion",
                    format!("it can begin with itself: {}", names.join(" -> ")),
                    places,
                )
            }
            Kind::FirstFirst | Kind::FirstFollow => {
                let cell = &conflict.cells[0];
                let alts = &self.lowered.bnf.nonterminals[cell.nonterminal].alts;
                let (code, kind) = if conflict.kind == Kind::FirstFirst {
                    (Code::FirstFirst, "FIRST/FIRST")
                } else {
                    (Code::FirstFollow, "FIRST/FOLLOW")
                };
                (code, cell.nonterminal, kind, self.problem(cell), cell.alts.iter().map(|&alt| alts[alt].loc).collect())
            }
        };
        sort_by(&mut places, Loc::key);
        places.dedup();
        let message = format!("LL(1) conflict in `{}` ({kind}): {on}{problem}", self.rule_name(id));
        Diagnostic { code, message, places, details: Vec::new() }
    }

    fn problem(&self, cell: &Cell) -> String {
        let (rule, consumers) = (&self.lowered.bnf.nonterminals[cell.nonterminal], self.lowered.consumers(cell).len());
        match (&rule.role, consumers) {
            (Role::Optional, _) => "the optional part can be entered or skipped".into(),
            (Role::Repeat, _) => "the repetition can go on or stop".into(),
            (_, 2..) => format!("{consumers} alternatives can begin"),
            (Role::Operators { .. }, _) => "the expression can go on or end".into(),
            (_, 1) => "one alternative can begin, and another can be empty with that token after it".into(),
            (_, _) => format!("{} alternatives can be empty", cell.alts.len()),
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

    fn words(&self, tokens: &[TokenId]) -> Vec<String> {
        tokens.iter().map(|&token| word(self.grammar, token)).collect()
    }

    fn ways(&self, error: Diagnostic, cell: &Cell, example: &Example) -> Diagnostic {
        let Analysed { bnf, analysis } = self.lowered;
        let input = [self.words(&example.prefix), vec!["•".into(), word(self.grammar, cell.token)]].concat().join(" ");
        let headings = match bnf.nonterminals[cell.nonterminal].role {
            Role::Optional => ["enter", "skip"],
            Role::Repeat => ["go on", "stop"],
            _ => ["either", "or"],
        };
        let leads = analysis.leads(bnf, cell.token);
        let way = |error: Diagnostic, (heading, alt): (&str, usize)| {
            let (rule, mut text) =
                (&bnf.nonterminals[cell.nonterminal], example.way(self.grammar, self.lowered, cell, alt, &leads));
            let marker = rule.alts[alt].body.iter().rev().find_map(|&symbol| match symbol {
                crate::bnf::Sym::Mark(marker) if !matches!(rule.role, Role::Optional | Role::Repeat) => {
                    Some(&bnf.markers[marker].build)
                }
                _ => None,
            });
            if let Some(&crate::bnf::Build::Production(production)) = marker {
                let printer = crate::print::Printer::as_written(self.grammar);
                text += &format!(
                    ", by {}",
                    printer.rule(
                        self.rule_name(cell.nonterminal),
                        &[printer.sequence(&self.grammar.productions[production].body)]
                    )
                );
            }
            error.with(heading, text)
        };
        headings.into_iter().zip(example.alts).fold(error.with("example", input), way)
    }

    /// What there is to say when no option helps.
    fn last_resort(&self, conflict: &Conflict, example: Option<(&Cell, Example)>) -> Vec<(&'static str, String)> {
        let tried = if self.grammar.options.rewrite {
            "rewriting could not remove this conflict"
        } else {
            "rewriting would not remove this conflict"
        };
        let help = match (&conflict.kind, example) {
            (Kind::LeftRecursion(_), _) => "no amount of lookahead helps with left recursion; make each round of it take a token, and give each input one derivation".into(),
            (_, None) => return vec![("note", tried.into())],
            (_, Some((cell, example))) => match judge(self.lowered, cell, &example) {
                Verdict::Decided(tokens) => format!("{tokens} tokens of lookahead would decide; parse the common start once, and choose after it"),
                Verdict::Ambiguous(ending) => {
                    let input = self.words(&[example.prefix, ending].concat()).join(" ");
                    let input = if input.is_empty() { "the empty input".into() } else { format!("`{input}`") };
                    format!("no amount of lookahead would help: the grammar is ambiguous, since {input} has two derivations")
                }
                Verdict::Undecided(tokens) => {
                    format!("more lookahead does not decide either (tried up to {tokens}); accept both forms with one rule, and tell them apart in its action")
                }
            },
        };
        vec![("note", tried.into()), ("help", help)]
    }
}
