//! The section that the page has open.

use crate::request::Request;
use ll1_views::parse::{self, Show};
use ll1_views::report::{self, message, notice};
use ll1_views::{Failure, Format, Loaded, Transcript, compare};
use serde_json::{Value, json};

/// The longest input whose tree is drawn, in bytes. Past it a browser is slow to lay the picture out.
const DRAWN: usize = 10_000;

/// Its HTML, and the data for its script.
pub fn show(request: &Request, loaded: Option<&Loaded>) -> (Value, Value) {
    let (html, data) = section(request, loaded).unwrap_or_else(|failure| (notice(&reason(failure)), json!({})));
    (html.into(), data)
}

/// Why there is nothing to show.
pub fn reason(failure: Failure) -> String {
    match failure {
        Failure::Message(message) => message,
        Failure::Malformed => "This needs a grammar without errors.".into(),
        Failure::NotLl1 => "This needs a grammar that is LL(1).".into(),
        Failure::Output(error) => error.to_string(),
    }
}

/// The grammar, if a parser can be made from it.
pub fn parsable(loaded: &Loaded) -> Result<&Loaded, Failure> {
    Some(loaded).filter(|loaded| loaded.is_ll1()).ok_or(Failure::NotLl1)
}

/// The input, shown as `show` in `format`.
pub fn parsed(request: &Request, loaded: &Loaded, show: Show, format: Format) -> Result<String, Failure> {
    let mut out = Transcript::default();
    parse::run(&parsable(loaded)?.compiled, &request.input(), show, request.recovery(), format, &mut out)?;
    Ok(out.text())
}

fn section(request: &Request, loaded: Option<&Loaded>) -> Result<(String, Value), Failure> {
    let loaded @ Loaded { compiled, .. } = loaded.ok_or(Failure::Malformed)?;
    let (id, mut data) = (request.text("view"), json!({}));
    let html = match id {
        "sets" => {
            let (html, reasons) = report::sets(compiled);
            data["reasons"] = reasons.into();
            format!("<div id=\"sets\">{html}</div>")
        }
        "steps" => {
            let (input, table, mut out) = (request.input(), report::table(compiled), Transcript::default());
            let stepper = report::stepper(&parsable(loaded)?.compiled, &input, request.recovery(), &table, &mut out)?;
            data["steps"] = stepper.steps;
            format!("<div id=\"steps\">{}</div>", stepper.html)
        }
        "tree" if request.text("input").len() > DRAWN => {
            notice(&format!("The input has more than {DRAWN} bytes, so its tree is not drawn. You can download it."))
        }
        "tree" => {
            let tree = parsed(request, loaded, Show::Tree, Format::Svg)?;
            format!("<div id=\"tree\" class=\"scroll\" tabindex=\"0\">{tree}</div>")
        }
        "rewriting" => report::rewriting(compiled),
        "automaton" => report::automaton(compiled),
        "diagrams" => report::productions(compiled),
        "compare" => comparison(request, loaded)?,
        _ => report::table(compiled),
    };
    Ok((html, data))
}

fn comparison(request: &Request, loaded: &Loaded) -> Result<String, Failure> {
    if request.text("other").trim().is_empty() {
        return Ok("<p>Write a second grammar, to see a shortest input that only one of the two accepts.</p>".into());
    }
    Ok(match request.read("other") {
        Ok(other) => {
            let mut out = Transcript::default();
            let same = compare::run([loaded, &other], Format::Text, &mut out)?;
            let notes = Vec::from_iter(other.diagnostics.iter().filter(|said| !said.is_error()).cloned());
            message(if same { "good" } else { "bad" }, &out.text()) + &report::messages(&notes, &other.sources)
        }
        Err(malformed) => report::messages(&malformed.diagnostics, &malformed.sources),
    })
}
