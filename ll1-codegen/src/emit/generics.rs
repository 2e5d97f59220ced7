//! The parameters of a grammar, in each form in which generated items need them. `'input` is always the first.

use ll1_syntax::model::Grammar;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::collections::BTreeSet;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericParam, parse_quote};

/// The parameters as one module names them.
pub(super) struct Declared {
    /// The list with its bounds, without its angle brackets.
    pub list: TokenStream,
    pub clause: TokenStream,
    /// The names of them all, as arguments.
    pub arguments: TokenStream,
    /// What follows the name of a function whose arguments need not tell the types.
    pub turbofish: TokenStream,
    /// A type that uses them all.
    pub phantom: TokenStream,
}

pub(super) struct Generics {
    /// For the module of actions, which sees the user's names.
    pub written: Declared,
    /// For the parser's module, which reaches those through `imports`. There each parameter ends with `_`, so that it
    /// hides no generated name.
    pub imported: Declared,
    /// The items for the grammar's module.
    pub imports: TokenStream,
    has_types: bool,
}

/// The names of the parameters that are no lifetimes.
fn types_and_constants(generics: &syn::Generics) -> Vec<Ident> {
    let name = |parameter: &GenericParam| match parameter {
        GenericParam::Type(parameter) => Some(parameter.ident.clone()),
        GenericParam::Const(parameter) => Some(parameter.ident.clone()),
        GenericParam::Lifetime(_) => None,
    };
    generics.params.iter().filter_map(name).collect()
}

impl Declared {
    fn new(generics: &syn::Generics) -> Self {
        let parameters = generics.params.iter();
        let lifetimes = Vec::from_iter(generics.lifetimes().map(|parameter| &parameter.lifetime));
        let types = generics.type_params().map(|parameter| &parameter.ident);
        let others = types_and_constants(generics);
        Self {
            list: quote!(#(#parameters),*),
            clause: generics.where_clause.to_token_stream(),
            arguments: quote!(#(#lifetimes),* #(, #others)*),
            turbofish: if others.is_empty() { quote!() } else { quote!(::<#(#others),*>) },
            phantom: quote!(::core::marker::PhantomData<(#(&#lifetimes (),)* #(::core::marker::PhantomData<#types>,)*)>),
        }
    }
}

impl Generics {
    pub fn new(grammar: &Grammar) -> Self {
        let (parameters, clause) = grammar.options.generics.clone().unwrap_or_default();
        let mut generics: syn::Generics = syn::parse2(parameters).unwrap_or_default();
        generics.where_clause = syn::parse2(clause).unwrap_or_default();
        // A function can have no defaults.
        let (for_impl, ..) = generics.split_for_impl();
        generics.params = syn::parse2::<syn::Generics>(for_impl.into_token_stream()).unwrap_or_default().params;
        generics.params.insert(0, parse_quote!('input));
        let written = Declared::new(&generics);

        let mut importer = Importer { own: types_and_constants(&generics), found: BTreeSet::new() };
        importer.visit_generics_mut(&mut generics);
        let names = importer.found.iter();
        let aliases = importer.found.iter().map(imported);
        Self {
            written,
            imported: Declared::new(&generics),
            imports: quote!(#(use #names as #aliases;)*),
            has_types: generics.type_params().next().is_some(),
        }
    }

    /// An alias for `ty`, with all the parameters and the lifetime `extra` before them.
    pub fn alias(&self, name: &Ident, extra: &TokenStream, ty: &TokenStream) -> TokenStream {
        let Declared { list, clause, phantom, .. } = &self.written;
        let ty = if self.has_types { &quote!(<(#ty, #phantom) as super::__ll1::__private::Just>::First) } else { ty };
        quote!(pub(super) type #name<#extra #list> #clause = #ty;)
    }
}

fn imported(name: &Ident) -> Ident {
    format_ident!("__bound_{}", name, span = name.span())
}

fn rename(parameter: &mut Ident) {
    *parameter = format_ident!("{}_", parameter, span = parameter.span());
}

/// Renames the parameters, and makes each other path in their bounds start at an import.
struct Importer {
    own: Vec<Ident>,
    found: BTreeSet<Ident>,
}

impl VisitMut for Importer {
    fn visit_generic_param_mut(&mut self, parameter: &mut GenericParam) {
        visit_mut::visit_generic_param_mut(self, parameter);
        match parameter {
            GenericParam::Type(parameter) => rename(&mut parameter.ident),
            GenericParam::Const(parameter) => rename(&mut parameter.ident),
            GenericParam::Lifetime(_) => {}
        }
    }

    /// The input of a macro, and the expressions that syn leaves unparsed.
    fn visit_token_stream_mut(&mut self, tokens: &mut TokenStream) {
        let renamed = |tree| match tree {
            TokenTree::Ident(mut name) if self.own.contains(&name) => {
                rename(&mut name);
                TokenTree::Ident(name)
            }
            TokenTree::Group(group) => {
                let mut inside = group.stream();
                self.visit_token_stream_mut(&mut inside);
                Group::new(group.delimiter(), inside).into()
            }
            other => other,
        };
        *tokens = std::mem::take(tokens).into_iter().map(renamed).collect();
    }

    fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
        let before = ty.path.segments.len();
        visit_mut::visit_type_path_mut(self, ty);
        ty.qself.iter_mut().for_each(|qualified| qualified.position += ty.path.segments.len() - before);
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        visit_mut::visit_path_mut(self, path);
        let Some(first) = path.segments.first_mut().filter(|_| path.leading_colon.is_none()) else { return };
        if first.ident == "self" {
            first.ident = Ident::new("super", first.ident.span());
        }
        if self.own.contains(&first.ident) {
            rename(&mut first.ident);
        } else if !["crate", "$crate", "super", "Self"].iter().any(|root| first.ident == root) {
            self.found.insert(first.ident.clone());
            first.ident = imported(&first.ident);
            path.segments.insert(0, parse_quote!(super));
        }
    }
}
