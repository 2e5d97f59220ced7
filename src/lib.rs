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

#[doc = include_str!("../docs/grammar.md")]
#[doc = include_str!("../docs/api.md")]
pub use ll1_macros::ll1_grammar;
#[cfg(feature = "std")]
pub use ll1_runtime::read_source;
pub use ll1_runtime::{
    Action, Child, Children, Error, ErrorKind, Event, Leaf, Node, Parse, Position, Production, Recovery, Row, Step,
    Table, Token, Tokens, Trace, Tree, Walk, decode,
};

/// The trait that every generated `Token` enum implements.
pub use logos::Logos;

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use ll1_runtime::__private::*;
    pub use logos;
    use logos::{Lexer as LogosLexer, Logos};

    /// The token that logos finds at or after byte `from`.
    #[inline(never)]
    pub fn lex<'input, T>(input: &'input str, from: usize, kind: impl FnOnce(T) -> u32) -> Packed
    where
        T: Logos<'input, Source = str, Extras = ()>,
    {
        let mut lexer = T::lexer(input);
        lexer.bump(from);
        let kind = lexer.next().map_or(END, |token| token.map_or(INVALID, kind));
        let span = if kind == END { input.len()..input.len() } else { lexer.span() };
        Lexeme { kind, start: span.start, end: span.end }.into()
    }

    /// Skips the rest of a line comment.
    #[inline]
    pub fn skip_line<'input, T: Logos<'input, Source = str>>(lexer: &mut LogosLexer<'input, T>) {
        lexer.bump(line_comment(lexer.remainder()));
    }

    /// Skips the rest of a block comment. One that never ends is an error that takes the rest of the input.
    #[inline]
    pub fn skip_block<'input, T>(lexer: &mut LogosLexer<'input, T>, comment: BlockComment<'_>) -> Result<(), T::Error>
    where
        T: Logos<'input, Source = str>,
    {
        let length = comment.length(lexer.remainder());
        lexer.bump(length.unwrap_or(lexer.remainder().len()));
        length.map(drop).ok_or_else(T::Error::default)
    }
}

/// The manual, so that its Rust is compiled and run. The other two pages with Rust are the macro's own docs.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/tutorial.md")]
struct Manual;
