//! Errors, warnings and notes about a grammar, as data. `docs/diagnostics.md` explains each code.

use crate::source::{Loc, Sources};
use ll1_runtime::__private::{Label, write_snippet};
use std::fmt;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Something was passed over or guessed.
    Note,
    /// The grammar works, but likely not as meant.
    Warning,
    /// No parser can be made.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["note", "warning", "error"][*self as usize])
    }
}

/// The kinds of diagnostic. The numbers are stable: errors are below 100, and notes from 200.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Code {
    /// Two alternatives can begin with the same token.
    FirstFirst = 1,
    /// A part can be empty, and a token can both begin and follow it.
    FirstFollow = 2,
    /// A rule can begin with itself.
    LeftRecursion = 3,
    /// A rule derives no string of tokens.
    Unproductive = 4,
    /// What is repeated can be empty.
    EmptyRepetition = 5,
    /// The text is not a grammar.
    Syntax = 10,
    /// A name that is no rule or token.
    Undefined = 11,
    /// A name defined twice.
    Duplicate = 12,
    /// A regex that is invalid or unfit for a lexer.
    BadPattern = 13,
    /// A token or skip that matches the empty string.
    EmptyPattern = 14,
    /// An alternative of a typed rule that gives no value.
    MissingAction = 15,
    /// A `#[precedence]` that does not fit its rule.
    Precedence = 16,
    /// No rule is `pub`.
    NoEntry = 17,
    /// A limit is passed.
    Limit = 18,
    /// A file cannot be read.
    File = 19,
    /// A form of token that is used where it cannot work.
    TokenForm = 20,
    /// Parameters and arguments of a rule that do not fit.
    Arguments = 21,
    /// A guard is in the wrong place, can never hold, or reaches itself without taking a token.
    Guard = 22,
    /// A label, field or option from which no generated type can be made.
    Ast = 23,
    /// No entry point leads to a rule.
    UnreachableRule = 101,
    /// No rule uses a token.
    UnusedToken = 102,
    /// Other tokens take all the texts of a token.
    ShadowedToken = 103,
    /// A terminal looks like a misspelt rule.
    MisspeltRule = 104,
    /// A terminal with no token rule takes a text away from a token.
    StolenText = 105,
    /// A literal of several words, or a contextual keyword, can end inside a longer word.
    SplitWord = 106,
    /// The lexer is so large that it slows every build.
    LargeLexer = 107,
    /// An operator in a `#[precedence]` whose level settles nothing.
    IdleLevel = 108,
    /// A skip takes a token of white space along with the blanks beside it.
    SwallowedToken = 109,
    /// A guard settles no choice.
    IdleGuard = 110,
    /// A line was passed over, or a guess was made.
    Reading = 201,
}

impl Code {
    /// How much diagnostics of this kind matter.
    pub fn severity(self) -> Severity {
        match self as u32 {
            ..100 => Severity::Error,
            100..200 => Severity::Warning,
            _ => Severity::Note,
        }
    }

    /// Whether it says that a well-formed grammar is not LL(1), so that the sets and table still mean something.
    pub fn is_verdict(self) -> bool {
        self < Self::Syntax
    }

    /// Whether it is about a decision that one token cannot make.
    pub fn is_conflict(self) -> bool {
        self <= Self::LeftRecursion
    }

    /// The name of a warning in `#[allow(...)]`.
    pub fn lint(self) -> Option<&'static str> {
        LINTS.iter().find(|lint| lint.1 == self).map(|lint| lint.0)
    }
}

/// The warnings by their names in `#[allow(...)]`.
pub(crate) const LINTS: [(&str, Code); 11] = [
    ("unreachable_rule", Code::UnreachableRule),
    ("unused_token", Code::UnusedToken),
    ("shadowed_token", Code::ShadowedToken),
    ("misspelt_rule", Code::MisspeltRule),
    ("stolen_text", Code::StolenText),
    ("split_word", Code::SplitWord),
    ("large_lexer", Code::LargeLexer),
    ("idle_level", Code::IdleLevel),
    ("swallowed_token", Code::SwallowedToken),
    ("idle_guard", Code::IdleGuard),
    ("guessed_reading", Code::Reading),
];

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LL{:03}", *self as u32)
    }
}

