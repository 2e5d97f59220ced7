//! The `ll1` command: what a compiler course asks for, from a grammar file.

mod args;
mod commands;
mod grid;
mod lexer;
mod load;
mod output;
mod picture;
mod report;
mod sample;
mod why;

use clap::Parser;
use output::Output;
use std::io::ErrorKind;
use std::process::ExitCode;

/// Why a command ended early.
enum Failure {
    /// Bad usage, or something that cannot be read or is past a limit.
    Message(String),
    /// The grammar is malformed, and its errors have been shown.
    Malformed,
    /// The grammar is not LL(1), and its conflicts have been shown.
    NotLl1,
    /// The output cannot be written.
    Output(std::io::Error),
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Output(error)
    }
}

/// Whether the grammar and the input were fine.
type Outcome = Result<bool, Failure>;

fn main() -> ExitCode {
    let arguments = args::Arguments::parse();
    let mut out = Output::new(arguments.output);
    let outcome = commands::run(arguments.command, &mut out).and_then(|fine| Ok(out.finish().map(|()| fine)?));
    let message = match outcome {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) | Err(Failure::NotLl1) => return ExitCode::from(1),
        Err(Failure::Malformed) => return ExitCode::from(2),
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => format!("cannot write {}: {error}", out.name()),
        Err(Failure::Message(message)) => message,
    };
    output::tell(&format!("error: {message}"));
    ExitCode::from(2)
}
