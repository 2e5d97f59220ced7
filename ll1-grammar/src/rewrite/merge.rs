//! Lets alternatives share a loop although they group its symbols differently.
//!
//! `x ("," x)*` and `(x ",")*` take the same tokens in step, but the markers that drop their values fall at different
//! places, and would pile up while the choice is open. Since nobody reads those values, only the boundaries between
//! them matter. So the symbols that all alternatives drop together are joined at once, and the waiting markers of each
//! are spelt anew. Then the same few bodies come round again, as the states of a subset construction do.

use super::Rewriter;
use crate::bnf::{Alt, Build, Marker, Shape, Sym};
use crate::ids::{MarkerId, ShapeId};
use ll1_syntax::source::Loc;
use std::collections::BTreeSet;

/// The most markers that may wait at the start of a body.
const MOST_WAITING: usize = 200;

/// A value that waiting markers will make.
enum Value {
    /// One that is on the stack already, so far from the top.
    Ready(usize),
    /// That of a marker that drops these. None of them is such a value itself.
    Dropped(Vec<Value>),
    /// That of any other marker.
    Built(MarkerId, Vec<Value>),
}

/// The shapes of the values on the stack that some marker reaches, the top first.
type Stack = Vec<ShapeId>;

impl Value {
    /// Adds each depth whose value is dropped together with the one under it.
    fn joints(&self, joints: &mut BTreeSet<usize>) {
        let (Self::Dropped(parts) | Self::Built(_, parts)) = self else { return };
        parts.iter().for_each(|part| part.joints(joints));
        for pair in parts.windows(2).filter(|_| matches!(self, Self::Dropped(_))) {
            if let [Self::Ready(_), Self::Ready(upper)] = pair {
                joints.insert(*upper);
            }
        }
    }

    /// Its width on the stack once the `joints` are closed.
    fn width(&self, joints: &BTreeSet<usize>) -> usize {
        match self {
            Self::Ready(depth) => usize::from(!joints.contains(depth)),
            Self::Dropped(parts) | Self::Built(_, parts) => parts.iter().map(|part| part.width(joints)).sum(),
        }
    }
}

/// Writes markers, and follows what they do to the stack.
struct Speller<'r, 'a> {
    rewriter: &'r mut Rewriter<'a>,
    joints: &'r BTreeSet<usize>,
    /// The shapes on the stack, the top last.
    stack: Vec<ShapeId>,
    markers: Vec<Sym>,
    loc: Loc,
}

impl Speller<'_, '_> {
    /// Joins `count` values from place `at`, as the marker `like` does, or else by dropping them.
    fn join(&mut self, like: Option<MarkerId>, at: usize, count: usize) {
        let bnf = &mut self.rewriter.bnf;
        let (inputs, over) = (self.stack[at..at + count].to_vec(), self.stack[at + count..].to_vec());
        let unit = bnf.shapes.intern(Shape::Tuple(Vec::new()));
        if like.is_none() && inputs == [unit] {
            return;
        }
        let (build, output) = like.map_or((Build::Pick(Vec::new()), unit), |like| {
            (bnf.markers[like].build.clone(), bnf.markers[like].output)
        });
        let marker = bnf.markers.intern(Marker { build, inputs, output, over });
        let origin = like.map_or(self.loc, |like| bnf.origins[&like]);
        bnf.origins.entry(marker).or_insert(origin);
        self.markers.push(Sym::Mark(marker));
        self.rewriter.spend(self.stack.len() - at + 1);
        self.stack.splice(at..at + count, [output]);
    }

    /// Makes `values`, which start at place `at`, and returns how many there then are.
    fn make(&mut self, values: &[Value], at: usize) -> usize {
        values.iter().fold(0, |made, value| {
            let (like, parts) = match value {
                Value::Ready(_) => return made + value.width(self.joints),
                Value::Dropped(parts) => (None, parts),
                Value::Built(marker, parts) => (Some(*marker), parts),
            };
            let count = self.make(parts, at + made);
            self.join(like, at + made, count);
            made + 1
        })
    }

    /// The same for the top of the stack. Drops come last, so that markers which all alternatives share come first.
    fn make_top(&mut self, values: &[Value]) {
        let mut at = self.stack.len() - values.iter().map(|value| value.width(self.joints)).sum::<usize>();
        let mut drops = Vec::new();
        for value in values {
            at += match value {
                Value::Dropped(parts) => {
                    let count = self.make(parts, at);
                    drops.push((at, count));
                    count
                }
                _ => self.make(std::slice::from_ref(value), at),
            };
        }
        drops.into_iter().rev().for_each(|(at, count)| self.join(None, at, count));
    }
}

impl Rewriter<'_> {
    /// Spells the markers at the start of `alts` in one way, and returns those that join what all of them drop.
    pub(super) fn merge_drops(&mut self, alts: &mut [Alt]) -> Vec<Sym> {
        let waiting = |alt: &Alt| alt.body.iter().map_while(|symbol| symbol.marker()).collect::<Vec<_>>();
        if alts.iter().any(|alt| waiting(alt).len() > MOST_WAITING) {
            return Vec::new();
        }
        let mut stack = Stack::new();
        let pending: Vec<Vec<Value>> = alts.iter().map(|alt| self.values(&waiting(alt), &mut stack)).collect();
        let own_joints = pending.iter().map(|values| {
            let mut joints = BTreeSet::new();
            values.iter().for_each(|value| value.joints(&mut joints));
            joints
        });
        let joints = own_joints.reduce(|common, own| &common & &own).unwrap_or_default();

        let (depths, loc) = (stack.len(), alts[0].loc);
        stack.reverse();
        let mut speller = Speller { rewriter: self, joints: &joints, stack, markers: Vec::new(), loc };
        for run in Vec::from_iter(&joints).chunk_by(|upper, lower| **upper + 1 == **lower) {
            speller.join(None, depths - 2 - run[run.len() - 1], run.len() + 1);
        }
        let (common, joined) = (std::mem::take(&mut speller.markers), speller.stack.clone());
        for (alt, values) in alts.iter_mut().zip(&pending) {
            speller.stack.clone_from(&joined);
            speller.make_top(values);
            alt.body.splice(..waiting(alt).len(), speller.markers.drain(..));
        }
        common
    }

    /// What `markers` make of the top of the stack, lowest first. `stack` gains the shapes that they reach.
    fn values(&self, markers: &[MarkerId], stack: &mut Stack) -> Vec<Value> {
        let (mut values, mut reached) = (Vec::new(), 0);
        for &id in markers {
            let marker @ Marker { build, inputs, output, .. } = &self.bnf.markers[id];
            for shape in marker.shapes().rev().skip(values.len()) {
                stack.extend((stack.len() == reached).then_some(shape));
                values.insert(0, Value::Ready(reached));
                reached += 1;
            }
            let place = marker.window().inputs_in(values.len());
            let parts: Vec<Value> = values.drain(place.clone()).collect();
            // Open lists share a stack of elements, so one has to end in its turn.
            let drops = *build == Build::Pick(Vec::new())
                && self.bnf.shapes[*output] == Shape::Tuple(Vec::new())
                && !inputs.iter().any(|&shape| matches!(self.bnf.shapes[shape], Shape::OpenList(_)));
            let flat = |part| if let Value::Dropped(inner) = part { inner } else { vec![part] };
            let value = if drops {
                Value::Dropped(parts.into_iter().flat_map(flat).collect())
            } else {
                Value::Built(id, parts)
            };
            values.insert(place.start, value);
        }
        values
    }
}
