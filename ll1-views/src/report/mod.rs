//! `ll1 report`: one page that needs nothing else. Its script only replays what is computed here.

mod diagrams;
mod stepper;
mod tables;

use crate::picture::escape;
use crate::rewrite::rules;
use crate::screen::{Outcome, Screen, while_read};
use crate::subject::{Input, Loaded};
use ll1_grammar::Compiled;
use ll1_grammar::print::{Printer, Style};
use ll1_grammar::rewrite::rewrite;
use ll1_runtime::Recovery;
use serde_json::{Value, json};

fn notice(text: &str) -> String {
    format!("<p class=\"notice\">{}</p>", escape(text))
}

/// The grammar before and after rewriting, whether or not that was asked for.
fn rewriting(Compiled { grammar, written, running, .. }: &Compiled) -> String {
    let (title, rewritten) = if grammar.options.rewrite {
        ("After", &running.bnf)
    } else {
        ("After, with <code>--rewrite</code>", &rewrite(grammar, &written.bnf, |_, _| {}))
    };
    let [before, after] = [("Before", &written.bnf), (title, rewritten)].map(|(title, bnf)| {
        let text = escape(&rules(Printer { grammar, style: Style::Textbook }, bnf));
        format!("<div><h3>{title}</h3><pre>{text}</pre></div>")
    });
    format!("<div class=\"columns\">{before}{after}</div>")
}

/// Writes the page, with a stepper if there is an `input`.
pub fn run(loaded: &Loaded, input: Option<&Input>, recovery: Recovery, out: &mut dyn Screen) -> Outcome {
    let compiled = &loaded.compiled;
    let (mut sections, mut steps, mut fine) = (Vec::new(), Value::Null, loaded.is_ll1());
    if !loaded.diagnostics.is_empty() {
        let shown = loaded.diagnostics.iter().rev().filter(|diagnostic| !diagnostic.is_error()).rev();
        let all = loaded.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).chain(shown);
        let text = all.map(|diagnostic| {
            format!(
                "<pre class=\"{}\">{}</pre>",
                diagnostic.code.severity(),
                escape(&diagnostic.render(&loaded.sources))
            )
        });
        sections.push(("messages", if fine { "Notes" } else { "Conflicts" }, text.collect()));
    }
    let table = tables::table(compiled);
    match input {
        Some(input) if fine => {
            let stepper = stepper::stepper(compiled, input, recovery, &table, out)?;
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
    let (sets, reasons) = tables::sets(compiled);
    sections.extend([("sets", "Sets", sets), ("grammar", "Productions", diagrams::productions(compiled))]);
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
            style = include_str!("page.css"),
            script = include_str!("page.js"),
        )
    })?;
    Ok(fine)
}
