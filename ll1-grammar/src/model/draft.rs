//! A grammar as it was read, with its names not yet resolved.

use super::options::Options;
use super::patterns::{Form, Indentation};
use super::rules::{Attributes, Production, Rule};
use crate::diagnostic::Code;
use crate::ids::{IdVec, RuleId};
use crate::source::Loc;
use proc_macro2::{Ident, TokenStream};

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
        ours.external |= theirs.external;
        ours.max_depth = ours.max_depth.or(theirs.max_depth);
        ours.state = ours.state.take().or(theirs.state);
        ours.krate = ours.krate.take().or(theirs.krate);
        self.allowed.extend(file.allowed);
        self.declarations.extend(file.declarations);
        self.indentation.extend(file.indentation);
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
