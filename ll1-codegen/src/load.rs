//! Reads grammar files from disk, and follows `from "path"`.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::limits;
use ll1_grammar::model::Draft;
use ll1_grammar::read::{Hints, read_file};
use ll1_grammar::source::{Loc, Sources};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The files of one grammar, and what was said about them.
#[derive(Default)]
pub struct Loader {
    /// Their texts.
    pub sources: Sources,
    /// The errors, warnings and notes so far.
    pub diagnostics: Vec<Diagnostic>,
    /// Their paths, for rebuilding when one changes.
    pub paths: Vec<PathBuf>,
}

impl Loader {
    /// Reads a grammar from `input`, or reports at `asked_at` why it cannot. Diagnostics call it `name`.
    pub fn read(&mut self, name: &str, input: std::io::Result<impl Read>, hints: &Hints, asked_at: Loc) -> Draft {
        let mut bytes = Vec::new();
        // One byte past the limit is enough to refuse a file, even an endless one.
        match input.and_then(|input| input.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)) {
            Ok(_) => read_file(name, &bytes, hints, &mut self.sources, &mut self.diagnostics),
            Err(error) => {
                self.diagnostics.push(Diagnostic::new(Code::File, asked_at, format!("cannot read {name}: {error}")));
                Draft::default()
            }
        }
    }

    /// Reads the file at `path` within `root`.
    pub fn open(&mut self, root: &Path, path: &Path, hints: &Hints, asked_at: Loc) -> Draft {
        let full = root.join(path);
        let draft = self.read(&path.display().to_string(), std::fs::File::open(&full), hints, asked_at);
        self.paths.extend(full.is_file().then_some(full));
        draft
    }

    /// Takes the rules of `draft` from the file that its header names within `root`, if it names one.
    pub fn follow(&mut self, draft: &mut Draft, root: &Path, hints: &Hints) {
        let Some((path, loc)) = draft.header.as_ref().and_then(|header| header.from.clone()) else { return };
        if let Some(rule) = draft.rules.first() {
            let message = "a grammar with `from` takes all its rules from the file";
            self.diagnostics
                .push(Diagnostic::new(Code::Syntax, rule.loc, message).help("only tokens, skips and options go here"));
        }
        let epsilon = hints.epsilon.clone().or(draft.options.epsilon.clone());
        let file =
            self.open(root, path.as_ref(), &Hints { notation: draft.options.notation, epsilon, ..hints.clone() }, loc);
        if let Some((_, loc)) = file.header.as_ref().and_then(|header| header.from.as_ref()) {
            self.diagnostics.push(Diagnostic::new(
                Code::Syntax,
                *loc,
                "a file that is read with `from` cannot use `from` itself",
            ));
        }
        draft.include(file);
        draft.default_entry();
    }

    /// Whether no parser can be made.
    pub fn failed(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The root of the package being built.
pub(crate) fn package_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .or_else(|| std::env::current_dir().ok())
        .unwrap_or_default()
}
