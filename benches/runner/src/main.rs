//! The benchmarks: `cargo run --release` here, with `speed`, `real`, `tools`, `growth`, `build` or `conflicts` to run only that part.

mod build;
mod conflicts;
mod speed;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The directory of this workspace.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Runs cargo in `directory`, with the `target` directory in it, and returns what it prints.
fn cargo(directory: &Path, arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory).env("CARGO_TARGET_DIR", directory.join("target")).arg("--quiet").args(arguments);
    let output = command.stderr(Stdio::inherit()).output().expect("cargo starts");
    assert!(output.status.success(), "cargo {arguments:?} failed");
    String::from_utf8_lossy(&output.stdout).into()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() {
    let growth = || print!("{}", cargo(&root(), &["run", "--release", "--package", "ours", "--bin", "growth"]));
    let real = || {
        println!("| Real files | Files | MB | ll1, MB/s | Ratio |\n|---|---|---|---|---|");
        for language in ["json", "lua", "java", "toml", "python"] {
            print!("{}", cargo(&root(), &["run", "--release", "--package", "real", "--bin", language]));
        }
    };
    let tools = || {
        cargo(&root().join(".."), &["build", "--release", "--package", "ll1-cli"]);
        print!("{}", cargo(&root(), &["run", "--release", "--package", "real", "--bin", "tools"]));
    };
    let parts: [(&str, &dyn Fn()); 6] = [
        ("speed", &speed::run),
        ("real", &real),
        ("tools", &tools),
        ("growth", &growth),
        ("build", &build::run),
        ("conflicts", &conflicts::run),
    ];
    let only = std::env::args().nth(1);
    assert!(
        parts.iter().any(|(name, _)| only.as_ref().is_none_or(|only| only == name)),
        "expected speed, real, tools, growth, build or conflicts"
    );
    for (_, run) in parts.iter().filter(|(name, _)| only.as_ref().is_none_or(|only| only == name)) {
        run();
        println!();
    }
}
