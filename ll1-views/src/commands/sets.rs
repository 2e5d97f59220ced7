//! `ll1 sets`.

use crate::output::grid::{self, Grid};
use crate::output::screen::{Format, Outcome, Screen};
use ll1_grammar::analysis::Analysed;
use ll1_grammar::analysis::Per;
use ll1_grammar::{Compiled, TokenSet};
use serde_json::{Map, Value, json};

/// The widest table that is printed as one.
pub(crate) const WIDEST: usize = 120;

pub(crate) fn names<'a>(compiled: &'a Compiled, set: &TokenSet) -> Vec<&'a str> {
    set.iter().map(|token| compiled.grammar.tokens[token].name.as_str()).collect()
}

/// An object with each rule's set.
pub(crate) fn by_rule(compiled: &Compiled, sets: &Per<TokenSet>) -> Map<String, Value> {
    compiled
        .running
        .bnf
        .nonterminals
        .entries()
        .map(|(id, rule)| (rule.name.clone(), json!(names(compiled, &sets[id]))))
        .collect()
}

pub(crate) fn json(compiled: &Compiled) -> Value {
    let Analysed { bnf, analysis } = &compiled.running;
    let nullable = bnf.nonterminals.entries().filter(|&(id, _)| analysis.nullable[id]);
    json!({
        "start": bnf.nonterminals[bnf.entries[0]].name,
        "nullable": nullable.map(|(_, rule)| &rule.name).collect::<Vec<_>>(),
        "first": by_rule(compiled, &analysis.first),
        "follow": by_rule(compiled, &analysis.follow),
    })
}

/// Writes nullable, FIRST and FOLLOW of the grammar that runs.
pub fn run(compiled: &Compiled, format: Format, out: &mut dyn Screen) -> Outcome {
    let Analysed { bnf, analysis } = &compiled.running;
    if format == Format::Json {
        writeln!(out, "{}", json(compiled))?;
        return Ok(true);
    }
    let rows = bnf.nonterminals.entries().map(|(id, rule)| {
        let [first, follow] = [&analysis.first, &analysis.follow].map(|sets| names(compiled, &sets[id]).join(" "));
        vec![rule.name.clone(), if analysis.nullable[id] { "yes" } else { "no" }.into(), first, follow]
    });
    let grid = Grid::new(["rule", "nullable", "FIRST", "FOLLOW"], rows);
    let widest = |column: usize| grid.0.iter().map(|row| row[column].chars().count() + 2).max().unwrap_or(0);
    if format != Format::Text || (0..4).map(widest).sum::<usize>() <= WIDEST {
        grid::write(&[grid], format, out)?;
        return Ok(true);
    }
    for row in &grid.0[1..] {
        let nullable = if row[1] == "yes" { " (nullable)" } else { "" };
        writeln!(
            out,
            "{}{nullable}\n  FIRST   {}\n  FOLLOW  {}",
            row[0],
            grid::visible(&row[2]),
            grid::visible(&row[3])
        )?;
    }
    Ok(true)
}
