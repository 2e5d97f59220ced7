//! The generated struct `Stacks`, which is what the table driver runs actions on. It has one stack per type, so no value is boxed or tagged.

use super::generics::Declared;
use super::number;
use super::operands::{Operands, Presence};
use super::signatures::failure_type;
use super::values::{Values, Work};
use ll1_grammar::bnf::Shape;
use ll1_grammar::{IdVec, MarkerId, ShapeId};
use proc_macro2::TokenStream;
use quote::quote;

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
    let Declared { list, clause, arguments, phantom, .. } = &values.generics.imported;
    let failure = failure_type(values.grammar, &values.generics.imported);
    let has_state = values.grammar.options.state.as_ref();
    let (state, initial) =
        has_state.map(|_| (quote!(state: actions::__State<'__state, #arguments>,), quote!(state,))).unzip();
    let keep_text = values.text_stack().map(|stack| quote!(if keep { runtime::push(&mut self.#stack, input.text()); }));
    let (note_start, join) = values
        .spans
        .then(|| {
            (
                quote!(self.starts.0.push(input.gap());),
                quote!(self.starts.join(TABLES.markers[marker as usize].window, input.gap());),
            )
        })
        .unzip();
    let arms = values.markers.iter().filter_map(|&marker| {
        let (number, code) = (number(marker.0), step(values, marker)?);
        Some(quote!(#number => { #code }))
    });
    quote! {
        struct Stacks<'__state, #list> #clause {
            #state
            borrows: ::core::marker::PhantomData<(&'__state (), #phantom)>,
            attempts: runtime::Attempts<#failure>,
            starts: runtime::Starts<runtime::Gap>,
            #(#fields: Vec<#types>,)*
        }

        impl<'__state, #list> Stacks<'__state, #arguments> #clause {
            #[inline]
            fn new(#state) -> Self {
                Self {
                    #initial
                    borrows: Default::default(),
                    attempts: Default::default(),
                    starts: Default::default(),
                    #(#fields: Vec::new(),)*
                }
            }
        }

        impl<#list> runtime::Sink<'input> for Stacks<'_, #arguments> #clause {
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
    let marker = &values.bnf.markers[id];
    let operands = Operands::new(values, marker, Presence::Sure);
    let inputs = operands.inputs();
    let mut span = |items: std::ops::Range<usize>| {
        let [start, end] = [items.start, items.end].map(|index| number(marker.window().size() - index));
        quote!(self.starts.before(#start, input.gap()).to(self.starts.before(#end, input.gap())))
    };
    // A value that stays where it is need not be popped and pushed again.
    let (stays, make) = match values.work(id, &inputs, &quote!(self), &mut span) {
        Work::Keep(kept) => {
            let drops_nothing = (0..inputs.len()).all(|index| operands.stacks[index].is_none() || kept == Some(index));
            if drops_nothing && values.closed(marker).is_empty() {
                return None;
            }
            (None, kept.map(|kept| operands.give(&inputs[kept])))
        }
        Work::Push(push) => (Some(0), Some(push)),
        Work::Make(value) => (None, Some(operands.give(&value))),
    };
    let take = operands.take(stays);
    let restore = operands.restore();
    Some(quote!(#take #make #restore))
}
