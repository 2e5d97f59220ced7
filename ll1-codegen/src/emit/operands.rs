//! The code by which a marker takes its values off the driver's stacks, and puts others back. Parsing and `partial_`
//! both use it.

use super::number;
use super::values::Values;
use ll1_grammar::bnf::Marker;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Whether the stacks have a value for every symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Sure,
    /// The input is broken. Each variable is then an `Option`, and `parts` tells which values are there.
    Doubtful,
}

/// The variables for the inputs of a marker, and for the values over them.
pub(super) struct Operands<'a> {
    values: &'a Values<'a>,
    marker: &'a Marker,
    presence: Presence,
    /// The stack that each is on. A value `()` is on none.
    pub stacks: Vec<Option<Ident>>,
}

fn variable(index: usize) -> Ident {
    format_ident!("v{index}")
}

impl<'a> Operands<'a> {
    pub fn new(values: &'a Values<'a>, marker: &'a Marker, presence: Presence) -> Self {
        Self { values, marker, presence, stacks: marker.shapes().map(|shape| values.stack(shape)).collect() }
    }

    /// The expression for the value of each input.
    pub fn inputs(&self) -> Vec<TokenStream> {
        let input = |index: usize| {
            let name = variable(index);
            match (self.presence, &self.stacks[index]) {
                (Presence::Sure, None) => quote!(()),
                (Presence::Sure, Some(_)) => quote!(#name),
                (Presence::Doubtful, _) => quote!(#name.ok_or(Stop)?),
            }
        };
        (0..self.marker.inputs.len()).map(input).collect()
    }

    /// Pops all but the one that `stays`, and ends the lists that end here.
    pub fn take(&self, stays: Option<usize>) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, stack) in self.stacks.iter().enumerate().rev().filter(|&(index, _)| Some(index) != stays) {
            let name = variable(index);
            let value = stack.as_ref().map_or(quote!(()), |stack| quote!(runtime::pop(&mut self.#stack)));
            let index = number(index);
            code.extend(match self.presence {
                Presence::Sure if stack.is_none() => continue,
                Presence::Sure => quote!(let #name = #value;),
                Presence::Doubtful => quote!(let #name = parts.has(#index).then(|| #value);),
            });
        }
        code.extend(self.values.closed(self.marker).iter().map(|(index, list)| self.close(*index, list)));
        code
    }

    /// Makes a `Vec` of the open list at `index`, whose elements are in the field `list`.
    pub fn close(&self, index: usize, list: &Ident) -> TokenStream {
        let name = variable(index);
        match self.presence {
            Presence::Sure => quote!(let #name = runtime::close(&mut self.#list, #name);),
            Presence::Doubtful => quote!(let #name = #name.map(|start| runtime::close(&mut self.#list, start));),
        }
    }

    /// Pushes the marker's value.
    pub fn give(&self, value: &TokenStream) -> TokenStream {
        push(self.values.stack(self.marker.output), value)
    }

    /// Pushes the values that were over the inputs again.
    pub fn restore(&self) -> TokenStream {
        let over = self.stacks.iter().enumerate().skip(self.marker.inputs.len());
        let restore = |(index, stack): (usize, &Option<Ident>)| {
            let name = variable(index);
            let stack = stack.as_ref()?;
            Some(match self.presence {
                Presence::Sure => quote!(runtime::push(&mut self.#stack, #name);),
                Presence::Doubtful => quote!(self.#stack.extend(#name);),
            })
        };
        over.filter_map(restore).collect()
    }
}

/// The statements that put `value` on its stack, or drop it if it is `()`.
pub(super) fn push(stack: Option<Ident>, value: &TokenStream) -> TokenStream {
    stack.map_or(quote!(#value;), |stack| quote!(let value = #value; runtime::push(&mut self.#stack, value);))
}
