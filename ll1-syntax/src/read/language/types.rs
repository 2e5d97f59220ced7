//! The Rust types of rules, of the state and of errors, and the parameters of a grammar.

use super::{Parser, Result, tokens_since};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::visit_mut::VisitMut;

/// What a type leaves open, and so could not stand in the fields and signatures of a parser.
#[derive(Default)]
struct Open {
    opaque: bool,
    inferred: bool,
}

impl VisitMut for Open {
    fn visit_type_impl_trait_mut(&mut self, _: &mut syn::TypeImplTrait) {
        self.opaque = true;
    }

    fn visit_type_infer_mut(&mut self, _: &mut syn::TypeInfer) {
        self.inferred = true;
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

impl<'a> Parser<'a> {
    /// Reads a Rust type into `ty`, which is `_` after an error. `for_impl` is the help for an `impl Trait`.
    pub(super) fn ty(&self, input: ParseStream<'a>, ty: &mut TokenStream, for_impl: &str) -> Result<()> {
        *ty = TokenTree::from(Ident::new("_", Span::call_site())).into();
        self.check_size(input, true)?;
        let start = input.cursor();
        let (loc, mut open) = (self.here(input), Open::default());
        open.visit_type_mut(&mut self.parse(input, "a Rust type")?);
        let error =
            |what| Diagnostic::new(Code::Syntax, self.since(loc, input), format!("{what} cannot stand in this type"));
        match open {
            Open { opaque: true, .. } => return Err(error("`impl Trait`").help(for_impl)),
            Open { inferred: true, .. } => return Err(error("`_`").help("write the type out")),
            _ => *ty = tokens_since(start, input),
        }
        Ok(())
    }

    /// Reads the parameters of a grammar, in their angle brackets.
    pub(super) fn generics(&self, input: ParseStream<'a>) -> Result<TokenStream> {
        self.check_size(input, false)?;
        let (start, loc) = (input.cursor(), self.here(input));
        let generics: syn::Generics = self.parse(input, "parameters such as `<'a, B: Build>`")?;
        if generics.lifetimes().any(|parameter| parameter.lifetime.ident == "input") {
            let error = Diagnostic::new(
                Code::Duplicate,
                self.since(loc, input),
                "every grammar already has the lifetime `'input`",
            );
            return Err(error.help("drop it here; types and bounds can use it all the same"));
        }
        Ok(tokens_since(start, input))
    }

    /// Reads the `where` clause of a grammar, if it has one.
    pub(super) fn where_clause(&self, input: ParseStream<'a>) -> Result<TokenStream> {
        let start = input.cursor();
        self.parse::<Option<syn::WhereClause>>(input, "a `where` clause as in Rust").map(|_| tokens_since(start, input))
    }

    /// Refuses Rust that is too large for syn, which recurses. It ends at `;`, and if it `is_type` also at `=` or `|`.
    fn check_size(&self, input: ParseStream<'a>, is_type: bool) -> Result<()> {
        let (mut cursor, mut angles, mut size) = (input.cursor(), 0_usize, 0);
        while let Some((tree, next)) = cursor.token_tree() {
            match if let TokenTree::Punct(punct) = &tree { punct.as_char() } else { ' ' } {
                '<' => angles += 1,
                '>' => angles = angles.saturating_sub(1),
                ';' => break,
                '|' if is_type => break,
                '=' if is_type && angles == 0 => break,
                _ => {}
            }
            size += nesting(&tree);
            cursor = next;
        }
        let error = || {
            Diagnostic::new(Code::Limit, self.here(input), "this type is too large").help("name it with a `type` alias")
        };
        if size > limits::NESTING { Err(error()) } else { Ok(()) }
    }
}

/// How many of the things on which syn recurses are in `tree`.
fn nesting(tree: &TokenTree) -> usize {
    match tree {
        TokenTree::Group(group) => 1 + group.stream().into_iter().map(|tree| nesting(&tree)).sum::<usize>(),
        TokenTree::Punct(punct) => usize::from(!":,;'>".contains(punct.as_char())),
        TokenTree::Ident(ident) => usize::from(
            ["return", "break", "yield", "become", "if", "match", "while", "for"].iter().any(|word| ident == word),
        ),
        TokenTree::Literal(_) => 0,
    }
}
