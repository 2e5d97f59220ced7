//! The lexer's automaton cut down to its common paths, from which a fast scanner can be written as plain loops.
//!
//! Whatever is left out goes to the full lexer: most text that is not ASCII, falling back to a shorter match, and errors.

use crate::compile::Compiled;
use crate::ids::ModeId;
use crate::lexicon::dfa::{DEAD, START};
use ll1_runtime::__private::PatternRole;
use ll1_syntax::model::{Extent, Pattern};
use ll1_syntax::regex::{contains, is_single, overlap};
use regex_syntax::hir::HirKind;
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};
use std::collections::HashMap;

/// The states that are looked at. A lexer with more has many keywords, which the full lexer handles well.
const MOST_STATES: usize = 1_000;
/// The column that stands for every character beyond ASCII.
pub const BEYOND_ASCII: usize = 128;
/// The column for the end of input.
pub const AT_END: usize = 129;

/// What a character leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Next {
    /// No pattern goes on with it, and this one wins before it, keywords aside.
    Accept(usize),
    /// Only the full lexer knows.
    Unknown,
    /// This state.
    State(usize),
}

/// The reduced automaton. It starts in the first state.
#[derive(Debug)]
pub struct Shortcuts {
    /// For each state, where each ASCII character leads, and then [`BEYOND_ASCII`] and [`AT_END`].
    pub states: Vec<Vec<Next>>,
    /// For a regex, the literal tokens that it also matches. They are told apart by their text once it has matched,
    /// which spares a state for each of their letters.
    pub keywords: HashMap<usize, Vec<usize>>,
}

/// The lexer in one mode.
pub struct Scanner<'a> {
    compiled: &'a Compiled,
    /// What each pattern is before a contextual token has matched, and after.
    parts: [Vec<PatternRole>; 2],
    /// Whether any of them can match from each state on.
    live: [Vec<bool>; 2],
}

/// A state of the full automaton, and whether a contextual token has matched on the way to it.
type State = (usize, bool);

impl<'a> Scanner<'a> {
    /// The lexer of a grammar in `mode`.
    pub fn new(compiled @ Compiled { grammar, lexicon, modes, .. }: &'a Compiled, mode: ModeId) -> Self {
        let parts = |mode| Vec::from_iter(grammar.lex_rules.iter().map(|rule| modes.part(grammar, mode, rule)));
        let (own, sources) = (parts(mode), lexicon.dfa.sources());
        let either = own
            .iter()
            .zip(parts(ModeId(0)))
            .map(|(&own, ordinary)| if own == PatternRole::Contextual { own } else { ordinary });
        let parts = [either.collect(), own];
        let live = parts.each_ref().map(|parts: &Vec<PatternRole>| {
            lexicon.dfa.live(&sources, |pattern| parts[pattern] != PatternRole::Absent)
        });
        Self { compiled, parts, live }
    }

    /// Whether a contextual token can begin with this ASCII character.
    pub fn is_contextual(&self, c: char) -> bool {
        self.candidates(c).any(|pattern| self.parts[0][pattern] == PatternRole::Contextual)
    }

    fn candidates(&self, c: char) -> impl Iterator<Item = usize> {
        (0..self.parts[0].len()).filter(move |&pattern| {
            self.parts[0][pattern] != PatternRole::Absent && self.compiled.lexicon.begins(pattern, c)
        })
    }

    /// The pattern that alone decides what happens at this ASCII character, whatever comes after it: a token of one
    /// character, or a skip that takes any run of its characters and shares none of them with another pattern.
    pub fn settled_by(&self, c: char) -> Option<usize> {
        let (patterns, winner) = (&self.compiled.lexicon.patterns, self.candidates(c).next()?);
        let rule = &self.compiled.grammar.lex_rules[winner];
        let settled = match patterns[winner].hir.kind() {
            HirKind::Repetition(run) if rule.token.is_none() && run.min == 1 && is_single(&run.sub) => {
                let others =
                    (0..patterns.len()).filter(|&other| other != winner && self.parts[0][other] != PatternRole::Absent);
                !others.into_iter().any(|other| overlap(&patterns[other].initials, &patterns[winner].initials))
            }
            _ => !self.is_contextual(c) && self.candidates(c).all(|pattern| is_single(&patterns[pattern].hir)),
        };
        (settled && rule.form.extent == Extent::Match && patterns[winner].is_sure()).then_some(winner)
    }

