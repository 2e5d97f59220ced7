//! Words a conflict in the user's own symbols.

use super::advice::{Advice, Adviser, Host};
use super::example::{Example, Examples, sentence, word};
use super::lookahead::{Verdict, judge};
use super::{Conflict, ConflictKind};
use crate::analysis::Analysed;
use crate::analysis::Cell;
use crate::bnf::{Role, Sym};
use crate::diagnostic::{Code, Diagnostic, join};
use crate::ids::{NonterminalId, TokenId};
use crate::model::{Grammar, Production};
use crate::print::Printer;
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

/// One error for each of the `conflicts` of `lowered`, which is the grammar that runs.
pub(crate) fn report(grammar: &Grammar, lowered: &Analysed, conflicts: &[Conflict], host: Host) -> Vec<Diagnostic> {
    let (reporter, adviser) = (Reporter { grammar, lowered }, Adviser::new(grammar, lowered, conflicts, host));
    let (mut examples, mut seen, mut searches) = (Examples::new(lowered), HashSet::new(), 0..SEARCHED);
    let mut errors = Vec::new();
    for conflict in conflicts {
        let mut error = reporter.headline(conflict);
        // The loops of a `#[precedence]` rule repeat its operators, and so their conflicts. Rewriting copies them too.
        if !seen.insert((error.message.clone(), error.places.clone())) {
            continue;
        }
        if errors.len() < EXPLAINED && host != Host::Nobody {
            if let Some((cell, example)) = shortest_example(&mut examples, conflict) {
                error = reporter.ways(error, cell, &example);
            }
            let mut diagnosis = || searches.next().and_then(|_| reporter.last_resort(conflict));
            let mut advice = adviser.advise(conflict);
            error.fix = advice.as_mut().and_then(|advice| advice.fix.take()).map(Box::new);
            let lines: Vec<_> = match advice {
                Some(Advice { lines, is_trade: false, .. }) => lines,
                Some(Advice { lines, .. }) => diagnosis().map(|text| ("note", text)).into_iter().chain(lines).collect(),
                None => {
                    let can = if grammar.options.rewrite { "could" } else { "would" };
                    let tried = ("note", format!("rewriting {can} not remove this conflict"));
                    [tried].into_iter().chain(diagnosis().map(|text| ("help", text))).collect()
                }
            };
            error = lines.into_iter().fold(error, |error, (heading, text)| error.with(heading, text));
        }
        errors.push(error);
    }
    errors
}

fn shortest_example<'c>(examples: &mut Examples<'_>, conflict: &'c Conflict) -> Option<(&'c Cell, Example)> {
    let found = conflict.cells.iter().take(SEARCHED).filter_map(|cell| Some((cell, examples.find(cell)?)));
    found.min_by_key(|(_, example)| example.prefix.len())
}

