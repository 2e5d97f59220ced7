//! The body of `ll1_grammar!`: from its input to a module, with diagnostics in the form that rustc shows.

use crate::emit;
use crate::load::{Loader, package_root};
use ll1_grammar::{Host, compile, outline};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::read::{Hints, read_macro};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// Expands a call of the macro. After an error there is still a module, so that its callers add no errors of their own.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut loader = Loader::default();
    let (mut draft, tokens) = read_macro(input, &mut loader.diagnostics);
    if draft.header.is_none() && !loader.failed() {
        let error = Diagnostic::new(
            Code::Syntax,
            draft.loc,
            "expected a line such as `pub grammar calc;`, which names the module",
        );
        loader.diagnostics.push(error);
    }
    loader.spans.tokens = tokens;
    loader.follow(&mut draft, &package_root(), None, &Hints { by_option: true, ..Hints::default() });
    let compiled = compile(&draft, Host::Rust, &mut loader.diagnostics);

    let (mut errors, mut extras) = (Vec::new(), TokenStream::new());
    for diagnostic in &loader.diagnostics {
        let (start, end) =
            loader.spans.of(diagnostic.places.iter().fold(diagnostic.places[0], |all, &place| all.to(place)));
        let text = diagnostic.render_for_rustc(&loader.sources);
        match diagnostic.code.lint() {
            Some(lint) => extras.extend(warning(Ident::new(lint, start), &text)),
            None => {
                let ends = [quote_spanned!(start=> first), quote_spanned!(end=> last)];
                errors.push(syn::Error::new_spanned(quote!(#(#ends)*), text).to_compile_error());
            }
        }
    }
    // Including a file is what makes cargo rebuild when it changes.
    let paths = loader.paths.iter().filter_map(|path| path.to_str());
    extras.extend(quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*));

    extras.extend(emit::navigation::items(&draft, &loader.spans));

    let Some(header) = &draft.header else { return quote!(#(#errors)*) };
    if let [first, others @ ..] = &errors[..] {
        // A type with an error in it stands in for any that could not be read, since rustc says no more about it.
        extras.extend(quote!(type __Unknown = <[(); #first] as ::core::iter::Iterator>::Item; #(#others)*));
    }
    match &compiled {
        Some(compiled) if errors.is_empty() => emit::module(header, compiled, &loader.spans, &extras),
        Some(compiled) => emit::stub(header, &compiled.grammar, Some(compiled), &loader.spans, &extras),
        None => emit::stub(header, &outline(&draft), None, &loader.spans, &extras),
    }
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(lint: Ident, text: &str) -> TokenStream {
    quote! {
        const _: () = {
            #[deprecated(note = #text)]
            #[allow(non_upper_case_globals)]
            const #lint: () = ();
            #lint
        };
    }
}
