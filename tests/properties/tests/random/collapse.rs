//! A tree with `option collapse` is the full tree without the nodes whose only child is a node.

use crate::common::assert_navigable;
use crate::common::engine::{Parser, compiled};
use ll1::{Child, Node, Parse, Recovery};
use ll1_properties::random::Grammar;
use ll1_properties::{spaced, strings};

/// Skipped tokens are left out, since those around the root do not count as its children until it has collapsed.
fn outline(node: Node<'_>, collapses: bool) -> String {
    let children = Vec::from_iter(node.children().filter(|it| !matches!(it, Child::Leaf(leaf) if leaf.is_skipped())));
    let part = |child: &Child<'_>| match *child {
        Child::Node(node) => outline(node, collapses),
        Child::Leaf(leaf) => format!("{:?}", leaf.span()),
    };
    match &children[..] {
        [only @ Child::Node(_)] if collapses => part(only),
        _ => format!("({} {:?} {})", node.name(), node.production(), String::from_iter(children.iter().map(part))),
    }
}

fn check(grammar: &Grammar, backends: [fn(&str) -> Parse<'_>; 2]) {
    let parser = Parser::new(&compiled(&format!("option rewrite; {}", grammar.text())).0);
    let long = grammar.long_sentence(200, &mut fastrand::Rng::with_seed(0)).map(|sentence| spaced(&sentence));
    // Recovery copies finished nodes only well before an error.
    let broken = long.iter().flat_map(|long| ["a", "b", "c"].map(|extra| format!("{long} {extra} {long}")));
    for input in strings(4).into_iter().map(|string| spaced(&string)).chain(long.clone()).chain(broken) {
        let full = parser.entry().recover(&input, Recovery::Repair);
        for parse in backends.map(|tree| tree(&input)) {
            assert_eq!(outline(parse.tree().root(), false), outline(full.tree().root(), true), "{input}");
            assert_eq!(parse.errors(), full.errors(), "{input}");
            if input.len() < 20 {
                assert_navigable(parse.tree());
            }
        }
    }
}

macro_rules! check {
    ($name:ident $maker:ident $seed:literal $($grammar:tt)*) => {
        mod $name {
            #![allow(clippy::unit_arg)]
            use crate::generated::act;
            ll1::ll1_grammar! { #[allow(unused)] grammar descent; option collapse; $($grammar)* }
            ll1::ll1_grammar! { #[allow(unused)] grammar table; option collapse; option backend = table; $($grammar)* }

            #[test]
            fn loses_just_its_chains() {
                super::check(&super::Grammar::$maker($seed), [descent::tree_r0, table::tree_r0]);
            }
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/collapsed.rs"));