    /// The reduced automaton for the tokens that begin with a `wanted` byte, unless it is too large to pay.
    pub fn shortcuts(&self, wanted: impl Fn(u8) -> bool) -> Option<Shortcuts> {
        let dfa = &self.compiled.lexicon.dfa;
        let mut shortcuts = Shortcuts { states: Vec::new(), keywords: HashMap::new() };
        let (mut found, mut indices): (Vec<State>, _) = (vec![(START, false)], HashMap::new());
        while let Some(&(state, in_context)) = found.get(shortcuts.states.len()) {
            let is_sure = dfa.matches[state].iter().all(|&pattern| self.compiled.lexicon.patterns[pattern].is_sure());
            let (mut row, mut known) = (Vec::new(), HashMap::new());
            for column in 0..=AT_END {
                let byte = u8::try_from(column).ok().filter(u8::is_ascii);
                if state == START && !byte.is_some_and(&wanted) {
                    row.push(Next::Unknown);
                    continue;
                }
                let target = byte.map(|byte| dfa.step(state, byte));
                // Bytes with one target lead to one result, unless a pattern looks at them.
                row.push(*known.entry((target, (!is_sure || byte.is_none()).then_some(column))).or_insert_with(|| {
                    let Some(matches) = self.matches(state, column) else { return Next::Unknown };
                    let in_context =
                        in_context || matches.iter().any(|&pattern| self.parts[0][pattern] == PatternRole::Contextual);
                    let live = &self.live[usize::from(in_context)];
                    match if column == BEYOND_ASCII {
                        self.beyond_ascii(state, live)
                    } else {
                        Some(target.unwrap_or(DEAD))
                    } {
                        Some(target) if live[target] => {
                            Next::State(*indices.entry((target, in_context)).or_insert_with(|| {
                                found.push((target, in_context));
                                found.len() - 1
                            }))
                        }
                        Some(_) => self.accept(&matches, in_context, is_sure, &mut shortcuts.keywords),
                        None => Next::Unknown,
                    }
                }));
            }
            shortcuts.states.push(row);
            if found.len() > MOST_STATES {
                return None;
            }
        }
        shortcuts.minimise();
        Some(shortcuts)
    }

    /// The patterns that match in `state` before the characters of `column`, if those are the same for them all.
    fn matches(&self, state: usize, column: usize) -> Option<Vec<usize>> {
        let lexicon = &self.compiled.lexicon;
        let (all, refused) = (&lexicon.dfa.matches[state], |pattern: usize| &lexicon.patterns[pattern].not_before);
        if column == BEYOND_ASCII && all.iter().any(|&pattern| !refused(pattern).is_ascii()) {
            return None;
        }
        Some(
            all.iter()
                .copied()
                .filter(|&pattern| column >= BEYOND_ASCII || !contains(refused(pattern), char::from(column as u8)))
                .collect(),
        )
    }

    /// The winner among `matches`. Where that is a keyword, it is left to the regex that also matches.
    fn accept(
        &self,
        matches: &[usize],
        in_context: bool,
        is_sure: bool,
        keywords: &mut HashMap<usize, Vec<usize>>,
    ) -> Next {
        let grammar = &self.compiled.grammar;
        let mut competing = matches
            .iter()
            .copied()
            .filter(|&pattern| self.parts[usize::from(in_context)][pattern] != PatternRole::Absent);
        let Some(winner) = competing.next() else { return Next::Unknown };
        let is_plain_token = |pattern: usize| {
            grammar.lex_rules[pattern].token.is_some() && grammar.lex_rules[pattern].form.extent == Extent::Match
        };
        let regex = competing.find(|&pattern| matches!(grammar.lex_rules[pattern].form.pattern, Pattern::Regex(_)));
        let is_keyword = is_sure && !grammar.options.ignore_case && grammar.lex_rules[winner].form.literal().is_some();
        let Some(regex) = regex.filter(|&regex| is_keyword && is_plain_token(winner) && is_plain_token(regex)) else {
            return Next::Accept(winner);
        };
        let known = keywords.entry(regex).or_default();
        known.extend((!known.contains(&winner)).then_some(winner));
        Next::Accept(regex)
    }

    /// The state after any character beyond ASCII, if that is one and the same for them all.
    fn beyond_ascii(&self, state: usize, live: &[bool]) -> Option<usize> {
        let step = |from, byte| Some(self.compiled.lexicon.dfa.step(from, byte)).filter(|&to| live[to]).unwrap_or(DEAD);
        let same = |mut targets: &mut dyn Iterator<Item = usize>| {
            targets.next().filter(|&first| !Iterator::any(&mut targets, |other| other != first))
        };
        let mut targets = Vec::new();
        for sequence in Utf8Sequences::new('\u{80}', char::MAX) {
            let after = |from, range: &Utf8Range| same(&mut (range.start..=range.end).map(|byte| step(from, byte)));
            targets.push(sequence.as_slice().iter().try_fold(state, after)?);
        }
        same(&mut targets.into_iter())
    }
}

impl Shortcuts {
    /// Merges the states that behave alike, by Moore's method.
    fn minimise(&mut self) {
        let (mut classes, mut count) = (vec![0; self.states.len()], 1);
        loop {
            let (mut kinds, mut merged) = (HashMap::new(), Vec::new());
            let classify = |row: &Vec<Next>| {
                let renamed =
                    |&next: &Next| if let Next::State(target) = next { Next::State(classes[target]) } else { next };
                let row: Vec<Next> = row.iter().map(renamed).collect();
                // Runs of equal columns make a short key.
                let runs: Vec<(usize, Next)> = row.chunk_by(PartialEq::eq).map(|run| (run.len(), run[0])).collect();
                *kinds.entry(runs).or_insert_with(|| {
                    merged.push(row);
                    merged.len() - 1
                })
            };
            classes = self.states.iter().map(classify).collect();
            if merged.len() == std::mem::replace(&mut count, merged.len()) {
                self.states = merged;
                return;
            }
        }
    }
}
