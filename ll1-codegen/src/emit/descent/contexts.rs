//! The code by which recursive descent tells the lexer where a contextual token can stand.
//!
//! A function gets the context after it as a parameter. Most places have one mode whatever that is, and then the code
//! is just a number.

use crate::emit::number;
use ll1_grammar::bnf::{Bnf, Sym};
use ll1_grammar::modes::Contexts;
use ll1_grammar::{ContextId, NonterminalId};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeSet;

/// The contexts of a grammar that has contextual tokens.
#[derive(Clone, Copy)]
pub(super) struct Lexing<'a> {
    bnf: &'a Bnf,
    pub contexts: &'a Contexts,
    /// Whether the mode after some token depends on the context. If not, no function needs it.
    pub passes_contexts: bool,
}

impl<'a> Lexing<'a> {
    pub fn new(bnf: &'a Bnf, contexts: &'a Contexts) -> Self {
        let this = Self { bnf, contexts, passes_contexts: false };
        let varies = |head, body: &[Sym]| {
            let mut tokens = (0..body.len()).filter(|&place| matches!(body[place], Sym::Token(_)));
            tokens.any(|place| this.modes(head, &body[place + 1..]).len() > 1)
        };
        Self { passes_contexts: bnf.productions().into_iter().any(|(head, alt)| varies(head, &alt.body)), ..this }
    }

    /// The contexts that can hold before `rest`, the end of a body of `head`, each with the one after that body.
    fn pairs(self, head: NonterminalId, rest: &[Sym]) -> Vec<(ContextId, ContextId)> {
        let Some(row) = self.contexts.row(self.bnf, rest) else { return Vec::new() };
        self.contexts.after[head].iter().map(|after| (self.contexts.before[row][after], *after)).collect()
    }

    fn modes(self, head: NonterminalId, rest: &[Sym]) -> BTreeSet<u32> {
        self.pairs(head, rest).into_iter().map(|(before, _)| self.contexts.modes[before].0).collect()
    }

    /// The context after a function's own nonterminal. Where none is passed, any that can hold will do.
    pub fn own(self, id: NonterminalId) -> TokenStream {
        let any = self.contexts.after[id].first().map_or(0, |context| context.0);
        if self.passes_contexts { quote!(after) } else { number(any).into_token_stream() }
    }

    /// The context before `rest`, given the code for the one `after` it.
    pub fn before(self, head: NonterminalId, rest: &[Sym], after: &TokenStream) -> TokenStream {
        let pairs = self.pairs(head, rest);
        if pairs.iter().all(|pair| pair.0 == pairs[0].0) {
            number(pairs.first().map_or(0, |pair| pair.0.0)).into_token_stream()
        } else if pairs.iter().all(|(before, after)| before == after) {
            after.clone()
        } else {
            let row = self.contexts.row(self.bnf, rest).map(number);
            quote!(TABLES.contexts.before(#row, #after))
        }
    }

    /// The statement that sets the mode for the token at the start of `rest`.
    pub fn set_mode(self, head: NonterminalId, rest: &[Sym], after: &TokenStream) -> TokenStream {
        let (modes, context) = (self.modes(head, rest), self.before(head, rest, after));
        let only = number(modes.first().copied().unwrap_or(0));
        if modes.len() > 1 { quote!(p.mode(TABLES.contexts.mode(#context));) } else { quote!(p.mode(#only);) }
    }
}
