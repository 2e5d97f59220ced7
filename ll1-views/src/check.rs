//! `ll1 check`.

use crate::screen::{Format, Outcome, Screen, while_read};
use crate::subject::Loaded;
use ll1_grammar::Compiled;
use ll1_grammar::conflict::{Examples, Kind};
use ll1_grammar::diagnostic::{Diagnostic, Severity};
use serde_json::{Value, json};

/// Writes the warnings, the conflicts and the verdict.
pub fn run(loaded: &Loaded, format: Format, out: &mut dyn Screen) -> Outcome {
    let of = |severity| loaded.diagnostics.iter().filter(move |diagnostic| diagnostic.code.severity() == severity);
    loaded.tell(|diagnostic| diagnostic.code.severity() == Severity::Note, out);
    while_read(|| {
        if format == Format::Json {
            let all = |severity| of(severity).map(|diagnostic| describe(loaded, diagnostic)).collect::<Vec<_>>();
            let verdict = json!({
                "ll1": loaded.is_ll1(),
                "conflicts": cells(&loaded.compiled),
                "warnings": all(Severity::Warning),
                "errors": all(Severity::Error),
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

fn cells(Compiled { grammar, written, conflicts, .. }: &Compiled) -> Vec<Value> {
    let mut examples = Examples::new(written);
    let mut cells: Vec<_> =
        conflicts.iter().flat_map(|conflict| conflict.cells.iter().map(move |cell| (cell, &conflict.kind))).collect();
    // One search serves all the cells of a token.
    cells.sort_by_key(|(cell, _)| cell.token);
    let mut found: Vec<_> = cells.into_iter().map(|(cell, kind)| (cell, kind, examples.find(cell))).collect();
    found.sort_by_key(|(cell, ..)| cell.nonterminal);
    let entries = found.into_iter().map(|(cell, kind, example)| {
        let row = &written.bnf.nonterminals[cell.nonterminal];
        let tokens = example.map_or(Vec::new(), |example| [example.prefix, vec![cell.token]].concat());
        json!({
            "rule": grammar.rules[row.owner].name,
            "token": grammar.tokens[cell.token].name,
            "productions": cell.alts.iter().map(|&alt| row.alts[alt].number).collect::<Vec<_>>(),
            "example": tokens.iter().map(|&token| &grammar.tokens[token].name).collect::<Vec<_>>(),
            "kind": match kind {
                Kind::FirstFirst => "FIRST/FIRST",
                Kind::FirstFollow => "FIRST/FOLLOW",
                Kind::LeftRecursion(_) => "left recursion",
            },
        })
    });
    entries.collect()
}
