//! The variants of a type, and their names.

use super::Builder;
use super::fields::{Part, joined_names};
use crate::ids::{TypeId, VariantId};
use crate::print::Printer;
use ll1_syntax::model::{Constructor, Expr, Item, Sequence, TypeKind, Value, Variant};
use ll1_syntax::naming::{Unique, camel};
use std::collections::HashMap;

/// The variant that a bare `#[fallback]` adds.
const BROKEN: &str = "Broken";

impl Builder<'_> {
    /// Gives `ty` a variant for each alternative, or for all that share a label, and gives those their constructors.
    pub(super) fn define(&mut self, ty: TypeId, alternatives: Vec<(&mut Sequence, Vec<Part>)>) {
        let has_broken = self.generated[self.rule] == Some(ty) && self.needs_broken(self.rule);
        let labels = alternatives.iter().filter_map(|(sequence, _)| Some(&*sequence.label.as_ref()?.0));
        // What is written chooses its name before what is made up.
        let mut names = Unique::default();
        labels.chain(has_broken.then_some(BROKEN)).for_each(|label| names.reserve(label));

        let mut labelled: HashMap<String, VariantId> = HashMap::new();
        for (sequence, mut parts) in alternatives {
            let (name, loc) = match &sequence.label {
                Some(label) => label.clone(),
                None => (names.identifier(self.made_up_name(ty, sequence, &parts), "Token"), sequence.loc),
            };
            self.settle_names(&mut parts);
            let variant = Variant {
                ty,
                name,
                loc,
                alternatives: vec![Printer::language(self.grammar).sequence(sequence)],
                fields: parts.iter().map(|part| part.field.clone()).collect(),
                wraps: self.ast.types[ty].kind == TypeKind::Enum && self.only_wraps(sequence, &parts),
                nests: false,
            };
            let id = self.add(variant, &mut labelled);
            let part_for = |name: &str| parts.iter().find(|part| part.field.name == name);
            let picks = self.ast.variants[id].fields.iter().filter_map(|field| Some(part_for(&field.name)?.pick));
            sequence.constructor = Some(Constructor { picks: picks.collect(), variant: Some(id) });
        }
        if has_broken {
            let (name, loc) = (BROKEN.into(), self.ast.types[ty].loc);
            let broken =
                Variant { ty, name, loc, alternatives: Vec::new(), fields: Vec::new(), wraps: false, nests: false };
            self.ast.types[ty].broken = Some(self.add(broken, &mut labelled));
        }
    }

    /// Adds a variant, or joins it to the one of its name among the `known`.
    fn add(&mut self, variant: Variant, known: &mut HashMap<String, VariantId>) -> VariantId {
        let Some(&id) = known.get(&variant.name) else {
            let (ty, name) = (variant.ty, variant.name.clone());
            let id = self.ast.variants.add(variant);
            self.ast.types[ty].variants.push(id);
            known.insert(name, id);
            return id;
        };
        self.check_same_fields(id, &variant);
        let first = &mut self.ast.variants[id];
        first.wraps &= variant.wraps;
        first.alternatives.extend(variant.alternatives);
        id
    }

    /// Numbers the names that two fields would share. Those that are written choose first.
    fn settle_names(&mut self, parts: &mut [Part]) {
        let mut names = Unique::default();
        names.reserve("span");
        let (bound, made_up): (Vec<_>, Vec<_>) =
            parts.iter_mut().map(|part| &mut part.field).partition(|field| field.binding.is_some());
        for field in bound {
            self.check_not_span(field);
            field.name = names.name(field.name.clone());
        }
        for field in made_up {
            field.name = names.identifier(field.name.clone(), "token_");
        }
    }

    /// Whether an alternative is one unbound rule, whose type has a span.
    fn only_wraps(&self, sequence: &Sequence, parts: &[Part]) -> bool {
        let ([item], [part]) = (&sequence.items[..], parts) else { return false };
        let has_span =
            matches!(part.field.value, Value::Generated(ty) if self.ast.types[ty].kind != TypeKind::Literals);
        has_span && item.rule().is_some() && !item.is_bound()
    }

    /// The name for an alternative without a label: its only symbol, first keyword or first literal, or else its fields.
    fn made_up_name(&self, ty: TypeId, sequence: &Sequence, parts: &[Part]) -> String {
        if self.ast.types[ty].kind == TypeKind::Struct {
            return self.ast.types[ty].name.clone();
        }
        let only = sequence.items.first().filter(|_| sequence.items.len() == 1);
        let is_keyword = |item: &&Item| self.literal(item).is_some_and(|text| text.starts_with(char::is_alphabetic));
        let keyword = sequence.items.iter().find(is_keyword);
        let literal = sequence.items.iter().find(|item| self.literal(item).is_some());
        let words = match only.or(keyword).or(literal).map(|item| &item.expr) {
            Some(&Expr::Symbol(symbol)) => self.words(symbol),
            _ => joined_names(parts),
        };
        match &*words {
            "l_paren" | "l_bracket" | "l_brace" if only.is_none() => camel(&words["l_".len()..]),
            _ => camel(&words),
        }
    }
}
