//! Finds where a parser that builds a tree can end a production in one step.
//!
//! In `sum = term ("+" term)*`, the lookahead after `term` is mostly no `+`. The parser would then still begin a list,
//! expand the loop to nothing and make the node. For a tree, one marker does all that. A lone name under a dozen such
//! rules saves those steps a dozen times.

use crate::analysis::{Analysed, Choices};
use crate::bnf::{Build, Marker, Role, Sym};
use crate::ids::{NonterminalId, TokenSet};
use crate::layout::Layout;
use ll1_runtime::__private::{MarkerInfo, NONE};
use ll1_syntax::model::Grammar;

/// The symbols that are looked at for one ending.
const MOST_SYMBOLS: usize = 64;

/// What the rest of a body comes to if it takes no input.
pub struct Ending<'a> {
    /// The tokens for which it does take some.
    pub unless: TokenSet,
    /// How many of the symbols before it become one.
    pub inputs: usize,
    /// The marker that makes a node of them, if there is one.
    pub node: Option<&'a Marker>,
    /// Whether that node is sure to give way to its only child.
    pub collapses: bool,
}

impl Ending<'_> {
    /// The one marker that does it.
    pub(super) fn marker(&self, grammar: &Grammar) -> MarkerInfo {
        let production = self.node.filter(|_| !self.collapses).and_then(Marker::production);
        let may_collapse = production.is_some_and(|id| grammar.collapses(id));
        MarkerInfo::new(production.map_or(NONE, |id| id.0), self.inputs as u32, 0, false, may_collapse)
    }
}

/// What endings are worked out from.
pub struct Endings<'a> {
    /// The grammar as it is written.
    pub grammar: &'a Grammar,
    /// The grammar that runs.
    pub lowered: &'a Analysed,
    /// Its functions.
    pub layout: &'a Layout,
    /// Its guarded choices.
    pub choices: &'a Choices<'a>,
}

/// The stack of finished symbols, while the rest of a body runs.
struct Run<'a> {
    ending: Ending<'a>,
    /// The symbols on top that the rest has made. They are all empty.
    empty: usize,
    seen: usize,
}

impl<'a> Endings<'a> {
    /// The ending at each address of the encoded bodies.
    pub(super) fn all(&self) -> Vec<Option<Ending<'a>>> {
        let mut all = Vec::new();
        for (head, alt) in self.lowered.bnf.productions() {
            all.extend((0..=alt.body.len()).map(|place| self.of(head, &alt.body, place)));
        }
        all
    }

    /// The ending at a `place` in a `body` of `head`, if that follows a call and one marker can save steps there.
    pub fn of(&self, head: NonterminalId, body: &[Sym], place: usize) -> Option<Ending<'a>> {
        let bnf = &self.lowered.bnf;
        let callee = body[..place].last()?.callee()?;
        let ending = Ending { unless: TokenSet::new(bnf.token_count), inputs: 1, node: None, collapses: false };
        let mut run = Run { ending, empty: 0, seen: 0 };
        self.pass(head, &body[place..], &mut run)?;

        let Run { mut ending, empty, seen } = run;
        let is_one_node = ending.inputs == 1 && bnf.nonterminals[callee].role == Role::Rule;
        let production = ending.node.and_then(Marker::production);
        ending.collapses = is_one_node && production.is_some_and(|id| self.grammar.collapses(id));
        (empty == 0 && seen > 0).then_some(ending)
    }

    /// Runs `symbols` as if no token selected anything. It fails at what the one marker could not do.
    fn pass(&self, head: NonterminalId, symbols: &[Sym], run: &mut Run<'a>) -> Option<()> {
        let Analysed { bnf, analysis } = self.lowered;
        for (place, &symbol) in symbols.iter().enumerate() {
            run.seen = Some(run.seen + 1).filter(|&seen| seen <= MOST_SYMBOLS)?;
            match symbol {
                Sym::Token(_) => return None,
                Sym::Mark(marker) => run.mark(&bnf.markers[marker])?,
                Sym::Call(callee) => {
                    let rule = &bnf.nonterminals[callee];
                    let is_tested = self.choices.decide_in(callee) || matches!(rule.role, Role::Refuse(_));
                    if is_tested || self.layout.is_deeper(head, callee, &symbols[place + 1..]) {
                        return None;
                    }
                    let default = self.lowered.default_alt(callee)?;
                    for alt in (0..rule.alts.len()).filter(|&alt| alt != default) {
                        analysis.predict[callee][alt].iter().for_each(|token| run.ending.unless.insert(token));
                    }
                    self.pass(callee, &rule.alts[default].body, run)?;
                }
            }
        }
        Some(())
    }
}

impl<'a> Run<'a> {
    fn mark(&mut self, marker: &'a Marker) -> Option<()> {
        if self.ending.node.is_some() || !marker.over.is_empty() || matches!(marker.build, Build::Rename(_)) {
            return None;
        }
        let inputs = marker.inputs.len();
        if inputs > self.empty {
            self.ending.inputs += inputs - self.empty - 1;
            self.empty = 0;
        } else {
            self.empty = self.empty - inputs + 1;
        }
        self.ending.node = marker.production().map(|_| marker);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    /// For the first production, the number of tokens that go on after its first symbol, and the inputs of the ending.
    fn ending(grammar: &str) -> Option<(usize, usize)> {
        let Sample { grammar, lowered, .. } = &Sample::new(grammar);
        let endings = Endings { grammar, lowered, layout: &Layout::new(&lowered.bnf), choices: &Choices::new(lowered) };
        let head = lowered.bnf.entries[0];
        let ending = endings.of(head, &lowered.bnf.nonterminals[head].alts[0].body, 1)?;
        Some((ending.unless.iter().count(), ending.inputs))
    }

    #[test]
    fn loops_and_options_can_be_left_out_and_nodes_cannot() {
        assert_eq!(ending(r#"pub s = t (("+" | "-") t)* "!"?; t = "x";"#), Some((3, 1)));
        assert_eq!(ending(r#"pub s = t "+"* "!"; t = "x";"#), None);
        assert_eq!(ending(r#"pub s = t u; t = "x"; u = "y"?;"#), None);
    }
}
