//! The user's types and actions. Each action is a function of its own with the user's spans, so that a type error
//! points into it, once, however often rewriting has copied its marker.

use super::Spans;
use super::names::Names;
use super::values::Values;
use ll1_grammar::bnf::Build;
use ll1_grammar::model::{Action, Grammar};
use ll1_grammar::{MarkerId, ProductionId, RuleId};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;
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
    grammar.rules[rule].ty.clone().map_or(quote!(()), with_input)
}

/// A type with `'input` for the lifetimes that it leaves out. Those in a function type are its own.
fn with_input(ty: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = ty.into_iter().collect();
    let is_punct = |at: usize, c: char| matches!(trees.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == c);
    let is_function = |tree: &TokenTree| ["fn", "Fn", "FnMut", "FnOnce"].contains(&tree.to_string().as_str());
    let fill = |(at, tree): (usize, &TokenTree)| match tree {
        _ if trees[..at].iter().any(is_function) => quote!(#tree),
        TokenTree::Punct(_) if is_punct(at, '&') && !is_punct(at + 1, '\'') => quote!(#tree 'input),
        TokenTree::Ident(name) if name == "_" && at > 0 && is_punct(at - 1, '\'') => {
            quote_spanned!(name.span()=> input)
        }
        TokenTree::Group(group) => {
            let mut filled = Group::new(group.delimiter(), with_input(group.stream()));
            filled.set_span(group.span());
            quote!(#filled)
        }
        _ => quote!(#tree),
    };
    trees.iter().enumerate().flat_map(fill).collect()
}

/// The span with which `code` uses the variable `name`, also inside a format string.
fn mention(code: TokenStream, name: &str) -> Option<Span> {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let is_dot =
        |at: Option<usize>| matches!(at.map(|at| &trees[at]), Some(TokenTree::Punct(punct)) if punct.as_char() == '.');
    trees.iter().enumerate().find_map(|(at, tree)| match tree {
        TokenTree::Group(group) => mention(group.stream(), name),
        TokenTree::Ident(ident) if ident == name => {
            let is_member = is_dot(at.checked_sub(1)) && !is_dot(at.checked_sub(2));
            let is_call = matches!(
                trees.get(at + 1),
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis
            );
            (!is_member && !is_call).then(|| ident.span())
        }
        TokenTree::Literal(text) => {
            let is_placeholder = |end| text.to_string().contains(&format!("{{{name}{end}"));
            (is_placeholder(':') || is_placeholder('}')).then(|| text.span())
        }
        _ => None,
    })
}

/// The parameters of a production's action, each as a pattern: its bindings, and `span` and `state` if it uses them.
pub(super) fn parameters(grammar: &Grammar, id: ProductionId) -> Vec<(TokenStream, Source)> {
    let (items, mut parameters) = (&grammar.productions[id].body.items, Vec::new());
    let Some(action) = &grammar.productions[id].action else { return parameters };
    for (index, item) in items.iter().enumerate() {
        parameters.extend(item.span.iter().map(|name| (quote!(#name), Source::Span(index..index + 1))));
        parameters.extend(
            item.value.iter().map(|(name, mutable)| {
                (if *mutable { quote!(mut #name) } else { quote!(#name) }, Source::Value(index))
            }),
        );
    }
    let state = grammar.options.state.as_ref().map(|_| ("state", Source::State));
    for (name, source) in [("span", Source::Span(0..items.len()))].into_iter().chain(state) {
        let bound = items
            .iter()
            .flat_map(|item| item.span.iter().chain(item.value.iter().map(|value| &value.0)))
            .any(|ident| ident == name);
        if let Some(span) = mention(action.code.stream(), name).filter(|_| !bound) {
            let name = Ident::new(name, span);
            parameters.push((quote!(#[allow(unused_variables)] #name), source));
        }
    }
    parameters
}

/// A name for the type of each rule and of the state, by which the parser's module can use them.
pub(super) fn aliases(grammar: &Grammar, names: &Names) -> TokenStream {
    let rules = grammar.rules.ids().map(|rule| (alias(names, rule), rule_type(grammar, rule)));
    let state = grammar.options.state.clone().map(|ty| (format_ident!("__State"), with_input(ty)));
    rules.chain(state).map(|(name, ty)| quote!(pub(super) type #name<'input> = #ty;)).collect()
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
        let parameters = parameters(grammar, production).into_iter().map(|(pattern, source)| {
            let ty = match source {
                Source::Value(index) => types[marker.inputs[index]].written.clone(),
                Source::Span(_) => span_type(),
                Source::State => quote!(&mut __State<'input>),
            };
            quote!(#pattern: #ty)
        });
        let rest = if *fallible {
            let attempt =
                quote_spanned!(code.span()=> ::ll1::__private::attempt(|| -> ::core::result::Result<#output, _> #code));
            quote!(-> ::core::result::Result<#output, ::ll1::__private::String> { #attempt })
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
