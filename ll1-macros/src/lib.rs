//! The `ll1_grammar!` macro. Depend on `ll1`, which re-exports and documents it.

use proc_macro::TokenStream;

/// Generates a module with a lexer and an LL(1) parser from a grammar.
#[proc_macro]
pub fn ll1_grammar(input: TokenStream) -> TokenStream {
    ll1_codegen::__private::expand(input.into()).into()
}
