//! Runs a lexer rule as ANTLR does, and writes what it matches as a regex with no lazy loop and no end of input in it.
//!
//! ANTLR keeps the paths through a rule in order of preference. Once one has matched, it drops the later ones that have
//! passed a lazy loop. A subset construction with that one change gives an ordinary automaton.

use ll1_syntax::limits;
use ll1_syntax::regex_text::Regex;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// The most states, and kinds of character, of a rule that is written anew.
const MOST: usize = 200;

enum State {
    Matched,
    Character(ClassUnicode, usize),
    End(usize),
    /// The ways on, the preferred first, and whether the choice is lazy.
    Choice(Vec<usize>, bool),
}

/// The states that paths are in, each with whether it has passed a lazy loop.
type Paths = Vec<(usize, bool)>;

pub(super) struct Automaton {
    states: Vec<State>,
    start: Paths,
}

/// What a rule matches, apart from the empty string.
pub(super) struct Matches {
    pub anywhere: Option<Regex>,
    /// What it matches only at the end of input.
    pub at_end: Option<Regex>,
    /// Whether it matches the end of input alone.
    pub end: bool,
}

impl Automaton {
    pub fn new(hir: &Hir) -> Self {
        let mut this = Self { states: vec![State::Matched], start: Vec::new() };
        let first = this.build(hir, 0);
        this.start = this.closure(vec![(first, false)]);
        this
    }

    fn add(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    /// The state from which `hir` leads to `next`. Its only repetitions are `?`, `*` and `+`.
    fn build(&mut self, hir: &Hir, next: usize) -> usize {
        let state = match hir.kind() {
            HirKind::Empty => return next,
            HirKind::Capture(group) => return self.build(&group.sub, next),
            HirKind::Concat(parts) => return parts.iter().rfold(next, |next, part| self.build(part, next)),
            HirKind::Literal(text) => {
                let step = |c| ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
                return String::from_utf8_lossy(&text.0)
                    .chars()
                    .rfold(next, |next, c| self.add(State::Character(step(c), next)));
            }
            HirKind::Class(Class::Unicode(class)) => State::Character(class.clone(), next),
            HirKind::Class(Class::Bytes(class)) => {
                State::Character(class.to_unicode_class().unwrap_or_else(ClassUnicode::empty), next)
            }
            HirKind::Look(_) => State::End(next),
            HirKind::Alternation(parts) => {
                State::Choice(parts.iter().map(|part| self.build(part, next)).collect(), false)
            }
            HirKind::Repetition(run) => {
                let choice = self.add(State::Matched);
                let round = self.build(&run.sub, if run.max.is_none() { choice } else { next });
                self.states[choice] =
                    State::Choice(if run.greedy { vec![round, next] } else { vec![next, round] }, !run.greedy);
                return if run.min == 0 { choice } else { round };
            }
        };
        self.add(state)
    }

    fn closure(&self, mut pending: Paths) -> Paths {
        let (mut paths, mut seen, mut matched) = (Vec::new(), HashSet::new(), false);
        pending.reverse();
        while let Some((state, lazy)) = pending.pop() {
            match &self.states[state] {
                _ if (matched && lazy) || !seen.insert((state, lazy)) => {}
                State::Choice(ways, is_lazy) => pending.extend(ways.iter().rev().map(|&way| (way, lazy || *is_lazy))),
                _ => {
                    matched |= state == 0;
                    paths.push((state, lazy));
                }
            }
        }
        paths
    }

    /// The paths after a character, or after the end of input.
    fn step(&self, paths: &Paths, read: Option<char>) -> Paths {
        let next = |&(state, lazy): &(usize, bool)| match (&self.states[state], read) {
            (State::Character(class, next), Some(c)) => {
                let range = class.ranges().get(class.ranges().partition_point(|range| range.end() < c));
                range.filter(|range| range.start() <= c).map(|_| (*next, lazy))
            }
            (State::End(next), None) => Some((*next, lazy)),
            _ => None,
        };
        self.closure(paths.iter().filter_map(next).collect())
    }

    /// Whether it can match `text`, and whether it can read on after it.
    pub fn after(&self, text: &str) -> (bool, bool) {
        let step = |paths: Paths, c| Some(self.step(&paths, Some(c))).filter(|paths| !paths.is_empty());
        let paths = text.chars().try_fold(self.start.clone(), step).unwrap_or_default();
        (has_matched(&paths) || has_matched(&self.step(&paths, None)), paths.iter().any(|path| path.0 != 0))
    }

    /// Whether both can match one text, or it is too much work to rule that out.
    pub fn may_tie(&self, other: &Self) -> bool {
        let mut pending = vec![(self.start.clone(), other.start.clone())];
        let mut seen = HashSet::new();
        while let Some((ours, theirs)) = pending.pop() {
            // Where two classes overlap, a range of one begins within the other.
            let initials = BTreeSet::from_iter(self.range_starts(&ours).chain(other.range_starts(&theirs)));
            for c in initials {
                let next = (self.step(&ours, Some(c)), other.step(&theirs, Some(c)));
                if (has_matched(&next.0) && has_matched(&next.1)) || seen.len() > MOST {
                    return true;
                }
                if !next.0.is_empty() && !next.1.is_empty() && seen.insert(next.clone()) {
                    pending.push(next);
                }
            }
        }
        false
    }

    /// The first character of each range that one of `paths` can read next.
    fn range_starts(&self, paths: &Paths) -> impl Iterator<Item = char> {
        let ranges = paths.iter().flat_map(|path| match &self.states[path.0] {
            State::Character(class, _) => class.ranges(),
            _ => &[],
        });
        ranges.map(ClassUnicodeRange::start)
    }

    /// The classes of characters that no state tells apart.
    fn letters(&self) -> Option<Vec<ClassUnicode>> {
        let mut letters = vec![ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])];
        for state in &self.states {
            let State::Character(class, _) = state else { continue };
            let halves = letters.into_iter().flat_map(|mut outside| {
                let mut inside = outside.clone();
                inside.intersect(class);
                outside.difference(class);
                [inside, outside]
            });
            letters = Some(Vec::from_iter(halves.filter(|half| !half.ranges().is_empty())))
                .filter(|all| all.len() <= MOST)?;
        }
        Some(letters)
    }

    /// What it matches, unless that is too much to write.
    pub fn matches(&self) -> Option<Matches> {
        let letters = self.letters()?;
        // The start is not among the known sets, so nothing leads back to it, and it need not match.
        let (mut sets, mut known, mut rows) = (vec![self.start.clone()], HashMap::new(), Vec::<Vec<usize>>::new());
        while let Some(paths) = sets.get(rows.len()).cloned() {
            let row = letters.iter().map(|letter| {
                *known.entry(self.step(&paths, Some(letter.ranges()[0].start()))).or_insert_with_key(|next| {
                    sets.push(next.clone());
                    sets.len() - 1
                })
            });
            rows.push(row.collect());
            (sets.len() <= MOST).then_some(())?;
        }
        let ends = |paths: &Paths| has_matched(&self.step(paths, None));
        let regex = |counts: &dyn Fn(&Paths) -> bool| {
            eliminate(
                &rows,
                &Vec::from_iter(sets.iter().enumerate().map(|(index, paths)| index > 0 && counts(paths))),
                &letters,
            )
        };
        let at_end = regex(&|paths| !has_matched(paths) && ends(paths))?;
        Some(Matches { anywhere: regex(&has_matched)?, at_end, end: ends(&self.start) })
    }
}

