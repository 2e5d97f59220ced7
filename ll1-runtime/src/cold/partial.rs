//! Values from broken input. Recovery runs first, and then the actions of what it has found, each once.
//!
//! The stacks of values hold only what could be built. Beside them, every finished symbol has a [`SymbolState`].

use super::action::{ActionFailure, too_deep};
use super::follower::{Event, Follower};
use super::run::Job;
use super::{Entry, Recovery};
use crate::api::error::Error;
use crate::encoded::{NONE, Op, Tables};
use crate::hot::values::{Attempts, Failure};
use crate::text::position::Locator;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// Generated stacks of values, on which some can be absent.
pub trait Salvage<'input> {
    /// What a failed action leaves.
    type Failure;
    /// Where it leaves that.
    fn attempts(&mut self) -> &mut Attempts<Self::Failure>;
    /// Pushes the text of a token.
    fn text(&mut self, text: &'input str);
    /// Runs a marker on those of its inputs that have values, and says whether it has left one.
    fn salvage(&mut self, marker: u32, parts: &MarkerInputs<'_>) -> bool;
    /// Pushes the `#[fallback]` of a rule, and says whether it has one.
    fn stand_in(&mut self, rule: u32, span: Range<usize>) -> bool;
}

/// What is known of a finished symbol.
#[derive(Clone, Copy, Default)]
struct SymbolState {
    has_value: bool,
    /// Whether a value was lost in it, for which nothing has stood in yet.
    is_broken: bool,
    /// Whether the input lacks any of it.
    has_gap: bool,
    /// The end of the token before it.
    after: usize,
    /// The start of its first token and the end of its last, if it has any from the input.
    text: Option<(usize, usize)>,
}

/// The inputs of a marker, and the symbols above them.
pub struct MarkerInputs<'a> {
    parts: &'a [SymbolState],
    inputs: usize,
    /// The end of the last token.
    end: usize,
}

impl MarkerInputs<'_> {
    /// Whether the one at `index` has a value.
    pub fn has(&self, index: usize) -> bool {
        self.parts[index].has_value
    }

    /// Whether the marker may run. It may not if a value was lost in its inputs. If recovery has invented all of them,
    /// no action should see them, so only a marker that just `passes_on` a fallback runs.
    pub fn suffice(&self, passes_on: bool) -> bool {
        let whole = self.join(0..self.inputs);
        !whole.is_broken && (passes_on || !whole.is_invented())
    }

    /// The span of some of the inputs.
    pub fn span(&self, inputs: Range<usize>) -> Range<usize> {
        let SymbolState { text, after, .. } = self.join(inputs);
        text.map_or(after..after, |(start, end)| start..end)
    }

    fn join(&self, inputs: Range<usize>) -> SymbolState {
        let (after, parts) = (self.parts.get(inputs.start).map_or(self.end, |first| first.after), &self.parts[inputs]);
        SymbolState {
            has_value: false,
            is_broken: parts.iter().any(|part| part.is_broken),
            has_gap: parts.iter().any(|part| part.has_gap),
            after,
            text: parts.iter().filter_map(|part| part.text).reduce(|first, last| (first.0, last.1)),
        }
    }
}

impl SymbolState {
    fn is_invented(self) -> bool {
        self.has_gap && self.text.is_none()
    }
}

struct Replay<'a, 'v, V, F> {
    tables: &'a Tables,
    values: &'v mut V,
    parts: Vec<SymbolState>,
    end: usize,
    failures: Vec<(Range<usize>, Failure<F>)>,
}

impl<'input, V: Salvage<'input>> Replay<'_, '_, V, V::Failure> {
    fn mark(&mut self, marker: u32) {
        let inputs = self.tables.markers[marker as usize].window.inputs_in(self.parts.len());
        let all = 0..inputs.len();
        let parts = MarkerInputs { parts: &self.parts[inputs.start..], inputs: inputs.len(), end: self.end };
        let has_value = self.values.salvage(marker, &parts);
        if let Some(failure) = self.values.attempts().failure.take() {
            self.failures.push((parts.span(all.clone()), failure));
        }
        let whole = parts.join(all);
        // What is all invented, like a rule for a missing `;`, has no value but is not broken: the marker around it
        // still runs, unless it reads that value.
        let is_broken = !has_value && (whole.is_broken || !whole.is_invented());
        self.parts.splice(inputs, [SymbolState { has_value, is_broken, ..whole }]);
    }

    /// Fills in for a symbol that the input lacks. What can be empty is so, and a helper is its shortest body.
    fn lack(&mut self, symbol: Op) {
        let (mut pending, gap) =
            (vec![symbol], SymbolState { has_gap: true, after: self.end, ..SymbolState::default() });
        while let Some(op) = pending.pop() {
            match op {
                Op::Token(_) | Op::Text(_) => self.parts.push(gap),
                Op::Call(nonterminal, ..) => match &self.tables.nonterminals[nonterminal as usize] {
                    callee if callee.rule == NONE || callee.nullable => {
                        pending.extend(self.tables.program.body(callee.shortest).iter().rev())
                    }
                    written => self
                        .parts
                        .push(SymbolState { has_value: self.values.stand_in(written.rule, self.end..self.end), ..gap }),
                },
                Op::Mark(marker) => self.mark(marker),
                Op::Return => {}
            }
        }
    }
}

impl<'a: 'l, 'l> Entry<'a, 'l> {
    /// Builds what it can of `input` on `values`. It says whether the value of the whole is there, and gives all errors.
    pub fn partial<V, E>(self, input: &'a str, values: &mut V, convert: fn(Error) -> E) -> (bool, Vec<E>)
    where
        V: Salvage<'a, Failure: ActionFailure<E>>,
    {
        let job = Job { entry: self, input, recovery: Recovery::Repair };
        let (follower, errors) = job.follow(|| Follower::new(self, input, 0).with_events(), None);
        let mut replay = Replay { tables: self.tables, values, parts: Vec::new(), end: 0, failures: Vec::new() };
        for event in follower.into_events() {
            match event {
                Event::Token(lexeme, keep) => {
                    if keep {
                        replay.values.text(&input[lexeme.start..lexeme.end]);
                    }
                    let text = Some((lexeme.start, lexeme.end));
                    replay.parts.push(SymbolState {
                        has_value: true,
                        after: replay.end,
                        text,
                        ..SymbolState::default()
                    });
                    replay.end = lexeme.end;
                }
                Event::Lacks(symbol) => replay.lack(symbol),
                Event::Mark(marker) => replay.mark(marker),
            }
        }
        (
            replay.parts.first().is_some_and(|whole| whole.has_value),
            merge(self.tables, input, errors, replay.failures, convert),
        )
    }
}

/// Errors of syntax in their own order, with those of actions among them by their places.
fn merge<F: ActionFailure<E>, E>(
    tables: &Tables,
    input: &str,
    errors: Vec<Error>,
    mut failures: Vec<(Range<usize>, Failure<F>)>,
    convert: fn(Error) -> E,
) -> Vec<E> {
    failures.sort_by_key(|(span, _)| span.start);
    let (mut errors, mut locator, mut all) = (errors.into_iter().peekable(), Locator::new(input), Vec::new());
    for (span, failure) in failures {
        all.extend(core::iter::from_fn(|| errors.next_if(|error| error.span().start <= span.start)).map(convert));
        let position = locator.locate(span.start);
        all.push(match failure {
            Failure::Action(failure) => failure.at(span, position),
            Failure::TooDeep(_) => convert(too_deep(tables, span, position)),
        });
    }
    all.extend(errors.map(convert));
    all
}
