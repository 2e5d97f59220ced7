//! Tells the files of other tools by their marks, so that none is misread as a textbook's rules.

use crate::diagnostic::Diagnostic;
use crate::model::{Draft, Notation};
use crate::read::textbook::is_rule;
use crate::read::{Reader, is_blank, is_word, lines};
use std::ops::Range;

/// A format that the command reads, and the macro does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    /// An ANTLR 4 grammar.
    Antlr,
    /// Rules in a LaTeX document.
    Latex,
    /// The XML of JFLAP.
    Jflap,
}

#[derive(Clone, Copy)]
enum Format {
    Foreign(Foreign),
    /// Its name, and how to write its rules so that they are read.
    Refused(&'static str, &'static str),
}

/// A format, and the line that shows it.
pub(in crate::read) struct Recognised(Format, Range<usize>);

const ABNF: Format = Format::Refused("ABNF", "write `|` for `/`, `{ x }` for `*x`, and tokens for `%x` values");
const COCO: Format = Format::Refused("a Coco/R grammar", "keep only the productions, without attributes and actions");
const PEST: Format = Format::Refused("a pest grammar", "drop the braces and each `~`, and make tokens of atomic rules");
const PEG: Format = Format::Refused(
    "a parsing expression grammar (PEG)",
    "write `->` and `|`, and drop `!` and `&`; the grammar language has them as guards",
);
const LALRPOP: Format = Format::Refused("a lalrpop grammar", "write each rule as `name: Type = a:x b => { … } | c;`");
const JAVACC: Format = Format::Refused("a JavaCC grammar", "keep only the productions, as in `S -> a S | b`");

/// The format of `text`, if it is none of ours. Where the user names a notation, only a wrapper is looked for.
pub(in crate::read) fn recognise(text: &str, given: Option<Notation>) -> Option<Recognised> {
    let find = |format, test: &dyn Fn(&str) -> bool| {
        lines(text).find(|(_, line)| test(line)).map(|(at, line)| Recognised(format, at..at + line.len()))
    };
    let has = |test: &dyn Fn(&str) -> bool| lines(text).any(|(_, line)| test(line));
    let jflap = || {
        let is_xml = text.contains("</structure>") && text.contains("</type>") && text.trim_start().starts_with('<');
        is_xml.then(|| find(Format::Foreign(Foreign::Jflap), &|line| line.contains("<structure")))?
    };
    let latex = || {
        let count = |test: &dyn Fn(&str) -> bool| lines(text).filter(|(_, line)| test(line)).count();
        let is_row = |line: &str| is_typeset(line) || (line.ends_with("\\\\") && text.contains("\\begin{"));
        let is_typeset = count(&is_row) >= count(&|line| is_rule(line) && !is_row(line));
        find(Format::Foreign(Foreign::Latex), &|line| {
            line.starts_with("\\begin{grammar}") || (is_typeset && is_row(line))
        })
    };
    let tool = || {
        let is_lalrpop = |line: &str| {
            line.strip_prefix("grammar").is_some_and(|rest| rest.starts_with([';', '(', '<'])) && text.contains("=>")
        };
        let is_coco = |line: &str| line.starts_with("COMPILER ") && !is_rule(line);
        let has_pest_marks = || [" ~ ", "= _{", "= @{", "= ${", "ASCII_"].iter().any(|mark| text.contains(mark));
        antlr(text)
            .or_else(|| find(LALRPOP, &is_lalrpop).or(find(LALRPOP, &|line| line == "grammar;")))
            .or_else(|| has(&|line| line.starts_with("PRODUCTIONS")).then(|| find(COCO, &is_coco))?)
            .or_else(|| find(JAVACC, &|line| line.starts_with("PARSER_BEGIN")))
            .or_else(|| {
                let all = !has(&|line| definition(line).is_some() && !is_pest(line));
                (all && has_pest_marks()).then(|| find(PEST, &is_pest))?
            })
            .or_else(|| {
                let has_bars = has(&|line| unquoted(line).contains('|'));
                (!has_bars).then(|| find(ABNF, &is_abnf).or_else(|| find(PEG, &is_peg)))?
            })
    };
    match given {
        None => jflap().or_else(tool).or_else(latex),
        Some(Notation::Ll1 | Notation::Lex) => None,
        Some(_) => jflap().or_else(latex),
    }
}

