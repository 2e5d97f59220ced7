//! The logos `Token` enum, and the scanner that tries quicker ways before it asks the full lexer.

use super::names::Names;
use super::{number, shortcuts, tables};
use ll1_grammar::encode::shortcuts::Scanner;
use ll1_grammar::encode::{automaton, reach};
use ll1_grammar::{Compiled, ModeId};
use ll1_runtime::__private::{ASK_LEXER, BLANK, Reach};
use ll1_syntax::model::{Extent, Grammar, LexRule, Pattern};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The attribute for the pattern with this index. logos has none for what depends on the parser, or on what follows.
fn attribute(compiled: &Compiled, index: usize) -> Option<TokenStream> {
    let Compiled { grammar, lexicon, .. } = compiled;
    let (rule @ LexRule { form, token }, ignore_case) = (&grammar.lex_rules[index], grammar.options.ignore_case);
    let priority = number(grammar.lex_rules.len() - index);
    let regex = match &form.pattern {
        _ if grammar.is_contextual(rule) => return None,
        Pattern::End | Pattern::None => return None,
        Pattern::Literal(text) if ignore_case => format!("(?i){}", regex_syntax::escape(text)),
        Pattern::Literal(text) if token.is_some() && form.extent == Extent::Match => {
            return Some(quote!(#[token(#text, priority = #priority)]));
        }
        Pattern::Literal(text) => regex_syntax::escape(text),
        // logos takes `(?&` for a subpattern even inside a class. The printed form has it escaped.
        Pattern::Regex(regex) if regex.contains("(?&") => lexicon.patterns[index].hir.to_string(),
        Pattern::Regex(regex) => regex.clone(),
    };
    let callback = match reach(compiled, index) {
        Reach::Match => None,
        Reach::Line => Some(quote!(, callback = runtime::take_line)),
        Reach::Block(block) => {
            let block = tables::block(&block);
            Some(quote!(, callback = |lexer| runtime::take_block(lexer, &const { #block })))
        }
    };
    let definition = quote!(#regex, priority = #priority, allow_greedy = true #callback);
    Some(if token.is_some() { quote!(#[regex(#definition)]) } else { quote!(#[logos(skip(#definition))]) })
}

/// The `Token` enum, with a derived lexer if the grammar is well-formed and has no lexer of the user's.
pub(super) fn token_enum(grammar: &Grammar, names: &Names, compiled: Option<&Compiled>) -> TokenStream {
    let compiled = compiled.filter(|_| !grammar.options.external);
    let (mut patterns, mut skips) = (grammar.tokens.map(|_| Vec::new()), Vec::new());
    for (index, rule) in grammar.lex_rules.iter().enumerate() {
        rule.token
            .map_or(&mut skips, |token| &mut patterns[token])
            .extend(compiled.and_then(|all| attribute(all, index)));
    }
    let variants = grammar.tokens.entries().skip(1).map(|(id, token)| {
        let (patterns, name, own_docs) = (&patterns[id], &names.tokens[id], &token.attributes.docs);
        let doc = own_docs.is_empty().then(|| format!(" The token `` {} ``.", grammar.spelling(id))).into_iter();
        quote!(#(#[doc = #doc])* #(#[doc = #own_docs])* #(#patterns)* #name)
    });
    let derive = compiled.map(|_| {
        quote! {
            #[derive(runtime::logos::Logos)]
            #[logos(crate = runtime::logos)]
            #(#skips)*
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

/// For each byte, the token that it is by itself, or that it is blank, or neither.
fn byte_table(grammar: &Grammar, scanner: &Scanner<'_>) -> Vec<u8> {
    let meaning = |byte: u8| match scanner.settled_by(byte.into()).map(|rule| grammar.lex_rules[rule].token) {
        Some(Some(token)) => u8::try_from(token.0).ok().filter(|&kind| kind != BLANK).unwrap_or(ASK_LEXER),
        Some(None) => BLANK,
        None => ASK_LEXER,
    };
    (0..=u8::MAX).map(|byte| if byte.is_ascii() { meaning(byte) } else { ASK_LEXER }).collect()
}

/// An arm that passes over a line break and the spaces after it, many bytes at a time, in the modes where those
/// are blank. Their tables then send a line break to it.
fn line_starts(tables: &mut [Vec<u8>]) -> Option<TokenStream> {
    let is_blank = |table: &[u8]| b"\n ".iter().all(|&byte| table[usize::from(byte)] == BLANK);
    let blank = tables.iter_mut().enumerate().filter(|(_, table)| is_blank(table));
    let modes = Vec::from_iter(blank.map(|(mode, table)| {
        table[usize::from(b'\n')] = ASK_LEXER;
        number(mode)
    }));
    (!modes.is_empty()).then(|| {
        quote! {
            (#(#modes)|*, Some(b'\n')) => {
                start = runtime::spaces(bytes, at + 1);
                continue 'token;
            }
        }
    })
}

/// The module `t` of the kinds of token.
pub(super) fn kinds(grammar: &Grammar, names: &Names) -> TokenStream {
    let (kinds, numbers) = (&*names.kinds, grammar.tokens.ids().map(|token| number(token.0)));
    quote! {
        mod t {
            #(pub const #kinds: u32 = #numbers;)*
        }
    }
}

/// The type of the parser's lexer.
pub(super) fn scanner_type(grammar: &Grammar) -> TokenStream {
    if grammar.options.external { quote!(&runtime::Listed) } else { quote!(Scanner) }
}

/// The `Scanner`, unless the user brings a lexer.
pub(super) fn scanner(compiled @ Compiled { grammar, lexicon, modes, .. }: &Compiled, names: &Names) -> TokenStream {
    if grammar.options.external {
        return TokenStream::new();
    }
    let suits_logos = lexicon.suits_logos(grammar);
    let has_modes = modes.contexts.is_some() && !suits_logos;
    let used = modes.sets.ids().take(if has_modes { usize::MAX } else { 1 });
    let scanners: Vec<Scanner<'_>> = used.map(|mode: ModeId| Scanner::new(compiled, mode)).collect();
    let mut bytes: Vec<Vec<u8>> = scanners.iter().map(|scanner| byte_table(grammar, scanner)).collect();
    let shortcuts = shortcuts::arms(compiled, names, &scanners, |byte| bytes[0][usize::from(byte)] != ASK_LEXER);
    let line_starts = line_starts(&mut bytes);
    let (count, bytes) = (number(bytes.len()), bytes.iter().map(|table| Literal::byte_string(table)));
    let mode = if has_modes { quote!(mode as usize) } else { quote!(0) };

    let (parameters, arguments, may_hurry, full_lexer) = if suits_logos {
        let openers = grammar.lex_rules.iter().filter_map(|rule| match (&rule.form.pattern, &rule.form.extent) {
            (Pattern::Literal(open), Extent::Block { .. }) => Some(open),
            _ => None,
        });
        (
            None,
            None,
            quote!(loop),
            quote!(runtime::lex(input, start, &[#(#openers),*], |token: Token| token as u32 + 1)),
        )
    } else {
        let automaton = tables::automaton(&automaton(compiled));
        (
            Some(quote!(, mode: u32, memory: &mut runtime::Memory)),
            Some(quote!(, mode, memory)),
            quote!(while start >= memory.far),
            quote! {
                static AUTOMATON: runtime::Automaton = #automaton;
                runtime::Lexer::scan(&AUTOMATON, input, start, mode, memory).into()
            },
        )
    };
    let indented = grammar.indentation.as_ref().map(|_| {
        quote! {
            #[inline(always)]
            fn next(&self, _: &runtime::Tables, input: &str, place: &mut runtime::Place, mode: u32, memory: &mut runtime::Memory) -> Lexeme {
                runtime::indented(self, &TABLES, input, place, mode, memory)
            }

            #[inline(always)]
            fn skips_spaces(&self, mode: u32) -> bool {
                BYTES[#mode][usize::from(b' ')] == runtime::BLANK
            }
        }
    });
    let has_modes = modes.contexts.as_ref().map(|_| {
        quote!(
            #[inline(always)]
            fn has_modes(&self) -> bool {
                true
            }
        )
    });
    quote! {
        /// In each mode, for each byte: the token that it is by itself, or that it is blank, or neither.
        const BYTES: &[&[u8; 256]; #count] = &[#(#bytes),*];

        struct Scanner;

        impl runtime::Lexer for Scanner {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(&self, input: &str, from: usize, mode: u32, memory: &mut runtime::Memory) -> Lexeme {
                runtime::peek(BYTES[#mode], input, from).unwrap_or_else(|start| longer_token(input, start #arguments).into())
            }

            #has_modes
            #indented
        }

        /// The token at `start`: by a shortcut if it is of a common form, or else by the full lexer.
        #[inline(never)]
        fn longer_token(input: &str, mut start: usize #parameters) -> runtime::Packed {
            let bytes = input.as_bytes();
            'token: #may_hurry {
                let mut at = start;
                let kind = match (#mode, bytes.get(at)) {
                    #line_starts
                    #shortcuts
                    _ => match runtime::peek(BYTES[#mode], input, start) {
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
            #full_lexer
        }
    }
}
