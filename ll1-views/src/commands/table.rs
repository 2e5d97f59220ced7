//! `ll1 table`.

use crate::commands::sets::{self, WIDEST, by_rule, names};
use crate::output::grid::{self, Grid, visible};
use crate::output::screen::{Format, Outcome, Screen};
use ll1_grammar::analysis::{Analysed, Choice, Choices};
use ll1_grammar::bnf::{Alt, Sym};
use ll1_grammar::{Compiled, NonterminalId, TokenId, TokenSet};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;

pub(crate) fn body<'a>(compiled: &'a Compiled, alt: &Alt) -> Vec<&'a str> {
    let name = |symbol| match symbol {
        Sym::Token(token) => Some(compiled.grammar.tokens[token].name.as_str()),
        Sym::Call(callee) => Some(compiled.running.bnf.nonterminals[callee].name.as_str()),
        Sym::Mark(_) => None,
    };
    alt.symbols().filter_map(name).collect()
}

/// A production of the grammar that runs, as in `E -> T E'`.
pub(crate) fn production(compiled: &Compiled, head: NonterminalId, alt: &Alt) -> String {
    let body = Some(body(compiled, alt).join(" ")).filter(|body| !body.is_empty());
    format!("{} -> {}", compiled.running.bnf.nonterminals[head].name, body.as_deref().unwrap_or("ε"))
}

/// The productions in a cell.
pub(crate) fn cell(Analysed { bnf, analysis }: &Analysed, id: NonterminalId, token: TokenId) -> Vec<&Alt> {
    analysis.cell(id, token).alts.into_iter().map(|alt| &bnf.nonterminals[id].alts[alt]).collect()
}

/// The productions in a cell as they are tried, such as `2 if &(a b), else 1`, or `1 / 2` for a conflict.
pub(crate) fn cell_text(
    running @ Analysed { bnf, analysis }: &Analysed,
    choices: &Choices<'_>,
    (id, token): (NonterminalId, TokenId),
    spell: &dyn Fn(&Alt) -> String,
) -> String {
    let (alts, all) = (&bnf.nonterminals[id].alts, analysis.cell(id, token).alts);
    if all.is_empty() || !choices.decide_in(id) {
        return Vec::from_iter(cell(running, id, token).into_iter().map(spell)).join(" / ");
    }
    let term = |guards: &Vec<NonterminalId>| {
        Vec::from_iter(guards.iter().map(|&id| &*bnf.nonterminals[id].name)).join(" and ")
    };
    let Choice { guarded, otherwise } = choices.of(id, Some(token));
    let mut ways = Vec::new();
    for (alt, condition) in guarded {
        ways.push(format!(
            "{} if {}",
            spell(&alts[alt]),
            Vec::from_iter(condition.terms.iter().map(term)).join(" or ")
        ));
    }
    let others = Vec::from_iter(otherwise.into_iter().filter(|alt| all.contains(alt)).map(|alt| spell(&alts[alt])));
    ways.extend((!others.is_empty()).then(|| others.join(" / ")));
    ways.join(", else ")
}

/// The tokens of a row's sync cells: those in FOLLOW whose cells are empty.
pub(crate) fn sync(Analysed { analysis, .. }: &Analysed, id: NonterminalId) -> TokenSet {
    let mut tokens = analysis.follow[id].clone();
    analysis.predict[id].iter().flat_map(TokenSet::iter).for_each(|token| tokens.remove(token));
    tokens
}

/// FIRST of a production's body, and the tokens that select it.
fn selecting<'a>(compiled: &'a Compiled, head: NonterminalId, alt: &Alt) -> [Vec<&'a str>; 2] {
    let Analysed { bnf, analysis } = &compiled.running;
    let mut first = TokenSet::new(compiled.grammar.tokens.len());
    for symbol in alt.symbols() {
        match symbol {
            Sym::Token(token) => first.insert(token),
            other => other.callee().into_iter().for_each(|callee| _ = first.add_all(&analysis.first[callee])),
        }
        if symbol.callee().is_none_or(|callee| !analysis.nullable[callee]) {
            break;
        }
    }
    let index = bnf.nonterminals[head].alts.iter().position(|other| other.number == alt.number).unwrap_or(0);
    [names(compiled, &first), names(compiled, &analysis.predict[head][index])]
}

fn productions_json(compiled: &Compiled) -> Value {
    let bnf = &compiled.running.bnf;
    let production = |(head, alt): (NonterminalId, &Alt)| {
        let [first, predict] = selecting(compiled, head, alt);
        let (head, body) = (&bnf.nonterminals[head].name, body(compiled, alt));
        json!({"number": alt.number, "head": head, "body": body, "first": first, "predict": predict})
    };
    bnf.productions().into_iter().map(production).collect()
}

/// Each production with those two sets.
pub(crate) fn predict_sets(compiled: &Compiled) -> Grid {
    let row = |(head, alt): (NonterminalId, &Alt)| {
        let [first, predict] = selecting(compiled, head, alt).map(|set| set.join(" "));
        vec![alt.number.to_string(), production(compiled, head, alt), first, predict]
    };
    Grid::new(["#", "production", "FIRST", "PREDICT"], compiled.running.bnf.productions().into_iter().map(row))
}

/// Writes them, for `ll1 sets --predict`. Its JSON has the keys of `ll1 sets` too.
pub fn predict(compiled: &Compiled, format: Format, out: &mut dyn Screen) -> Outcome {
    if format == Format::Json {
        let mut all = sets::json(compiled);
        all["productions"] = productions_json(compiled);
        writeln!(out, "{all}")?;
    } else {
        grid::write(&[predict_sets(compiled)], format, out)?;
    }
    Ok(true)
}

