//! Random sets of tokens against the reference: the command's lexer, and the macro's on both back ends.

use crate::common::engine;
use fastrand::Rng;
use ll1::__private::Entry;
use ll1::{Parse, Recovery};
use ll1_grammar::encode::{automaton, encode};
use ll1_grammar::layout::Layout;
use ll1_properties::lexing::{Reading, Reference};
use ll1_properties::tokens::{LETTERS, Language};
use std::collections::BTreeSet;

type Generated = (fn(&str, Recovery) -> Parse<'_>, fn(&str) -> Result<(), ll1::Error>);

macro_rules! check {
    ($name:ident $seed:literal $($grammar:tt)*) => {
        mod $name {
            ll1::ll1_grammar! { #[allow(unused)] grammar descent; $($grammar)* }
            ll1::ll1_grammar! { #[allow(unused)] grammar table; option backend = table; $($grammar)* }

            #[test]
            fn the_macro_lexes_as_the_reference() {
                let generated: [super::Generated; 2] =
                    [(descent::recover_r1, descent::parse_r1), (table::recover_r1, table::parse_r1)];
                assert!(super::check($seed, 150, &generated).is_some());
            }
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

#[test]
fn the_command_lexes_as_the_reference() {
    let valid: Vec<usize> = (100..400).filter_map(|seed| check(seed, 12, &[])).collect();
    assert!(valid.len() > 150 && valid.iter().sum::<usize>() > 500, "{valid:?}");
}

/// Text that mostly goes on in a way that the parser can take. For a flat grammar it has long runs, to fall back over.
fn input(language: &Language, reference: &mut Reference<'_>, rng: &mut Rng) -> String {
    let mut input = String::new();
    for _ in 0..rng.usize(..20) {
        let piece = String::from_iter((0..rng.usize(1..4)).map(|_| LETTERS[rng.usize(..LETTERS.len())]));
        let longer = input.clone() + &piece.repeat(if language.is_flat && rng.u8(..30) == 0 { 70 } else { 1 });
        if rng.u8(..15) == 0 || reference.read(&longer).error.is_none_or(|(at, _)| at == longer.len()) {
            input = longer + if rng.u8(..60) == 0 { "\n" } else { "" };
        }
    }
    input
}

fn hold_to(reading: &Reading, parse: &Parse<'_>, language: &Language, context: &str) {
    let soft = language.soft;
    let mut leaves = parse.tree().root().leaves();
    for (token, span) in &reading.tokens {
        let leaf = leaves.next().expect(context);
        let is_named = leaf.name() == format!("T{token}") || (soft && *token == 2 && leaf.name() == "T1");
        assert!(is_named && leaf.span() == *span && !leaf.is_skipped() && !leaf.is_missing(), "{leaf:?} {context}");
    }
    let Some((at, expected)) = &reading.error else {
        return assert!(parse.errors().is_empty() && leaves.next().is_none(), "{context}");
    };
    let (error, before) =
        (parse.errors().first().expect(context), reading.tokens.last().map_or(0, |token| token.1.end));
    assert!(error.span().start == *at || error.span() == (before..before), "{error:?} {context}");
    // A soft keyword that can only be a name is not listed.
    let unlisted = usize::from(soft && expected.contains(&1));
    let words = BTreeSet::from_iter(expected.iter().map(|&token| language.wording(token)));
    assert_eq!(error.expected().len() + unlisted, words.len(), "{context}");
}

/// Checks some inputs, if the language is LL(1), and says how many were valid.
fn check(seed: u64, inputs: usize, generated: &[Generated]) -> Option<usize> {
    let (language, mut rng) = (Language::new(seed), Rng::with_seed(seed));
    let (compiled, true) = engine::compiled(&language.text()) else { return None };
    let (encoded, lexer) = (encode(&compiled, &Layout::new(&compiled.running.bnf)), automaton(&compiled));
    let entry = Entry { tables: &encoded.tables, lexer: &lexer, address: encoded.entries[0] };
    let (mut reference, mut valid) = (Reference::new(&language), 0);
    for _ in 0..inputs {
        let input = input(&language, &mut reference, &mut rng);
        let (reading, context) = (reference.read(&input), format!("seed {seed} on {input:?}:\n{}", language.text()));
        let [panic, repair] = [Recovery::Panic, Recovery::Repair].map(|recovery| entry.recover(&input, recovery));
        hold_to(&reading, &panic, &language, &context);
        for (parse, recovery) in [(&panic, Recovery::Panic), (&repair, Recovery::Repair)] {
            assert_eq!(
                (parse.tree().to_string(), parse.errors().first()),
                (input.clone(), panic.errors().first()),
                "{context}"
            );
            assert!(generated.iter().all(|(recover, _)| recover(&input, recovery) == *parse), "{context}");
        }
        assert!(generated.iter().all(|(_, parse)| parse(&input).err().as_ref() == panic.errors().first()), "{context}");
        valid += usize::from(reading.error.is_none());
    }
    Some(valid)
}
