//! The grammar as written, whatever its notation: a [`Draft`] as it is read, a [`Grammar`] once names are resolved.

mod ast;
mod draft;
mod grammar;
mod mentions;
mod operations;
mod options;
mod patterns;
mod rules;

pub use ast::{Ast, Field, Type, TypeKind, Value, Variant};
pub use draft::{Declaration, Declares, Draft, Header, Include, Lexical, Looks, Name, Template};
pub use grammar::{Grammar, LexRule, Token};
pub use mentions::{Mention, Named};
pub use operations::Stands;
pub use options::{Backend, Notation, Options, Texts};
pub use patterns::{Extent, Form, Indentation, Pattern};
pub use rules::{
    Action, Attributes, Constructor, Expr, Fixity, Guard, Instance, Item, Level, Pick, Production, Rule, Sequence,
    Symbol,
};
