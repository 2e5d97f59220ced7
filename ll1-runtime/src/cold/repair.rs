//! Makes the repair that [`super::diagnose`] has chosen.

use super::diagnose::{Diagnosis, Moved, OpenQuote};
use super::edits::Change;
use super::output::Step;
use super::progress::Progress;
use super::resync::resynchronise;
use crate::api::error::Error;
use crate::hot::lexeme::Lexeme;
use alloc::vec::Vec;

/// What one repair has to remember for later.
#[derive(Default)]
pub(super) struct Repairer {
    /// The string that was not closed at the last error.
    quote: Option<OpenQuote>,
    /// The repairs that belong further back than they were made.
    pub moved: Vec<Moved>,
}

impl Repairer {
    /// Reports any `error`, and gets past it with the likeliest edit if there is one.
    pub fn repair<'a: 'l, 'l>(
        &mut self,
        progress: &mut Progress<'a, 'l>,
        diagnosis: &Diagnosis,
        error: Option<Error>,
    ) -> Step {
        let found = progress.ahead.at(diagnosis.at);
        let chosen = diagnosis.edits.first().copied();
        progress.commit(chosen.map_or(diagnosis.at, |edit| edit.at))?;
        if let Some(error) = error.filter(|error| !self.follows_from_quote(progress.input(), found, error)) {
            progress.output.report(error)?;
            self.moved.extend(diagnosis.moved);
            self.quote = diagnosis.quote;
        }

        let Some(edit) = chosen else {
            let quote_start = self.quote.map(|quote| quote.string.start);
            return resynchronise(progress, diagnosis.is_unclosed, quote_start);
        };
        apply(progress, edit.change)?;
        if diagnosis.error_remains {
            return Ok(());
        }
        // No later repair may reach back before this error.
        progress.commit(diagnosis.at + 1 - edit.at - usize::from(edit.change.deletes()))?;
        while progress.ahead.start.offset < found.end && progress.try_match()? {}
        Ok(())
    }

    /// A quote that is not closed turns its line inside out, and swallows what should have closed and ended that.
    fn follows_from_quote(&self, input: &str, found: Lexeme, error: &Error) -> bool {
        let Some(OpenQuote { string, next }) = self.quote else { return false };
        let before_quote = error.opener().and_then(|opener| input.get(opener.end..string.start));
        found.start <= next.start || before_quote.is_some_and(|between| !between.contains(['\n', '\r']))
    }
}

/// Changes the input at the next token.
pub(super) fn apply<'a: 'l, 'l>(progress: &mut Progress<'a, 'l>, change: Change) -> Step {
    if let Change::EndLine(end) = change {
        progress.end_line(end.symbols);
        if end.skips_break {
            progress.peek();
            progress.skip()?;
        }
        end.joint.into_iter().for_each(|kind| progress.invent(kind));
        return Ok(());
    }
    if change.deletes() {
        let place = progress.ahead.without(0);
        progress.skip()?;
        progress.ahead.restart(place);
    }
    if let Some(kind) = change.inserted() {
        progress.invent(kind);
    }
    Ok(())
}