/// A change to the text of a grammar. A rule is given by the place of its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// Turns this option on.
    Option(&'static str),
    /// Puts this attribute on a rule.
    Attribute(Loc, String),
    /// Put this line above the textbook rule whose name is there.
    Line(Loc, String),
    /// Puts these textbook rules in the place of those.
    Rules(Vec<Loc>, String),
    /// Puts the second name in the place of the first, which is written there.
    Name(Loc, String, String),
    /// Puts these texts before and after what is written there.
    Around(Loc, String, String),
}

/// The help of a diagnostic, in a form that an editor can carry out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What a menu calls it.
    pub title: String,
    /// What it does.
    pub changes: Vec<Change>,
}

/// One thing to tell the grammar's author.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// One line.
    pub message: String,
    /// The places at fault.
    pub places: Vec<Loc>,
    /// Further lines, each with a heading such as `example` or `help`.
    pub details: Vec<(String, String)>,
    /// What would remove it.
    pub fix: Option<Box<Fix>>,
}

impl Diagnostic {
    /// A diagnostic about one place.
    pub fn new(code: Code, place: Loc, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), places: vec![place], details: Vec::new(), fix: None }
    }

    /// Adds a line under a heading.
    #[must_use]
    pub fn with(mut self, heading: &str, text: impl Into<String>) -> Self {
        self.details.push((heading.into(), text.into()));
        self
    }

    /// Adds a way out.
    #[must_use]
    pub fn help(self, text: impl Into<String>) -> Self {
        self.with("help", text)
    }

    /// Offers `meant` for the name `written` at its place.
    #[must_use]
    pub fn respelt(self, written: &str, meant: &str) -> Self {
        let changes = vec![Change::Name(self.places[0], written.into(), meant.into())];
        Self { fix: Some(Box::new(Fix { title: format!("Write `{meant}`"), changes })), ..self }
    }

    /// Whether no parser can be made.
    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    /// The text for a terminal.
    pub fn render(&self, sources: &Sources) -> String {
        format!("{}[{}]: {}{}", self.code.severity(), self.code, self.message, self.body(sources))
    }

    /// The text for rustc, which adds the severity and shows places in the macro's input itself.
    pub fn render_for_rustc(&self, sources: &Sources) -> String {
        format!("{} [{}]{}", self.message, self.code, self.body(sources))
    }

    /// The text for an editor, which shows the severity, the code and the places itself.
    pub fn render_for_editor(&self) -> String {
        self.message.clone() + &self.lines()
    }

    fn body(&self, sources: &Sources) -> String {
        const MOST_PLACES: usize = 8;
        let mut out = String::new();
        for places in self.places[..self.places.len().min(MOST_PLACES)].chunk_by(|a, b| a.file == b.file) {
            let Some(file) = places[0].file.map(|file| sources.get(file)) else { continue };
            let (line, column) = file.position(places[0].start);
            out += &format!("\n --> {}:{line}:{column}\n", file.name);
            let label =
                |loc: &Loc| Label { span: loc.start..loc.end, line: file.position(loc.start).0, mark: '^', text: "" };
            // Writing to a string cannot fail.
            let _ = write_snippet(&mut out, &file.text, &places.iter().map(label).collect::<Vec<_>>());
        }
        let unshown = self.places.iter().skip(MOST_PLACES).filter(|_| self.code == Code::Reading);
        let mut lines = Vec::from_iter(unshown.filter_map(|loc| Some(sources.get(loc.file?).position(loc.start).0)));
        lines.dedup();
        let runs = lines.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        });
        out.extend((!lines.is_empty()).then(|| format!("\n  and so in line {}", join(runs, "and"))));
        out + &self.lines()
    }

    fn lines(&self) -> String {
        let mut out = String::new();
        let width = self.details.iter().map(|(heading, _)| heading.len()).max().unwrap_or(0) + 2;
        for (heading, text) in &self.details {
            out += &format!("\n{heading:>width$}: {}", text.replace('\n', &format!("\n{:width$}  ", "")));
        }
        out
    }
}

/// `a, b and c`, cut short if there are many.
pub fn join(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    join_up_to(8, items, conjunction)
}

/// The same, cut short only if there are more than anyone would read.
pub fn join_all(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    join_up_to(50, items, conjunction)
}

fn join_up_to(most: usize, items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    match &items.into_iter().collect::<Vec<_>>()[..] {
        all if all.len() > most + 1 => format!("{} {conjunction} {} more", all[..most].join(", "), all.len() - most),
        [rest @ .., last] if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        few => few.concat(),
    }
}
