//! The lexer's patterns: checks each, and builds the automaton that says which one wins on a text.

pub mod shortcuts;

use crate::diagnostic::{Code, Diagnostic, join};
use crate::ids::TokenId;
use crate::limits;
use crate::model::{Grammar, LexRule, Outcome, Pattern, Skip};
use crate::source::Loc;
use ll1_runtime::__private::FARTHEST_FALLBACK;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::collections::{BTreeSet, HashSet};

/// The memory for each stage of building the automaton.
const AUTOMATON_BYTES: usize = 32 << 20;

/// The checked patterns of a grammar, in the order of its `lex_rules`.
#[derive(Debug)]
pub struct Lexicon {
    /// What each pattern matches.
    pub patterns: Vec<Hir>,
    /// The characters that each can begin with.
    initials: Vec<ClassUnicode>,
    is_token: Vec<bool>,
    automaton: dense::DFA<Vec<u32>>,
    start: StateID,
}

impl Lexicon {
    /// Checks the patterns. A textbook grammar gets a skip for white space, unless some pattern deals with it.
    pub(crate) fn new(grammar: &mut Grammar, loc: Loc, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let parsed: Vec<_> = grammar.lex_rules.iter().map(|rule| parse(rule, grammar.options.ignore_case)).collect();
        diagnostics.extend(parsed.iter().filter_map(|result| result.as_ref().err().cloned()));
        let mut patterns: Vec<Hir> = parsed.into_iter().collect::<Result<_, _>>().ok()?;
        let handles_space =
            |(rule, hir): (&LexRule, &Hir)| rule.outcome == Outcome::Skip(Skip::Text) && begins(&initials(hir), ' ');
        if (grammar.textbook || grammar.rules.is_empty()) && !grammar.lex_rules.iter().zip(&patterns).any(handles_space)
        {
            let own: Vec<char> =
                " \t\n\r".chars().filter(|&c| patterns.iter().any(|hir| begins(&initials(hir), c))).collect();
            let regex = if own.is_empty() {
                r"\s+".into()
            } else {
                format!(r"[\s--[{}]]+", own.iter().flat_map(|c| c.escape_default()).collect::<String>())
            };
            let rule = LexRule { pattern: Pattern::Regex(regex), outcome: Outcome::Skip(Skip::Text), loc };
            patterns.extend(parse(&rule, false));
            grammar.lex_rules.push(rule);
        }
        let Some((automaton, start)) = determinise(&patterns) else {
            let alone = grammar
                .lex_rules
                .iter()
                .zip(&patterns)
                .filter(|(rule, _)| matches!(rule.pattern, Pattern::Regex(_)))
                .take(20);
            let culprit = alone.into_iter().find(|(_, hir)| determinise(std::slice::from_ref(hir)).is_none());
            let message = format!("the lexer is too large: the limit is {} states", limits::LEXER_STATES);
            let error = Diagnostic::new(Code::Limit, culprit.map_or(loc, |(rule, _)| rule.loc), message);
            diagnostics
                .push(error.help("counted repetitions such as `{1,500}` and large Unicode classes need many states"));
            return None;
        };
        let is_token = grammar.lex_rules.iter().map(|rule| matches!(rule.outcome, Outcome::Token(_))).collect();
        Some(Self { initials: patterns.iter().map(initials).collect(), patterns, is_token, automaton, start })
    }

    /// The patterns that match the text that led to `state`.
    fn matches(&self, state: StateID) -> impl Iterator<Item = usize> {
        let end = self.automaton.next_eoi_state(state);
        let count = if self.automaton.is_match_state(end) { self.automaton.match_len(end) } else { 0 };
        (0..count).map(move |index| self.automaton.match_pattern(end, index).as_usize())
    }

    /// The winning pattern and the length of its match at the start of `text`, or else the length of the bad text.
    pub fn longest(&self, text: &str) -> Result<(usize, usize), usize> {
        let (mut state, mut best, mut read) = (self.start, None, 0);
        for &byte in text.as_bytes() {
            state = self.automaton.next_state(state, byte);
            if self.automaton.is_dead_state(state) {
                break;
            }
            read += 1;
            best = self.matches(state).min().map(|pattern| (pattern, read)).or(best);
        }
        if read >= FARTHEST_FALLBACK
            && best.is_some_and(|(pattern, length)| self.is_token[pattern] && length < FARTHEST_FALLBACK / 2)
        {
            return Err(text.len());
        }
        best.ok_or_else(|| (read.max(1)..text.len()).find(|&end| text.is_char_boundary(end)).unwrap_or(text.len()))
    }

