//! Checks a grammar: its size, its names, and that every rule and token has a use.

mod fragments;
mod guards;
mod resolve;
mod similar;
mod templates;
mod usefulness;

pub(crate) use guards::{endless_guards, guards};
pub(crate) use resolve::resolve;
pub(crate) use templates::{expand, mentions};
pub(crate) use usefulness::{rules, tokens};

use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::Draft;
use ll1_syntax::source::Loc;

/// Refuses a grammar that is past a limit, before any work is spent on it.
pub(crate) fn size(draft: &Draft) -> Result<(), Diagnostic> {
    let mut total = 0;
    for (count, production) in draft.productions.iter().enumerate() {
        let mut symbols = 0;
        production.body.visit(&mut |_| symbols += 1);
        total += symbols;
        within(production.body.loc, count + 1, limits::PRODUCTIONS, "productions")?;
        within(production.body.loc, symbols, limits::PRODUCTION_SYMBOLS, "symbols in one production")?;
        within(production.body.loc, total, limits::SYMBOLS, "symbols")?;
    }
    draft
        .rules
        .iter()
        .try_for_each(|rule| within(rule.loc, rule.precedence.len(), limits::PRECEDENCE_LEVELS, "precedence levels"))
}

pub(crate) fn within(loc: Loc, count: usize, limit: usize, what: &str) -> Result<(), Diagnostic> {
    if count > limit {
        Err(Diagnostic::new(Code::Limit, loc, format!("the grammar has too many {what}: the limit is {limit}")))
    } else {
        Ok(())
    }
}
