//! What tokens and skips match.

use crate::source::Loc;

/// The texts with which a token or skip competes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Exactly this one.
    Literal(String),
    /// Those of a regex.
    Regex(String),
    /// The empty one, at the end of input.
    End,
    /// None: the token comes from indentation, or from the user's own lexer.
    None,
}

/// How far it runs on after its pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    /// No further.
    Match,
    /// To the end of the line.
    Line,
    /// To a closer.
    Block {
        /// The closer. After a regex, `$1` stands for what its group matched.
        close: String,
        /// What keeps the character after it from closing the block.
        escape: Option<String>,
        /// Whether blocks nest.
        nested: bool,
    },
}

/// One alternative of a token or skip.
#[derive(Clone, Debug)]
pub struct Form {
    /// What it starts with.
    pub pattern: Pattern,
    /// What else it takes.
    pub extent: Extent,
    /// The class of characters before which the pattern does not count, and its place.
    pub not_before: Option<(String, Loc)>,
    /// Its place.
    pub loc: Loc,
}

impl Form {
    /// The form that is just `pattern`.
    pub fn new(pattern: Pattern, loc: Loc) -> Self {
        Self { pattern, extent: Extent::Match, not_before: None, loc }
    }

    /// Its text, if it always has the same.
    pub fn literal(&self) -> Option<&String> {
        if let (Pattern::Literal(text), Extent::Match) = (&self.pattern, &self.extent) { Some(text) } else { None }
    }
}

/// The line `indentation NEWLINE INDENT DEDENT except "(" ")";`. `T` is a token, by its name or resolved.
#[derive(Clone, Debug)]
pub struct Indentation<T> {
    /// The tokens for the end of a line, and for the start and the end of a block.
    pub tokens: [T; 3],
    /// The pairs between which line breaks do not count, each with its place.
    pub brackets: Vec<[(T, Loc); 2]>,
    /// Its place.
    pub loc: Loc,
}
