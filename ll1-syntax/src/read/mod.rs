//! Readers: from text or macro input, in any notation, to a [`Draft`].

mod excerpt;
mod foreign;
mod language;
mod lex_rules;
mod markdown;
mod textbook;

pub use excerpt::Excerpt;
pub use foreign::Foreign;
pub use language::read_macro;
pub use textbook::{arrow, first_grammar, is_rule};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Draft, Notation};
use crate::source::{FileId, Loc, Sources};
use ll1_runtime::__private::decode_as_found;
use proc_macro2::Span;
use std::ops::Range;

/// What the user says about a file, where a reader would otherwise guess.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// Its notation.
    pub notation: Option<Notation>,
    /// Its word for the empty string.
    pub epsilon: Option<String>,
    /// Its start symbol.
    pub start: Option<String>,
    /// Its rules that are to be tokens.
    pub lexical: Vec<String>,
    /// Which of its grammars to read, from 1.
    pub pick: Option<usize>,
    /// Whether it is known to hold token rules.
    pub tokens: bool,
    /// Whether the user gives hints as `option` lines and not as flags.
    pub by_option: bool,
    /// The span for its Rust, which gives that the edition of the user's crate.
    pub span: Option<Span>,
    /// What reads the files of other tools. Without it, they are refused by name.
    pub foreign: Option<ForeignReader>,
}

