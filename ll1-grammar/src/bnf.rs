//! The lowered grammar: plain BNF whose bodies also hold *markers*.
//!
//! A marker makes the value of a written production, a group or a list from those of the symbols before it; the
//! runtime's `encoded/marker.rs` shows how. Rewriting moves markers with the symbols around them, so values and tree
//! nodes follow the grammar as written.

use crate::ids::{
    Id, IdVec, ImpasseId, Interner, MarkerId, NonterminalId, ProductionId, RuleId, ShapeId, TokenId, TokenSet, TypeId,
    VariantId,
};
use ll1_runtime::__private::Window;
use ll1_syntax::model::{Action, Grammar, Pick};
use ll1_syntax::source::Loc;
use std::collections::{HashMap, HashSet};

/// A symbol of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sym {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Call(NonterminalId),
    /// A marker. It derives the empty string.
    Mark(MarkerId),
}

impl Sym {
    /// Whether it is a token or a nonterminal.
    pub fn is_real(self) -> bool {
        !matches!(self, Self::Mark(_))
    }

    /// The marker, if it is one.
    pub fn marker(self) -> Option<MarkerId> {
        if let Self::Mark(marker) = self { Some(marker) } else { None }
    }

    /// The token, if it is one.
    pub fn token(self) -> Option<TokenId> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    /// The nonterminal, if it is one.
    pub fn callee(self) -> Option<NonterminalId> {
        if let Self::Call(callee) = self { Some(callee) } else { None }
    }
}

/// What a value on the stack is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// This token's text if it is among [`Bnf::texts`], or else nothing.
    Token(TokenId),
    /// This rule's value.
    Rule(RuleId),
    /// The generated type of a choice within a rule.
    Choice(TypeId),
    /// The text of some token.
    Text,
    /// A range of bytes.
    Span,
    /// An `Option`.
    Option(ShapeId),
    /// A `Vec`.
    List(ShapeId),
    /// A list that is still being parsed. The marker that takes it for good makes it a `Vec`.
    OpenList(ShapeId),
    /// A tuple. The empty one stands for a value that nobody reads.
    Tuple(Vec<ShapeId>),
}

/// How a marker makes its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Build {
    /// As this written production does. Only these make tree nodes.
    Production(ProductionId),
    /// One part by itself, or any other number as a tuple.
    Pick(Vec<Pick>),
    /// These parts as the fields of a variant, for a choice within a rule.
    Variant(VariantId, Vec<Pick>),
    /// The input, a soft keyword, as this token.
    Rename(TokenId),
    /// `Some` of the input.
    Some,
    /// `None`.
    None,
    /// An empty list.
    NewList,
    /// The first input, a list, with the second added.
    Push,
}

/// An operation on the stack of values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Marker {
    /// How it makes its value.
    pub build: Build,
    /// The values that it takes, lowest first.
    pub inputs: Vec<ShapeId>,
    /// The value that it leaves in their place.
    pub output: ShapeId,
    /// The values above those, of symbols that rewriting moved it past.
    pub over: Vec<ShapeId>,
}

impl Marker {
    /// The entries of the stack that it concerns.
    pub fn window(&self) -> Window {
        Window { inputs: self.inputs.len() as u32, over: self.over.len() as u32 }
    }

    /// The shapes of those, lowest first.
    pub fn shapes(&self) -> impl DoubleEndedIterator<Item = ShapeId> {
        self.inputs.iter().chain(&self.over).copied()
    }

    /// The written production that ends here.
    pub fn production(&self) -> Option<ProductionId> {
        if let Build::Production(id) = self.build { Some(id) } else { None }
    }

    /// The user's code that runs here.
    pub fn action<'a>(&self, grammar: &'a Grammar) -> Option<&'a Action> {
        grammar.productions[self.production()?].action.as_ref()
    }
}

/// Why a nonterminal exists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is a written rule.
    Rule,
    /// It parses an operand of a `#[precedence]` rule.
    Operand,
    /// It is the loop over the operators of a `#[precedence]` rule. Within an operand it takes all that it can.
    Operators {
        /// Whether it is within an operand.
        inner: bool,
    },
    /// It is empty, and an error before these `none` operators.
    Refuse(Vec<TokenId>),
    /// It is empty, and open only where the input ahead begins with `part`, or if it `is_negated` where it does not.
    Guard {
        /// What it looks for.
        part: NonterminalId,
        /// Whether it is written with `!`.
        is_negated: bool,
    },
    /// It is the part of a guard. No body calls it, and nothing follows it.
    Part,
    /// It is a group with several alternatives.
    Group,
    /// It is a token or one of its soft keywords.
    Soft,
    /// It is an optional part: the first alternative enters it.
    Optional,
    /// It is a repetition: the first alternative goes on.
    Repeat,
    /// Rewriting made it.
    Rewritten,
}

