//! The Rust type of each rule, written or generated.

use super::syntax::{filled_in, has_input};
use ll1_grammar::{IdVec, RuleId, TypeId};
use ll1_syntax::model::{Expr, Grammar, Item, Pick, Rule, Symbol, Texts, Type, Value};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(super) fn text_type() -> TokenStream {
    quote!(&'input ::core::primitive::str)
}

pub(super) fn span_type() -> TokenStream {
    quote!(::core::ops::Range<::core::primitive::usize>)
}

/// Spells types for any module within the grammar's.
pub(super) struct RuleTypes<'a> {
    pub grammar: &'a Grammar,
    /// Whether each generated type has the lifetime `'input`.
    pub borrows: IdVec<TypeId, bool>,
}

impl<'a> RuleTypes<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let types = &grammar.ast.types;
        let mut this = Self { grammar, borrows: types.map(|_| false) };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, ty) in types.entries().rev() {
                if !this.borrows[id] && this.holds_borrowed(ty) {
                    this.borrows[id] = true;
                    changed = true;
                }
            }
        }
        this
    }

    fn holds_borrowed(&self, ty: &Type) -> bool {
        let fields = ty.variants.iter().flat_map(|&variant| &self.grammar.ast.variants[variant].fields);
        fields.flat_map(|field| field.value.leaves()).any(|leaf| match *leaf {
            Value::Text => self.grammar.options.ast == Some(Texts::Borrowed),
            Value::Generated(inner) => self.borrows[inner],
            Value::Written(rule) => has_input(self.of_rule(rule)),
            _ => false,
        })
    }

    /// A generated type.
    pub fn generated(&self, ty: TypeId) -> TokenStream {
        let name = format_ident!("{}", self.grammar.ast.types[ty].name);
        let lifetime = self.borrows[ty].then(|| quote!(<'input>));
        quote!(super::ast::#name #lifetime)
    }

    /// The type of a rule, with the types of its arguments in it.
    pub fn of_rule(&self, rule: RuleId) -> TokenStream {
        match &self.grammar.rules[rule] {
            Rule { generated: Some(ty), .. } => self.generated(*ty),
            Rule { ty: Some(ty), instance, .. } => {
                let arguments = instance.iter().flat_map(|instance| &instance.arguments);
                filled_in(ty, &|name| {
                    arguments.clone().find(|argument| name == &argument.0).map(|(_, item)| self.of_item(item))
                })
            }
            _ => quote!(()),
        }
    }

    fn of_item(&self, item: &Item) -> TokenStream {
        let within = |container: TokenStream, element| {
            let element = self.of_item(element);
            quote!(#container<#element>)
        };
        match &item.expr {
            Expr::Symbol(Symbol::Token(_)) => text_type(),
            Expr::Symbol(Symbol::Rule(rule)) => self.of_rule(*rule),
            Expr::Optional(element) => within(quote!(::core::option::Option), element),
            Expr::Repeat { element, .. } => within(quote!(super::__ll1::__private::Vec), element),
            Expr::Group(alternatives) => {
                let part = |pick| match pick {
                    Pick::Value(index) => self.of_item(&alternatives[0].items[index]),
                    Pick::Span(_) => span_type(),
                };
                match &Vec::from_iter(alternatives[0].picks().into_iter().map(part))[..] {
                    [only] => only.clone(),
                    parts => quote!((#(#parts),*)),
                }
            }
        }
    }
}
