//! Makes a rule of each use of a rule with parameters.

use super::similar::closest;
use super::within;
use crate::ids::{IdVec, RuleId};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::{Draft, Expr, Instance, Item, Name, Production, Rule, Sequence, Template};
use ll1_syntax::source::Loc;
use proc_macro2::{TokenStream, TokenTree};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

type Result<T> = std::result::Result<T, Diagnostic>;

struct Expander<'a> {
    templates: HashMap<&'a str, &'a Template>,
    rules: IdVec<RuleId, Rule<Name>>,
    /// The rule for each use, by its text.
    instances: HashMap<String, RuleId>,
    /// For each such rule, its size and the rule that first used it.
    origins: HashMap<RuleId, (usize, RuleId)>,
    /// The rules whose productions are still to be made. The newest comes first, so endless growth shows quickly.
    pending: Vec<(RuleId, &'a Template)>,
    /// The rule whose productions are being made.
    head: RuleId,
    symbols: usize,
}

/// `draft` with no [`Name::Applied`] left in its productions. The new rules and productions come after the others.
pub(crate) fn expand<'a>(draft: &'a Draft, diagnostics: &mut Vec<Diagnostic>) -> Result<Cow<'a, Draft>> {
    let mut applies = false;
    for production in &draft.productions {
        production.body.visit(&mut |item| applies |= matches!(item.expr, Expr::Symbol(Name::Applied(..))));
    }
    if !applies && draft.templates.is_empty() {
        return Ok(Cow::Borrowed(draft));
    }
    let mut expander = Expander {
        templates: templates(draft)?,
        rules: draft.rules.clone(),
        instances: HashMap::new(),
        origins: HashMap::new(),
        pending: Vec::new(),
        head: RuleId(0),
        symbols: 0,
    };
    let mut productions = draft.productions.clone();
    for production in &mut productions {
        expander.head = production.head;
        expander.sequence(&mut production.body)?;
    }
    while let Some((head, template)) = expander.pending.pop() {
        expander.head = head;
        for (mut body, action) in template.alternatives.iter().cloned() {
            expander.sequence(&mut body)?;
            productions.push(Production { head, body, action });
        }
    }
    productions[draft.productions.len()..].sort_by_key(|production| production.head);
    let used: HashSet<&str> = expander.rules.iter().map(Rule::written_name).collect();
    for Template { rule, .. } in draft.templates.iter().filter(|template| !used.contains(&*template.rule.name)) {
        let warning =
            Diagnostic::new(Code::UnreachableRule, rule.loc, format!("the rule `{}` is never used", rule.name));
        diagnostics.extend((!rule.attributes.allowed.contains(&warning.code)).then_some(warning));
    }
    Ok(Cow::Owned(Draft { rules: expander.rules, productions, ..draft.clone() }))
}

fn templates(draft: &Draft) -> Result<HashMap<&str, &Template>> {
    let tokens = draft.declarations.iter().filter_map(|declaration| Some(&*declaration.name.as_ref()?.0));
    let mut names: HashSet<&str> = draft.rules.iter().map(|rule| &*rule.name).chain(tokens).collect();
    for Template { rule: Rule { name, loc, public, .. }, parameters, .. } in &draft.templates {
        let mut seen = HashSet::new();
        let twice = |name| Diagnostic::new(Code::Duplicate, *loc, format!("the name `{name}` is defined twice"));
        if let Some(parameter) = parameters.iter().find(|parameter| !seen.insert(*parameter)) {
            return Err(twice(parameter));
        } else if !names.insert(name) {
            return Err(twice(name));
        } else if *public {
            let error = Diagnostic::new(Code::Arguments, *loc, "a rule with parameters cannot be an entry point");
            return Err(error.help(format!("give it arguments in one that is: `pub all = {name}<…>;`")));
        }
    }
    Ok(draft.templates.iter().map(|template| (&*template.rule.name, template)).collect())
}