    /// Whether this pattern can begin with `c`.
    pub fn begins(&self, pattern: usize, c: char) -> bool {
        begins(&self.initials[pattern], c)
    }

    /// The pattern that alone decides what happens at this ASCII character, whatever comes after it: a token of one
    /// character, or a skip that takes any run of its characters and shares none of them with another pattern.
    pub fn settled_by(&self, grammar: &Grammar, c: char) -> Option<usize> {
        let candidates: Vec<usize> = (0..self.patterns.len()).filter(|&pattern| self.begins(pattern, c)).collect();
        let (&winner, others) = candidates.split_first()?;
        let is_single =
            |hir: &Hir| matches!(hir.kind(), HirKind::Class(_)) || hir.properties().maximum_len() == Some(1);
        let settled = match (&grammar.lex_rules[winner].outcome, self.patterns[winner].kind()) {
            (Outcome::Skip(Skip::Text), HirKind::Repetition(run)) if run.min == 1 && is_single(&run.sub) => {
                let shares = |other: usize| {
                    let mut common = self.initials[other].clone();
                    common.intersect(&self.initials[winner]);
                    other != winner && !common.ranges().is_empty()
                };
                !(0..self.patterns.len()).any(shares)
            }
            (Outcome::Token(_) | Outcome::Skip(Skip::Text), _) => {
                [winner].iter().chain(others).all(|&pattern| is_single(&self.patterns[pattern]))
            }
            _ => false,
        };
        settled.then_some(winner)
    }

    /// Warns of tokens that never win, and of `implied` terminals that take their text from a declared token.
    pub(crate) fn warn(&self, grammar: &Grammar, implied: &[TokenId], diagnostics: &mut Vec<Diagnostic>) {
        let mut beaten_by = vec![BTreeSet::new(); self.patterns.len()];
        for state in states(&self.automaton, self.start) {
            if let Some(winner) = self.matches(state).min() {
                self.matches(state).for_each(|pattern| _ = beaten_by[pattern].insert(winner));
            }
        }
        let name = |pattern: usize| match grammar.lex_rules[pattern].outcome {
            Outcome::Token(token) => format!("`{}`", grammar.tokens[token].name),
            Outcome::Skip(_) => "a skip".into(),
        };
        for (pattern, winners) in beaten_by.iter().enumerate() {
            let Outcome::Token(id) = grammar.lex_rules[pattern].outcome else { continue };
            let token = &grammar.tokens[id];
            if !winners.contains(&pattern) && !token.attributes.allowed.contains(&Code::ShadowedToken) {
                let message = format!(
                    "the token `{}` can never match: it is shadowed by {}",
                    token.name,
                    join(winners.iter().map(|&winner| name(winner)), "and")
                );
                diagnostics.push(
                    Diagnostic::new(Code::ShadowedToken, token.loc, message)
                        .help("on a tie a literal wins, and then the earlier rule"),
                );
            }
            for &winner in winners.iter().filter(|&&winner| winner != pattern && grammar.textbook) {
                // Keywords are meant to take their text from identifiers.
                if let Outcome::Token(thief) = grammar.lex_rules[winner].outcome
                    && implied.binary_search(&thief).is_ok()
                    && (self.patterns[pattern].properties().maximum_len().is_some()
                        || !grammar.tokens[thief].name.contains(char::is_alphanumeric))
                {
                    let (text, class) = (name(winner), name(pattern));
                    let message =
                        format!("the grammar has the terminal {text}, but the token rules call that text {class}");
                    let help = format!(
                        "{text} becomes a token of its own and is no longer a {class}; use one of the two throughout"
                    );
                    diagnostics.push(Diagnostic::new(Code::StolenText, grammar.tokens[thief].loc, message).help(help));
                }
            }
        }
    }
}

fn determinise(patterns: &[Hir]) -> Option<(dense::DFA<Vec<u32>>, StateID)> {
    let config =
        thompson::Config::new().which_captures(thompson::WhichCaptures::None).nfa_size_limit(Some(AUTOMATON_BYTES / 8));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(patterns).ok()?;
    let config = dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
    let config = config.dfa_size_limit(Some(AUTOMATON_BYTES)).determinize_size_limit(Some(AUTOMATON_BYTES / 2));
    let automaton = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
    let start = automaton.universal_start_state(Anchored::Yes)?;
    (states(&automaton, start).len() <= limits::LEXER_STATES).then_some((automaton, start))
}

