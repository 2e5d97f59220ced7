//! Why a member is in a set, as a chain of productions.

use crate::commands::table::production;
use crate::output::grid::{self, Grid};
use crate::output::screen::{Failure, Format, Outcome, Screen, while_read};
use ll1_grammar::analysis::Analysed;
use ll1_grammar::analysis::{Leads, Per};
use ll1_grammar::bnf::Context;
use ll1_grammar::bnf::Sym;
use ll1_grammar::{Compiled, NonterminalId, TokenId};
use std::collections::{HashMap, HashSet, VecDeque};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    Nullable(NonterminalId),
    First(NonterminalId, TokenId),
    Follow(NonterminalId, TokenId),
}

/// One link of a chain.
pub(crate) struct Reason {
    /// The production with its number, or nothing for the start symbol.
    pub production: String,
    pub text: String,
    /// The facts that it rests on.
    pub given: Vec<Fact>,
}

/// Finds the shortest chains, one search for each token.
pub(crate) struct Reasons<'a> {
    compiled: &'a Compiled,
    leads: HashMap<TokenId, Leads>,
    /// The use of each nonterminal that puts the token in its FOLLOW set. An entry point needs none for the end.
    uses: HashMap<TokenId, Per<Option<Context>>>,
}

impl<'a> Reasons<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        Self { compiled, leads: HashMap::new(), uses: HashMap::new() }
    }

    /// The fact in words, or its denial.
    pub fn claim(&self, fact: Fact, holds: bool) -> String {
        let (rule, token) =
            (|id| &self.compiled.running.bnf.nonterminals[id].name, |token| &self.compiled.grammar.tokens[token].name);
        let is = if holds { "is" } else { "is not" };
        match fact {
            Fact::Nullable(id) => format!("{} {is} nullable", rule(id)),
            Fact::First(id, member) => format!("{} {is} in FIRST({})", token(member), rule(id)),
            Fact::Follow(id, member) => format!("{} {is} in FOLLOW({})", token(member), rule(id)),
        }
    }

    /// The reason for `fact`, if it is true.
    pub fn reason(&mut self, fact: Fact) -> Option<Reason> {
        let compiled = self.compiled;
        let Analysed { bnf, analysis } = &compiled.running;
        let (name, body) = (|id| &bnf.nonterminals[id].name, |id, alt: usize| &bnf.nonterminals[id].alts[alt].body);
        let nullable = |symbols: &'a [Sym]| symbols.iter().filter_map(|symbol| symbol.callee()).map(Fact::Nullable);
        // The facts by which `symbols` begin with `token`, at `place`.
        let begins = |symbols: &'a [_], place: usize, token| {
            let inner = Sym::callee(symbols[place]);
            (
                inner.map_or(&compiled.grammar.tokens[token].name, name),
                inner.map(|inner| Fact::First(inner, token)).into_iter().chain(nullable(&symbols[..place])).collect(),
            )
        };
        let (head, alt, text, given): (_, _, _, Vec<Fact>) = match fact {
            Fact::Nullable(id) => {
                let alt = analysis.shortest[id].filter(|_| analysis.nullable[id])?.alt;
                let given: Vec<Fact> = nullable(body(id, alt)).collect();
                (
                    id,
                    alt,
                    if given.is_empty() { "the body is empty".into() } else { "all of the body is nullable".into() },
                    given,
                )
            }
            Fact::First(id, token) => {
                let (alt, place) = self.leads.entry(token).or_insert_with(|| analysis.leads(bnf, token))[id]?;
                let (symbol, given) = begins(body(id, alt), place, token);
                (id, alt, format!("the body can begin with {symbol}"), given)
            }
            Fact::Follow(id, TokenId::END) if bnf.entries.contains(&id) => {
                return Some(Reason {
                    production: String::new(),
                    text: format!("{} is the start symbol", name(id)),
                    given: Vec::new(),
                });
            }
            Fact::Follow(id, token) => {
                let used = self.uses.entry(token).or_insert_with(|| uses(&compiled.running, token))[id]?;
                let rest = compiled.running.bnf.around(used).1;
                let (text, given) = match analysis.begins_with(rest, token).map(|place| begins(rest, place, token)) {
                    Some((symbol, given)) => (format!("{symbol} can come right after {}", name(id)), given),
                    None => (
                        format!("{} can end with {}", name(used.nonterminal), name(id)),
                        [Fact::Follow(used.nonterminal, token)].into_iter().chain(nullable(rest)).collect(),
                    ),
                };
                (used.nonterminal, used.alt, text, given)
            }
        };
        let alt = &bnf.nonterminals[head].alts[alt];
        Some(Reason { production: format!("{}. {}", alt.number, production(compiled, head, alt)), text, given })
    }
}

