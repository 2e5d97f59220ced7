//! The project as a whole: its examples, its compile errors, its use from other crates, and the shape of its source.

mod examples;
mod matrix;
mod outside;
mod structure;
mod ui;
