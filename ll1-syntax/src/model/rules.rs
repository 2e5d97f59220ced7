//! Rules and their parts. `S` is a symbol: a name as it was read, or a [`Symbol`] once that is resolved.

use crate::diagnostic::Code;
use crate::ids::{RuleId, TokenId, TypeId, VariantId};
use crate::source::Loc;
use proc_macro2::{Group, Ident, TokenStream};

/// A resolved symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A written rule.
    Rule(RuleId),
}

/// One alternative of a rule or group.
#[derive(Clone, Debug)]
pub struct Sequence<S = Symbol> {
    /// It is open only where all of these hold.
    pub guards: Vec<Guard<S>>,
    /// Its parts.
    pub items: Vec<Item<S>>,
    /// Its place, without any action or label.
    pub loc: Loc,
    /// The name after its `=>`, with its place.
    pub label: Option<(String, Loc)>,
    /// How `option ast` makes its value.
    pub constructor: Option<Constructor>,
}

/// What stands for an action under `option ast`. It has no effects, so rewriting may move it more freely.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    /// The parts that it takes.
    pub picks: Vec<Pick>,
    /// The variant whose fields they are. With none, they are passed on as those of a group are.
    pub variant: Option<VariantId>,
}

/// `&part` or `!part`.
#[derive(Clone, Debug)]
pub struct Guard<S = Symbol> {
    /// Whether it holds where the input ahead does not begin with the part.
    pub is_negated: bool,
    /// What it looks for.
    pub part: Item<S>,
    /// Its place.
    pub loc: Loc,
}

impl<S> Guard<S> {
    /// `&` or `!`.
    pub fn sign(&self) -> char {
        if self.is_negated { '!' } else { '&' }
    }
}

/// A part of a group's value, by the index of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pick {
    /// The input's value.
    Value(usize),
    /// The input's span.
    Span(usize),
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
    /// The soft keywords after `-`, which may not stand as this token.
    pub except: Vec<(S, Loc)>,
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
        Self { value: None, span: None, expr, except: Vec::new(), loc }
    }

    /// Whether it has a name for its value or its span.
    pub fn is_bound(&self) -> bool {
        self.value.is_some() || self.span.is_some()
    }

    /// The alternatives of all groups in it.
    pub fn sequences(&self) -> Vec<&Sequence<S>> {
        let mut sequences = Vec::new();
        self.visit(&mut |item| {
            if let Expr::Group(alternatives) = &item.expr {
                sequences.extend(alternatives);
            }
        });
        sequences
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

    /// The same with each symbol replaced.
    pub fn map<T>(&self, f: &mut impl FnMut(&S, Loc) -> T) -> Item<T> {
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
        let except = self.except.iter().map(|(keyword, loc)| (f(keyword, *loc), *loc)).collect();
        Item { value: self.value.clone(), span: self.span.clone(), expr, except, loc: self.loc }
    }
}

impl<S> Sequence<S> {
    /// An alternative with no guard.
    pub fn new(items: Vec<Item<S>>, loc: Loc) -> Self {
        Self { guards: Vec::new(), items, loc, label: None, constructor: None }
    }

    /// Itself, and the alternatives of all groups in it and in its guards.
    pub fn sequences(&self) -> Vec<&Self> {
        let parts = self.guards.iter().map(|guard| &guard.part).chain(&self.items);
        [self].into_iter().chain(parts.flat_map(Item::sequences)).collect()
    }

    /// Calls `visit` on every item, at any depth and within guards too, in the order written.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Item<S>)) {
        self.guards.iter().for_each(|guard| guard.part.visit(visit));
        self.items.iter().for_each(|item| item.visit(visit));
    }

    /// What makes up its value in a group: what its constructor takes, or all that it binds, or else its only item.
    pub fn picks(&self) -> Vec<Pick> {
        if let Some(constructor) = &self.constructor {
            return constructor.picks.clone();
        }
        let bound = |(index, item): (usize, &Item<S>)| {
            item.span
                .as_ref()
                .map(|_| Pick::Span(index))
                .into_iter()
                .chain(item.value.as_ref().map(|_| Pick::Value(index)))
        };
        let picks: Vec<Pick> = self.items.iter().enumerate().flat_map(bound).collect();
        if picks.is_empty() && self.items.len() == 1 { vec![Pick::Value(0)] } else { picks }
    }

    /// The same with each symbol replaced.
    pub fn map<T>(&self, f: &mut impl FnMut(&S, Loc) -> T) -> Sequence<T> {
        let guard = |&Guard { is_negated, ref part, loc }: &Guard<S>| Guard { is_negated, part: part.map(f), loc };
        let guards = self.guards.iter().map(guard).collect();
        let items = self.items.iter().map(|item| item.map(f)).collect();
        Sequence { guards, items, loc: self.loc, label: self.label.clone(), constructor: self.constructor.clone() }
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
    /// Whether it is `#[collapse]`.
    pub collapse: bool,
    /// Whether it is `#[contextual]`.
    pub contextual: bool,
    /// The keywords of its `#[soft]`. With none, they are all that it matches.
    pub soft: Option<Vec<(String, Loc)>>,
    /// The code of its `#[fallback]`, in braces. With none in them, it is the default of the type.
    pub fallback: Option<Group>,
    /// The fields that its `#[boxed]` names.
    pub boxed: Vec<(String, Loc)>,
}

/// Where a rule comes from that is a use of one with parameters.
#[derive(Clone, Debug)]
pub struct Instance<S = Symbol> {
    /// The name of that rule.
    pub of: String,
    /// Each parameter with its argument.
    pub arguments: Vec<(String, Item<S>)>,
}

/// A rule, without its productions.
#[derive(Clone, Debug)]
pub struct Rule<S = Symbol> {
    /// Its name, with any arguments.
    pub name: String,
    /// What it is a use of, if anything.
    pub instance: Option<Instance<S>>,
    /// The place of its name.
    pub loc: Loc,
    /// Whether it is an entry point.
    pub public: bool,
    /// The Rust type that is written for its value, unless that is `()`.
    pub ty: Option<TokenStream>,
    /// Whether any type is written, even `()`.
    pub declares_type: bool,
    /// The type that `option ast` gives it.
    pub generated: Option<TypeId>,
    /// Its precedence levels, loosest first.
    pub precedence: Vec<Level<S>>,
    /// Its other attributes.
    pub attributes: Attributes,
}

impl<S> Rule<S> {
    /// A private rule with no type and no attributes.
    pub fn new(name: String, loc: Loc) -> Self {
        Self {
            name,
            instance: None,
            loc,
            public: false,
            ty: None,
            declares_type: false,
            generated: None,
            precedence: Vec::new(),
            attributes: Attributes::default(),
        }
    }

    /// Its name in trees, which has no arguments.
    pub fn written_name(&self) -> &str {
        self.instance.as_ref().map_or(&self.name, |instance| &instance.of)
    }
}
