//! The names, types and parameters by which the parser calls the user's code.

use super::names::Names;
use super::syntax::{Uses, with_input};
use ll1_grammar::model::{Grammar, Production};
use ll1_grammar::{MarkerId, ProductionId, RuleId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::ops::Range;

/// Where an action's argument comes from.
pub(super) enum Source {
    Value(usize),
    /// The span of these items.
    Span(Range<usize>),
    State,
}

pub(super) fn span_type() -> TokenStream {
    quote!(::core::ops::Range<::core::primitive::usize>)
}

pub(super) fn alias(names: &Names, rule: RuleId) -> Ident {
    format_ident!("__{}Value", names.rules[rule])
}

pub(super) fn action_name(grammar: &Grammar, names: &Names, production: ProductionId) -> Ident {
    format_ident!("__{}_{}", names.snake[grammar.productions[production].head], production.0 + 1)
}

pub(super) fn check_name(marker: MarkerId) -> Ident {
    format_ident!("__pass{}", marker.0)
}

pub(super) fn rule_type(grammar: &Grammar, rule: RuleId) -> TokenStream {
    grammar.rules[rule].ty.as_ref().map_or(quote!(()), with_input)
}

/// What an action takes.
#[derive(Default)]
pub(super) struct Signature {
    /// Its bindings, and `span` and `state` if it uses them, each as a pattern.
    pub parameters: Vec<(TokenStream, Source)>,
    /// Its `state`, if it only ever calls that. It may then mean a function beside the macro.
    pub called_state: Option<Ident>,
}

impl Signature {
    pub fn new(grammar: &Grammar, Production { body, action, .. }: &Production) -> Self {
        let Some(action) = action else { return Self::default() };
        let mut parameters = Vec::new();
        for (index, item) in body.items.iter().enumerate() {
            parameters.extend(item.span.iter().map(|name| (quote!(#name), Source::Span(index..index + 1))));
            if let Some((name, mutable)) = &item.value {
                parameters.push((if *mutable { quote!(mut #name) } else { quote!(#name) }, Source::Value(index)));
            }
        }
        let bound = body.items.iter().flat_map(|item| item.span.iter().chain(item.value.iter().map(|value| &value.0)));
        let uses = |name| bound.clone().all(|ident| ident != name).then(|| Uses::of(name, &action.code));
        let mut implicit = |name: Ident, source| parameters.push((quote!(#[allow(unused_variables)] #name), source));
        if let Some(at) = uses("span").and_then(|uses| uses.value) {
            implicit(Ident::new("span", at), Source::Span(0..body.items.len()));
        }
        let mut called_state = None;
        if let Some(uses) = grammar.options.state.as_ref().and_then(|_| uses("state"))
            && let Some(state) = uses.value.or(uses.call).map(|at| Ident::new("state", at))
        {
            called_state = uses.value.is_none().then(|| state.clone());
            implicit(state, Source::State);
        }
        Self { parameters, called_state }
    }
}
