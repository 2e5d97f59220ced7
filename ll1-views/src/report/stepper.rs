//! The stepper: for each step of a parse, the place in the source, the stack, the table cell and the tree so far.

use super::notice;
use crate::commands::steps::first_of;
use crate::interpreter::Interpreter;
use crate::output::grid::shortened;
use crate::output::picture::{Picture, escape};
use crate::output::screen::{Failure, Screen};
use crate::subject::Input;
use ll1_grammar::Compiled;
use ll1_runtime::{Action, Recovery, Step};
use serde_json::{Value, json};
use std::collections::HashMap;

/// The steps that a page holds, the symbols shown of one stack, and the characters shown of one token or gap.
const MOST_STEPS: usize = 3_000;
const STACK_SHOWN: usize = 100;
const TEXT_SHOWN: usize = 2_000;

/// The steps of a parse.
pub struct Stepper {
    /// The controls and panes.
    pub html: String,
    /// What the script shows in them.
    pub steps: Value,
    /// Whether the input has no errors.
    pub accepted: bool,
}

/// Parses `input` with a grammar that is LL(1), and tells its errors. `table` is shown beside the tree.
pub fn stepper(
    compiled: &Compiled,
    input: &Input,
    recovery: Recovery,
    table: &str,
    out: &mut dyn Screen,
) -> Result<Stepper, Failure> {
    let parser = Interpreter::new(compiled)?;
    let trace = parser.entry().trace(&input.text, recovery, MOST_STEPS + 1);
    let rules = &compiled.running.bnf.nonterminals;
    let rows: HashMap<&str, usize> = rules.iter().enumerate().map(|(row, rule)| (rule.name.as_str(), row)).collect();
    let columns: HashMap<&str, usize> = compiled
        .grammar
        .columns()
        .enumerate()
        .map(|(column, token)| (compiled.grammar.tokens[token].name.as_str(), column))
        .collect();
    let productions = compiled.running.bnf.productions();

    let mut picture = Picture::default();
    // The shape of each symbol on the stack, and whether it is a rule. The end of input has none.
    let mut shapes = vec![(picture.add(&rules[compiled.running.bnf.entries[0]].name, "rule", None, 0), true)];
    let (mut source, mut shown, mut tokens, mut steps) = (String::new(), 0, 0, Vec::new());
    let piece =
        |range: std::ops::Range<usize>| escape(&shortened(&input.text[range], TEXT_SHOWN).replace('\0', "\u{FFFD}"));
    for (index, step) in trace.steps().take(MOST_STEPS).enumerate() {
        let (top, lookahead, action) = (shapes.last().copied(), step.lookahead(), step.action());
        let row = top.filter(|top| top.1).and_then(|_| rows.get(step.top()));
        steps.push(json!({
            "stack": first_of(step.stack(), STACK_SHOWN),
            "token": tokens,
            "cell": row.zip(columns.get(lookahead.name())),
            "node": top.map(|top| top.0),
            "action": describe(step),
            "recovers": matches!(action, Action::Skip | Action::Pop | Action::Insert | Action::Reject),
            "errors": step.errors().iter().map(ToString::to_string).collect::<Vec<_>>(),
        }));
        if matches!(action, Action::Match | Action::Skip | Action::Accept | Action::Reject) {
            source += &format!("{}<span>{}</span>", piece(shown..lookahead.span().start), piece(lookahead.span()));
            (shown, tokens) = (lookahead.span().end, tokens + 1);
        }
        let Some((shape, _)) = shapes.pop_if(|_| !matches!(action, Action::Skip | Action::Guard { .. })) else {
            continue;
        };
        match action {
            Action::Expand(production) => {
                let is_rule = productions[production.number() - 1].1.symbols().map(|symbol| symbol.callee().is_some());
                let add = |(name, is_rule)| {
                    (picture.add(name, if is_rule { "rule" } else { "token" }, Some(shape), index + 1), is_rule)
                };
                let children: Vec<_> = production.body().zip(is_rule).map(add).collect();
                if children.is_empty() {
                    picture.add("ε", "empty", Some(shape), index + 1);
                }
                shapes.extend(children.into_iter().rev());
            }
            Action::Match if ![step.top(), ""].contains(&lookahead.text()) => {
                _ = picture.add(lookahead.text(), "empty", Some(shape), index + 1)
            }
            Action::Pop | Action::Insert => _ = picture.add("missing", "error", Some(shape), index + 1),
            _ => {}
        }
    }
    let cut = (trace.steps().len() > MOST_STEPS).then(|| {
        source += &format!("<span>{}</span>", escape(&shortened(&input.text[shown..], 80)));
        notice(&format!("The input is long, so it is cut: only the first {MOST_STEPS} steps are shown."))
    });
    let html = format!(
        include_str!("stepper.html"),
        cut = cut.unwrap_or_default(),
        last = steps.len() - 1,
        source = source,
        table = table,
        tree = picture.svg()
    );
    Ok(Stepper { html, steps: steps.into(), accepted: input.report(trace.parse().errors(), out) })
}

fn describe(step: Step<'_>) -> String {
    match step.action() {
        Action::Expand(production) => format!("expand by {}. {production}", production.number()),
        _ => step.to_string(),
    }
}
