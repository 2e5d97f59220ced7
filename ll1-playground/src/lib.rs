//! The engine of the playground. The page sends all its fields as a JSON object, and gets HTML and marks back.

mod download;
mod examples;
mod marks;
mod request;
mod view;

pub use examples::examples;

use ll1_views::{Loaded, Malformed, check, parse, report};
use request::Request;
use serde_json::{Value, json};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

type Read = Result<Loaded, Box<Malformed>>;

/// Answers requests. It keeps the last grammar, so that a change of input or view does not compile that again.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
#[derive(Default)]
pub struct Engine {
    last: Option<(Vec<String>, Read)>,
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Engine {
    /// An engine that has seen no grammar.
    #[cfg_attr(target_family = "wasm", wasm_bindgen(constructor))]
    pub fn new() -> Self {
        Self::default()
    }

    /// What to show for these fields. With the field `download`, the answer has that file too.
    pub fn answer(&mut self, fields: &str) -> String {
        let request = Request(serde_json::from_str(fields).unwrap_or_default());
        self.last.take_if(|(key, _)| *key != request.key());
        let (_, read) = self.last.get_or_insert_with(|| (request.key(), request.read("grammar")));
        answer(&request, read).to_string()
    }

    /// What greed costs in the last grammar, if it settles anything. The search is slow, so the page asks when idle.
    pub fn greed(&self) -> Option<String> {
        let compiled = &self.last.as_ref()?.1.as_ref().ok()?.compiled;
        Some(report::message("note", &check::cost_note(compiled, &compiled.lost()?)))
    }
}

fn answer(request: &Request, read: &Read) -> Value {
    let (diagnostics, sources) = match read {
        Ok(loaded) => (&loaded.diagnostics, &loaded.sources),
        Err(malformed) => (&malformed.diagnostics, &malformed.sources),
    };
    let loaded = read.as_ref().ok();
    let mut answer = json!({
        "verdict": format!("The grammar {}", loaded.map_or("has errors".into(), Loaded::verdict)),
        "fine": loaded.is_some_and(Loaded::is_ll1),
        "messages": report::messages(diagnostics, sources),
        "marks": {
            "grammar": marks::of_diagnostics(request, "grammar", diagnostics, sources),
            "tokens": marks::of_diagnostics(request, "tokens", diagnostics, sources),
        },
    });
    let parsable = loaded.filter(|loaded| loaded.is_ll1());
    let input = request.text("input");
    if let Some(Ok(errors)) = parsable.map(|loaded| parse::errors(&loaded.compiled, input, request.recovery())) {
        answer["errors"] = errors.iter().map(ToString::to_string).collect();
        answer["marks"]["input"] = marks::of_errors(input, &errors);
    }
    (answer["html"], answer["data"]) = view::show(request, loaded);
    if !request.text("download").is_empty() {
        answer["file"] = download::file(request, loaded);
    }
    answer
}
