//! Gets past an error that no edit of one token mends: skips to a token from which a symbol on the stack parses on,
//! and pops the symbols above that one.

use super::output::Step;
use super::progress::Progress;
use crate::encoded::{ORDINARY, Op, Tables};
use crate::hot::driver::{Frame, Machine};
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use alloc::{vec, vec::Vec};

/// A symbol on the stack from which parsing could go on.
#[derive(Clone, Copy)]
struct Foothold {
    symbols_above: usize,
    frame: Frame,
    frames_below: usize,
}

/// After a bracket that `is_unclosed`, line breaks count again, and parsing goes on only at the end of a line. Bad
/// text that starts no later than `quote_start` belongs to an unclosed quote, which has had its error.
pub(super) fn resynchronise<'a: 'l, 'l>(
    progress: &mut Progress<'a, 'l>,
    is_unclosed: bool,
    quote_start: Option<usize>,
) -> Step {
    if progress.peek().is_invalid() {
        progress.skip()?;
    }
    if is_unclosed {
        progress.ahead.restart(Place { brackets: 0, ..progress.ahead.start });
    }
    progress.top();
    let footholds = footholds(progress.tables, &progress.scout);

    let (foothold, anchor) = loop {
        // Only ordinary tokens count. A contextual one could be tried at length in place after place.
        let lexeme = progress.ahead.settle(0, ORDINARY);
        if let Some(&Some(foothold)) = footholds.get(lexeme.kind as usize)
            && holds(progress, foothold, lexeme, is_unclosed)
        {
            break (foothold, lexeme);
        }
        if quote_start.is_some_and(|offset| lexeme.start <= offset) {
            progress.skip()?;
        } else {
            progress.skip_and_report()?;
        }
    };

    for _ in 0..foothold.symbols_above {
        // On the way, the same text can become a token that is wanted, such as the end of a line or of the input.
        let lookahead = progress.peek();
        if lookahead != anchor && progress.ahead.takes(&mut progress.scout.trial(), 0) {
            break;
        }
        progress.pop(lookahead);
    }
    progress.commit(1)
}

/// Whether parsing goes on from `foothold` with `lexeme`, which is next, and with the token after it.
fn holds(progress: &mut Progress<'_, '_>, foothold: Foothold, lexeme: Lexeme, is_unclosed: bool) -> bool {
    let Progress { tables, scout, ahead, .. } = progress;
    let mut trial = ahead.trial(Machine::over(foothold.frame, &scout.stack[..foothold.frames_below]), 1);
    if !ahead.takes(&mut trial.machine, 0) {
        return false;
    }
    let layout = tables.indentation.as_ref();
    if lexeme.kind == END || layout.is_some_and(|layout| lexeme.kind == layout.dedent) {
        return true;
    }
    if is_unclosed {
        return layout.is_some_and(|layout| lexeme.kind == layout.newline);
    }
    ahead.reach(&mut trial, 2) >= 2 || trial.stuck_at.is_some_and(Lexeme::is_invalid)
}

/// For each token, the topmost symbol on the stack that can begin with it.
///
/// The bottom symbol is the end of input, so that always has one. No other token gets past the end of an indented
/// block, which the lexer is still to give.
fn footholds(tables: &Tables, scout: &Machine) -> Vec<Option<Foothold>> {
    let mut footholds = vec![None; tables.tokens.len()];
    let mut seen = vec![false; tables.nonterminals.len()];
    let (indent, dedent) = tables.indentation.as_ref().map(|layout| (layout.indent, layout.dedent)).unzip();
    let mut symbols_above = 0;
    let mut blocks_to_open = 0_usize;
    let mut is_outside_block = false;

    let frames = scout.stack.iter().copied().enumerate().chain([(scout.stack.len(), scout.at)]);
    for (frames_below, frame) in frames.rev() {
        for (address, &op) in (frame.address..).zip(tables.program.body(frame.address)) {
            let here = Foothold { symbols_above, frame: Frame { address, ..frame }, frames_below };
            let mut offer = |kind: u32| {
                if !is_outside_block || kind == END {
                    footholds[kind as usize].get_or_insert(here);
                }
            };
            match op {
                Op::Token(kind) | Op::Text(kind) => {
                    offer(kind);
                    if Some(kind) == indent {
                        blocks_to_open += 1;
                    } else if Some(kind) == dedent {
                        is_outside_block |= blocks_to_open == 0;
                        blocks_to_open = blocks_to_open.saturating_sub(1);
                    }
                }
                Op::Call(rule, ..) if !seen[rule as usize] => {
                    seen[rule as usize] = true;
                    tables.kinds().filter(|&kind| tables.in_first(rule, kind)).for_each(offer);
                }
                Op::Call(..) => {}
                Op::Mark(_) | Op::Return => continue,
            }
            symbols_above += 1;
        }
    }
    footholds
}
