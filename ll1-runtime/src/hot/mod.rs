//! The hot path: all that runs for each token of valid input. It keeps no record for error messages.

mod automaton;
mod block;
mod chunk;
pub mod cursor;
pub mod driver;
pub mod heights;
pub mod indent;
pub mod lexeme;
pub mod lexer;
pub mod listed;
pub mod lookahead;
pub mod parser;
pub mod push;
pub mod scan;
pub mod starts;
pub mod values;
