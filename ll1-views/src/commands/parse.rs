//! `ll1 parse`, and the views that come from the tree.

use crate::commands::steps;
use crate::interpreter::Interpreter;
use crate::output::picture::Picture;
use crate::output::screen::{Failure, Format, Outcome, Screen, while_read};
use crate::subject::Input;
use ll1_grammar::Compiled;
use ll1_runtime::{Error, Event, Parse, Position, Recovery, Trace};
use serde_json::{Value, json};
use std::io;
use std::ops::Range;

/// The steps of a trace.
const MOST_STEPS: usize = 200_000;
/// The tokens of a derivation, each of whose lines repeats them.
const DERIVATION_TOKENS: usize = 10_000;

/// A view of a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Show {
    /// The tree.
    Tree,
    /// The numbers of the productions, in the order of the leftmost derivation.
    Rules,
    /// The parser's steps.
    Trace,
    /// The sentential forms.
    Derivation,
}

impl Show {
    /// Every view with its name.
    pub const ALL: [(&str, Self); 4] =
        [("tree", Self::Tree), ("rules", Self::Rules), ("trace", Self::Trace), ("derivation", Self::Derivation)];
}

pub(crate) fn errors_json(errors: &[Error], text: &str) -> Vec<Value> {
    let place = |span: Option<Range<usize>>| {
        let Position { line, column } = Position::of(text, span?.start);
        Some(json!({"line": line, "column": column}))
    };
    let error = |error: &Error| {
        json!({
            "line": error.line(),
            "column": error.column(),
            "message": error.message(),
            "expected": error.expected(),
            "help": error.help(),
            "opener": place(error.opener()),
            "cause": place(error.cause()),
        })
    };
    errors.iter().map(error).collect()
}

/// The errors in `text`, by a grammar that is LL(1).
pub fn errors(compiled: &Compiled, text: &str, recovery: Recovery) -> Result<Vec<Error>, Failure> {
    Ok(Interpreter::new(compiled)?.entry().recover(text, recovery).errors().to_vec())
}

/// Parses `input` with a grammar that is LL(1), and writes what `show` names.
pub fn run(
    compiled: &Compiled,
    input: &Input,
    show: Show,
    recovery: Recovery,
    format: Format,
    out: &mut dyn Screen,
) -> Outcome {
    let parser = Interpreter::new(compiled)?;
    let too_long = |limit: usize, what: &str| {
        Failure::Message(format!(
            "{} is too long for this view: the limit is {limit} {what}; `--show rules` has none",
            input.name
        ))
    };
    if show == Show::Derivation && parser.tokens(&input.text).nth(DERIVATION_TOKENS).is_some() {
        return Err(too_long(DERIVATION_TOKENS, "tokens"));
    }
    let trace = parser.entry().trace(
        &input.text,
        recovery,
        if matches!(show, Show::Tree | Show::Rules) { 0 } else { MOST_STEPS + 1 },
    );
    if trace.steps().len() > MOST_STEPS {
        return Err(too_long(MOST_STEPS, "steps"));
    }
    while_read(|| write(&trace, &input.text, show, format, out))?;
    Ok(input.report(trace.parse().errors(), out))
}

fn write(trace: &Trace<'_>, text: &str, show: Show, format: Format, out: &mut dyn Screen) -> io::Result<()> {
    let (parse, tree) = (trace.parse(), trace.parse().tree());
    match (show, format) {
        (_, Format::Json) => {
            write!(out, "{{\"errors\":{},\"tree\":", json!(errors_json(parse.errors(), text)))?;
            tree_json(parse, out)?;
            match show {
                Show::Tree => {}
                Show::Rules => write!(out, ",\"rules\":{}", json!(tree.derivation().collect::<Vec<_>>()))?,
                Show::Trace => steps::trace_json(trace, out)?,
                Show::Derivation => steps::derivation_json(trace, out)?,
            }
            writeln!(out, "}}")?;
        }
        (Show::Tree, Format::Dot) => write!(out, "{}", tree.dot())?,
        (Show::Tree, Format::Latex) => write!(out, "{}", tree.latex())?,
        (Show::Tree, Format::Svg) => writeln!(out, "{}", Picture::of_tree(tree).svg())?,
        (Show::Tree, _) => write!(out, "{}", tree.indented())?,
        (Show::Rules, _) => {
            tree.derivation()
                .enumerate()
                .try_for_each(|(index, number)| write!(out, "{}{number}", if index == 0 { "" } else { " " }))?;
            writeln!(out)?;
        }
        (Show::Trace, _) => steps::trace(trace, format, out)?,
        (Show::Derivation, _) => steps::derivation(trace, out)?,
    }
    out.flush()
}

/// Written as it is walked, since a `Value` would recurse.
fn tree_json(parse: &Parse<'_>, out: &mut dyn Screen) -> io::Result<()> {
    let mut comma = "";
    for event in parse.tree().walk() {
        match event {
            Event::Enter(node) => write!(
                out,
                "{comma}{{\"rule\":{},\"production\":{},\"children\":[",
                json!(node.name()),
                json!(node.production())
            )?,
            Event::Leaf(leaf) => {
                let mark = if leaf.is_missing() {
                    ",\"missing\":true"
                } else if leaf.is_skipped() {
                    ",\"skipped\":true"
                } else {
                    ""
                };
                write!(out, "{comma}{{\"token\":{},\"text\":{}{mark}}}", json!(leaf.name()), json!(leaf.text()))?;
            }
            Event::Leave(_) => write!(out, "]}}")?,
        }
        comma = if matches!(event, Event::Enter(_)) { "" } else { "," };
    }
    Ok(())
}
