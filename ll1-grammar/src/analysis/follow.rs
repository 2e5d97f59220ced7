//! FOLLOW.

use super::graph::fixed_point;
use super::{Analysis, Per};
use crate::bnf::{Bnf, Sym};
use crate::ids::{NonterminalId, TokenId, TokenSet};

/// The end of input follows each entry point. For each `A -> α B β` that an entry point leads to, FOLLOW(`B`) holds
/// FIRST(`β`), and if `β` is nullable also FOLLOW(`A`).
pub(super) fn follow(bnf: &Bnf, analysis: &Analysis) -> Per<TokenSet> {
    let mut follow = bnf.nonterminals.map(|_| bnf.no_tokens());
    let mut ends: Per<Vec<NonterminalId>> = bnf.nonterminals.map(|_| Vec::new());
    bnf.entries.iter().for_each(|&entry| follow[entry].insert(TokenId::END));
    for (head, rule) in bnf.nonterminals.entries().filter(|&(head, _)| analysis.reachable[head]) {
        for alt in &rule.alts {
            // FIRST of what comes after the symbol at hand, and whether that is nullable.
            let (mut after, mut at_end) = (bnf.no_tokens(), true);
            for &symbol in alt.body.iter().rev() {
                if let Sym::Call(callee) = symbol {
                    follow[callee].add_all(&after);
                    ends[callee].extend(at_end.then_some(head));
                }
                if analysis.derives_empty(&[symbol]) {
                    if let Sym::Call(callee) = symbol {
                        after.add_all(&analysis.first[callee]);
                    }
                } else {
                    (after, at_end) = (analysis.first_of(bnf, &[symbol]), false);
                }
            }
        }
    }
    fixed_point(&ends, |id| {
        let mut inherited = bnf.no_tokens();
        ends[id].iter().for_each(|&head| _ = inherited.add_all(&follow[head]));
        follow[id].add_all(&inherited)
    });
    follow
}

#[cfg(test)]
mod tests {
    use crate::testing::{EXPRESSIONS, Sample};

    #[test]
    fn follow_of_expressions() {
        let sample = Sample::new(EXPRESSIONS);
        let follow = |name| sample.names(&sample.lowered.analysis.follow[sample.id(name)]);
        assert_eq!(["E", "E'", "T", "F"].map(follow), [") $", ") $", "+ ) $", "+ * ) $"]);
    }

    #[test]
    fn an_unreachable_rule_adds_nothing() {
        let sample = Sample::new(r#"pub s = a "x"; a = "a"; unused = a "y";"#);
        assert_eq!(sample.names(&sample.lowered.analysis.follow[sample.id("a")]), "x");
    }
}
