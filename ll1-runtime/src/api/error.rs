//! The error that parsers report.

use crate::text::position::Position;
use crate::text::snippet::{Label, write_snippet};
use alloc::{boxed::Box, format, string::String, vec, vec::Vec};
use core::fmt;
use core::ops::Range;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// Text that no token matches.
    InvalidToken,
    /// A string or block comment that never ends. The span is its opener.
    Unclosed,
    /// A fallible action returned an error.
    Action,
    /// The input, or a value of a generated type, nests deeper than `option max_depth` allows.
    TooDeep,
    /// There are more than 100 errors, and the rest are not reported.
    TooManyErrors,
    /// The input is too large for a tree.
    TooLarge,
    /// A line is indented in a way that fits no block.
    Indentation,
    /// Your own lexer gave a span that is out of order, outside the input or inside a character. Or a `prefix_` function
    /// was given such a start.
    BadSpan,
    /// The input makes guards read further ahead, in all, than their budget allows.
    TooFar,
    /// Your own code made it, with [`Error::custom`].
    Custom,
}

/// An error in a parser's input.
///
/// `Display` gives one line, such as ``3:10: expected an identifier, found `;` ``. [`Error::render`] adds the source.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    position: Position,
    message: String,
    pub expected: Vec<String>,
    pub help: Option<String>,
    pub opener: Option<Range<usize>>,
    /// An earlier place that is the likelier mistake, and what is wrong there.
    pub cause: Option<(Range<usize>, String)>,
    pub is_incomplete: bool,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, position: Position, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            position,
            message,
            expected: Vec::new(),
            help: None,
            opener: None,
            cause: None,
            is_incomplete: kind == ErrorKind::UnexpectedEnd,
        }))
    }

    /// The same error with its line and column counted from the start of `input`.
    pub(crate) fn located_in(mut self, input: &str) -> Self {
        self.0.position = Position::of(input, self.0.span.start);
        self
    }

    /// An error of your own at `span` of `input`, such as an unknown name. It renders as those of the parser do.
    ///
    /// A span that does not fit `input` is cut down to whole characters of it.
    pub fn custom(input: &str, span: Range<usize>, message: impl fmt::Display) -> Self {
        let fitted = |offset: usize| (0..=offset.min(input.len())).rfind(|&at| input.is_char_boundary(at)).unwrap_or(0);
        let start = fitted(span.start);
        let end = fitted(span.end).max(start);
        Self::new(ErrorKind::Custom, start..end, Position::of(input, start), format!("{message}"))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes at fault. Where a token is missing at the end of a line, this is the empty range where it belongs.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, from 1.
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column at which the span starts, in characters from 1.
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// The message without its position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Exactly the tokens that could have come here, in their wording for messages: `` `;` ``, `NUM`, `end of input`.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// The likely mistake in plain words, such as `` `;` is missing after `x` ``.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The span of the bracket, keyword, quote or comment opener that was left unclosed.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.0.opener.clone()
    }

    /// Where the mistake most likely is, if that is before the error. For an unfinished line, it is the empty range at
    /// its end.
    pub fn cause(&self) -> Option<Range<usize>> {
        self.0.cause.as_ref().map(|(span, _)| span.clone())
    }

    /// Whether the input only ends too early, so that more of it could mend this error. A REPL asks that of the first
    /// error, to know whether to read another line.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The error over several lines, with its line of `input` and a caret. `name` is what to call the input.
    pub fn render(&self, name: &str, input: &str) -> String {
        let Details { span, position, message, help, opener, cause, .. } = &*self.0;
        let mut related = Vec::new();
        if let Some(opener) = opener.clone().filter(|opener| opener != span) {
            let (bracket, at) = (input.get(opener.clone()).unwrap_or_default(), Position::of(input, opener.start));
            related.push((opener, at.line, format!("the `{bracket}` at {at} is not closed")));
        }
        if let Some((span, text)) = cause.clone() {
            related.push((span.clone(), Position::of(input, span.start).line, text));
        }
        let mut labels = vec![Label { span: span.clone(), line: position.line, mark: '^', text: "" }];
        for (span, line, text) in &related {
            let label = Label { span: span.clone(), line: *line, mark: '-', text };
            labels.insert(labels.partition_point(|other| other.line <= *line), label);
        }

        let mut out = format!("error: {message}\n --> {name}:{position}\n");
        // Writing to a string cannot fail.
        let _ = write_snippet(&mut out, input, &labels);
        match help {
            Some(help) => format!("{out}\n  help: {help}"),
            None => out,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.position, self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {self}", self.0.kind)
    }
}

impl core::error::Error for Error {}
