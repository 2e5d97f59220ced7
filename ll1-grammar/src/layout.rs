//! Decides which nonterminals are functions of a recursive-descent parser, and which calls count towards its depth.
//!
//! The table driver takes its count of depth from here too, so both back ends stop at the same token.

use crate::analysis::{Per, components, is_cycle};
use crate::bnf::{Bnf, Role, Sym};
use crate::ids::NonterminalId;

/// The most helpers that are written inside each other.
const DEEPEST_INLINE: usize = 48;

/// How a lowered grammar maps to functions.
#[derive(Debug)]
pub struct Layout {
    /// Whether it is a helper that is written out at its one call. Other calls of it are jumps to its start.
    pub inline: Per<bool>,
    /// Whether it is an inline helper that such a jump makes a loop.
    pub loops: Per<bool>,
    /// Whether it can call itself.
    pub recursive: Per<bool>,
    /// Whether the function that it is written in has symbols left to parse after it.
    followed: Per<bool>,
}

impl Layout {
    /// The layout of `bnf`.
    pub fn new(bnf: &Bnf) -> Self {
        let all = |value: bool| bnf.nonterminals.map(|_| value);
        let inline = bnf.nonterminals.map(|rule| !matches!(rule.role, Role::Rule | Role::Operand));
        let mut layout = Self { inline, loops: all(false), recursive: all(false), followed: all(false) };
        loop {
            let mut walk = Walk { bnf, layout: &mut layout, seen: all(false), path: Vec::new(), outlined: Vec::new() };
            for id in bnf.nonterminals.ids() {
                if !walk.layout.inline[id] {
                    walk.visit(id);
                }
            }
            let outlined = walk.outlined;
            if outlined.is_empty() {
                break;
            }
            outlined.into_iter().for_each(|id| layout.inline[id] = false);
            (layout.loops, layout.followed) = (all(false), all(false));
        }
        let calls = bnf.nonterminals.map(|rule| rule.calls().collect());
        components(&calls)
            .into_iter()
            .filter(|group| is_cycle(&calls, group))
            .flatten()
            .for_each(|id| layout.recursive[id] = true);
        layout
    }

    /// Whether a call of `callee` in a body of `caller`, with `rest` after it, goes one level deeper.
    pub fn is_deeper(&self, caller: NonterminalId, callee: NonterminalId, rest: &[Sym]) -> bool {
        self.recursive[callee]
            && !self.inline[callee]
            && (self.followed[caller] || rest.iter().any(|symbol| symbol.is_real()))
    }
}

/// Goes through a function and the helpers inside it, to find those that must be functions after all.
struct Walk<'a> {
    bnf: &'a Bnf,
    layout: &'a mut Layout,
    seen: Per<bool>,
    /// The open helpers, and whether each was called as the last symbol of a body.
    path: Vec<(NonterminalId, bool)>,
    outlined: Vec<NonterminalId>,
}

impl Walk<'_> {
    fn visit(&mut self, id: NonterminalId) {
        for body in self.bnf.nonterminals[id].alts.iter().map(|alt| &alt.body) {
            for (place, symbol) in body.iter().enumerate() {
                let Some(callee) = symbol.callee().filter(|&callee| self.layout.inline[callee]) else { continue };
                let rest = &body[place + 1..];
                let open = self.path.iter().position(|&(open, _)| open == callee);
                if open.is_some_and(|open| rest.is_empty() && self.path[open + 1..].iter().all(|&(_, last)| last)) {
                    self.layout.loops[callee] = true;
                } else if self.seen[callee] || self.path.len() == DEEPEST_INLINE {
                    self.outlined.push(callee);
                } else {
                    self.seen[callee] = true;
                    self.layout.followed[callee] =
                        self.layout.followed[id] || rest.iter().any(|symbol| symbol.is_real());
                    self.path.push((callee, rest.is_empty()));
                    self.visit(callee);
                    self.path.pop();
                }
            }
        }
    }
}
