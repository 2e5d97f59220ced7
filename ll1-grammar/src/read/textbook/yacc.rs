//! Takes the rules out of a yacc or bison file, one a line, without their code and annotations.

use super::heads::is_letter;
use super::{Result, rules};
use crate::model::{Attributes, Declaration, Declares, Draft, Expr, Form, Name, Notation, Pattern};
use crate::read::{Excerpt, Hints, Reader, is_blank, lines};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Name,
    Quoted,
    /// `%prec` and the like.
    Directive,
    /// Code in braces.
    Code,
    Mark,
}

struct Word<'a> {
    kind: Kind,
    text: &'a str,
    range: Range<usize>,
}

/// The length of the comment or the quoted text of C that `text` starts with.
fn opaque(text: &str) -> Option<usize> {
    let until = |closer: &str| Some(text[2..].find(closer).map_or(text.len(), |length| length + 2 + closer.len()));
    match text.as_bytes() {
        [b'/', b'*', ..] => until("*/"),
        [b'/', b'/', ..] => until("\n"),
        [quote @ (b'"' | b'\''), rest @ ..] => {
            let mut escaped = false;
            let closes = |&byte: &u8| {
                !std::mem::replace(&mut escaped, false) && {
                    escaped = byte == b'\\';
                    byte == *quote
                }
            };
            rest.iter().take(1000).take_while(|&&byte| byte != b'\n').position(closes).map(|length| length + 2)
        }
        _ => None,
    }
}

/// The length of the braces that `text` starts with, if they close.
fn code(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    while let Some(c) = text[at..].chars().next() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        at += opaque(&text[at..]).unwrap_or(c.len_utf8());
        if depth == 0 {
            return Some(at);
        }
    }
    None
}

fn words<'a>(reader: &Reader<'a>, section: Range<usize>) -> Result<Vec<Word<'a>>> {
    let (mut words, mut at) = (Vec::new(), section.start);
    while let Some(c) = reader.text[at..section.end].chars().next() {
        let rest = &reader.text[at..section.end];
        let name = |text: &str| text.find(|c| !is_letter(c) && !".-'".contains(c)).unwrap_or(text.len());
        let unclosed = || reader.error(at..at + 1, "this code is never closed");
        let (kind, length) = match (c, opaque(rest)) {
            ('/', Some(length)) => (None, length),
            (_, Some(length)) => (Some(Kind::Quoted), length),
            ('{', _) => (Some(Kind::Code), code(rest).ok_or_else(unclosed)?),
            _ if rest.starts_with("%{") => (None, rest.find("%}").ok_or_else(unclosed)? + 2),
            ('%', _) => (Some(Kind::Directive), 1 + name(&rest[1..])),
            _ if is_letter(c) => {
                let word = &rest[..name(rest)];
                // In `a'+'b` the quotes are no primes.
                let quotes =
                    word.find('\'').filter(|&at| opaque(&rest[at..]) == Some(3) && !rest[at..].starts_with("' "));
                (Some(Kind::Name), quotes.unwrap_or(word.trim_end_matches('-').len()))
            }
            _ => ((!is_blank(c)).then_some(Kind::Mark), c.len_utf8()),
        };
        words.extend(kind.map(|kind| Word { kind, text: &rest[..length], range: at..at + length }));
        at += length;
    }
    Ok(words)
}

/// `words` without code, `%prec X`, the `[name]` of a symbol and the `<type>` of an action.
fn symbols<'a, 'w>(mut words: &'w [Word<'a>]) -> Vec<&'w Word<'a>> {
    let mut kept: Vec<&Word<'_>> = Vec::new();
    while let Some(word) = words.first() {
        let is = |at: usize, text: &str| words.get(at).is_some_and(|word| word.text == text);
        let is_code = |at: usize| words.get(at).is_some_and(|word| word.kind == Kind::Code);
        let dropped = match word.text {
            "%prec" | "%dprec" => 2,
            "%merge" => 4,
            "[" if is(2, "]")
                && words[1].kind == Kind::Name
                && kept.last().is_some_and(|last| last.range.end == word.range.start) =>
            {
                3
            }
            "<" if is(2, ">") && is_code(3) => 4,
            _ => usize::from(is_code(0)),
        };
        kept.extend((dropped == 0).then_some(word));
        words = words.get(dropped.max(1)..).unwrap_or_default();
    }
    kept
}

