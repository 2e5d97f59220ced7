//! Finds patterns that work, but likely not as meant.

use super::Lexicon;
use super::dfa::Dfa;
use crate::diagnostic::{Code, Diagnostic, join};
use crate::ids::TokenId;
use crate::limits;
use crate::model::{Grammar, Pattern};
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

    /// Whether a literal such as `not in` would also be found in `not inner`.
    fn splits_word(&self, grammar: &Grammar, id: TokenId, pattern: usize) -> Option<Diagnostic> {
        let text = grammar.tokens[id].literal.as_ref().filter(|_| self.patterns[pattern].is_sure())?;
        let (before, last) = text.rsplit_once(|c: char| !c.is_alphanumeric() && c != '_')?;
        let is_token = |text: &str| {
            self.dfa.matches[self.dfa.after(text)].iter().any(|&other| grammar.lex_rules[other].token.is_some())
        };
        let next = last.chars().next_back().filter(|_| before.starts_with(char::is_alphabetic))?;
        let longer = format!("{text}{next}");
        (is_token(&format!("{last}{next}")) && !is_token(&longer)).then(|| {
            let words = Vec::from_iter(text.split_whitespace().map(|word| format!("{word:?}")));
            let apart =
                if words.len() > 1 { format!("write {} in the rules, or ", words.join(" ")) } else { String::new() };
            let message = format!("{text:?} can end inside a word: `{longer}` is read as `{text}` and `{next}`");
            Diagnostic::new(Code::SplitWord, grammar.tokens[id].loc, message)
                .help(format!("{apart}declare it as `token NAME = {text:?} not_before r\"\\w\";`"))
        })
    }

    fn too_large(&self, grammar: &Grammar) -> Option<Diagnostic> {
        let regexes = grammar
            .lex_rules
            .iter()
            .zip(&self.patterns)
            .filter(|(rule, _)| matches!(rule.form.pattern, Pattern::Regex(_)));
        let regexes = regexes.filter(|_| self.dfa.rows.len() > limits::QUICK_LEXER_STATES).take(20);
        let sizes = regexes.filter_map(|(rule, pattern)| Some((Dfa::new(&[&pattern.hir])?.rows.len(), rule)));
        let (states, rule) =
            sizes.max_by_key(|(states, _)| *states).filter(|(states, _)| *states > limits::QUICK_LEXER_STATES)?;
        let is_allowed =
            rule.token.is_some_and(|token| grammar.tokens[token].attributes.allowed.contains(&Code::LargeLexer));
        let message = format!("this regex needs {states} states, which adds seconds to every build");
        let help =
            "a counted repetition copies its class for each round: write `+` or `*`, and check the length in an action";
        (!is_allowed).then(|| Diagnostic::new(Code::LargeLexer, rule.form.loc, message).help(help))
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
