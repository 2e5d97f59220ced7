//! The engine of `ll1`: check, lower, rewrite and analyse a grammar. It does no I/O and generates no code.
//!
//! This crate serves the other `ll1` crates, which pin its exact version. It has no stable interface.

#![doc(hidden)]

pub mod analysis;
mod ast;
pub mod bnf;
mod check;
mod compile;
pub mod conflict;
pub mod difference;
pub mod encode;
mod ids;
pub mod layout;
pub mod lexicon;
mod lower;
pub mod modes;
mod overlap;
pub mod print;
pub mod rewrite;
mod settle;
#[cfg(test)]
mod testing;
mod work;

pub use compile::{Compiled, compile, outline};
pub use conflict::Host;
pub use ids::{
    ContextId, Id, IdVec, MarkerId, ModeId, NonterminalId, ProductionId, RuleId, ShapeId, TokenId, TokenSet, TypeId,
    VariantId,
};
pub use settle::settle;
