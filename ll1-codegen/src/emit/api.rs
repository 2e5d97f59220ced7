//! The public functions of a generated module, and its `Rule` enum.

use super::names::Names;
use super::number;
use super::signatures::alias;
use ll1_grammar::RuleId;
use ll1_grammar::model::Grammar;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// How the entry points are called.
#[derive(Clone, Copy)]
pub(super) struct Calls<'a> {
    /// Their addresses in the tables.
    pub addresses: &'a [u32],
    /// Whether their functions take a context.
    pub with_context: bool,
}

fn functions(names: &Names, rule: RuleId) -> [Ident; 4] {
    ["parse", "tree", "recover", "trace"].map(|verb| format_ident!("{verb}_{}", names.snake[rule]))
}

/// The names that the module exports.
pub(super) fn names(grammar: &Grammar, names: &Names) -> Vec<Ident> {
    let shared = ["Rule", "Token", "table", "tokens"].map(|name| format_ident!("{name}"));
    shared.into_iter().chain(grammar.entries().flat_map(|rule| functions(names, rule))).collect()
}

/// How the public functions come by their tokens. With a lexer of the user's, each takes them after the input.
#[derive(Default)]
struct Source {
    generics: TokenStream,
    parameter: TokenStream,
    argument: TokenStream,
    /// The statement that takes them in.
    collect: TokenStream,
    lexer: TokenStream,
}

impl Source {
    fn new(grammar: &Grammar) -> Self {
        if !grammar.options.external {
            return Self { lexer: quote!(Scanner), ..Self::default() };
        }
        Self {
            generics: quote!(E),
            parameter: quote!(, tokens: impl IntoIterator<Item = (Result<Token, E>, ::core::ops::Range<usize>)>),
            argument: quote!(, tokens),
            collect: quote!(let listed = runtime::Listed::new(input, tokens, |token| token as u32 + 1);),
            lexer: quote!(&listed),
        }
    }
}

/// Those items but `Token`. Without `calls`, the grammar has errors and they never run.
pub(super) fn items(grammar: &Grammar, names: &Names, calls: Option<Calls<'_>>) -> TokenStream {
    let body = |code: TokenStream| if calls.is_some() { code } else { quote!(::core::unreachable!()) };
    let entries = grammar.entries().enumerate().map(|(index, rule)| {
        entry(
            grammar,
            names,
            rule,
            calls.map_or((0, false), |calls| (calls.addresses[index], calls.with_context)),
            &body,
        )
    });
    let Source { generics, parameter, collect, .. } = Source::new(grammar);
    let tokens = match calls.filter(|_| grammar.has_contextual_tokens()) {
        Some(Calls { addresses, .. }) => {
            let address = number(addresses[0]);
            quote!(Entry { tables: &TABLES, lexer: &Scanner, address: #address }.tokens(input))
        }
        None if grammar.options.external => body(quote!(#collect runtime::listed_tokens(&TABLES, listed, input))),
        None => body(quote!(runtime::tokens(&TABLES, &Scanner, input))),
    };
    let table = body(quote!(runtime::table(&TABLES)));
    let (rules, docs) = (&*names.rules, grammar.rules.iter().map(|rule| format!(" The rule `{}`.", rule.name)));
    let variants = &(*names.tokens)[1..];
    let find = |all: TokenStream, index: TokenStream| {
        body(quote!(#all.get(#index).copied().filter(|_| ::core::ptr::eq(tables, &TABLES))))
    };
    let (find_rule, find_token) =
        (find(quote!(RULES), quote!(index as usize)), find(quote!(TOKENS), quote!((index as usize).checked_sub(1)?)));
    quote! {
        #(#entries)*

        /// The tokens of `input` with their places, and an error for each stretch that is no token.
        pub fn tokens<#generics>(input: &str #parameter) -> ll1::Tokens<'_> {
            #tokens
        }

        /// The nullable, FIRST and FOLLOW sets and the LL(1) table.
        pub fn table() -> ll1::Table<'static> {
            #table
        }

        /// The rules, as the kinds of a tree's nodes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule {
            #(#[doc = #docs] #rules,)*
        }

        impl runtime::RuleKind for Rule {
            fn find(tables: &runtime::Tables, index: u32) -> Option<Self> {
                const RULES: &[Rule] = &[#(Rule::#rules),*];
                #find_rule
            }
        }

        impl runtime::TokenKind for Token {
            fn find(tables: &runtime::Tables, index: u32) -> Option<Self> {
                const TOKENS: &[Token] = &[#(Token::#variants),*];
                #find_token
            }
        }
    }
}

fn entry(
    grammar: &Grammar,
    names: &Names,
    rule: RuleId,
    (address, with_context): (u32, bool),
    body: &dyn Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let [parse, tree, recover, trace] = functions(names, rule);
    let (name, ty, address) = (&grammar.rules[rule].name, alias(names, rule), number(address));
    let (values, nodes) = (format_ident!("rule_{}", names.snake[rule]), format_ident!("node_{}", names.snake[rule]));
    let Source { generics, parameter: tokens, argument, collect, lexer } = Source::new(grammar);
    let entry = quote!(Entry { tables: &TABLES, lexer: &#lexer, address: #address });
    let (parameter, state) =
        grammar.options.state.as_ref().map(|_| (quote!(, state: actions::__State<'input, '_>), quote!(state))).unzip();

    let context = with_context.then(|| quote!(, 0));
    let own_docs = &grammar.rules[rule].attributes.docs;
    let parse_doc = format!(" Parses all of `input` as `{name}`, and runs the actions.");
    let tree_doc = format!(" The tree of `input` as `{name}`, with all its errors. It runs no action.");
    let recover_doc = format!(" Like [`{tree}`], with a choice of recovery.");
    let trace_doc = format!(" Like [`{recover}`], and records each step of the parser.");
    let parse_body = body(quote! {
        #collect
        let mut p = Parser::new(&TABLES, #lexer, #address, input, Values::new(#state));
        match #values(&mut p, 0 #context) {
            Ok(value) if p.at_end() => Ok(value),
            _ => Err(p.sink.attempts.explain(#entry, input)),
        }
    });
    let recover_body = body(quote!(#collect Parser::tree(#entry, #lexer, input, recovery, |p| #nodes(p, 0 #context))));
    let trace_body = body(quote!(#collect #entry.trace(input, recovery, usize::MAX)));
    quote! {
        #[doc = #parse_doc]
        ///
        #(#[doc = #own_docs])*
        ///
        /// # Errors
        /// The first error in `input`.
        pub fn #parse<'input, #generics>(input: &'input str #tokens #parameter) -> Result<actions::#ty<'input>, ll1::Error> {
            #parse_body
        }

        #[doc = #tree_doc]
        pub fn #tree<#generics>(input: &str #tokens) -> ll1::Parse<'_> {
            #recover(input #argument, ll1::Recovery::Repair)
        }

        #[doc = #recover_doc]
        pub fn #recover<#generics>(input: &str #tokens, recovery: ll1::Recovery) -> ll1::Parse<'_> {
            #recover_body
        }

        #[doc = #trace_doc]
        pub fn #trace<#generics>(input: &str #tokens, recovery: ll1::Recovery) -> ll1::Trace<'_> {
            #trace_body
        }
    }
}
