//! Turns a document into the bits of text that it would print, each with its place.

use super::commands::{Command, command, display};
use crate::foreign::Result;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::read::Reader;
use std::collections::HashMap;
use std::ops::Range;

/// The longest argument that is looked for.
const ARGUMENT_BYTES: usize = 1_000;

/// From `Font` on they have no text, and part their neighbours ever more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum BitKind {
    Arrow,
    /// A prime, a subscript or a superscript.
    Script,
    /// The name of a command that is not known.
    Unknown,
    Text,
    Font,
    Space,
    Cell,
    Row,
    Passage,
}

pub(super) struct Bit {
    pub kind: BitKind,
    pub text: String,
    pub origin: Range<usize>,
}

/// Source that is still to be read.
#[derive(Clone)]
struct Source<'a> {
    rest: &'a str,
    /// Its offset in the file, or the call of the user's command that it comes from.
    at: usize,
    call: Option<Range<usize>>,
}

impl<'a> Source<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.at += length;
        taken
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()))
    }

    /// The name after a `\`.
    fn name(&mut self) -> &'a str {
        let word = self.take_while(|c| c.is_ascii_alphabetic());
        if word.is_empty() { self.take(self.rest.chars().next().map_or(0, char::len_utf8)) } else { word }
    }

    /// What stands in the pair of brackets that is next, if one is.
    fn between(&mut self, open: u8, close: u8) -> Option<Self> {
        let blanks = self.rest.len() - self.rest.trim_start_matches(' ').len();
        let (mut depth, mut escaped) = (0, false);
        let bytes = self.rest[blanks..].bytes().take(ARGUMENT_BYTES);
        let end = bytes
            .map(|byte| {
                depth += i32::from(byte == open && !escaped) - i32::from(byte == close && !escaped);
                escaped = byte == b'\\' && !escaped;
                depth
            })
            .position(|depth| depth <= 0)
            .filter(|&end| end > 0)?;
        self.take(blanks + 1);
        let inside = Self { rest: &self.rest[..end - 1], ..self.clone() };
        self.take(end);
        Some(inside)
    }

    /// A group in braces, or else one command or character.
    fn argument(&mut self) -> Self {
        self.between(b'{', b'}').unwrap_or_else(|| {
            self.take_while(|c| c == ' ');
            let start = self.clone();
            if self.take(self.rest.chars().next().map_or(0, char::len_utf8)) == "\\" {
                self.name();
            }
            Self { rest: &start.rest[..self.at - start.at], ..start }
        })
    }

    fn since(&self, start: usize) -> Range<usize> {
        self.call.clone().unwrap_or(start..self.at)
    }
}

#[derive(Default)]
struct Typesetter {
    bits: Vec<Bit>,
    /// The user's commands: the number of arguments, and the body.
    defined: HashMap<String, (usize, String)>,
    /// How many environments with rows are open.
    displays: usize,
    /// Whether the `syntax` package's environment is open, in which blank lines part rules.
    in_grammar: bool,
    /// Whether the row has its arrow, or a bar.
    in_rule: bool,
    /// Whether `|` in another font is a terminal, since the bar is `\mid`.
    has_mid: bool,
    /// The bytes that have been read, with those of the user's commands at each use.
    work: usize,
}

pub(super) fn bits(reader: &Reader<'_>) -> Result<Vec<Bit>> {
    let mut typesetter = Typesetter { has_mid: reader.text.contains("\\mid"), ..Typesetter::default() };
    let endless = |range| {
        Diagnostic::new(Code::Limit, reader.loc(range), "this command nests too deeply, or expands to too much")
    };
    typesetter.read(Source { rest: reader.text, at: 0, call: None }, 0).map_err(endless)?;
    Ok(typesetter.bits)
}

type Step = std::result::Result<(), Range<usize>>;

impl Typesetter {
    fn push(&mut self, kind: BitKind, text: &str, origin: Range<usize>) {
        self.in_rule = (self.in_rule || text == "|") && kind < BitKind::Row;
        self.bits.push(Bit { kind, text: text.into(), origin });
    }

