//! What keeps types from being generated.

use super::Builder;
use crate::check::mentions;
use crate::ids::{RuleId, VariantId};
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::model::{Field, Grammar, Production, Variant};
use ll1_syntax::source::Loc;
use std::collections::BTreeSet;
use syn::GenericParam;

impl Builder<'_> {
    /// Reports the error once, though a rule with parameters has its place in each use.
    fn report(&mut self, error: Diagnostic) {
        if !self.diagnostics.iter().any(|known| known.code == error.code && known.places == error.places) {
            self.diagnostics.push(error);
        }
    }

    /// An `other` alternative can share the variant `first` only with the same fields.
    pub(super) fn check_same_fields(&mut self, first: VariantId, other: &Variant) {
        let first = &self.ast.variants[first];
        let (before, here) = (self.signature(first.fields.iter()), self.signature(other.fields.iter()));
        let name = &other.name;
        if before == here {
            return;
        }
        let error = if other.alternatives.is_empty() {
            let message = format!("`#[fallback]` adds a variant `{name}` with no fields, but this one has `{before}`");
            Diagnostic::new(Code::Ast, first.loc, message).help("give this alternative another name")
        } else {
            let message = format!("`{name}` has the fields `{here}` here, but `{before}` in an earlier alternative");
            Diagnostic::new(Code::Ast, other.loc, message)
                .help("bind the same names to parts of the same types in both, or give this one another name")
        };
        self.report(error);
    }

    pub(super) fn check_not_span(&mut self, field: &Field) {
        if field.name == "span" {
            let message = "no part can be called `span`: that is the field for the place of the whole";
            self.report(Diagnostic::new(Code::Ast, field.loc, message).help("choose another name"));
        }
    }

    /// Whether the type of `rule`, which is kept at `loc`, needs a parameter of the grammar. That is an error.
    pub(super) fn refuses_parameters(&mut self, rule: RuleId, loc: Loc) -> bool {
        let Some((parameters, _)) = &self.grammar.options.generics else { return false };
        let generics: syn::Generics = syn::parse2(parameters.clone()).unwrap_or_default();
        let mut names = generics.params.iter().map(|parameter| match parameter {
            GenericParam::Type(parameter) => parameter.ident.to_string(),
            GenericParam::Const(parameter) => parameter.ident.to_string(),
            GenericParam::Lifetime(parameter) => parameter.lifetime.ident.to_string(),
        });
        let Some(name) = names.find(|name| type_mentions(self.grammar, rule, name)) else { return false };
        let message = format!(
            "a generated type cannot hold `{}`, whose type has the grammar's parameter `{name}`",
            self.grammar.rules[rule].name
        );
        let help = format!("give `{}` a type and actions too", self.grammar.rules[self.rule].written_name());
        self.report(Diagnostic::new(Code::Ast, loc, message).help(help));
        true
    }
}

/// Whether `name` is in the written type of `rule`, or of one of its arguments.
fn type_mentions(grammar: &Grammar, rule: RuleId, name: &str) -> bool {
    let rule = &grammar.rules[rule];
    let Some(ty) = &rule.ty else { return false };
    let mut arguments = Vec::new();
    for (parameter, argument) in rule.instance.iter().flat_map(|instance| &instance.arguments) {
        if mentions(ty.clone(), parameter) > 0 {
            argument.visit(&mut |item| arguments.extend(item.rule()));
        }
    }
    let is_hidden = rule.instance.iter().flat_map(|instance| &instance.arguments).any(|argument| argument.0 == name);
    (!is_hidden && mentions(ty.clone(), name) > 0)
        || arguments.into_iter().any(|rule| type_mentions(grammar, rule, name))
}

/// Reports what is written for generated types, and has no effect on any.
pub(super) fn report_idle_parts(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if let (None, Some((_, loc))) = (grammar.options.ast, grammar.options.derive.first()) {
        let error = Diagnostic::new(Code::Ast, *loc, "`option derive` is for generated types, and there are none");
        diagnostics.push(error.help("add `option ast;`"));
    }
    report_idle_boxes(grammar, diagnostics);
    report_idle_labels(grammar, diagnostics);
}

fn report_idle_boxes(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    // The uses of a rule with parameters share their place, and can have different fields.
    let mut fields = BTreeSet::new();
    for variant in grammar.ast.variants.iter() {
        let rule = &grammar.rules[grammar.ast.types[variant.ty].rule];
        fields.extend(variant.fields.iter().map(|field| (rule.loc, &field.name)));
    }
    for rule in grammar.rules.iter() {
        for (name, loc) in rule.attributes.boxed.iter().filter(|(name, _)| fields.insert((rule.loc, name))) {
            let message = format!("`{}` has no generated type with a field `{name}`", rule.written_name());
            diagnostics.push(Diagnostic::new(Code::Ast, *loc, message).help("`ll1 generate --types` shows the fields"));
        }
    }
}

fn report_idle_labels(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut reported = BTreeSet::new();
    for production in grammar.productions.iter() {
        for sequence in production.body.sequences().into_iter().filter(|sequence| sequence.constructor.is_none()) {
            let Some((name, loc)) = sequence.label.as_ref().filter(|label| reported.insert(label.1)) else { continue };
            diagnostics.push(idle_label(grammar, production, name, *loc));
            // One line mends them all.
            if grammar.options.ast.is_none() {
                return;
            }
        }
    }
}

fn idle_label(grammar: &Grammar, production: &Production, name: &str, loc: Loc) -> Diagnostic {
    let rule = &grammar.rules[production.head];
    let braces = format!("for an action write `=> {{ {name} }}`");
    let (cause, help) = if rule.declares_type {
        (format!("`{}` has a type of its own", rule.written_name()), format!("drop the type, or {braces}"))
    } else if grammar.options.ast.is_none() {
        ("the grammar has none".into(), format!("add `option ast;`, or {braces}"))
    } else if production.action.is_some() {
        ("this alternative has an action".into(), "make the group a rule".into())
    } else {
        ("this part leaves no value".into(), "drop the name".into())
    };
    Diagnostic::new(Code::Ast, loc, format!("`=> {name}` names a variant of a generated type, but {cause}")).help(help)
}
