//! `ll1 automaton`.

mod drawing;
mod minimal;

use crate::output::grid::{self, Grid};
use crate::output::screen::{Failure, Format, Outcome, Screen};
use drawing::{Arrow, MOST_DRAWN, Node};
use ll1_grammar::Compiled;
use ll1_syntax::model::Extent;
use minimal::{State, minimal};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// The ranges that a label shows, and the columns of a table. With more, each edge gets a row.
const MOST_RANGES: usize = 8;
const MOST_COLUMNS: usize = 12;

type Ranges = Vec<(u32, u32)>;

fn character(code: u32) -> String {
    match char::from_u32(code) {
        Some(' ') => "space".into(),
        Some(c @ ('\n' | '\r' | '\t')) => c.escape_default().collect(),
        Some(c) if c.is_ascii_graphic() || (c.escape_debug().count() == 1 && !c.is_whitespace()) => c.into(),
        _ => format!("U+{code:04X}"),
    }
}

/// Characters as a person would write them: `a-z _`, or `any but " \`.
fn label(ranges: &[(u32, u32)]) -> String {
    if ranges.last().is_some_and(|last| last.1 == u32::from(char::MAX)) {
        let starts = [0].into_iter().chain(ranges.iter().map(|range| range.1 + 1));
        let gaps = starts.zip(ranges).filter(|(start, next)| *start < next.0).map(|(start, next)| (start, next.0 - 1));
        return Some(label(&Vec::from_iter(gaps)))
            .filter(|it| !it.is_empty())
            .map_or("any".into(), |it| format!("any but {it}"));
    }
    let range = |&(from, to): &(u32, u32)| match to - from {
        0 => character(from),
        // `*+,` is three signs to a reader, and no range.
        1 => format!("{} {}", character(from), character(to)),
        2..=5 if (from..=to).all(|code| u8::try_from(code).is_ok_and(|it| it.is_ascii_punctuation())) => {
            Vec::from_iter((from..=to).map(character)).join(" ")
        }
        _ => format!("{}-{}", character(from), character(to)),
    };
    let more = (ranges.len() > MOST_RANGES).then(|| format!("and {} more ranges", ranges.len() - MOST_RANGES));
    Vec::from_iter(ranges.iter().take(MOST_RANGES).map(range).chain(more)).join(" ")
}

/// The lexer's minimal automaton.
pub(crate) struct Automaton<'a> {
    compiled: &'a Compiled,
    states: Vec<State>,
}

impl<'a> Automaton<'a> {
    pub fn new(compiled: &'a Compiled) -> Result<Self, Failure> {
        if compiled.grammar.options.external {
            return Err(Failure::Message("this grammar has `option lexer = external;`, so it has no automaton".into()));
        }
        let too_large = || Failure::Message("the lexer's automaton is too large to make minimal".into());
        Ok(Self { compiled, states: minimal(compiled).ok_or_else(too_large)? })
    }

