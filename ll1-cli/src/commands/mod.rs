//! One function per command.

mod check;
mod lex;
mod parse;
pub mod rewrite;
pub mod sets;
pub mod steps;
pub mod table;

use crate::args::{Arguments, Backend, Command, Format, GrammarArgs, Show};
use crate::load::{Input, Loaded};
use crate::output::{Output, tell};
use crate::{Failure, Outcome, report, sample, why};
use clap::CommandFactory;
use ll1_grammar::model;
use std::io::Write;

pub fn run(command: Command, out: &mut Output) -> Outcome {
    match command {
        Command::Check { grammar, format } => check::run(&Loaded::new(&grammar, None, out)?, format, out),
        Command::Sets { grammar, why, format } => {
            let compiled = Loaded::new(&grammar, None, out)?.warned().compiled;
            match why {
                Some(fact) => why::run(&compiled, &fact, out),
                None => sets::run(&compiled, format, out),
            }
        }
        Command::Table { grammar, format } => {
            table::run(&Loaded::new(&grammar, None, out)?.warned().compiled, format, out)
        }
        Command::Rewrite { grammar, steps } => {
            rewrite::run(&Loaded::new(&GrammarArgs { rewrite: true, ..grammar }, None, out)?, steps, out)
        }
        Command::Lex { grammar, input, format } => {
            let loaded = Loaded::lexer(&grammar, Some(&input), out)?;
            loaded.tell(|diagnostic| !diagnostic.is_error());
            lex::run(&loaded.compiled, &Input::read(&input)?, format, out)
        }
        Command::Parse { grammar, input, show, recovery, format } => {
            show.check(format)?;
            let loaded = Loaded::new(&grammar, Some(&input), out)?.checked()?;
            parse::run(&loaded.compiled, &Input::read(&input)?, show, recovery.into(), format, out)
        }
        Command::Run { lex_rules, grammar, input, recovery } => {
            if grammar.tokens.is_some() {
                return Err(Failure::Message(
                    "`run` takes its token rules from its first argument, not from `--tokens`".into(),
                ));
            }
            let loaded =
                Loaded::new(&GrammarArgs { tokens: Some(lex_rules), rewrite: true, ..grammar }, Some(&input), out)?
                    .checked()?;
            let accepted = parse::run(
                &loaded.compiled,
                &Input::read(&input)?,
                Show::Derivation,
                recovery.into(),
                Format::Text,
                out,
            )?;
            writeln!(out, "{}", if accepted { "accept" } else { "reject" })?;
            Ok(accepted)
        }
        Command::Generate { grammar, backend } => generate(&grammar, backend, out),
        Command::Sample { grammar, sample } => {
            sample::run(&Loaded::new(&grammar, None, out)?.checked()?.compiled, &sample, out)
        }
        Command::Report { grammar, input, recovery } => {
            let loaded = Loaded::new(&grammar, input.as_deref(), out)?.warned();
            report::run(&loaded, input.as_deref().map(Input::read).transpose()?.as_ref(), recovery.into(), out)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ll1", &mut script);
            Ok(out.write_all(&script).map(|()| true)?)
        }
    }
}

fn generate(args: &GrammarArgs, backend: Option<Backend>, out: &mut Output) -> Outcome {
    let Loaded { header, mut compiled, sources, .. } = Loaded::new(args, None, out)?.checked()?;
    let chosen = backend.map(|backend| match backend {
        Backend::RecursiveDescent => model::Backend::RecursiveDescent,
        Backend::Table => model::Backend::Table,
    });
    compiled.grammar.options.backend = chosen.or(compiled.grammar.options.backend);
    let stem = args.grammar.file_stem().unwrap_or_default().to_string_lossy();
    let code = ll1_codegen::__private::source_code(header, &stem, &compiled).map_err(|error| {
        tell(&error.render(&sources));
        Failure::Malformed
    })?;
    Ok(out.write_all(code.as_bytes()).map(|()| true)?)
}
