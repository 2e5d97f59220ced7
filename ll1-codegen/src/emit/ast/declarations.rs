//! The structs and enums, with their docs and their `span` methods.

use super::Ast;
use crate::emit::syntax::has_input;
use ll1_grammar::{RuleId, TypeId, VariantId};
use ll1_syntax::model::{Field, Texts, TypeKind, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::{BTreeSet, HashSet};

/// Whom the declarations are written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::emit) enum Audience {
    Compiler,
    /// Someone who wants just the types, as a person would write them.
    #[cfg(feature = "build")]
    Reader,
}

/// `text` as code within a line of Markdown.
fn code(text: &str) -> String {
    let ticks = "`".repeat(text.matches('`').count() + 1);
    if text.contains('`') { format!("{ticks} {text} {ticks}") } else { format!("`{text}`") }
}

/// The alias by which a field names the written type of a rule. Here a generated name could hide one of the user's.
fn alias(rule: RuleId) -> Ident {
    format_ident!("__Field{}", rule.0)
}

impl Ast<'_> {
    /// The module, if the grammar asks for one.
    pub fn module(&self) -> TokenStream {
        if self.grammar.options.ast.is_none() {
            return TokenStream::new();
        }
        let all = || self.grammar.ast.types.ids();
        let declarations = all().map(|ty| self.declaration(ty, Audience::Compiler));
        let (methods, levels, visit) =
            (all().map(|ty| self.span_method(ty)), all().map(|ty| self.levels(ty)), self.visit());
        let [boxed, option, range, string, list] =
            ["Box", "Option", "Range", "String", "Vec"].map(|name| self.standard(name));
        let users_names = (!self.grammar.options.derive.is_empty()).then(|| {
            quote!(
                use super::super::*;
            )
        });
        quote! {
            /// The types that the grammar's rules give.
            #[allow(
                private_interfaces, unused_lifetimes, single_use_lifetimes, unused_qualifications, unused_variables, unused_parens,
                variant_size_differences, missing_copy_implementations, unpredictable_function_pointer_comparisons,
                clippy::all, clippy::pedantic, clippy::nursery
            )]
            pub mod ast {
                #users_names
                use super::__ll1::__private::{Box as #boxed, String as #string, Vec as #list};
                use ::core::{ops::Range as #range, option::Option as #option};
                #(#declarations)*
                #(#methods)*
                #(#levels)*
                #visit
            }
        }
    }

    /// What the module of actions needs for it: its name, and aliases for the written types in its fields.
    pub fn aliases(&self) -> TokenStream {
        let fields = self.grammar.ast.variants.iter().flat_map(|variant| &variant.fields);
        let written = |leaf: &Value| if let Value::Written(rule) = leaf { Some(*rule) } else { None };
        let rules: BTreeSet<RuleId> = fields.flat_map(|field| field.value.leaves()).filter_map(written).collect();
        let aliases = rules.into_iter().map(|rule| {
            let (alias, ty) = (self.aliased(rule), self.types.of_rule(rule));
            quote!(pub(super) type #alias = #ty;)
        });
        self.grammar.options.ast.map(|_| quote!(use super::ast; #(#aliases)*)).unwrap_or_default()
    }

    fn aliased(&self, rule: RuleId) -> TokenStream {
        let mut name = alias(rule);
        name.set_span(self.spans.of(self.grammar.rules[rule].loc).0);
        let lifetime = has_input(self.types.of_rule(rule)).then(|| quote!(<'input>));
        quote!(#name #lifetime)
    }

    /// The name for a type of the standard library: its own, unless a generated type has that.
    fn standard(&self, name: &str) -> Ident {
        let is_taken = self.type_names.contains(name);
        format_ident!("{}{name}", if is_taken { "_" } else { "" })
    }

    fn lifetime(&self, ty: TypeId) -> Option<TokenStream> {
        self.types.borrows[ty].then(|| quote!(<'input>))
    }

    /// The struct or enum.
    pub fn declaration(&self, id: TypeId, audience: Audience) -> TokenStream {
        let ty = &self.grammar.ast.types[id];
        let (docs, derives) = (self.docs(id), self.derives(ty.kind, audience));
        let (name, lifetime) = (self.type_name(id), self.lifetime(id));
        let item = if let (TypeKind::Struct, &[only]) = (ty.kind, &ty.variants[..]) {
            let fields = self.fields(only, audience);
            quote!(struct #name #lifetime { #fields })
        } else {
            let variants = ty.variants.iter().map(|&variant| self.variant(variant, audience));
            quote!(enum #name #lifetime { #(#variants,)* })
        };
        quote!(#(#[doc = #docs])* #[derive(#(#derives),*)] pub #item)
    }

    fn docs(&self, id: TypeId) -> Vec<String> {
        let ty = &self.grammar.ast.types[id];
        let rule = &self.grammar.rules[ty.rule];
        let mut lines = match &rule.attributes.docs {
            _ if rule.generated != Some(id) => vec![format!(" A choice within the rule {}.", code(&rule.name))],
            own if own.is_empty() => vec![format!(" The rule {}.", code(&rule.name))],
            own => own.clone(),
        };
        lines.extend(["".into(), " ```text".into()]);
        lines.extend(ty.text.lines().map(|line| format!(" {line}")));
        lines.push(" ```".into());
        lines
    }

    fn derives(&self, kind: TypeKind, audience: Audience) -> Vec<TokenStream> {
        let mut own = vec![("fmt", "Debug"), ("clone", "Clone"), ("cmp", "PartialEq")];
        if kind == TypeKind::Literals {
            own.extend([("marker", "Copy"), ("cmp", "Eq"), ("hash", "Hash")]);
        }
        let mut derived: HashSet<String> = own.iter().map(|(_, name)| name.to_string()).collect();
        let mut derives = Vec::new();
        for (module, name) in own {
            let (module, name) = (format_ident!("{module}"), format_ident!("{name}"));
            derives.push(if audience == Audience::Compiler { quote!(::core::#module::#name) } else { quote!(#name) });
        }
        for (path, _) in &self.grammar.options.derive {
            let spelt = path.to_string().replace(' ', "");
            let is_standard = ["std::", "core::"].iter().any(|root| spelt.trim_start_matches(':').starts_with(root));
            let key = if is_standard { spelt.rsplit(':').next().unwrap_or_default() } else { &spelt };
            derives.extend(derived.insert(key.into()).then(|| path.clone()));
        }
        derives
    }

    fn variant(&self, id: VariantId, audience: Audience) -> TokenStream {
        let variant = &self.grammar.ast.variants[id];
        let name = self.variant_name(id);
        let doc = match &variant.alternatives[..] {
            [] => " What an error has left of it.".into(),
            texts => format!(" {}", code(&texts.join(" | "))),
        };
        let fields = match self.grammar.ast.types[variant.ty].kind {
            TypeKind::Literals => quote!(),
            _ if variant.wraps => {
                let ty = self.field_type(id, 0, audience);
                quote!((#ty))
            }
            _ => {
                let fields = self.fields(id, audience);
                quote!({ #fields })
            }
        };
        quote!(#[doc = #doc] #name #fields)
    }

    fn fields(&self, variant: VariantId, audience: Audience) -> TokenStream {
        let is_public = self.grammar.ast.types[self.grammar.ast.variants[variant].ty].kind == TypeKind::Struct;
        let doc = |text: String| (audience == Audience::Compiler).then(|| quote!(#[doc = #text]));
        let field = |(index, field): (usize, &Field)| {
            let of = if matches!(field.value, Value::Span) { " The bytes of the input for" } else { "" };
            let doc = doc(format!("{of} {}", code(&field.text)));
            let (name, ty) = (self.field_name(field), self.field_type(variant, index, audience));
            // A type that lacks a derived trait is then blamed on the part.
            let visibility = is_public.then(|| quote_spanned!(name.span()=> pub));
            quote_spanned!(name.span()=> #doc #visibility #name: #ty)
        };
        let fields = self.grammar.ast.variants[variant].fields.iter().enumerate().map(field);
        let (doc, span) = (doc(" The bytes of the input that it covers.".into()), self.spelt(&Value::Span, audience));
        let visibility = is_public.then(|| quote!(pub));
        quote!(#(#fields,)* #doc #visibility span: #span)
    }

    fn field_type(&self, variant: VariantId, index: usize, audience: Audience) -> TokenStream {
        let value = &self.grammar.ast.variants[variant].fields[index].value;
        let spelt = |value| self.spelt(value, audience);
        match value {
            _ if !self.is_boxed[variant][index] => spelt(value),
            Value::Option(inner) => self.within("Option", &self.within("Box", &spelt(inner))),
            _ => self.within("Box", &spelt(value)),
        }
    }

    fn within(&self, container: &str, inner: &TokenStream) -> TokenStream {
        let container = self.standard(container);
        quote!(#container<#inner>)
    }

    fn spelt(&self, value: &Value, audience: Audience) -> TokenStream {
        match value {
            Value::Text if self.grammar.options.ast == Some(Texts::Borrowed) => quote!(&'input str),
            Value::Text => {
                let string = self.standard("String");
                quote!(#string)
            }
            Value::Span => self.within("Range", &quote!(usize)),
            Value::Generated(ty) => {
                let (name, lifetime) = (format_ident!("{}", self.grammar.ast.types[*ty].name), self.lifetime(*ty));
                quote!(#name #lifetime)
            }
            Value::Written(rule) if audience == Audience::Compiler => {
                let alias = self.aliased(*rule);
                quote_spanned!(self.spans.of(self.grammar.rules[*rule].loc).0=> super::__actions::#alias)
            }
            Value::Written(rule) => without_paths(self.types.of_rule(*rule)),
            Value::Option(inner) => self.within("Option", &self.spelt(inner, audience)),
            Value::List(inner) => self.within("Vec", &self.spelt(inner, audience)),
            Value::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.spelt(part, audience));
                quote!((#(#parts),*))
            }
        }
    }

    fn span_method(&self, id: TypeId) -> Option<TokenStream> {
        let ty = &self.grammar.ast.types[id];
        let arm = |&variant: &VariantId| {
            let name = self.variant_name(variant);
            if self.grammar.ast.variants[variant].wraps {
                quote!(Self::#name(ref inner) => inner.span())
            } else {
                quote!(Self::#name { ref span, .. } => span.start..span.end)
            }
        };
        let arms = ty.variants.iter().map(arm);
        let body = match ty.kind {
            TypeKind::Literals => return None,
            TypeKind::Struct => quote!(self.span.start..self.span.end),
            TypeKind::Enum => quote!(match *self { #(#arms,)* }),
        };
        let (name, lifetime, span) =
            (self.type_name(id), self.lifetime(id), self.spelt(&Value::Span, Audience::Compiler));
        Some(quote! {
            impl #lifetime #name #lifetime {
                /// The bytes of the input that it covers.
                pub fn span(&self) -> #span {
                    #body
                }
            }
        })
    }

    fn levels(&self, id: TypeId) -> Option<TokenStream> {
        let (ast, mut fields) = (&self.grammar.ast, Vec::new());
        for &variant in &ast.types[id].variants {
            let indices = 0..ast.variants[variant].fields.len();
            fields.extend(indices.map(|index| self.field_type(variant, index, Audience::Compiler)));
        }
        let (name, ty) = (Self::levels_name(id), self.spelt(&Value::Generated(id), Audience::Compiler));
        ast.types[id].variants.iter().any(|&variant| ast.variants[variant].nests).then(|| {
            quote! {
                pub(super) const fn #name<'input>() -> u32 {
                    super::__ll1::__private::levels(::core::mem::size_of::<#ty>(), 0 #(+ ::core::mem::size_of::<#fields>())*)
                }
            }
        })
    }
}

/// A type without the paths that only generated code needs.
fn without_paths(ty: TokenStream) -> TokenStream {
    const PATHS: [&str; 5] = [
        "super :: __ll1 :: __private ::",
        ":: core :: primitive ::",
        ":: core :: option ::",
        ":: core :: ops ::",
        "super :: ast ::",
    ];
    let text = PATHS.iter().fold(ty.to_string(), |text, path| text.replace(path, ""));
    text.parse().unwrap_or(ty)
}
