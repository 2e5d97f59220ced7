//! Real files, beside the parser that people use for their language. None of those needs logos, so they share a process.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

ll1::ll1_grammar! { grammar toml from "../../examples/grammars/toml.ll1"; }

include!(concat!(env!("OUT_DIR"), "/recursive_descent.rs"));
include!(concat!(env!("OUT_DIR"), "/table.rs"));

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

/// The UTF-8 files of Python's standard library.
fn python_files(directory: &Path) -> Vec<String> {
    let read = |path: PathBuf| match path.extension() {
        Some(extension) if extension == "py" => Vec::from_iter(std::fs::read_to_string(path)),
        _ if path.ends_with("site-packages") => Vec::new(),
        _ => python_files(&path),
    };
    entries(directory).into_iter().flat_map(read).collect()
}

fn assert_back_ends_agree(text: &str) {
    let (descent, table) = (recursive_descent::tree_file_input(text), table::tree_file_input(text));
    let shape = |parse: &ll1::Parse<'_>| {
        let root = parse.tree().root();
        let nodes = Vec::from_iter(root.descendants().map(|node| (node.production(), node.span())));
        (nodes, Vec::from_iter(root.leaves().map(|leaf| leaf.span())))
    };
    assert!(descent.errors() == table.errors() && shape(&descent) == shape(&table));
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
fn race(name: &str, files: &[String], ours: Contender, theirs: Contender) {
    let files: Vec<&String> = files.iter().filter(|text| ours(text) && theirs(text)).collect();
    assert!(!files.is_empty(), "there are no files for {name}");
    let seconds = |contender: Contender| {
        let start = Instant::now();
        files.iter().for_each(|text| assert!(contender(black_box(text))));
        start.elapsed().as_secs_f64()
    };
    let mut rounds: Vec<[f64; 2]> = (0..ROUNDS).map(|_| [ours, theirs].map(seconds)).collect();
    rounds.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    let ([ours, theirs], megabytes) =
        (rounds[ROUNDS / 2], files.iter().map(|text| text.len()).sum::<usize>() as f64 / 1e6);
    println!("| {name} | {} | {megabytes:.1} | {:.0} | {:.2} |", files.len(), megabytes / ours, theirs / ours);
}

fn main() {
    println!("| Real files | Files | MB | ll1, MB/s | Ratio |\n|---|---|---|---|---|");
    let toml_tree = |text: &str| black_box(toml::tree_document(text)).errors().is_empty();
    race("Cargo manifests: tree ÷ toml_parser's events", &manifests(), toml_tree, toml_events);

    let files = python_files(Path::new(env!("PYTHON_LIBRARY")));
    files.iter().for_each(|text| assert_back_ends_agree(text));
    let ruff = |text: &str| black_box(ruff_python_parser::parse_module(text)).is_ok();
    let descent = |text: &str| black_box(recursive_descent::tree_file_input(text)).errors().is_empty();
    let table = |text: &str| black_box(table::tree_file_input(text)).errors().is_empty();
    race("Python's library: tree ÷ ruff's AST", &files, descent, ruff);
    race("the same with the table back end", &files, table, ruff);
}
