//! `ll1 table`.

use crate::commands::sets::{WIDEST, by_rule, names};
use crate::output::grid::{self, Grid, visible};
use crate::output::screen::{Format, Outcome, Screen};
use ll1_grammar::analysis::Analysed;
use ll1_grammar::bnf::{Alt, Sym};
use ll1_grammar::{Compiled, NonterminalId, TokenId, TokenSet};
use serde_json::{Map, json};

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

/// The tokens of a row's sync cells: those in FOLLOW whose cells are empty.
pub(crate) fn sync(Analysed { analysis, .. }: &Analysed, id: NonterminalId) -> TokenSet {
    let mut tokens = analysis.follow[id].clone();
    analysis.predict[id].iter().flat_map(TokenSet::iter).for_each(|token| tokens.remove(token));
    tokens
}

/// Writes the productions and the table of the grammar that runs.
pub fn run(compiled: &Compiled, format: Format, out: &mut dyn Screen) -> Outcome {
    let (grammar, running, bnf) = (&compiled.grammar, &compiled.running, &compiled.running.bnf);
    let numbered = |(head, alt): (NonterminalId, &Alt)| vec![alt.number.to_string(), production(compiled, head, alt)];
    let productions = Grid::new(["#", "production"], bnf.productions().into_iter().map(numbered));
    let table = |spell: &dyn Fn(NonterminalId, &Alt) -> String| {
        let row = |id: NonterminalId| {
            let sync = sync(running, id);
            let text =
                |token| match &cell(running, id, token).into_iter().map(|alt| spell(id, alt)).collect::<Vec<_>>()[..] {
                    [] if sync.contains(token) => "sync".into(),
                    several @ [_, _, ..] => format!("{} (conflict)", several.join(" / ")),
                    few => few.concat(),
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
    }
    Ok(())
}

fn write_json(compiled: &Compiled, out: &mut dyn Screen) -> std::io::Result<()> {
    let (grammar, running, rules) = (&compiled.grammar, &compiled.running, &compiled.running.bnf.nonterminals);
    let production = |(head, alt): (NonterminalId, &Alt)| {
        json!({
            "number": alt.number,
            "head": rules[head].name,
            "body": body(compiled, alt),
        })
    };
    let row = |id: NonterminalId| {
        let numbers = |token| (token, cell(running, id, token).iter().map(|alt| alt.number).collect::<Vec<_>>());
        let filled = grammar.columns().map(numbers).filter(|(_, numbers)| !numbers.is_empty());
        filled.map(|(token, numbers)| (grammar.tokens[token].name.clone(), json!(numbers))).collect::<Map<_, _>>()
    };
    writeln!(
        out,
        "{}",
        json!({
            "productions": running.bnf.productions().into_iter().map(production).collect::<Vec<_>>(),
            "terminals": grammar.tokens.iter().skip(1).map(|token| &token.name).collect::<Vec<_>>(),
            "cells": rules.entries().map(|(id, rule)| (rule.name.clone(), row(id).into())).collect::<Map<_, _>>(),
            "sync": by_rule(compiled, &rules.ids().map(|id| sync(running, id)).collect()),
        })
    )
}
