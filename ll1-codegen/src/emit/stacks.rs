//! `Values`: what the table driver runs actions on. It has one stack per type, so no value is boxed or tagged.

use super::generics::{Declared, Generics};
use super::number;
use super::signatures::failure_type;
use super::values::{Values, Work};
use ll1_grammar::bnf::{Marker, Shape};
use ll1_grammar::{IdVec, MarkerId, ShapeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The first shape with each number, in the order of the numbers.
fn owners(numbers: &IdVec<ShapeId, Option<usize>>) -> Vec<ShapeId> {
    let mut owners = Vec::new();
    for (shape, &number) in numbers.entries() {
        owners.extend((number == Some(owners.len())).then_some(shape));
    }
    owners
}

pub(super) fn sink(values: &Values<'_>) -> TokenStream {
    let stacks = owners(&values.stacks).into_iter().map(|shape| (values.stack(shape), shape));
    let lists = owners(&values.lists).into_iter().filter_map(|shape| match values.bnf.shapes[shape] {
        Shape::OpenList(element) => Some((values.list(shape), element)),
        _ => None,
    });
    let (fields, types): (Vec<_>, Vec<_>) =
        stacks.chain(lists).map(|(field, shape)| (field, &values.types[shape].path)).unzip();
    let Generics { imported: Declared { list, clause }, arguments, phantom, .. } = values.generics;
    let failure = failure_type(values.grammar, values.generics);
    let has_state = values.grammar.options.state.as_ref();
    let (state, initial) =
        has_state.map(|_| (quote!(state: actions::__State<'__state, #arguments>,), quote!(state,))).unzip();
    let keep_text = values.text_stack().map(|stack| quote!(if keep { self.#stack.push(input.text()); }));
    let (note_start, join) = values
        .spans
        .then(|| {
            (
                quote!(self.marks.0.push(input.gap());),
                quote!(self.marks.join(TABLES.markers[marker as usize], input.gap());),
            )
        })
        .unzip();
    let arms = values.markers.iter().filter_map(|&marker| {
        let (number, code) = (number(marker.0), step(values, marker)?);
        Some(quote!(#number => { #code }))
    });
    quote! {
        struct Values<'__state, #list> #clause {
            #state
            borrows: ::core::marker::PhantomData<(&'__state (), #phantom)>,
            attempts: runtime::Attempts<#failure>,
            marks: runtime::Marks<runtime::Gap>,
            #(#fields: Vec<#types>,)*
        }

        impl<'__state, #list> Values<'__state, #arguments> #clause {
            #[inline]
            fn new(#state) -> Self {
                Self {
                    #initial
                    borrows: Default::default(),
                    attempts: Default::default(),
                    marks: Default::default(),
                    #(#fields: Vec::new(),)*
                }
            }
        }

        impl<#list> runtime::Sink<'input> for Values<'_, #arguments> #clause {
            #[inline(always)]
            fn token(&mut self, input: &impl runtime::Input<'input>, keep: bool) {
                #note_start
                #keep_text
            }

            #[inline(always)]
            fn mark(&mut self, marker: u32, input: &impl runtime::Input<'input>) -> Result<(), Stop> {
                match marker {
                    #(#arms)*
                    _ => {}
                }
                #join
                Ok(())
            }
        }
    }
}

/// What a marker does to the stacks, if anything.
fn step(values: &Values<'_>, id: MarkerId) -> Option<TokenStream> {
    let Marker { inputs, output, over, .. } = &values.bnf.markers[id];
    let slots: Vec<Option<(Ident, Ident)>> = inputs
        .iter()
        .chain(over)
        .enumerate()
        .map(|(index, &shape)| Some((format_ident!("v{index}"), values.stack(shape)?)))
        .collect();
    let arguments: Vec<TokenStream> =
        slots.iter().map(|slot| slot.as_ref().map_or(quote!(()), |(name, _)| quote!(#name))).collect();
    let boundary = |index: usize| {
        let after = number(slots.len() - index);
        quote!(self.marks.before(#after, input.gap()))
    };
    let mut span = |items: std::ops::Range<usize>| {
        let (start, end) = (boundary(items.start), boundary(items.end));
        quote!(#start.to(#end))
    };
    let closed = values.closed(&values.bnf.markers[id]);
    // A value that stays where it is need not be popped and pushed again.
    let (stays, make) =
        match (values.work(id, &arguments[..inputs.len()], &quote!(self), &mut span), values.stack(*output)) {
            (Work::Keep(kept), _)
                if closed.is_empty()
                    && (0..inputs.len()).all(|index| slots[index].is_none() || kept == Some(index)) =>
            {
                return None;
            }
            (Work::Keep(kept), stack) => (
                None,
                kept.zip(stack)
                    .map(|(kept, stack)| (&arguments[kept], stack))
                    .map(|(value, stack)| quote!(self.#stack.push(#value);)),
            ),
            (Work::Push(push), _) => (Some(0), Some(push)),
            (Work::Make(value), Some(stack)) => (None, Some(quote!(let value = #value; self.#stack.push(value);))),
            (Work::Make(value), None) => (None, Some(quote!(#value;))),
        };
    let popped =
        slots.iter().enumerate().rev().filter(|&(index, _)| Some(index) != stays).filter_map(|(_, slot)| slot.as_ref());
    let pops = popped.map(|(name, stack)| quote!(let #name = runtime::pop(&mut self.#stack);));
    let closes = closed
        .iter()
        .map(|(index, list)| (&arguments[*index], list))
        .map(|(name, list)| quote!(let #name = runtime::close(&mut self.#list, #name);));
    let restores = slots[inputs.len()..].iter().flatten().map(|(name, stack)| quote!(self.#stack.push(#name);));
    Some(quote!(#(#pops)* #(#closes)* #make #(#restores)*))
}
