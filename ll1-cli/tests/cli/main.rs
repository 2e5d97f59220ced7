//! The binary, as its users run it.

mod advice;
mod agreement;
mod antlr;
mod automaton;
#[path = "../../../ll1-playground/tests/common/browser.rs"]
mod browser;
mod commands;
mod compare;
mod conflicts;
mod convert;
mod corpus;
mod documents;
mod faults;
mod frozen;
mod guards;
mod includes;
#[path = "../../../examples/common/json_value.rs"]
mod json_value;
mod letters;
mod limits;
mod lsp;
mod manual;
mod notations;
mod output;
mod published;
mod python;
mod sample;
mod tokens;
mod unfinished;
mod wrappers;

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const EXPR: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

/// A directory in which to run `ll1`.
struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

impl Sandbox {
    fn with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| std::fs::write(sandbox.path(name), text).unwrap());
        sandbox
    }

    /// A directory with the grammar `g`.
    fn new(grammar: impl AsRef<[u8]>) -> Self {
        Self::with(&[("g", grammar)])
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
        command.current_dir(&self.0).args(arguments.split(' ')).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // It may end without reading.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }
}

/// A file of this repository.
fn project_file(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)).unwrap()
}

/// The directory of Python 3.11's standard library.
fn python_library() -> PathBuf {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";
    let output = Command::new("python3.11").args(["-c", script]).output().expect("python3.11 is installed");
    String::from_utf8(output.stdout).unwrap().into()
}

/// The strings of a JSON array, with spaces between them.
fn words(array: &Value) -> String {
    array.as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

/// The productions in the output of `table --format json`, as in `S -> a B; B ->`.
fn productions(table: &Run) -> String {
    let production = |production: &Value| {
        format!("{} -> {}", production["head"].as_str().unwrap(), words(&production["body"])).trim_end().to_string()
    };
    table.json()["productions"].as_array().unwrap().iter().map(production).collect::<Vec<_>>().join("; ")
}
