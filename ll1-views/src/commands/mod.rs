//! One view for each command. [`grammar_text`] and [`steps`] are parts that several share.

pub mod automaton;
pub mod check;
pub mod compare;
pub mod convert;
mod grammar_text;
pub mod lex;
pub mod parse;
pub mod rewrite;
pub mod sample;
pub mod sets;
pub(crate) mod steps;
pub mod table;
pub mod why;
