//! `Values`: what the table driver runs actions on. It has one stack per type, so no value is boxed or tagged.

use super::number;
use super::values::{Values, Work};
use ll1_grammar::bnf::{Marker, Shape};
use ll1_grammar::{MarkerId, ShapeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl Values<'_> {
    /// The field that holds values of this shape.
    pub fn stack(&self, shape: ShapeId) -> Option<Ident> {
        self.stacks[shape].map(|index| format_ident!("stack{index}"))
    }
}

pub(super) fn sink(values: &Values<'_>) -> TokenStream {
    // Stacks are numbered in the order of their first shapes.
    let mut stacks: Vec<ShapeId> = Vec::new();
    for (shape, &stack) in values.stacks.entries() {
        stacks.extend((stack == Some(stacks.len())).then_some(shape));
    }
    let fields: Vec<Ident> = stacks.iter().filter_map(|&shape| values.stack(shape)).collect();
    let types = stacks.iter().map(|&shape| &values.types[shape].path);
    let (state, parameter, initial) = match values.grammar.options.state {
        Some(_) => (
            quote!(&'state mut actions::__State<'input>),
            quote!(state: &'state mut actions::__State<'input>),
            quote!(state),
        ),
        None => (
            quote!(::core::marker::PhantomData<(&'input (), &'state ())>),
            quote!(),
            quote!(state: ::core::marker::PhantomData),
        ),
    };
    let text = values
        .bnf
        .shapes
        .entries()
        .filter(|(_, shape)| matches!(shape, Shape::Token(_)))
        .find_map(|(shape, _)| values.stack(shape));
    let keep_text = text.map(|stack| quote!(if keep { self.#stack.push(input.text()); }));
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
        struct Values<'input, 'state> {
            state: #state,
            attempts: runtime::Attempts,
            marks: runtime::Marks<runtime::Gap>,
            #(#fields: Vec<#types>,)*
        }

        impl<'input, 'state> Values<'input, 'state> {
            #[inline]
            fn new(#parameter) -> Self {
                Self { #initial, attempts: Default::default(), marks: Default::default(), #(#fields: Vec::new(),)* }
            }
        }

        impl<'input> runtime::Sink<'input> for Values<'input, '_> {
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
    // A value that stays where it is need not be popped and pushed again.
    let (stays, make) =
        match (values.work(id, &arguments[..inputs.len()], &quote!(self), &mut span), values.stack(*output)) {
            (Work::Keep(kept), _) if (0..inputs.len()).all(|index| slots[index].is_none() || kept == Some(index)) => {
                return None;
            }
            (Work::Keep(kept), stack) => (
                None,
                kept.zip(stack)
                    .map(|(kept, stack)| (&arguments[kept], stack))
                    .map(|(value, stack)| quote!(self.#stack.push(#value);)),
            ),
            (Work::Push, stack) => (
                Some(0),
                arguments.get(1).map(|element| quote!(runtime::push(runtime::top(&mut self.#stack), #element);)),
            ),
            (Work::Make(value), Some(stack)) => (None, Some(quote!(let value = #value; self.#stack.push(value);))),
            (Work::Make(value), None) => (None, Some(quote!(#value;))),
        };
    let popped =
        slots.iter().enumerate().rev().filter(|&(index, _)| Some(index) != stays).filter_map(|(_, slot)| slot.as_ref());
    let pops = popped.map(|(name, stack)| quote!(let #name = runtime::pop(&mut self.#stack);));
    let restores = slots[inputs.len()..].iter().flatten().map(|(name, stack)| quote!(self.#stack.push(#name);));
    Some(quote!(#(#pops)* #make #(#restores)*))
}
