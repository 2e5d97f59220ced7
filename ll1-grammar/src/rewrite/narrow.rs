//! Prepares for `option ordered`: factors single cells, so that order decides where the choice is still open and no
//! earlier.

use super::Rewriter;
use super::absorb::Greed;
use super::factor::Reach;
use super::resolve::EFFORT;
use crate::bnf::{Alt, Sym};
use crate::ids::{NonterminalId, TokenId};
use std::collections::HashSet;

impl Rewriter<'_> {
    /// Factors each cell with a conflict that can be factored by itself.
    pub(super) fn narrow(mut self) -> Self {
        let mut effort = EFFORT;
        for id in self.conflicted(Greed::Always) {
            let mut tried = HashSet::new();
            while effort > 0 && self.analysis.reachable[id] && !self.deadline.is_reached() {
                let Some(token) = self.shared_starts(id).iter().find(|&token| tried.insert(token)) else { break };
                self = self.narrowed(id, token, &mut effort).unwrap_or(self);
            }
        }
        self
    }

    /// A copy in which the alternatives of `id` that begin with `token` are one.
    fn narrowed(&self, id: NonterminalId, token: TokenId, effort: &mut usize) -> Option<Self> {
        let first_new = self.bnf.nonterminals.len();
        let mut this = self.copy();
        this.factor(id, Reach::Cell(token));
        *effort = effort.saturating_sub(this.bnf.size());
        if this.budget == 0 {
            return None;
        }
        this.review();

        // Where two alternatives are that token and no more, the choice lies on it.
        let is_whole = |alt: &Alt| match Vec::from_iter(alt.symbols())[..] {
            [first, Sym::Call(rest)] => first == Sym::Token(token) && this.empty_alts(rest).len() > 1,
            _ => false,
        };
        let helpers = this.active(&[], first_new);
        let is_factored = !this.shared_starts(id).contains(token)
            && helpers.into_iter().all(|helper| this.shared_starts(helper).is_empty());
        (is_factored && !this.bnf.nonterminals[id].alts.iter().any(is_whole)).then_some(this)
    }
}