    fn read(&mut self, mut source: Source<'_>, depth: usize) -> Step {
        self.work += source.rest.len();
        if depth > limits::NESTING || self.work > 2 * limits::FILE_BYTES {
            return Err(source.since(source.at));
        }
        while let Some(c) = source.rest.chars().next() {
            let start = source.at;
            let blanks = source.take_while(char::is_whitespace);
            let mark = if blanks.is_empty() { source.take(c.len_utf8()) } else { "" };
            let breaks = blanks.matches('\n').count().max(blanks.matches('\r').count());
            let kind = match c {
                _ if breaks > 0 && self.in_grammar => BitKind::Row,
                _ if breaks > 0 && self.displays == 0 => [BitKind::Row, BitKind::Passage][usize::from(breaks > 1)],
                _ if mark.is_empty() || c == '~' => BitKind::Space,
                '$' if source.rest.starts_with('$') => {
                    source.take(1);
                    self.displays = usize::from(self.displays == 0);
                    BitKind::Passage
                }
                '{' | '}' | '$' => BitKind::Font,
                '&' => BitKind::Cell,
                '%' => {
                    source.take_while(|c| c != '\n' && c != '\r');
                    continue;
                }
                '"' if self.in_grammar => {
                    let text = source.take_while(|c| c != '"' && c != '\n');
                    source.take(usize::from(source.rest.starts_with('"')));
                    self.push(BitKind::Text, &format!("\"{text}\""), source.since(start));
                    continue;
                }
                '_' if self.in_grammar => BitKind::Text,
                '^' | '_' => {
                    self.script(source.argument(), c, depth)?;
                    continue;
                }
                '\\' => {
                    self.command(&mut source, start, depth)?;
                    continue;
                }
                _ => BitKind::Text,
            };
            let is_arrow = ["::=", "->", "→"]
                .iter()
                .any(|arrow| arrow.strip_prefix(c).is_some_and(|rest| source.rest.starts_with(rest)));
            self.in_rule |= is_arrow;
            self.push(kind, if kind == BitKind::Text { mark } else { "" }, source.since(start));
        }
        Ok(())
    }

    /// What `source` prints, as one text.
    fn text(&mut self, source: Source<'_>, depth: usize) -> std::result::Result<String, Range<usize>> {
        let (outer, in_rule) = (std::mem::take(&mut self.bits), self.in_rule);
        self.read(source, depth + 1)?;
        self.in_rule = in_rule;
        let inner = std::mem::replace(&mut self.bits, outer);
        Ok(inner.iter().map(|bit| if bit.kind > BitKind::Font { " " } else { &bit.text }).collect())
    }

    fn script(&mut self, argument: Source<'_>, mark: char, depth: usize) -> Step {
        let origin = argument.call.clone().unwrap_or(argument.at - 1..argument.at + argument.rest.len());
        let text = self.text(argument, depth)?.replace(' ', "");
        let is_bare = text.chars().all(|c| if mark == '_' { c.is_numeric() } else { "'*+?".contains(c) });
        self.push(BitKind::Script, &if is_bare { text } else { format!("{mark}{text}") }, origin);
        Ok(())
    }

    /// Text in another font is a word of its own, and a mark in it is a terminal.
    fn font(&mut self, argument: Source<'_>, depth: usize) -> Step {
        let (origin, first, in_rule) = (argument.since(argument.at), self.bits.len() + 1, self.in_rule);
        self.push(BitKind::Font, "", origin.clone());
        self.read(argument, depth + 1)?;
        self.quote(first, in_rule);
        self.push(BitKind::Font, "", origin);
        Ok(())
    }

    fn quote(&mut self, first: usize, in_rule: bool) {
        let Some(bits @ [start, ..]) = self.bits.get(first..) else { return };
        let text: String = bits.iter().map(|bit| &*bit.text).collect();
        let is_mark = |c: char| c.is_ascii_punctuation() && !"'\"`".contains(c) && (c != '|' || self.has_mid);
        if in_rule && !text.is_empty() && text.chars().all(is_mark) && bits.iter().all(|bit| bit.kind <= BitKind::Font)
        {
            let origin = start.origin.start..bits[bits.len() - 1].origin.end.max(start.origin.end);
            self.bits.truncate(first);
            self.push(BitKind::Text, &format!("\"{text}\""), origin);
        }
    }

    /// A second arrow after a wide space begins another rule in the same row.
    fn arrow(&mut self, arrow: &str, origin: Range<usize>) {
        let mut before = self.bits.iter_mut().rev().take(60).skip_while(|bit| bit.kind >= BitKind::Font);
        if let Some(gap) = before.find(|bit| bit.kind >= BitKind::Cell).filter(|_| self.in_rule) {
            gap.kind = gap.kind.max(BitKind::Row);
        }
        self.push(BitKind::Arrow, arrow, origin);
        self.in_rule = true;
    }

