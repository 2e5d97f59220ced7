//! The files that the page offers.

use crate::request::Request;
use crate::view::{parsable, parsed, reason};
use ll1_views::parse::Show;
use ll1_views::{Failure, Format, Loaded, Transcript, table};
use serde_json::{Value, json};

/// The file that the field `download` names, as `{"text": …}`, or else `{"error": …}`.
pub fn file(request: &Request, loaded: Option<&Loaded>) -> Value {
    text(request, loaded).map_or_else(|failure| json!({"error": reason(failure)}), |text| json!({"text": text}))
}

fn text(request: &Request, loaded: Option<&Loaded>) -> Result<String, Failure> {
    let loaded = loaded.ok_or(Failure::Malformed)?;
    let table = |format| {
        let mut out = Transcript::default();
        table::run(&loaded.compiled, format, &mut out).map(|_| out.text())
    };
    match request.text("download") {
        "table.csv" => table(Format::Csv),
        "table.md" => table(Format::Markdown),
        "table.tex" => table(Format::Latex),
        "tree.svg" => parsed(request, loaded, Show::Tree, Format::Svg),
        "tree.dot" => parsed(request, loaded, Show::Tree, Format::Dot),
        "tree.tex" => parsed(request, loaded, Show::Tree, Format::Latex),
        "parser.rs" => {
            let Loaded { draft, compiled, sources, .. } = parsable(loaded)?;
            ll1_codegen::__private::source_code(draft.header.clone(), "parser", compiled)
                .map_err(|error| Failure::Message(error.render(sources)))
        }
        other => Err(Failure::Message(format!("There is no file called {other}."))),
    }
}
