//! What `partial_` functions run: each marker again, for stacks on which some values are absent.

use super::generics::Declared;
use super::number;
use super::signatures::{Signature, Source, failure_type, fallback_name};
use super::values::{Values, Work};
use ll1_grammar::bnf::{Marker, Shape};
use ll1_grammar::{MarkerId, RuleId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The implementation of `Salvage`, if a rule has a `#[fallback]`.
pub(super) fn salvage(values: &Values<'_>) -> TokenStream {
    let Values { grammar, generics, .. } = values;
    if !grammar.has_fallbacks() {
        return TokenStream::new();
    }
    let (Declared { list, clause }, arguments) = (&generics.imported, &generics.arguments);
    let (failure, text) = (failure_type(grammar, generics), values.text_stack().into_iter());
    let (markers, steps) =
        (values.markers.iter().map(|marker| number(marker.0)), values.markers.iter().map(|&id| step(values, id)));
    let fallbacks = grammar.rules.ids().filter_map(|rule| fallback(values, rule));
    quote! {
        impl<#list> runtime::Salvage<'input> for Values<'_, #arguments> #clause {
            type Failure = #failure;

            fn attempts(&mut self) -> &mut runtime::Attempts<Self::Failure> {
                &mut self.attempts
            }

            fn text(&mut self, text: &'input str) {
                #(self.#text.push(text);)*
            }

            fn salvage(&mut self, marker: u32, parts: &runtime::Parts<'_>) -> bool {
                match marker {
                    #(#markers => runtime::apart(|| { #steps }),)*
                    _ => false,
                }
            }

            fn stand_in(&mut self, rule: u32, span: ::core::ops::Range<usize>) -> bool {
                match rule {
                    #(#fallbacks)*
                    _ => return false,
                }
                true
            }
        }
    }
}

/// The statements that put `value` on its stack, or drop it if it is `()`.
fn push(stack: Option<Ident>, value: &TokenStream) -> TokenStream {
    stack.map_or(quote!(#value;), |stack| quote!(let value = #value; self.#stack.push(value);))
}

fn fallback(values: &Values<'_>, rule: RuleId) -> Option<TokenStream> {
    let Values { grammar, names, generics, bnf, .. } = values;
    let Signature { parameters, .. } = Signature::of(grammar, &[], grammar.rules[rule].attributes.fallback.as_ref()?);
    let arguments =
        parameters.iter().map(|(_, source)| if let Source::State = source { quote!(self.state) } else { quote!(span) });
    let (index, name, turbofish) = (number(rule.0), fallback_name(names, rule), &generics.turbofish);
    let code =
        push(values.stack(bnf.shapes.id(&Shape::Rule(rule))), &quote!(actions::#name #turbofish(#(#arguments),*)));
    Some(quote!(#index => { #code }))
}

/// Takes the values that are there, and builds the marker's if those that it reads are among them.
fn step(values: &Values<'_>, id: MarkerId) -> TokenStream {
    let marker @ Marker { inputs, output, over, .. } = &values.bnf.markers[id];
    let slots: Vec<_> = inputs
        .iter()
        .chain(over)
        .enumerate()
        .map(|(index, &shape)| (format_ident!("v{index}"), values.stack(shape)))
        .collect();
    let pops = slots.iter().enumerate().rev().map(|(index, (name, stack))| {
        let (index, value) =
            (number(index), stack.as_ref().map_or(quote!(()), |stack| quote!(runtime::pop(&mut self.#stack))));
        quote!(let #name = parts.has(#index).then(|| #value);)
    });
    let close = |index: usize, list: &Ident| {
        let name = &slots[index].0;
        quote!(let #name = #name.map(|start| runtime::close(&mut self.#list, start));)
    };
    let closes = values.closed(marker).into_iter().map(|(index, list)| close(index, &list));
    let arguments: Vec<_> = slots[..inputs.len()].iter().map(|(name, _)| quote!(#name.ok_or(Stop)?)).collect();
    let mut span = |items: std::ops::Range<usize>| {
        let (start, end) = (number(items.start), number(items.end));
        quote!(parts.span(#start..#end))
    };
    let work = values.work(id, &arguments, &quote!(self), &mut span);
    let passes_on = marker.action(values.grammar).is_none() && !matches!(work, Work::Keep(None));
    let build = match work {
        Work::Keep(None) => quote!(),
        Work::Keep(Some(kept)) => push(values.stack(*output), &arguments[kept]),
        Work::Push(element) => {
            let list = &arguments[0];
            push(values.stack(*output), &quote!({ let start = #list; #element start }))
        }
        Work::Make(value) => push(values.stack(*output), &value),
    };
    let give_up_list = values.list(*output).filter(|_| !inputs.is_empty()).map(|list| close(0, &list)).into_iter();
    let head = marker.production().map(|production| values.grammar.productions[production].head);
    let stand_in = head.filter(|&rule| values.grammar.rules[rule].attributes.fallback.is_some()).map(|rule| {
        let (rule, span) = (number(rule.0), span(0..inputs.len()));
        quote!(|| self.stand_in(#rule, #span))
    });
    let restores = slots[inputs.len()..]
        .iter()
        .filter_map(|(name, stack)| stack.as_ref().map(|stack| quote!(self.#stack.extend(#name);)));
    quote! {
        #(#pops)*
        #(#closes)*
        let is_built = parts.suffice(#passes_on) && (|| { #build Ok::<(), Stop>(()) })().is_ok() #stand_in;
        #(if !is_built { #give_up_list })*
        #(#restores)*
        is_built
    }
}