/// An alternative of a written rule or of a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub rule: RuleId,
    pub loc: Loc,
}

/// A production of the lowered grammar.
#[derive(Clone, Debug)]
pub struct Alt {
    /// Its symbols.
    pub body: Vec<Sym>,
    /// What it came from.
    pub loc: Loc,
    /// Its number in tables, from 1.
    pub number: usize,
    /// The productions that rewriting has put into it, outermost first.
    pub(crate) inlined: Vec<Origin>,
    /// The choices between it and other productions that rewriting cannot settle. Its copies have them too.
    pub(crate) impasses: Vec<ImpasseId>,
}

impl Alt {
    pub(crate) fn new(body: Vec<Sym>, loc: Loc) -> Self {
        Self { body, loc, number: 0, inlined: Vec::new(), impasses: Vec::new() }
    }

    /// Its tokens and nonterminals.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Sym> {
        self.body.iter().copied().filter(|symbol| symbol.is_real())
    }
}

/// How two productions come to be in one cell of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// Both can begin with the token.
    Begin,
    /// The first can be empty before the token, and the second can begin with it.
    Follow,
    /// Both can be empty before the token.
    Empty,
}

/// A choice between two productions that rewriting cannot settle.
#[derive(Clone, Debug)]
pub(crate) struct Impasse {
    pub doubt: Doubt,
    /// The rule in which it was found.
    pub owner: RuleId,
    /// What the two came from.
    pub places: [Loc; 2],
    /// The tokens on which it is open.
    pub tokens: TokenSet,
}

/// A place in a production, through which a derivation passes on its way down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    /// The production's head.
    pub nonterminal: NonterminalId,
    /// Its index.
    pub alt: usize,
    /// The place in its body.
    pub place: usize,
}

/// A rule of the lowered grammar.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// Its name, which no other has.
    pub name: String,
    /// The written rule that it is, or is a part of.
    pub owner: RuleId,
    /// Why it exists.
    pub role: Role,
    /// The one value that it adds to the stack, if it leaves the rest alone.
    pub yields: Option<ShapeId>,
    /// Its productions.
    pub alts: Vec<Alt>,
    /// What it came from.
    pub loc: Loc,
    /// Whether its FIRST/FOLLOW conflicts go to the side that consumes the token.
    pub greedy: bool,
}

impl Nonterminal {
    /// What it looks for, if it is a guard.
    pub fn part(&self) -> Option<NonterminalId> {
        if let Role::Guard { part, .. } = self.role { Some(part) } else { None }
    }

    /// The nonterminals in its bodies.
    pub fn calls(&self) -> impl Iterator<Item = NonterminalId> {
        self.alts.iter().flat_map(|alt| &alt.body).filter_map(|symbol| symbol.callee())
    }
}

/// A lowered grammar.
#[derive(Clone, Debug)]
pub struct Bnf {
    /// Its rules. Each written one is followed by its helpers.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The entry points.
    pub entries: Vec<NonterminalId>,
    /// Its markers. Equal ones are one, so that factoring can tell that two lists are built alike.
    pub markers: Interner<MarkerId, Marker>,
    /// The shapes of its values.
    pub shapes: Interner<ShapeId, Shape>,
    /// How many tokens there are.
    pub token_count: usize,
    /// The tokens whose text is read somewhere.
    pub texts: TokenSet,
    /// Where each marker first came from.
    pub origins: HashMap<MarkerId, Loc>,
    /// One round of each repetition as it was lowered.
    pub(crate) repetitions: Vec<(Loc, Vec<Sym>)>,
    /// The names in use.
    pub(crate) names: HashSet<String>,
    /// The choices that rewriting cannot settle.
    pub(crate) impasses: IdVec<ImpasseId, Impasse>,
    /// Whether rewriting ran out of steps before it had tried every conflict.
    pub(crate) is_cut_short: bool,
}

impl Bnf {
    /// An empty set of this grammar's tokens.
    pub fn no_tokens(&self) -> TokenSet {
        TokenSet::new(self.token_count)
    }

    /// The set of all its tokens.
    pub(crate) fn all_tokens(&self) -> TokenSet {
        TokenSet::full(self.token_count)
    }