impl Reporter<'_> {
    fn rule_name(&self, id: NonterminalId) -> &str {
        &self.grammar.rules[self.lowered.bnf.nonterminals[id].owner].name
    }

    /// The innermost written production that an alternative stands for.
    fn production(&self, id: NonterminalId, alt: usize) -> Option<&Production> {
        let (bnf, rule) = (&self.lowered.bnf, &self.lowered.bnf.nonterminals[id]);
        let mut markers = rule.alts[alt].body.iter().filter_map(|symbol| symbol.marker());
        let production = markers.find_map(|marker| bnf.markers[marker].production())?;
        (!matches!(rule.role, Role::Optional | Role::Repeat)).then(|| &self.grammar.productions[production])
    }

    fn headline(&self, conflict: &Conflict) -> Diagnostic {
        let mut tokens = Vec::from_iter(conflict.tokens());
        tokens.sort_by_key(|&token| token == TokenId::END);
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
            ConflictKind::LeftRecursion(members) => {
                let (names, places) = self.cycle(members);
                (
                    Code::LeftRecursion,
                    members[0],
                    "left recursion",
                    format!("it can begin with itself: {}", names.join(" -> ")),
                    places,
                )
            }
            ConflictKind::FirstFirst | ConflictKind::FirstFollow => {
                let cell = &conflict.cells[0];
                let alts = &self.lowered.bnf.nonterminals[cell.nonterminal].alts;
                let (code, kind) = if conflict.kind == ConflictKind::FirstFirst {
                    (Code::FirstFirst, "FIRST/FIRST")
                } else {
                    (Code::FirstFollow, "FIRST/FOLLOW")
                };
                let place = |&alt: &usize| {
                    self.production(cell.nonterminal, alt).map_or(alts[alt].loc, |written| written.body.loc)
                };
                (code, cell.nonterminal, kind, self.problem(cell), cell.alts.iter().map(place).collect())
            }
        };
        places.sort();
        places.dedup();
        let message = format!("LL(1) conflict in `{}` ({kind}): {on}{problem}", self.rule_name(id));
        Diagnostic { code, message, places, details: Vec::new(), fix: None }
    }

    fn problem(&self, cell: &Cell) -> String {
        let (rule, consumers) = (&self.lowered.bnf.nonterminals[cell.nonterminal], self.lowered.consumers(cell).len());
        match (&rule.role, consumers) {
            (Role::Optional, _) => "the optional part can be entered or skipped".into(),
            (Role::Repeat, _) => "the repetition can go on or stop".into(),
            (_, 2..) => format!("{consumers} alternatives can begin"),
            (Role::Operators { .. }, _) => "the expression can go on or end".into(),
            (Role::Rewritten, 1) => "the rule can go on or end".into(),
            (Role::Rewritten, _) => format!("{} alternatives can end", cell.alts.len()),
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

    fn input(&self, cell: &Cell, example: &Example) -> String {
        [self.words(&example.prefix), vec!["•".into(), word(self.grammar, cell.token)]].concat().join(" ")
    }

    fn ways(&self, error: Diagnostic, cell: &Cell, example: &Example) -> Diagnostic {
        let Analysed { bnf, analysis } = self.lowered;
        let headings = match bnf.nonterminals[cell.nonterminal].role {
            Role::Optional => ["enter", "skip"],
            Role::Repeat => ["go on", "stop"],
            _ => ["either", "or"],
        };
        let leads = analysis.leads(bnf, cell.token);
        let way = |error: Diagnostic, (heading, alt): (&str, usize)| {
            let mut text = example.way(self.grammar, self.lowered, cell, alt, &leads);
            if let Some(production) = self.production(cell.nonterminal, alt) {
                let (printer, head) = (Printer::as_written(self.grammar), &self.grammar.rules[production.head].name);
                text += &format!(", by {}", printer.rule(head, &[printer.sequence(&production.body)]));
            }
            error.with(heading, text)
        };
        headings.into_iter().zip(example.alts).fold(error.with("example", self.input(cell, example)), way)
    }

    /// The help when no option helps for free.
    fn last_resort(&self, conflict: &Conflict) -> Option<String> {
        if let ConflictKind::LeftRecursion(members) = &conflict.kind {
            let alts = members.iter().flat_map(|&id| &self.lowered.bnf.nonterminals[id].alts);
            let is_member = |symbol: &Sym| symbol.callee().is_some_and(|callee| members.contains(&callee));
            let acts = |symbol: &Sym| {
                symbol.marker().is_some_and(|id| self.lowered.bnf.markers[id].action(self.grammar).is_some())
            };
            let hides = |front: &[Sym]| {
                front
                    .iter()
                    .position(is_member)
                    .is_some_and(|at| front[..at].iter().any(|symbol| symbol.is_real() || acts(symbol)))
            };
            let cure = if alts.map(|alt| self.lowered.analysis.front(&alt.body)).any(hides) {
                "the part before the recursion can be empty, so the parser cannot tell how often it stands there, or \
                 how often to run its action; make it take a token, or drop it"
            } else {
                "make each round of it take a token, and give each input one derivation"
            };
            return Some(format!("no amount of lookahead helps with left recursion;\n{cure}"));
        }
        let (cell, example) = shortest_example(&mut Examples::new(self.lowered), conflict)?;
        let merge = "accept both forms with one rule, and tell them apart in its action";
        Some(match judge(self.lowered, cell, &example) {
            Verdict::Decided(tokens) => {
                format!("{tokens} tokens of lookahead would decide; parse the common start once, and choose after it")
            }
            Verdict::Ambiguous(ending) => {
                let input = sentence(self.grammar, &[example.prefix, ending].concat());
                format!(
                    "no amount of lookahead would help: the grammar is ambiguous, since {input} has two derivations"
                )
            }
            Verdict::Undecided(..=1) => format!("it is not known whether more lookahead would decide; {merge}"),
            Verdict::Undecided(tokens) => {
                format!("more lookahead does not decide either (tried up to {tokens}); {merge}")
            }
        })
    }
}
