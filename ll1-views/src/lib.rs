//! What the `ll1` command shows of a grammar and an input. Text goes in and text comes out: there are no files, no
//! terminal and no arguments here, so it also builds for WebAssembly.
//!
//! | Module | Holds |
//! |---|---|
//! | `commands` | one view for each command, whose `run` writes it to a [`Screen`] |
//! | `report` | the page that has them all |
//! | `editing` | names, renames and fixes for an editor |
//! | `subject` | the grammar and the input that a view is about |
//! | `interpreter` | lexes and parses with a grammar that is read at run time |
//! | `foreign` | the readers of other tools' files |
//! | `output` | screens, tables and pictures |
//!
//! This crate serves the other `ll1` crates, which pin its exact version. It has no stable interface.

#![doc(hidden)]

mod commands;
pub mod editing;
mod foreign;
mod interpreter;
mod output;
pub mod report;
mod subject;

pub use commands::{automaton, check, compare, convert, lex, parse, rewrite, sample, sets, table, why};
pub use interpreter::Interpreter;
pub use output::screen::{Failure, Format, Outcome, Screen, Transcript, while_read};
pub use subject::{Input, Loaded, Malformed, Settings};
