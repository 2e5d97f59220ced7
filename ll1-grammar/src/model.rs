//! The grammar as written, whatever its notation: a [`Draft`] as it is read, a [`Grammar`] once names are resolved.

use crate::diagnostic::Code;
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::source::Loc;
use proc_macro2::{Group, Ident, TokenStream};

/// A symbol as a reader found it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Name {
    /// A rule or token that must be defined.
    Defined(String),
    /// The token with exactly this text.
    Literal(String),
    /// A textbook terminal: the token of this name, or else this text.
    Terminal(String, Looks),
    /// A rule that the reader has already found.
    Rule(RuleId),
}

/// What the spelling of a textbook terminal suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Looks {
    /// It is quoted or punctuation.
    Terminal,
    /// It is a bare word.
    Either,
    /// It is written the way the rules are.
    Rule,
}

/// A resolved symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A written rule.
    Rule(RuleId),
}

/// One alternative of a rule or group.
#[derive(Clone, Debug)]
pub struct Sequence<S = Symbol> {
    /// Its parts.
    pub items: Vec<Item<S>>,
    /// Its place, without any action.
    pub loc: Loc,
}

/// A part of an alternative, with the names that it is bound to.
#[derive(Clone, Debug)]
pub struct Item<S = Symbol> {
    /// The name of its value, and whether that is `mut`.
    pub value: Option<(Ident, bool)>,
    /// The name of its span.
    pub span: Option<Ident>,
    /// What it matches.
    pub expr: Expr<S>,
    /// Its place.
    pub loc: Loc,
}

/// What an item matches.
#[derive(Clone, Debug)]
pub enum Expr<S = Symbol> {
    /// One token or rule.
    Symbol(S),
    /// One of these alternatives.
    Group(Vec<Sequence<S>>),
    /// The item or nothing.
    Optional(Box<Item<S>>),
    /// The item again and again.
    Repeat {
        /// What is repeated.
        element: Box<Item<S>>,
        /// What stands between two of them.
        separator: Option<Box<Item<S>>>,
        /// Whether there must be one.
        at_least_one: bool,
    },
}

impl<S> Item<S> {
    /// An item that binds no name.
    pub fn new(expr: Expr<S>, loc: Loc) -> Self {
        Self { value: None, span: None, expr, loc }
    }

    /// Calls `visit` on this item and on each one inside it, in the order written.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.expr {
            Expr::Symbol(_) => {}
            Expr::Group(alternatives) => alternatives.iter().for_each(|sequence| sequence.visit(visit)),
            Expr::Optional(item) => item.visit(visit),
            Expr::Repeat { element, separator, .. } => {
                [element].into_iter().chain(separator).for_each(|item| item.visit(visit));
            }
        }
    }

    fn map<T>(&self, f: &mut impl FnMut(&S, Loc) -> T) -> Item<T> {
        let expr = match &self.expr {
            Expr::Symbol(symbol) => Expr::Symbol(f(symbol, self.loc)),
            Expr::Group(alternatives) => Expr::Group(alternatives.iter().map(|sequence| sequence.map(f)).collect()),
            Expr::Optional(item) => Expr::Optional(Box::new(item.map(f))),
            Expr::Repeat { element, separator, at_least_one } => Expr::Repeat {
                element: Box::new(element.map(f)),
                separator: separator.as_ref().map(|item| Box::new(item.map(f))),
                at_least_one: *at_least_one,
            },
        };
        Item { value: self.value.clone(), span: self.span.clone(), expr, loc: self.loc }
    }
}

impl<S> Sequence<S> {
    /// Calls `visit` on every item, at any depth, in the order written.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Item<S>)) {
        self.items.iter().for_each(|item| item.visit(visit));
    }

    pub(crate) fn map<T>(&self, f: &mut impl FnMut(&S, Loc) -> T) -> Sequence<T> {
        Sequence { items: self.items.iter().map(|item| item.map(f)).collect(), loc: self.loc }
    }
}

/// The Rust code of an alternative.
#[derive(Clone, Debug)]
pub struct Action {
    /// The block.
    pub code: Group,
    /// Whether it gives a `Result`.
    pub fallible: bool,
}

/// An alternative of a rule.
#[derive(Clone, Debug)]
pub struct Production<S = Symbol> {
    /// Its rule.
    pub head: RuleId,
    /// Its symbols.
    pub body: Sequence<S>,
    /// Its code.
    pub action: Option<Action>,
}

/// How the operators of a precedence level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Binary, grouping to the left.
    Left,
    /// Binary, grouping to the right.
    Right,
    /// Binary, not to be chained.
    None,
    /// Before its operand.
    Prefix,
    /// After its operand.
    Postfix,
}

impl Fixity {
    /// Every fixity with its keyword.
    pub const ALL: [(&str, Self); 5] = [
        ("left", Self::Left),
        ("right", Self::Right),
        ("none", Self::None),
        ("prefix", Self::Prefix),
        ("postfix", Self::Postfix),
    ];
}

/// One level of a `#[precedence]`.
#[derive(Clone, Debug)]
pub struct Level<S = Symbol> {
    /// How its operators group.
    pub fixity: Fixity,
    /// The operators.
    pub operators: Vec<(S, Loc)>,
}

