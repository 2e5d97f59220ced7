//! Finds tokens that are cut in the wrong place: a word that is split, and white space that a skip swallows.

use super::Lexicon;
use crate::ids::{TokenId, TokenSet};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Extent, Grammar};
use ll1_syntax::regex::contains;
use std::collections::BTreeMap;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
const BLANKS: &str = " \n\t\r";

impl Lexicon {
    /// Whether a literal such as `not in` would also be found in `not inner`.
    pub(super) fn splits_word(&self, grammar: &Grammar, id: TokenId, pattern: usize) -> Option<Diagnostic> {
        let text = grammar.tokens[id].literal.as_ref().filter(|_| self.patterns[pattern].is_sure())?;
        let (before, last) = text.rsplit_once(|c: char| !c.is_alphanumeric() && c != '_')?;
        let next = last.chars().next_back().filter(|_| before.starts_with(char::is_alphabetic))?;
        let longer = format!("{text}{next}");
        let is_token = |text: &str| self.tokens_of(grammar, text).next().is_some();
        if !is_token(&format!("{last}{next}")) || is_token(&longer) {
            return None;
        }

        let words = Vec::from_iter(text.split_whitespace().map(|word| format!("{word:?}")));
        let apart =
            if words.len() > 1 { format!("write {} in the rules, or ", words.join(" ")) } else { String::new() };
        let message = format!("{text:?} can end inside a word: `{longer}` is read as `{text}` and `{next}`");
        let help = format!("{apart}declare it as `token NAME = {text:?} not_before r\"\\w\";`");
        Some(Diagnostic::new(Code::SplitWord, grammar.tokens[id].loc, message).help(help))
    }

    /// The tokens that match all of `text`.
    fn tokens_of(&self, grammar: &Grammar, text: &str) -> impl Iterator<Item = TokenId> {
        self.dfa.matches[self.dfa.after(text)].iter().filter_map(|&pattern| grammar.lex_rules[pattern].token)
    }

    /// Warns of each contextual keyword that is found at the start of a longer name, since in one of the `modes` the
    /// keyword can stand and the name cannot.
    pub(crate) fn split_names(&self, grammar: &Grammar, modes: &[TokenSet]) -> Vec<Diagnostic> {
        let mut warnings = BTreeMap::new();
        let words = if grammar.has_contextual_tokens() { self.dfa.texts(LETTERS) } else { Vec::new() };
        for (word, state) in words {
            for &pattern in &self.dfa.matches[state] {
                let rule = &grammar.lex_rules[pattern];
                let is_keyword = self.patterns[pattern].hir.properties().maximum_len().is_some();
                if let Some(token) = rule.token
                    && grammar.is_contextual(rule)
                    && is_keyword
                    && rule.form.extent == Extent::Match
                    && !grammar.tokens[token].attributes.allowed.contains(&Code::SplitWord)
                    && !warnings.contains_key(&token)
                    && let Some(warning) = self.splits_name(grammar, modes, token, pattern, &word)
                {
                    warnings.insert(token, warning);
                }
            }
        }
        warnings.into_values().collect()
    }

    fn splits_name(
        &self,
        grammar: &Grammar,
        modes: &[TokenSet],
        keyword: TokenId,
        pattern: usize,
        word: &str,
    ) -> Option<Diagnostic> {
        LETTERS.chars().filter(|&next| !contains(&self.patterns[pattern].not_before, next)).find_map(|next| {
            let longer = format!("{word}{next}");
            let rivals = Vec::from_iter(self.tokens_of(grammar, &longer));
            let name = rivals.iter().map(|&rival| &grammar.tokens[rival]).find(|name| !name.attributes.contextual)?;
            modes.iter().find(|mode| mode.contains(keyword) && !rivals.iter().any(|&rival| mode.contains(rival)))?;

            let keyword = &grammar.tokens[keyword];
            let message = format!(
                "`{}` can end inside a word: where it can stand and `{}` cannot, `{longer}` is read as `{word}` and `{next}`",
                keyword.name, name.name
            );
            let help = format!(
                "write `not_before r\"\\w\"` after its pattern;\nor drop #[contextual], and put #[soft({word:?})] on `{}`",
                name.name
            );
            Some(Diagnostic::new(Code::SplitWord, keyword.loc, message).help(help))
        })
    }

    /// Warns of each token of white space, such as `"\n"`, that a skip takes along with a blank beside it.
    pub(super) fn swallowed(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mut warnings = BTreeMap::new();
        // There a skip that takes a line break is an error.
        let newline = grammar.indentation.as_ref().map(|layout| layout.tokens[0]);
        for (text, state) in self.dfa.texts(BLANKS) {
            // A token that takes letters too is not about white space.
            let patterns = self.dfa.matches[state].iter().filter(|&&pattern| !self.begins(pattern, 'a'));
            let tokens = patterns.filter_map(|&pattern| grammar.lex_rules[pattern].token);
            for token in tokens.filter(|&token| Some(token) != newline) {
                if !grammar.tokens[token].attributes.allowed.contains(&Code::SwallowedToken)
                    && !warnings.contains_key(&token)
                    && let Some(warning) = self.swallows(grammar, token, &text)
                {
                    warnings.insert(token, warning);
                }
            }
        }
        warnings.into_values().collect()
    }

    fn swallows(&self, grammar: &Grammar, token: TokenId, text: &str) -> Option<Diagnostic> {
        let is_contextual = grammar.tokens[token].attributes.contextual;
        let is_skipped = |blank: &char| !self.tokens_of(grammar, &blank.to_string()).any(|other| other == token);
        let before = BLANKS.chars().filter(is_skipped).map(|blank| format!("{blank}{text}"));
        // A contextual token is looked for before a skip starts.
        let after = BLANKS.chars().filter(|_| !is_contextual).map(|blank| format!("{text}{blank}"));
        let (example, skip) = before.chain(after).find_map(|example| {
            let mut rules = self.dfa.matches[self.dfa.after(&example)].iter().map(|&at| &grammar.lex_rules[at]);
            let winner = rules.find(|rule| !grammar.is_contextual(rule) || rule.token == Some(token))?;
            winner.token.is_none().then_some((example, winner))
        })?;

        let name = grammar.spelling(token);
        let message = format!("this skip can swallow the token {name}: all of {example:?} is skipped");
        let left_out =
            if text.contains(['\n', '\r']) { r"\r\n".into() } else { text[..1].escape_default().to_string() };
        let help = if is_contextual {
            r#"skip one blank at a time: `skip regex r"\s";`"#.into()
        } else {
            format!("leave the token's text out of the skip: `skip regex r\"[^\\S{left_out}]+\";`")
        };
        Some(Diagnostic::new(Code::SwallowedToken, skip.form.loc, message).help(help))
    }
}