    fn command(&mut self, source: &mut Source<'_>, start: usize, depth: usize) -> Step {
        let name = source.name();
        if let Some((count, mut body)) = self.defined.get(name).cloned() {
            let arguments = Vec::from_iter((0..count).map(|_| source.argument().rest));
            for (index, argument) in arguments.iter().enumerate() {
                body = body.replacen(&format!("#{}", index + 1), argument, 9);
            }
            return self.read(Source { rest: &body, at: start, call: Some(source.since(start)) }, depth + 1);
        }
        let (kind, text) = match (name, command(name)) {
            ("begin" | "end" | "[" | "]", _) => return self.environment(name, source, start),
            ("newcommand" | "renewcommand" | "providecommand" | "def", _) => {
                self.define(source);
                return Ok(());
            }
            ("verb" | "lstinline", _) => {
                let fence = source.name();
                let (text, first) = (source.take_while(|c| !fence.contains(c) && c != '\n'), self.bits.len() + 1);
                source.take(if source.rest.starts_with(fence) { fence.len() } else { 0 });
                self.push(BitKind::Font, "", start..start);
                self.push(BitKind::Text, &text.replace('\\', "\\\\"), source.since(start));
                self.quote(first, self.in_rule);
                (BitKind::Font, "")
            }
            (_, Some(Command::Font)) => return self.font(source.argument(), depth),
            (_, Some(Command::Nonterminal)) => {
                let name = self.text(source.argument(), depth)?;
                self.push(BitKind::Text, &format!("<{}>", name.trim()), source.since(start));
                return Ok(());
            }
            (_, Some(Command::Arrow(arrow))) => {
                self.arrow(arrow, source.since(start));
                return Ok(());
            }
            (_, Some(Command::Silent(arguments))) => {
                source.take(usize::from(arguments > 0 && source.rest.starts_with('*')));
                (0..arguments).for_each(|_| _ = source.argument());
                (BitKind::Font, "")
            }
            (_, Some(Command::Sign(sign))) => (BitKind::Text, sign),
            (_, Some(Command::Switch)) => (BitKind::Font, ""),
            (_, Some(Command::Space)) => (BitKind::Space, ""),
            (_, Some(Command::Cell)) => (BitKind::Cell, ""),
            (_, Some(Command::Row)) => {
                let is_spacing = source
                    .rest
                    .strip_prefix('[')
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_numeric() || "-.".contains(c)));
                _ = is_spacing.then(|| source.between(b'[', b']'));
                (BitKind::Row, "")
            }
            _ if name.starts_with(char::is_alphabetic) => {
                self.push(BitKind::Unknown, name, source.since(start));
                (BitKind::Font, "")
            }
            _ => (BitKind::Text, name),
        };
        self.push(kind, text, source.since(start));
        Ok(())
    }

    fn define(&mut self, source: &mut Source<'_>) {
        source.take_while(|c| c == '*');
        let name = source.argument().rest.trim().trim_start_matches('\\');
        let parameters = source.take_while(|c| c == '#' || c.is_ascii_digit()).matches('#').count();
        let count = source.between(b'[', b']').and_then(|count| count.rest.parse().ok()).unwrap_or(parameters);
        self.defined.insert(name.into(), (count.min(9), source.argument().rest.into()));
    }

    fn environment(&mut self, command: &str, source: &mut Source<'_>, start: usize) -> Step {
        let opens = command == "begin" || command == "[";
        let name = if command.len() == 1 { "displaymath" } else { source.argument().rest };
        let outer = self.displays;
        match (name, display(name)) {
            ("grammar", _) => self.in_grammar = opens,
            ("document", _) if opens => self.bits.clear(),
            ("verbatim" | "lstlisting", _) if opens => {
                self.push(BitKind::Passage, "", start..start);
                source.between(b'[', b']');
                let start = source.at;
                let text = source.take(source.rest.find("\\end{").unwrap_or(source.rest.len()));
                self.push(BitKind::Text, text, source.since(start));
            }
            (_, Some(arguments)) if opens => {
                _ = (arguments > 0).then(|| source.between(b'[', b']'));
                (0..arguments).for_each(|_| _ = source.argument());
                self.displays += 1;
            }
            (_, Some(_)) => self.displays = outer.saturating_sub(1),
            _ => {}
        }
        let kind = if outer.min(self.displays) == 0 { BitKind::Passage } else { BitKind::Row };
        self.push(kind, "", source.since(start));
        Ok(())
    }
}
