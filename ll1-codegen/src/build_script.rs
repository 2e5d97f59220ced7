//! The API for build scripts, and formatted source for them and for the binary.

use crate::emit;
use crate::load::{Loader, Spans, package_root, real_path};
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::model::Header;
use ll1_grammar::read::Hints;
use ll1_grammar::source::Loc;
use ll1_grammar::{Compiled, Host};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Why no parser was generated. `Display` and `Debug` both give the diagnostics with file, line and source.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// This is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no parser was generated\n\n{}", self.0)
    }
}

impl std::error::Error for Error {}

/// Generates the parser for the grammar file at `path`, which is relative to the package root.
///
/// `src/calc.ll1` gives `calc.rs` in `OUT_DIR`. It holds one module, named by the `grammar` line or else after the
/// file. Cargo is told to run the script again when the grammar changes, and to show its warnings.
///
/// # Errors
/// If the grammar cannot be read or is not LL(1), or if the output cannot be written or would replace that of another
/// grammar. [`compile_as`] gives it another name.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    compile_as(&path, &path.as_ref().file_stem().unwrap_or_default().to_string_lossy())
}

/// Like [`compile`], but the output is `NAME.rs`. A grammar with no `grammar` line names its module so too.
///
/// # Errors
/// As for [`compile`].
pub fn compile_as(path: impl AsRef<Path>, name: &str) -> Result<(), Error> {
    let (path, root) = (path.as_ref(), package_root());
    let (mut loader, hints) = (Loader::default(), Hints { by_option: true, ..Hints::default() });
    let mut draft = loader.open(&root, path, &hints, Loc::default());
    loader.follow(&mut draft, &root, Some(path), &hints);
    draft.default_entry();
    loader.paths.iter().for_each(|path| println!("cargo:rerun-if-changed={}", path.display()));

    let compiled = ll1_grammar::compile(&draft, Host::Rust, &mut loader.diagnostics).filter(|_| !loader.failed());
    let code = compiled.and_then(|compiled| {
        source_code(draft.header, name, &compiled).map_err(|error| loader.diagnostics.push(error)).ok()
    });
    let report: Vec<String> = loader.diagnostics.iter().map(|diagnostic| diagnostic.render(&loader.sources)).collect();
    let code = code.ok_or_else(|| Error(report.join("\n\n")))?;
    report.iter().flat_map(|text| text.lines()).for_each(|line| println!("cargo:warning={line}"));

    let directory = std::env::var_os("OUT_DIR")
        .ok_or_else(|| Error("OUT_DIR is not set: call `compile` from a build script".into()))?;
    let output = Path::new(&directory).join(format!("{name}.rs"));
    claim(&output, &root.join(path))?;
    std::fs::write(&output, code).map_err(|error| Error(format!("cannot write {}: {error}", output.display())))
}

/// Notes that `output` is for `grammar`, unless this run of the script has left another grammar's module there.
fn claim(output: &Path, grammar: &Path) -> Result<(), Error> {
    static WRITTEN: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let grammar = real_path(grammar);
    if let Some(earlier) = written.get(output).filter(|earlier| **earlier != grammar && output.exists()) {
        return Err(Error(format!(
            "{} and {} would both be written to {}\n  help: name one output with `ll1_codegen::compile_as(path, \"name\")`",
            earlier.display(),
            grammar.display(),
            output.file_name().unwrap_or_default().display()
        )));
    }
    written.insert(output.into(), grammar);
    Ok(())
}

/// The formatted module for a grammar without errors. With no `header`, it is named after `stem`.
pub fn source_code(header: Option<Header>, stem: &str, compiled: &Compiled) -> Result<String, Diagnostic> {
    for production in compiled.grammar.productions.iter() {
        if let Some(Err(error)) =
            production.action.as_ref().map(|action| syn::parse2::<syn::Block>(action.code.to_token_stream()))
        {
            return Err(Diagnostic::new(
                Code::Syntax,
                production.body.loc,
                format!("the action of this alternative is not Rust: {error}"),
            ));
        }
    }
    let header = header.unwrap_or_else(|| Header { prefix: quote!(pub), name: emit::module_name(stem), from: None });
    let module = emit::module(&header, compiled, &Spans::default(), &TokenStream::new());
    let not_rust = |error| {
        Diagnostic::new(
            Code::Syntax,
            compiled.grammar.rules[ll1_grammar::RuleId(0)].loc,
            format!("an attribute or type is not Rust: {error}"),
        )
    };
    Ok(format!(
        "// Generated by ll1. Edit the grammar, not this file.\n{}",
        prettyplease::unparse(&syn::parse2(module).map_err(not_rust)?)
    ))
}
