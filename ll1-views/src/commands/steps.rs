//! The views that come from the parser's steps: the trace and the derivation.

use crate::output::grid::{self, Grid, shortened, visible};
use crate::output::screen::{Format, Screen};
use ll1_runtime::{Action, Step, Trace};
use serde_json::json;
use std::io;

/// The symbols of the stack and the tokens of the input that one row shows.
const STACK_SHOWN: usize = 40;
const INPUT_SHOWN: usize = 12;

/// Up to `most` words, and `…` if there are more.
pub fn first_of<S: Into<String>>(words: impl Iterator<Item = S>, most: usize) -> Vec<String> {
    words.take(most + 1).enumerate().map(|(index, word)| if index == most { "…".into() } else { word.into() }).collect()
}

fn consumes(step: &Step<'_>) -> bool {
    matches!(step.action(), Action::Match | Action::Skip | Action::Accept | Action::Reject)
}

pub fn trace(trace: &Trace<'_>, format: Format, out: &mut dyn Screen) -> io::Result<()> {
    let tokens: Vec<&str> = trace
        .steps()
        .filter(consumes)
        .map(|step| step.lookahead())
        .map(|token| if token.text().is_empty() { token.name() } else { token.text() })
        .collect();
    let mut read = 0;
    let row = |(index, step): (usize, Step<'_>)| {
        let rest = first_of(tokens[read..].iter().map(|text| shortened(text, 20)), INPUT_SHOWN);
        read += usize::from(consumes(&step));
        vec![(index + 1).to_string(), first_of(step.stack(), STACK_SHOWN).join(" "), rest.join(" "), step.to_string()]
    };
    grid::write(&[Grid::new(["step", "stack", "input", "action"], trace.steps().enumerate().map(row))], format, out)
}

fn json_list(key: &str, items: impl Iterator<Item = serde_json::Value>, out: &mut dyn Screen) -> io::Result<()> {
    write!(out, ",\"{key}\":[")?;
    items.enumerate().try_for_each(|(index, item)| write!(out, "{}{item}", if index == 0 { "" } else { "," }))?;
    write!(out, "]")
}

pub fn trace_json(trace: &Trace<'_>, out: &mut dyn Screen) -> io::Result<()> {
    let step = |step: Step<'_>| {
        let production = if let Action::Expand(production) = step.action() { Some(production.number()) } else { None };
        json!({
            "stack": first_of(step.stack(), STACK_SHOWN),
            "lookahead": step.lookahead().name(),
            "action": step.to_string(),
            "production": production,
        })
    };
    json_list("trace", trace.steps().map(step), out)
}

/// Each step, with the sentential form before it if that is new.
fn forms<'a>(trace: &'a Trace<'_>) -> impl Iterator<Item = (Option<Vec<&'a str>>, Step<'a>)> {
    let (mut matched, mut changed) = (Vec::new(), true);
    trace.steps().map(move |step| {
        // A run of pops gives one new form, at its end.
        let shows = !matches!(step.action(), Action::Pop | Action::Skip) || !step.errors().is_empty();
        let form = (shows && std::mem::take(&mut changed))
            .then(|| matched.iter().copied().chain(step.stack().filter(|&symbol| symbol != "$")).collect());
        changed |= matches!(step.action(), Action::Expand(_) | Action::Pop);
        matched.extend(matches!(step.action(), Action::Match | Action::Insert).then(|| step.top()));
        (form, step)
    })
}

pub fn derivation(trace: &Trace<'_>, out: &mut dyn Screen) -> io::Result<()> {
    for (form, step) in forms(trace) {
        if let Some(form) = form {
            writeln!(out, "{}", if form.is_empty() { "ε".into() } else { visible(&form.join(" ")) })?;
        }
        step.errors().iter().try_for_each(|error| writeln!(out, "error: {error}"))?;
        match step.action() {
            Action::Skip => writeln!(out, "  skipped {}", ll1_runtime::__private::quote(step.lookahead().text()))?,
            Action::Pop => writeln!(out, "  missing {}, popped", step.top())?,
            Action::Insert => writeln!(out, "  missing {}, inserted", step.top())?,
            _ => {}
        }
    }
    Ok(())
}

pub fn derivation_json(trace: &Trace<'_>, out: &mut dyn Screen) -> io::Result<()> {
    json_list("derivation", forms(trace).filter_map(|(form, _)| Some(json!(form?))), out)
}
