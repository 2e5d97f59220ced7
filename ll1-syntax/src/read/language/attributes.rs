//! The attributes before a grammar, rule or token.

use super::{Parser, Result, bracketed, eat, parenthesized, tokens_since};
use crate::diagnostic::{Code, Diagnostic, LINTS};
use crate::model::{Attributes, Fixity, Level, Name};
use crate::source::Loc;
use proc_macro2::{Delimiter, Group, TokenStream};
use syn::Token;
use syn::ext::IdentExt;
use syn::parse::ParseStream;

#[derive(Default)]
pub(super) struct Found {
    pub common: Attributes,
    pub precedence: Vec<Level<Name>>,
    /// The attributes that mean something to Rust, for the generated module.
    pub rust: TokenStream,
    /// The name and place of each attribute.
    names: Vec<(String, Loc)>,
}

impl Found {
    /// Fails if there is an attribute that `what` cannot have.
    pub fn only(&self, what: &str, fits: impl Fn(&str) -> bool) -> Result<()> {
        match self.names.iter().find(|(name, _)| name != "doc" && !fits(name)) {
            Some((name, loc)) => {
                Err(Diagnostic::new(Code::Syntax, *loc, format!("{what} cannot have the attribute `{name}`"))
                    .help("a rule takes `precedence`, `greedy`, `collapse`, `fallback`, `boxed`, `expected` and `allow`; a token takes the last two, `soft` and `contextual`"))
            }
            None => Ok(()),
        }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn attributes(&self, input: ParseStream<'a>) -> Result<Found> {
        let mut found = Found::default();
        while input.peek(Token![#]) {
            let start = input.cursor();
            eat::<Token![#]>(input);
            let inside = &bracketed(input).map_err(|_| self.expected(input, "`[` after `#`"))?;
            let (name, loc) = self.name(inside, "the name of an attribute")?;
            if self.attribute(&name.to_string(), inside, &mut found)? {
                found.rust.extend(tokens_since(start, input));
            }
            found.names.push((name.to_string(), loc));
        }
        Ok(found)
    }

    /// Parses what follows an attribute's name, and says whether the attribute is one for Rust.
    fn attribute(&self, name: &str, input: ParseStream<'a>, found: &mut Found) -> Result<bool> {
        let text = || self.parse::<Token![=]>(input, "`=`").and_then(|_| self.string(input, "a string"));
        let list = || parenthesized(input).map_err(|_| self.expected(input, "`(`"));
        let mut for_rust = false;
        match name {
            "greedy" => found.common.greedy = true,
            "collapse" => found.common.collapse = true,
            "fallback" => {
                let (at, code) = (input.span(), if input.is_empty() { None } else { eat(&list()?) });
                found.common.fallback.insert(Group::new(Delimiter::Brace, code.unwrap_or_default())).set_span(at);
            }
            "boxed" => found.common.boxed.extend(self.fields(&list()?)?),
            "contextual" => found.common.contextual = true,
            "soft" => found.common.soft.get_or_insert_default().extend(self.keywords(input)?),
            "expected" => found.common.expected = Some(text()?.0.replace(['\n', '\r'], " ")),
            "precedence" => found.precedence.extend(self.levels(&list()?)?),
            "allow" => {
                let names: Vec<String> =
                    eat::<TokenStream>(&list()?).into_iter().flatten().map(|tree| tree.to_string()).collect();
                let named = |name: &str| names.iter().any(|given| given == name);
                let all = ["unused", "dead_code", "deprecated", "warnings"].into_iter().any(named);
                found.common.allowed.extend(LINTS.iter().filter(|lint| all || named(lint.0)).map(|lint| lint.1));
                for_rust = !LINTS.iter().any(|lint| named(lint.0));
            }
            _ => {
                found.common.docs.extend(text().ok().filter(|_| name == "doc").map(|line| line.0));
                eat::<TokenStream>(input);
                for_rust = true;
            }
        }
        self.end(input, "`]`").map(|()| for_rust)
    }

    /// The list after `soft`, if there is one.
    fn keywords(&self, input: ParseStream<'a>) -> Result<Vec<(String, Loc)>> {
        let mut keywords = Vec::new();
        if let Ok(list) = &parenthesized(input) {
            while keywords.is_empty() || !list.is_empty() {
                keywords.push(self.string(list, "a keyword in a string")?);
                eat::<Token![,]>(list);
            }
        }
        Ok(keywords)
    }

    /// The list after `boxed`.
    fn fields(&self, input: ParseStream<'a>) -> Result<Vec<(String, Loc)>> {
        let mut fields = Vec::new();
        while fields.is_empty() || !input.is_empty() {
            let (name, loc) = self.name(input, "the name of a field")?;
            fields.push((name.unraw().to_string(), loc));
            eat::<Token![,]>(input);
        }
        Ok(fields)
    }

    fn levels(&self, input: ParseStream<'a>) -> Result<Vec<Level<Name>>> {
        let mut levels = Vec::new();
        while levels.is_empty() || !input.is_empty() {
            let fixity = self.choice(input, &Fixity::ALL)?;
            let mut operators = Vec::new();
            while operators.is_empty() || !(input.is_empty() || eat::<Token![;]>(input).is_some()) {
                let loc = self.here(input);
                operators.push((self.symbol(input, "an operator")?, loc));
            }
            levels.push(Level { fixity, operators });
        }
        Ok(levels)
    }
}
