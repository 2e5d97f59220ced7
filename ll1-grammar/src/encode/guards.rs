//! Encodes the guards, and each choice that they make as a chain of tests.

use crate::analysis::{Analysed, Choice};
use crate::bnf::{Bnf, Role};
use crate::ids::NonterminalId;
use ll1_runtime::__private::{FIRST_TEST, GuardInfo, Guards, Op, Rest, Test};
use std::collections::HashMap;

/// The guards, and the tests so far.
pub(super) struct Tests {
    guards: Vec<GuardInfo>,
    all: Vec<Test>,
    cells: HashMap<Test, u32>,
}

impl Tests {
    /// Adds to `code` a body for each guard, which calls its part.
    pub fn new(bnf: &Bnf, code: &mut Vec<Op>) -> Self {
        let mut guards = Vec::new();
        for (id, rule) in bnf.nonterminals.entries() {
            if let Role::Guard { part, is_negated } = rule.role {
                guards.push(GuardInfo { nonterminal: id.0, address: code.len() as u32, is_negated });
                code.extend([Op::Call(part.0, false, Rest::Nothing), Op::Return]);
            }
        }
        Self { guards, all: Vec::new(), cells: HashMap::new() }
    }

    /// The cell for `choice`, given the `address` of each production. The chain is made from its end.
    pub fn cell(&mut self, choice: &Choice, address: impl Fn(Option<usize>) -> u32) -> u32 {
        let mut otherwise = address(choice.otherwise.first().copied());
        for (alt, condition) in choice.guarded.iter().rev() {
            for term in condition.terms.iter().rev() {
                let next = otherwise;
                otherwise = term.iter().rfold(address(Some(*alt)), |then, &guard| self.test(guard, then, next));
            }
        }
        otherwise
    }

    fn test(&mut self, guard: NonterminalId, then: u32, otherwise: u32) -> u32 {
        let guard = self.guards.partition_point(|other| other.nonterminal < guard.0) as u32;
        *self.cells.entry(Test { guard, then, otherwise }).or_insert_with_key(|&test| {
            self.all.push(test);
            FIRST_TEST + self.all.len() as u32 - 1
        })
    }

    pub fn finish(self, Analysed { bnf, analysis }: &Analysed) -> Guards {
        if self.guards.is_empty() {
            return Guards::NONE;
        }
        let starts = bnf.starts();
        let bodies = bnf.productions().into_iter().map(|(_, alt)| &alt.body).chain(&starts);
        let rests = bodies.flat_map(|body| (0..=body.len()).map(|place| &body[place..]));
        let can_end = rests.map(|rest| u8::from(analysis.is_freely_empty(rest))).collect();
        Guards { all: self.guards.into(), tests: self.all.into(), can_end }
    }
}
