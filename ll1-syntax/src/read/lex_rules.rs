//! The lexical rules file: `name = regex` for a fragment, `name: regex` for a token, `{ keywords }`, `[ punctuation ]`.

use super::{Reader, is_blank, is_word, lines};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Attributes, Declaration, Declares, Draft, Form, Pattern};
use regex_syntax::escape;
use std::collections::HashMap;

type Result<T> = std::result::Result<T, Diagnostic>;

/// Text with its offset in the file.
type Text<'a> = (usize, &'a str);

enum Line<'a> {
    Fragment(&'a str, Text<'a>),
    Token(&'a str, Text<'a>),
    Keywords(Text<'a>),
    Punctuation(Text<'a>),
}

fn classify((at, line): Text<'_>) -> Option<Line<'_>> {
    let inside = |open, close| line.strip_prefix(open)?.strip_suffix(close).map(|inside| (at + 1, inside));
    let definition = || {
        let split = line.find(['=', ':'])?;
        let (name, regex) = (line[..split].trim_end_matches(is_blank), (at + split + 1, &line[split + 1..]));
        let is_name = !name.is_empty() && name.chars().all(|c| is_word(c) || c == '-');
        is_name.then(|| {
            if line[split..].starts_with('=') { Line::Fragment(name, regex) } else { Line::Token(name, regex) }
        })
    };
    inside('{', '}').map(Line::Keywords).or_else(|| inside('[', ']').map(Line::Punctuation)).or_else(definition)
}

/// Whether `text` defines tokens, and has a range of characters, which a grammar would not.
pub(super) fn detect(text: &str) -> bool {
    let (mut tokens, mut others, mut ranges) = (false, false, false);
    for (at, line) in lines(text) {
        match classify((at, line)) {
            Some(Line::Token(_, (_, regex))) => tokens |= !regex.starts_with([':', '=']),
            Some(_) => others = true,
            None => continue,
        }
        let line: String = line.chars().filter(|&c| !is_blank(c)).collect();
        ranges |= ["a-z", "A-Z", "0-9"].iter().any(|range| line.contains(range));
    }
    tokens && others && ranges
}

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    let mut found = Vec::new();
    for (at, line) in
        lines(reader.text).filter(|(_, line)| !line.is_empty() && !line.starts_with("//") && !line.starts_with('#'))
    {
        let comment = line.match_indices("// ").map(|found| found.0).find(|&start| {
            line[..start].ends_with(is_blank)
                && !line[..start].trim_end().ends_with([':', '=', '|'])
                && !line.starts_with('[')
        });
        if let Some(start) = comment {
            reader.note(at + start..at + line.len(), "this is read as a comment; the characters are `\\/\\/`");
        }
        let line = line[..comment.unwrap_or(line.len())].trim_end_matches(is_blank);
        let range = at..at + line.len();
        match classify((at, line)) {
            Some(Line::Token(_, (_, ""))) | None
                if found.is_empty() && !line.starts_with(['{', '[']) && !line.contains("->") =>
            {
                reader.note(range, "this line is no lexical rule, so it is passed over");
            }
            Some(line) => found.push((at, line)),
            None => return Err(reader.error(range, EXPECTED)),
        }
    }
    let mut regexes = Regexes { reader, fragments: HashMap::new(), done: HashMap::new(), open: Vec::new() };
    for (at, line) in &found {
        if let Line::Fragment(name, regex) = *line
            && regexes.fragments.insert(name, regex).is_some()
        {
            return Err(Diagnostic::new(
                Code::Duplicate,
                reader.loc(*at..at + name.len()),
                format!("`{name}` is defined twice"),
            ));
        }
    }
    let mut draft = Draft::default();
    let mut declare = |name, pattern, (at, text): Text<'_>| {
        let loc = reader.loc(at..at + text.len());
        draft.declarations.push(Declaration {
            declares: Declares::Token,
            name,
            forms: vec![Form::new(pattern, loc)],
            attributes: Attributes::default(),
        });
    };
    for (at, line) in found {
        match line {
            Line::Fragment(..) => {}
            Line::Token(name, regex) => {
                declare(
                    Some((name.into(), reader.loc(at..at + name.len()))),
                    Pattern::Regex(regexes.translate(regex)?),
                    regex,
                );
            }
            Line::Keywords(list) => {
                for (at, word) in words(list) {
                    let word = word.strip_suffix(',').filter(|word| !word.is_empty()).unwrap_or(word);
                    declare(None, Pattern::Literal(unescape(word)), (at, word));
                }
            }
            Line::Punctuation(list) => {
                words(list).for_each(|word| {
                    marks(&unescape(word.1)).into_iter().for_each(|mark| declare(None, Pattern::Literal(mark), word))
                });
            }
        }
    }
    if draft.declarations.is_empty() {
        Err(reader.error(0..0, format!("{EXPECTED}, found no token")))
    } else {
        Ok(draft)
    }
}

const EXPECTED: &str = "expected a lexical rule: `name: regex`, `name = regex`, `{ keywords }` or `[ punctuation ]`";

