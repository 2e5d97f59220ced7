//! What the `ll1` command shows of a grammar and an input. Text goes in and text comes out: there are no files, no
//! terminal and no arguments here, so it also builds for WebAssembly.
//!
//! Each public module but [`editing`] is one view, whose `run` writes it to a [`Screen`].
//! This crate serves the other `ll1` crates,
//! which pin its exact version. It has no stable interface.

#![doc(hidden)]

pub mod check;
pub mod compare;
pub mod convert;
pub mod editing;
mod foreign;
mod grid;
mod language;
pub mod lex;
mod lexer;
pub mod parse;
mod picture;
pub mod report;
pub mod rewrite;
pub mod sample;
mod screen;
pub mod sets;
mod steps;
mod subject;
pub mod table;
pub mod why;

pub use screen::{Failure, Format, Outcome, Screen, Transcript, while_read};
pub use subject::{Input, Loaded, Malformed, Settings};