fn states(automaton: &dense::DFA<Vec<u32>>, start: StateID) -> Vec<StateID> {
    let bytes: Vec<u8> = automaton.byte_classes().representatives(..).filter_map(|unit| unit.as_u8()).collect();
    let (mut found, mut seen, mut next) = (vec![start], HashSet::from([start]), 0);
    while let Some(&state) = found.get(next) {
        for &byte in &bytes {
            let target = automaton.next_state(state, byte);
            if target != state && !automaton.is_dead_state(target) && seen.insert(target) {
                found.push(target);
            }
        }
        next += 1;
    }
    found
}

fn parse(rule: &LexRule, ignore_case: bool) -> Result<Hir, Diagnostic> {
    let error = |code, message: &str| Diagnostic::new(code, rule.loc, message);
    let (regex, ignore_case) = match &rule.pattern {
        Pattern::Literal(text) => (regex_syntax::escape(text), ignore_case),
        Pattern::Regex(regex) => (regex.clone(), false),
    };
    if regex.len() > limits::REGEX_BYTES {
        return Err(error(
            Code::Limit,
            &format!("this pattern is too long: the limit is {} bytes", limits::REGEX_BYTES),
        ));
    }
    let hir =
        regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build().parse(&regex).map_err(|cause| {
            let (reason, span) = match &cause {
                regex_syntax::Error::Parse(cause) => (cause.kind().to_string(), cause.span().start.column),
                regex_syntax::Error::Translate(cause) => (cause.kind().to_string(), cause.span().start.column),
                other => (other.to_string(), 1),
            };
            error(Code::BadPattern, &format!("invalid regex: {reason}, at character {span}"))
        })?;
    let properties = hir.properties();
    if properties.minimum_len() == Some(0)
        || matches!(&rule.outcome, Outcome::Skip(Skip::Block { close, .. }) if close.is_empty())
    {
        Err(error(Code::EmptyPattern, "this matches the empty string, so the lexer would never move on")
            .help("make it take a character, with `+` for `*`; a rule can then make the token optional"))
    } else if has(&hir, &|hir| matches!(hir.kind(), HirKind::Repetition(run) if !run.greedy)) {
        Err(error(Code::BadPattern, "a lazy repetition does not stop early in a lexer, which takes the longest match")
            .help(
                "for a comment write `skip block \"/*\" \"*/\";`, and elsewhere leave the closer out of the class, as \
                 in `[^\"]*`",
            ))
    } else if !properties.look_set().is_empty() {
        Err(error(Code::BadPattern, "a token cannot use `^`, `$` or `\\b`")
            .help("the longest match already keeps `if` out of `iffy`"))
    } else if has(&hir, &|hir| hir.properties().minimum_len().is_none()) {
        Err(error(Code::BadPattern, "this regex has a class with no character in it"))
    } else {
        Ok(hir)
    }
}

fn has(hir: &Hir, test: &dyn Fn(&Hir) -> bool) -> bool {
    test(hir) || hir.kind().subs().iter().any(|sub| has(sub, test))
}

fn begins(class: &ClassUnicode, c: char) -> bool {
    class.ranges().iter().take_while(|range| range.start() <= c).any(|range| c <= range.end())
}

fn initials(hir: &Hir) -> ClassUnicode {
    let subs = hir.kind().subs();
    let reached = match hir.kind() {
        HirKind::Literal(text) => {
            return ClassUnicode::new(
                String::from_utf8_lossy(&text.0).chars().next().map(|c| ClassUnicodeRange::new(c, c)),
            );
        }
        HirKind::Class(Class::Unicode(class)) => return class.clone(),
        HirKind::Class(Class::Bytes(class)) => return class.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
        HirKind::Concat(_) => {
            subs.iter().position(|sub| sub.properties().minimum_len() != Some(0)).map_or(subs.len(), |last| last + 1)
        }
        _ => subs.len(),
    };
    subs[..reached].iter().fold(ClassUnicode::empty(), |mut all, sub| {
        all.union(&initials(sub));
        all
    })
}