/// Reads a file in a format that only the command needs, and that a macro's user therefore does not compile.
pub type ForeignReader = fn(Foreign, &mut Reader<'_>) -> Result<Draft, Diagnostic>;

impl Hints {
    /// How the user would give the hint `name`.
    fn spell(&self, name: &str, value: &str) -> String {
        match (self.by_option, name) {
            (true, "epsilon") => format!("`option epsilon = {value:?};`"),
            (true, "start" | "lexical") => format!("a line `%{name} {value}`"),
            (true, _) => format!("`option {name} = {value};`"),
            (false, _) if value.chars().all(char::is_alphanumeric) => format!("`--{name} {value}`"),
            (false, _) => format!("`--{name} '{value}'`"),
        }
    }
}

/// A text being read, and what there is to say about it. The text is a file, or an [`Excerpt`] of one.
pub struct Reader<'a> {
    /// The text.
    pub text: &'a str,
    /// What the user says about it.
    pub hints: &'a Hints,
    /// If the text is several files, the name of each with its bytes here.
    pub files: &'a [(String, Range<usize>)],
    /// Where a stretch of the text is in the file.
    locate: &'a dyn Fn(Range<usize>) -> Loc,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    /// The place of these bytes of the text.
    pub fn loc(&self, range: Range<usize>) -> Loc {
        (self.locate)(range)
    }

    /// An error at these bytes.
    pub fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.error_at(self.loc(range), message)
    }

    /// The same for a place that is already known.
    pub fn error_at(&self, loc: Loc, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, loc, message)
    }

    /// Notes a guess, or text that is passed over. One note has all the places of which the same is said.
    pub fn note(&mut self, range: Range<usize>, message: impl Into<String>) {
        self.note_at(self.loc(range), message);
    }

    /// The same for a place that is already known.
    pub fn note_at(&mut self, loc: Loc, message: impl Into<String>) {
        let mut message = message.into();
        if self.diagnostics.len() > limits::MESSAGES {
            message = "there is more to note from here on, which is not shown".into();
        }
        match self.diagnostics.iter_mut().find(|note| note.message == message) {
            Some(note) => note.places.push(loc),
            None => self.diagnostics.push(Diagnostic::new(Code::Reading, loc, message)),
        }
    }

    /// Reads an excerpt of the text as textbook rules.
    pub fn textbook(&mut self, excerpt: &Excerpt) -> Result<Draft, Diagnostic> {
        self.within(excerpt, self.hints, textbook::read)
    }

    fn within<T>(&mut self, excerpt: &Excerpt, hints: &Hints, read: impl FnOnce(&mut Reader<'_>) -> T) -> T {
        let locate = |range| (self.locate)(excerpt.origin(range));
        read(&mut Reader { text: excerpt.text(), hints, files: &[], locate: &locate, diagnostics: self.diagnostics })
    }

    /// Tries one reading. If that fails, nothing that it said is kept.
    fn attempt(&mut self, read: fn(&mut Reader<'_>) -> Result<Draft, Diagnostic>) -> Result<Draft, Diagnostic> {
        let before = self.diagnostics.clone();
        let draft = read(self).and_then(|draft| match self.diagnostics.iter().find(|said| said.is_error()) {
            Some(error) => Err(error.clone()),
            None => Ok(draft),
        });
        draft.inspect_err(|_| *self.diagnostics = before)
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
    let (text, locate, mut said) = (&sources.get(file).text, |range| Loc::new(file, range), Vec::new());
    let draft =
        read_text(&mut Reader { text, hints, files: &[], locate: &locate, diagnostics: &mut said }, name, guessed);
    diagnostics.append(&mut said);
    let draft = draft.map_err(|error| diagnostics.push(error)).unwrap_or_default();
    Draft { loc: Loc::new(file, 0..0), ..draft }
}

/// Reads the first of `files` again, now that the others are there. They are the companions that it has asked for, by
/// the names that it gave. Only ANTLR has any.
pub fn read_together(
    files: &[(String, FileId)],
    hints: &Hints,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Draft {
    let mut text = String::new();
    let mut parts = Vec::new();
    for (name, file) in files {
        let start = text.len();
        text += &sources.get(*file).text;
        parts.push((name.clone(), start..text.len()));
        text.push('\n');
    }
    let locate = |range: Range<usize>| {
        let index = parts.partition_point(|part| part.1.start <= range.start) - 1;
        let whole = &parts[index].1;
        Loc::new(files[index].1, range.start.min(whole.end) - whole.start..range.end.min(whole.end) - whole.start)
    };
    let mut said = Vec::new();
    let mut reader = Reader { text: &text, hints, files: &parts, locate: &locate, diagnostics: &mut said };
    let draft = hints.foreign.map_or(Ok(Draft::default()), |read| read(Foreign::Antlr, &mut reader));
    diagnostics.append(&mut said);
    Draft { loc: locate(0..0), ..draft.map_err(|error| diagnostics.push(error)).unwrap_or_default() }
}

fn read_text(reader: &mut Reader<'_>, name: &str, guessed: Option<usize>) -> Result<Draft, Diagnostic> {
    let text = reader.text;
    if let Some(at) = text.find(|c: char| c.is_ascii_control() && !is_blank(c)) {
        let message =
            format!("expected a text file, found the byte {:#04x}: this looks like binary data", text.as_bytes()[at]);
        return Err(reader.error(at..at + 1, message));
    }
    if let Some(at) = guessed {
        reader.note(at..at + 1, "this is not UTF-8, so it is read as Windows-1252");
    }
    let has_our_extension = name.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("ll1"));
    if has_our_extension && reader.hints.notation.is_none() && !language::detect(text) {
        return read_bare_rules(reader);
    }
    read_by_content(reader)
}

/// Reads a `.ll1` file that has no line such as `token` or `pub` to show its notation. It is in the grammar language
/// if it can be. Textbook rules are kept in such files too, and are read as those, with a note.
fn read_bare_rules(reader: &mut Reader<'_>) -> Result<Draft, Diagnostic> {
    let reason = match reader.attempt(language::read_file) {
        Ok(draft) => match language::bare_terminal(&draft) {
            Some(reason) => reason,
            None => return Ok(draft),
        },
        Err(error) => error,
    };
    let draft = read_by_content(reader)?;
    if draft.textbook {
        let choice = reader.hints.spell("notation", "ll1");
        let message = format!(
            "this is not the grammar language ({}), so the file is read as a textbook's rules; {choice} insists on the language",
            reason.message
        );
        reader.note_at(reason.places[0], message);
    }
    Ok(draft)
}

fn read_by_content(reader: &mut Reader<'_>) -> Result<Draft, Diagnostic> {
    let read_fenced = |reader: &mut Reader<'_>| {
        markdown::grammar(reader).map(|excerpt| reader.within(&excerpt, reader.hints, read_unwrapped))
    };
    let fenced = match markdown::without_containers(reader.text) {
        Some(excerpt) => reader.within(&excerpt, reader.hints, read_fenced),
        None => read_fenced(reader),
    };
    fenced.unwrap_or_else(|| read_unwrapped(reader))
}

fn read_unwrapped(reader: &mut Reader<'_>) -> Result<Draft, Diagnostic> {
    let Reader { text, hints, .. } = *reader;
    let notation = hints.notation.or_else(|| {
        let lex = || hints.tokens || lex_rules::detect(text);
        if language::detect(text) { Some(Notation::Ll1) } else { lex().then_some(Notation::Lex) }
    });
    match (notation, foreign::recognise(text, hints.notation)) {
        // Both begin with `grammar name;`.
        (Some(Notation::Ll1), Some(found)) => reader.attempt(language::read_file).or_else(|_| found.read(reader)),
        (_, Some(found)) if !hints.tokens => found.read(reader),
        (Some(Notation::Ll1), _) => language::read_file(reader),
        (Some(Notation::Lex), _) => lex_rules::read(reader),
        _ if foreign::yacc::detect(text) => foreign::yacc::read(reader),
        _ => textbook::read(reader),
    }
}
