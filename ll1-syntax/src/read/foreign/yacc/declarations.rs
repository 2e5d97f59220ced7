//! What the `%` lines of a yacc file say about its symbols.

use super::words::{Word, WordKind};
use std::collections::{HashMap, HashSet};

/// The directives that declare tokens.
const DECLARING: [&str; 7] = ["%token", "%term", "%left", "%right", "%nonassoc", "%binary", "%precedence"];

#[derive(Default)]
pub(super) struct Declared<'a> {
    pub tokens: HashSet<&'a str>,
    /// The token that each string stands for.
    pub aliases: HashMap<&'a str, &'a str>,
    /// The names of the end of input, which is token number 0.
    pub ends: HashSet<&'a str>,
    /// The start symbols.
    pub starts: Vec<Word<'a>>,
}

impl<'a> Declared<'a> {
    /// Takes in one directive with its arguments.
    pub fn add(&mut self, words: &[Word<'a>]) {
        let [directive, arguments @ ..] = words else { return };
        let arguments = without_types(arguments);
        if directive.text == "%start" {
            self.starts.extend(arguments.iter().filter(|word| word.kind == WordKind::Name).map(|&word| word.clone()));
        }
        if !DECLARING.contains(&directive.text) {
            return;
        }
        // Each token is a name or a character, perhaps a number, and perhaps a string, which may be in `_( )`.
        let mut last = None;
        for word in arguments {
            match (word.kind, last) {
                (WordKind::Name, Some(token)) if word.text.starts_with(|c: char| c.is_ascii_digit()) => {
                    self.ends.extend(word.text.chars().all(|c| "0xX".contains(c)).then_some(token));
                }
                (WordKind::Quoted, Some(token)) if word.text.starts_with('"') && directive.text.starts_with("%t") => {
                    self.aliases.insert(word.text, token);
                    last = None;
                }
                (WordKind::Name | WordKind::Quoted, _) if word.text != "_" => {
                    self.tokens.insert(word.text);
                    last = Some(word.text);
                }
                _ => {}
            }
        }
    }
}

/// How many words the `<type>` has that `words` start with.
pub(super) fn type_length(words: &[Word<'_>]) -> Option<usize> {
    const LONGEST: usize = 100;
    let mut depth = 0;
    words.first().filter(|first| first.text == "<")?;
    for (index, word) in words.iter().enumerate().take(LONGEST) {
        match word.text {
            "<" => depth += 1,
            ">" if words[index - 1].text != "-" => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(index + 1);
        }
    }
    None
}

fn without_types<'w, 'a>(mut words: &'w [Word<'a>]) -> Vec<&'w Word<'a>> {
    let mut kept = Vec::new();
    while let Some(first) = words.first() {
        let length = type_length(words);
        kept.extend(length.is_none().then_some(first));
        words = &words[length.unwrap_or(1)..];
    }
    kept
}
