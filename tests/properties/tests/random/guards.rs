//! Random grammars with guards, against a slow parser.

use crate::common;
use crate::common::engine::{Parser, well_formed};
use ll1::{Error, Parse, Recovery};
use ll1_grammar::difference::Difference;
use ll1_properties::guarded::Grammar;
use ll1_properties::{spaced, strings};

/// The tree, or the index of the token with the first error. Each token is one letter and a space.
fn outcome(parse: &Parse<'_>, input: &str) -> Result<String, usize> {
    assert_eq!(parse.tree().to_string(), input);
    assert!(parse.errors().is_sorted_by_key(|error| error.span().start), "{input}");
    parse.errors().first().map_or_else(|| Ok(common::outline(parse.tree())), |error| Err(error.span().start / 2))
}

type Backend = (fn(&str) -> Result<(), Error>, fn(&str) -> Parse<'_>);

macro_rules! check {
    ($name:ident $seed:literal $($grammar:tt)*) => {
        mod $name {
            ll1::ll1_grammar! { #[allow(unused, idle_guard)] grammar descent; $($grammar)* }
            ll1::ll1_grammar! { #[allow(unused, idle_guard)] grammar table; option backend = table; $($grammar)* }

            #[test]
            fn agrees_with_the_slow_parser() {
                super::check($seed, [(descent::parse_r0, descent::tree_r0), (table::parse_r0, table::tree_r0)]);
            }
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/guarded.rs"));

fn check(seed: u64, backends: [Backend; 2]) {
    let grammar = Grammar::new(seed);
    for string in strings(6) {
        let input = spaced(&string);
        for (parse, tree) in backends {
            let tree = tree(&input);
            assert_eq!(outcome(&tree, &input), grammar.parse(&string), "{string}");
            assert_eq!(parse(&input).err().as_ref(), tree.errors().first(), "{string}");
        }
    }
}

#[test]
fn the_driver_agrees_with_the_slow_parser_and_so_does_the_cost() {
    let (mut grammars, mut losses) = (0, 0);
    for seed in 0..500 {
        let grammar = Grammar::new(seed);
        let text = grammar.text();
        let Some((compiled, true)) = well_formed(&text).filter(|(compiled, _)| compiled.guards() > 0) else { continue };
        let parser = Parser::new(&compiled);
        let mut shortest_lost = None;
        for (index, string) in strings(5).into_iter().enumerate() {
            let input = spaced(&string);
            let parse = parser.entry().recover(&input, if index % 2 == 0 { Recovery::Repair } else { Recovery::Panic });
            assert_eq!(outcome(&parse, &input), grammar.parse(&string), "{text}on {string}");
            if !parse.errors().is_empty() && grammar.derives(&string) {
                shortest_lost.get_or_insert(string.len());
            }
        }
        grammars += 1;
        // A search that finds nothing takes all its steps, so only a few of those are run.
        if shortest_lost.is_some() || grammars % 20 == 0 {
            let found =
                if let Some(Difference::Found { input, .. }) = compiled.lost() { Some(input.len()) } else { None };
            assert_eq!(found.filter(|&length| length <= 5), shortest_lost, "{text}");
            losses += usize::from(shortest_lost.is_some());
        }
    }
    assert!(grammars > 100 && losses > 20, "only {grammars} grammars and {losses} losses");
}

#[test]
fn rewriting_gains_no_input_and_the_cost_stays_true() {
    let mut rewritten = 0;
    for seed in 0..300 {
        let grammar = Grammar::new(seed);
        let text = format!("option rewrite; {}", grammar.text());
        let Some((compiled, true)) = well_formed(&text) else { continue };
        if compiled.guards() == 0 || compiled.written.analysis.is_ll1() {
            continue;
        }
        let parser = Parser::new(&compiled);
        let accepts = |string: &str| parser.entry().recover(&spaced(string), Recovery::Repair).errors().is_empty();
        let differences =
            Vec::from_iter(strings(5).into_iter().filter(|string| accepts(string) != grammar.derives(string)));
        assert!(!differences.iter().any(|string| accepts(string)), "{text}");
        if let Some(shortest) = differences.first() {
            assert!(
                matches!(compiled.lost(), Some(Difference::Found { input, .. }) if input.len() == shortest.len()),
                "{text}"
            );
        }
        rewritten += 1;
    }
    assert!(rewritten > 10, "only {rewritten} grammars were rewritten");
}
