//! Finds where guards could settle a conflict, and what they could look for.

use crate::bnf::Doubt;
use crate::conflict::decision::Conflict;
use crate::print::Printer;
use ll1_syntax::diagnostic::Change;
use ll1_syntax::model::{Expr, Grammar, Guard, Item, Sequence};
use ll1_syntax::source::Loc;

/// The most sets of places that are tried for one conflict, and the most guards in one.
const SETS: usize = 3;
const GUARDS: usize = 6;

/// A place that a guard could stand before.
#[derive(Clone)]
pub(super) struct Target {
    /// That of an alternative, or with `wraps` of an item, which then needs a group around it.
    pub place: Loc,
    wraps: bool,
    /// What is read from there on. The guard looks for the first `length` of these.
    items: Vec<Item>,
    pub length: usize,
}

impl PartialEq for Target {
    fn eq(&self, other: &Self) -> bool {
        (self.place, self.wraps, self.length) == (other.place, other.wraps, other.length)
    }
}

impl Eq for Target {}

impl std::hash::Hash for Target {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.place, self.wraps, self.length).hash(state);
    }
}

/// The targets at some `places`, in the order written.
pub(super) fn targets_at(grammar: &Grammar, places: impl IntoIterator<Item = Loc>) -> Vec<Target> {
    let mut all: Vec<Target> = Vec::new();
    for target in places.into_iter().flat_map(|place| targets(grammar, place)) {
        if !all.contains(&target) {
            all.push(target);
        }
    }
    all.sort_by_key(|target| target.place);
    all
}

/// The sets of guards that are worth a trial: for all alternatives but one, or for the one that takes a token.
pub(super) fn candidates(grammar: &Grammar, conflict: &Conflict) -> Vec<Vec<Target>> {
    let takes = conflict.clashes.iter().all(|clash| clash.doubt == Doubt::Follow);
    let mut places = Vec::from_iter(conflict.places());
    if takes {
        places = conflict.clashes.iter().filter_map(|clash| clash.places.last().copied()).collect();
    }
    let all = targets_at(grammar, places);
    let mut sets = Vec::new();
    if takes {
        let longer = Vec::from_iter(all.iter().map(|target| Target { length: target.items.len(), ..target.clone() }));
        sets.extend([all, longer]);
        sets.dedup();
    } else {
        for spared in (0..all.len()).rev() {
            sets.push([&all[..spared], &all[spared + 1..]].concat());
        }
    }
    sets.retain(|set| (1..=GUARDS).contains(&set.len()));
    // The first alternative is a likelier one to spare than any in the middle.
    if sets.len() > SETS {
        sets.drain(SETS - 1..sets.len() - 1);
    }
    sets
}

/// The targets for what a conflict shows at `place`: an optional or repeated part, or one or more alternatives.
fn targets(grammar: &Grammar, place: Loc) -> Vec<Target> {
    let mut found = Vec::new();
    for production in grammar.productions.iter().filter(|production| grammar.rules[production.head].instance.is_none())
    {
        let body = &production.body;
        match &body.items[..] {
            [left, rest @ ..] if place.covers(body.loc) && left.rule() == Some(production.head) => {
                found.extend(rest.first().map(|operator| Target::around(operator, rest.to_vec())));
            }
            _ => search(body, place, &mut found),
        }
    }
    found
}

fn search(sequence: &Sequence, place: Loc, found: &mut Vec<Target>) {
    if !sequence.loc.covers(place) && !place.covers(sequence.loc) {
        return;
    }
    let is_part = |item: &Item| item.loc == place && matches!(item.expr, Expr::Optional(_) | Expr::Repeat { .. });
    if place.covers(sequence.loc) && !sequence.items.iter().any(is_part) {
        return found.extend(Target::before(sequence));
    }
    for (index, mut item) in sequence.items.iter().enumerate() {
        match &item.expr {
            Expr::Repeat { element, separator: Some(separator), .. } if is_part(item) => {
                found.push(Target::around(separator, vec![(**separator).clone(), (**element).clone()]));
            }
            Expr::Optional(element) | Expr::Repeat { element, .. } if is_part(item) => {
                let target = match &element.expr {
                    Expr::Group(group) if group.len() == 1 => Target::before(&group[0]),
                    _ => Some(Target::around(element, vec![(**element).clone()])),
                };
                let Some(mut target) = target else { continue };
                // What follows the part may tell more than the part itself.
                let from = index + usize::from(matches!(item.expr, Expr::Optional(_)));
                target.items.extend(sequence.items[from..].iter().cloned());
                found.push(target);
            }
            _ => {
                while let Expr::Optional(element) | Expr::Repeat { element, .. } = &item.expr {
                    item = element;
                }
                if let Expr::Group(group) = &item.expr {
                    group.iter().for_each(|inner| search(inner, place, found));
                }
            }
        }
    }
}

impl Target {
    /// There is none before an empty sequence, where a guard has nothing to look for.
    fn before(sequence: &Sequence) -> Option<Self> {
        let items = sequence.items.clone();
        (!items.is_empty()).then_some(Self { place: sequence.loc, wraps: false, length: items.len(), items })
    }

    fn around(item: &Item, items: Vec<Item>) -> Self {
        Self { place: item.loc, wraps: true, length: items.len(), items }
    }

    fn guard(&self) -> Guard {
        let loc = Loc { end: self.place.start, ..self.place };
        let part = match &self.items[..self.length] {
            [only] => only.clone(),
            items => Item::new(Expr::Group(vec![Sequence::new(items.to_vec(), loc)]), loc),
        };
        Guard { is_negated: false, part, loc }
    }

    /// Puts the guard into `grammar`.
    pub fn apply(&self, grammar: &mut Grammar) {
        grammar.productions.iter_mut().for_each(|production| self.apply_in(&mut production.body));
    }

    fn apply_in(&self, sequence: &mut Sequence) {
        if !self.wraps && sequence.loc == self.place {
            return sequence.guards.push(self.guard());
        }
        sequence.items.iter_mut().for_each(|item| self.apply_to(item));
    }

    fn apply_to(&self, item: &mut Item) {
        if self.wraps && item.loc == self.place {
            let inner = Item { value: None, span: None, ..item.clone() };
            item.except.clear();
            item.expr =
                Expr::Group(vec![Sequence { guards: vec![self.guard()], ..Sequence::new(vec![inner], item.loc) }]);
            return;
        }
        match &mut item.expr {
            Expr::Symbol(_) => {}
            Expr::Group(group) => group.iter_mut().for_each(|sequence| self.apply_in(sequence)),
            Expr::Optional(element) => self.apply_to(element),
            Expr::Repeat { element, separator, .. } => {
                [element].into_iter().chain(separator).for_each(|item| self.apply_to(item));
            }
        }
    }

    /// The edit that puts it into the text.
    pub fn change(&self, printer: Printer<'_>) -> Change {
        let (open, close) = if self.wraps { ("(", ")") } else { ("", "") };
        Change::Around(self.place, format!("{open}{} ", printer.guard(&self.guard())), close.into())
    }

    /// Such as ``put `&a` before `a b` ``.
    pub fn deed(&self, grammar: &Grammar) -> String {
        let printer = Printer::language(grammar);
        let guard = printer.guard(&self.guard());
        let first = printer.item(&self.items[0]);
        if self.wraps {
            return format!("write `({guard} {first})` for `{first}`");
        }
        let words =
            Vec::from_iter(self.items.iter().filter(|item| self.place.covers(item.loc)).map(|item| printer.item(item)));
        format!("put `{guard}` before `{}`", words.join(" "))
    }
}
