//! `ll1 lex`.

use crate::commands::parse::errors_json;
use crate::interpreter::Interpreter;
use crate::output::grid::{self, Grid};
use crate::output::screen::{Failure, Format, Outcome, Screen, while_read};
use crate::subject::Input;
use ll1_grammar::Compiled;
use ll1_runtime::__private::MAX_ERRORS;
use ll1_runtime::{Error, Token};
use serde_json::json;

/// The tokens that are listed. The columns are aligned in memory.
const MOST_TOKENS: usize = 1_000_000;

/// Writes the tokens of `input`.
pub fn run(compiled: &Compiled, input: &Input, format: Format, out: &mut dyn Screen) -> Outcome {
    let parser = Interpreter::new(compiled)?;
    if compiled.grammar.has_contextual_tokens() && compiled.modes.contexts.is_none() {
        out.tell("note: with no LL(1) parser to say where they can stand, contextual tokens are found everywhere");
    }
    let (mut tokens, mut errors, mut unreported) = (Vec::new(), Vec::new(), 0);
    for token in parser.tokens(&input.text) {
        match token {
            Ok(_) if tokens.len() == MOST_TOKENS => {
                return Err(Failure::Message(format!(
                    "{} has too many tokens to list: the limit is {MOST_TOKENS}",
                    input.name
                )));
            }
            Ok(token) => tokens.push(token),
            Err(_) if errors.len() == MAX_ERRORS => unreported += 1,
            Err(error) => errors.push(error),
        }
    }
    while_read(|| write(&tokens, &errors, &input.text, format, out))?;
    let fine = input.report(&errors, out);
    if unreported > 0 {
        out.tell(&format!("error: too many errors: {unreported} more are not shown"));
    }
    Ok(fine)
}

fn write(
    tokens: &[Token<'_>],
    errors: &[Error],
    text: &str,
    format: Format,
    out: &mut dyn Screen,
) -> std::io::Result<()> {
    if format == Format::Json {
        let token = |token: &Token<'_>| {
            json!({
                "token": token.name(),
                "text": token.text(),
                "line": token.line(),
                "column": token.column(),
            })
        };
        writeln!(
            out,
            "{}",
            json!({"errors": errors_json(errors, text), "tokens": tokens.iter().map(token).collect::<Vec<_>>()})
        )
    } else {
        // One long token would otherwise pad every row.
        let text = |token: &Token<'_>| {
            if format == Format::Text { grid::shortened(token.text(), 60) } else { token.text().into() }
        };
        let row = |token: &Token<'_>| {
            vec![token.name().into(), text(token), token.line().to_string(), token.column().to_string()]
        };
        grid::write(&[Grid::new(["class", "text", "line", "column"], tokens.iter().map(row))], format, out)
    }
}
