//! The trait `Visit`, and the functions that walk the children of each type.

use super::Ast;
use super::contents::Contents;
use ll1_grammar::{TypeId, VariantId};
use ll1_syntax::model::Value;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl Ast<'_> {
    pub(super) fn visit(&self) -> TokenStream {
        let (mut methods, mut functions) = (TokenStream::new(), TokenStream::new());
        for (id, ty) in self.grammar.ast.types.entries() {
            let (name, node) = (self.visit_name(id), self.visited(id));
            let method_doc = format!(" Visits one `{}`. Unless it is overridden, it calls [`{name}`].", ty.name);
            let function_doc = format!(" Has `visitor` visit the children of one `{}`, in order.", ty.name);
            let arms = ty.variants.iter().map(|&variant| self.arm(variant));
            methods.extend(quote! {
                #[doc = #method_doc]
                fn #name(&mut self, node: &'ast #node) {
                    #name(self, node);
                }
            });
            functions.extend(quote! {
                #[doc = #function_doc]
                pub fn #name<'ast>(visitor: &mut (impl Visit<'ast> + ?::core::marker::Sized), node: &'ast #node) {
                    match *node { #(#arms)* }
                }
            });
        }
        quote! {
            use super::__ll1::__private::{Maybe as _Maybe, Otherwise as _};

            /// A walk over the generated types. Override the methods for those that matter, and call the function of the
            /// same name in this module to go on into their children.
            pub trait Visit<'ast> {
                #methods
            }

            #functions
        }
    }

    fn visit_name(&self, ty: TypeId) -> Ident {
        let ty = &self.grammar.ast.types[ty];
        format_ident!("visit_{}", ty.snake, span = self.spans.of(ty.loc).0)
    }

    fn visited(&self, ty: TypeId) -> TokenStream {
        let name = format_ident!("{}", self.grammar.ast.types[ty].name);
        let lifetime = self.types.borrows[ty].then(|| quote!(<'ast>));
        quote!(#name #lifetime)
    }

    fn arm(&self, id: VariantId) -> TokenStream {
        let variant = &self.grammar.ast.variants[id];
        let (mut bindings, mut statements) = (Vec::new(), TokenStream::new());
        for (index, contents) in self.contents[id].iter().enumerate().filter(|(_, contents)| !contents.is_nothing()) {
            let (field, variable) = (self.field_name(&variant.fields[index]), format_ident!("field{index}"));
            bindings.push(if variant.wraps { quote!(0: ref #variable) } else { quote!(#field: ref #variable) });
            let value = match variant.fields[index].value {
                _ if !self.is_boxed[id][index] => quote!(#variable),
                Value::Option(_) => quote!(#variable.as_deref()),
                _ => quote!(&**#variable),
            };
            statements.extend(self.walk(contents, &value));
        }
        let path = self.path(id);
        quote!(#path { #(#bindings,)* .. } => { #statements })
    }

    /// The statements that visit the `contents` of the reference `value`.
    fn walk(&self, contents: &Contents, value: &TokenStream) -> TokenStream {
        let each = |inner: &Contents| self.walk(inner, &quote!(inner));
        match contents {
            Contents::Nothing => TokenStream::new(),
            Contents::Generated(ty) => {
                let method = self.visit_name(*ty);
                quote!(visitor.#method(#value);)
            }
            Contents::Named(ty) => {
                let (node, visit) = (self.visited(*ty), each(&Contents::Generated(*ty)));
                quote!(if let ::core::option::Option::Some(inner) = _Maybe::<_, #node>::new(#value).get() { #visit })
            }
            Contents::Option(inner) => {
                let visit = each(inner);
                quote!(if let ::core::option::Option::Some(inner) = #value { #visit })
            }
            Contents::List(inner) => {
                let visit = each(inner);
                quote!(for inner in #value { #visit })
            }
            Contents::Boxed(inner) => self.walk(inner, &quote!(&**(#value))),
            Contents::Tuple(parts) => {
                let indices = (0..parts.len()).map(syn::Index::from);
                parts.iter().zip(indices).map(|(part, index)| self.walk(part, &quote!(&(#value).#index))).collect()
            }
        }
    }
}