fn has_matched(paths: &Paths) -> bool {
    paths.iter().any(|path| path.0 == 0)
}

/// For each state, the first that no text tells from it.
fn merged(rows: &[Vec<usize>], accepts: &[bool]) -> Vec<usize> {
    let mut groups = Vec::from_iter(accepts.iter().map(|&accepts| usize::from(accepts)));
    loop {
        let mut firsts = HashMap::new();
        let finer = rows.iter().enumerate().map(|(state, row)| {
            *firsts.entry((accepts[state], Vec::from_iter(row.iter().map(|&next| groups[next])))).or_insert(state)
        });
        let finer = Vec::from_iter(finer);
        if finer == groups {
            return groups;
        }
        groups = finer;
    }
}

/// The regex of an automaton, by taking out one state after another. Nothing if that grows too long.
fn eliminate(rows: &[Vec<usize>], accepts: &[bool], letters: &[ClassUnicode]) -> Option<Option<Regex>> {
    let (groups, before, after) = (merged(rows, accepts), rows.len(), rows.len() + 1);
    let mut states = Vec::from_iter((0..rows.len()).filter(|&state| groups[state] == state));
    let mut classes: BTreeMap<(usize, usize), ClassUnicode> = BTreeMap::new();
    for &state in &states {
        for (&next, letter) in rows[state].iter().zip(letters) {
            classes.entry((state, groups[next])).or_insert_with(ClassUnicode::empty).union(letter);
        }
    }
    let mut edges: BTreeMap<_, _> = classes.iter().map(|(&edge, class)| (edge, Regex::class(class))).collect();
    let exits = states.iter().filter(|&&state| accepts[state]).map(|&state| (state, after));
    edges.extend(exits.chain([(before, 0)]).map(|edge| (edge, Regex::sequence([]))));
    while !states.is_empty() {
        let count =
            |test: &dyn Fn(&(usize, usize)) -> bool| edges.keys().filter(|edge| edge.0 != edge.1 && test(edge)).count();
        let cheapest = (0..states.len())
            .min_by_key(|&at| count(&|edge| edge.0 == states[at]) * count(&|edge| edge.1 == states[at]));
        let state = states.remove(cheapest?);
        let around = edges.remove(&(state, state)).map(|round| round.repeat("*"));
        let (touching, rest): (BTreeMap<_, _>, _) =
            edges.into_iter().partition(|(edge, _)| edge.0 == state || edge.1 == state);
        edges = rest;
        for (&(from, _), inward) in touching.iter().filter(|(edge, _)| edge.1 == state) {
            for (&(_, to), outward) in touching.iter().filter(|(edge, _)| edge.0 == state) {
                let through =
                    Regex::sequence([inward.clone()].into_iter().chain(around.clone()).chain([outward.clone()]));
                let both = match edges.remove(&(from, to)) {
                    Some(direct) if direct.text.is_empty() => through.repeat("?"),
                    Some(direct) => direct.or(through),
                    None => through,
                };
                (both.text.len() <= limits::REGEX_BYTES / 4).then_some(())?;
                edges.insert((from, to), both);
            }
        }
    }
    Some(edges.remove(&(before, after)))
}
