//! Build times of small crates, and the time that `ll1 check` takes on large grammars.

use crate::{cargo, median, root};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const TOKENS: [(&str, &str); 2] = [
    ("STRING", r###"r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#"###),
    ("NUMBER", r#"r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?""#),
];

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// A crate whose source can be edited.
pub struct Crate {
    directory: PathBuf,
    /// The source, with `EDIT` in the text of one token.
    source: String,
}

impl Crate {
    fn new(name: &str, dependency: &str, source: String) -> Self {
        let made = Self::unbuilt(name, dependency, source);
        made.build(0);
        made
    }

    pub fn unbuilt(name: &str, dependency: &str, source: String) -> Self {
        let directory = root().join("target/crates").join(name);
        fs::create_dir_all(directory.join("src")).unwrap();
        fs::write(
            directory.join("Cargo.toml"),
            format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n[workspace]\n"),
        )
        .unwrap();
        Self { directory, source }
    }

    fn with_ll1(name: &str, ll1: &Path, grammar: &str) -> Self {
        let main = "fn main() { println!(\"{:?}\", g::parse_value(&std::env::args().collect::<String>())); }";
        Self::new(
            name,
            &format!("ll1 = {{ path = {ll1:?} }}"),
            format!("ll1::ll1_grammar! {{ grammar g; {grammar} }}\n{main}"),
        )
    }

    fn edit(&self, edit: usize) {
        fs::write(self.directory.join("src/main.rs"), self.source.replace("EDIT", &"l".repeat(edit))).unwrap();
    }

    /// Expands its macros after an edit, and gives the errors.
    pub fn expand(&self, edit: usize) -> String {
        self.edit(edit);
        let output = Command::new(env!("CARGO"))
            .current_dir(&self.directory)
            .env_remove("CARGO_TARGET_DIR")
            .args(["check", "--quiet"])
            .output();
        String::from_utf8_lossy(&output.expect("cargo starts").stderr).into()
    }

    fn build(&self, edit: usize) -> f64 {
        self.edit(edit);
        seconds(|| cargo(&self.directory, &["build"]))
    }

    fn cold_build(&self, incremental: bool) -> f64 {
        fs::remove_dir_all(self.directory.join("target")).unwrap();
        seconds(|| cargo(&self.directory, &["build", "--config", &format!("build.incremental={incremental}")]))
    }

    fn dependencies(&self) -> usize {
        let tree = cargo(&self.directory, &["tree", "--prefix", "none", "--edges", "normal,build"]);
        tree.lines().skip(1).filter_map(|line| line.split(' ').next()).collect::<BTreeSet<_>>().len()
    }
}

/// An LL(1) grammar with so many productions, and three tokens to each ten of them.
fn large_grammar(productions: usize) -> String {
    let (rules, tokens) = (productions / 4, productions * 3 / 10);
    let name = |rule: usize| if rule.is_multiple_of(rules) { "value".into() } else { format!("r{}", rule % rules) };
    let rule = |rule: usize| {
        let token = |offset: usize| format!("\"t{}\"", (rule * 7 + offset) % tokens);
        let (own, next, far) = (name(rule), name(rule + 1), name(rule * 13 + 5));
        format!(
            "{own} = {} {next} {} | {} {far} {next} | {} {own} | {};\n",
            token(0),
            token(5),
            token(1),
            token(2),
            token(3)
        )
    };
    format!("skip regex \" \"; skip \"!EDIT\"; pub {}", (0..rules).map(rule).collect::<String>())
}

pub fn run() {
    let marks = ["[", "]", "{", "}", ",", ":", "true", "false", "nullEDIT"]
        .iter()
        .enumerate()
        .map(|(index, text)| format!("#[token({text:?})] T{index},"));
    let variants: String =
        TOKENS.iter().map(|(name, regex)| format!("#[regex({regex})] {name},")).chain(marks).collect();
    let main =
        "fn main() { println!(\"{:?}\", <T as logos::Logos>::lexer(&std::env::args().collect::<String>()).next()); }";
    let logos = Crate::new(
        "with_logos",
        "logos = \"0.16.2\"",
        format!("#[derive(logos::Logos, Debug)] #[logos(skip r\"[ \\t\\r\\n]+\")] enum T {{ {variants} }}\n{main}"),
    );
    let tokens: String = TOKENS.iter().map(|(name, regex)| format!("token {name} = regex {regex};")).collect();
    let rules = r#"pub value = STRING | NUMBER | "true" | "false" | "nullEDIT" | "[" value ** "," "]" | "{" (STRING ":" value) ** "," "}";"#;
    let ll1 =
        Crate::with_ll1("with_ll1", &root().join(".."), &format!(r#"skip regex r"[ \t\r\n]+"; {tokens} {rules}"#));

    println!("| A JSON crate, debug | logos alone | ll1 | Ratio |\n|---|---|---|---|");
    let row = |name: &str, pairs: Vec<[f64; 2]>| {
        let [theirs, ours, ratio] =
            [|pair: &[f64; 2]| pair[0], |pair: &[f64; 2]| pair[1], |pair: &[f64; 2]| pair[1] / pair[0]]
                .map(|pick| median(pairs.iter().map(pick).collect()));
        println!("| {name} | {theirs:.2} s | {ours:.2} s | {ratio:.2} |");
    };
    for (name, incremental) in [("cold build, as from a registry", false), ("cold build, by path", true)] {
        row(name, (0..3).map(|_| [&logos, &ll1].map(|both| both.cold_build(incremental))).collect());
    }
    row("rebuild after a token is edited", (1..10).map(|edit| [logos.build(edit), ll1.build(edit)]).collect());
    println!("| crates | {} | {} | |", logos.dependencies(), ll1.dependencies());

    cargo(&root().join(".."), &["build", "--release", "--package", "ll1-cli"]);
    let check = |productions: usize| {
        let path = root().join(format!("target/crates/large{productions}.ll1"));
        fs::write(&path, large_grammar(productions)).unwrap();
        let run = || {
            assert!(
                Command::new(root().join("../target/release/ll1"))
                    .arg("check")
                    .arg(&path)
                    .output()
                    .unwrap()
                    .status
                    .success()
            )
        };
        median((0..5).map(|_| seconds(run)).collect())
    };
    let large = Crate::with_ll1("large", &root().join(".."), &large_grammar(1000));
    let rebuild = median((1..8).map(|edit| large.build(edit)).collect());
    let (small_check, large_check) = (check(1000), check(10_000));
    println!("\n| Large grammars | Time | Ratio |\n|---|---|---|");
    println!("| rebuild of a parser with 1,000 productions and 300 tokens | {rebuild:.2} s | |");
    println!("| `ll1 check` on it | {small_check:.3} s | {:.3} of the rebuild |", small_check / rebuild);
    println!(
        "| `ll1 check` on ten times both, so 100 times the table | {large_check:.3} s | {:.1} times as long |",
        large_check / small_check
    );
}
