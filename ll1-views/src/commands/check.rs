//! `ll1 check`.

use crate::output::screen::{Format, Outcome, Screen, while_read};
use crate::subject::Loaded;
use ll1_grammar::conflict::{Examples, cost_in_words};
use ll1_grammar::difference::Difference;
use ll1_grammar::{Compiled, TokenId};
use ll1_syntax::diagnostic::{Diagnostic, Severity};
use ll1_syntax::model::Grammar;
use serde_json::{Value, json};

/// Writes the warnings, the conflicts and the verdict.
pub fn run(loaded: &Loaded, format: Format, out: &mut dyn Screen) -> Outcome {
    let of = |severity| loaded.diagnostics.iter().filter(move |diagnostic| diagnostic.code.severity() == severity);
    loaded.tell(|diagnostic| diagnostic.code.severity() == Severity::Note, out);
    let (grammar, lost) = (&loaded.compiled.grammar, loaded.compiled.lost());
    if let Some(lost) = &lost {
        out.tell(&cost_note(&loaded.compiled, lost));
    }
    while_read(|| {
        if format == Format::Json {
            let all = |severity| of(severity).map(|diagnostic| describe(loaded, diagnostic)).collect::<Vec<_>>();
            let lost = match &lost {
                Some(Difference::Found { input, .. }) => Some(names(grammar, input)),
                _ => None,
            };
            let verdict = json!({
                "ll1": loaded.is_ll1(),
                "conflicts": cells(&loaded.compiled),
                "warnings": all(Severity::Warning),
                "errors": all(Severity::Error),
                "lost": lost,
                "guards": loaded.compiled.guards(),
            });
            return writeln!(out, "{verdict}");
        }
        of(Severity::Warning)
            .chain(of(Severity::Error))
            .try_for_each(|diagnostic| out.diagnostic(&diagnostic.render(&loaded.sources)))?;
        writeln!(out, "{} {}", loaded.name, loaded.verdict())
    })?;
    Ok(loaded.is_ll1())
}

/// Says that greed or guards settle a conflict, at the cost of `lost`.
pub fn cost_note(compiled: &Compiled, lost: &Difference) -> String {
    let (what, who) = match (compiled.is_greedy(), compiled.guards() > 0) {
        (true, true) => ("greed and guards settle conflicts", "the parser"),
        (false, true) => ("a guard settles a conflict", "a guard"),
        (_, false) => ("greed settles a conflict", "greed"),
    };
    format!("note: {what}; {}", cost_in_words(&compiled.grammar, lost, who))
}

/// The names of `tokens`.
pub(crate) fn names<'a>(grammar: &'a Grammar, tokens: &[TokenId]) -> Vec<&'a str> {
    tokens.iter().map(|&token| grammar.tokens[token].name.as_str()).collect()
}

fn describe(loaded: &Loaded, diagnostic: &Diagnostic) -> Value {
    let place = diagnostic.places[0];
    let file = place.file.map(|file| loaded.sources.get(file));
    let (line, column) = file.map(|file| file.position(place.start)).unzip();
    json!({
        "code": diagnostic.code.to_string(),
        "message": diagnostic.message,
        "file": file.map(|file| &file.name),
        "line": line,
        "column": column,
        "help": diagnostic.details.iter().find(|detail| detail.0 == "help").map(|detail| &detail.1),
    })
}

fn cells(Compiled { grammar, running, conflicts, .. }: &Compiled) -> Vec<Value> {
    let mut examples = Examples::new(running);
    let mut cells = Vec::from_iter(conflicts);
    // One search serves all the cells of a token.
    cells.sort_by_key(|(cell, _)| cell.token);
    let mut found: Vec<_> = cells.into_iter().map(|(cell, kind)| (cell, kind, examples.find(cell))).collect();
    found.sort_by_key(|(cell, ..)| cell.nonterminal);
    let entries = found.into_iter().map(|(cell, kind, example)| {
        let row = &running.bnf.nonterminals[cell.nonterminal];
        let tokens = example.map_or(Vec::new(), |example| [example.prefix, vec![cell.token]].concat());
        json!({
            "rule": grammar.rules[row.owner].name,
            "token": grammar.tokens[cell.token].name,
            "productions": cell.alts.iter().map(|&alt| row.alts[alt].number).collect::<Vec<_>>(),
            "example": names(grammar, &tokens),
            "kind": kind.name(),
        })
    });
    entries.collect()
}
