//! Emits the module for a grammar:
//!
//! ```text
//! pub mod calc {
//!     mod __actions { use super::super::*; … }    the user's types and code, seeing the user's names
//!     mod __parser { … }                          all else, seeing none of them
//!     pub mod ast { … }                           with `option ast`, the generated types
//!     pub use self::__parser::{…};
//! }
//! ```

mod actions;
mod api;
mod ast;
mod descent;
mod effects;
mod generics;
mod lexer;
mod names;
pub(crate) mod navigation;
mod operands;
mod partial;
mod rule_types;
mod shortcuts;
mod signatures;
mod stacks;
mod syntax;
mod tables;
mod values;

#[cfg(feature = "build")]
pub(crate) use names::module_name;

use crate::load::Spans;
use api::{Api, Calls};
use ast::Ast;
use descent::Mode;
use generics::Generics;
use ll1_grammar::Compiled;
use ll1_grammar::bnf::Role;
use ll1_grammar::encode::encode;
use ll1_grammar::layout::Layout;
use ll1_syntax::model::{Grammar, Header};
use names::Names;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use values::Values;

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// The module for an LL(1) grammar, with `extras` among its items.
pub(crate) fn module(header: &Header, compiled: &Compiled, spans: &Spans, extras: &TokenStream) -> TokenStream {
    let Compiled { grammar, running, modes, .. } = compiled;
    let (names, generics, layout) = (Names::new(grammar), Generics::new(grammar), Layout::new(&running.bnf));
    let encoded = encode(compiled, &layout);
    let ast = Ast::new(grammar, spans);
    let values = Values::new(&ast, &running.bnf, &names, &generics);
    let functions = descent::Functions::new(running, &layout, &values, modes.contexts.as_ref());
    let calls = Calls {
        addresses: &encoded.entries,
        values: &values,
        with_context: functions.passes_contexts(),
        lexer_follows_parser: modes.contexts.is_some(),
        has_refusals: running.bnf.nonterminals.iter().any(|it| matches!(it.role, Role::Refuse(_))),
    };
    let parser = [
        Api::new(grammar, &names, &generics, spans, Some(calls)).items(),
        lexer::token_enum(grammar, &names, Some(compiled)),
        lexer::kinds(grammar, &names),
        lexer::scanner(compiled, &names),
        functions.emit(Mode::Values),
        functions.emit(Mode::Tree),
        functions.any_node(),
        functions.guards(),
        stacks::sink(&values),
        partial::salvage(&values),
        tables::statics(&encoded.tables),
    ];
    wrap(header, &ast, &names, &generics, &actions::functions(&values, spans), &quote!(#(#parser)*), extras)
}

/// Just the generated types, for someone to read.
#[cfg(feature = "build")]
pub(crate) fn types(grammar: &Grammar) -> Vec<TokenStream> {
    let spans = Spans::default();
    let ast = Ast::new(grammar, &spans);
    grammar.ast.types.ids().map(|ty| ast.declaration(ty, ast::Audience::Reader)).collect()
}

/// A module with the same public items and no parser. If the grammar is `compiled`, its patterns are fit for logos.
pub(crate) fn stub(
    header: &Header,
    grammar: &Grammar,
    compiled: Option<&Compiled>,
    spans: &Spans,
    extras: &TokenStream,
) -> TokenStream {
    let (names, generics) = (Names::new(grammar), Generics::new(grammar));
    let parser =
        [Api::new(grammar, &names, &generics, spans, None).items(), lexer::token_enum(grammar, &names, compiled)];
    wrap(header, &Ast::new(grammar, spans), &names, &generics, &TokenStream::new(), &quote!(#(#parser)*), extras)
}

fn wrap(
    header: &Header,
    ast: &Ast<'_>,
    names: &Names,
    generics: &Generics,
    actions: &TokenStream,
    parser: &TokenStream,
    extras: &TokenStream,
) -> TokenStream {
    let Header { prefix, name, from } = header;
    let (grammar, generated) = (ast.grammar, ast.module());
    let ll1 = grammar.options.krate.clone().unwrap_or_else(|| quote!(::ll1));
    let from_file = from.as_ref().map(|_| actions::allow_all());
    let documented = prefix.to_string().split(|c: char| !c.is_alphanumeric()).any(|word| word == "doc");
    let doc = (!documented).then(|| format!(" The parser of the grammar `{name}`.")).into_iter();
    let (types, public) = (actions::aliases(ast, names, generics), api::names(grammar, names));
    let imports = &generics.imports;
    quote! {
        #(#[doc = #doc])*
        #[allow(dead_code, unused_imports, unreachable_pub, clippy::wildcard_imports)]
        #prefix mod #name {
            use super::*;
            use #ll1 as __ll1;
            #imports
            pub use self::__parser::{#(#public),*};

            #[allow(
                non_snake_case, private_interfaces, unused_lifetimes, single_use_lifetimes, unused_qualifications,
                non_camel_case_types, private_bounds, type_alias_bounds, clippy::extra_unused_type_parameters, clippy::useless_conversion,
                clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes, clippy::needless_lifetimes,
                clippy::needless_pass_by_value, clippy::needless_pass_by_ref_mut, clippy::ptr_arg, clippy::boxed_local,
                clippy::too_many_arguments, clippy::type_complexity, clippy::unnecessary_wraps, clippy::option_option,
                clippy::missing_const_for_fn, clippy::redundant_pub_crate, clippy::vec_box, clippy::similar_names,
                clippy::fn_params_excessive_bools, clippy::many_single_char_names
            )]
            #from_file
            mod __actions {
                use super::super::*;
                #types
                #actions
            }

            #[allow(
                unused, private_interfaces, unused_lifetimes, single_use_lifetimes, unused_qualifications,
                private_bounds, unused_results, clippy::all, clippy::pedantic, clippy::nursery
            )]
            mod __parser {
                use super::__actions as actions;
                use super::__ll1 as ll1;
                use ll1::__private::{self as runtime, Cow, Entry, Lexeme, Parser, Stop, Vec};
                #parser
            }

            #generated
            #extras
        }
    }
}
