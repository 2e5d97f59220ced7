//! Readers: from text or macro input, in any notation, to a [`Draft`].

mod language;
mod lex_rules;
mod textbook;

pub use language::read_macro;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Draft, Notation};
use crate::source::{FileId, Loc, Sources};
use ll1_runtime::__private::decode_as_found;
use proc_macro2::Span;
use std::cmp::Ordering;
use std::ops::Range;

/// What the user says about a file, where a reader would otherwise guess.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// Its notation.
    pub notation: Option<Notation>,
    /// Its word for the empty string.
    pub epsilon: Option<String>,
    /// Whether it is known to hold token rules.
    pub tokens: bool,
    /// Whether the user gives hints as `option` lines and not as flags.
    pub by_option: bool,
    /// The span for its Rust, which gives that the edition of the user's crate.
    pub span: Option<Span>,
}

impl Hints {
    /// How the user would give the hint `name`.
    fn spell(&self, name: &str, value: &str) -> String {
        match (self.by_option, name) {
            (true, "epsilon") => format!("`option epsilon = {value:?};`"),
            (true, _) => format!("`option {name} = {value};`"),
            (false, _) if value.chars().all(char::is_alphanumeric) => format!("`--{name} {value}`"),
            (false, _) => format!("`--{name} '{value}'`"),
        }
    }
}

/// A file being read, and what there is to say about it.
struct Reader<'a> {
    file: FileId,
    text: &'a str,
    hints: &'a Hints,
    diagnostics: &'a mut Vec<Diagnostic>,
    notes: usize,
}

impl Reader<'_> {
    fn loc(&self, range: Range<usize>) -> Loc {
        Loc::new(self.file, range)
    }

    fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.loc(range), message)
    }

    fn note(&mut self, range: Range<usize>, message: impl Into<String>) {
        self.notes += 1;
        let message = match self.notes.cmp(&(limits::MESSAGES + 1)) {
            Ordering::Less => message.into(),
            Ordering::Equal => "there is more to note from here on, which is not shown".into(),
            Ordering::Greater => return,
        };
        self.diagnostics.push(Diagnostic::new(Code::Reading, self.loc(range), message));
    }
}

/// White space, and the invisible characters that come with pasted text.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{1A}')
}

/// Letters and digits of any script with the marks that go with them, and `_`.
fn is_word(c: char) -> bool {
    c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
}

/// The lines of `text` with their offsets, trimmed. Blank ones are empty.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    ll1_runtime::__private::line_starts(text).map(move |start| {
        let line = text[start..].split(['\n', '\r']).next().unwrap_or_default().trim_end_matches(is_blank);
        let trimmed = line.trim_start_matches(is_blank);
        (start + line.len() - trimmed.len(), trimmed)
    })
}

/// Decodes a file, adds it to `sources` and reads it. After an error the draft holds what could be made out.
pub fn read_file(
    name: &str,
    bytes: &[u8],
    hints: &Hints,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Draft {
    if bytes.len() > limits::FILE_BYTES {
        let message = format!("{name} is too large for a grammar: the limit is {} MiB", limits::FILE_BYTES >> 20);
        diagnostics.push(Diagnostic::new(Code::Limit, Loc::default(), message));
        return Draft::default();
    }
    let (text, guessed) = decode_as_found(bytes);
    let file = sources.add(name.into(), text);
    let mut reader = Reader { file, text: &sources.get(file).text, hints, diagnostics, notes: 0 };
    let draft = read_text(&mut reader, guessed).unwrap_or_else(|error| {
        reader.diagnostics.push(error);
        Draft::default()
    });
    Draft { loc: Loc::new(file, 0..0), ..draft }
}

fn read_text(reader: &mut Reader<'_>, guessed: Option<usize>) -> Result<Draft, Diagnostic> {
    let text = reader.text;
    if let Some(at) = text.find(|c: char| c.is_ascii_control() && !is_blank(c)) {
        let message =
            format!("expected a text file, found the byte {:#04x}: this looks like binary data", text.as_bytes()[at]);
        return Err(reader.error(at..at + 1, message));
    }
    if let Some(at) = guessed {
        reader.note(at..at + 1, "this is not UTF-8, so it is read as Windows-1252");
    }
    let notation = reader.hints.notation.or_else(|| {
        let lex = || reader.hints.tokens || lex_rules::detect(text);
        if language::detect(text) { Some(Notation::Ll1) } else { lex().then_some(Notation::Lex) }
    });
    match notation {
        Some(Notation::Ll1) => language::read_file(reader),
        Some(Notation::Lex) => lex_rules::read(reader),
        _ => textbook::read(reader),
    }
}
