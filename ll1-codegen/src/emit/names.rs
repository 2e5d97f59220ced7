//! The identifiers for rules and tokens in generated code.

use ll1_grammar::{IdVec, RuleId, TokenId};
use ll1_syntax::model::{Grammar, Rule};
use ll1_syntax::naming::{Unique, camel, shouty, snake, token_words};
use proc_macro2::{Ident, Span};
use quote::quote;
use std::collections::HashMap;

/// The words that are no identifiers, even after `r#`.
pub(super) const RESERVED: [&str; 6] = ["_", "$crate", "crate", "self", "Self", "super"];

pub(super) struct Names {
    /// The variants of `Token`.
    pub tokens: IdVec<TokenId, Ident>,
    /// The constants for the kinds of token.
    pub kinds: IdVec<TokenId, Ident>,
    /// The variants of `Rule`. All uses of a rule with parameters share one.
    pub rules: IdVec<RuleId, Ident>,
    /// Each rule in snake case, for the names of functions.
    pub snake: IdVec<RuleId, String>,
}

/// An identifier that `unique` has not handed out yet. One that is no valid name by itself gets `prefix`.
fn ident(unique: &mut Unique, name: String, prefix: &str) -> Ident {
    Ident::new(&unique.identifier(name, prefix), Span::call_site())
}

/// Any name as an identifier at `span`. A keyword is made raw, or gets a `_` if it cannot be.
pub(super) fn escaped(name: &str, span: Span) -> Ident {
    if RESERVED.contains(&name) {
        return Ident::new(&format!("{name}_"), span);
    }
    let plain = Ident::new(name, span);
    let is_keyword = name == "gen" || syn::parse2::<Ident>(quote!(#plain)).is_err();
    if is_keyword { Ident::new_raw(name, span) } else { plain }
}

/// The module's name for a file without a `grammar` line.
#[cfg(feature = "build")]
pub(crate) fn module_name(stem: &str) -> Ident {
    let name = snake(stem);
    let valid =
        name.starts_with(unicode_ident::is_xid_start) && syn::parse_str::<Ident>(&name).is_ok() && name != "gen";
    Ident::new(&if valid { name } else { format!("grammar_{name}").trim_end_matches('_').into() }, Span::call_site())
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut variants, mut constants, mut rules, mut functions): (Unique, Unique, Unique, Unique) =
            Default::default();
        let words = grammar.tokens.map(token_words);
        // Entry points choose first, so that only two of them with one name can change a public name.
        let mut snakes = grammar.rules.map(|_| String::new());
        for id in grammar.entries().chain(grammar.rules.ids().filter(|&id| !grammar.rules[id].public)) {
            snakes[id] = functions.name(snake(&grammar.rules[id].name));
        }
        let mut shared = HashMap::new();
        let variant = |rule: &Rule| {
            let mut new = || ident(&mut rules, camel(&snake(rule.written_name())), "Rule");
            match &rule.instance {
                Some(instance) => shared.entry(instance.of.clone()).or_insert_with(new).clone(),
                None => new(),
            }
        };
        Self {
            tokens: words.map(|words| ident(&mut variants, camel(words), "Token")),
            kinds: words.map(|words| ident(&mut constants, shouty(words), "TOKEN_")),
            rules: grammar.rules.map(variant),
            snake: snakes,
        }
    }
}
