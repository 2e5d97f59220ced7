//! What an alternative keeps of its parts, and under which names.

use super::Builder;
use crate::ids::{RuleId, TypeId};
use crate::print::Printer;
use ll1_syntax::model::{Constructor, Expr, Field, Item, Pick, Sequence, Symbol, Value};
use ll1_syntax::naming::{plain_name, snake, token_words};
use ll1_syntax::source::Loc;
use proc_macro2::Ident;
use syn::ext::IdentExt;

/// A field, and where its alternative has the value.
#[derive(Clone)]
pub(super) struct Part {
    pub pick: Pick,
    pub field: Field,
}

/// Whether a name is bound or a label is given anywhere inside `item`.
fn has_names_inside(item: &Item) -> bool {
    item.sequences().iter().any(|sequence| sequence.label.is_some() || sequence.items.iter().any(Item::is_bound))
}

impl Builder<'_> {
    /// The parts that an alternative keeps. `outer` is the name of the nearest bound item around it.
    pub(super) fn parts(&mut self, sequence: &mut Sequence, outer: Option<&Ident>) -> Vec<Part> {
        let binds = sequence.items.iter().any(Item::is_bound);
        let mut parts = Vec::new();
        for (index, item) in sequence.items.iter_mut().enumerate() {
            if let Some(name) = &item.span {
                let field = self.field(item, String::new(), Value::Span).bound_to(name);
                parts.push(Part { pick: Pick::Span(index), field });
            }
            if let Some((name, _)) = item.value.clone() {
                parts.push(Part { pick: Pick::Value(index), field: self.kept(item, Some(&name)).bound_to(&name) });
            } else if has_names_inside(item) || (!binds && self.is_worth_keeping(item)) {
                parts.push(Part { pick: Pick::Value(index), field: self.kept(item, outer) });
            }
        }
        parts
    }

    /// Whether an item tells more about the input than that it was there.
    fn is_worth_keeping(&self, item: &Item) -> bool {
        match &item.expr {
            Expr::Symbol(_) => self.literal(item).is_none() && !self.is_filler(item),
            Expr::Group(alternatives) if alternatives.len() == 1 => {
                alternatives[0].items.iter().any(|item| self.is_worth_keeping(item))
            }
            _ => !self.is_filler(item),
        }
    }

    /// Whether an item holds nothing but separators, layout and rules without a value.
    fn is_filler(&self, item: &Item) -> bool {
        match &item.expr {
            Expr::Symbol(Symbol::Token(token)) => {
                self.textless.contains(token) || matches!(self.literal(item), Some("," | ";"))
            }
            &Expr::Symbol(Symbol::Rule(rule)) => {
                self.generated[rule].is_none() && self.grammar.rules[rule].ty.is_none()
            }
            Expr::Group(alternatives) => {
                alternatives.iter().flat_map(|sequence| &sequence.items).all(|item| self.is_filler(item))
            }
            Expr::Optional(element) | Expr::Repeat { element, .. } => self.is_filler(element),
        }
    }

    fn field(&self, item: &Item, name: String, value: Value) -> Field {
        Field { name, binding: None, text: Printer::language(self.grammar).item(item), loc: item.loc, value }
    }

    /// The name of a symbol in snake case.
    pub(super) fn words(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => snake(&token_words(&self.grammar.tokens[token])),
            Symbol::Rule(rule) => snake(&plain_name(&self.grammar.rules[rule].name)),
        }
    }

    /// The field for the value of an item, named after what is in it.
    fn kept(&mut self, item: &mut Item, outer: Option<&Ident>) -> Field {
        let whole = self.field(item, String::new(), Value::Text);
        let inner = match &mut item.expr {
            Expr::Optional(element) => self.kept(element, outer).within(Value::Option),
            Expr::Repeat { element, .. } => self.kept(element, outer).within(Value::List),
            Expr::Group(alternatives) => self.group(alternatives, outer, whole.clone()),
            &mut Expr::Symbol(symbol @ Symbol::Token(_)) => Field { name: self.words(symbol), ..whole.clone() },
            &mut Expr::Symbol(symbol @ Symbol::Rule(rule)) => {
                Field { value: self.rule_value(rule, item.loc), name: self.words(symbol), ..whole.clone() }
            }
        };
        Field { text: whole.text, loc: whole.loc, ..inner }
    }

    fn rule_value(&mut self, rule: RuleId, loc: Loc) -> Value {
        if let Some(ty) = self.generated[rule] {
            return Value::Generated(ty);
        }
        if self.refuses_parameters(rule, loc) { Value::Tuple(Vec::new()) } else { Value::Written(rule) }
    }

    /// Fills in the field for a `whole` group. It gives its parts as they are if all alternatives agree on them, and
    /// otherwise gets an enum.
    fn group(&mut self, alternatives: &mut [Sequence], outer: Option<&Ident>, whole: Field) -> Field {
        // Of choices within each other, the outermost gets the name.
        let handed_on = outer.filter(|_| alternatives.len() == 1);
        let parts: Vec<Vec<Part>> = alternatives.iter_mut().map(|sequence| self.parts(sequence, handed_on)).collect();
        let mut given = parts.clone();
        for (sequence, given) in alternatives.iter_mut().zip(&mut given).filter(|(_, given)| given.is_empty()) {
            given.extend(self.first_symbol(sequence));
        }
        let values: Vec<Value> = given.iter().map(|parts| joined(parts)).collect();
        let agree = values.iter().all(|value| self.spelling(value) == self.spelling(&values[0]));
        // Otherwise the value would not tell which of `"+" term | "-" term` it was.
        let loses_nothing =
            |sequence: &Sequence| sequence.items.len() == 1 || sequence.items.iter().any(Item::is_bound);
        let is_plain = alternatives.len() == 1 || (agree && alternatives.iter().all(loses_nothing));
        if !is_plain || alternatives.iter().any(|sequence| sequence.label.is_some()) {
            let ty = self.choice(alternatives, parts, outer, &whole);
            return Field { name: "choice".into(), value: Value::Generated(ty), ..whole };
        }
        for (sequence, parts) in alternatives.iter_mut().zip(&given) {
            let picks = parts.iter().map(|part| part.pick).collect();
            sequence.constructor = Some(Constructor { picks, variant: None });
        }
        let name = self.name_of_group(alternatives, &given);
        let binding = if let [only] = &given[0][..] { only.field.binding } else { None };
        Field { name, binding, value: values[0].clone(), ..whole }
    }

    /// What stands for an alternative that keeps nothing, so that its group still has a value.
    fn first_symbol(&mut self, sequence: &mut Sequence) -> Option<Part> {
        let index = sequence.items.iter().position(|item| matches!(item.expr, Expr::Symbol(_)))?;
        Some(Part { pick: Pick::Value(index), field: self.kept(&mut sequence.items[index], None) })
    }

    fn name_of_group(&self, alternatives: &[Sequence], given: &[Vec<Part>]) -> String {
        let literal = |sequence: &Sequence| match &sequence.items[..] {
            [only] if !only.is_bound() => self.literal(only),
            _ => None,
        };
        let literals: Option<Vec<&str>> = alternatives.iter().map(literal).collect();
        match literals.filter(|literals| literals.len() > 1) {
            Some(literals) if literals.iter().all(|text| text.starts_with(char::is_alphabetic)) => "keyword".into(),
            Some(_) => "op".into(),
            None => {
                let mut names: Vec<String> = given.iter().map(|parts| joined_names(parts)).collect();
                names.dedup();
                names.join("_or_")
            }
        }
    }

    /// The enum for a group. Groups that are written alike share one, so that rewriting can factor them.
    fn choice(
        &mut self,
        alternatives: &mut [Sequence],
        parts: Vec<Vec<Part>>,
        outer: Option<&Ident>,
        whole: &Field,
    ) -> TypeId {
        let mut key = whole.text.clone();
        for (sequence, parts) in alternatives.iter().zip(&parts) {
            let picks = Vec::from_iter(parts.iter().map(|part| part.pick));
            let label = sequence.label.as_ref().map(|label| &label.0);
            key += &format!("{label:?} {picks:?} {}", self.signature(parts.iter().map(|part| &part.field)));
        }
        if let Some((ty, constructors)) = self.choices.get(&key) {
            alternatives.iter_mut().zip(constructors).for_each(|(sequence, made)| sequence.constructor = made.clone());
            return *ty;
        }
        let rule = plain_name(&self.grammar.rules[self.rule].name);
        let field = outer.map_or("choice".into(), |name| name.unraw().to_string());
        let kind = self.kind_of_choice(&Vec::from_iter(alternatives.iter()));
        let ty = self.declare(&format!("{rule}_{field}"), kind, whole.text.clone(), whole.loc);
        self.define(ty, alternatives.iter_mut().zip(parts).collect());
        self.choices.insert(key, (ty, alternatives.iter().map(|sequence| sequence.constructor.clone()).collect()));
        ty
    }

    /// Some fields as a message shows them. They are the same if this is, in whatever order they were written.
    pub(super) fn signature<'f>(&self, fields: impl Iterator<Item = &'f Field>) -> String {
        let mut fields = Vec::from_iter(fields.map(|field| format!("{}: {}", field.name, self.spelling(&field.value))));
        fields.sort();
        if fields.is_empty() { "{}".into() } else { format!("{{ {} }}", fields.join(", ")) }
    }

    /// The type of a value, roughly as Rust writes it.
    fn spelling(&self, value: &Value) -> String {
        match value {
            Value::Text => "&str".into(),
            Value::Span => "Range<usize>".into(),
            Value::Generated(ty) => self.ast.types[*ty].name.clone(),
            Value::Option(inner) => format!("Option<{}>", self.spelling(inner)),
            Value::List(inner) => format!("Vec<{}>", self.spelling(inner)),
            Value::Tuple(parts) => {
                format!("({})", Vec::from_iter(parts.iter().map(|part| self.spelling(part))).join(", "))
            }
            Value::Written(rule) => match &self.grammar.rules[*rule] {
                rule if rule.instance.is_some() => rule.name.clone(),
                rule => {
                    rule.ty.as_ref().map_or("()".into(), |ty| ty.to_string().replace("'input", "").replace(' ', ""))
                }
            },
        }
    }
}

/// One part by itself, or any other number as a tuple.
fn joined(parts: &[Part]) -> Value {
    match parts {
        [only] => only.field.value.clone(),
        _ => Value::Tuple(parts.iter().map(|part| part.field.value.clone()).collect()),
    }
}

/// The names of some parts as one.
pub(super) fn joined_names(parts: &[Part]) -> String {
    if parts.is_empty() {
        return "empty".into();
    }
    Vec::from_iter(parts.iter().map(|part| &*part.field.name)).join("_")
}
