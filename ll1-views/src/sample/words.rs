//! Random text for tokens, drawn from their regexes and checked to lex back as the same token.

use fastrand::Rng;
use ll1_grammar::model::{Outcome, Pattern, Skip};
use ll1_grammar::{Compiled, IdVec, TokenId};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

pub struct Words<'a> {
    compiled: &'a Compiled,
    /// For each token that the lexer can give, its pattern and one text that is known to work.
    known: IdVec<TokenId, Option<(usize, String)>>,
    /// What the lexer skips between two tokens.
    space: &'static str,
}

impl<'a> Words<'a> {
    pub fn new(compiled: &'a Compiled, rng: &mut Rng) -> Self {
        let Compiled { grammar, lexicon, .. } = compiled;
        let is_skipped = |text: &&str| {
            lexicon
                .longest(text)
                .is_ok_and(|(pattern, _)| grammar.lex_rules[pattern].outcome == Outcome::Skip(Skip::Text))
        };
        let mut words = Self {
            compiled,
            known: grammar.tokens.map(|_| None),
            space: [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or(""),
        };
        for (pattern, rule) in grammar.lex_rules.iter().enumerate() {
            if let Outcome::Token(token) = rule.outcome {
                words.known[token] =
                    (0..500).find_map(|tried| words.draw(pattern, 3 + tried / 25, rng)).map(|text| (pattern, text));
            }
        }
        words
    }

    pub fn can_spell(&self, token: TokenId) -> bool {
        self.known[token].is_some()
    }

    fn draw(&self, pattern: usize, rounds: u32, rng: &mut Rng) -> Option<String> {
        let (lexicon, mut text) = (&self.compiled.lexicon, String::new());
        match &self.compiled.grammar.lex_rules[pattern].pattern {
            Pattern::Literal(literal) => text += literal,
            Pattern::Regex(_) => write(&lexicon.patterns[pattern], rounds, rng, &mut text),
        }
        (lexicon.longest(&format!("{text}{}", self.space)) == Ok((pattern, text.len()))
            || (rounds > 10 && lexicon.longest(&text) == Ok((pattern, text.len()))))
        .then_some(text)
    }

    pub fn spell(&self, token: TokenId, rng: &mut Rng) -> String {
        let spell = |(pattern, known): &(usize, String)| {
            (0..8).find_map(|_| self.draw(*pattern, 3, rng)).unwrap_or_else(|| known.clone())
        };
        self.known[token].as_ref().map(spell).unwrap_or_default()
    }

    /// The text of any token.
    pub fn any(&self, rng: &mut Rng) -> Option<String> {
        let tokens: Vec<TokenId> = self.known.ids().filter(|&token| self.can_spell(token)).collect();
        rng.choice(tokens).map(|token| self.spell(token, rng))
    }

    pub fn join(&self, words: &[String]) -> String {
        words.join(self.space)
    }
}

/// Appends a random match of `hir`, with up to `rounds` optional rounds of a repetition.
fn write(hir: &Hir, rounds: u32, rng: &mut Rng, text: &mut String) {
    const LONG: usize = 200;
    match hir.kind() {
        HirKind::Literal(literal) => *text += &String::from_utf8_lossy(&literal.0),
        HirKind::Class(Class::Unicode(class)) => text.extend(member(class, rng)),
        HirKind::Class(Class::Bytes(class)) => {
            text.extend(class.to_unicode_class().and_then(|class| member(&class, rng)))
        }
        HirKind::Repetition(run) => {
            let more = if text.len() < LONG { rng.u32(0..=rounds) } else { 0 };
            (0..run.min.saturating_add(more).min(run.max.unwrap_or(u32::MAX)))
                .for_each(|_| write(&run.sub, rounds, rng, text));
        }
        HirKind::Alternation(choices) => write(&choices[rng.usize(..choices.len())], rounds, rng, text),
        other => other.subs().iter().for_each(|sub| write(sub, rounds, rng, text)),
    }
}

/// A character of `class`: printable ASCII if it has any, so that samples are easy to read and fit on a line.
fn member(class: &ClassUnicode, rng: &mut Rng) -> Option<char> {
    let mut printable = ClassUnicode::new([ClassUnicodeRange::new(' ', '~')]);
    printable.intersect(class);
    let chars: Vec<char> = printable.iter().flat_map(|range| range.start()..=range.end()).collect();
    rng.choice(chars).or_else(|| rng.choice(class.ranges()).map(|range| rng.char(range.start()..=range.end())))
}
