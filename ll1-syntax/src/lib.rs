//! A grammar as it is written: the readers of each notation, what they give, and the diagnostics that point into it.
//!
//! This crate serves the other `ll1` crates, which pin its exact version. It has no stable interface.

#![doc(hidden)]

pub mod diagnostic;
pub mod ids;
pub mod limits;
pub mod model;
pub mod naming;
pub mod read;
pub mod regex;
pub mod regex_text;
pub mod source;
