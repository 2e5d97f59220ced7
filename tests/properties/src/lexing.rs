//! A slow lexer, straight from the manual, that asks a general parser what it expects before each token.

use crate::earley::{Symbol, can_begin};
use crate::tokens::{Extent, Form, Language};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

/// The tokens of an input up to its first error.
#[derive(Debug, Default)]
pub struct Reading {
    /// The number and the bytes of each.
    pub tokens: Vec<(usize, Range<usize>)>,
    /// Where the first token that the parser cannot take starts, and those that it could. 0 is the end of input.
    pub error: Option<(usize, BTreeSet<usize>)>,
}

/// The reference for one language.
pub struct Reference<'a> {
    language: &'a Language,
    productions: Vec<(usize, Vec<Symbol>)>,
    expected: HashMap<Vec<usize>, BTreeSet<usize>>,
}

impl Form {
    /// The length of its longest match that counts.
    fn longest(&self, text: &str) -> Option<usize> {
        let mut ends = BTreeSet::from([0]);
        for run in &self.runs {
            let after = |start: usize| {
                let fitting = text[start..].char_indices().take_while(|(_, c)| run.class.contains(c)).take(run.most);
                (run.least == 0)
                    .then_some(start)
                    .into_iter()
                    .chain(fitting.map(move |(at, c)| start + at + c.len_utf8()))
            };
            ends = ends.into_iter().flat_map(after).collect();
        }
        ends.into_iter().rfind(|&end| end > 0 && !text[end..].starts_with(&self.not_before[..]))
    }

    /// Its whole length, given that of its pattern.
    fn length(&self, text: &str, matched: usize) -> Option<usize> {
        let (close, escape, nested) = match &self.extent {
            Extent::Match => return Some(matched),
            Extent::Line => return Some(text.find('\n').unwrap_or(text.len())),
            Extent::Block(close, escape, nested) => (close, escape, nested),
        };
        let (open, mut rest) = text.split_at(matched);
        let (close, mut depth) =
            (if self.is_literal { close.clone() } else { close.replace("$1", &open[1..matched - 1]) }, 1);
        while depth > 0 {
            let mut chars = rest.chars();
            (rest, depth) = match (rest.strip_prefix(&close), rest.strip_prefix(open).filter(|_| *nested)) {
                (Some(after), _) => (after, depth - 1),
                (_, Some(after)) => (after, depth + 1),
                _ if Some(chars.next()?) == *escape => chars.next().map(|_| (chars.as_str(), depth))?,
                _ => (chars.as_str(), depth),
            };
        }
        Some(text.len() - rest.len())
    }
}

impl<'a> Reference<'a> {
    /// The reference for `language`.
    pub fn new(language: &'a Language) -> Self {
        const NAME: usize = 4;
        let symbol = |&symbol: &isize| match symbol {
            ..=-1 => Symbol::Rule(-symbol as usize),
            1 if language.soft => Symbol::Rule(NAME),
            token => Symbol::Token(token as usize),
        };
        let mut productions = vec![(0, vec![Symbol::Rule(1), Symbol::Token(0)])];
        productions.extend(language.productions.iter().map(|(head, body)| (*head, body.iter().map(symbol).collect())));
        productions.extend([1, 2].map(|token| (NAME, vec![Symbol::Token(token)])));
        Self { language, productions, expected: HashMap::new() }
    }

    fn expected(&mut self, read: &[(usize, Range<usize>)]) -> BTreeSet<usize> {
        let before: Vec<usize> = read.iter().map(|token| token.0).filter(|_| !self.language.is_flat).collect();
        let takes = |before: &Vec<usize>, token: usize| can_begin(&self.productions, &[&before[..], &[token]].concat());
        let all = 0..self.language.tokens.len();
        self.expected
            .entry(before)
            .or_insert_with_key(|before| all.filter(|&token| takes(before, token)).collect())
            .clone()
    }

    /// The token or skip that wins at the start of `text`, and its length. There is none for bad text.
    fn winner(&self, text: &str, expected: &BTreeSet<usize>) -> Option<(usize, usize)> {
        let tokens = self.language.tokens.iter().enumerate();
        let forms =
            tokens.flat_map(|(token, (forms, contextual))| forms.iter().map(move |form| (token, form, *contextual)));
        let matches: Vec<_> = forms
            .filter_map(|(token, form, contextual)| Some((token, form, contextual, form.longest(text)?)))
            .collect();
        let can_stand = |token: usize| token != 0 && expected.contains(&token);
        let in_context = matches.iter().any(|&(token, _, contextual, _)| contextual && can_stand(token));
        let competing = matches
            .iter()
            .filter(|&&(token, _, contextual, _)| if in_context { can_stand(token) } else { !contextual });
        let &(token, form, _, matched) =
            competing.rev().max_by_key(|(_, form, _, length)| (*length, form.is_literal))?;
        Some((token, form.length(text, matched)?))
    }

    /// Reads `input`.
    pub fn read(&mut self, input: &str) -> Reading {
        let (mut tokens, mut at, mut ended) = (Vec::new(), 0, false);
        loop {
            let expected = self.expected(&tokens);
            let is_end =
                |&token: &usize| !ended && self.language.tokens[token].0.iter().any(|form| form.runs.is_empty());
            let found = match expected.iter().copied().find(is_end) {
                _ if at < input.len() => self.winner(&input[at..], &expected),
                Some(token) => Some((token, 0)),
                None => return Reading { tokens, error: (!expected.contains(&0)).then_some((at, expected)) },
            };
            let Some((token, length)) = found.filter(|(token, _)| *token == 0 || expected.contains(token)) else {
                return Reading { tokens, error: Some((at, expected)) };
            };
            tokens.extend((token != 0).then_some((token, at..at + length)));
            (at, ended) = (at + length, length == 0);
        }
    }
}