    fn accepts(&self, state: &State) -> Option<&'a str> {
        state.accepts.map(|token| &*self.compiled.grammar.tokens[token].name)
    }

    /// What the lexer does beyond it.
    pub fn remarks(&self) -> Vec<&'static str> {
        let grammar = &self.compiled.grammar;
        let tokens = || grammar.lex_rules.iter().filter(|rule| rule.token.is_some());
        let all = [
            (
                tokens().any(|rule| grammar.is_contextual(rule)),
                "contextual tokens are left out, since they depend on the parser",
            ),
            (
                tokens().any(|rule| rule.form.extent != Extent::Match),
                "a `line` or `block` token is shown up to the end of its opener",
            ),
            (tokens().any(|rule| rule.form.not_before.is_some()), "`not_before` is not shown"),
        ];
        all.into_iter().filter(|remark| remark.0).map(|remark| remark.1).collect()
    }

    /// One for each pair of states with an edge.
    fn arrows(&self) -> Vec<Arrow> {
        let mut all = BTreeMap::<(usize, usize), Ranges>::new();
        for (index, state) in self.states.iter().enumerate() {
            state.edges.iter().for_each(|&(from, to, target)| all.entry((index, target)).or_default().push((from, to)));
        }
        all.into_iter().map(|((from, to), ranges)| Arrow { from, to, label: label(&ranges) }).collect()
    }

    /// The sets of characters that all states treat alike, each with the next state for each state. `None` if there are many.
    fn columns(&self) -> Option<Vec<(Ranges, Vec<Option<usize>>)>> {
        let edges = self.states.iter().flat_map(|state| &state.edges);
        let bounds = Vec::from_iter(BTreeSet::from_iter(edges.flat_map(|edge| [edge.0, edge.1 + 1])));
        let mut columns: Vec<(Ranges, Vec<Option<usize>>)> = Vec::new();
        for pair in bounds.windows(2) {
            let next = |state: &State| {
                state
                    .edges
                    .get(state.edges.partition_point(|edge| edge.1 < pair[0]))
                    .filter(|edge| edge.0 <= pair[0])
                    .map(|edge| edge.2)
            };
            let targets = Vec::from_iter(self.states.iter().map(next));
            match columns.iter_mut().find(|column| column.1 == targets) {
                Some(column) => column.0.push((pair[0], pair[1] - 1)),
                None if targets.iter().any(Option::is_some) => columns.push((vec![(pair[0], pair[1] - 1)], targets)),
                None => {}
            }
            if columns.len() > MOST_COLUMNS {
                return None;
            }
        }
        Some(columns)
    }

    pub fn grid(&self) -> Grid {
        let start_of_row =
            |index: usize| vec![index.to_string(), self.accepts(&self.states[index]).unwrap_or_default().into()];
        if let Some(columns) = self.columns() {
            let heading = ["state".into(), "accepts".into()].into_iter().chain(columns.iter().map(|it| label(&it.0)));
            let cell = |next: Option<usize>| next.map_or(String::new(), |next| next.to_string());
            let row =
                |index| start_of_row(index).into_iter().chain(columns.iter().map(|it| cell(it.1[index]))).collect();
            return Grid::new(heading, (0..self.states.len()).map(row));
        }
        let mut rows = Vec::new();
        let mut arrows = self.arrows().into_iter().peekable();
        for index in 0..self.states.len() {
            let mut own = Vec::from_iter(
                std::iter::from_fn(|| arrows.next_if(|it| it.from == index)).map(|it| [it.label, it.to.to_string()]),
            );
            own.resize(own.len().max(1), Default::default());
            rows.extend(own.into_iter().map(|cells| start_of_row(index).into_iter().chain(cells).collect()));
        }
        Grid::new(["state", "accepts", "on", "next"], rows)
    }

    pub fn svg(&self) -> Result<String, Failure> {
        if self.states.len() > MOST_DRAWN {
            let count = self.states.len();
            let message =
                format!("the automaton is too large to draw: it has {count} states, and the limit is {MOST_DRAWN}");
            return Err(Failure::Message(message + "; the table and `--format dot` have them all"));
        }
        Ok(drawing::svg(&self.nodes(), &self.arrows()))
    }

    fn nodes(&self) -> Vec<Node<'a>> {
        self.states.iter().map(|state| self.accepts(state)).collect()
    }

    fn json(&self) -> Value {
        let edge = |&(from, to, state): &minimal::Edge| json!({"from": char::from_u32(from), "to": char::from_u32(to), "state": state});
        let state =
            |it: &State| json!({"accepts": self.accepts(it), "next": Value::from_iter(it.edges.iter().map(edge))});
        json!({"start": 0, "states": Value::from_iter(self.states.iter().map(state))})
    }
}

/// Writes the automaton of the tokens.
pub fn run(compiled: &Compiled, format: Format, out: &mut dyn Screen) -> Outcome {
    let automaton = Automaton::new(compiled)?;
    automaton.remarks().iter().for_each(|remark| out.tell(&format!("note: {remark}")));
    match format {
        Format::Json => writeln!(out, "{}", automaton.json())?,
        Format::Dot => writeln!(out, "{}", drawing::dot(&automaton.nodes(), &automaton.arrows()))?,
        Format::Svg => {
            let svg = automaton.svg()?;
            writeln!(out, "{svg}")?;
        }
        _ => grid::write(&[automaton.grid()], format, out)?,
    }
    Ok(true)
}
