//! Panic mode, as the textbooks have it.

use super::output::Step;
use super::progress::Progress;
use crate::api::error::Error;
use crate::encoded::{Op, Tables};
use crate::hot::lexeme::{BAD_INDENT, END, Lexeme};

/// Pops and skips until a token matches again. All those steps together are the one `error`, if that is reported.
pub(super) fn panic_mode<'a: 'l, 'l>(progress: &mut Progress<'a, 'l>, mut error: Option<Error>) -> Step {
    while !progress.try_match()? {
        let top = progress.top();
        let lookahead = progress.peek();
        let is_first = error.is_some();
        if let Some(error) = error.take() {
            progress.output.report(error)?;
        }

        if pops(progress.tables, top, lookahead) {
            progress.pop(lookahead);
        } else if is_first {
            progress.skip()?;
        } else {
            progress.skip_and_report()?;
        }
    }
    Ok(())
}

/// Whether the symbol on `top` of the stack has to go, and not the token that does not fit it.
fn pops(tables: &Tables, top: Op, lookahead: Lexeme) -> bool {
    match top {
        _ if lookahead.is_invalid() || lookahead.kind == BAD_INDENT => false,
        Op::Call(nonterminal, ..) => lookahead.kind == END || tables.in_follow(nonterminal, lookahead.kind),
        token => token != Op::Token(END),
    }
}
