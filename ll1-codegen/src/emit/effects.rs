//! What each nonterminal does to the stack of values: these become the parameters and results of its function.

use ll1_grammar::ShapeId;
use ll1_grammar::analysis::Per;
use ll1_grammar::bnf::{Bnf, Shape, Sym};

/// The values that are taken from the top of the stack and those left in their place, lowest first.
#[derive(Clone, Default)]
pub(super) struct Effect {
    pub takes: Vec<ShapeId>,
    pub leaves: Vec<ShapeId>,
}

impl Effect {
    fn then(&mut self, takes: &[ShapeId], leaves: &[ShapeId]) {
        let from_below = takes.len().saturating_sub(self.leaves.len());
        self.takes.splice(..0, takes[..from_below].iter().copied());
        self.leaves.truncate(self.leaves.len() + from_below - takes.len());
        self.leaves.extend(leaves);
    }
}

/// All productions of a nonterminal have one net effect, but some reach deeper into the stack. The deepest counts.
pub(super) fn effects(bnf: &Bnf) -> Per<Effect> {
    let mut effects =
        bnf.nonterminals.map(|rule| rule.yields.map(|shape| Effect { takes: Vec::new(), leaves: vec![shape] }));
    let of_body = |effects: &Per<Option<Effect>>, body: &[Sym]| {
        body.iter().try_fold(Effect::default(), |mut effect, &symbol| {
            match symbol {
                Sym::Token(token) => effect.then(&[], &[bnf.shapes.id(&Shape::Token(token))]),
                Sym::Call(callee) => effects[callee].as_ref().map(|inner| effect.then(&inner.takes, &inner.leaves))?,
                Sym::Mark(marker) => {
                    let marker = &bnf.markers[marker];
                    let takes = Vec::from_iter(marker.shapes());
                    let mut leaves = takes.clone();
                    leaves.splice(marker.window().inputs_in(takes.len()), [marker.output]);
                    effect.then(&takes, &leaves);
                }
            }
            Some(effect)
        })
    };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, rule) in bnf.nonterminals.entries().rev().filter(|(_, rule)| rule.yields.is_none()) {
            let deepest =
                rule.alts.iter().filter_map(|alt| of_body(&effects, &alt.body)).max_by_key(|effect| effect.takes.len());
            let depth = |effect: &Option<Effect>| effect.as_ref().map(|effect| effect.takes.len());
            if depth(&deepest) > depth(&effects[id]) {
                (effects[id], changed) = (deepest, true);
            }
        }
    }
    effects.map(|effect| effect.clone().unwrap_or_default())
}
