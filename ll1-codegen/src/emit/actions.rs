//! The user's types and actions. Each action is a function of its own with the user's spans, so that a type error
//! points into it, once, however often rewriting has copied its marker.

use super::ast::Ast;
use super::generics::{Declared, Generics};
use super::names::Names;
use super::rule_types::span_type;
use super::signatures::{Argument, Signature, action_name, alias, check_name, failure_type, fallback_name};
use super::syntax::with_input;
use super::values::Values;
use crate::load::Spans;
use ll1_grammar::bnf::{Build, Marker};
use ll1_grammar::{ProductionId, RuleId};
use ll1_syntax::model::Action;
use ll1_syntax::source::Loc;
use proc_macro2::{Group, Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::collections::BTreeSet;
use syn::spanned::Spanned;

/// For Rust that comes from a file. A lint could only point at its path.
pub(super) fn allow_all() -> TokenStream {
    quote!(#[allow(warnings, unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)])
}

/// A name for the type of each rule, of the state and of errors, by which the parser's module can use them.
pub(super) fn aliases(ast: &Ast<'_>, names: &Names, generics: &Generics) -> TokenStream {
    let (grammar, for_fields) = (ast.grammar, ast.aliases());
    let rules =
        grammar.rules.ids().map(|rule| generics.alias(&alias(names, rule), &quote!(), &ast.types.of_rule(rule)));
    // The alias holds the `&mut`, which gives a `dyn Trait` its lifetime.
    let state = grammar.options.state.iter().map(with_input);
    let state =
        state.map(|ty| generics.alias(&format_ident!("__State"), &quote!('__state,), &quote!(&'__state mut (#ty))));
    let error = grammar
        .options
        .error
        .iter()
        .map(with_input)
        .map(|ty| generics.alias(&format_ident!("__Error"), &quote!(), &ty));
    let lexer_error = grammar.options.lexer_error.iter().map(with_input);
    quote! {
        #for_fields
        #(#rules)*
        #(#[allow(unused_parens)] #state)*
        #(#error)*
        #(pub(super) type __LexerError<'input> = #lexer_error;)*
    }
}

pub(super) fn functions(values: &Values<'_>, spans: &Spans) -> TokenStream {
    let Values { grammar, bnf, types, .. } = values;
    let emitter = Emitter { values, spans };
    let (mut functions, mut done) = (TokenStream::new(), BTreeSet::new());
    for (id, marker) in bnf.markers.entries() {
        if let Some(given) = values.mismatch(id).filter(|_| values.markers.contains(&id)) {
            let (loc, given, output) = (bnf.origins[&id], given.written, &types[marker.output].written);
            let value = Ident::new("value", spans.of(loc).0);
            functions.extend(emitter.function(
                &check_name(id),
                loc,
                &quote!((#value: #given) -> #output),
                &quote!({ #value }),
            ));
        }
        if let (&Build::Production(production), Some(action)) = (&marker.build, marker.action(grammar))
            && done.insert(production)
        {
            functions.extend(emitter.action(production, marker, action));
        }
    }
    functions.extend(grammar.rules.ids().filter_map(|rule| emitter.fallback(rule)));
    functions.extend(grammar.options.error.iter().map(with_input).map(|ty| {
        let body = quote_spanned!(ty.span()=> { ::core::convert::From::from(error) });
        let error = Ident::new("error", ty.span());
        emitter.function(
            &format_ident!("__error"),
            Loc::default(),
            &quote!((#error: super::__ll1::Error) -> #ty),
            &body,
        )
    }));
    functions
}

/// An item called `name` that cannot be used, with an error that says why.
fn trap(name: &Ident) -> TokenStream {
    quote!(fn #name() where for<'a> &'a (): super::__ll1::__private::BoundInsideAGroup {})
}

struct Emitter<'a> {
    values: &'a Values<'a>,
    spans: &'a Spans,
}

impl Emitter<'_> {
    /// A function for the code at `loc`.
    fn function(&self, name: &Ident, loc: Loc, signature: &TokenStream, body: &TokenStream) -> TokenStream {
        let Declared { list, clause, .. } = &self.values.generics.written;
        let allowed = (loc.file.is_some() && !self.spans.tokens.is_empty()).then(allow_all);
        quote!(#allowed #[inline] pub(super) fn #name<#list> #signature #clause #body)
    }

    /// The parameters of `code`, given the types of the values before it, and its body.
    fn parts(&self, signature: &Signature, inputs: &[&TokenStream], code: &Group) -> (TokenStream, TokenStream) {
        let arguments = &self.values.generics.written.arguments;
        let ty = |source: &Argument| match source {
            Argument::Value(index) => inputs[*index].clone(),
            Argument::Span(_) => span_type(),
            Argument::State => quote!(__State<'_, #arguments>),
        };
        let types = signature.parameters.iter().map(|(_, source)| ty(source));
        let patterns = signature.parameters.iter().map(|(pattern, _)| pattern);
        // `span` and `state` are given if the code has those words at all.
        let is_implicit = |pattern: &TokenStream| matches!(&*pattern.to_string(), "span" | "state");
        let allowed = patterns.clone().map(|it| is_implicit(it).then(|| quote!(#[allow(unused_variables)])));
        // An import in a block hides a variable outside it, so a function of that name wins if there is one.
        let state = signature.called_state.as_ref().map(|state| quote!(let #state = { use super::super::*; #state };));
        let statements = code.stream();
        if signature.strays.is_empty() {
            let body = state.map_or(code.to_token_stream(), |state| quote!({ #state #statements }));
            return (quote!((#(#allowed #patterns: #types),*)), body);
        }
        // Only rustc knows whether such a name means something else there. The import lets that win over our trap.
        let traps = signature.strays.iter().map(trap);
        let given = Vec::from_iter((0..signature.parameters.len()).map(|index| format_ident!("__given{index}")));
        let body =
            quote!({ #(#traps)* { use super::super::*; #(#allowed let #patterns = #given;)* #state #statements } });
        (quote!((#(#given: #types),*)), body)
    }

    fn action(&self, production: ProductionId, marker: &Marker, Action { code, fallible }: &Action) -> TokenStream {
        let Values { grammar, names, generics, types, signatures, stacks, .. } = self.values;
        let (inputs, output) =
            (Vec::from_iter(marker.inputs.iter().map(|&shape| &types[shape].written)), &types[marker.output].written);
        let (parameters, mut body) = self.parts(&signatures[production], &inputs, code);
        let mut result = stacks[marker.output].map(|_| quote!(-> #output));
        if *fallible {
            let attempt =
                Ident::new(if grammar.options.error.is_some() { "attempt_into" } else { "attempt" }, code.span());
            let failure = failure_type(grammar, &generics.written);
            let attempt = quote_spanned!(code.span()=> super::__ll1::__private::#attempt(|| -> ::core::result::Result<#output, _> #body));
            (result, body) = (Some(quote!(-> ::core::result::Result<#output, #failure>)), quote!({ #attempt }));
        }
        let loc = grammar.productions[production].body.loc;
        self.function(&action_name(grammar, names, production), loc, &quote!(#parameters #result), &body)
    }

    fn fallback(&self, rule: RuleId) -> Option<TokenStream> {
        let Values { grammar, ast, names, .. } = self.values;
        let (code, ty) = (&ast.fallback(rule)?, ast.types.of_rule(rule));
        let (parameters, mut body) = self.parts(&Signature::of(grammar, &[], code), &[], code);
        if code.stream().is_empty() {
            body = quote_spanned!(code.span()=> { ::core::default::Default::default() });
        }
        let result = (ty.to_string() != "()").then(|| quote!(-> #ty));
        Some(self.function(&fallback_name(names, rule), grammar.rules[rule].loc, &quote!(#parameters #result), &body))
    }
}
