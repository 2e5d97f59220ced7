//! A grammar as it was read, with its names not yet resolved.

mod lexical;

pub use lexical::Lexical;

use super::options::Options;
use super::patterns::{Form, Indentation};
use super::rules::{Action, Attributes, Expr, Item, Production, Rule, Sequence};
use crate::diagnostic::Code;
use crate::ids::{IdVec, RuleId};
use crate::source::Loc;
use proc_macro2::{Ident, TokenStream};

/// A symbol as a reader found it.
#[derive(Clone, Debug)]
pub enum Name {
    /// A rule or token that must be defined.
    Defined(String),
    /// The token with exactly this text.
    Literal(String),
    /// A textbook terminal: the token of this name, or else this text.
    Terminal(String, Looks),
    /// A rule that the reader has already found.
    Rule(RuleId),
    /// A rule with parameters, and its arguments.
    Applied(String, Vec<Item<Name>>),
}

/// What the spelling of a textbook terminal suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Looks {
    /// It is quoted or punctuation.
    Terminal,
    /// It is a bare word.
    Either,
    /// It is a bare word, and the rules are in these brackets.
    Unbracketed(char, char),
    /// It is written the way the rules are.
    Rule,
}

/// What a declaration makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declares {
    /// A token.
    Token,
    /// Text between tokens.
    Skip,
    /// A part of other regexes.
    Fragment,
}

/// A token, skip or fragment as declared.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// Which of them it is.
    pub declares: Declares,
    /// Its name and the place of that. Skips and keyword lists have none.
    pub name: Option<(String, Loc)>,
    /// Its alternatives. There is at least one.
    pub forms: Vec<Form>,
    /// Its attributes.
    pub attributes: Attributes,
}

impl Declaration {
    /// One without attributes, whose name stands at the first of its `forms`. A skip does not keep the name.
    pub fn new(declares: Declares, name: &str, forms: Vec<Form>) -> Self {
        let name = (declares != Declares::Skip).then(|| (name.into(), forms[0].loc));
        Self { declares, name, forms, attributes: Attributes::default() }
    }

    /// Its text, if it always has the same.
    pub fn literal(&self) -> Option<&String> {
        if let [only] = &self.forms[..] { only.literal() } else { None }
    }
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

/// A rule with parameters. Each use of it becomes a rule.
#[derive(Clone, Debug)]
pub struct Template {
    /// Its name, type and attributes.
    pub rule: Rule<Name>,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// Its alternatives.
    pub alternatives: Vec<(Sequence<Name>, Option<Action>)>,
}

/// A line `include "path";`.
#[derive(Clone, Debug)]
pub struct Include {
    /// The path.
    pub path: String,
    /// Its place.
    pub loc: Loc,
    /// How many declarations come before it.
    pub after: usize,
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
    /// Its `indentation` lines, of which there may be one. Their tokens are among the declarations.
    pub indentation: Vec<Indentation<Name>>,
    /// Its rules.
    pub rules: IdVec<RuleId, Rule<Name>>,
    /// Each name before an arrow of a textbook, where a rule can have several.
    pub heads: Vec<(String, Loc)>,
    /// The names on its lines such as `%start S`.
    pub directives: Vec<(String, Loc)>,
    /// Its productions, in order.
    pub productions: Vec<Production<Name>>,
    /// Its rules with parameters.
    pub templates: Vec<Template>,
    /// The files that are still to be included.
    pub includes: Vec<Include>,
    /// The files without which it cannot be read at all, each with the place that names it.
    pub companions: Vec<(String, Loc)>,
    /// Its rules of characters.
    pub lexical: Vec<Lexical>,
}

impl Draft {
    /// Takes the rules from `file`, keeping this draft's tokens and skips ahead of the file's, and its options over
    /// them.
    pub fn take_from(&mut self, mut file: Draft) {
        self.allowed.append(&mut file.allowed);
        self.textbook = file.textbook;
        self.heads = std::mem::take(&mut file.heads);
        self.directives = std::mem::take(&mut file.directives);
        self.add(file, self.declarations.len());
    }

    /// Adds an included file, with its tokens after the first `after` of this draft's. Its `option greedy` and what it
    /// allows hold for it alone, and none of it has to be used.
    pub fn include(&mut self, mut file: Draft, after: usize) {
        file.allowed.extend([Code::UnreachableRule, Code::UnusedToken]);
        let greedy = std::mem::take(&mut file.options.greedy);
        for rule in file.rules.iter_mut().chain(file.templates.iter_mut().map(|template| &mut template.rule)) {
            rule.attributes.greedy |= greedy;
            rule.attributes.allowed.extend(&file.allowed);
        }
        file.declarations.iter_mut().for_each(|declaration| declaration.attributes.allowed.extend(&file.allowed));
        self.add(file, after);
    }

    /// Adds the tokens of `file`, and what its options say about them.
    pub fn add_tokens(&mut self, file: Draft) {
        self.options.ignore_case |= file.options.ignore_case;
        self.options.external |= file.options.external;
        self.declarations.extend(file.declarations);
        self.indentation.extend(file.indentation);
        self.supply_lexical();
    }

    fn add(&mut self, file: Draft, after: usize) {
        self.options.merge(file.options);
        self.declarations.splice(after..after, file.declarations);
        self.indentation.extend(file.indentation);
        self.templates.extend(file.templates);
        let heads = file.rules.map(|rule| self.rules.add(rule.clone()));
        let moved = |production: Production<Name>| Production { head: heads[production.head], ..production };
        self.productions.extend(file.productions.into_iter().map(moved));
        self.lexical.extend(file.lexical);
        self.supply_lexical();
    }

    /// How many rules each of the likely start symbols leads to: the first rule, and some that no other leads to.
    pub fn starts(&self) -> Vec<(RuleId, usize)> {
        const MOST: usize = 32;
        let mut uses = self.rules.map(|_| Vec::new());
        for production in &self.productions {
            production.body.visit(&mut |item| {
                if let Expr::Symbol(Name::Rule(rule)) = item.expr {
                    uses[production.head].push(rule);
                }
            });
        }
        let reach = |start: RuleId, seen: &mut IdVec<RuleId, bool>| {
            let (mut count, mut pending) = (0, vec![start]);
            while let Some(rule) = pending.pop() {
                if !std::mem::replace(&mut seen[rule], true) {
                    count += 1;
                    pending.extend(&uses[rule]);
                }
            }
            count
        };
        let mut seen = uses.map(|_| false);
        let mut roots = Vec::from_iter(self.rules.ids().filter(|&rule| reach(rule, &mut seen) > 0));
        // No rule before a root leads to it, so the later ones are likelier.
        roots.drain(roots.len().min(1)..roots.len().saturating_sub(MOST).max(roots.len().min(1)));
        roots.into_iter().map(|rule| (rule, reach(rule, &mut uses.map(|_| false)))).collect()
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
