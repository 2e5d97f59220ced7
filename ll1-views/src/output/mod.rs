//! The forms that output takes, whatever it is about.

pub mod grid;
pub mod picture;
pub mod screen;
