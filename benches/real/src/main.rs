//! Real files, beside the parser that people use for their language. None of those needs logos, so they share a process.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

ll1::ll1_grammar! { grammar toml from "../../examples/grammars/toml.ll1"; }

const ROUNDS: usize = 21;

/// Says whether a text is valid, having built and dropped all that it builds.
type Contender = fn(&str) -> bool;

fn entries(directory: &Path) -> Vec<PathBuf> {
    directory.read_dir().map_or(Vec::new(), |entries| entries.map(|entry| entry.unwrap().path()).collect())
}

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

/// Prints the median of the rounds' ratios, on the files that both accept.
fn race(name: &str, mut files: Vec<String>, ours: Contender, theirs: Contender) {
    files.retain(|text| ours(text) && theirs(text));
    assert!(!files.is_empty(), "there are no files for {name}");
    let seconds = |contender: Contender| {
        let start = Instant::now();
        files.iter().for_each(|text| assert!(contender(black_box(text))));
        start.elapsed().as_secs_f64()
    };
    let mut rounds: Vec<[f64; 2]> = (0..ROUNDS).map(|_| [ours, theirs].map(seconds)).collect();
    rounds.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    let ([ours, theirs], megabytes) = (rounds[ROUNDS / 2], files.iter().map(String::len).sum::<usize>() as f64 / 1e6);
    println!("| {name} | {} | {megabytes:.1} | {:.0} | {:.2} |", files.len(), megabytes / ours, theirs / ours);
}

fn main() {
    println!("| Real files | Files | MB | ll1, MB/s | Ratio |\n|---|---|---|---|---|");
    let toml_tree = |text: &str| black_box(toml::tree_document(text)).errors().is_empty();
    race("Cargo manifests: tree ÷ toml_parser's events", manifests(), toml_tree, toml_events);
}