fn uses(Analysed { bnf, analysis }: &Analysed, token: TokenId) -> Per<Option<Context>> {
    let (mut found, mut endings) = (bnf.nonterminals.map(|_| None), bnf.nonterminals.map(|_| Vec::new()));
    let mut queue: VecDeque<_> =
        bnf.entries.iter().filter(|_| token == TokenId::END).map(|&entry| (entry, None)).collect();
    for (nonterminal, rule) in bnf.nonterminals.entries().filter(|&(id, _)| analysis.reachable[id]) {
        for (alt, body) in rule.alts.iter().map(|alt| &alt.body).enumerate() {
            for (place, callee) in body.iter().enumerate().filter_map(|(place, symbol)| Some((place, symbol.callee()?)))
            {
                let used = (callee, Some(Context { nonterminal, alt, place }));
                if analysis.begins_with(&body[place + 1..], token).is_some() {
                    queue.push_back(used);
                } else if analysis.derives_empty(&body[place + 1..]) {
                    endings[nonterminal].push(used);
                }
            }
        }
    }
    while let Some((id, used)) = queue.pop_front() {
        found[id] = found[id].or(used);
        queue.extend(endings[id].drain(..));
    }
    found
}

fn parse(compiled: &Compiled, text: &str) -> Result<Fact, String> {
    let rule = |name: &str| {
        let found =
            compiled.running.bnf.nonterminals.entries().find(|(_, rule)| rule.name == name.trim_matches(['<', '>']));
        found.map(|(id, _)| id).ok_or(format!("there is no rule called `{name}`"))
    };
    let token = |name: &str| {
        let tokens = || compiled.grammar.tokens.entries();
        let find = |name: &str| {
            tokens()
                .find(|(_, token)| token.name == name)
                .or_else(|| tokens().find(|(_, token)| token.literal.as_deref() == Some(name)))
        };
        find(name)
            .or_else(|| find(name.trim_matches(['\'', '"'])))
            .map(|(id, _)| id)
            .ok_or(format!("there is no token called `{name}`"))
    };
    match text.splitn(3, ':').collect::<Vec<_>>()[..] {
        [set, name] if set.eq_ignore_ascii_case("nullable") => Ok(Fact::Nullable(rule(name)?)),
        [set, name, member] if set.eq_ignore_ascii_case("first") => Ok(Fact::First(rule(name)?, token(member)?)),
        [set, name, member] if set.eq_ignore_ascii_case("follow") => Ok(Fact::Follow(rule(name)?, token(member)?)),
        _ => Err(format!("expected FIRST:RULE:TOKEN, FOLLOW:RULE:TOKEN or NULLABLE:RULE, found `{text}`")),
    }
}

/// Writes the chain for the fact in `text`, such as `FIRST:E:id`.
pub fn run(compiled: &Compiled, text: &str, out: &mut dyn Screen) -> Outcome {
    let fact = parse(compiled, text).map_err(|message| Failure::Message(format!("--why: {message}")))?;
    let (mut reasons, mut pending, mut seen, mut rows) =
        (Reasons::new(compiled), vec![fact], HashSet::new(), Vec::new());
    while let Some(fact) = pending.pop() {
        if let Some(reason) = reasons.reason(fact).filter(|_| seen.insert(fact)) {
            rows.push(vec![reasons.claim(fact, true), reason.text, reason.production]);
            pending.extend(reason.given.iter().rev());
        }
    }
    if rows.is_empty() {
        while_read(|| writeln!(out, "{}", reasons.claim(fact, false)))?;
        return Ok(false);
    }
    grid::write(&[Grid::new(["fact", "because", "production"], rows)], Format::Text, out)?;
    Ok(true)
}
