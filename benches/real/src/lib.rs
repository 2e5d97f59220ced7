//! Real files, beside the parsers that people use for their language. None of those needs logos, so they share a process.
//!
//! Each program prints the rows of one language.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

const ROUNDS: usize = 21;

/// What is in a directory, in order. A file has nothing.
pub fn entries(directory: &Path) -> Vec<PathBuf> {
    let mut all = Vec::from_iter(directory.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
    all.sort();
    all
}

/// The UTF-8 files with this extension under a directory, but for links and what Python has installed.
pub fn files(directory: &Path, extension: &str) -> Vec<String> {
    let read = |path: PathBuf| match path.extension() {
        _ if path.is_symlink() || path.ends_with("site-packages") => Vec::new(),
        Some(found) if found == extension => Vec::from_iter(std::fs::read_to_string(path)),
        _ => files(&path, extension),
    };
    entries(directory).into_iter().flat_map(read).collect()
}

/// Whether there is no error. The tree is dropped.
pub fn is_valid(parse: ll1::Parse<'_>) -> bool {
    black_box(parse).errors().is_empty()
}

/// Prints the median of the rounds' ratios, on the files for which both say yes. Each builds and drops its result.
pub fn race<F: AsRef<str>>(
    name: &str,
    files: &[F],
    mut ours: impl FnMut(&F) -> bool,
    mut theirs: impl FnMut(&F) -> bool,
) {
    let files: Vec<&F> = files.iter().filter(|file| ours(file) && theirs(file)).collect();
    assert!(!files.is_empty(), "there are no files for {name}");
    let seconds = |contender: &mut dyn FnMut(&F) -> bool| {
        let start = Instant::now();
        files.iter().for_each(|file| assert!(contender(black_box(file))));
        start.elapsed().as_secs_f64()
    };
    let mut rounds: Vec<[f64; 2]> = (0..ROUNDS).map(|_| [seconds(&mut ours), seconds(&mut theirs)]).collect();
    rounds.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    let ([ours, theirs], megabytes) =
        (rounds[ROUNDS / 2], files.iter().map(|file| file.as_ref().len()).sum::<usize>() as f64 / 1e6);
    println!("| {name} | {} | {megabytes:.1} | {:.0} | {:.2} |", files.len(), megabytes / ours, theirs / ours);
}
