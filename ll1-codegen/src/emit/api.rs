//! The public functions of a generated module, and its `Rule` enum.

use super::generics::{Declared, Generics};
use super::names::Names;
use super::number;
use super::signatures::alias;
use super::values::Values;
use crate::load::Spans;
use ll1_grammar::RuleId;
use ll1_grammar::bnf::Shape;
use ll1_syntax::model::Grammar;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

/// How the entry points are called.
#[derive(Clone, Copy)]
pub(super) struct Calls<'a> {
    /// Their addresses in the tables.
    pub addresses: &'a [u32],
    pub values: &'a Values<'a>,
    /// Whether their functions take a context.
    pub with_context: bool,
    /// Whether it takes a parser to cut an input into tokens.
    pub lexer_follows_parser: bool,
    /// Whether some operator does not chain.
    pub has_refusals: bool,
}

fn function(verb: &str, names: &Names, rule: RuleId) -> Ident {
    format_ident!("{verb}_{}", names.snake[rule])
}

/// The names that the module exports.
pub(super) fn names(grammar: &Grammar, names: &Names) -> Vec<Ident> {
    let shared = ["Rule", "Token", "table", "tokens"].map(|name| format_ident!("{name}"));
    let verbs = ["parse", "prefix", "tree", "recover", "trace", "complete"]
        .into_iter()
        .chain(grammar.has_fallbacks().then_some("partial"));
    let functions = grammar.entries().flat_map(|rule| verbs.clone().map(move |verb| function(verb, names, rule)));
    shared.into_iter().chain(functions).collect()
}

/// How the public functions come by their tokens. With a lexer of the user's, each takes them after the input.
#[derive(Default)]
struct TokenSource {
    parameter: TokenStream,
    argument: TokenStream,
    /// They as the runtime takes them, and the statement that takes all of them in.
    given: Option<TokenStream>,
    collect: TokenStream,
    lexer: TokenStream,
}