    /// The guards.
    pub fn guards(&self) -> impl Iterator<Item = NonterminalId> {
        self.nonterminals.ids().filter(|&id| self.nonterminals[id].part().is_some())
    }

    /// The same rules with no greed, and with guards that are only empty.
    pub(crate) fn unrestricted(&self) -> Self {
        let mut free = self.clone();
        for rule in free.nonterminals.iter_mut() {
            rule.greedy = false;
            if rule.part().is_some() {
                rule.role = Role::Group;
            }
        }
        free
    }

    /// The bodies at which a parse starts: one for each entry point, and then one for each guard.
    pub fn starts(&self) -> Vec<Vec<Sym>> {
        let entries = self.entries.iter().map(|&entry| vec![Sym::Call(entry), Sym::Token(TokenId::END)]);
        entries.chain(self.nonterminals.iter().filter_map(|rule| Some(vec![Sym::Call(rule.part()?)]))).collect()
    }

    /// The symbols before and after a place.
    pub fn around(&self, Context { nonterminal, alt, place }: Context) -> (&[Sym], &[Sym]) {
        let body = &self.nonterminals[nonterminal].alts[alt].body;
        (&body[..place], &body[place + 1..])
    }

    /// Where an alternative parts from some `others` of its row: the outermost of its origins that they do not all have.
    pub(crate) fn origin(&self, id: NonterminalId, alt: usize, others: &[usize]) -> Origin {
        let row = &self.nonterminals[id];
        let at = |alt: usize, depth: usize| match depth.checked_sub(1) {
            None => Some(Origin { rule: row.owner, loc: row.alts[alt].loc }),
            Some(index) => row.alts[alt].inlined.get(index).copied(),
        };
        let last = row.alts[alt].inlined.len();
        let depth = (0..last).find(|&depth| others.iter().any(|&other| at(other, depth) != at(alt, depth)));
        at(alt, depth.unwrap_or(last)).unwrap_or(Origin { rule: row.owner, loc: row.loc })
    }

    /// All productions, in the order of their numbers.
    pub fn productions(&self) -> Vec<(NonterminalId, &Alt)> {
        let mut all: Vec<_> =
            self.nonterminals.entries().flat_map(|(id, rule)| rule.alts.iter().map(move |alt| (id, alt))).collect();
        all.sort_by_key(|(_, alt)| alt.number);
        all
    }

    /// How many symbols and productions it has.
    pub(crate) fn size(&self) -> usize {
        self.nonterminals.iter().flat_map(|nonterminal| &nonterminal.alts).map(|alt| alt.body.len() + 1).sum()
    }

    /// Which nonterminals the entry points lead to.
    pub(crate) fn reachable(&self) -> IdVec<NonterminalId, bool> {
        let (mut reached, mut pending) = (self.nonterminals.map(|_| false), self.entries.clone());
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                pending.extend(self.nonterminals[id].calls().chain(self.nonterminals[id].part()));
            }
        }
        reached
    }

    /// Keeps these nonterminals, with each rule's helpers after it, and numbers the productions. Those that have a
    /// number already come first and in that order.
    pub(crate) fn arrange(&mut self, keep: &IdVec<NonterminalId, bool>) {
        let mut order: Vec<NonterminalId> = self.nonterminals.ids().filter(|&id| keep[id]).collect();
        order.sort_by_key(|&id| self.nonterminals[id].owner);
        let mut new_id = self.nonterminals.map(|_| NonterminalId(0));
        order.iter().enumerate().for_each(|(index, &id)| new_id[id] = NonterminalId::new(index));
        self.nonterminals = order.iter().map(|&id| self.nonterminals[id].clone()).collect();
        for rule in self.nonterminals.iter_mut() {
            if let Role::Guard { part, .. } = &mut rule.role {
                *part = new_id[*part];
            }
        }
        let mut alts: Vec<&mut Alt> =
            self.nonterminals.iter_mut().flat_map(|nonterminal| &mut nonterminal.alts).collect();
        alts.sort_by_key(|alt| alt.number.wrapping_sub(1));
        alts.iter_mut().enumerate().for_each(|(index, alt)| alt.number = index + 1);
        let bodies =
            alts.into_iter().map(|alt| &mut alt.body).chain(self.repetitions.iter_mut().map(|(_, round)| round));
        let calls =
            bodies.flatten().filter_map(|symbol| if let Sym::Call(callee) = symbol { Some(callee) } else { None });
        calls.chain(&mut self.entries).for_each(|id| *id = new_id[*id]);
    }
}
