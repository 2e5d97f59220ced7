//! The choices that guards make: for a row and a token, the guards on which each production depends.

use super::glance::Glance;
use super::{Analysed, Per, components};
use crate::bnf::{Role, Sym};
use crate::ids::{Id, NonterminalId, TokenId};
use ll1_syntax::limits;

/// It is met if all the guards of one of its terms hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Condition {
    /// In the order in which they are tried.
    pub terms: Vec<Vec<NonterminalId>>,
}

fn implies(term: &[NonterminalId], other: &[NonterminalId]) -> bool {
    other.iter().all(|guard| term.contains(guard))
}

impl Condition {
    fn constant(is_met: bool) -> Self {
        Self { terms: Vec::from_iter(is_met.then(Vec::new)) }
    }

    /// Whether it is met whatever the guards say.
    pub fn is_certain(&self) -> bool {
        self.terms.iter().any(Vec::is_empty)
    }

    /// Whether it has been cut to the most terms that are kept.
    pub(crate) fn is_too_large(&self) -> bool {
        self.terms.len() > limits::GUARD_TERMS
    }

    /// Whether `other` is met wherever it is.
    pub(crate) fn implies(&self, other: &Self) -> bool {
        self.terms.iter().all(|term| other.terms.iter().any(|weaker| implies(term, weaker)))
    }

    fn add(&mut self, term: Vec<NonterminalId>) {
        if !self.is_too_large() && !self.terms.iter().any(|known| implies(&term, known)) {
            self.terms.retain(|known| !implies(known, &term));
            self.terms.push(term);
        }
    }

    fn or(&mut self, other: Self) {
        other.terms.into_iter().for_each(|term| self.add(term));
    }

    fn and(&self, other: &Self) -> Self {
        let mut both = Self::default();
        for left in &self.terms {
            for right in &other.terms {
                both.add(left.iter().chain(right.iter().filter(|guard| !left.contains(guard))).copied().collect());
            }
        }
        both
    }
}

/// When some symbols take a token, and when they are empty before it.
#[derive(Clone, Debug, Default)]
struct Passage {
    takes: Condition,
    passes: Condition,
}

/// What a row does on a token.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    /// The first of these productions whose condition is met is taken.
    pub guarded: Vec<(usize, Condition)>,
    /// What is taken if none is. More than one is a conflict.
    pub otherwise: Vec<usize>,
}

/// The choices of a grammar. Where they take a token, `None` stands for one that no rule has.
pub struct Choices<'a> {
    lowered: &'a Analysed,
    /// Whether a guard can come first in it.
    guarded: Per<bool>,
    /// For each such nonterminal, the passage for each token and then that for `None`.
    passages: Per<Vec<Passage>>,
}

impl<'a> Choices<'a> {
    /// Works them out, each row after those that it can begin with.
    pub fn new(lowered: &'a Analysed) -> Self {
        let Analysed { bnf, analysis } = lowered;
        let guarded = bnf.nonterminals.map(|rule| rule.part().is_some());
        let mut this = Self { lowered, passages: guarded.map(|_| Vec::new()), guarded };
        if bnf.guards().next().is_none() {
            return this;
        }
        let mut order = components(&analysis.corners).concat();
        for &id in &order {
            this.guarded[id] |= analysis.corners[id].iter().any(|&corner| this.guarded[corner]);
        }
        order.retain(|&id| this.guarded[id]);
        for id in order {
            this.passages[id] = this.tokens().map(|token| this.row_passage(id, token)).collect();
        }
        this
    }

    /// Every token, and then `None`.
    pub fn tokens(&self) -> impl Iterator<Item = Option<TokenId>> + use<> {
        (0..self.lowered.bnf.token_count).map(|index| Some(TokenId::new(index))).chain([None])
    }

    /// Whether a guard can come first in `id`.
    pub fn is_guarded(&self, id: NonterminalId) -> bool {
        self.guarded[id]
    }

    /// Whether guards can decide in the row of `id`. One with a single production leaves that to the rows within it.
    pub fn decide_in(&self, id: NonterminalId) -> bool {
        let rule = &self.lowered.bnf.nonterminals[id];
        self.guarded[id] && (rule.alts.len() > 1 || rule.part().is_some())
    }

