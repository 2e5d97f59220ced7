//! Writes the parts of a grammar in the grammar language, without types and actions.

use crate::subject::Loaded;
use ll1_grammar::print::Printer;
use ll1_grammar::{IdVec, ProductionId, RuleId};
use ll1_syntax::model::{
    Attributes, Declaration, Declares, Draft, Expr, Extent, Form, Grammar, Indentation, Pattern, Sequence, Symbol,
};
use ll1_syntax::naming::plain_name;
use std::collections::{HashMap, HashSet};

pub(crate) struct Writer<'a> {
    draft: &'a Draft,
    /// The grammar, with names that the language takes.
    pub grammar: Grammar,
    alternatives: IdVec<RuleId, Vec<ProductionId>>,
    /// The new name of each token, by its old one.
    tokens: HashMap<String, String>,
    taken: HashSet<String>,
}

fn fresh(stem: &str, taken: &mut HashSet<String>) -> String {
    let mut choices = [stem.into()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
    choices.find(|choice: &String| taken.insert(choice.clone())).unwrap_or_default()
}

/// Makes `names` plain and unlike those `taken`, changing none that already is. Gives each new name by its old one.
fn rename<'n>(names: impl Iterator<Item = &'n mut String>, taken: &mut HashSet<String>) -> HashMap<String, String> {
    let (mut names, mut renamed) = (Vec::from_iter(names), HashMap::new());
    names.sort_by_cached_key(|name| plain_name(name) != **name);
    for name in names {
        name.clone_from(renamed.entry(name.clone()).or_insert_with(|| fresh(&plain_name(name), taken)));
    }
    renamed
}

impl<'a> Writer<'a> {
    /// `helpers` are further names of rules, which are made plain too.
    pub fn new<'n>(loaded: &'a Loaded, helpers: impl Iterator<Item = &'n mut String>) -> Self {
        let (mut grammar, mut taken) = (loaded.compiled.grammar.clone(), HashSet::new());
        let named = grammar.tokens.iter_mut().skip(1).filter(|token| token.named);
        let tokens = rename(named.map(|token| &mut token.name), &mut taken);
        rename(grammar.rules.iter_mut().map(|rule| &mut rule.name).chain(helpers.map(|name| &mut *name)), &mut taken);
        Self { draft: &loaded.draft, alternatives: grammar.alternatives(), grammar, tokens, taken }
    }

    /// The `grammar` line, with `name` unless the grammar has its own, and the options that bear on its language.
    pub fn header(&self, name: &str) -> String {
        let options = &self.grammar.options;
        let name = self.draft.header.as_ref().map_or(name.into(), |header| header.name.to_string());
        let mut text = format!("pub grammar {name};\n");
        text += if options.ignore_case { "option ignore_case;\n" } else { "" };
        text.extend(options.max_depth.map(|depth| format!("option max_depth = {depth};\n")));
        text + if options.external { "option lexer = external;\n" } else { "" }
    }

    /// The tokens, skips and fragments.
    pub fn lexer(&self) -> String {
        let (grammar, mut text) = (&self.grammar, String::new());
        let layout = Vec::from_iter(
            grammar.indentation.iter().flat_map(|layout| layout.tokens).map(|token| grammar.spelling(token)),
        );
        if let Some(Indentation { brackets, .. }) = &grammar.indentation {
            let except = (!brackets.is_empty()).then(|| "except".into());
            let brackets = brackets.as_flattened().iter().map(|bracket| grammar.spelling(bracket.0));
            text += &format!(
                "indentation {};\n",
                Vec::from_iter(layout.iter().cloned().chain(except).chain(brackets)).join(" ")
            );
        }
        let mut used = HashSet::new();
        for production in grammar.productions.iter() {
            production.body.visit(&mut |item| {
                if let Expr::Symbol(Symbol::Token(token)) = item.expr {
                    used.extend(&grammar.tokens[token].literal);
                }
            });
        }
        let mut taken = self.taken.clone();
        for declaration in &self.draft.declarations {
            let name = match (&declaration.name, declaration.literal()) {
                (Some((name, _)), _) if declaration.declares == Declares::Token => self.tokens[name].clone(),
                (Some((name, _)), _) => name.clone(),
                _ if declaration.declares == Declares::Skip => String::new(),
                // A keyword that no rule uses is still no identifier, and only a name can declare it.
                (None, Some(literal)) if used.insert(literal) => {
                    fresh(&plain_name(&format!("reserved {literal}")).to_uppercase(), &mut taken)
                }
                (None, _) => continue,
            };
            if declaration.declares != Declares::Token || !layout.contains(&name) {
                text += &declare(&name, declaration);
            }
        }
        // Textbook grammars and bare token rules skip white space without saying so.
        let declared = self.draft.declarations.iter().filter(|declaration| declaration.declares == Declares::Skip);
        let mut skips = grammar.lex_rules.iter().filter(|rule| rule.token.is_none() && layout.is_empty());
        text.extend(
            skips.nth(declared.map(|skip| skip.forms.len()).sum()).map(|rule| format!("skip {};\n", form(&rule.form))),
        );
        text
    }

    pub fn bodies(&self, rule: RuleId) -> impl Iterator<Item = &Sequence> {
        self.alternatives[rule].iter().map(|&id| &self.grammar.productions[id].body)
    }

    /// A rule as it was written, with its precedence.
    pub fn rule(&self, id: RuleId) -> String {
        let (printer, rule) = (Printer::language(&self.grammar), &self.grammar.rules[id]);
        let precedence =
            if rule.precedence.is_empty() { String::new() } else { printer.precedence(&rule.precedence) + "\n" };
        let bodies = Vec::from_iter(self.bodies(id).map(|body| printer.sequence(body)));
        format!("{precedence}{}{}\n", if rule.public { "pub " } else { "" }, printer.rule(&rule.name, &bodies))
    }
}

