//! What a grammar with conflicts costs, beside one of its size that has none.

use crate::build::{Crate, seconds};
use crate::{cargo, median, root};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROUNDS: usize = 7;

/// The median times of `work` and of `base`, which take turns, and of their ratio.
fn compare(work: impl Fn(usize), base: impl Fn(usize)) -> [f64; 3] {
    let rounds = Vec::from_iter((1..=ROUNDS).map(|round| [seconds(|| work(round)), seconds(|| base(round))]));
    let picks: [fn(&[f64; 2]) -> f64; 3] = [|pair| pair[0], |pair| pair[1], |pair| pair[0] / pair[1]];
    picks.map(|pick| median(rounds.iter().map(pick).collect()))
}

/// Runs the command, and gives its exit status.
fn ll1(command: &str, grammar: &Path) -> Option<i32> {
    Command::new(root().join("../target/release/ll1")).arg(command).arg(grammar).output().unwrap().status.code()
}

/// A crate that is only the macro with this grammar. Lua's types are not there, so rustc stops after the expansion.
fn with_macro(grammar: &Path) -> Crate {
    let name = grammar.file_stem().unwrap().to_str().unwrap();
    let dependency = format!("ll1 = {{ path = {:?} }}", root().join(".."));
    Crate::unbuilt(
        &format!("macro_{name}"),
        &dependency,
        format!("ll1::ll1_grammar! {{ grammar {name} from {grammar:?}; }} // EDIT\nfn main() {{}}"),
    )
}

fn row(name: &str, [time, base, ratio]: [f64; 3]) {
    println!("| {name} | {time:.2} s | {base:.2} s | {ratio:.1} |");
}

pub fn run() {
    cargo(&root().join(".."), &["build", "--release", "--package", "ll1-cli"]);
    let lua = root().join("../examples/grammars/lua.ll1");
    let check_lua = |_| assert_eq!(ll1("check", &lua), Some(0));
    println!("| Conflicts | Time | Lua | Ratio |\n|---|---|---|---|");
    for language in ["go", "java"] {
        let draft = root().join(format!("../ll1-cli/tests/drafts/{language}.ll1"));
        row(&format!("`ll1 check`, {language}"), compare(|_| assert_eq!(ll1("check", &draft), Some(1)), check_lua));
        let [failing, passing] = [&draft, &lua].map(|grammar| with_macro(grammar));
        let errors = |edit| assert!(failing.expand(edit).contains("LL(1) conflict"));
        row(
            &format!("the macro, {language}"),
            compare(errors, |edit| assert!(!passing.expand(edit).contains("LL(1) conflict"))),
        );
    }

    let corpus = PathBuf::from(std::env::var("LL1_CORPUS").expect("LL1_CORPUS names the outside test data"));
    let folders =
        fs::read_dir(corpus.join("antlr_more")).unwrap().flat_map(|folder| fs::read_dir(folder.unwrap().path()));
    let mut grammars = Vec::from_iter(folders.flatten().map(|file| file.unwrap().path()));
    grammars.retain(|path| path.extension().is_some_and(|ending| ending == "g4") && ll1("convert", path) != Some(2));
    let times = grammars.iter().map(|path| (path, compare(|_| _ = ll1("convert", path), check_lua)));
    let (path, slowest) = times.max_by(|a, b| a.1[2].total_cmp(&b.1[2])).unwrap();
    row(&format!("`ll1 convert`, the slowest of {}: {}", grammars.len(), path.file_name().unwrap().display()), slowest);
}
