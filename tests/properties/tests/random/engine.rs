//! The sets, the table, rewriting and the examples of conflicts, for random grammars.

use crate::common;
use crate::common::engine;
use crate::common::engine::{Parser, compiled, kind};
use crate::common::productions::{self, plain};
use ll1::Recovery;
use ll1_grammar::bnf::{Build, Sym};
use ll1_grammar::conflict::Examples;
use ll1_grammar::difference::{Difference, compare};
use ll1_grammar::{Compiled, Id, NonterminalId, TokenId};
use ll1_properties::earley::{Symbol, can_begin};
use ll1_properties::enumerate::{Meaning, language};
use ll1_properties::random::Grammar;
use ll1_properties::{spaced, strings};
use std::collections::BTreeSet;

/// FIRST of a string as a textbook has it, with `None` for ε.
fn first_of(first: &[BTreeSet<Option<usize>>], symbols: &[Symbol]) -> BTreeSet<Option<usize>> {
    match symbols {
        [] => [None].into(),
        [Symbol::Token(token), ..] => [Some(*token)].into(),
        [Symbol::Rule(rule), rest @ ..] => first[*rule]
            .iter()
            .flat_map(|&member| member.map_or_else(|| first_of(first, rest), |_| [member].into()))
            .collect(),
    }
}