    /// The part of a guard before its first token.
    pub fn glance(&self, part: NonterminalId) -> Glance<'a> {
        Glance::start(self.lowered, part)
    }

    /// The same after one more token.
    pub fn glance_after(&self, glance: &Glance<'a>, token: Option<TokenId>) -> Glance<'a> {
        glance.after(self.lowered, token, |id, token| {
            if !self.decide_in(id) {
                return Some(self.lowered.ways(id, token));
            }
            let choice = self.of(id, Some(token));
            choice.guarded.is_empty().then_some(choice.otherwise)
        })
    }

    fn row_passage(&self, id: NonterminalId, token: Option<TokenId>) -> Passage {
        let rule = &self.lowered.bnf.nonterminals[id];
        let mut row = Passage::default();
        if let Role::Guard { part, is_negated } = rule.role {
            // The choices within the part may be still to come.
            let ways = |id, token| (!self.decide_in(id)).then(|| self.lowered.ways(id, token));
            row.passes = match self.glance(part).after(self.lowered, token, ways) {
                Glance::Matches => Condition::constant(!is_negated),
                Glance::Fails => Condition::constant(is_negated),
                Glance::Open(_) | Glance::Unknown => Condition { terms: vec![vec![id]] },
            };
            return row;
        }
        for alt in &rule.alts {
            let Passage { takes, passes } = self.passage(&alt.body, token);
            row.takes.or(takes);
            row.passes.or(passes);
        }
        row
    }

    fn passage(&self, symbols: &[Sym], token: Option<TokenId>) -> Passage {
        let Analysed { bnf, analysis } = self.lowered;
        let mut takes = Condition::default();
        let mut passes = Condition::constant(true);
        for &symbol in analysis.front(symbols) {
            let index = token.map_or(bnf.token_count, Id::index);
            if let Some(own) = symbol.callee().and_then(|id| self.passages[id].get(index)) {
                takes.or(passes.and(&own.takes));
                passes = passes.and(&own.passes);
                continue;
            }
            if token.is_some_and(|token| analysis.begins_with(&[symbol], token).is_some()) {
                takes.or(passes.clone());
            }
            if !analysis.derives_empty(&[symbol]) {
                passes.terms.clear();
            }
        }
        Passage { takes, passes }
    }

    /// The choice in a row where guards can decide.
    pub fn of(&self, id: NonterminalId, token: Option<TokenId>) -> Choice {
        let Analysed { bnf, analysis } = self.lowered;
        let mut choice = Choice::default();
        if bnf.nonterminals[id].part().is_some() {
            choice.add_guarded(0, self.passages[id][token.map_or(bnf.token_count, Id::index)].passes.clone());
            return choice.simplified();
        }
        let all = token.map_or(Vec::new(), |token| analysis.cell(id, token).alts);
        choice.otherwise = token.map_or(Vec::new(), |token| analysis.free_cell(id, token).alts);
        // At the end of a guard's part, any token can follow.
        let may_be_empty = all.is_empty() || token.is_some_and(|token| analysis.follow[id].contains(token));
        for (index, alt) in bnf.nonterminals[id].alts.iter().enumerate() {
            let is_candidate = if all.is_empty() { !analysis.is_freely_empty(&alt.body) } else { all.contains(&index) };
            if is_candidate && !choice.otherwise.contains(&index) {
                let Passage { mut takes, passes } = self.passage(&alt.body, token);
                takes.or(if may_be_empty { passes } else { Condition::default() });
                choice.add_guarded(index, takes);
            }
        }
        if choice.otherwise.is_empty() {
            choice.otherwise.extend(self.lowered.default_alt(id));
        }
        // An only way is taken at once, since its guards are asked within it too.
        if let ([(alt, _)], []) = (&choice.guarded[..], &choice.otherwise[..]) {
            return Choice { guarded: Vec::new(), otherwise: vec![*alt] };
        }
        choice.simplified()
    }
}

impl Choice {
    fn add_guarded(&mut self, alt: usize, condition: Condition) {
        self.guarded.extend((!condition.terms.is_empty()).then_some((alt, condition)));
    }

    /// Drops all that comes after a condition that is always met.
    fn simplified(mut self) -> Self {
        if let Some(index) = self.guarded.iter().position(|(_, condition)| condition.is_certain()) {
            self.otherwise = vec![self.guarded[index].0];
            self.guarded.truncate(index);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    /// The choice of `s` on each token: the guarded productions with the sizes of their terms, and then the other.
    fn choices(text: &str) -> Vec<String> {
        let sample = Sample::new(text);
        let choices = Choices::new(&sample.lowered);
        let describe = |token: TokenId| {
            let Choice { guarded, otherwise } = choices.of(sample.id("s"), Some(token));
            let sizes = |condition: &Condition| Vec::from_iter(condition.terms.iter().map(Vec::len));
            let guarded = Vec::from_iter(guarded.iter().map(|(alt, condition)| (*alt, sizes(condition))));
            format!("{} {guarded:?} {otherwise:?}", sample.grammar.tokens[token].name)
        };
        sample.grammar.tokens.ids().skip(1).map(describe).collect()
    }

    #[test]
    fn a_guard_is_not_asked_where_the_first_token_answers_it() {
        let found = choices(r#"pub s = &("a" "b" | "c") x "b" | x; x = "a" | "b" | "c";"#);
        assert_eq!(found, ["a [(0, [1])] [1]", "b [] [1]", "c [] [0]"]);
    }

    #[test]
    fn a_rule_is_open_where_any_of_its_ways_is() {
        let found = choices(r#"pub s = "a" | x; x = &("a" "a") "a" "a" | &("a" "a" "a") !("a" "a" "a" "a") "a";"#);
        assert_eq!(found, ["a [(1, [1, 2])] [0]"]);
    }
}
