//! `ll1 lex`.

use super::parse::errors_json;
use crate::args::Format;
use crate::grid::{self, Grid};
use crate::lexer::Parser;
use crate::load::Input;
use crate::output::{Output, tell};
use crate::{Failure, Outcome};
use ll1_grammar::Compiled;
use ll1_runtime::__private::MAX_ERRORS;
use ll1_runtime::Token;
use serde_json::json;

/// The tokens that are listed. The columns are aligned in memory.
const MOST_TOKENS: usize = 1_000_000;

pub fn run(compiled: &Compiled, input: &Input, format: Format, out: &mut Output) -> Outcome {
    let parser = Parser::new(compiled);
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
    if format == Format::Json {
        let token = |token: &Token<'_>| {
            json!({
                "token": token.name(),
                "text": token.text(),
                "line": token.line(),
                "column": token.column(),
            })
        };
        out.json(&json!({"errors": errors_json(&errors), "tokens": tokens.iter().map(token).collect::<Vec<_>>()}))?;
    } else {
        // One long token would otherwise pad every row.
        let text = |token: &Token<'_>| {
            if format == Format::Text { grid::shortened(token.text(), 60) } else { token.text().into() }
        };
        let row = |token: &Token<'_>| {
            vec![token.name().into(), text(token), token.line().to_string(), token.column().to_string()]
        };
        grid::write(&[Grid::new(["class", "text", "line", "column"], tokens.iter().map(row))], format, out)?;
    }
    let fine = input.report(&errors);
    if unreported > 0 {
        tell(&format!("error: too many errors: {unreported} more are not shown"));
    }
    Ok(fine)
}
