//! The module `ast`, with the types of `option ast`, and the expressions that build them.

mod contents;
mod declarations;
mod visit;

#[cfg(feature = "build")]
pub(super) use declarations::Audience;

use super::names::escaped;
use super::rule_types::RuleTypes;
use crate::load::Spans;
use contents::{Contents, PerField, boxed_fields, contents};
use ll1_grammar::{RuleId, TypeId, VariantId};
use ll1_syntax::model::{Field, Grammar, Texts, TypeKind, Value};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

/// The generated types of a grammar, with all that is decided about their Rust.
pub(super) struct Ast<'a> {
    pub grammar: &'a Grammar,
    pub types: RuleTypes<'a>,
    spans: &'a Spans,
    type_names: HashSet<&'a str>,
    contents: PerField<Contents>,
    is_boxed: PerField<bool>,
}

impl<'a> Ast<'a> {
    pub fn new(grammar: &'a Grammar, spans: &'a Spans) -> Self {
        let types = RuleTypes::new(grammar);
        let contents = contents(&types);
        let is_boxed = boxed_fields(grammar, &contents);
        let type_names = grammar.ast.types.iter().map(|ty| &*ty.name).collect();
        Self { grammar, types, spans, type_names, contents, is_boxed }
    }

    /// The name of a type, placed so that an editor goes from it to its rule. Variants and fields are placed alike.
    fn type_name(&self, ty: TypeId) -> Ident {
        let ty = &self.grammar.ast.types[ty];
        escaped(&ty.name, self.spans.of(ty.loc).0)
    }

    fn variant_name(&self, variant: VariantId) -> Ident {
        let variant = &self.grammar.ast.variants[variant];
        escaped(&variant.name, self.spans.of(variant.loc).0)
    }

    fn field_name(&self, field: &Field) -> Ident {
        escaped(&field.name, field.binding.unwrap_or_else(|| self.spans.of(field.loc).0))
    }

    /// `Type::Variant`, or the name of a struct.
    fn path(&self, variant: VariantId) -> TokenStream {
        let ty = self.grammar.ast.variants[variant].ty;
        let (type_name, variant_name) = (self.type_name(ty), self.variant_name(variant));
        if self.grammar.ast.types[ty].kind == TypeKind::Struct {
            quote!(#type_name)
        } else {
            quote!(#type_name::#variant_name)
        }
    }

    /// The function that tells how many levels of depth a value of this type counts as.
    fn levels_name(ty: TypeId) -> Ident {
        format_ident!("__levels{}", ty.0)
    }

    /// The code of a rule's `#[fallback]`. A generated type has a variant for one without any.
    pub fn fallback(&self, rule: RuleId) -> Option<Group> {
        let rule = &self.grammar.rules[rule];
        let broken = rule.generated.and_then(|ty| self.grammar.ast.types[ty].broken);
        let code = broken.map(|variant| Group::new(Delimiter::Brace, self.value(variant, &[])));
        code.or_else(|| rule.attributes.fallback.clone())
    }

    /// The value of a variant, from those of its `parts` and a variable `span`.
    fn value(&self, id: VariantId, parts: &[TokenStream]) -> TokenStream {
        let variant = &self.grammar.ast.variants[id];
        let path = self.path(id);
        let names = variant.fields.iter().map(|field| self.field_name(field));
        let values = parts.iter().enumerate().map(|(index, part)| self.stored(id, index, part));
        match self.grammar.ast.types[variant.ty].kind {
            TypeKind::Literals => quote!(super::ast::#path),
            _ if variant.wraps => quote!(super::ast::#path(#(#values)*)),
            _ => quote!(super::ast::#path { #(#names: #values,)* span }),
        }
    }

    /// The same as the parser builds it, given the generated `Stacks` in use. It fails where it would be too deep.
    pub fn construct(
        &self,
        id: VariantId,
        parts: &[TokenStream],
        span: &TokenStream,
        sink: &TokenStream,
    ) -> TokenStream {
        let variant = &self.grammar.ast.variants[id];
        let value = self.value(id, parts);
        let (levels, limit) = (Self::levels_name(variant.ty), self.grammar.options.depth());
        let check = quote!(#sink.attempts.nest(&span, const { super::ast::#levels() }, #limit)?;);
        let check = variant.nests.then_some(check);
        quote!({ let span = #span; #check #value })
    }

    /// The value of a part as its field holds it.
    fn stored(&self, variant: VariantId, index: usize, part: &TokenStream) -> TokenStream {
        let value = &self.grammar.ast.variants[variant].fields[index].value;
        let part = if self.grammar.options.ast == Some(Texts::Owned) { owned(value, part) } else { part.clone() };
        match value {
            _ if !self.is_boxed[variant][index] => part,
            Value::Option(_) => quote!(#part.map(runtime::Box::new)),
            _ => quote!(runtime::Box::new(#part)),
        }
    }
}

/// The value of `part` with a `String` for each text in it.
fn owned(value: &Value, part: &TokenStream) -> TokenStream {
    if !value.leaves().iter().any(|leaf| matches!(leaf, Value::Text)) {
        return part.clone();
    }
    match value {
        Value::Option(inner) => {
            let inner = owned(inner, &quote!(inner));
            quote!(#part.map(|inner| #inner))
        }
        Value::List(inner) => {
            let inner = owned(inner, &quote!(inner));
            quote!(#part.into_iter().map(|inner| #inner).collect::<Vec<_>>())
        }
        Value::Tuple(values) => {
            let names = Vec::from_iter((0..values.len()).map(|index| format_ident!("part{index}")));
            let parts = values.iter().zip(&names).map(|(value, name)| owned(value, &quote!(#name)));
            quote!({ let (#(#names),*) = #part; (#(#parts),*) })
        }
        _ => quote!(runtime::String::from(#part)),
    }
}
