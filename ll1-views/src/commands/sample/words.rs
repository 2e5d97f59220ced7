//! Random text for tokens, drawn from their regexes and checked to lex back as the same token.

use fastrand::Rng;
use ll1_grammar::{Compiled, IdVec, TokenId};
use ll1_runtime::__private::{Automaton, END, Lexer, Memory, ORDINARY, Reach};
use ll1_syntax::model::{Extent, LexRule, Pattern};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// A token with its text.
pub type Word = (TokenId, String);

pub struct Words<'a> {
    compiled: &'a Compiled,
    automaton: &'a Automaton,
    /// For each token, the patterns by which the lexer can give it, each with one text that is known to work.
    known: IdVec<TokenId, Vec<(usize, String)>>,
    /// What the lexer skips between two tokens.
    space: &'static str,
}

impl<'a> Words<'a> {
    pub fn new(compiled: &'a Compiled, automaton: &'a Automaton, rng: &mut Rng) -> Self {
        // A skip to the end of the line would not do, so the blank has to leave what follows it.
        let is_skipped = |text: &&str| {
            let scan = |text: &str| automaton.scan(text, 0, ORDINARY, &mut Memory::default());
            scan(text).kind == END && scan(&format!("{text}\0")).start == text.len()
        };
        let space = [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or("");
        let mut words = Self { compiled, automaton, known: compiled.grammar.tokens.map(|_| Vec::new()), space };
        for (pattern, token) in
            compiled.grammar.lex_rules.iter().enumerate().filter_map(|(at, rule)| Some((at, rule.token?)))
        {
            let text = (0..500).find_map(|tried| words.draw(pattern, 3 + tried / 25, rng));
            words.known[token].extend(text.map(|text| (pattern, text)));
        }
        words
    }

    pub fn can_spell(&self, token: TokenId) -> bool {
        !self.known[token].is_empty()
    }

    fn draw(&self, pattern: usize, rounds: u32, rng: &mut Rng) -> Option<String> {
        let (rule @ LexRule { form, token }, mut text) = (&self.compiled.grammar.lex_rules[pattern], String::new());
        match &form.pattern {
            Pattern::Literal(literal) => text += literal,
            Pattern::Regex(_) => write(&self.compiled.lexicon.patterns[pattern].hir, rounds, rng, &mut text),
            Pattern::End | Pattern::None => return Some(text),
        }
        match &self.automaton.patterns[pattern].reach {
            Reach::Match => {}
            Reach::Line => text += " text",
            Reach::Block(block) => text = format!("{text}text{}", block.closer(&text)),
        }
        let is_found = |after: &str| {
            let found = self.automaton.scan(&format!("{text}{after}"), 0, ORDINARY, &mut Memory::default());
            (Some(TokenId(found.kind)), found.start, found.end) == (*token, 0, text.len())
        };
        // Only the parser can tell whether a contextual token is found, and it checks each sample.
        let fits = self.compiled.grammar.is_contextual(rule) || is_found(self.space) || (rounds > 10 && is_found(""));
        match form.extent {
            Extent::Line => is_found("\n").then(|| text.clone() + "\n"),
            _ => fits.then_some(text),
        }
    }

    pub fn spell(&self, token: TokenId, rng: &mut Rng) -> Word {
        let (pattern, known) = match &self.known[token][..] {
            [] => return (token, String::new()),
            [only] => only,
            several => &several[rng.usize(..several.len())],
        };
        (token, (0..8).find_map(|_| self.draw(*pattern, 3, rng)).unwrap_or_else(|| known.clone()))
    }

    /// Any token.
    pub fn any(&self, rng: &mut Rng) -> Option<Word> {
        let tokens: Vec<TokenId> = self.known.ids().filter(|&token| self.can_spell(token)).collect();
        rng.choice(tokens).map(|token| self.spell(token, rng))
    }

    /// The text of an input. With indentation, each block is four spaces further in.
    pub fn join(&self, words: &[Word]) -> String {
        let layout = self.compiled.grammar.indentation.as_ref().map(|layout| layout.tokens);
        let (mut text, mut depth, mut starts_line) = (String::new(), 0_usize, true);
        for (token, word) in words {
            match layout {
                Some([newline, ..]) if *token == newline => (text, starts_line) = (text + "\n", true),
                Some([_, indent, _]) if *token == indent => depth += 1,
                Some([.., dedent]) if *token == dedent => depth = depth.saturating_sub(1),
                _ if word.is_empty() => {}
                _ if std::mem::take(&mut starts_line) => text += &("    ".repeat(depth) + word),
                _ => text += &format!("{}{word}", self.space),
            }
        }
        text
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
