//! What the generator has to know about the user's Rust: the lifetimes that a type leaves out, and the variables that
//! an action uses. syn decides, except in the input of a macro, which has no known syntax.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Lifetime};

/// A type with `'input` for the lifetimes that it leaves out.
pub(super) fn with_input(ty: &TokenStream) -> TokenStream {
    filled_in(ty, &|_| None)
}

/// The same, with each name replaced that has an `argument`.
pub(super) fn filled_in(ty: &TokenStream, argument: &dyn Fn(&Ident) -> Option<TokenStream>) -> TokenStream {
    match syn::parse2(ty.clone()) {
        Ok(syn::Type::Infer(_)) | Err(_) => quote!(super::__Unknown),
        Ok(mut ty) => {
            Elided.visit_type_mut(&mut ty);
            Arguments(argument).visit_type_mut(&mut ty);
            ty.into_token_stream()
        }
    }
}

/// Whether a type that is filled in has the lifetime `'input`.
pub(super) fn has_input(ty: TokenStream) -> bool {
    let trees: Vec<TokenTree> = ty.into_iter().collect();
    trees.iter().enumerate().any(|(at, tree)| match tree {
        TokenTree::Group(group) => has_input(group.stream()),
        TokenTree::Ident(name) => name == "input" && is_punct(trees[..at].last(), '\''),
        _ => false,
    })
}

struct Arguments<'a>(&'a dyn Fn(&Ident) -> Option<TokenStream>);

impl VisitMut for Arguments<'_> {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        let name = if let syn::Type::Path(path) = ty { path.path.get_ident() } else { None };
        match name.and_then(self.0).and_then(|given| syn::parse2(given).ok()) {
            Some(given) => *ty = given,
            None => visit_mut::visit_type_mut(self, ty),
        }
    }
}

struct Elided;

impl VisitMut for Elided {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", Span::call_site()));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new("'input", lifetime.span());
        }
    }

    // What a function's signature or a constant leaves out is its own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
    fn visit_expr_mut(&mut self, _: &mut Expr) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        call.tokens = fill_tokens(std::mem::take(&mut call.tokens));
    }
}

/// Fills in the input of a macro, up to any function type in it.
fn fill_tokens(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let function = trees.iter().position(|tree| ["fn", "Fn", "FnMut", "FnOnce"].contains(&tree.to_string().as_str()));
    let fill = |(at, tree): (usize, &TokenTree)| match tree {
        _ if function.is_some_and(|function| function < at) => quote!(#tree),
        _ if is_punct(Some(tree), '&') && !is_punct(trees.get(at + 1), '\'') => quote!(#tree 'input),
        TokenTree::Ident(name) if name == "_" && is_punct(trees[..at].last(), '\'') => {
            quote_spanned!(name.span()=> input)
        }
        TokenTree::Group(group) => {
            let mut filled = Group::new(group.delimiter(), fill_tokens(group.stream()));
            filled.set_span(group.span());
            quote!(#filled)
        }
        _ => quote!(#tree),
    };
    trees.iter().enumerate().flat_map(fill).collect()
}

fn is_punct(tree: Option<&TokenTree>, c: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

/// Where an action first uses a name in each way.
pub(super) struct Uses<'a> {
    name: &'a str,
    /// As a value, also inside a format string.
    pub value: Option<Span>,
    /// As something to call.
    pub call: Option<Span>,
}

impl<'a> Uses<'a> {
    pub fn of(name: &'a str, code: &Group) -> Self {
        let mut uses = Self { name, value: None, call: None };
        if code.to_string().contains(name) {
            match syn::parse2(code.to_token_stream()) {
                Ok(mut block) => uses.visit_block_mut(&mut block),
                // An editor asks for completions in code that is half typed.
                Err(_) => uses.visit_tokens(code.stream()),
            }
        }
        uses
    }

    fn named_by(&self, expr: &Expr) -> Option<Span> {
        match expr {
            Expr::Path(path) => path.path.get_ident().filter(|ident| *ident == self.name).map(|ident| ident.span()),
            _ => None,
        }
    }

    fn visit_tokens(&mut self, tokens: TokenStream) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, tree) in trees.iter().enumerate() {
            let mut dots = trees[..at].iter().rev().map(|before| is_punct(Some(before), '.'));
            match (tree, trees.get(at + 1)) {
                (TokenTree::Group(group), _) => self.visit_tokens(group.stream()),
                (TokenTree::Ident(ident), _) if ident != self.name => {}
                (TokenTree::Ident(_), _) if dots.next() == Some(true) && dots.next() != Some(true) => {}
                (TokenTree::Ident(ident), Some(TokenTree::Group(next)))
                    if next.delimiter() == Delimiter::Parenthesis =>
                {
                    self.call.get_or_insert(ident.span());
                }
                (TokenTree::Ident(ident), _) => _ = self.value.get_or_insert(ident.span()),
                (TokenTree::Literal(text), _) => {
                    let is_placeholder = |end| text.to_string().contains(&format!("{{{}{end}", self.name));
                    self.value = self.value.or((is_placeholder(':') || is_placeholder('}')).then(|| text.span()));
                }
                (TokenTree::Punct(_), _) => {}
            }
        }
    }
}

impl VisitMut for Uses<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.value = self.value.or(self.named_by(expr));
        match expr {
            Expr::Call(call) if self.named_by(&call.func).is_some() => {
                self.call = self.call.or(self.named_by(&call.func));
                call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_token_stream_mut(&mut self, tokens: &mut TokenStream) {
        self.visit_tokens(tokens.clone());
    }
}