fn declare(name: &str, Declaration { declares, forms, attributes, .. }: &Declaration) -> String {
    let all = Vec::from_iter(forms.iter().map(form)).join(" | ");
    match declares {
        Declares::Skip => format!("skip {all};\n"),
        Declares::Fragment => format!("fragment {name} = {};\n", all.trim_start_matches("regex ")),
        Declares::Token => {
            let soft = attributes.soft.as_ref().map_or(String::new(), |keywords| match &keywords[..] {
                [] => "#[soft]\n".into(),
                _ => format!(
                    "#[soft({})]\n",
                    Vec::from_iter(keywords.iter().map(|(text, _)| format!("{text:?}"))).join(" ")
                ),
            });
            let contextual = if attributes.contextual { "#[contextual]\n" } else { "" };
            let equals = if all.is_empty() { "" } else { " = " };
            format!("{}{}{soft}{contextual}token {name}{equals}{all};\n", allowed(attributes), expected(attributes))
        }
    }
}

fn form(Form { pattern, extent, not_before, .. }: &Form) -> String {
    let raw = |regex: &String| match regex.contains('"') {
        _ if regex.contains(char::is_control) || regex.contains("\"#") => format!("{regex:?}"),
        true => format!("r#\"{regex}\"#"),
        false => format!("r\"{regex}\""),
    };
    let pattern = match pattern {
        Pattern::Literal(text) => format!("{text:?}"),
        Pattern::Regex(regex) => format!("regex {}", raw(regex)),
        Pattern::End => "end".into(),
        Pattern::None => String::new(),
    };
    let mut text = match extent {
        Extent::Match => pattern,
        Extent::Line => format!("line {pattern}"),
        Extent::Block { close, escape, nested } => {
            let escape = escape.as_ref().map_or(String::new(), |escape| format!(" escape {escape:?}"));
            format!("block {pattern} {close:?}{escape}{}", if *nested { " nested" } else { "" })
        }
    };
    text.extend(not_before.as_ref().map(|(class, _)| format!(" not_before {}", raw(class))));
    text
}

pub(crate) fn expected(attributes: &Attributes) -> String {
    attributes.expected.as_ref().map_or(String::new(), |words| format!("#[expected = {words:?}]\n"))
}

pub(crate) fn allowed(attributes: &Attributes) -> String {
    let lints = Vec::from_iter(attributes.allowed.iter().filter_map(|code| code.lint()));
    if lints.is_empty() { String::new() } else { format!("#[allow({})]\n", lints.join(", ")) }
}
