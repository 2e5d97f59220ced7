//! Chooses the repair for an error. The candidates are the edits that get furthest past it. The first of them wins,
//! unless indentation points to another.

use super::ahead::Ahead;
use super::edits::{Change, Edit, Fault, LineEnd, best_edits};
use super::pairs::Loss;
use super::progress::Progress;
use super::unfinished::line_ends;
use crate::encoded::ORDINARY;
use crate::hot::lexeme::{END, Lexeme};
use alloc::{vec, vec::Vec};

/// The tokens past an error on which its repairs are compared.
const FAR: usize = 2000;
/// The same once there are too many errors to report. It keeps the time for the rest of the input short.
const FAR_IN_SILENCE: usize = 32;
/// How many tokens after an error a quote that is not closed can explain it.
const QUOTE_REACH: usize = 24;

/// What recovery makes of an error.
pub(super) struct Diagnosis {
    /// The index of the token at fault, among those ahead.
    pub at: usize,
    /// The edits that get furthest. The first is the repair, and the others only shape the message.
    pub edits: Vec<Edit>,
    /// Whether a bracket there hides line breaks for the rest of the input.
    pub is_unclosed: bool,
    /// Whether the repair is a closer that indentation calls for, with which the error is not yet passed.
    pub error_remains: bool,
    /// The pair that has lost its closer, if indentation tells.
    pub loss: Option<Loss>,
    /// Where indentation says that the repair belongs, if that is further back.
    pub moved: Option<Moved>,
    pub quote: Option<OpenQuote>,
}

impl Diagnosis {
    /// The repair if it ends a line, and the index of the token after that line.
    pub fn line_end(&self) -> Option<(LineEnd, usize)> {
        let &Edit { at, change: Change::EndLine(end) } = self.edits.first()? else { return None };
        Some((end, at))
    }
}

/// A closer to insert or to delete, at a token that may be long past.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    pub token: Lexeme,
    pub change: Change,
}

/// A string that is not closed, at an error or soon after it on its line.
#[derive(Clone, Copy)]
pub(super) struct OpenQuote {
    pub string: Lexeme,
    /// The token after it.
    pub next: Lexeme,
}

/// What indentation says about an edit.
struct Blame {
    edit: Edit,
    /// The token at which the edit belongs.
    token: Lexeme,
    /// The loss of the closer that it inserts.
    loss: Option<Loss>,
}

/// Diagnoses the error at the token ahead with index `at`.
pub(super) fn diagnose<'a: 'l, 'l>(progress: &mut Progress<'a, 'l>, at: usize) -> Diagnosis {
    let ahead = &mut progress.ahead;
    let (far, bracket_reach) =
        if progress.output.is_silent() { (FAR_IN_SILENCE, FAR_IN_SILENCE) } else { (FAR, usize::MAX) };
    let is_unclosed = ahead.stays_open(at, bracket_reach);
    let quote = open_quote(ahead, at);
    let line_ends =
        if ahead.at(at).is_invalid() { Vec::new() } else { line_ends(&progress.scout, ahead, &progress.pairs, at) };
    let edits = best_edits(&progress.scout, ahead, Fault { at, is_unclosed, far }, line_ends);
    let is_misspelt = edits.first().is_some_and(|edit| edit.mends_spelling(ahead));
    let mut diagnosis = Diagnosis { at, edits, is_unclosed, error_remains: false, loss: None, moved: None, quote };
    if is_misspelt || diagnosis.line_end().is_some() || ahead.at(at).is_invalid() {
        return diagnosis;
    }

    // Several closers can be missing at once, and then no one edit gets anywhere.
    let last_resort = if diagnosis.edits.is_empty() { innermost_closer(progress, at) } else { None };
    let mut candidates = diagnosis.edits.iter().copied().chain(last_resort);
    if let Some(Blame { edit, token, loss }) = candidates.find_map(|edit| blame(progress, edit)) {
        diagnosis.edits = vec![edit];
        diagnosis.error_remains = last_resort.is_some();
        diagnosis.loss = loss;
        diagnosis.moved = (token != progress.ahead.at(edit.at)).then_some(Moved { token, change: edit.change });
    }
    diagnosis
}

/// The diagnosis for an error that is not worth a search for its repair.
pub(super) fn give_up(progress: &mut Progress<'_, '_>, at: usize) -> Diagnosis {
    let is_unclosed = progress.ahead.stays_open(at, FAR_IN_SILENCE);
    Diagnosis { at, edits: Vec::new(), is_unclosed, error_remains: false, loss: None, moved: None, quote: None }
}

/// The edit that closes the innermost pair before the token at `at`, if that is another closer or the end.
fn innermost_closer<'a: 'l, 'l>(progress: &mut Progress<'a, 'l>, at: usize) -> Option<Edit> {
    let found = progress.ahead.at(at).kind;
    let closer = progress.pairs_at(at).innermost()?.closer;
    let may_end = found == END || progress.tables.is_closer(found);
    let fits = may_end && progress.could_invent(at, closer);
    fits.then_some(Edit { at, change: Change::Insert(closer) })
}

/// Where `edit` belongs, if it inserts a closer that indentation misses or deletes one that it finds too many.
fn blame<'a: 'l, 'l>(progress: &Progress<'a, 'l>, edit: Edit) -> Option<Blame> {
    match edit.change {
        Change::Insert(kind) => {
            let loss = progress.pairs_at(edit.at).innermost().filter(|open| open.closer == kind)?.loss()?;
            Some(Blame { edit, token: loss.before, loss: Some(loss) })
        }
        Change::Delete => {
            let stray = progress.pairs_at(edit.at).stray()?;
            (stray.kind == progress.ahead.at(edit.at).kind).then_some(Blame { edit, token: stray, loss: None })
        }
        Change::Replace(_) | Change::EndLine(_) => None,
    }
}

fn open_quote(ahead: &mut Ahead<'_>, at: usize) -> Option<OpenQuote> {
    let mut lexeme = ahead.at(at);
    let mut place = ahead.place(at + 1);
    let stream = &mut ahead.stream;
    for _ in 0..QUOTE_REACH {
        let next = stream.next(&mut place, ORDINARY);
        if stream.is_open_string(lexeme) {
            return Some(OpenQuote { string: lexeme, next });
        }
        if next.kind == END || stream.input[lexeme.start..next.start].contains(['\n', '\r']) {
            break;
        }
        lexeme = next;
    }
    None
}