impl Recognised {
    /// Reads the file, or refuses it by name.
    pub fn read(self, reader: &mut Reader<'_>) -> Result<Draft, Diagnostic> {
        let (name, help) = match (self.0, reader.hints.foreign) {
            (Format::Foreign(format), Some(read)) => return read(format, reader),
            (Format::Foreign(format), None) => (
                ["an ANTLR grammar", "LaTeX", "a JFLAP file"][format as usize],
                "`ll1 convert FILE -o NEW.ll1` writes it in the grammar language",
            ),
            (Format::Refused(name, help), _) => (name, help),
        };
        Err(reader.error(self.1, format!("this is {name}, which is not read here")).help(help))
    }
}

/// The line `grammar name;`, if ANTLR's rules follow it and not ours.
fn antlr(text: &str) -> Option<Recognised> {
    fn word(text: &str) -> (&str, &str) {
        let (word, rest) = text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()));
        (word, after_comments(rest))
    }
    let start = after_comments(text);
    let (kind, rest) = word(start);
    let (keyword, rest) = if ["lexer", "parser"].contains(&kind) { word(rest) } else { (kind, rest) };
    let (name, rest) = word(rest);
    let body = after_comments(rest.strip_prefix(';').filter(|_| keyword == "grammar" && !name.is_empty())?);
    let is_ours = |line: &str| {
        let (first, rest) = word(line);
        (["pub", "token", "skip", "option", "include"].contains(&first) && rest.starts_with(|c| is_word(c) || c == '"'))
            || ["=> {", "=>? {"].iter().any(|action| line.contains(action))
    };
    let is_antlr = !word(body).1.starts_with('=') && body.contains(':');
    let (start, end) = (text.len() - start.len(), text.len() - rest.len() + 1);
    (is_antlr && !lines(&without_comments(body)).any(|(_, line)| is_ours(line)))
        .then_some(Recognised(Format::Foreign(Foreign::Antlr), start..end))
}

/// `text` after the blanks and comments of C that it starts with.
fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        let end = match text.split_at_checked(2) {
            Some(("//", rest)) => rest.split_once(['\n', '\r']),
            Some(("/*", rest)) => rest.split_once("*/"),
            _ => return text,
        };
        text = end.map_or("", |(_, rest)| rest);
    }
}

fn without_comments(text: &str) -> String {
    let mut parts = text.split("/*");
    parts.next().into_iter().chain(parts.map(|part| part.split_once("*/").map_or(part, |(_, rest)| rest))).collect()
}

/// Whether a line has LaTeX's arrow or bar.
fn is_typeset(line: &str) -> bool {
    let mut commands =
        line.split('\\').skip(1).filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
    commands.any(|name| ["to", "rightarrow", "longrightarrow", "Rightarrow", "mid", "Coloneqq"].contains(&name))
}

/// What follows `name =`.
fn definition(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|c| is_word(c) || c == '-');
    rest.trim_start().strip_prefix('=').filter(|_| rest.len() < line.len())
}

fn is_pest(line: &str) -> bool {
    definition(line).is_some_and(|body| body.trim_start().trim_start_matches(['_', '@', '$', '!']).starts_with('{'))
}

fn unquoted(line: &str) -> String {
    Vec::from_iter(line.split('"').step_by(2)).join("q")
}

/// Whether a rule has `=/`, a value such as `%x41`, or a repetition such as `1*x` or `*(x)`.
fn is_abnf(line: &str) -> bool {
    let is_mark = |word: &str| {
        let value = word.strip_prefix('%').and_then(|rest| rest.strip_prefix(['x', 'd', 'b']));
        let repeated = word.trim_start_matches(char::is_numeric).strip_prefix('*');
        value.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()))
            || repeated.is_some_and(|rest| {
                let rest = rest.trim_start_matches(char::is_numeric);
                rest.starts_with('(') || rest.chars().take_while(|&c| is_word(c)).count() > 2
            })
    };
    definition(line).is_some_and(|body| {
        (body.starts_with("/ ") && line.contains(" =/")) || unquoted(body).split([' ', '\t', '/', '[']).any(is_mark)
    })
}

/// Whether a rule has `<-` and an ordered choice, or any arrow and a predicate before a quote, a class or a dot.
fn is_peg(line: &str) -> bool {
    let after_name = line.trim_start_matches(is_word).trim_start();
    let has_own_arrow = after_name.starts_with("<-") || after_name.starts_with('←');
    let is_predicate = |word: &str| {
        let rest = word.trim_start_matches('(').strip_prefix(['!', '&']);
        rest.is_some_and(|rest| {
            (rest.len() > 2 && rest.starts_with(['\'', '"', '['])) || (has_own_arrow && !rest.is_empty())
        })
    };
    let has_mark = after_name.split(is_blank).any(|word| is_predicate(word) || (has_own_arrow && word == "/"));
    has_mark && (has_own_arrow || definition(line).is_some())
}