fn words((at, text): Text<'_>) -> impl Iterator<Item = Text<'_>> {
    text.split(is_blank)
        .filter(|word| !word.is_empty())
        .map(move |word| (at + word.as_ptr().addr() - text.as_ptr().addr(), word))
}

fn unescape(word: &str) -> String {
    let mut chars = word.chars();
    std::iter::from_fn(|| chars.next().map(|c| if c == '\\' { chars.next().unwrap_or(c) } else { c })).collect()
}

/// Brackets and separators are marks of their own, even with no space between them.
fn marks(word: &str) -> Vec<String> {
    if word.chars().all(|c| "()[]{};,".contains(c)) {
        word.chars().map(String::from).collect()
    } else {
        vec![word.into()]
    }
}

/// Translates the file's regexes into those of the `regex` crate.
struct Regexes<'a> {
    reader: &'a Reader<'a>,
    fragments: HashMap<&'a str, Text<'a>>,
    done: HashMap<&'a str, String>,
    /// The fragments being translated.
    open: Vec<&'a str>,
}

impl<'a> Regexes<'a> {
    fn translate(&mut self, (start, text): Text<'a>) -> Result<String> {
        let (mut out, mut brackets, mut has_operand) = (String::new(), Vec::new(), false);
        let mut rest = text.trim_start_matches(is_blank);
        while let Some(first) = rest.chars().next() {
            let at = start + text.len() - rest.len();
            let error = |message: &str| Err(self.reader.error(at..at + 1, message));
            let mut length = first.len_utf8();
            match first {
                '|' | ')' if !has_operand => {
                    return error(
                        "expected something to match before this; `\\|` and `\\)` are the characters, `\\L` is empty",
                    );
                }
                ')' if brackets.pop().is_none() => return error("this `)` has no `(`; the character is `\\)`"),
                '[' if rest.split_once(']').is_some_and(|(inside, _)| {
                    inside.len() > 3 && inside.contains('-') && !inside.contains(is_blank)
                }) =>
                {
                    return error("expected a range without brackets, as in `(a-z | 0-9)+`; the character is `\\[`");
                }
                '?' if has_operand && rest[1..].starts_with(|c| !is_word(c) && c != '?' && c != '.') => {
                    return error("expected `( x | \\L )` for an optional part; the character is `\\?`");
                }
                '(' => {
                    brackets.push(at);
                    out += "(?:";
                }
                '|' | ')' => out.push(first),
                // A second quantifier adds nothing to `*`, and makes `+` a `*` or leaves it.
                '*' | '+' if has_operand && out.ends_with(['*', '+']) && out[..out.len() - 1].ends_with([')', ']']) => {
                    let last = out.pop();
                    out.push(if last == Some(first) { first } else { '*' });
                }
                '*' | '+' if has_operand => out.push(first),
                _ => {
                    let operand;
                    (operand, length) = self.operand(at, rest)?;
                    out += &operand;
                }
            }
            if out.len() > limits::REGEX_BYTES {
                return Err(Diagnostic::new(
                    Code::Limit,
                    self.reader.loc(start..start + text.len()),
                    "this regex is too large",
                ));
            }
            has_operand = !matches!(first, '(' | '|');
            rest = rest[length..].trim_start_matches(is_blank);
        }
        match brackets.pop() {
            Some(at) => Err(self.reader.error(at..at + 1, "this `(` is never closed; the character is `\\(`")),
            None if !has_operand => {
                Err(self.reader.error(start + text.len()..start + text.len(), "expected a regex here"))
            }
            None => Ok(out),
        }
    }

    /// The range, word or character that `text` starts with, and its length.
    fn operand(&mut self, at: usize, text: &'a str) -> Result<(String, usize)> {
        let word = |text: &'a str| &text[..text.find(|c| !is_word(c)).unwrap_or(text.len())];
        let (name, mut chars) = (word(text), text.chars());
        if let Some(fragment) = self.fragment(at, name)? {
            return Ok((format!("(?:{fragment})"), name.len()));
        }
        if let Some(after) = text[name.len()..]
            .trim_start_matches(is_blank)
            .strip_prefix('-')
            .map(|after| after.trim_start_matches(is_blank))
            && let (Ok(low), Ok(high)) = (name.parse::<char>(), word(after).parse::<char>())
        {
            let length = text.len() - after.len() + high.len_utf8();
            let backwards = || self.reader.error(at..at + length, "this range runs backwards");
            return (low <= high).then(|| (format!("[{low}-{high}]"), length)).ok_or_else(backwards);
        }
        let (literal, length) = match (chars.next().unwrap_or_default(), chars.next()) {
            _ if !name.is_empty() => (name.into(), name.len()),
            ('\\', Some('L')) => (String::new(), 2),
            ('\\', Some(c)) => (c.into(), 1 + c.len_utf8()),
            (c, _) => (c.into(), c.len_utf8()),
        };
        Ok((format!("(?:{})", escape(&literal)), length))
    }

    fn fragment(&mut self, at: usize, name: &'a str) -> Result<Option<&String>> {
        let Some(&regex) = self.fragments.get(name) else { return Ok(None) };
        if self.open.contains(&name) || self.open.len() == limits::NESTING {
            return Err(self
                .reader
                .error(at..at + name.len(), format!("the fragment `{name}` uses itself, or lies too deep in others")));
        }
        if !self.done.contains_key(name) {
            self.open.push(name);
            let translated = self.translate(regex)?;
            self.open.pop();
            self.done.insert(name, translated);
        }
        Ok(self.done.get(name))
    }
}
