//! Recursive descent: one function per rule for values, and one for trees.
//!
//! A recursive function that finds the call stack too full hands its rule to the table driver, so no input can
//! overflow the stack. For the table back end that hand-over is the whole function, and only entry points have one.

mod body;
mod contexts;
mod guards;
mod locals;

use super::effects::{Effect, effects};
use super::generics::Declared;
use super::lexer::scanner_type;
use super::number;
use super::values::Values;
use body::Body;
use contexts::Lexing;
use ll1_grammar::analysis::{Analysed, Choices, Per};
use ll1_grammar::bnf::{Role, Sym};
use ll1_grammar::encode::endings::Endings;
use ll1_grammar::layout::Layout;
use ll1_grammar::modes::Contexts;
use ll1_grammar::print::Printer;
use ll1_grammar::{NonterminalId, TokenId};
use ll1_syntax::model::Backend;
use ll1_syntax::naming::{Unique, snake};
use locals::{Locals, Slot, tuple};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What a set of functions builds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Values,
    Tree,
}

pub(super) struct Functions<'a> {
    lowered: &'a Analysed,
    layout: &'a Layout,
    values: &'a Values<'a>,
    effects: Per<Effect>,
    choices: Choices<'a>,
    lexing: Option<Lexing<'a>>,
    /// Each nonterminal in snake case.
    names: Per<String>,
}

impl<'a> Functions<'a> {
    pub fn new(
        lowered: &'a Analysed,
        layout: &'a Layout,
        values: &'a Values<'a>,
        contexts: Option<&'a Contexts>,
    ) -> Self {
        let mut unique = Unique::default();
        values.names.snake.iter().for_each(|name| _ = unique.name(name.clone()));
        let names = lowered.bnf.nonterminals.map(|rule| {
            if rule.role == Role::Rule {
                values.names.snake[rule.owner].clone()
            } else {
                unique.name(snake(&rule.name))
            }
        });
        let lexing = contexts.map(|contexts| Lexing::new(&lowered.bnf, contexts));
        Self { lowered, layout, values, effects: effects(&lowered.bnf), choices: Choices::new(lowered), lexing, names }
    }

    pub fn emit(&self, mode: Mode) -> TokenStream {
        let by_table = self.values.grammar.options.backend == Some(Backend::Table);
        let bnf = &self.lowered.bnf;
        let wanted = |id: &NonterminalId| {
            if by_table {
                bnf.entries.contains(id)
            } else {
                !self.layout.inline[*id] && self.lowered.analysis.reachable[*id]
            }
        };
        let function = |id: NonterminalId| {
            // The first pass finds out which variables the second has to declare.
            let mut locals = Locals::new(self.values, mode);
            self.function(id, by_table, &mut locals);
            self.function(id, by_table, &mut locals.second_pass())
        };
        bnf.nonterminals.ids().filter(wanted).map(function).collect()
    }

    /// The function by which recovery has a written rule parsed into a tree.
    ///
    /// It declines a rule that is called in just one place. A second call would keep rustc from writing its function
    /// out there, which costs valid Lua 5 % of its speed.
    pub fn any_node(&self) -> TokenStream {
        let (grammar, bnf) = (self.values.grammar, &self.lowered.bnf);
        let mut calls = bnf.nonterminals.map(|_| 0);
        let reachable = bnf.nonterminals.entries().filter(|&(id, _)| self.lowered.analysis.reachable[id]);
        reachable.flat_map(|(_, rule)| rule.calls()).for_each(|callee| calls[callee] += 1);
        let by_table = grammar.options.backend == Some(Backend::Table);
        let has_function = |id: &NonterminalId| {
            matches!(bnf.nonterminals[*id].role, Role::Rule | Role::Operand) && calls[*id] > 1 && !by_table
        };
        let others = if by_table {
            quote!({
                p.context(after);
                Some(p.drive(nonterminal, depth))
            })
        } else {
            quote!(None)
        };
        let after = self.passes_contexts().then(|| quote!(, after));
        let arms = bnf.nonterminals.ids().filter(has_function).map(|id| {
            let (index, name) = (number(id.0), self.name(id, Mode::Tree));
            quote!(#index => Some(#name(p, depth #after)),)
        });
        let scanner = scanner_type(grammar);
        quote! {
            fn any_node<'input>(
                p: &mut Parser<'input, #scanner, runtime::Builder<'input>>,
                nonterminal: u32,
                depth: u32,
                after: u32,
            ) -> Option<Result<(), Stop>> {
                match nonterminal {
                    #(#arms)*
                    _ => #others,
                }
            }
        }
    }

