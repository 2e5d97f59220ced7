//! Reads the grammar and the input that a command names.

use crate::args::GrammarArgs;
use crate::encoding::decode;
use crate::output::Output;
use ll1_codegen::__private::Loader;
use ll1_grammar::Host;
use ll1_runtime::Position;
use ll1_syntax::model::{Draft, Texts};
use ll1_syntax::read::Hints;
use ll1_syntax::source::Loc;
use ll1_views::{Failure, Input, Loaded, Screen, Settings};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The bytes in an input.
const INPUT_BYTES: u64 = 64 << 20;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

fn open(path: &Path) -> std::io::Result<Box<dyn Read>> {
    Ok(if is_stdin(path) { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) })
}

/// Reads a grammar that has rules. `input` is what else the command reads.
pub fn grammar(args: &GrammarArgs, input: Option<&Path>, host: Host, out: &mut Output) -> Result<Loaded, Failure> {
    let loaded = lexer(args, input, host, out)?;
    if loaded.compiled.grammar.rules.is_empty() {
        let message = format!(
            "{}:1:1: expected a rule such as `S -> a S | b`, found only tokens; pass such a file with `--tokens`",
            loaded.name
        );
        return Err(Failure::Message(message));
    }
    Ok(loaded)
}

/// Reads a grammar, or just token rules.
pub fn lexer(args: &GrammarArgs, input: Option<&Path>, host: Host, out: &mut Output) -> Result<Loaded, Failure> {
    let paths = [Some(&*args.grammar), args.tokens.as_deref(), input];
    if paths.iter().flatten().filter(|path| is_stdin(path)).count() > 1 {
        return Err(Failure::Message("only one file can be `-`, standard input".into()));
    }
    let mut loader = Loader::default();
    let draft = read(args, &mut loader)?;
    for path in paths.into_iter().flatten().chain(loader.paths.iter().map(|path| &**path)) {
        if out.replaces((!is_stdin(path)).then_some(path)) {
            return Err(Failure::Message(format!("-o would overwrite {}, which this command reads", name(path))));
        }
    }
    Loaded::new(name(&args.grammar), draft, host, loader.sources, loader.diagnostics)
        .map_err(|malformed| malformed.tell(out))
}

/// Reads the files that `args` name, and compiles nothing.
pub fn read(args: &GrammarArgs, loader: &mut Loader) -> Result<Draft, Failure> {
    let GrammarArgs { rewrite, greedy, start, epsilon, notation, lexical, pick, encoding, .. } = args.clone();
    let settings = Settings { rewrite, greedy, start, epsilon, notation, lexical, pick };
    loader.decoder = Some(Box::new(move |bytes| decode(bytes, encoding)));
    let mut draft = loader.read(&name(&args.grammar), open(&args.grammar), &settings.hints(), Loc::default());
    follow(loader, &mut draft, &args.grammar, &settings.hints());
    if !draft.textbook && !loader.failed() && (pick.is_some() || !args.lexical.is_empty()) {
        return Err(Failure::Message("`--lexical` and `--pick` are only for textbook BNF and EBNF".into()));
    }
    if let Some(path) = &args.tokens {
        let mut tokens =
            loader.read(&name(path), open(path), &Hints { tokens: true, ..Hints::default() }, Loc::default());
        follow(loader, &mut tokens, path, &Hints::default());
        draft.add_tokens(tokens);
    }
    if args.ast {
        draft.options.ast.get_or_insert(Texts::Borrowed);
    }
    match settings.apply(&mut draft) {
        Err(start) if !loader.failed() => {
            Err(Failure::Message(format!("--start: {} has no rule called `{start}`", name(&args.grammar))))
        }
        _ => Ok(draft),
    }
}

/// Adds the files that the one at `path` names, and gives their [`root`].
pub fn follow(loader: &mut Loader, draft: &mut Draft, path: &Path, hints: &Hints) -> PathBuf {
    let file = std::path::absolute(path).unwrap_or_default();
    let root = root(path);
    loader.follow(draft, &root, Some(file.strip_prefix(&root).unwrap_or(&file)), hints);
    root
}

/// From where messages name the files that the one at `path` includes: the package that it is in, or else its directory.
pub fn root(path: &Path) -> PathBuf {
    let file = std::path::absolute(path).unwrap_or_default();
    let package = file.ancestors().find(|directory| directory.join("Cargo.toml").is_file());
    package.or(file.parent()).unwrap_or(&file).into()
}

/// Reads a text to lex or parse.
pub fn input(path: &Path, args: &GrammarArgs, out: &mut Output) -> Result<Input, Failure> {
    let (name, mut bytes) = (name(path), Vec::new());
    let too_large = || Failure::Message(format!("{name} is too large: the limit is {} MiB", INPUT_BYTES >> 20));
    if path.metadata().is_ok_and(|file| file.len() > INPUT_BYTES) {
        return Err(too_large());
    }
    let read = open(path).and_then(|file| file.take(INPUT_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Failure::Message(format!("cannot read {name}: {error}")))? as u64 > INPUT_BYTES {
        return Err(too_large());
    }
    let (text, guess) = decode(&bytes, args.encoding);
    if let Some((at, note)) = guess {
        out.tell(&format!("note: {name}:{} {}", Position::of(&text, at.start), note.trim_start_matches("this ")));
    }
    Ok(Input { name, text })
}
