//! The lexer's patterns: checks each, and builds the automaton that says which one wins on a text.

mod boundaries;
pub(crate) mod dfa;
mod forms;
mod soft;
mod sources;
mod warnings;

pub use forms::Checked;

use dfa::Dfa;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::{Extent, Form, Grammar, LexRule, Pattern};
use ll1_syntax::regex::contains;
use ll1_syntax::source::Loc;

/// The checked patterns of a grammar, in the order of its `lex_rules`.
#[derive(Debug)]
pub struct Lexicon {
    /// The patterns.
    pub patterns: Vec<Checked>,
    pub(crate) dfa: Dfa,
}

impl Lexicon {
    /// Checks the patterns, and completes the grammar with what depends on them: the keywords of a bare `#[soft]`, and
    /// for a textbook or indented grammar a skip for blanks, unless some pattern deals with it.
    pub(crate) fn new(grammar: &mut Grammar, loc: Loc, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        sources::check_external(grammar, diagnostics);
        let checked: Vec<_> =
            grammar.lex_rules.iter().map(|rule| forms::check(rule, grammar.options.ignore_case)).collect();
        diagnostics.extend(checked.iter().filter_map(|result| result.as_ref().err().cloned()));
        let mut patterns: Vec<Checked> = checked.into_iter().collect::<Result<_, _>>().ok()?;
        if let Some(rule) = white_space(grammar, &patterns, loc) {
            patterns.extend(forms::check(&rule, false));
            grammar.lex_rules.push(rule);
        }
        let Some(dfa) = Dfa::new(&Vec::from_iter(patterns.iter().map(|pattern| &pattern.hir))) else {
            let regexes = grammar
                .lex_rules
                .iter()
                .zip(&patterns)
                .filter(|(rule, _)| matches!(rule.form.pattern, Pattern::Regex(_)));
            let culprit = regexes.take(20).find(|(_, pattern)| Dfa::new(&[&pattern.hir]).is_none());
            let message = format!("the lexer is too large: the limit is {} states", limits::LEXER_STATES);
            let error = Diagnostic::new(Code::Limit, culprit.map_or(loc, |(rule, _)| rule.form.loc), message);
            let general = "counted repetitions such as `{1,500}` and large Unicode classes need many states";
            diagnostics.push(error.help(culprit.map_or(general, |(_, pattern)| warnings::why_large(&pattern.hir))));
            return None;
        };
        let lexicon = Self { patterns, dfa };
        lexicon.soften(grammar, diagnostics);
        lexicon.check_indentation(grammar, diagnostics);
        Some(lexicon)
    }

    /// In the automaton of all patterns, the state after a byte. It begins in state 1, and in state 0 nothing can match.
    pub fn step(&self, state: usize, byte: u8) -> usize {
        self.dfa.step(state, byte)
    }

    /// The patterns that match in a state of it, in order of priority.
    pub fn matches(&self, state: usize) -> &[usize] {
        &self.dfa.matches[state]
    }

    /// Whether this pattern can begin with `c`.
    pub fn begins(&self, pattern: usize, c: char) -> bool {
        contains(&self.patterns[pattern].initials, c)
    }

    /// Whether this pattern is contextual and can begin with a letter, like the inside of a string or the rest of a
    /// line. If that can begin with a quote or with the opener of a comment too, it is only because it takes anything.
    pub(crate) fn is_free_text(&self, grammar: &Grammar, pattern: usize) -> bool {
        grammar.is_contextual(&grammar.lex_rules[pattern]) && self.begins(pattern, 'a')
    }

    /// Whether logos can be the whole lexer. It knows nothing of the parser or of what follows a match, cannot say
    /// which kind of block is unclosed, and would take quadratic time to fall back from far.
    pub fn suits_logos(&self, grammar: &Grammar) -> bool {
        let suits = |rule: &LexRule| match (&rule.form.pattern, &rule.form.extent) {
            (Pattern::End, _) => false,
            (pattern, Extent::Block { .. }) if rule.token.is_some() || matches!(pattern, Pattern::Regex(_)) => false,
            _ => rule.form.not_before.is_none() && !grammar.is_contextual(rule),
        };
        grammar.lex_rules.iter().all(suits) && !self.dfa.falls_back_far()
    }
}

fn white_space(grammar: &Grammar, patterns: &[Checked], loc: Loc) -> Option<LexRule> {
    let ordinary = || grammar.lex_rules.iter().zip(patterns).filter(|(rule, _)| !grammar.is_contextual(rule));
    let handles_space = |(rule, pattern): (&LexRule, &Checked)| {
        rule.token.is_none() && rule.form.extent == Extent::Match && contains(&pattern.initials, ' ')
    };
    let skip = |regex| LexRule { form: Form::new(Pattern::Regex(regex), loc), token: None };
    if grammar.indentation.is_some() {
        let is_left = |&c: &char| !ordinary().any(|(rule, pattern)| rule.token.is_none() && pattern.takes_alone(c));
        let left: String = " \t\x0C".chars().filter(is_left).map(|c| format!(r"\x{:02X}", u32::from(c))).collect();
        return (!left.is_empty()).then(|| skip(format!("[{left}]+")));
    }
    if grammar.options.external || !(grammar.textbook || grammar.rules.is_empty()) || ordinary().any(handles_space) {
        return None;
    }
    let is_taken = |&c: &char| ordinary().any(|(_, pattern)| contains(&pattern.initials, c));
    let taken: String = " \t\n\r".chars().filter(is_taken).flat_map(char::escape_default).collect();
    let regex = if taken.is_empty() { r"\s+".into() } else { format!(r"[\s--[{taken}]]+") };
    Some(skip(regex))
}
