//! What tokens and skips match.

/// The texts that a lexical rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Exactly this one.
    Literal(String),
    /// Those of a regex.
    Regex(String),
}

/// What the lexer does with text that it skips.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skip {
    /// Nothing more.
    Text,
    /// It skips on to the end of the line.
    Line,
    /// It skips on to `close`.
    Block {
        /// The closer.
        close: String,
        /// Whether comments nest.
        nested: bool,
    },
}
