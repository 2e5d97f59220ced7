//! Text with no grammar in it: encodings, lines and columns, and how source is shown.

pub mod case;
pub mod decode;
pub mod escape;
pub mod lines;
pub mod position;
pub mod snippet;
pub mod spelling;
