//! The public types: what a generated module's functions return.

pub mod completion;
pub mod error;
pub mod prefix_error;
pub mod stream;
pub mod table;
pub mod tokens;
pub mod trace;
pub mod tree;
