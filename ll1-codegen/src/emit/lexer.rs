//! The logos `Token` enum, and the scanner that tries quicker ways before it asks logos.

use super::names::Names;
use super::{number, shortcuts};
use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::model::{Grammar, Outcome, Pattern, Skip};
use ll1_runtime::__private::{ASK_LEXER, BLANK};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The `Token` enum, with a derived lexer if there is a `lexicon`.
pub(super) fn token_enum(grammar: &Grammar, names: &Names, lexicon: Option<&Lexicon>) -> TokenStream {
    let ignore_case = grammar.options.ignore_case;
    let (mut patterns, mut skips) = (grammar.tokens.map(|_| None), Vec::new());
    for (index, rule) in grammar.lex_rules.iter().enumerate() {
        let Some(lexicon) = lexicon else { break };
        let regex = match &rule.pattern {
            Pattern::Literal(text) if ignore_case => format!("(?i){}", regex_syntax::escape(text)),
            Pattern::Literal(text) => regex_syntax::escape(text),
            // logos takes `(?&` for a subpattern even inside a class. The printed form has it escaped.
            Pattern::Regex(regex) if regex.contains("(?&") => lexicon.patterns[index].to_string(),
            Pattern::Regex(regex) => regex.clone(),
        };
        let priority = number(grammar.lex_rules.len() - index);
        let definition = quote!(#regex, priority = #priority, allow_greedy = true);
        match (&rule.outcome, &rule.pattern) {
            (Outcome::Token(token), Pattern::Literal(text)) if !ignore_case => {
                patterns[*token] = Some(quote!(#[token(#text, priority = #priority)]))
            }
            (Outcome::Token(token), _) => patterns[*token] = Some(quote!(#[regex(#definition)])),
            (Outcome::Skip(Skip::Line), _) => skips.push(quote!(#definition, callback = runtime::skip_line)),
            (Outcome::Skip(Skip::Block { close, nested }), Pattern::Literal(open)) => {
                let comment = quote! {
                    runtime::BlockComment { open: #open, close: #close, nested: #nested, ignore_case: #ignore_case }
                };
                skips.push(quote!(#definition, callback = |lexer| runtime::skip_block(lexer, #comment)));
            }
            (Outcome::Skip(_), _) => skips.push(definition),
        }
    }
    let variants = grammar.tokens.entries().skip(1).map(|(id, token)| {
        let (pattern, name, own_docs) = (&patterns[id], &names.tokens[id], &token.attributes.docs);
        let doc = own_docs.is_empty().then(|| format!(" The token `` {} ``.", grammar.spelling(id))).into_iter();
        quote!(#(#[doc = #doc])* #(#[doc = #own_docs])* #pattern #name)
    });
    let derive = lexicon.map(|_| {
        quote! {
            #[derive(runtime::logos::Logos)]
            #[logos(crate = runtime::logos)]
            #(#[logos(skip(#skips))])*
        }
    });
    quote! {
        /// The kinds of token.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #derive
        pub enum Token {
            #(#variants,)*
        }
    }
}

/// The `Scanner`, and the module `t` of the kinds that it gives.
pub(super) fn scanner(grammar: &Grammar, lexicon: &Lexicon, names: &Names) -> TokenStream {
    let meaning = |byte: u8| match lexicon.settled_by(grammar, byte.into()).map(|rule| &grammar.lex_rules[rule].outcome)
    {
        Some(Outcome::Token(token)) => u8::try_from(token.0).ok().filter(|&kind| kind != BLANK).unwrap_or(ASK_LEXER),
        Some(Outcome::Skip(_)) => BLANK,
        None => ASK_LEXER,
    };
    let bytes: Vec<u8> = (0..=u8::MAX).map(|byte| if byte.is_ascii() { meaning(byte) } else { ASK_LEXER }).collect();
    let shortcuts = shortcuts::arms(grammar, lexicon, names, |byte| bytes[usize::from(byte)] != ASK_LEXER);
    let bytes = Literal::byte_string(&bytes);
    let (kinds, numbers) = (&*names.kinds, grammar.tokens.ids().map(|token| number(token.0)));
    quote! {
        mod t {
            #(pub const #kinds: u32 = #numbers;)*
        }

        /// For each byte, the token that it is by itself, or that it is blank, or neither.
        const BYTES: &[u8; 256] = #bytes;

        struct Scanner;

        impl runtime::Lexer for Scanner {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(&self, input: &str, from: usize) -> Lexeme {
                runtime::peek(BYTES, input, from).unwrap_or_else(|start| longer_token(input, start).into())
            }
        }

        /// The token at `start`: by a shortcut if it is of a common form, or else by logos.
        #[inline(never)]
        fn longer_token(input: &str, mut start: usize) -> runtime::Packed {
            let bytes = input.as_bytes();
            'token: loop {
                let mut at = start;
                let kind = match bytes.get(at) {
                    #shortcuts
                    _ => match runtime::peek(BYTES, input, start) {
                        Ok(lexeme) => return lexeme.into(),
                        Err(next) if next == start => break 'token,
                        Err(next) => {
                            start = next;
                            continue 'token;
                        }
                    },
                };
                return Lexeme { kind, start, end: at }.into();
            }
            runtime::lex(input, start, |token: Token| token as u32 + 1)
        }
    }
}
