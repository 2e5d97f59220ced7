//! A lexer as plain arrays.

use super::arrays::{Array, Shorts, Text};

/// One automaton for all patterns. State 0 is dead, and state 1 is the start.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The column of each byte.
    pub classes: Array<u8>,
    /// How many columns there are.
    pub width: usize,
    /// The rows of next states.
    pub next: Shorts,
    /// For each state, its entry in `lists`.
    pub matches: Shorts,
    /// Lists of the patterns that match, in order of priority.
    pub lists: Array<Shorts>,
    /// The patterns.
    pub patterns: Array<PatternInfo>,
    /// The modes.
    pub modes: Array<ModeInfo>,
}

/// What a pattern is to a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PatternRole {
    /// It does not count.
    Absent,
    /// It competes, if a contextual token matches too or the mode is the ordinary one.
    Competes,
    /// It is a contextual token that can stand here.
    Contextual,
}

/// The patterns that compete in some contexts.
#[derive(Clone, Debug)]
pub struct ModeInfo {
    /// The [`PatternRole`] of each pattern.
    pub parts: Array<u8>,
    /// A bit for each state from which one of them can match.
    pub live: Array<u8>,
    /// The token that the end of input is here.
    pub end: u32,
}

/// What a match means.
#[derive(Clone, Debug)]
pub struct PatternInfo {
    /// Its token, or none for a skip.
    pub token: Option<u32>,
    /// The ranges of characters before which it does not count.
    pub not_before: Array<(char, char)>,
    /// What else it takes.
    pub reach: Reach,
}

/// How far a token or skip runs on after its pattern.
#[derive(Clone, Debug)]
pub enum Reach {
    /// No further.
    Match,
    /// To the end of the line.
    Line,
    /// To a closer.
    Block(Block),
}

/// The delimiters of a block.
#[derive(Clone, Debug)]
pub struct Block {
    /// The opener, if one inside the block needs a closer of its own.
    pub nested: Text,
    /// The closer.
    pub close: Text,
    /// What keeps the character after it from closing the block, if anything.
    pub escape: Text,
    /// Whether the delimiters match in any letter case.
    pub ignore_case: bool,
    /// The opener's regex, if `$1` in the closer stands for its group. It starts at the last operation.
    pub group: Array<GroupOp>,
}

impl Block {
    /// The block with static delimiters.
    pub const fn new(
        nested: &'static str,
        close: &'static str,
        escape: &'static str,
        ignore_case: bool,
        group: &'static [GroupOp],
    ) -> Self {
        Self {
            nested: Text::Borrowed(nested),
            close: Text::Borrowed(close),
            escape: Text::Borrowed(escape),
            ignore_case,
            group: Array::Borrowed(group),
        }
    }
}

/// A step of a regex that has a group. The numbers are the steps to go on with.
#[derive(Clone, Copy, Debug)]
pub enum GroupOp {
    /// A byte in this range.
    Byte(u8, u8, u32),
    /// The first way, or else the second.
    Either(u32, u32),
    /// The group starts.
    Start(u32),
    /// The group ends.
    End(u32),
    /// The regex ends.
    Match,
}

/// The tokens of `indentation`.
#[derive(Clone, Debug)]
pub struct Indentation {
    /// The token for the end of a line. The lexer gives it for every line break.
    pub newline: u32,
    /// The token that opens a block.
    pub indent: u32,
    /// The token that closes one.
    pub dedent: u32,
    /// For each token, 1 if it opens a pair within which line breaks do not count, -1 if it closes one, and else 0.
    pub nesting: Array<i8>,
    /// For each token, whether it could take the indentation of a line, or a blank line or a comment, for its text.
    pub free_text: Array<bool>,
    /// For each mode, whether a block can open.
    pub may_indent: Array<bool>,
}
