//! Generated parsers for random grammars, against brute force and against each other.

// The grammars are random, so their types are whatever they are.
#![allow(clippy::unit_arg)]

mod ast;

use crate::common;
use ll1::{Error, ErrorKind, Parse};
use ll1_properties::enumerate::{Meaning, language};
use ll1_properties::random::Grammar;
use ll1_properties::{digest, spaced, strings};

/// The first entry of a log that makes the third action fail.
const FAIL: usize = 0;

pub fn act(log: &mut Vec<usize>, number: usize, seen: std::fmt::Arguments<'_>) -> Result<u64, &'static str> {
    assert!(!seen.to_string().contains(r#""""#), "an action has read an invented token");
    log.push(number);
    if log[0] == FAIL && log.len() == 4 { Err("refused") } else { Ok(digest(&seen.to_string())) }
}

type Backend = (fn(&str, &mut Vec<usize>) -> Result<u64, Error>, fn(&str) -> Parse<'_>, Partial);
type Partial = fn(&str, &mut Vec<usize>) -> (Option<u64>, Vec<Error>);

macro_rules! check {
    ($name:ident $maker:ident $seed:literal $($grammar:tt)*) => {
        mod $name {
            use super::act;
            ll1::ll1_grammar! { #[allow(unused)] grammar descent; option max_depth = 1500; $($grammar)* }
            ll1::ll1_grammar! { #[allow(unused)] grammar table; option max_depth = 1500; option backend = table; $($grammar)* }

            #[test]
            fn means_what_is_written() {
                super::check($seed, &super::Grammar::$maker($seed), [(descent::parse_r0, descent::tree_r0, descent::partial_r0), (table::parse_r0, table::tree_r0, table::partial_r0)]);
            }

            #[test]
            fn a_prefix_is_what_parses() {
                super::check_prefixes(descent::prefix_r0, descent::parse_r0);
                super::check_prefixes(table::prefix_r0, table::parse_r0);
            }
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// What both back ends give for `input`, which must be the same.
fn agreed<'a>(backends: [Backend; 2], input: &'a str, log: &[usize]) -> (Result<u64, Error>, Vec<usize>, Parse<'a>) {
    let [descent, table] = backends.map(|(parse, tree, _)| {
        let mut log = log.to_vec();
        (parse(input, &mut log), log, tree(input))
    });
    assert!(descent == table, "the back ends differ on {input}");
    assert_eq!(descent.2.tree().to_string(), input);
    let [partial, other] = backends.map(|(.., partial)| {
        let mut log = log.to_vec();
        (partial(input, &mut log), log)
    });
    assert!(partial == other, "the back ends differ on {input}");
    let ((value, errors), actions) = partial;
    if let Ok(whole) = descent.0 {
        assert_eq!((value, &*errors, &actions), (Some(whole), &[][..], &descent.1), "{input}");
    }
    assert!(
        value.is_some() && errors.iter().filter(|error| error.kind() != ErrorKind::Action).eq(descent.2.errors()),
        "{input}"
    );
    assert_each_ran_once(&actions[log.len()..], &descent.2);
    descent
}

/// No action may run more often than the tree has nodes for it that are not all invented.
fn assert_each_ran_once(actions: &[usize], parse: &Parse<'_>) {
    let nodes = || parse.tree().root().descendants();
    // A missing rule that can be empty runs the actions of its empty alternatives.
    if parse.tree().root().text().len() > 100 || nodes().any(|node| node.is_missing()) {
        return;
    }
    let is_real = |node: &ll1::Node<'_>| node.leaves().next().is_none() || node.leaves().any(|leaf| !leaf.is_missing());
    let mut left: Vec<_> = nodes().filter(is_real).map(|node| node.production()).collect();
    for &number in actions {
        left.swap_remove(
            left.iter()
                .position(|&node| node == Some(number))
                .unwrap_or_else(|| panic!("{number} in {}", parse.tree())),
        );
    }
}

fn check(seed: u64, grammar: &Grammar, backends: [Backend; 2]) {
    let language = language(grammar, 5);
    for string in strings(5) {
        let input = spaced(&string);
        let (result, log, parse) = agreed(backends, &input, &[]);
        assert_eq!(result.as_ref().err(), parse.errors().first(), "{input}");
        common::assert_navigable(parse.tree());
        assert_eq!(result.is_ok(), language.contains_key(&string), "{input}");
        if let Ok(value) = result {
            let (meaning, expected) = Meaning::of(grammar, &language[&string][0]);
            assert_eq!(
                (value.to_string(), log, common::outline(parse.tree())),
                (expected, meaning.actions, meaning.tree),
                "{input}"
            );
            let (failed, ..) = agreed(backends, &input, &[FAIL]);
            assert!(failed.err().is_none_or(|error| error.kind() == ErrorKind::Action));
        }
    }
    // Deep enough for recursive descent to hand over to the table, and for the depth limit.
    let mut rng = fastrand::Rng::with_seed(seed);
    for sentence in [30, 300, 2000, 2000, 8000].into_iter().filter_map(|length| grammar.long_sentence(length, &mut rng))
    {
        let (result, ..) = agreed(backends, &spaced(&sentence), &[]);
        assert!(result.err().is_none_or(|error| error.kind() == ErrorKind::TooDeep));
    }
}

type Prefix = for<'a> fn(&'a str, usize, &mut Vec<usize>) -> Result<(u64, usize), ll1::PrefixError<'a>>;

/// `prefix_` is `parse_` on the text before the first token that does not fit.
fn check_prefixes(prefix: Prefix, parse: fn(&str, &mut Vec<usize>) -> Result<u64, Error>) {
    for string in strings(4) {
        let tokens = spaced(&string) + "§";
        let stop = parse(&tokens, &mut Vec::new()).unwrap_err().span().start;
        let taken = tokens[..stop].trim_end();
        let (mut log, mut expected_log) = (Vec::new(), Vec::new());
        let later = format!("?\n?{tokens}");
        match (prefix(&later, 3, &mut log), parse(taken, &mut expected_log)) {
            (Ok((_, end)), Ok(value)) => {
                assert_eq!((end, log), (3 + taken.len(), expected_log), "{tokens}");
                // The value holds spans, so it is the same only from the start.
                assert_eq!(prefix(&tokens, 0, &mut Vec::new()), Ok((value, taken.len())), "{tokens}");
            }
            (Err(error), Err(_)) => {
                assert_eq!((error.span().start, error.line(), error.column()), (3 + stop, 2, 2 + stop))
            }
            (found, expected) => panic!("{tokens}: {found:?}, not {expected:?}"),
        }
    }
}