impl Expander<'_> {
    fn sequence(&mut self, sequence: &mut Sequence<Name>) -> Result<()> {
        let parts = sequence.guards.iter_mut().map(|guard| &mut guard.part);
        parts.chain(&mut sequence.items).try_for_each(|item| self.item(item))
    }

    /// Puts in the arguments for parameters, and rules for uses.
    fn item(&mut self, item: &mut Item<Name>) -> Result<()> {
        self.symbols += 1;
        within(item.loc, self.symbols, limits::SYMBOLS, "symbols")?;
        let arguments = self.rules[self.head].instance.as_ref().map_or(&[][..], |instance| &instance.arguments);
        item.except.iter_mut().for_each(|(keyword, _)| fill_symbol(keyword, arguments));
        match &mut item.expr {
            Expr::Symbol(Name::Applied(name, arguments)) => {
                arguments.iter_mut().try_for_each(|argument| self.item(argument))?;
                item.expr = Expr::Symbol(Name::Rule(self.instance(name, arguments, item.loc)?));
            }
            Expr::Symbol(symbol) => match (argument(symbol, arguments).cloned(), symbol) {
                (Some(argument), _) => {
                    self.symbols += self.size(&argument);
                    (item.expr, item.loc) = (argument.expr, argument.loc);
                    item.except.extend(argument.except);
                }
                (None, Name::Defined(name)) if self.templates.contains_key(&**name) => {
                    return Err(wrong_count(self.templates[&**name], 0, item.loc));
                }
                _ => {}
            },
            Expr::Group(alternatives) => alternatives.iter_mut().try_for_each(|sequence| self.sequence(sequence))?,
            Expr::Optional(element) => self.item(element)?,
            Expr::Repeat { element, separator, .. } => {
                [element].into_iter().chain(separator).try_for_each(|item| self.item(item))?
            }
        }
        Ok(())
    }

    /// The rule for a use, whose arguments have no uses left in them.
    fn instance(&mut self, name: &str, arguments: &[Item<Name>], loc: Loc) -> Result<RuleId> {
        let template = *self.templates.get(name).ok_or_else(|| self.no_template(name, loc))?;
        if arguments.len() != template.parameters.len() {
            return Err(wrong_count(template, arguments.len(), loc));
        }
        // A type holds an argument's as often as it names the parameter.
        let copies = |parameter: &String| template.rule.ty.clone().map_or(0, |ty| mentions(ty, parameter)).max(1);
        let sizes =
            template.parameters.iter().zip(arguments).map(|(name, argument)| copies(name) * self.size(argument));
        let size = sizes.sum();
        if size > limits::ARGUMENT_SYMBOLS {
            return Err(self.too_large(name, loc));
        }
        let text =
            format!("{name}<{}>", Vec::from_iter(arguments.iter().map(|argument| self.spell(argument))).join(", "));
        if let Some(&known) = self.instances.get(&text) {
            return Ok(known);
        }
        let mut rule = Rule { name: text.clone(), ..template.rule.clone() };
        let arguments: Vec<_> = template.parameters.iter().cloned().zip(arguments.iter().cloned()).collect();
        let operators = rule.precedence.iter_mut().flat_map(|level| &mut level.operators);
        operators.for_each(|(operator, _)| fill_symbol(operator, &arguments));
        // If nothing leads to it, the warning is for the rule that uses it.
        rule.attributes.allowed.push(Code::UnreachableRule);
        let id = self.rules.add(Rule { instance: Some(Instance { of: name.into(), arguments }), ..rule });
        self.instances.insert(text, id);
        self.origins.insert(id, (size, self.head));
        self.pending.push((id, template));
        Ok(id)
    }

    fn size(&self, item: &Item<Name>) -> usize {
        let mut size = 0;
        item.visit(&mut |item| {
            let origin = if let Expr::Symbol(Name::Rule(rule)) = &item.expr { self.origins.get(rule) } else { None };
            size += 1 + item.except.len() + origin.map_or(0, |origin| origin.0);
        });
        size
    }

    /// An argument as it is written. Its bindings are part of it, since they make its value.
    fn spell(&self, item: &Item<Name>) -> String {
        let symbol = |name: &Name| match name {
            Name::Literal(text) => format!("{text:?}"),
            Name::Rule(rule) => self.rules[*rule].name.clone(),
            Name::Defined(name) | Name::Terminal(name, _) | Name::Applied(name, _) => name.clone(),
        };
        let sequence = |sequence: &Sequence<Name>| {
            let guards = sequence.guards.iter().map(|guard| format!("{}{}", guard.sign(), self.spell(&guard.part)));
            let items = sequence.items.iter().map(|item| self.spell(item));
            let label = sequence.label.iter().map(|(name, _)| format!("=> {name}"));
            Vec::from_iter(guards.chain(items).chain(label)).join(" ")
        };
        let mut text = String::from_iter(item.span.iter().map(|name| format!("{name}@")));
        text.extend(item.value.iter().map(|(name, _)| format!("{name}:")));
        text += &match &item.expr {
            Expr::Symbol(name) => symbol(name),
            Expr::Group(alternatives) => format!("({})", Vec::from_iter(alternatives.iter().map(sequence)).join(" | ")),
            Expr::Optional(element) => format!("{}?", self.spell(element)),
            Expr::Repeat { element, separator, at_least_one } => {
                let mark = if *at_least_one { "+" } else { "*" };
                let rest =
                    separator.as_ref().map_or(mark.into(), |between| format!(" {mark}{mark} {}", self.spell(between)));
                self.spell(element) + &rest
            }
        };
        text.extend(item.except.iter().map(|(keyword, _)| format!(" - {}", symbol(keyword))));
        text
    }

    fn no_template(&self, name: &str, loc: Loc) -> Diagnostic {
        let error = Diagnostic::new(Code::Arguments, loc, format!("there is no rule with parameters called `{name}`"));
        let mut names: Vec<&str> = self.templates.keys().copied().collect();
        names.sort_unstable();
        error.help(match closest(name, names.into_iter()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("define one, as in `{name}<X> = …;`, or drop the arguments"),
        })
    }

    fn too_large(&self, name: &str, loc: Loc) -> Diagnostic {
        let mut users = std::iter::successors(Some(self.head), |rule| self.origins.get(rule).map(|origin| origin.1));
        if users.any(|rule| self.rules[rule].written_name() == name) {
            let message = format!("`{name}` uses itself with ever larger arguments, so its expansion would never end");
            return Diagnostic::new(Code::Arguments, loc, message)
                .help("where it recurs, pass the parameters on as they are");
        }
        let message = format!("these arguments are too large: the limit is {} symbols", limits::ARGUMENT_SYMBOLS);
        Diagnostic::new(Code::Limit, loc, message).help("make a rule of one")
    }
}

