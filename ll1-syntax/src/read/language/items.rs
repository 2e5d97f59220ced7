//! The items of a grammar, and among them the header and options.

use super::attributes::Found;
use super::{Parser, Result, eat, eat_word, tokens_since};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Backend, Declares, Draft, Header, Include, Notation, Options, Texts};
use proc_macro2::TokenStream;
use syn::Token;
use syn::parse::ParseStream;

pub(super) const OPTIONS: [&str; 16] = [
    "ast",
    "derive",
    "backend",
    "rewrite",
    "greedy",
    "ordered",
    "collapse",
    "ignore_case",
    "max_depth",
    "lexer",
    "lexer_error",
    "state",
    "error",
    "crate",
    "epsilon",
    "notation",
];

impl<'a> Parser<'a> {
    pub(super) fn item(&self, input: ParseStream<'a>, draft: &mut Draft) -> Result<()> {
        let mut found = self.attributes(input)?;
        // A keyword before `=`, `:` or `<` is the name of a rule.
        let names_rule = || input.peek2(Token![=]) || input.peek2(Token![:]) || input.peek2(Token![<]);
        let keyword = |word| !names_rule() && eat_word(input, word);
        let start = input.cursor();
        let public = !names_rule() && input.peek(Token![pub]) && eat::<syn::Visibility>(input).is_some();
        let visibility = tokens_since(start, input);
        if keyword("grammar") {
            found.rust.extend(visibility);
            self.header(input, found, draft)?;
        } else if keyword("option") {
            found.only("an option", |_| false)?;
            self.option(input, &mut draft.options)?;
        } else if keyword("include") {
            found.only("`include`", |_| false)?;
            let (path, loc) = self.string(input, "the path of a grammar file")?;
            draft.includes.push(Include { path, loc, after: draft.declarations.len() });
        } else if keyword("skip") {
            self.declaration(input, Declares::Skip, found, draft)?;
        } else if keyword("token") {
            self.declaration(input, Declares::Token, found, draft)?;
        } else if keyword("indentation") {
            self.indentation(input, found, draft)?;
        } else if keyword("fragment") {
            self.declaration(input, Declares::Fragment, found, draft)?;
        } else {
            self.rule(input, found, public, draft)?;
        }
        self.parse::<Token![;]>(input, "`;`").map(drop)
    }

    fn header(&self, input: ParseStream<'a>, found: Found, draft: &mut Draft) -> Result<()> {
        found.only("the grammar", |name| {
            !["precedence", "greedy", "expected", "soft", "contextual", "fallback", "boxed", "collapse"].contains(&name)
        })?;
        if draft.header.is_some() {
            return Err(Diagnostic::new(Code::Duplicate, self.here(input), "there is already a `grammar` line")
                .help("give each grammar a macro call or file of its own"));
        }
        draft.loc = self.here(input);
        let name = self.parse(input, "a name for the grammar's module")?;
        draft.allowed = found.common.allowed;
        let header = draft.header.insert(Header { prefix: found.rust, name, from: None });
        let generics = input.peek(Token![<]).then(|| self.generics(input)).transpose()?;
        if eat_word(input, "from") {
            header.from = Some(self.string(input, "the path of a grammar file")?);
        }
        if let Some(generics) = generics {
            draft.options.generics.insert((generics, TokenStream::new())).1 = self.where_clause(input)?;
        }
        Ok(())
    }

    fn path(&self, input: ParseStream<'a>, what: &str) -> Result<TokenStream> {
        let start = input.cursor();
        input.call(syn::Path::parse_mod_style).map_err(|_| self.expected(input, what))?;
        Ok(tokens_since(start, input))
    }

    /// The list of `option derive`.
    fn traits(&self, input: ParseStream<'a>, options: &mut Options) -> Result<()> {
        loop {
            let start = self.here(input);
            let path = self.path(input, "a trait to derive")?;
            options.derive.push((path, self.since(start, input)));
            if eat::<Token![,]>(input).is_none() || input.peek(Token![;]) {
                return Ok(());
            }
        }
    }

    fn option(&self, input: ParseStream<'a>, options: &mut Options) -> Result<()> {
        let name = self.choice(input, &OPTIONS.map(|name| (name, name)))?;
        let equals = || self.parse::<Token![=]>(input, "`=` and a value").map(|_| input);
        match name {
            "rewrite" => options.rewrite = true,
            "greedy" => options.greedy = true,
            "ordered" => (options.rewrite, options.ordered) = (true, true),
            "collapse" => options.collapse = true,
            "ignore_case" => options.ignore_case = true,
            "backend" => {
                let backends = [("recursive_descent", Backend::RecursiveDescent), ("table", Backend::Table)];
                options.backend = Some(self.choice(equals()?, &backends)?);
            }
            "lexer" => options.external = self.choice(equals()?, &[("external", true)])?,
            "lexer_error" => {
                options.external = true;
                self.ty(equals()?, options.lexer_error.insert(TokenStream::new()), "name the type")?;
            }
            "state" => self.ty(equals()?, options.state.insert(TokenStream::new()), "write `dyn` for `impl`")?,
            "error" => self.ty(equals()?, options.error.insert(TokenStream::new()), "write `Box<dyn Trait>`")?,
            "crate" => options.krate = Some(self.path(equals()?, "the path of the crate `ll1`")?),
            "ast" if input.peek(Token![=]) => options.ast = Some(self.choice(equals()?, &[("owned", Texts::Owned)])?),
            "ast" => options.ast = Some(Texts::Borrowed),
            "derive" => self.traits(equals()?, options)?,
            "epsilon" => options.epsilon = Some(self.string(equals()?, "a string")?.0),
            "notation" => options.notation = Some(self.choice(equals()?, &Notation::ALL)?),
            _ => {
                let loc = self.here(equals()?);
                let depth = self.parse::<syn::LitInt>(input, "a number")?.base10_parse().ok();
                let out_of_range = || {
                    Diagnostic::new(Code::Limit, loc, format!("`max_depth` must be from 1 to {}", limits::MAX_DEPTH))
                };
                options.max_depth =
                    Some(depth.filter(|depth| (1..=limits::MAX_DEPTH).contains(depth)).ok_or_else(out_of_range)?);
            }
        }
        Ok(())
    }
}
