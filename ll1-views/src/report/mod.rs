//! `ll1 report`: one page that needs nothing else. Its script only replays what is computed here.
//!
//! The playground shows the same sections, with the same style and script.

mod diagrams;
mod stepper;
mod tables;

pub use diagrams::productions;
pub use stepper::{Stepper, stepper};
pub use tables::{automaton, sets, table};

use crate::commands::rewrite::stages;
use crate::output::picture::escape;
use crate::output::screen::{Outcome, Screen, while_read};
use crate::subject::{Input, Loaded};
use ll1_grammar::Compiled;
use ll1_runtime::Recovery;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::source::Sources;
use serde_json::{Value, json};

/// A line that stands in for a section, or for a part of one.
pub fn notice(text: &str) -> String {
    format!("<p class=\"notice\">{}</p>", escape(text))
}

/// Text that keeps its lines.
pub fn message(class: &str, text: &str) -> String {
    format!("<pre class=\"{class}\">{}</pre>", escape(text))
}

/// The errors, and then the warnings and notes.
pub fn errors_first(diagnostics: &[Diagnostic]) -> impl Iterator<Item = &Diagnostic> {
    let (errors, others): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
    errors.into_iter().chain(others)
}

/// Each diagnostic as a message, in that order.
pub fn messages(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    errors_first(diagnostics)
        .map(|diagnostic| message(&diagnostic.code.severity().to_string(), &diagnostic.render(sources)))
        .collect()
}

/// The grammar after each stage of rewriting that changes it, whether or not that was asked for.
pub fn rewriting(compiled: &Compiled) -> String {
    let stage = |(title, rules): (String, Option<String>)| {
        Some(format!("<div><h3>{}</h3>{}</div>", escape(&title), message("rules", &rules?)))
    };
    let stages = Vec::from_iter(stages(compiled).into_iter().filter_map(stage));
    let none = if stages.len() == 1 { "<p>Rewriting changes nothing in this grammar.</p>" } else { "" };
    format!("{none}<div class=\"columns\">{}</div>", stages.concat())
}

/// Writes the page, with a stepper if there is an `input`.
pub fn run(loaded: &Loaded, input: Option<&Input>, recovery: Recovery, out: &mut dyn Screen) -> Outcome {
    let compiled = &loaded.compiled;
    let (mut sections, mut steps, mut fine) = (Vec::new(), Value::Null, loaded.is_ll1());
    if !loaded.diagnostics.is_empty() {
        let html = messages(&loaded.diagnostics, &loaded.sources);
        sections.push(("messages", if fine { "Notes" } else { "Conflicts" }, html));
    }
    let table = table(compiled);
    match input {
        Some(input) if fine => {
            let stepper = stepper(compiled, input, recovery, &table, out)?;
            (steps, fine) = (stepper.steps, stepper.accepted);
            sections.insert(0, ("steps", "Steps", stepper.html));
        }
        Some(_) => sections.push((
            "table",
            "Table",
            notice("The input is not parsed, since the grammar is not LL(1).") + &table,
        )),
        None => sections.push(("table", "Table", table)),
    }
    let (sets, reasons) = sets(compiled);
    sections.extend([
        ("sets", "Sets", sets),
        ("grammar", "Productions", productions(compiled)),
        ("automaton", "Lexer", automaton(compiled)),
    ]);
    if compiled.grammar.options.rewrite || !loaded.is_ll1() {
        sections.push(("rewriting", "Rewriting", rewriting(compiled)));
    }

    let links: String = sections.iter().map(|(id, title, _)| format!("<a href=\"#{id}\">{title}</a>")).collect();
    let body: String = sections
        .iter()
        .map(|(id, title, html)| format!("<section id=\"{id}\"><h2>{title}</h2>\n{html}</section>\n"))
        .collect();
    let name = std::path::Path::new(&loaded.name).file_name().unwrap_or_default().to_string_lossy();
    while_read(|| {
        write!(
            out,
            include_str!("page.html"),
            name = escape(&name),
            verdict = loaded.verdict(),
            class = if loaded.is_ll1() { "good" } else { "bad" },
            links = links,
            body = body,
            // No `<` may appear in a script element, or the text `</script>` would end it.
            data = json!({"steps": steps, "reasons": reasons}).to_string().replace('<', "\\u003c"),
            style = include_str!("sections.css"),
            script = include_str!("sections.js"),
        )
    })?;
    Ok(fine)
}