/// Reads a file that has rules after a line `%%`.
pub(super) fn read(reader: &mut Reader<'_>) -> Option<Result<Draft>> {
    let is_divider =
        |line: &str| line.strip_prefix("%%").is_some_and(|rest| rest.is_empty() || rest.trim_start().starts_with('/'));
    let mut dividers = lines(reader.text).filter(|(_, line)| is_divider(line)).map(|(at, _)| at);
    let (start, end) = (dividers.next()?, dividers.next().unwrap_or(reader.text.len()));
    let section = start + 2..end;
    reader.text[section.clone()].contains([':', '>', '→', '=']).then(|| read_sections(reader, 0..start, section))
}

fn read_sections(reader: &mut Reader<'_>, declarations: Range<usize>, section: Range<usize>) -> Result<Draft> {
    let (text, divider) = (reader.text, declarations.end..section.start);
    let (declared, all) = (words(reader, declarations)?, words(reader, section)?);
    let symbols = symbols(&all);
    let used: HashSet<&str> = symbols.iter().map(|word| word.text).collect();
    let is_alias = |pair: &&[Word<'_>]| used.contains(pair[0].text) && pair[1].text.starts_with('"');
    let lists = declared.chunk_by(|_, next| next.kind != Kind::Directive);
    let tokens = lists.filter(|list| list[0].text == "%token").flat_map(|list| list.windows(2));
    let aliases: HashMap<&str, &str> = tokens.filter(is_alias).map(|pair| (pair[1].text, pair[0].text)).collect();

    let mut excerpt = Excerpt::default();
    if let Some([directive, name]) = declared.windows(2).find(|pair| pair[0].text == "%start") {
        excerpt.push(&format!("%start {}\n", name.text), directive.range.start..name.range.end);
    }
    let is = |at: usize, marks: &[&str]| symbols.get(at).is_some_and(|word| marks.contains(&word.text));
    let is_head = |at: usize| is(at + 1, &[":"]) && symbols[at].kind == Kind::Name && !is(at + 2, &[":", "="]);
    // Some write a textbook's rules between the dividers. Those keep their lines.
    let (is_yacc, mut has_marks) = (is_head(0), false);
    for (at, word) in symbols.iter().enumerate() {
        let gap = at.checked_sub(1).map_or(word.range.start, |before| symbols[before].range.end)..word.range.start;
        let starts_line = if is_yacc { is_head(at) } else { text[gap.clone()].contains(['\n', '\r']) };
        let is_glued = gap.is_empty() && (word.kind == Kind::Mark || !is_yacc || is(at.wrapping_sub(1), &["<"]));
        excerpt.push(if starts_line { "\n" } else { [" ", ""][usize::from(is_glued)] }, gap);
        let written = match word.text {
            ":" if is_yacc && is_head(at - 1) => " ->",
            ";" if is_yacc && (at + 1 == symbols.len() || is_head(at + 1)) => "",
            other => {
                has_marks |= word.kind == Kind::Mark && other != "|";
                aliases.get(other).unwrap_or(&other)
            }
        };
        excerpt.push(written, word.range.clone());
    }
    reader.note(divider, "this is read as a yacc file, without its code and precedence");
    let notation = reader.hints.notation.or((!has_marks).then_some(Notation::Words));
    let mut draft = reader.within(&excerpt, &Hints { notation, ..reader.hints.clone() }, rules)?;
    declare_escapes(&mut draft);
    Ok(draft)
}

/// Makes the terminals `'\n'`, `'\r'` and `'\t'` match those characters, and keep their names.
fn declare_escapes(draft: &mut Draft) {
    for (name, text) in [("\\n", "\n"), ("\\r", "\r"), ("\\t", "\t")] {
        let mut items = draft.productions.iter().flat_map(|production| &production.body.items);
        let used = items.find(|item| matches!(&item.expr, Expr::Symbol(Name::Terminal(own, _)) if own == name));
        draft.declarations.extend(used.map(|item| Declaration {
            declares: Declares::Token,
            name: Some((name.into(), item.loc)),
            forms: vec![Form::new(Pattern::Literal(text.into()), item.loc)],
            attributes: Attributes::default(),
        }));
    }
}
