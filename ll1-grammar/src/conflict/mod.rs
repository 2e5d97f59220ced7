//! Finds the conflicts of a grammar, one for each decision, and explains them.
//!
//! | Module | Job |
//! |---|---|
//! | `decision` | groups the conflicting cells of the table into decisions |
//! | `example` | an input that reaches a cell, whose two `readings` are shown |
//! | `cause` | why one token is not enough: an ambiguity, nesting, or too little `lookahead` |
//! | `advice` | a fix that was tried, and for greed and guards its `cost` |
//! | `report` | the diagnostics |

mod advice;
mod cause;
mod cost;
mod decision;
mod example;
mod lookahead;
mod readings;
mod report;

pub use advice::Host;
pub(crate) use advice::{with_guards, with_ordered_guards};
pub use cost::cost_in_words;
pub(crate) use cost::losses;
pub use decision::ConflictKind;
pub(crate) use decision::{Conflict, cells, conflicts};
pub use example::{Example, Examples, sentence};
pub use lookahead::bounded_decisions;
pub(crate) use report::report;
