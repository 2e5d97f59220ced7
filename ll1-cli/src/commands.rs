//! Reads what each command names, and runs its view.

use crate::args::{Arguments, Backend, Command, GrammarArgs, SampleArgs, check_format};
use crate::output::Output;
use crate::{load, lsp};
use clap::CommandFactory;
use ll1_grammar::Host;
use ll1_syntax::model;
use ll1_views::parse::Show;
use ll1_views::{
    Failure, Format, Loaded, Outcome, Screen, Settings, automaton, check, compare, convert, lex, parse, report,
    rewrite, sample, sets, table, while_read, why,
};
use std::io::Write;

pub fn run(command: Command, out: &mut Output) -> Outcome {
    match command {
        Command::Check { grammar, format } => {
            check::run(&load::grammar(&grammar, None, Host::CommandLine, out)?, format, out)
        }
        Command::Sets { grammar, why, predict, format } => {
            let compiled = load::grammar(&grammar, None, Host::Nobody, out)?.warned(out).compiled;
            match why {
                Some(fact) => why::run(&compiled, &fact, out),
                None if predict => table::predict(&compiled, format, out),
                None => sets::run(&compiled, format, out),
            }
        }
        Command::Table { grammar, format } => {
            table::run(&load::grammar(&grammar, None, Host::Nobody, out)?.warned(out).compiled, format, out)
        }
        Command::Rewrite { grammar, steps } => rewrite::run(
            &load::grammar(&GrammarArgs { rewrite: true, ..grammar }, None, Host::CommandLine, out)?,
            steps,
            out,
        ),
        Command::Convert { grammar } => {
            convert::run(&load::lexer(&grammar, None, Host::CommandLine, out)?, &grammar.stem(), out)
        }
        Command::Compare { grammar, other, format } => {
            let a = load::grammar(&grammar, Some(&other), Host::Nobody, out)?;
            let b = load::grammar(&GrammarArgs { grammar: other, ..grammar }, None, Host::Nobody, out)?;
            [&a, &b].iter().for_each(|loaded| loaded.tell(|diagnostic| !diagnostic.is_error(), out));
            compare::run([&a, &b], format, out)
        }
        Command::Lex { grammar, input, format } => {
            let loaded = load::lexer(&grammar, Some(&input), Host::Nobody, out)?;
            loaded.tell(|diagnostic| !diagnostic.is_error(), out);
            lex::run(&loaded.compiled, &load::input(&input, &grammar, out)?, format, out)
        }
        Command::Automaton { grammar, format } => {
            let loaded = load::lexer(&grammar, None, Host::Nobody, out)?;
            loaded.tell(|diagnostic| !diagnostic.is_error(), out);
            automaton::run(&loaded.compiled, format, out)
        }
        Command::Parse { grammar, input, show, recovery, format } => {
            check_format(show, format)?;
            let loaded = load::grammar(&grammar, Some(&input), Host::CommandLine, out)?.checked(out)?;
            parse::run(&loaded.compiled, &load::input(&input, &grammar, out)?, show, recovery, format, out)
        }
        Command::Run { lex_rules, grammar, input, recovery } => {
            if grammar.tokens.is_some() {
                return Err(Failure::Message(
                    "`run` takes its token rules from its first argument, not from `--tokens`".into(),
                ));
            }
            let loaded = load::grammar(
                &GrammarArgs { tokens: Some(lex_rules), rewrite: true, ..grammar.clone() },
                Some(&input),
                Host::CommandLine,
                out,
            )?
            .checked(out)?;
            let accepted = parse::run(
                &loaded.compiled,
                &load::input(&input, &grammar, out)?,
                Show::Derivation,
                recovery,
                Format::Text,
                out,
            )?;
            while_read(|| writeln!(out, "{}", if accepted { "accept" } else { "reject" }))?;
            Ok(accepted)
        }
        Command::Generate { grammar, types: true, .. } => types(&grammar, out),
        Command::Generate { grammar, backend, .. } => generate(&grammar, backend, out),
        Command::Sample { grammar, sample: SampleArgs { count, seed, size, cover, invalid, format } } => {
            let request = sample::Request { count, seed, size, cover, invalid, format };
            sample::run(&load::grammar(&grammar, None, Host::CommandLine, out)?.checked(out)?.compiled, &request, out)
        }
        Command::Report { grammar, input, recovery } => {
            let loaded = load::grammar(&grammar, input.as_deref(), Host::CommandLine, out)?.warned(out);
            report::run(
                &loaded,
                input.as_deref().map(|path| load::input(path, &grammar, out)).transpose()?.as_ref(),
                recovery,
                out,
            )
        }
        Command::Lsp { grammar: None, rewrite, greedy, .. } => {
            lsp::serve(&mut lsp::Grammars::new(Settings { rewrite, greedy, ..Settings::default() }), out)
        }
        Command::Lsp { grammar: Some(grammar), tokens, start, rewrite, greedy, .. } => {
            if tokens.iter().chain([&grammar]).any(|path| load::is_stdin(path)) {
                return Err(Failure::Message("the editor talks on standard input, so no file can be `-`".into()));
            }
            let args = GrammarArgs { grammar, tokens, start, rewrite, greedy, ..GrammarArgs::default() };
            lsp::serve(&mut lsp::Language::new(args), out)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ll1", &mut script);
            Ok(out.write_all(&script).map(|()| true)?)
        }
    }
}

fn generate(args: &GrammarArgs, backend: Option<Backend>, out: &mut Output) -> Outcome {
    let Loaded { draft, mut compiled, sources, .. } =
        load::grammar(args, None, Host::CommandLine, out)?.checked(out)?;
    let chosen = backend.map(|backend| match backend {
        Backend::RecursiveDescent => model::Backend::RecursiveDescent,
        Backend::Table => model::Backend::Table,
    });
    compiled.grammar.options.backend = chosen.or(compiled.grammar.options.backend);
    let code = ll1_codegen::__private::source_code(draft.header, &args.stem(), &compiled).map_err(|error| {
        out.tell(&error.render(&sources));
        Failure::Malformed
    })?;
    Ok(out.write_all(code.as_bytes()).map(|()| true)?)
}

/// The types follow the rules as they are written, so conflicts do not matter.
fn types(args: &GrammarArgs, out: &mut Output) -> Outcome {
    let loaded = load::grammar(&GrammarArgs { ast: true, ..args.clone() }, None, Host::CommandLine, out)?;
    let code = ll1_codegen::__private::types_code(&loaded.compiled).map_err(|error| {
        out.tell(&error.render(&loaded.sources));
        Failure::Malformed
    })?;
    Ok(out.write_all(code.as_bytes()).map(|()| true)?)
}
