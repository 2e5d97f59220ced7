//! The names, types and parameters by which the parser calls the user's code.

use super::generics::Declared;
use super::names::Names;
use super::syntax::Uses;
use ll1_grammar::{MarkerId, ProductionId, RuleId};
use ll1_syntax::model::{Grammar, Item, Production};
use proc_macro2::{Group, Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;
use std::ops::Range;

/// Where an action's argument comes from.
pub(super) enum Argument {
    Value(usize),
    /// The span of these items.
    Span(Range<usize>),
    State,
}

pub(super) fn alias(names: &Names, rule: RuleId) -> Ident {
    format_ident!("__{}_value", names.snake[rule])
}

pub(super) fn action_name(grammar: &Grammar, names: &Names, production: ProductionId) -> Ident {
    format_ident!("__{}_{}", names.snake[grammar.productions[production].head], production.0 + 1)
}

pub(super) fn check_name(marker: MarkerId) -> Ident {
    format_ident!("__pass{}", marker.0)
}

pub(super) fn fallback_name(names: &Names, rule: RuleId) -> Ident {
    format_ident!("__{}_fallback", names.snake[rule])
}

/// What a failed action leaves, as a type for the module of actions or for its sibling.
pub(super) fn failure_type(grammar: &Grammar, Declared { arguments, .. }: &Declared) -> TokenStream {
    match grammar.options.error {
        Some(_) => quote!(super::__ll1::__private::Own<super::__actions::__Error<#arguments>>),
        None => quote!(super::__ll1::__private::String),
    }
}

/// What an action takes.
#[derive(Default)]
pub(super) struct Signature {
    /// Its bindings, and `span` and `state` if it uses them, each as a pattern.
    pub parameters: Vec<(TokenStream, Argument)>,
    /// Its `state`, if it only ever calls that. It may then mean a function beside the macro.
    pub called_state: Option<Ident>,
    /// The names that it uses, and that only a group within its alternative binds.
    pub strays: Vec<Ident>,
}

impl Signature {
    pub fn new(grammar: &Grammar, Production { body, action, .. }: &Production) -> Self {
        action.as_ref().map_or_else(Self::default, |action| Self::of(grammar, &body.items, &action.code))
    }

    /// What `code` takes, which comes after `items`.
    pub fn of(grammar: &Grammar, items: &[Item], code: &Group) -> Self {
        let mut parameters = Vec::new();
        for (index, item) in items.iter().enumerate() {
            parameters.extend(item.span.iter().map(|name| (quote!(#name), Argument::Span(index..index + 1))));
            if let Some((name, mutable)) = &item.value {
                parameters.push((if *mutable { quote!(mut #name) } else { quote!(#name) }, Argument::Value(index)));
            }
        }
        let bound = items.iter().flat_map(names_of);
        let uses = |name| bound.clone().all(|ident| ident != name).then(|| Uses::of(name, code));
        let mut implicit = |name: Ident, source| parameters.push((quote!(#name), source));
        if let Some(at) = uses("span").and_then(|uses| uses.value) {
            implicit(Ident::new("span", at), Argument::Span(0..items.len()));
        }
        let mut called_state = None;
        if let Some(uses) = grammar.options.state.as_ref().and_then(|_| uses("state"))
            && let Some(state) = uses.value.or(uses.call).map(|at| Ident::new("state", at))
        {
            called_state = uses.value.is_none().then(|| state.clone());
            implicit(state, Argument::State);
        }
        let mut inner = BTreeSet::new();
        items.iter().for_each(|item| item.visit(&mut |part| inner.extend(names_of(part))));
        let is_parameter = |name: &Ident| {
            bound.clone().any(|other| other == name) || parameters.iter().any(|it| *name == it.0.to_string())
        };
        let is_used = |name: &Ident| Uses::of(&name.to_string(), code).value.is_some();
        let strays = inner.into_iter().filter(|name| !is_parameter(name) && is_used(name)).cloned().collect();
        Self { parameters, called_state, strays }
    }
}

/// The names that an item binds itself.
fn names_of(item: &Item) -> impl Iterator<Item = &Ident> + Clone {
    item.span.iter().chain(item.value.iter().map(|value| &value.0))
}
