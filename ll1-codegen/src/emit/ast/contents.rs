//! Where the value of a field holds generated types. That decides what needs a `Box`, and what `Visit` walks into.

use crate::emit::rule_types::RuleTypes;
use ll1_grammar::{IdVec, TypeId, VariantId};
use ll1_syntax::model::{Grammar, Value};
use std::collections::HashMap;
use syn::{GenericArgument, PathArguments};

/// The generated types in a value.
pub(super) enum Contents {
    /// None that can be seen.
    Nothing,
    /// It is one.
    Generated(TypeId),
    /// It is written with just the name of one. That could also be a type of the user's.
    Named(TypeId),
    Option(Box<Self>),
    List(Box<Self>),
    Boxed(Box<Self>),
    Tuple(Vec<Self>),
}

/// One entry for each field of each variant.
pub(super) type PerField<T> = IdVec<VariantId, Vec<T>>;

struct Reader<'a> {
    types: &'a RuleTypes<'a>,
    by_name: HashMap<&'a str, TypeId>,
}

/// The contents of all fields.
pub(super) fn contents(types: &RuleTypes<'_>) -> PerField<Contents> {
    let ast = &types.grammar.ast;
    let reader = Reader { types, by_name: ast.types.entries().map(|(id, ty)| (&*ty.name, id)).collect() };
    ast.variants.map(|variant| variant.fields.iter().map(|field| reader.value(&field.value)).collect())
}

impl Reader<'_> {
    fn value(&self, value: &Value) -> Contents {
        match value {
            Value::Text | Value::Span => Contents::Nothing,
            Value::Generated(ty) => Contents::Generated(*ty),
            Value::Written(rule) => {
                syn::parse2(self.types.of_rule(*rule)).map_or(Contents::Nothing, |ty| self.written(&ty))
            }
            Value::Option(inner) => self.value(inner).within(Contents::Option),
            Value::List(inner) => self.value(inner).within(Contents::List),
            Value::Tuple(parts) => Contents::tuple(parts.iter().map(|part| self.value(part)).collect()),
        }
    }

    /// It sees through `Option`, `Vec`, `Box` and tuples.
    fn written(&self, ty: &syn::Type) -> Contents {
        match ty {
            syn::Type::Group(group) => self.written(&group.elem),
            syn::Type::Paren(parenthesized) => self.written(&parenthesized.elem),
            syn::Type::Tuple(tuple) => Contents::tuple(tuple.elems.iter().map(|part| self.written(part)).collect()),
            syn::Type::Path(path) => self.path(&path.path).unwrap_or(Contents::Nothing),
            _ => Contents::Nothing,
        }
    }

    fn path(&self, path: &syn::Path) -> Option<Contents> {
        let last = path.segments.last()?;
        let name = last.ident.to_string();
        let Some(argument) = only_type_argument(&last.arguments) else {
            return self.by_name.get(&*name).copied().map(Contents::Named);
        };
        let container = match &*name {
            "Option" => Contents::Option,
            "Vec" => Contents::List,
            "Box" => Contents::Boxed,
            _ => return None,
        };
        Some(self.written(argument).within(container))
    }
}

fn only_type_argument(arguments: &PathArguments) -> Option<&syn::Type> {
    let PathArguments::AngleBracketed(list) = arguments else { return None };
    if let [GenericArgument::Type(only)] = Vec::from_iter(&list.args)[..] { Some(only) } else { None }
}

impl Contents {
    pub fn is_nothing(&self) -> bool {
        matches!(self, Self::Nothing)
    }

    fn within(self, container: fn(Box<Self>) -> Self) -> Self {
        if self.is_nothing() { self } else { container(Box::new(self)) }
    }

    fn tuple(parts: Vec<Self>) -> Self {
        if parts.iter().all(Self::is_nothing) { Self::Nothing } else { Self::Tuple(parts) }
    }

    /// The types that lie in it and not on the heap.
    fn in_place(&self) -> Vec<TypeId> {
        match self {
            Self::Generated(ty) | Self::Named(ty) => vec![*ty],
            Self::Option(inner) => inner.in_place(),
            Self::Tuple(parts) => parts.iter().flat_map(Self::in_place).collect(),
            Self::Nothing | Self::List(_) | Self::Boxed(_) => Vec::new(),
        }
    }
}

/// Which fields get a `Box`: those that `#[boxed]` names, and those without which a type would hold itself.
///
/// Fields that lead on to later rules go first and never need one, so it falls where the grammar turns back.
pub(super) fn boxed_fields(grammar: &Grammar, contents: &PerField<Contents>) -> PerField<bool> {
    let ast = &grammar.ast;
    let mut boxed: PerField<bool> =
        ast.variants.map(|variant| variant.fields.iter().map(|field| grammar.asks_for_box(variant, field)).collect());
    let mut holds: IdVec<TypeId, Vec<TypeId>> = ast.types.map(|_| Vec::new());
    let mut turning_back = Vec::new();
    for (id, variant) in ast.variants.entries() {
        for (index, field) in contents[id].iter().enumerate().filter(|&(index, _)| !boxed[id][index]) {
            let inner = field.in_place();
            if inner.iter().all(|&inner| inner > variant.ty) {
                holds[variant.ty].extend(inner);
            } else {
                turning_back.push((id, index, inner));
            }
        }
    }
    for (id, index, inner) in turning_back {
        let outer = ast.variants[id].ty;
        if reaches(&holds, inner.clone(), outer) {
            boxed[id][index] = true;
        } else {
            holds[outer].extend(inner);
        }
    }
    boxed
}

fn reaches(holds: &IdVec<TypeId, Vec<TypeId>>, mut pending: Vec<TypeId>, goal: TypeId) -> bool {
    let mut seen = holds.map(|_| false);
    while let Some(ty) = pending.pop() {
        if !std::mem::replace(&mut seen[ty], true) {
            pending.extend(&holds[ty]);
        }
    }
    seen[goal]
}
