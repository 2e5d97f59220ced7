//! Where each name is defined and used, for an editor.

use super::draft::{Declares, Draft, Name};
use super::rules::{Expr, Item, Rule};
use crate::source::Loc;
use std::collections::HashSet;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    /// A rule, with or without parameters.
    Rule,
    /// A token, a textbook terminal, or nothing yet.
    Token,
    /// A part of regexes.
    Fragment,
}

/// One place where a name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The name.
    pub name: String,
    /// What it stands for.
    pub kind: Named,
    /// A place that holds it. In the grammar language, that starts with it.
    pub loc: Loc,
    /// Whether it is defined there.
    pub defines: bool,
}

impl Mention {
    /// Whether both name one thing.
    pub fn is_like(&self, other: &Self) -> bool {
        self.kind == other.kind && self.name == other.name
    }
}

struct Finder<'a> {
    draft: &'a Draft,
    rules: HashSet<&'a str>,
    /// Those of the rule at hand, which hide other names.
    parameters: &'a [String],
    found: Vec<Mention>,
}

impl Finder<'_> {
    fn add(&mut self, name: &str, kind: Named, loc: Loc, defines: bool) {
        self.found.push(Mention { name: name.into(), kind, loc, defines });
    }

    fn name(&mut self, name: &Name, loc: Loc) {
        match name {
            Name::Rule(rule) => self.add(&self.draft.rules[*rule].name, Named::Rule, loc, false),
            Name::Terminal(name, _) => self.add(name, Named::Token, loc, false),
            Name::Defined(name) | Name::Applied(name, _) if !self.parameters.contains(name) => {
                self.add(name, if self.rules.contains(&**name) { Named::Rule } else { Named::Token }, loc, false);
            }
            _ => {}
        }
        if let Name::Applied(_, arguments) = name {
            arguments.iter().for_each(|argument| argument.visit(&mut |item| self.item(item)));
        }
    }

    fn item(&mut self, item: &Item<Name>) {
        if let Expr::Symbol(name) = &item.expr {
            self.name(name, item.loc);
        }
        item.except.iter().for_each(|(name, loc)| self.name(name, *loc));
    }

    fn rule(&mut self, rule: &Rule<Name>) {
        self.add(&rule.name, Named::Rule, rule.loc, true);
        rule.precedence.iter().flat_map(|level| &level.operators).for_each(|(name, loc)| self.name(name, *loc));
    }
}

impl Draft {
    /// Every name in the order written, but for parameters and what is within a regex. The draft may be malformed.
    pub fn mentions(&self) -> Vec<Mention> {
        let rules = self.all_rules().map(|rule| &*rule.name).collect();
        let mut finder = Finder { draft: self, rules, parameters: &[], found: Vec::new() };
        for declaration in &self.declarations {
            let kind = if declaration.declares == Declares::Fragment { Named::Fragment } else { Named::Token };
            declaration.name.iter().for_each(|(name, loc)| finder.add(name, kind, *loc, true));
        }
        let brackets = self.indentation.iter().flat_map(|line| line.brackets.as_flattened());
        brackets.for_each(|(name, loc)| finder.name(name, *loc));
        self.rules.iter().for_each(|rule| finder.rule(rule));
        self.heads.iter().for_each(|(name, loc)| finder.add(name, Named::Rule, *loc, true));
        self.directives.iter().for_each(|(name, loc)| finder.add(name, Named::Rule, *loc, false));
        self.productions.iter().for_each(|production| production.body.visit(&mut |item| finder.item(item)));
        for template in &self.templates {
            finder.parameters = &template.parameters;
            finder.rule(&template.rule);
            template.alternatives.iter().for_each(|(body, _)| body.visit(&mut |item| finder.item(item)));
        }
        finder.found.sort_by_key(|mention| mention.loc);
        finder.found.dedup();
        finder.found
    }

    /// The name and the doc comment of each rule, and then of each token and fragment.
    pub fn docs(&self) -> impl Iterator<Item = (&str, &[String])> {
        let rules = self.all_rules().map(|rule| (&rule.name, &rule.attributes));
        let tokens = self.declarations.iter().filter_map(|token| Some((&token.name.as_ref()?.0, &token.attributes)));
        rules.chain(tokens).map(|(name, attributes)| (&**name, &*attributes.docs))
    }

    /// Its rules, and then those with parameters.
    pub fn all_rules(&self) -> impl Iterator<Item = &Rule<Name>> {
        self.rules.iter().chain(self.templates.iter().map(|template| &template.rule))
    }
}
