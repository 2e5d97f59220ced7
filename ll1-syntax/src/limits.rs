//! The sizes past which a grammar is refused. `docs/limits.md` lists them for users.

/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 4 << 20;
/// Written productions.
pub const PRODUCTIONS: usize = 20_000;
/// Symbols in all productions together.
pub const SYMBOLS: usize = 200_000;
/// Symbols in one production.
pub const PRODUCTION_SYMBOLS: usize = 1_000;
/// Bytes in the name of a rule in a textbook notation.
pub const NAME_BYTES: usize = 200;
/// Notes, or syntax errors, for one file.
pub const MESSAGES: usize = 100;
/// Tokens and skips.
pub const TOKENS: usize = 5_000;
const _: () = assert!(TOKENS < ll1_runtime::__private::FIRST_FAULT as usize);
/// Groups, arguments or included files inside each other.
pub const NESTING: usize = 64;
/// Symbols in the arguments of one use of a rule, with those of the uses among them.
pub const ARGUMENT_SYMBOLS: usize = 200;
/// Levels in one `#[precedence]`.
pub const PRECEDENCE_LEVELS: usize = 64;
/// Bytes in one regex, with fragments filled in.
pub const REGEX_BYTES: usize = 64 << 10;
/// States of the lexer's automaton.
pub const LEXER_STATES: usize = 50_000;
/// States of a lexer that is built without a warning.
pub const QUICK_LEXER_STATES: usize = 2_000;
/// Sets of tokens that the parser can expect, as far as contextual tokens tell them apart.
pub const CONTEXTS: usize = 2_000;
/// Different sets of patterns that compete with contextual tokens.
pub const MODES: usize = 250;
/// Different sets of guards by which one alternative can come to one token.
pub const GUARD_TERMS: usize = 32;
/// Tokens in the example of a conflict.
pub const EXAMPLE_TOKENS: u64 = 1_000;
/// The default for `option max_depth`.
pub const DEFAULT_DEPTH: u32 = 2_000;
/// The most for `option max_depth`.
pub const MAX_DEPTH: u32 = 1_000_000_000;
