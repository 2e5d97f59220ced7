//! Lets rust-analyzer find where a rule or token is defined and used.
//!
//! It follows spans. So each name becomes an empty type where it is defined, and that type is named wherever the name
//! is used. rustc compiles none of it.

use super::names::{RESERVED, escaped};
use crate::load::Spans;
use ll1_syntax::model::{Draft, Mention, Named};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{HashMap, HashSet};

/// The items for the names in the macro's input.
pub(crate) fn items(draft: &Draft, spans: &Spans) -> TokenStream {
    let docs: HashMap<_, _> = draft.docs().collect();
    // References are found by their text, so only a keyword is made raw.
    let ident = |Mention { name, loc, .. }: &Mention| escaped(name, spans.of(*loc).0);
    let mut mentions = draft.mentions();
    mentions.retain(|Mention { name, kind, loc, .. }| {
        loc.file.is_none() && *kind != Named::Fragment && !RESERVED.contains(&&**name)
    });

    // A name that is defined twice gets one type, and an unknown one no second error.
    let mut defined = HashSet::new();
    let definitions = mentions.iter().filter(|mention| mention.defines && defined.insert(&mention.name));
    let types = TokenStream::from_iter(definitions.map(|mention| {
        let (docs, name) = (docs[&*mention.name], ident(mention));
        quote!(#(#[doc = #docs])* pub enum #name {})
    }));
    let uses = mentions.iter().filter(|mention| !mention.defines && defined.contains(&mention.name)).map(ident);
    quote! {
        #[allow(unexpected_cfgs, non_camel_case_types, unused)]
        mod __names {
            #[cfg(rust_analyzer)]
            pub mod names {
                #types
                type __Uses = (#(#uses,)*);
            }
        }
    }
}
