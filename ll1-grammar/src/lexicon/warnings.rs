//! Finds patterns that work, but likely not as meant.

use super::Lexicon;
use super::dfa::Dfa;
use crate::ids::TokenId;
use ll1_syntax::diagnostic::{Code, Diagnostic, join};
use ll1_syntax::limits;
use ll1_syntax::model::{Grammar, Pattern};
use ll1_syntax::regex::has;
use regex_syntax::hir::{Class, Hir, HirKind};
use std::collections::BTreeSet;

impl Lexicon {
    /// Adds the warnings. `implied` are the terminals that have no declaration.
    pub(crate) fn warn(&self, grammar: &Grammar, implied: &[TokenId], diagnostics: &mut Vec<Diagnostic>) {
        let winners = self.winners(grammar);
        let mut own = grammar.tokens.map(|_| Vec::new());
        (0..winners.len())
            .filter_map(|at| Some((grammar.lex_rules[at].token?, at)))
            .for_each(|(id, at)| own[id].push(at));
        for (id, patterns) in own.entries().filter(|(_, patterns)| !patterns.is_empty()) {
            let found = [shadowed(grammar, id, patterns, &winners), self.splits_word(grammar, id, patterns[0])];
            let allowed = &grammar.tokens[id].attributes.allowed;
            diagnostics.extend(found.into_iter().flatten().filter(|warning| !allowed.contains(&warning.code)));
            for &pattern in patterns.iter().filter(|_| grammar.textbook) {
                diagnostics.extend(
                    winners[pattern].iter().filter_map(|&winner| self.stolen(grammar, implied, winner, pattern)),
                );
            }
        }
        diagnostics.extend(self.swallowed(grammar));
        diagnostics.extend(self.too_large(grammar));
    }

    /// For each pattern, those that can win on some text of it.
    fn winners(&self, grammar: &Grammar) -> Vec<BTreeSet<usize>> {
        let is_ordinary = |&pattern: &usize| !grammar.is_contextual(&grammar.lex_rules[pattern]);
        let mut winners = vec![BTreeSet::new(); self.patterns.len()];
        for matches in &self.dfa.matches {
            let sure = matches.iter().copied().filter(is_ordinary).find(|&pattern| self.patterns[pattern].is_sure());
            for &pattern in matches {
                winners[pattern].insert(sure.filter(|_| is_ordinary(&pattern)).unwrap_or(pattern).min(pattern));
            }
        }
        winners
    }

    /// Whether the terminal of `winner` takes its text from the token of `pattern`.
    fn stolen(&self, grammar: &Grammar, implied: &[TokenId], winner: usize, pattern: usize) -> Option<Diagnostic> {
        let thief = grammar.lex_rules[winner]
            .token
            .filter(|thief| winner != pattern && implied.binary_search(thief).is_ok())?;
        // Keywords are meant to take their text from identifiers.
        if self.patterns[pattern].hir.properties().maximum_len().is_none()
            && grammar.tokens[thief].name.contains(char::is_alphanumeric)
        {
            return None;
        }
        let (text, class) = (name(grammar, winner), name(grammar, pattern));
        let message = format!("the grammar has the terminal {text}, but the token rules call that text {class}");
        let help =
            format!("{text} becomes a token of its own and is no longer a {class}; use one of the two throughout");
        Some(Diagnostic::new(Code::StolenText, grammar.tokens[thief].loc, message).help(help))
    }

    fn too_large(&self, grammar: &Grammar) -> Option<Diagnostic> {
        const MOST_TRIED: usize = 20;
        if self.dfa.rows.len() <= limits::QUICK_LEXER_STATES {
            return None;
        }
        let patterns = grammar.lex_rules.iter().zip(&self.patterns);
        let regexes = patterns.filter(|(rule, _)| matches!(rule.form.pattern, Pattern::Regex(_))).take(MOST_TRIED);
        let sizes = regexes.filter_map(|(rule, pattern)| Some((Dfa::new(&[&pattern.hir])?.rows.len(), rule, pattern)));
        let (states, rule, pattern) = sizes.max_by_key(|(states, ..)| *states)?;
        let is_allowed =
            rule.token.is_some_and(|token| grammar.tokens[token].attributes.allowed.contains(&Code::LargeLexer));
        if states <= limits::QUICK_LEXER_STATES || is_allowed {
            return None;
        }
        let message = format!("this regex needs {states} states, which adds seconds to every build");
        Some(Diagnostic::new(Code::LargeLexer, rule.form.loc, message).help(why_large(&pattern.hir)))
    }
}

/// Why a regex needs many states, and what to do about it.
pub(super) fn why_large(regex: &Hir) -> &'static str {
    /// The bytes of plain text in it.
    fn text(hir: &Hir) -> usize {
        match hir.kind() {
            HirKind::Literal(literal) => literal.0.len(),
            // A letter in any case.
            HirKind::Class(Class::Unicode(class)) if class.iter().map(|range| range.len()).sum::<usize>() <= 3 => 1,
            kind => kind.subs().iter().map(text).sum(),
        }
    }
    let is_counted = |hir: &Hir| matches!(hir.kind(), HirKind::Repetition(run) if run.max.unwrap_or(run.min) > 1);
    let is_wide = |hir: &Hir| matches!(hir.kind(), HirKind::Class(Class::Unicode(class)) if class.ranges().len() > 50);
    if text(regex) > limits::QUICK_LEXER_STATES / 2 {
        "a long list of words needs a state for nearly every letter: match any word, and look it up in an action"
    } else if has(regex, &is_counted) {
        "a counted repetition copies its class for each round: write `+` or `*`, and check the length in an action"
    } else if has(regex, &is_wide) {
        "each use of a large Unicode class, such as `\\w`, needs hundreds of states: use it less often, or narrow it"
    } else {
        "its parts overlap, so the lexer must keep track of many ways to match: let each character have one place in it"
    }
}

fn name(grammar: &Grammar, pattern: usize) -> String {
    grammar.lex_rules[pattern].token.map_or("a skip".into(), |token| format!("`{}`", grammar.tokens[token].name))
}

fn shadowed(grammar: &Grammar, id: TokenId, patterns: &[usize], winners: &[BTreeSet<usize>]) -> Option<Diagnostic> {
    let can_win = |&pattern: &usize| winners[pattern].is_empty() || winners[pattern].contains(&pattern);
    (!patterns.iter().any(can_win)).then(|| {
        let token = &grammar.tokens[id];
        let others: BTreeSet<usize> = patterns.iter().flat_map(|&pattern| &winners[pattern]).copied().collect();
        let others = join(others.into_iter().map(|winner| name(grammar, winner)), "and");
        let message = format!("the token `{}` can never match: it is shadowed by {others}", token.name);
        Diagnostic::new(Code::ShadowedToken, token.loc, message)
            .help("on a tie a literal wins, and then the earlier rule")
    })
}
