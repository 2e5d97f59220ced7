//! What `partial_` functions run: each marker again, for stacks on which some values are absent.

use super::generics::Declared;
use super::number;
use super::operands::{Operands, Presence, push};
use super::signatures::{Argument, Signature, failure_type, fallback_name};
use super::values::{Values, Work};
use ll1_grammar::bnf::Shape;
use ll1_grammar::{MarkerId, RuleId};
use proc_macro2::TokenStream;
use quote::quote;

/// The implementation of `Salvage`, if a rule has a `#[fallback]`.
pub(super) fn salvage(values: &Values<'_>) -> TokenStream {
    let Values { grammar, generics, .. } = values;
    if !grammar.has_fallbacks() {
        return TokenStream::new();
    }
    let Declared { list, clause, arguments, .. } = &generics.imported;
    let (failure, text) = (failure_type(grammar, &generics.imported), values.text_stack().into_iter());
    let (markers, steps) =
        (values.markers.iter().map(|marker| number(marker.0)), values.markers.iter().map(|&id| step(values, id)));
    let fallbacks = grammar.rules.ids().filter_map(|rule| fallback(values, rule));
    quote! {
        impl<#list> runtime::Salvage<'input> for Stacks<'_, #arguments> #clause {
            type Failure = #failure;

            fn attempts(&mut self) -> &mut runtime::Attempts<Self::Failure> {
                &mut self.attempts
            }

            fn text(&mut self, text: &'input str) {
                #(self.#text.push(text);)*
            }

            fn salvage(&mut self, marker: u32, parts: &runtime::MarkerInputs<'_>) -> bool {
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

fn fallback(values: &Values<'_>, rule: RuleId) -> Option<TokenStream> {
    let Values { grammar, names, generics, bnf, .. } = values;
    let Signature { parameters, .. } = Signature::of(grammar, &[], &values.ast.fallback(rule)?);
    let arguments = parameters
        .iter()
        .map(|(_, source)| if let Argument::State = source { quote!(self.state) } else { quote!(span) });
    let (index, name, turbofish) = (number(rule.0), fallback_name(names, rule), &generics.imported.turbofish);
    let code =
        push(values.stack(bnf.shapes.id(&Shape::Rule(rule))), &quote!(actions::#name #turbofish(#(#arguments),*)));
    Some(quote!(#index => { #code }))
}

/// Takes the values that are there, and builds the marker's if those that it reads are among them.
fn step(values: &Values<'_>, id: MarkerId) -> TokenStream {
    let marker = &values.bnf.markers[id];
    let operands = Operands::new(values, marker, Presence::Doubtful);
    let inputs = operands.inputs();
    let mut span = |items: std::ops::Range<usize>| {
        let [start, end] = [items.start, items.end].map(number);
        quote!(parts.span(#start..#end))
    };
    let work = values.work(id, &inputs, &quote!(self), &mut span);
    let passes_on = !values.creates(marker) && !matches!(work, Work::Keep(None));
    let build = match work {
        Work::Keep(None) => quote!(),
        Work::Keep(Some(kept)) => operands.give(&inputs[kept]),
        Work::Push(element) => {
            let list = &inputs[0];
            operands.give(&quote!({ let start = #list; #element start }))
        }
        Work::Make(value) => operands.give(&value),
    };

    let head = marker.production().map(|production| values.grammar.productions[production].head);
    let stand_in = head.filter(|&rule| values.grammar.rules[rule].attributes.fallback.is_some()).map(|rule| {
        let rule = number(rule.0);
        let span = span(0..inputs.len());
        quote!(self.stand_in(#rule, #span))
    });
    let stand_in = stand_in.unwrap_or(quote!(false));
    let open_list = values.list(marker.output).filter(|_| !inputs.is_empty());
    let give_up_list = open_list.iter().map(|list| operands.close(0, list));
    let take = operands.take(None);
    let restore = operands.restore();
    quote! {
        #take
        let has_run = parts.suffice(#passes_on) && (|| { #build Ok::<(), Stop>(()) })().is_ok();
        let is_built = if has_run { true } else { #stand_in };
        #(if !is_built { #give_up_list })*
        #restore
        is_built
    }
}
