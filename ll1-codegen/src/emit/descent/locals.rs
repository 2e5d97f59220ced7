//! The variables of one function. They stand in for the driver's stacks of values and starts.

use super::Mode;
use crate::emit::values::Values;
use ll1_grammar::ShapeId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

/// Variables are numbered in the order in which they are made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Variable(usize);

/// A finished symbol.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub shape: ShapeId,
    /// Its value, unless that is `()` or a tree is being built.
    pub value: Option<Variable>,
    /// The boundary before it.
    pub start: Variable,
}

pub(super) struct Locals<'a> {
    values: &'a Values<'a>,
    pub mode: Mode,
    names: Vec<String>,
    read: HashSet<Variable>,
    changed: HashSet<Variable>,
}

/// One item by itself, or any other number as a tuple.
pub(super) fn tuple(items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    match &items.into_iter().collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        items => quote!((#(#items),*)),
    }
}

impl<'a> Locals<'a> {
    pub fn new(values: &'a Values<'a>, mode: Mode) -> Self {
        Self { values, mode, names: Vec::new(), read: HashSet::new(), changed: HashSet::new() }
    }

    /// Starts the numbering again, knowing now which variables are read and changed.
    pub fn second_pass(self) -> Self {
        Self { names: Vec::new(), ..self }
    }

    /// Whether boundaries are passed between functions.
    pub fn has_starts(&self) -> bool {
        self.mode == Mode::Tree || self.values.spans
    }

    pub fn fresh(&mut self, stem: &str) -> Variable {
        let is_free = stem.starts_with(char::is_alphabetic) && !stem.starts_with("rule") && !stem.starts_with("node");
        self.names.push(format!("{}_{}", if is_free { stem } else { "value" }, self.names.len()));
        Variable(self.names.len() - 1)
    }

    pub fn value(&mut self, shape: ShapeId, stem: &str) -> Option<Variable> {
        (self.mode == Mode::Values && self.values.stacks[shape].is_some()).then(|| self.fresh(stem))
    }

    pub fn slot(&mut self, shape: ShapeId, stem: &str) -> Slot {
        Slot { shape, value: self.value(shape, stem), start: self.fresh("at") }
    }

    pub fn is_read(&self, variable: Variable) -> bool {
        self.read.contains(&variable)
    }

    /// The variable, to be read.
    pub fn name(&mut self, variable: Variable) -> Ident {
        self.read.insert(variable);
        format_ident!("{}", self.names[variable.0])
    }

    /// The variable, to be changed.
    pub fn place(&mut self, variable: Variable) -> Ident {
        self.changed.insert(variable);
        self.name(variable)
    }

    /// The variable, to be declared.
    pub fn pattern(&self, variable: Variable) -> TokenStream {
        let name = format_ident!("{}", self.names[variable.0]);
        if self.changed.contains(&variable) { quote!(mut #name) } else { quote!(#name) }
    }

    /// The boundary before the lookahead.
    pub fn now(&self) -> TokenStream {
        if self.mode == Mode::Tree { quote!(p.sink.now()) } else { quote!(p.gap()) }
    }

    /// The variables by which `slots` are passed, with their types, leaving out the first `known` boundaries.
    /// No marker moves the boundary before the lowest slot, so a caller knows it.
    pub fn variables(&self, slots: &[Slot], known: usize) -> Vec<(Variable, TokenStream)> {
        let values = slots.iter().filter_map(|slot| Some((slot.value?, self.values.types[slot.shape].path.clone())));
        let boundary = if self.mode == Mode::Tree { quote!(runtime::Boundary) } else { quote!(runtime::Gap) };
        values
            .chain(slots.iter().skip(known).filter(|_| self.has_starts()).map(|slot| (slot.start, boundary.clone())))
            .collect()
    }

    /// The same variables as one expression.
    pub fn read(&mut self, slots: &[Slot], known: usize) -> TokenStream {
        tuple(
            self.variables(slots, known).into_iter().map(|(variable, _)| self.name(variable)).map(|name| quote!(#name)),
        )
    }

    /// `let variables = value;`, or just the statement if there are none.
    pub fn bind(&self, variables: impl IntoIterator<Item = Variable>, value: &TokenStream) -> TokenStream {
        let patterns: Vec<TokenStream> = variables.into_iter().map(|variable| self.pattern(variable)).collect();
        if patterns.is_empty() {
            return quote!(#value;);
        }
        let pattern = tuple(patterns);
        quote!(let #pattern = #value;)
    }
}