/// Writes the productions and the table of the grammar that runs.
pub fn run(compiled: &Compiled, format: Format, out: &mut dyn Screen) -> Outcome {
    let (grammar, running, bnf) = (&compiled.grammar, &compiled.running, &compiled.running.bnf);
    let numbered = |(head, alt): (NonterminalId, &Alt)| vec![alt.number.to_string(), production(compiled, head, alt)];
    let productions = Grid::new(["#", "production"], bnf.productions().into_iter().map(numbered));
    let choices = Choices::new(running);
    let table = |spell: &dyn Fn(NonterminalId, &Alt) -> String| {
        let row = |id: NonterminalId| {
            let sync = sync(running, id);
            let clashes = running.analysis.clashes(id);
            let text = |token| match cell_text(running, &choices, (id, token), &|alt| spell(id, alt)) {
                _ if sync.contains(token) => "sync".into(),
                text if clashes.contains(token) => format!("{text} (conflict)"),
                text => text,
            };
            [bnf.nonterminals[id].name.clone()].into_iter().chain(grammar.columns().map(text)).collect()
        };
        Grid::new(
            [""].into_iter().chain(grammar.columns().map(|token| grammar.tokens[token].name.as_str())),
            bnf.nonterminals.ids().map(row),
        )
    };
    let by_number = || table(&|_, alt| alt.number.to_string());
    let fits = |grid: &Grid| grid.text().is_ok_and(|text| text.lines().all(|line| line.chars().count() <= WIDEST));
    match format {
        Format::Json => write_json(compiled, out)?,
        // A CSV file holds one table, so its cells spell the productions out.
        Format::Csv => grid::write(&[table(&|head, alt| production(compiled, head, alt))], format, out)?,
        Format::Text => match (grammar.tokens.len() < WIDEST / 3).then(by_number).filter(fits) {
            Some(table) => grid::write(&[productions, table], format, out)?,
            None => grid::write(&[productions], format, out).and_then(|()| write_rows(compiled, out))?,
        },
        _ => grid::write(&[productions, by_number()], format, out)?,
    }
    Ok(true)
}

/// A table that is too wide for a terminal, rule by rule.
fn write_rows(compiled: &Compiled, out: &mut dyn Screen) -> std::io::Result<()> {
    let running = &compiled.running;
    let choices = Choices::new(running);
    for (id, rule) in running.bnf.nonterminals.entries() {
        writeln!(out, "\n{}", rule.name)?;
        let chosen =
            rule.alts.iter().map(|alt| alt.number.to_string()).zip(running.analysis.predict[id].iter().cloned());
        for (label, tokens) in
            chosen.chain([("sync".into(), sync(running, id)), ("conflict".into(), running.analysis.clashes(id))])
        {
            if !tokens.is_empty() {
                writeln!(out, "  {label:>8}  on {}", visible(&names(compiled, &tokens).join(" ")))?;
            }
        }
        let mut guarded: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for (token, text) in guarded_cells(compiled, &choices, id) {
            guarded.entry(text).or_default().push(token);
        }
        for (text, tokens) in guarded {
            writeln!(out, "  {:>8}  on {}: {}", "guard", visible(&tokens.join(" ")), visible(&text))?;
        }
    }
    Ok(())
}

/// The tokens on which a guard is asked in a row, each with the text of its cell.
fn guarded_cells<'a>(compiled: &'a Compiled, choices: &Choices<'_>, id: NonterminalId) -> Vec<(&'a str, String)> {
    let Compiled { grammar, running, .. } = compiled;
    let asks = |&token: &TokenId| {
        choices.decide_in(id) && !cell(running, id, token).is_empty() && !choices.of(id, Some(token)).guarded.is_empty()
    };
    let text = |token| cell_text(running, choices, (id, token), &|alt| alt.number.to_string());
    grammar.columns().filter(asks).map(|token| (&*grammar.tokens[token].name, text(token))).collect()
}

fn write_json(compiled: &Compiled, out: &mut dyn Screen) -> std::io::Result<()> {
    let (grammar, running, rules) = (&compiled.grammar, &compiled.running, &compiled.running.bnf.nonterminals);
    let row = |id: NonterminalId| {
        let numbers = |token| (token, cell(running, id, token).iter().map(|alt| alt.number).collect::<Vec<_>>());
        let filled = grammar.columns().map(numbers).filter(|(_, numbers)| !numbers.is_empty());
        filled.map(|(token, numbers)| (grammar.tokens[token].name.clone(), json!(numbers))).collect::<Map<_, _>>()
    };
    let choices = Choices::new(running);
    let guarded =
        |id| guarded_cells(compiled, &choices, id).into_iter().map(|(token, text)| (token.into(), text.into()));
    let guarded =
        rules.entries().map(|(id, rule)| (&rule.name, Map::from_iter(guarded(id)))).filter(|row| !row.1.is_empty());
    writeln!(
        out,
        "{}",
        json!({
            "productions": productions_json(compiled),
            "terminals": grammar.tokens.iter().skip(1).map(|token| &token.name).collect::<Vec<_>>(),
            "cells": rules.entries().map(|(id, rule)| (rule.name.clone(), row(id).into())).collect::<Map<_, _>>(),
            "sync": by_rule(compiled, &rules.ids().map(|id| sync(running, id)).collect()),
            "guarded": Map::from_iter(guarded.map(|(name, row)| (name.clone(), row.into()))),
        })
    )
}