impl TokenSource {
    fn new(grammar: &Grammar) -> Self {
        if !grammar.options.external {
            return Self { lexer: quote!(Scanner), ..Self::default() };
        }
        let (error, message) = match grammar.options.lexer_error {
            Some(_) => {
                (quote!(actions::__LexerError<'input>), quote!(|error| Some(runtime::ToString::to_string(&error))))
            }
            None => (quote!(impl Sized), quote!(|_| None)),
        };
        let given = quote! {
            tokens.into_iter().map(|(token, span)| (token.map(|token| token as u32 + 1).map_err(#message), span))
        };
        Self {
            parameter: quote!(, tokens: impl IntoIterator<Item = (Result<Token, #error>, ::core::ops::Range<usize>)>),
            argument: quote!(, tokens),
            collect: quote!(let listed = runtime::Listed::new(input, #given);),
            given: Some(given),
            lexer: quote!(&listed),
        }
    }
}

/// What the functions that run actions share.
struct Acting {
    /// Their last parameter, if there is a state.
    with_state: Option<TokenStream>,
    /// The stacks of values, empty.
    values: TokenStream,
    /// The type of their errors, and the function that makes one of an `ll1::Error`.
    error: TokenStream,
    convert: TokenStream,
}

pub(super) struct Api<'a> {
    grammar: &'a Grammar,
    names: &'a Names,
    generics: &'a Generics,
    spans: &'a Spans,
    source: TokenSource,
    /// Without these the grammar has errors, and the functions never run.
    calls: Option<Calls<'a>>,
}

impl<'a> Api<'a> {
    pub fn new(
        grammar: &'a Grammar,
        names: &'a Names,
        generics: &'a Generics,
        spans: &'a Spans,
        calls: Option<Calls<'a>>,
    ) -> Self {
        Self { grammar, names, generics, spans, source: TokenSource::new(grammar), calls }
    }

    /// The name of a public function, placed so that an editor goes from it to its rule.
    fn public(&self, verb: &str, rule: RuleId) -> Ident {
        let mut name = function(verb, self.names, rule);
        name.set_span(self.spans.of(self.grammar.rules[rule].loc).0);
        name
    }

    fn body(&self, code: TokenStream) -> TokenStream {
        if self.calls.is_some() { code } else { quote!(::core::unreachable!()) }
    }

    /// The address of the entry point with this index, and its `Entry`.
    fn entry(&self, index: usize) -> (TokenStream, TokenStream) {
        let (address, lexer) = (number(self.calls.map_or(0, |calls| calls.addresses[index])), &self.source.lexer);
        (quote!(#address), quote!(Entry { tables: &TABLES, lexer: &#lexer, address: #address }))
    }

    fn context(&self) -> Option<TokenStream> {
        self.calls.filter(|calls| calls.with_context).map(|_| quote!(, 0))
    }

    /// All the items but `Token`.
    pub fn items(&self) -> TokenStream {
        let Self { grammar, source: TokenSource { parameter, collect, .. }, .. } = self;
        let entries = grammar.entries().enumerate().flat_map(|(index, rule)| {
            [self.for_values(index, rule), self.for_prefix(index, rule), self.for_trees(index, rule)]
        });
        let tokens = self.body(match self.calls {
            Some(Calls { addresses, lexer_follows_parser: true, .. }) => {
                quote!(runtime::parsed_tokens(&TABLES, &Scanner, &[#(#addresses),*], input))
            }
            _ if grammar.options.external => quote!(#collect runtime::listed_tokens(&TABLES, listed, input)),
            _ => quote!(runtime::tokens(&TABLES, &Scanner, input)),
        });
        let (table, kinds) = (self.body(quote!(runtime::table(&TABLES))), self.kinds());
        quote! {
            #(#entries)*

            /// The tokens of `input` with their places, and an error for each stretch that is no token.
            pub fn tokens<'input>(input: &'input str #parameter) -> ll1::Tokens<'input> {
                #tokens
            }

            /// The nullable, FIRST and FOLLOW sets and the LL(1) table.
            pub fn table() -> ll1::Table<'static> {
                #table
            }

            #kinds
        }
    }

    /// The enum `Rule`, and how trees find their kinds.
    fn kinds(&self) -> TokenStream {
        let (rules, tokens, mut seen) = (&*self.names.rules, &(*self.names.tokens)[1..], HashSet::new());
        let variants = rules.iter().zip(self.grammar.rules.iter()).filter(|(variant, _)| seen.insert(*variant)).map(
            |(variant, rule)| {
                let doc = format!(" The rule `{}`.", rule.written_name());
                quote!(#[doc = #doc] #variant)
            },
        );
        let find = |all: TokenStream, index: TokenStream| {
            self.body(quote!(#all.get(#index).copied().filter(|_| ::core::ptr::eq(tables, &TABLES))))
        };
        let (find_rule, find_token) = (
            find(quote!(RULES), quote!(index as usize)),
            find(quote!(TOKENS), quote!((index as usize).checked_sub(1)?)),
        );
        quote! {
            /// The rules, as the kinds of a tree's nodes.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum Rule {
                #(#variants,)*
            }

            impl runtime::RuleKind for Rule {
                fn find(tables: &runtime::Tables, index: u32) -> Option<Self> {
                    const RULES: &[Rule] = &[#(Rule::#rules),*];
                    #find_rule
                }
            }

            impl runtime::TokenKind for Token {
                fn find(tables: &runtime::Tables, index: u32) -> Option<Self> {
                    const TOKENS: &[Token] = &[#(Token::#tokens),*];
                    #find_token
                }
            }
        }
    }

    fn acting(&self) -> Acting {
        let Declared { arguments, turbofish, .. } = &self.generics.imported;
        let options = &self.grammar.options;
        let with_state = options.state.as_ref().map(|_| quote!(, state: actions::__State<'_, #arguments>));
        let state = options.state.as_ref().map(|_| quote!(state));
        let (error, convert) = match options.error {
            Some(_) => (quote!(actions::__Error<#arguments>), quote!(actions::__error #turbofish)),
            None => (quote!(ll1::Error), quote!(::core::convert::identity)),
        };
        Acting { with_state, values: quote!(Stacks::<'_, #arguments>::new(#state)), error, convert }
    }

    /// The functions that run actions on all of an input.
    fn for_values(&self, index: usize, rule: RuleId) -> TokenStream {
        let Self { grammar, names, source: TokenSource { parameter, collect, lexer, .. }, .. } = self;
        let Declared { list, clause, arguments, .. } = &self.generics.imported;
        let ([parse, partial], descend) =
            (["parse", "partial"].map(|verb| self.public(verb, rule)), function("rule", names, rule));
        let ((address, entry), context, ty) = (self.entry(index), self.context(), alias(names, rule));
        let Acting { with_state, values, error, convert } = self.acting();
        let parameters = quote!(<#list>(input: &'input str #parameter #with_state));

        let (doc, own_docs) = (
            format!(" Parses all of `input` as `{}`, and runs the actions.", grammar.rules[rule].name),
            &grammar.rules[rule].attributes.docs,
        );
        let body = self.body(quote! {
            #collect
            let mut p = Parser::new(&TABLES, #lexer, #address, input, #values);
            match #descend(&mut p, 0 #context) {
                Ok(value) if p.at_end() => Ok(value),
                _ => Err(p.sink.attempts.explain(#entry, input, #convert)),
            }
        });
        let partial = grammar.has_fallbacks().then(|| {
            let doc = format!(
                " Like [`{parse}`], but it goes on after errors, and each `#[fallback]` stands in for what is broken."
            );
            let stack =
                self.calls.and_then(|Calls { values, .. }| values.stack(values.bnf.shapes.id(&Shape::Rule(rule))));
            let value = stack.map_or(quote!(()), |stack| quote!(runtime::pop(&mut values.#stack)));
            let body = self.body(quote! {
                #collect
                let mut values = #values;
                let (has_value, errors) = #entry.partial(input, &mut values, #convert);
                (has_value.then(|| #value), errors)
            });
            quote! {
                #[doc = #doc]
                pub fn #partial #parameters -> (Option<actions::#ty<#arguments>>, Vec<#error>) #clause {
                    #body
                }
            }
        });
        quote! {
            #[doc = #doc]
            ///
            #(#[doc = #own_docs])*
            ///
            /// # Errors
            /// The first error in `input`.
            pub fn #parse #parameters -> Result<actions::#ty<#arguments>, #error> #clause {
                #body
            }

            #partial
        }
    }

    /// The function that runs them on a part.
    fn for_prefix(&self, index: usize, rule: RuleId) -> TokenStream {
        let TokenSource { parameter, given, lexer, .. } = &self.source;
        let Declared { list, clause, arguments, .. } = &self.generics.imported;
        let Acting { with_state, values, error, convert } = self.acting();
        let (address, entry) = self.entry(index);
        let prefix = self.public("prefix", rule);
        let descend = function("rule", self.names, rule);
        let context = self.context();
        let ty = alias(self.names, rule);

        let collect = given
            .as_ref()
            .map(|given| quote!(let listed = runtime::listed_prefix(&TABLES, #address, input, from, &mut #given);));
        let cut = self.calls.filter(|calls| calls.has_refusals).map(|_| quote!(.before_refusal()));
        let (error, finish, failure) = match self.grammar.options.error {
            Some(_) => (
                error,
                quote!(|error| #convert(runtime::prefix_error(input, error).into())),
                quote!(p.sink.attempts.explain_prefix(prefix, finish)),
            ),
            None => (
                quote!(ll1::PrefixError<'input>),
                quote!(|error| runtime::prefix_error(input, error)),
                quote!(finish(p.sink.attempts.explain_prefix(prefix, #convert))),
            ),
        };
        let body = self.body(quote! {
            #collect
            let finish = #finish;
            let entry = #entry;
            let prefix = runtime::Prefix::new(entry, input, from).map_err(finish)? #cut;
            let mut p = Parser::at(&TABLES, #lexer, #address, prefix.input, prefix.start, #values);
            match #descend(&mut p, 0 #context) {
                Ok(value) => Ok((value, p.taken())),
                Err(Stop) => Err(#failure),
            }
        });
        let name = &self.grammar.rules[rule].name;
        let doc =
            format!(" Parses `{name}` from the byte `from`, as far as the tokens fit. Gives its value, and its end.");
        quote! {
            #[doc = #doc]
            ///
            /// # Errors
            /// If the rule cannot end there.
            pub fn #prefix<#list>(input: &'input str, from: usize #parameter #with_state)
                -> Result<(actions::#ty<#arguments>, usize), #error> #clause
            {
                #body
            }
        }
    }

    /// The functions that run none.
    fn for_trees(&self, index: usize, rule: RuleId) -> TokenStream {
        let TokenSource { parameter, argument, collect, lexer, .. } = &self.source;
        let [tree, recover, trace, complete] =
            ["tree", "recover", "trace", "complete"].map(|verb| self.public(verb, rule));
        let (descend, recover_call) = (function("node", self.names, rule), function("recover", self.names, rule));
        let ((_, entry), context, name) = (self.entry(index), self.context(), &self.grammar.rules[rule].name);
        let tree_doc = format!(" The tree of `input` as `{name}`, with all its errors. It runs no action.");
        let recover_doc = format!(" Like [`{tree}`], with a choice of recovery.");
        let trace_doc = format!(" Like [`{recover}`], and records each step of the parser.");
        let recover_body = self.body(
            quote!(#collect Parser::tree(#entry, #lexer, input, recovery, |p| #descend(p, 0 #context), any_node)),
        );
        let trace_body = self.body(quote!(#collect #entry.trace(input, recovery, usize::MAX)));
        let complete_doc =
            format!(" What can stand at the byte `offset` of a `{name}`. `None` if `input` has no such place.");
        let complete_body = self.body(quote!(#collect #entry.complete(input, offset)));
        quote! {
            #[doc = #tree_doc]
            pub fn #tree<'input>(input: &'input str #parameter) -> ll1::Parse<'input> {
                #recover_call(input #argument, ll1::Recovery::Repair)
            }

            #[doc = #recover_doc]
            pub fn #recover<'input>(input: &'input str #parameter, recovery: ll1::Recovery) -> ll1::Parse<'input> {
                #recover_body
            }

            #[doc = #trace_doc]
            pub fn #trace<'input>(input: &'input str #parameter, recovery: ll1::Recovery) -> ll1::Trace<'input> {
                #trace_body
            }

            #[doc = #complete_doc]
            pub fn #complete<'input>(input: &'input str, offset: usize #parameter) -> Option<ll1::Completion> {
                #complete_body
            }
        }
    }
}