/// What attributes say about a rule or token.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The `#[expected]` wording.
    pub expected: Option<String>,
    /// The warnings that are allowed.
    pub allowed: Vec<Code>,
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// Whether it is `#[greedy]`.
    pub greedy: bool,
}

/// A rule, without its productions.
#[derive(Clone, Debug)]
pub struct Rule<S = Symbol> {
    /// Its name.
    pub name: String,
    /// The place of its name.
    pub loc: Loc,
    /// Whether it is an entry point.
    pub public: bool,
    /// The Rust type of its value, unless that is `()`.
    pub ty: Option<TokenStream>,
    /// Its precedence levels, loosest first.
    pub precedence: Vec<Level<S>>,
    /// Its other attributes.
    pub attributes: Attributes,
}

impl<S> Rule<S> {
    /// A private rule with no type and no attributes.
    pub fn new(name: String, loc: Loc) -> Self {
        Self { name, loc, public: false, ty: None, precedence: Vec::new(), attributes: Attributes::default() }
    }
}

/// The texts that a lexical rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Exactly this one.
    Literal(String),
    /// Those of a regex.
    Regex(String),
}

/// What the lexer does with text that it skips.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skip {
    /// Nothing more.
    Text,
    /// It skips on to the end of the line.
    Line,
    /// It skips on to `close`.
    Block {
        /// The closer.
        close: String,
        /// Whether comments nest.
        nested: bool,
    },
}

/// A token or skip as declared.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The token's name and its place. Skips and keyword lists have none.
    pub name: Option<(String, Loc)>,
    /// What it matches.
    pub pattern: Pattern,
    /// The place of the pattern.
    pub loc: Loc,
    /// How it is skipped, if it is no token.
    pub skip: Option<Skip>,
    /// Its attributes.
    pub attributes: Attributes,
}

/// The kind of parser to generate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// One function per rule.
    #[default]
    RecursiveDescent,
    /// A static table and the driver.
    Table,
}

/// The `option` lines.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `option backend`.
    pub backend: Option<Backend>,
    /// `option rewrite`.
    pub rewrite: bool,
    /// `option greedy`: every rule is `#[greedy]`.
    pub greedy: bool,
    /// `option ignore_case`.
    pub ignore_case: bool,
    /// `option max_depth`.
    pub max_depth: Option<u32>,
    /// `option state`.
    pub state: Option<TokenStream>,
    /// `option epsilon`, for a file read with `from`.
    pub epsilon: Option<String>,
    /// `option notation`, for a file read with `from`.
    pub notation: Option<crate::read::Notation>,
}

/// The line `pub grammar name;`.
#[derive(Clone, Debug)]
pub struct Header {
    /// The module's Rust attributes and visibility.
    pub prefix: TokenStream,
    /// The module's name.
    pub name: Ident,
    /// The path after `from`, and its place.
    pub from: Option<(String, Loc)>,
}

/// A grammar as it was read.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// Its first line, if it has one.
    pub header: Option<Header>,
    /// Where it starts.
    pub loc: Loc,
    /// Its options.
    pub options: Options,
    /// The warnings that are allowed throughout.
    pub allowed: Vec<Code>,
    /// Whether its rules are in a textbook notation.
    pub textbook: bool,
    /// Its tokens and skips, in order.
    pub declarations: Vec<Declaration>,
    /// Its rules.
    pub rules: IdVec<RuleId, Rule<Name>>,
    /// Its productions, in order.
    pub productions: Vec<Production<Name>>,
}

impl Draft {
    /// Takes the rules from `file`, keeping this draft's tokens and skips ahead of the file's, and its options over
    /// them.
    pub fn include(&mut self, file: Draft) {
        let (ours, theirs) = (&mut self.options, file.options);
        ours.backend = ours.backend.or(theirs.backend);
        ours.rewrite |= theirs.rewrite;
        ours.greedy |= theirs.greedy;
        ours.ignore_case |= theirs.ignore_case;
        ours.max_depth = ours.max_depth.or(theirs.max_depth);
        ours.state = ours.state.take().or(theirs.state);
        self.allowed.extend(file.allowed);
        self.declarations.extend(file.declarations);
        (self.textbook, self.rules, self.productions) = (file.textbook, file.rules, file.productions);
    }

    /// Makes the first rule an entry point, unless there is one.
    pub fn default_entry(&mut self) {
        if !self.rules.iter().any(|rule| rule.public)
            && let Some(first) = self.rules.first_mut()
        {
            first.public = true;
        }
    }
}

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
}

/// What the lexer does on a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It gives this token.
    Token(TokenId),
    /// It skips.
    Skip(Skip),
}

/// One pattern of the lexer.
#[derive(Clone, Debug)]
pub struct LexRule {
    /// What it matches.
    pub pattern: Pattern,
    /// What a match means.
    pub outcome: Outcome,
    /// The place of the pattern.
    pub loc: Loc,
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
    /// Its rules.
    pub rules: IdVec<RuleId, Rule>,
    /// Its productions.
    pub productions: IdVec<ProductionId, Production>,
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
