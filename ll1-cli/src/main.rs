//! The `ll1` command: what a compiler course asks for, from a grammar file.

mod args;
mod commands;
mod encoding;
mod load;
mod lsp;
mod output;

use clap::Parser;
use ll1_views::{Failure, Screen};
use output::Output;
use std::io::ErrorKind;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = args::Arguments::parse();
    let mut out = Output::new(arguments.output);
    let outcome = commands::run(arguments.command, &mut out).and_then(|fine| Ok(out.finish().map(|()| fine)?));
    let message = match outcome {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) | Err(Failure::NotLl1) => return ExitCode::from(1),
        Err(Failure::Malformed) => return ExitCode::from(2),
        // A view that has a verdict gives it, whether or not anyone reads on.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => format!("cannot write {}: {error}", out.name()),
        Err(Failure::Message(message)) => message,
    };
    out.tell(&format!("error: {message}"));
    ExitCode::from(2)
}