    /// If `body` is a rule and then an optional rest, and collapses without that: the tokens that begin the rest.
    ///
    /// The rest then gets a function of its own. What is left is so small that rustc writes a chain of such rules out in
    /// one piece.
    fn link(&self, head: NonterminalId, body: &[Sym], mode: Mode) -> Option<Vec<TokenId>> {
        let (grammar, lowered) = (self.values.grammar, self.lowered);
        if mode == Mode::Values || body.is_empty() || lowered.bnf.nonterminals[head].role != Role::Rule {
            return None;
        }
        let endings = Endings { grammar, lowered, layout: self.layout, choices: &self.choices };
        let ending = endings.of(head, body, 1)?;
        (ending.collapses && !ending.unless.is_empty()).then(|| ending.unless.iter().collect())
    }

    /// Whether each function takes the context after it.
    pub fn passes_contexts(&self) -> bool {
        self.lexing.is_some_and(|lexing| lexing.passes_contexts)
    }

    fn name(&self, id: NonterminalId, mode: Mode) -> Ident {
        format_ident!("{}_{}", if mode == Mode::Values { "rule" } else { "node" }, self.names[id])
    }

    fn function(&self, id: NonterminalId, by_table: bool, locals: &mut Locals<'_>) -> TokenStream {
        let (Effect { takes, leaves }, mode) = (&self.effects[id], locals.mode);
        let mut stack: Vec<Slot> = takes.iter().map(|&shape| locals.slot(shape, "left")).collect();
        let parameters: Vec<TokenStream> = locals
            .variables(&stack, 0)
            .into_iter()
            .map(|(variable, ty)| (locals.pattern(variable), ty))
            .map(|(name, ty)| quote!(#name: #ty))
            .collect();
        let results: Vec<Slot> = leaves.iter().map(|&shape| locals.slot(shape, "result")).collect();
        let result_type = tuple(locals.variables(&results, 1).into_iter().map(|(_, ty)| ty));
        let hand_over = self.hand_over(id, &stack, &results, locals);

        let body = if by_table {
            hand_over
        } else {
            let guard = self.layout.recursive[id].then(|| quote!(if p.is_deep(depth) { #hand_over }));
            let code = Body::new(self, locals, id).choose(id, &mut stack, None, true).code;
            let result = locals.read(&stack, 1);
            quote!(#guard #code Ok(#result))
        };
        let Declared { list, clause, arguments, .. } = &self.values.generics.imported;
        let (sink, list, clause) = match mode {
            Mode::Values => (quote!(Stacks<'_, #arguments>), list, Some(clause)),
            Mode::Tree => (quote!(runtime::Builder<'input>), &quote!('input), None),
        };
        let (name, bnf) = (self.name(id, mode), &self.lowered.bnf);
        let rule = Printer::as_written(self.values.grammar).nonterminal(bnf, &bnf.nonterminals[id]);
        let scanner = scanner_type(self.values.grammar);
        let after = self.passes_contexts().then(|| quote!(, after: u32));
        let doc = rule.lines().map(|line| format!(" `{line}`"));
        let is_link = matches!(&bnf.nonterminals[id].alts[..], [only] if self.link(id, &only.body, mode).is_some());
        let inline = is_link.then(|| quote!(#[inline]));
        quote! {
            #(#[doc = #doc])*
            #inline
            fn #name<#list>(
                p: &mut Parser<'input, #scanner, #sink>,
                depth: u32 #after #(, #parameters)*
            ) -> Result<#result_type, Stop> #clause {
                #body
            }
        }
    }

    /// Puts the parameters on the driver's stacks, runs it, and returns what it leaves there.
    fn hand_over(
        &self,
        id: NonterminalId,
        parameters: &[Slot],
        results: &[Slot],
        locals: &mut Locals<'_>,
    ) -> TokenStream {
        let mut homes = |slots: &[Slot]| {
            let values = slots.iter().filter_map(|slot| {
                Some((slot.value?, self.values.stack(slot.shape).map(|stack| quote!(p.sink.#stack))?))
            });
            let starts = slots.iter().filter(|_| locals.has_starts()).map(|slot| (slot.start, quote!(p.sink.starts.0)));
            values
                .chain(starts)
                .collect::<Vec<_>>()
                .into_iter()
                .map(|(variable, home)| (locals.name(variable), home))
                .collect::<Vec<_>>()
        };
        let pushes = homes(parameters).into_iter().map(|(name, home)| quote!(#home.push(#name);));
        let pops = homes(results).into_iter().rev().map(|(name, home)| quote!(let #name = runtime::pop(&mut #home);));
        let (index, result) = (number(id.0), locals.read(results, 1));
        let after = self.lexing.iter().map(|lexing| lexing.own(id));
        quote! {
            #(p.context(#after);)*
            #(#pushes)*
            p.drive(#index, depth)?;
            #(#pops)*
            return Ok(#result);
        }
    }
}
