//! An LL(1) parser generator: a grammar in a macro, a fast typed parser out, and conflicts that teach.
//!
//! ```
//! ll1::ll1_grammar! {
//!     pub grammar sum;
//!
//!     skip regex r"\s+";
//!     token NUM = regex "[0-9]+";
//!
//!     pub total: u64 = terms:term ++ "+" => { terms.iter().sum() };
//!     term: u64
//!         = n:NUM =>? { n.parse::<u64>() }
//!         | "(" inner:total ")" => { inner };
//! }
//!
//! fn main() {
//!     assert_eq!(sum::parse_total("1 + (2 + 3)"), Ok(6));
//!     let error = sum::parse_total("1 + )").unwrap_err();
//!     assert_eq!(error.to_string(), "1:5: expected NUM or `(`, found `)`");
//! }
//! ```
//!
//! [`ll1_grammar!`] describes the grammar language and the module that it generates.
//!
//! The crate is `no_std` and needs `alloc`. Its one feature, `std`, is on by default and adds `read_source`.

#![no_std]

mod lexing;

#[doc = include_str!("../docs/grammar.md")]
#[doc = include_str!("../docs/ast.md")]
#[doc = include_str!("../docs/tokens.md")]
#[doc = include_str!("../docs/api.md")]
#[doc = include_str!("../docs/tools.md")]
pub use ll1_macros::ll1_grammar;
#[cfg(feature = "std")]
pub use ll1_runtime::read_source;
pub use ll1_runtime::{
    Action, Candidate, Child, Children, Completion, Error, ErrorKind, Event, Leaf, Lines, Node, Parse, Position,
    PrefixError, Production, Recovery, Row, RuleKind, Step, Table, Token, TokenKind, Tokens, Trace, Tree, Trivia,
    TriviaKind, Walk, decode,
};

/// The trait that every generated `Token` enum implements.
pub use logos::Logos;

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::lexing::{lex, take_block, take_line};
    pub use ll1_runtime::__private::*;
    pub use logos;
}

/// The README, so that its Rust is compiled and run. `tests/project` follows the tutorial, and the other pages with Rust
/// are the macro's own docs.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Manual;
