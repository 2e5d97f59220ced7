//! The shortest text that a nonterminal derives, and the shortest that leads up to it.

use super::{Analysis, Per};
use crate::bnf::{Bnf, Context, Sym};
use crate::ids::{NonterminalId, TokenId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How a nonterminal derives its fewest tokens. Following `alt` from one nonterminal to the next always ends.
#[derive(Clone, Copy, Debug)]
pub struct Shortest {
    /// The number of tokens.
    pub length: u64,
    /// The index of the production.
    pub alt: usize,
}

fn length(shortest: &Per<Option<Shortest>>, symbol: Sym) -> Option<u64> {
    match symbol {
        Sym::Token(_) => Some(1),
        Sym::Call(callee) => shortest[callee].map(|shortest| shortest.length),
        Sym::Mark(_) => Some(0),
    }
}

/// Knuth's form of Dijkstra's method: a production is ready once all its nonterminals are settled.
pub(super) fn shortest(bnf: &Bnf) -> Per<Option<Shortest>> {
    let mut shortest: Per<Option<Shortest>> = bnf.nonterminals.map(|_| None);
    let mut users = bnf.nonterminals.map(|_| Vec::new());
    let mut waiting = bnf.nonterminals.map(|rule| vec![0; rule.alts.len()]);
    let mut ready = BinaryHeap::new();
    let offer = |ready: &mut BinaryHeap<_>, shortest: &Per<_>, id: NonterminalId, alt: usize| {
        let total = bnf.nonterminals[id].alts[alt]
            .body
            .iter()
            .filter_map(|&symbol| length(shortest, symbol))
            .fold(0, u64::saturating_add);
        ready.push(Reverse((total, id, alt)));
    };
    for (id, rule) in bnf.nonterminals.entries() {
        for (index, alt) in rule.alts.iter().enumerate() {
            for callee in alt.body.iter().filter_map(|symbol| symbol.callee()) {
                users[callee].push((id, index));
                waiting[id][index] += 1;
            }
            if waiting[id][index] == 0 {
                offer(&mut ready, &shortest, id, index);
            }
        }
    }
    while let Some(Reverse((length, id, alt))) = ready.pop() {
        shortest[id].get_or_insert(Shortest { length, alt });
        for (user, index) in std::mem::take(&mut users[id]) {
            waiting[user][index] -= 1;
            if waiting[user][index] == 0 {
                offer(&mut ready, &shortest, user, index);
            }
        }
    }
    shortest
}

/// The fewest tokens before a nonterminal, where it stands, and whether the wanted token must follow that head too.
type Way = (u64, Option<(Context, bool)>);

/// For each nonterminal, the derivation from an entry point that puts the fewest tokens before it.
pub struct Approaches {
    /// The best way there, and the best one after which the wanted token can follow.
    ways: Per<[Option<Way>; 2]>,
}

impl Approaches {
    /// The number of tokens before `nonterminal`, and the places that lead to it, from the entry point down.
    /// With `followed`, the wanted token can come after it.
    pub fn path(&self, mut nonterminal: NonterminalId, mut followed: bool) -> Option<(u64, Vec<Context>)> {
        let (length, _) = self.ways[nonterminal][usize::from(followed)]?;
        let mut path = Vec::new();
        while let Some((_, Some((context, then)))) = self.ways[nonterminal][usize::from(followed)] {
            path.push(context);
            (nonterminal, followed) = (context.nonterminal, then);
        }
        path.reverse();
        Some((length, path))
    }
}

impl Analysis {
    /// The fewest tokens that `symbols` derive.
    pub fn min_length(&self, symbols: &[Sym]) -> Option<u64> {
        symbols.iter().try_fold(0_u64, |total, &symbol| Some(total.saturating_add(length(&self.shortest, symbol)?)))
    }

    /// A shortest sentence of `symbols`. The caller has checked that it is of a size to hold.
    pub fn shortest_text(&self, bnf: &Bnf, symbols: &[Sym]) -> Vec<TokenId> {
        let (mut tokens, mut pending): (_, Vec<Sym>) = (Vec::new(), symbols.iter().rev().copied().collect());
        while let Some(symbol) = pending.pop() {
            match (symbol, symbol.callee().and_then(|callee| self.shortest[callee])) {
                (Sym::Token(token), _) => tokens.push(token),
                (Sym::Call(callee), Some(Shortest { length: 1.., alt })) => {
                    pending.extend(bnf.nonterminals[callee].alts[alt].body.iter().rev())
                }
                _ => {}
            }
        }
        tokens
    }

    /// The shortest ways from `starts` to each nonterminal, also with `wanted` as the token after it.
    pub fn contexts(&self, bnf: &Bnf, starts: &[NonterminalId], wanted: TokenId) -> Approaches {
        let mut ways = bnf.nonterminals.map(|_| [None; 2]);
        let mut heap = BinaryHeap::new();
        for &start in starts {
            heap.extend([Reverse((0, start, false, None)), Reverse((0, start, wanted == TokenId::END, None))]);
        }
        while let Some(Reverse((distance, id, followed, from))) = heap.pop() {
            if ways[id][usize::from(followed)].is_some() {
                continue;
            }
            ways[id][usize::from(followed)] = Some((distance, from));
            for (alt, body) in bnf.nonterminals[id].alts.iter().map(|alt| &alt.body).enumerate() {
                let mut before: u64 = distance;
                for (place, &symbol) in body.iter().enumerate() {
                    if let Sym::Call(callee) = symbol {
                        let (rest, from) =
                            (&body[place + 1..], Some((Context { nonterminal: id, alt, place }, followed)));
                        let then_wanted =
                            if followed { self.derives_empty(rest) } else { self.begins_with(rest, wanted).is_some() };
                        heap.extend((!followed).then_some(Reverse((before, callee, false, from))));
                        heap.extend(then_wanted.then_some(Reverse((before, callee, true, from))));
                    }
                    let Some(length) = length(&self.shortest, symbol) else { break };
                    before = before.saturating_add(length);
                }
            }
        }
        Approaches { ways }
    }
}
