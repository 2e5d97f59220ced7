//! Answers guards on a prefix of an input. Where the prefix is too short for that, an answer is `None`.

use crate::analysis::{Analysed, Choice, Choices, Per};
use crate::bnf::{Role, Sym};
use crate::ids::{NonterminalId, TokenId, TokenSet};
use crate::work::Work;
use fnv::FnvHashMap;

/// Whether a guard holds. The order is that in which `and` is the least, and `or` the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Answer {
    No,
    /// Its part has a conflict, so it counts both ways.
    Either,
    Yes,
}

pub(super) struct Guards<'a> {
    grammar: &'a Analysed,
    pub choices: Choices<'a>,
    cells: FnvHashMap<(NonterminalId, TokenId), Choice>,
    answers: FnvHashMap<(NonterminalId, Vec<TokenId>), Option<Answer>>,
    work: &'a Work,
}

impl<'a> Guards<'a> {
    /// Those of `grammar`, if it has any. With left recursion, no part could be parsed.
    pub fn new(grammar: &'a Analysed, work: &'a Work) -> Option<Self> {
        grammar.bnf.guards().next().filter(|_| grammar.analysis.left_cycles.is_empty())?;
        let choices = Choices::new(grammar);
        let rows = grammar.bnf.nonterminals.ids().filter(|&id| choices.is_guarded(id));
        work.add(rows.count() * grammar.bnf.token_count);
        Some(Self { grammar, choices, cells: FnvHashMap::default(), answers: FnvHashMap::default(), work })
    }

    /// The productions of `id` that are taken where the tokens `ahead` come next.
    pub fn ways(&mut self, id: NonterminalId, ahead: &[TokenId]) -> Option<Vec<usize>> {
        let &token = ahead.first()?;
        if !self.choices.decide_in(id) {
            return Some(self.grammar.ways(id, token));
        }
        let choice = self.cells.entry((id, token)).or_insert_with(|| self.choices.of(id, Some(token))).clone();
        let mut ways = Vec::new();
        for (alt, condition) in choice.guarded {
            let answer = self.any_term(&condition.terms, ahead)?;
            ways.extend((answer != Answer::No).then_some(alt));
            if answer == Answer::Yes {
                return Some(ways);
            }
        }
        Some([ways, choice.otherwise].concat())
    }

    fn any_term(&mut self, terms: &[Vec<NonterminalId>], ahead: &[TokenId]) -> Option<Answer> {
        let mut any = Answer::No;
        for term in terms {
            let mut all = Answer::Yes;
            for &guard in term {
                if any != Answer::Yes && all != Answer::No {
                    all = all.min(self.answer(guard, ahead)?);
                }
            }
            any = any.max(all);
        }
        Some(any)
    }

    /// Whether `id` is empty before the tokens `ahead`, given those before which each row without guards is.
    pub fn vanishes(&mut self, id: NonterminalId, ahead: &[TokenId], plain: &Per<TokenSet>) -> Option<bool> {
        let Analysed { bnf, analysis } = self.grammar;
        if !self.choices.is_guarded(id) || !analysis.nullable[id] {
            return Some(plain[id].contains(*ahead.first()?));
        }
        for alt in self.ways(id, ahead)? {
            let body = &bnf.nonterminals[id].alts[alt].body;
            let mut is_empty = analysis.derives_empty(body);
            for callee in body.iter().filter_map(|symbol| symbol.callee()) {
                is_empty = is_empty && self.vanishes(callee, ahead, plain)?;
            }
            if is_empty {
                return Some(true);
            }
        }
        Some(false)
    }

    fn answer(&mut self, guard: NonterminalId, ahead: &[TokenId]) -> Option<Answer> {
        let Role::Guard { part, is_negated } = self.grammar.bnf.nonterminals[guard].role else { return None };
        let key = (guard, ahead.to_vec());
        if let Some(&known) = self.answers.get(&key) {
            return known;
        }
        let answer = self.matches(part, ahead).map(|matches| match matches {
            Answer::Yes if is_negated => Answer::No,
            Answer::No if is_negated => Answer::Yes,
            same => same,
        });
        self.answers.insert(key, answer);
        answer
    }

    fn matches(&mut self, part: NonterminalId, mut ahead: &[TokenId]) -> Option<Answer> {
        let Analysed { bnf, analysis } = self.grammar;
        let mut stack = vec![Sym::Call(part)];
        while !analysis.is_freely_empty(&stack) {
            self.work.add(2);
            match stack.pop()? {
                Sym::Token(token) if token == *ahead.first()? => ahead = &ahead[1..],
                Sym::Token(_) => return Some(Answer::No),
                Sym::Call(id) => match self.ways(id, ahead)?[..] {
                    [] => return Some(Answer::No),
                    [alt] => stack.extend(bnf.nonterminals[id].alts[alt].symbols().rev()),
                    _ => return Some(Answer::Either),
                },
                Sym::Mark(_) => {}
            }
        }
        Some(Answer::Yes)
    }
}
