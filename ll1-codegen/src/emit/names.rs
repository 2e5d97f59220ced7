//! Rust names for rules and tokens, whatever they are called in the grammar.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use ll1_grammar::model::{Grammar, Rule};
use ll1_grammar::print::identifier;
use ll1_grammar::{IdVec, RuleId, TokenId};
use proc_macro2::{Ident, Span};
use std::collections::HashMap;

const MARKS: [(char, &str); 36] = [
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('%', "percent"),
    ('^', "caret"),
    ('=', "eq"),
    ('<', "lt"),
    ('>', "gt"),
    ('!', "bang"),
    ('?', "question"),
    ('&', "amp"),
    ('|', "pipe"),
    ('~', "tilde"),
    ('@', "at"),
    ('#', "hash"),
    ('$', "dollar"),
    ('.', "dot"),
    (',', "comma"),
    (';', "semi"),
    (':', "colon"),
    ('(', "l_paren"),
    (')', "r_paren"),
    ('[', "l_bracket"),
    (']', "r_bracket"),
    ('{', "l_brace"),
    ('}', "r_brace"),
    ('\\', "backslash"),
    ('\'', "apostrophe"),
    ('"', "quote"),
    ('`', "backtick"),
    ('_', "underscore"),
    (' ', "space"),
    ('\t', "tab"),
    ('\n', "newline"),
    ('\r', "return"),
];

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

/// Hands out each name once, and later with a number.
#[derive(Default)]
pub(super) struct Unique(HashMap<String, usize>);

impl Unique {
    pub fn name(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while self.0.contains_key(&name) {
            let count = self.0.entry(wanted.clone()).or_default();
            *count += 1;
            name = format!("{wanted}{}", *count + 1);
        }
        self.0.insert(name.clone(), 0);
        name
    }

    /// An identifier. One that is no valid name by itself gets `prefix`.
    fn ident(&mut self, name: String, prefix: &str) -> Ident {
        let valid = name.starts_with(unicode_ident::is_xid_start) && name != "Self";
        Ident::new(&self.name(if valid { name } else { format!("{prefix}{name}") }), Span::call_site())
    }
}

/// The letters of a name that Rust allows, in snake case.
pub(super) fn snake(name: &str) -> String {
    identifier(name).to_snake_case().chars().filter(|&c| unicode_ident::is_xid_continue(c)).collect()
}

/// A literal's text in words: `:=` is `colon eq`.
fn spelt(text: &str) -> String {
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic());
    let spell = |c: char| match MARKS.iter().find(|mark| mark.0 == c) {
        _ if c.is_ascii_alphanumeric() || (is_word && "_-".contains(c)) => c.into(),
        Some((_, word)) => format!(" {word} "),
        None => format!(" u{:x} ", u32::from(c)),
    };
    text.chars().map(spell).collect()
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
        let words = grammar.tokens.map(|token| match &token.literal {
            Some(text) if !token.named => spelt(text),
            _ if token.name == "$" => "end of input".into(),
            _ => snake(&token.name),
        });
        // Entry points choose first, so that only two of them with one name can change a public name.
        let mut snakes = grammar.rules.map(|_| String::new());
        for id in grammar.entries().chain(grammar.rules.ids().filter(|&id| !grammar.rules[id].public)) {
            snakes[id] = functions.name(snake(&grammar.rules[id].name));
        }
        let mut shared = HashMap::new();
        let variant = |rule: &Rule| {
            let mut new = || rules.ident(snake(rule.written_name()).to_upper_camel_case(), "Rule");
            match &rule.instance {
                Some(instance) => shared.entry(instance.of.clone()).or_insert_with(new).clone(),
                None => new(),
            }
        };
        Self {
            tokens: words.map(|words| variants.ident(words.to_upper_camel_case(), "Token")),
            kinds: words.map(|words| constants.ident(words.to_shouty_snake_case(), "TOKEN_")),
            rules: grammar.rules.map(variant),
            snake: snakes,
        }
    }
}
