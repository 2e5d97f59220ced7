//! A grammar whose names are resolved.

use super::ast::{Ast, Field, Variant};
use super::options::Options;
use super::patterns::{Form, Indentation};
use super::rules::{Attributes, Expr, Production, Rule, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::source::Loc;

/// A terminal.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its name, which no other token has. An unnamed literal is called by its text.
    pub name: String,
    /// Whether the name was given and is not just its text.
    pub named: bool,
    /// Its text, if it is a literal.
    pub literal: Option<String>,
    /// Its declaration, or else its first use.
    pub loc: Loc,
    /// Its attributes.
    pub attributes: Attributes,
    /// The keywords that may stand as it.
    pub soft: Vec<TokenId>,
}

impl Token {
    /// A token with no attributes.
    pub fn new(name: String, named: bool, literal: Option<String>, loc: Loc) -> Self {
        Self { name, named, literal, loc, attributes: Attributes::default(), soft: Vec::new() }
    }
}

/// One pattern of the lexer.
#[derive(Clone, Debug)]
pub struct LexRule {
    /// What it matches, with fragments filled in.
    pub form: Form,
    /// Its token, or none for a skip.
    pub token: Option<TokenId>,
}

/// A grammar whose names are resolved.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// Its options.
    pub options: Options,
    /// Whether its rules are in a textbook notation.
    pub textbook: bool,
    /// Its terminals, in order of first use, after [`TokenId::END`].
    pub tokens: IdVec<TokenId, Token>,
    /// Its lexer. Of two matches of one length, the earlier rule here wins.
    pub lex_rules: Vec<LexRule>,
    /// The tokens that stand for the layout of lines.
    pub indentation: Option<Indentation<TokenId>>,
    /// Its rules.
    pub rules: IdVec<RuleId, Rule>,
    /// Its productions.
    pub productions: IdVec<ProductionId, Production>,
    /// Its generated types.
    pub ast: Ast,
}

impl Grammar {
    /// The entry points.
    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.rules.entries().filter(|(_, rule)| rule.public).map(|(id, _)| id)
    }

    /// The productions of each rule.
    pub fn alternatives(&self) -> IdVec<RuleId, Vec<ProductionId>> {
        let mut alternatives = self.rules.map(|_| Vec::new());
        self.productions.entries().for_each(|(id, production)| alternatives[production.head].push(id));
        alternatives
    }

    /// Whether a pattern exists only where the parser can take its token.
    pub fn is_contextual(&self, rule: &LexRule) -> bool {
        rule.token.is_some_and(|token| self.tokens[token].attributes.contextual)
    }

    /// Whether it takes a parser to cut an input into tokens.
    pub fn has_contextual_tokens(&self) -> bool {
        self.tokens.iter().any(|token| token.attributes.contextual)
    }

    /// Whether there are values for broken input.
    pub fn has_fallbacks(&self) -> bool {
        self.rules.iter().any(|rule| rule.attributes.fallback.is_some())
    }

    /// Whether a node of this production can have to give way to its only child.
    pub fn collapses(&self, production: ProductionId) -> bool {
        let Production { head, body, .. } = &self.productions[production];
        let has_token = body.items.iter().any(|item| matches!(item.expr, Expr::Symbol(Symbol::Token(_))));
        (self.options.collapse || self.rules[*head].attributes.collapse) && !has_token
    }

    /// Whether a `#[boxed]` names this field of a variant.
    pub fn asks_for_box(&self, variant: &Variant, field: &Field) -> bool {
        let rule = &self.rules[self.ast.types[variant.ty].rule];
        rule.attributes.boxed.iter().any(|(name, _)| *name == field.name)
    }

    /// All tokens, the end of input last.
    pub fn columns(&self) -> impl Iterator<Item = TokenId> + use<> {
        self.tokens.ids().skip(1).chain([TokenId::END])
    }

    /// A token as the grammar language spells it: `NUM` or `"+"`.
    pub fn spelling(&self, token: TokenId) -> String {
        match &self.tokens[token] {
            Token { named: false, literal: Some(text), .. } => format!("{text:?}"),
            _ if token == TokenId::END => "the end of input".into(),
            token => token.name.clone(),
        }
    }
}
