//! The user's types and actions. Each action is a function of its own with the user's spans, so that a type error
//! points into it, once, however often rewriting has copied its marker.

use super::Spans;
use super::names::Names;
use super::signatures::{Signature, Source, action_name, alias, check_name, rule_type, span_type};
use super::syntax::with_input;
use super::values::Values;
use ll1_grammar::bnf::Build;
use ll1_grammar::model::{Action, Grammar};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::BTreeSet;

/// A name for the type of each rule and of the state, by which the parser's module can use them.
pub(super) fn aliases(grammar: &Grammar, names: &Names) -> TokenStream {
    let rules = grammar.rules.ids().map(|rule| (alias(names, rule), rule_type(grammar, rule)));
    let rules = rules.map(|(name, ty)| quote!(pub(super) type #name<'input> = #ty;));
    // The alias holds the `&mut`, which gives a `dyn Trait` its lifetime.
    let state = grammar.options.state.iter().map(with_input);
    quote!(#(#rules)* #(#[allow(unused_parens)] pub(super) type __State<'input, 'state> = &'state mut (#state);)*)
}

pub(super) fn functions(values: &Values<'_>, spans: Spans<'_>) -> TokenStream {
    let Values { grammar, bnf, names, types, .. } = values;
    let (mut functions, mut done) = (TokenStream::new(), BTreeSet::new());
    for (id, marker) in bnf.markers.entries() {
        let output = &types[marker.output].written;
        if let Some(given) = values.mismatch(id).filter(|_| values.markers.contains(&id)) {
            let (name, given) = (check_name(id), given.written);
            let value = Ident::new("value", spans.of(bnf.origins[&id]).0);
            functions.extend(quote!(#[inline] pub(super) fn #name<'input>(#value: #given) -> #output { #value }));
        }
        let Build::Production(production) = marker.build else { continue };
        let Some(Action { code, fallible }) =
            grammar.productions[production].action.as_ref().filter(|_| done.insert(production))
        else {
            continue;
        };
        let (at, runtime) = (code.span(), quote!(super::__ll1::__private));
        let Signature { parameters, called_state } = &values.signatures[production];
        let parameters = parameters.iter().map(|(pattern, source)| {
            let ty = match source {
                Source::Value(index) => types[marker.inputs[*index]].written.clone(),
                Source::Span(_) => span_type(),
                Source::State => quote!(__State<'input, '_>),
            };
            quote!(#pattern: #ty)
        });
        let code = called_state.as_ref().map_or(quote!(#code), |state| {
            // An import in a block hides a variable outside it, so a function of that name wins if there is one.
            let statements = code.stream();
            quote!({ let #state = { use super::super::*; #state }; #statements })
        });
        let rest = if *fallible {
            let attempt = quote_spanned!(at=> #runtime::attempt(|| -> ::core::result::Result<#output, _> #code));
            quote!(-> ::core::result::Result<#output, #runtime::String> { #attempt })
        } else if values.stacks[marker.output].is_some() {
            quote!(-> #output #code)
        } else {
            quote!(#code)
        };
        let name = action_name(grammar, names, production);
        functions.extend(quote!(#[inline] pub(super) fn #name<'input>(#(#parameters),*) #rest));
    }
    functions
}
