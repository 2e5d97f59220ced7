//! The search for an input that only one grammar accepts, against brute force.

use crate::common::engine::{Parser, compiled};
use ll1::Recovery;
use ll1_grammar::difference::{Difference, compare};
use ll1_grammar::{Compiled, TokenId};
use ll1_properties::enumerate::sentences;
use ll1_properties::random::{Grammar, Item};
use ll1_properties::spaced;

const LONGEST: usize = 6;

fn text(compiled: &Compiled, input: &[TokenId]) -> String {
    input.iter().map(|&token| compiled.grammar.tokens[token].literal.clone().unwrap()).collect()
}

/// Holds a result to the inputs that brute force finds to differ, each with the index of the grammar that has it.
fn check(seed: u64, result: &Difference, compiled: [&Compiled; 2], differing: &[(usize, &String)]) -> usize {
    let shortest = differing.iter().map(|(_, input)| input.len()).min();
    match result {
        Difference::Found { only_in, input } if input.len() <= LONGEST => {
            let input = text(compiled[*only_in], input);
            assert!(differing.contains(&(*only_in, &input)) && shortest == Some(input.len()), "seed {seed}: {input}");
        }
        Difference::Found { .. } => assert_eq!(shortest, None, "seed {seed}"),
        Difference::NoneUpTo(tokens) => assert!(*tokens >= LONGEST as u64 && shortest.is_none(), "seed {seed}"),
    }
    usize::from(shortest.is_some())
}

#[test]
fn compare_gives_a_true_and_shortest_input() {
    let mut found = 0;
    for seed in 0..120 {
        // A slip in one place gives two grammars that differ little, if at all.
        let (a, mut b, mut rng) = (Grammar::new(seed), Grammar::new(seed), fastrand::Rng::with_seed(seed));
        let slipped = rng.usize(..b.productions.len());
        let production = &mut b.productions[slipped];
        let slip = if rng.bool() { Item::Token('b') } else { Item::Rule(rng.usize(..b.typed.len())) };
        let at = rng.usize(..=production.items.len());
        production.items.splice(at..production.items.len().min(at + rng.usize(..2)), [slip]);
        production.acts = true;

        let (both, languages) =
            ([&a, &b].map(|one| compiled(&one.text()).0), [&a, &b].map(|one| sentences(one, LONGEST)));
        let own = |side: usize| languages[side].difference(&languages[1 - side]).map(move |input| (side, input));
        let result = compare(both.each_ref().map(|one| (&one.grammar, &one.running)), 100_000);
        found += check(seed, &result, both.each_ref(), &Vec::from_iter(own(0).chain(own(1))));
    }
    assert!((40..110).contains(&found), "{found} pairs differ");
}

#[test]
fn lost_is_a_true_and_shortest_input() {
    let (mut greedy, mut found) = (0, 0);
    for seed in 0..1000 {
        let (grammar, rewrite) = (Grammar::new(seed), if seed % 4 == 0 { "option rewrite;" } else { "" });
        let (compiled, true) = compiled(&format!("option greedy; {rewrite} {}", grammar.text())) else { continue };
        let (language, parser, lost) = (sentences(&grammar, LONGEST), Parser::new(&compiled), compiled.lost());
        let is_rejected =
            |input: &&String| !parser.entry().recover(&spaced(input), Recovery::Panic).errors().is_empty();
        let rejected: Vec<_> = language.iter().filter(is_rejected).map(|input| (0, input)).collect();
        greedy += usize::from(lost.is_some());
        found += check(seed, &lost.unwrap_or(Difference::NoneUpTo(u64::MAX)), [&compiled; 2], &rejected);
    }
    assert!(found >= 15 && greedy >= found + 5, "greed decides in {greedy} grammars and loses input in {found}");
}
