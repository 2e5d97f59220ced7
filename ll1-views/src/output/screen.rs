//! Where a view goes, in what form, and how it ends.

use std::io::{self, ErrorKind, Write};

/// The form of a view. Each view has only some of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Plain text.
    Text,
    /// One JSON object.
    Json,
    /// One table for a spreadsheet.
    Csv,
    /// Markdown tables.
    Markdown,
    /// A LaTeX document.
    Latex,
    /// A Graphviz graph.
    Dot,
    /// A picture.
    Svg,
}

impl Format {
    /// Every format with its name.
    pub const ALL: [(&str, Self); 7] = [
        ("text", Self::Text),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("markdown", Self::Markdown),
        ("latex", Self::Latex),
        ("dot", Self::Dot),
        ("svg", Self::Svg),
    ];
}

/// Takes the text of a view, and apart from it the messages for the user.
pub trait Screen: Write {
    /// Shows an error, a warning or a note beside the view.
    fn tell(&mut self, message: &str);

    /// Writes such a message as part of the view.
    fn diagnostic(&mut self, message: &str) -> io::Result<()> {
        writeln!(self, "{message}\n")
    }
}

/// A screen that keeps what it is given.
#[derive(Debug, Default)]
pub struct Transcript {
    /// The view.
    pub bytes: Vec<u8>,
    /// The messages.
    pub told: Vec<String>,
}

impl Transcript {
    /// The view as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into()
    }
}

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Screen for Transcript {
    fn tell(&mut self, message: &str) {
        self.told.push(message.into());
    }
}

/// Why a view ended early.
#[derive(Debug)]
pub enum Failure {
    /// Bad usage, or something that cannot be read or is past a limit.
    Message(String),
    /// The grammar is malformed, and its errors have been told.
    Malformed,
    /// The grammar is not LL(1), and its conflicts have been told.
    NotLl1,
    /// The text cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Whether the grammar and the input were fine.
pub type Outcome = Result<bool, Failure>;

/// Runs `write`, and is content if the reader leaves early, as `head` does. The verdict and its errors are still due.
pub fn while_read(write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    write().or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}