#[test]
fn sets_and_table_match_the_textbook() {
    for seed in 0..400 {
        let written = compiled(&Grammar::new(seed).text()).0.written;
        let (productions, rules) = (plain(&written.bnf), written.bnf.nonterminals.len());
        let (mut first, mut follow, mut reached) =
            (vec![BTreeSet::new(); rules + 1], vec![BTreeSet::new(); rules + 1], BTreeSet::from([rules]));
        let select = |first: &[_], follow: &[BTreeSet<usize>], head: usize, symbols: &[Symbol]| -> BTreeSet<usize> {
            first_of(first, symbols)
                .into_iter()
                .flat_map(|member| member.map_or_else(|| follow[head].clone(), |token| [token].into()))
                .collect()
        };
        for (head, body) in productions.iter().cycle().take(productions.len() * (2 * rules + 2)) {
            let more = first_of(&first, body);
            first[*head].extend(more);
            for (at, symbol) in body.iter().enumerate() {
                if let (Symbol::Rule(rule), true) = (symbol, reached.contains(head)) {
                    let more = select(&first, &follow, *head, &body[at + 1..]);
                    follow[*rule].extend(more);
                    reached.insert(*rule);
                }
            }
        }
        for (id, rule) in written.bnf.nonterminals.entries() {
            let (analysis, set) =
                (&written.analysis, |set: &ll1_grammar::TokenSet| set.iter().map(Id::index).collect::<BTreeSet<_>>());
            let ours: BTreeSet<_> =
                set(&analysis.first[id]).into_iter().map(Some).chain(analysis.nullable[id].then_some(None)).collect();
            assert_eq!((&ours, &set(&analysis.follow[id])), (&first[id.index()], &follow[id.index()]), "seed {seed}");
            for (alt, predict) in rule.alts.iter().zip(&analysis.predict[id]) {
                assert_eq!(
                    set(predict),
                    select(&first, &follow, id.index(), &productions[alt.number].1),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn examples_are_the_shortest_inputs_that_reach_their_conflicts() {
    let mut checked = 0;
    for seed in 0..300 {
        let Compiled { written, conflicts, .. } = compiled(&Grammar::new(seed).text()).0;
        let cells = conflicts.iter().map(|(cell, _)| cell).filter(|cell| written.analysis.reachable[cell.nonterminal]);
        for cell in cells.filter(|_| written.analysis.shortest.iter().all(Option::is_some)).take(4) {
            // A copy of each production that starts with a token of its own shows where that production can be chosen.
            let mut productions = plain(&written.bnf);
            let flags: Vec<usize> =
                cell.alts.iter().map(|&alt| written.bnf.nonterminals[cell.nonterminal].alts[alt].number).collect();
            for &number in &flags {
                let (head, body) = productions[number].clone();
                productions.push((head, [vec![Symbol::Token(100 + number)], body].concat()));
            }
            let reaches = |prefix: &[usize]| {
                flags
                    .iter()
                    .filter(|&number| can_begin(&productions, &[prefix, &[100 + number, cell.token.index()]].concat()))
                    .count()
                    > 1
            };
            let prefix: Vec<usize> =
                Examples::new(&written).find(cell).unwrap().prefix.into_iter().map(Id::index).collect();
            assert!(reaches(&prefix), "seed {seed}: {cell:?} after {prefix:?}");
            for shorter in strings(2).iter().filter(|string| string.len() < prefix.len()) {
                assert!(
                    !reaches(&shorter.bytes().map(|token| usize::from(token - b'a') + 1).collect::<Vec<_>>()),
                    "seed {seed}"
                );
            }
            checked += 1;
        }
    }
    assert!(checked > 300, "only {checked} conflicts");
}

/// The actions that the markers of the rewritten grammar run for a sentence.
fn actions(compiled: &Compiled, sentence: &str) -> Vec<usize> {
    let (bnf, analysis) = (&compiled.running.bnf, &compiled.running.analysis);
    let mut tokens: Vec<TokenId> =
        [TokenId::END].into_iter().chain(sentence.chars().rev().map(|letter| kind(compiled, letter))).collect();
    let (mut stack, mut log) = (vec![Sym::Call(NonterminalId(0))], Vec::new());
    while let Some(symbol) = stack.pop() {
        match symbol {
            Sym::Token(token) => assert_eq!(tokens.pop(), Some(token)),
            Sym::Call(id) => stack.extend(
                bnf.nonterminals[id].alts[analysis.cell(id, tokens[tokens.len() - 1]).alts[0]].body.iter().rev(),
            ),
            Sym::Mark(marker) => {
                if let Build::Production(id) = bnf.markers[marker].build {
                    log.extend(compiled.grammar.productions[id].action.as_ref().map(|_| id.index() + 1));
                }
            }
        }
    }
    log
}

#[test]
fn rewriting_keeps_the_language_the_trees_and_the_order_of_actions() {
    let rewritten = check_rewriting(0..900, Grammar::new);
    assert!(rewritten > 150, "only {rewritten} grammars were rewritten");
}

#[test]
fn so_does_sharing_a_loop() {
    let rewritten = check_rewriting(0..200, Grammar::with_loops);
    assert!(rewritten > 50, "only {rewritten} grammars were rewritten");
}

fn check_rewriting(seeds: std::ops::Range<u64>, generate: fn(u64) -> Grammar) -> usize {
    let mut rewritten = 0;
    for seed in seeds {
        let grammar = generate(seed);
        let (compiled, true) = compiled(&format!("option rewrite; {}", grammar.text())) else { continue };
        if compiled.written.analysis.is_ll1() {
            continue;
        }
        rewritten += 1;
        // `#[greedy]` must take nothing away from what rewriting can do without it.
        let compiled = if seed % 2 == 0 {
            compiled
        } else {
            engine::compiled(&format!("option rewrite; option greedy; {}", grammar.text())).0
        };
        let (parser, language) = (Parser::new(&compiled), language(&grammar, 5));
        for (index, string) in strings(5).into_iter().enumerate() {
            let input = spaced(&string);
            let parse = parser.entry().recover(&input, if index % 2 == 0 { Recovery::Repair } else { Recovery::Panic });
            let tree = common::outline(parse.tree());
            assert_eq!(
                (parse.errors().is_empty(), parse.tree().to_string()),
                (language.contains_key(&string), input.clone()),
                "seed {seed}"
            );
            if let Some(derivations) = language.get(&string) {
                assert_eq!(derivations.len(), 1, "seed {seed} is ambiguous on {string}");
                let (meaning, _) = Meaning::of(&grammar, &derivations[0]);
                assert_eq!(
                    (tree, actions(&compiled, &string)),
                    (meaning.tree, meaning.actions),
                    "seed {seed} on {string}"
                );
            }
        }
    }
    rewritten
}

#[test]
fn order_keeps_the_language_and_leaves_alone_what_needs_none() {
    let mut settled = 0;
    for seed in 0..100 {
        let text = Grammar::new(seed).text();
        let (plain, was_ll1) = compiled(&format!("option rewrite; {text}"));
        let (Compiled { grammar, written, running, .. }, is_ll1) = compiled(&format!("option ordered; {text}"));
        let difference = compare([(&grammar, &written), (&grammar, &running)], 20_000);
        assert!(matches!(difference, Difference::NoneUpTo(_)), "{text}: {difference:?}");
        assert!(
            !was_ll1 || (is_ll1 && productions::plain(&running.bnf) == productions::plain(&plain.running.bnf)),
            "{text}"
        );
        settled += usize::from(is_ll1 && !was_ll1);
    }
    assert!(settled > 5, "{settled}");
}

#[test]
fn a_completion_is_exactly_a_token_after_which_the_text_could_still_be_valid() {
    let mut checked = 0;
    for seed in 0..400 {
        let (compiled, is_ll1) = compiled(&format!("option rewrite; {}", Grammar::new(seed).text()));
        if !is_ll1 || compiled.written.analysis.shortest.iter().any(Option::is_none) {
            continue;
        }
        let (parser, productions) = (Parser::new(&compiled), plain(&compiled.written.bnf));
        let is_viable = |string: &str| {
            can_begin(&productions, &Vec::from_iter(string.chars().map(|letter| kind(&compiled, letter).index())))
        };
        for string in strings(3).iter().filter(|string| is_viable(string)) {
            let input = spaced(string) + "c c";
            let found = parser.entry().complete(&input, 2 * string.len()).unwrap();
            let viable = ["a", "b", "c"].into_iter().filter(|token| is_viable(&format!("{string}{token}")));
            let offered = BTreeSet::from_iter(found.tokens().filter_map(|token| token.literal()));
            assert_eq!(offered, BTreeSet::from_iter(viable), "seed {seed} after {string}");
            checked += 1;
        }
    }
    assert!(checked > 200, "{checked}");
}
