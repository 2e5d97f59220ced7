//! `ll1 compare`.

use crate::commands::check::names;
use crate::output::screen::{Format, Outcome, Screen, while_read};
use crate::subject::Loaded;
use ll1_grammar::conflict::sentence;
use ll1_grammar::difference::{Difference, compare};
use serde_json::json;

/// The frames and tokens that the search may handle: about a second.
const WORK: usize = 4_000_000;

/// Writes a shortest input that only one of the grammars accepts, or how far there is none.
pub fn run(both: [&Loaded; 2], format: Format, out: &mut dyn Screen) -> Outcome {
    let difference = compare(both.map(|loaded| (&loaded.compiled.grammar, &loaded.compiled.running)), WORK);
    let (text, value) = match &difference {
        Difference::Found { only_in, input } => {
            let (Loaded { name, compiled, .. }, other) = (both[*only_in], &both[1 - only_in].name);
            (
                format!("{name} accepts {}, and {other} does not", sentence(&compiled.grammar, input)),
                json!({"input": names(&compiled.grammar, input), "only_in": if *only_in == 0 { "A" } else { "B" }}),
            )
        }
        Difference::NoneUpTo(tokens) => (
            format!(
                "{} and {} accept the same inputs of up to {tokens} tokens; longer ones were not checked",
                both[0].name, both[1].name
            ),
            json!({"input": null, "equal_up_to": tokens}),
        ),
    };
    while_read(|| if format == Format::Json { writeln!(out, "{value}") } else { writeln!(out, "{text}") })?;
    Ok(matches!(difference, Difference::NoneUpTo(_)))
}