/// The argument for `symbol`, if that is a parameter.
fn argument<'a>(symbol: &Name, arguments: &'a [(String, Item<Name>)]) -> Option<&'a Item<Name>> {
    let Name::Defined(name) = symbol else { return None };
    arguments.iter().find(|(parameter, _)| parameter == name).map(|(_, argument)| argument)
}

/// Puts in an argument where only one symbol can stand.
fn fill_symbol(symbol: &mut Name, arguments: &[(String, Item<Name>)]) {
    if let Some(Item { expr: Expr::Symbol(given), .. }) = argument(symbol, arguments) {
        *symbol = given.clone();
    }
}

/// How often a type has `name` in it.
pub(crate) fn mentions(ty: TokenStream, name: &str) -> usize {
    let count = |tree| match tree {
        TokenTree::Group(group) => mentions(group.stream(), name),
        tree => usize::from(tree.to_string() == name),
    };
    ty.into_iter().map(count).sum()
}

fn wrong_count(Template { rule, parameters, .. }: &Template, given: usize, loc: Loc) -> Diagnostic {
    let (name, wanted) = (&rule.name, parameters.len());
    let message =
        format!("`{name}` takes {wanted} argument{}, and has {given} here", if wanted == 1 { "" } else { "s" });
    Diagnostic::new(Code::Arguments, loc, message).help(format!("it is defined as `{name}<{}>`", parameters.join(", ")))
}
