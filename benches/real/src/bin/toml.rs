//! Cargo's manifests.

use real::{entries, is_valid, race};
use std::hint::black_box;
use std::path::PathBuf;

ll1::ll1_grammar! { grammar toml from "../../examples/grammars/toml.ll1"; }

/// The manifests of the crates that cargo has unpacked, as their authors wrote them and as cargo has.
fn manifests() -> Vec<String> {
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from).expect("cargo runs this");
    let crates = entries(&home.join("registry/src")).into_iter().flat_map(|registry| entries(&registry));
    let paths = crates.flat_map(|root| ["Cargo.toml", "Cargo.toml.orig"].map(|name| root.join(name)));
    paths.filter_map(|path| std::fs::read_to_string(path).ok()).collect()
}

fn toml_events(text: &str) -> bool {
    let (source, mut errors) = (toml_parser::Source::new(text), Vec::new());
    let tokens = source.lex().into_vec();
    let mut events = Vec::with_capacity(tokens.len());
    toml_parser::parser::parse_document(&tokens, &mut events, &mut errors);
    black_box(events);
    errors.is_empty()
}

fn main() {
    let tree = |text: &String| is_valid(toml::tree_document(text));
    race("Cargo manifests: tree ÷ toml_parser's events", &manifests(), tree, |text| toml_events(text));
}
