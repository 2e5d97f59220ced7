//! Languages in which precedence, parameters, soft and contextual tokens, `end` and indentation meet.

use crate::common;
use crate::common::engine;
use fastrand::Rng;
use ll1::__private::{Entry, parsed_tokens};
use ll1::{Parse, Recovery, Tokens};
use ll1_grammar::encode::{automaton, encode};
use ll1_grammar::layout::Layout;
use ll1_properties::combined::{Language, Program};
use std::collections::HashSet;

type Generated = (fn(&str, Recovery) -> Parse<'_>, fn(&str) -> Tokens<'_>);

macro_rules! check {
    ($name:ident $seed:literal $($grammar:tt)*) => {
        mod $name {
            ll1::ll1_grammar! { #[allow(unused)] grammar descent; $($grammar)* }
            ll1::ll1_grammar! { #[allow(unused)] grammar table; option backend = table; $($grammar)* }

            #[test]
            fn the_macro_agrees() {
                super::check($seed, 40, &[(descent::recover_file, descent::tokens), (table::recover_file, table::tokens)]);
            }
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/combined.rs"));

#[test]
fn every_combination_of_features_reads_what_was_written() {
    for seed in 0..64 {
        check(seed, 10, &[]);
    }
}

fn hold_to(program: &Program, parse: &Parse<'_>, context: &str) {
    assert_eq!(parse.errors(), [], "{context}");
    let root = parse.tree().root();
    let leaves = root.leaves().filter(|leaf| !["NL", "IN", "DE", "EOF"].contains(&leaf.name()));
    assert_eq!(Vec::from_iter(leaves.map(|leaf| leaf.span())), program.tokens, "{context}");

    let is_operation = |node: &ll1::Node<'_>| node.children().filter(|child| child.name() == "e").count() == 2;
    let mut operations = Vec::from_iter(root.descendants().filter(|node| node.name() != "list").filter(is_operation));
    operations.sort_by_key(|node| (node.span().start, node.span().end));
    assert_eq!(Vec::from_iter(operations.iter().map(|node| node.span())), program.operations, "{context}");
}

/// The text with a few characters changed.
fn broken(text: &str, rng: &mut Rng) -> String {
    let mut text = text.to_string();
    for _ in 0..rng.usize(1..6) {
        let at = rng.usize(..=text.len());
        let pieces = ["", "", "'", "$", "(", ")", "\n", "\n ", "\t", " ", "?", "}", "if ", ":", "#", "!", "doc"];
        text.replace_range(at..(at + rng.usize(..3)).min(text.len()), pieces[rng.usize(..pieces.len())]);
    }
    text
}

fn assert_sound(input: &str, parse: &Parse<'_>, context: &str) {
    assert_eq!(parse.tree().to_string(), input, "{context}");
    common::assert_navigable(parse.tree());
    let errors = parse.errors();
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{errors:#?} {context}");
    for error in errors {
        assert_eq!(HashSet::<&String>::from_iter(error.expected()).len(), error.expected().len(), "{context}");
    }
}

fn assert_tokens_are_leaves(tokens: Tokens<'_>, parse: &Parse<'_>, context: &str) {
    let starts = tokens.map(|token| {
        token.map_or_else(|error| (error.span().start, None), |token| (token.span().start, Some(token.text())))
    });
    let leaves = parse.tree().root().leaves().filter(|leaf| !leaf.is_missing());
    let leaves = leaves.map(|leaf| (leaf.span().start, (leaf.name() != "invalid").then(|| leaf.text())));
    assert_eq!(Vec::from_iter(starts), Vec::from_iter(leaves), "{context}");
}

/// A token of a valid program is among the completions at its start.
fn assert_offered(entry: Entry<'_, '_>, parse: &Parse<'_>, rng: &mut Rng, context: &str) {
    let input = parse.tree().text();
    let leaves = parse.tree().root().leaves().filter(|leaf| !leaf.text().trim().is_empty());
    let is_apart = |leaf: &ll1::Leaf<'_>| !input[..leaf.span().start].ends_with(char::is_alphanumeric);
    let Some(leaf) = rng.choice(Vec::from_iter(leaves.filter(is_apart))) else { return };
    let completion = entry.complete(input, leaf.span().start).unwrap();
    assert!(completion.tokens().any(|token| token.name() == leaf.name()), "{leaf:?} {completion:?} {context}");
}

fn check(seed: u64, programs: usize, generated: &[Generated]) {
    let language = Language::new(seed);
    let mut rng = Rng::with_seed(seed);
    let (compiled, is_ll1) = engine::compiled(&language.text());
    assert!(is_ll1, "{}", language.text());
    let encoded = encode(&compiled, &Layout::new(&compiled.running.bnf));
    let lexer = automaton(&compiled);
    let entry = Entry { tables: &encoded.tables, lexer: &lexer, address: encoded.entries[0] };

    for _ in 0..programs {
        let program = language.program(&mut rng);
        let inputs = [program.text.clone(), broken(&program.text, &mut rng), broken(&program.text, &mut rng)];
        for (index, input) in inputs.iter().enumerate() {
            let context = format!("seed {seed} on {input:?}");
            let repaired = entry.recover(input, Recovery::Repair);
            if index == 0 {
                hold_to(&program, &repaired, &context);
                assert_offered(entry, &repaired, &mut rng, &context);
            }
            assert!(entry.complete(input, rng.usize(..=input.len())).is_some(), "{context}");
            assert_sound(input, &repaired, &context);
            assert_sound(input, &entry.recover(input, Recovery::Panic), &context);
            assert_tokens_are_leaves(parsed_tokens(entry.tables, &lexer, &encoded.entries, input), &repaired, &context);
            for (recover, tokens) in generated {
                assert!(recover(input, Recovery::Repair) == repaired, "{context}");
                assert_tokens_are_leaves(tokens(input), &repaired, &context);
            }
        }
    }
}
