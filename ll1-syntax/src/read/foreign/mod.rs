//! The files of other tools. Every one of them is recognised and handed to its reader here.
//!
//! | Format | Reader |
//! |---|---|
//! | yacc and Bison | [`yacc`], here, since the macro's `from` takes them too |
//! | ANTLR 4, JFLAP, LaTeX | `foreign` in `ll1-views`, which a macro's user does not compile. It comes in with the hints |
//! | ABNF, Coco/R, JavaCC, lalrpop, pest, PEG | none: they are refused by name |
//!
//! A format with an exact syntax has a reader that builds its draft directly. Only what people write freely, such as
//! the rules in a LaTeX document, goes on to the textbook reader and its guesses.

mod recognise;
pub(super) mod yacc;

pub use recognise::Foreign;
pub(super) use recognise::recognise;
