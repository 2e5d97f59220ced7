//! Parses the part of a guard at compile time, a token at a time.

use super::Analysed;
use crate::bnf::Sym;
use crate::ids::{NonterminalId, TokenId};

/// How far some tokens get in the part of a guard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Glance<'a> {
    /// It could end with them.
    Matches,
    /// It cannot begin with them.
    Fails,
    /// The rests of the bodies that are open, outermost first.
    Open(Vec<&'a [Sym]>),
    /// That depends on another guard, or on a conflict.
    Unknown,
}

impl<'a> Glance<'a> {
    /// Before the first token of `part`.
    pub(super) fn start(lowered: &'a Analysed, part: NonterminalId) -> Self {
        match &lowered.bnf.nonterminals[part].alts[..] {
            [] => Self::Fails,
            [only] => Self::at(lowered, vec![&only.body]),
            _ => Self::Unknown,
        }
    }

    fn at(lowered: &Analysed, rests: Vec<&'a [Sym]>) -> Self {
        if rests.iter().all(|rest| lowered.analysis.is_freely_empty(rest)) { Self::Matches } else { Self::Open(rests) }
    }

    /// The same without the rests that are only markers, so that like ones are equal.
    #[must_use]
    pub fn without_markers(mut self) -> Self {
        if let Self::Open(rests) = &mut self {
            rests.retain(|rest| rest.iter().any(|symbol| symbol.is_real()));
        }
        self
    }

    /// After one more token. `None` stands for one that no rule has. `ways` gives the productions that a row
    /// takes on a token, unless that depends on a guard.
    pub(super) fn after(
        &self,
        lowered: &'a Analysed,
        token: Option<TokenId>,
        ways: impl Fn(NonterminalId, TokenId) -> Option<Vec<usize>>,
    ) -> Self {
        let Analysed { bnf, analysis } = lowered;
        let Self::Open(rests) = self else { return self.clone() };
        let symbols = Vec::from_iter(rests.iter().rev().copied().flatten().copied());
        let Some(token) = token.filter(|&token| analysis.begins_with(&symbols, token).is_some()) else {
            return if analysis.derives_empty(&symbols) { Self::Unknown } else { Self::Fails };
        };
        let mut rests = rests.clone();
        while let Some(rest) = rests.pop() {
            let Some((&symbol, rest)) = rest.split_first() else { continue };
            rests.push(rest);
            match symbol {
                Sym::Token(next) if next == token => return Self::at(lowered, rests),
                Sym::Token(_) => break,
                Sym::Mark(_) => {}
                Sym::Call(id) => {
                    let alt = match ways(id, token).as_deref() {
                        Some([]) => break,
                        Some(&[alt]) if analysis.left_cycles.is_empty() => alt,
                        _ => return Self::Unknown,
                    };
                    rests.push(&bnf.nonterminals[id].alts[alt].body);
                }
            }
        }
        Self::Fails
    }
}
