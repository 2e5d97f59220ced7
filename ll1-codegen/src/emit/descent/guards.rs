//! The code by which recursive descent asks guards. Each is a direct test of the next few tokens, and only where those
//! do not tell does the runtime read ahead.

use super::Functions;
use super::contexts::Lexing;
use crate::emit::number;
use ll1_grammar::analysis::{Choice, Condition, Glance};
use ll1_grammar::bnf::Role;
use ll1_grammar::{NonterminalId, TokenId};
use ll1_runtime::__private::{FREE_TOKENS, ORDINARY};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The most `match`es in a direct test.
const MOST_MATCHES: usize = 32;

/// The tokens for each different result of `of`, in order.
fn grouped<T: PartialEq>(tokens: impl Iterator<Item = TokenId>, of: impl Fn(TokenId) -> T) -> Vec<(T, Vec<TokenId>)> {
    let mut groups: Vec<(T, Vec<TokenId>)> = Vec::new();
    for token in tokens {
        let result = of(token);
        match groups.iter_mut().find(|group| group.0 == result) {
            Some(group) => group.1.push(token),
            None => groups.push((result, vec![token])),
        }
    }
    groups
}

impl<'a> Functions<'a> {
    /// A pattern for these tokens.
    pub(super) fn kinds(&self, tokens: &[TokenId]) -> TokenStream {
        let kinds = tokens.iter().map(|&token| &self.values.names.kinds[token]);
        quote!(#(t::#kinds)|*)
    }

    /// A function for each guard, which says whether it holds at the lookahead.
    pub fn guards(&self) -> TokenStream {
        let bnf = &self.lowered.bnf;
        let function = |(index, id): (usize, NonterminalId)| {
            let Role::Guard { part, is_negated } = bnf.nonterminals[id].role else { return TokenStream::new() };
            let (name, doc, index) =
                (format_ident!("guard_{}", id.0), format!(" `{}`", bnf.nonterminals[id].name), number(index));
            let not = is_negated.then(|| quote!(!));
            let test = self.direct_test(&self.choices.glance(part), &quote!(return p.holds(#index)), 0, &mut 0);
            quote! {
                #[doc = #doc]
                #[inline]
                fn #name<'input>(
                    p: &mut Parser<'input, impl runtime::Lexer, impl runtime::Sink<'input>>,
                ) -> Result<bool, Stop> {
                    let mut place = p.place();
                    Ok(#not(#test))
                }
            }
        };
        bnf.guards().enumerate().map(function).collect()
    }

    /// An expression for whether a part matches, which has come to `glance` after so many `tokens`. Where it cannot tell,
    /// it is `unknown`.
    fn direct_test(
        &self,
        glance: &Glance<'a>,
        unknown: &TokenStream,
        tokens: usize,
        matches: &mut usize,
    ) -> TokenStream {
        let rests = match glance {
            Glance::Matches => return quote!(true),
            Glance::Fails => return quote!(false),
            Glance::Open(rests) if tokens < FREE_TOKENS && *matches < MOST_MATCHES => rests,
            _ => return unknown.clone(),
        };
        *matches += 1;
        let mode_within = |lexing: Lexing<'_>| Some(lexing.contexts.mode_within(&self.lowered.bnf, rests)?.0);
        let Some(mode) = self.lexing.map_or(Some(ORDINARY), mode_within).map(number) else { return unknown.clone() };
        let next = if tokens == 0 { quote!(p.peek()) } else { quote!(p.look(&mut place, #mode)) };

        let otherwise = self.choices.glance_after(glance, None);
        let after = |token| self.choices.glance_after(glance, Some(token)).without_markers();
        let mut arms = Vec::new();
        for (after, kinds) in grouped(self.values.grammar.tokens.ids(), after) {
            if after != otherwise {
                let (kinds, test) = (self.kinds(&kinds), self.direct_test(&after, unknown, tokens + 1, matches));
                arms.push(quote!(#kinds => #test,));
            }
        }
        let otherwise = self.direct_test(&otherwise, unknown, tokens + 1, matches);
        quote!(match #next { #(#arms)* _ => #otherwise })
    }

    /// An expression for the index of the production that is taken in a row where guards decide.
    pub(super) fn guarded_choice(&self, id: NonterminalId) -> TokenStream {
        let otherwise = self.choices.of(id, None);
        let groups = grouped(self.values.grammar.tokens.ids(), |token| self.choices.of(id, Some(token)));
        let arms = groups.iter().filter(|(choice, _)| *choice != otherwise).map(|(choice, tokens)| {
            let (kinds, index) = (self.kinds(tokens), index(choice));
            quote!(#kinds => #index,)
        });
        let otherwise = index(&otherwise);
        quote!(match p.peek() { #(#arms)* _ => #otherwise })
    }
}

fn index(Choice { guarded, otherwise }: &Choice) -> TokenStream {
    let (alts, conditions) = (guarded.iter().map(|way| number(way.0)), guarded.iter().map(|way| test(&way.1)));
    let otherwise = otherwise.first().map(|&alt| number(alt)).map_or(quote!(return Err(Stop)), |alt| quote!(#alt));
    quote!(#(if #conditions { #alts } else)* { #otherwise })
}

fn test(condition: &Condition) -> TokenStream {
    let terms = condition.terms.iter().map(|term| {
        let guards = term.iter().map(|guard| format_ident!("guard_{}", guard.0));
        quote!(#(#guards(p)?)&&*)
    });
    quote!(#(#terms)||*)
}
