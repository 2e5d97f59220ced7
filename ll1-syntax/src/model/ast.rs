//! The types of `option ast`, as data.

use crate::ids::{IdVec, RuleId, TypeId, VariantId};
use crate::source::Loc;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

/// All generated types of a grammar.
#[derive(Clone, Debug, Default)]
pub struct Ast {
    /// Those of rules in the order written, and then those of groups.
    pub types: IdVec<TypeId, Type>,
    /// Their variants.
    pub variants: IdVec<VariantId, Variant>,
}

/// The type of a rule, or of a choice within one.
#[derive(Clone, Debug)]
pub struct Type {
    /// Its name, which no other has.
    pub name: String,
    /// The same words in snake case.
    pub snake: String,
    /// The rule that it is for, or in which the choice first stands.
    pub rule: RuleId,
    /// That rule or choice as text.
    pub text: String,
    /// Its place.
    pub loc: Loc,
    /// What it is in Rust.
    pub kind: TypeKind,
    /// Its variants. A struct has one.
    pub variants: Vec<VariantId>,
    /// The one that its `#[fallback]` gives, unless that has code of its own.
    pub broken: Option<VariantId>,
}

/// What a generated type is in Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeKind {
    /// A struct with a span.
    Struct,
    /// An enum whose variants each have a span.
    Enum,
    /// An enum for a choice between literals, with no fields and no span.
    Literals,
}

/// One form that a value can have.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its type.
    pub ty: TypeId,
    /// Its name, which no other of that type has.
    pub name: String,
    /// Its label, or else its first alternative.
    pub loc: Loc,
    /// The alternatives that make it, as text. That of a `#[fallback]` has none.
    pub alternatives: Vec<String>,
    /// Its fields, without the span.
    pub fields: Vec<Field>,
    /// Whether it only wraps its one field, whose span is its own.
    pub wraps: bool,
    /// Whether input can nest it in itself.
    pub nests: bool,
}

/// A part of an alternative that is kept.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name, which can be a keyword of Rust.
    pub name: String,
    /// Where that is written, unless it is made up.
    pub binding: Option<Span>,
    /// The part as text.
    pub text: String,
    /// The place of the part.
    pub loc: Loc,
    /// What it holds.
    pub value: Value,
}

impl Field {
    /// The same field with its value in a `container`.
    #[must_use]
    pub fn within(self, container: fn(Box<Value>) -> Value) -> Self {
        Self { value: container(Box::new(self.value)), ..self }
    }

    /// The same field under a `name` that the grammar gives it.
    #[must_use]
    pub fn bound_to(self, name: &Ident) -> Self {
        Self { name: name.unraw().to_string(), binding: Some(name.span()), ..self }
    }
}

/// What a field holds.
#[derive(Clone, Debug)]
pub enum Value {
    /// The text of a token.
    Text,
    /// A range of bytes.
    Span,
    /// A generated type.
    Generated(TypeId),
    /// The value of a rule that has no such type.
    Written(RuleId),
    /// An `Option`.
    Option(Box<Value>),
    /// A `Vec`.
    List(Box<Value>),
    /// A tuple.
    Tuple(Vec<Value>),
}

impl Value {
    /// What is left of it without options, lists and tuples.
    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Option(inner) | Self::List(inner) => inner.leaves(),
            Self::Tuple(parts) => parts.iter().flat_map(Self::leaves).collect(),
            leaf => vec![leaf],
        }
    }
}
