//! Random sentences of bounded length.

use super::MOST_TOKENS;
use fastrand::Rng;
use ll1_grammar::analysis::Analysed;
use ll1_grammar::analysis::Approaches;
use ll1_grammar::bnf::{Bnf, Sym};
use ll1_grammar::{NonterminalId, TokenId};

pub struct Deriver {
    grammar: Analysed,
    contexts: Approaches,
}

impl Deriver {
    /// Derives from the first entry point of `bnf`, with only the tokens that are `usable`.
    pub fn new(bnf: &Bnf, usable: impl Fn(TokenId) -> bool) -> Self {
        let mut bnf = bnf.clone();
        let is_usable = |symbol: &Sym| !matches!(*symbol, Sym::Token(token) if !usable(token));
        bnf.nonterminals.iter_mut().for_each(|rule| rule.alts.retain(|alt| alt.body.iter().all(is_usable)));
        let grammar = Analysed::new(bnf);
        Self { contexts: grammar.analysis.contexts(&grammar.bnf, &grammar.bnf.entries[..1], TokenId::END), grammar }
    }

    fn start(&self) -> [Sym; 1] {
        [Sym::Call(self.grammar.bnf.entries[0])]
    }

    /// The tokens in a shortest sentence.
    pub fn shortest(&self) -> Option<u64> {
        self.grammar.analysis.min_length(&self.start())
    }

    /// A sentence of at most `size` tokens, or else a shortest one.
    pub fn sentence(&self, size: u64, rng: &mut Rng) -> Vec<TokenId> {
        self.derive(&self.start(), size, rng).unwrap_or_default()
    }

    /// The same, by way of the production of `head` with this number.
    pub fn sentence_through(
        &self,
        head: NonterminalId,
        number: usize,
        size: u64,
        rng: &mut Rng,
    ) -> Option<Vec<TokenId>> {
        let alt = self.grammar.bnf.nonterminals[head].alts.iter().find(|alt| alt.number == number)?;
        let (_, path) = self.contexts.path(head, false)?;
        let (before, after): (Vec<_>, Vec<_>) = path.iter().map(|&context| self.grammar.bnf.around(context)).unzip();
        let form: Vec<Sym> =
            before.into_iter().chain([&alt.body[..]]).chain(after.into_iter().rev()).flatten().copied().collect();
        self.derive(&form, size, rng)
    }

    fn derive(&self, form: &[Sym], size: u64, rng: &mut Rng) -> Option<Vec<TokenId>> {
        let Analysed { bnf, analysis } = &self.grammar;
        let least = analysis.min_length(form).filter(|&least| least <= MOST_TOKENS)?;
        // Each symbol has some tokens to spend beyond its fewest, and passes on those that it leaves.
        let (mut tokens, mut stack, mut spare) = (Vec::new(), Vec::new(), 0);
        push(&mut stack, form, size.saturating_sub(least), rng);
        while let Some((symbol, share)) = stack.pop() {
            spare += share;
            match symbol {
                Sym::Token(token) => tokens.push(token),
                Sym::Call(id) if analysis.nullable[id] && spare == 0 => {}
                Sym::Call(id) => {
                    let least = analysis.shortest[id]?.length;
                    let extra = |body| Some(analysis.min_length(body)? - least).filter(|&extra| extra <= spare);
                    let fitting =
                        bnf.nonterminals[id].alts.iter().filter_map(|alt| Some((&alt.body, extra(&alt.body)?)));
                    // With tokens to spend, a body that can grow is likelier.
                    let weight = |body: &[Sym]| {
                        if body.iter().any(|symbol| symbol.callee().is_some()) {
                            2 + spare.min(12) as usize / 4
                        } else {
                            2
                        }
                    };
                    let choices: Vec<_> =
                        fitting.flat_map(|(body, extra)| std::iter::repeat_n((body, extra), weight(body))).collect();
                    let (body, extra) = rng.choice(choices)?;
                    spare = push(&mut stack, body, spare - extra, rng);
                }
                Sym::Mark(_) => {}
            }
        }
        Some(tokens)
    }
}

/// Pushes `symbols`, sharing `spare` tokens among their nonterminals at random. Returns what it could not give away.
fn push(stack: &mut Vec<(Sym, u64)>, symbols: &[Sym], mut spare: u64, rng: &mut Rng) -> u64 {
    let mut takers = symbols.iter().filter(|symbol| symbol.callee().is_some()).count() as u64;
    for &symbol in symbols.iter().rev() {
        let share = match (symbol, takers) {
            (Sym::Call(_), 1) => spare,
            (Sym::Call(_), _) => rng.u64(0..=2 * spare / takers),
            _ => 0,
        };
        takers -= u64::from(symbol.callee().is_some());
        spare -= share;
        stack.push((symbol, share));
    }
    spare
}
