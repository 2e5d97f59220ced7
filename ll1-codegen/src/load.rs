//! Reads grammar files from disk, and follows `from "path"` and `include "path"`.

use ll1_runtime::decode;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::{Draft, Include, Notation};
use ll1_syntax::read::{Hints, read_file, read_together};
use ll1_syntax::source::{FileId, Loc, Sources};
use proc_macro2::Span;
use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Turns places in the grammar into spans for rustc.
#[derive(Default)]
pub(crate) struct Spans {
    /// The spans of the macro's input.
    pub tokens: Vec<Span>,
    /// For each file, the span of the path there that led to it.
    files: HashMap<FileId, Span>,
}

impl Spans {
    /// The spans of the first and last token at `loc`.
    pub fn of(&self, loc: Loc) -> (Span, Span) {
        let span = |index: usize| match loc.file {
            Some(file) => self.files.get(&file),
            None => self.tokens.get(index),
        };
        [loc.start, loc.end.saturating_sub(1)].map(|index| span(index).copied().unwrap_or_else(Span::call_site)).into()
    }
}

/// Gives the text of some bytes. If their encoding is a guess, it also gives a note and the bytes of the text that it is about.
type Decoder = dyn Fn(&[u8]) -> (String, Option<(std::ops::Range<usize>, String)>);

/// The files of one grammar, and what was said about them.
#[derive(Default)]
pub struct Loader {
    /// Their texts.
    pub sources: Sources,
    /// The errors, warnings and notes so far.
    pub diagnostics: Vec<Diagnostic>,
    /// Their paths, for rebuilding when one changes.
    pub paths: Vec<PathBuf>,
    /// The texts that an editor has, by their real paths. They count instead of what is on disk.
    pub unsaved: HashMap<PathBuf, Rc<str>>,
    /// What turns bytes into text, if that is to know more than UTF-8, UTF-16 and Windows-1252.
    pub decoder: Option<Box<Decoder>>,
    pub(crate) spans: Spans,
    /// The files whose includes are being read, outermost first: the real path of each, and its name.
    open: Vec<(PathBuf, String)>,
    /// The real paths of all that have been among those.
    seen: HashSet<PathBuf>,
}

impl Loader {
    /// Reads a grammar from `input`, or reports at `asked_at` why it cannot. Diagnostics call it `name`.
    pub fn read(&mut self, name: &str, input: std::io::Result<impl Read>, hints: &Hints, asked_at: Loc) -> Draft {
        let span = self.spans.of(asked_at).0;
        let Some(mut bytes) = self.bytes(name, input, asked_at) else { return Draft::default() };
        let mut guess = None;
        if let Some(decoder) = self.decoder.as_ref().filter(|_| bytes.len() <= limits::FILE_BYTES) {
            let text;
            (text, guess) = decoder(&bytes);
            bytes = text.into_bytes();
        }
        let first_new = self.diagnostics.len();
        let hints = Hints { span: (!self.spans.tokens.is_empty()).then_some(span), ..hints.clone() };
        let draft = read_file(name, &bytes, &hints, &mut self.sources, &mut self.diagnostics);
        self.spans.files.extend(draft.loc.file.map(|file| (file, span)));
        if let Some(((bytes, note), file)) = guess.zip(draft.loc.file) {
            self.diagnostics.insert(first_new, Diagnostic::new(Code::Reading, Loc::new(file, bytes), note));
        }
        draft
    }

    fn bytes(&mut self, name: &str, input: std::io::Result<impl Read>, asked_at: Loc) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        // One byte past the limit is enough to refuse a file, even an endless one.
        if let Err(error) = input.and_then(|input| input.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)) {
            self.diagnostics.push(Diagnostic::new(Code::File, asked_at, format!("cannot read {name}: {error}")));
            return None;
        }
        Some(bytes)
    }

    /// The file at `path` within `root`, as the editor or the disk has it.
    fn input(&mut self, root: &Path, path: &Path) -> std::io::Result<Box<dyn Read>> {
        let full = root.join(path);
        self.paths.extend(full.is_file().then(|| full.clone()));
        Ok(match self.unsaved.get(&real_path(&full)) {
            Some(text) => Box::new(std::io::Cursor::new(text.to_string())),
            None => Box::new(std::fs::File::open(&full)?),
        })
    }

    /// Reads the file at `path` within `root`.
    pub fn open(&mut self, root: &Path, path: &Path, hints: &Hints, asked_at: Loc) -> Draft {
        let input = self.input(root, path);
        self.read(&path.display().to_string(), input, hints, asked_at)
    }

    /// Adds to `draft` the files that it names. It is itself the file at `path` within `root`, or the macro's input.
    pub fn follow(&mut self, draft: &mut Draft, root: &Path, path: Option<&Path>, hints: &Hints) {
        self.add_companions(draft, root, path, hints);
        if let Some((from, loc)) = draft.header.as_ref().and_then(|header| header.from.clone()) {
            if let Some(rule) = draft.rules.first() {
                let error =
                    Diagnostic::new(Code::Syntax, rule.loc, "a grammar with `from` takes all its rules from the file");
                self.diagnostics.push(error.help("only tokens, skips, options and `include` go here"));
                (draft.rules, draft.productions) = Default::default();
            }
            let epsilon = hints.epsilon.clone().or(draft.options.epsilon.clone());
            let hints = Hints { notation: draft.options.notation, epsilon, ..hints.clone() };
            let mut file = self.open(root, from.as_ref(), &hints, loc);
            self.refuse_from(&file, "from");
            file.default_entry();
            self.include_all(&mut file, root, Some(from.as_ref()));
            file.default_entry();
            draft.take_from(file);
        } else if path.is_some() {
            draft.default_entry();
        }
        self.include_all(draft, root, path);
    }

    /// Reads `draft` again with the files beside it that it needs, until it needs no more.
    fn add_companions(&mut self, draft: &mut Draft, root: &Path, path: Option<&Path>, hints: &Hints) {
        let own_name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let mut files = Vec::from_iter(draft.loc.file.map(|file| (own_name.into(), file)));
        while let Some((name, loc)) = draft.companions.first().cloned() {
            let path = path.and_then(Path::parent).unwrap_or(Path::new("")).join(&name);
            let shown = path.display().to_string();
            let input = self.input(root, &path);
            let Some(bytes) = self.bytes(&shown, input, loc) else { return };
            if files.len() > limits::NESTING || bytes.len() > limits::FILE_BYTES {
                return self.diagnostics.push(Diagnostic::new(
                    Code::Limit,
                    loc,
                    "this file is too large, or one too many",
                ));
            }
            files.push((name, self.sources.add(shown, decode(&bytes))));
            *draft = read_together(&files, hints, &self.sources, &mut self.diagnostics);
        }
    }

    fn refuse_from(&mut self, file: &Draft, keyword: &str) {
        if let Some((_, loc)) = file.header.as_ref().and_then(|header| header.from.as_ref()) {
            let message = format!("a file that is read with `{keyword}` cannot use `from` itself");
            self.diagnostics.push(Diagnostic::new(Code::Syntax, *loc, message));
        }
    }

    fn include_all(&mut self, draft: &mut Draft, root: &Path, path: Option<&Path>) {
        let (outer, own) = (self.open.len(), draft.declarations.len());
        self.open.extend(path.map(|path| (real_path(&root.join(path)), path.display().to_string())));
        self.seen.extend(path.map(|path| real_path(&root.join(path))));
        for Include { path: written, loc, after } in std::mem::take(&mut draft.includes) {
            let beside = path.and_then(Path::parent).unwrap_or(Path::new("")).join(&written);
            let path =
                if root.join(&beside).exists() || !root.join(&written).exists() { beside } else { written.into() };
            if let Some(file) = self.include(root, &path, loc) {
                draft.include(file, after + draft.declarations.len() - own);
            }
        }
        self.open.truncate(outer);
    }

    /// The file at `path` with all that it includes, unless it has been read before.
    fn include(&mut self, root: &Path, path: &Path, loc: Loc) -> Option<Draft> {
        let file = real_path(&root.join(path));
        if let Some(start) = self.open.iter().position(|open| open.0 == file) {
            let names: Vec<&str> = self.open[start..].iter().chain([&self.open[start]]).map(|open| &*open.1).collect();
            let error =
                Diagnostic::new(Code::File, loc, format!("the includes run in a circle: {}", names.join(" -> ")));
            self.diagnostics
                .push(error.help("drop this line: all files of a grammar see each other's rules and tokens"));
        } else if self.open.len() > limits::NESTING {
            self.diagnostics.push(Diagnostic::new(
                Code::Limit,
                loc,
                format!("includes nest deeper than {}", limits::NESTING),
            ));
        } else if !self.seen.contains(&file) {
            let mut draft = self.open(root, path, &Hints { notation: Some(Notation::Ll1), ..Hints::default() }, loc);
            self.refuse_from(&draft, "include");
            self.include_all(&mut draft, root, Some(path));
            return Some(draft);
        }
        None
    }

    /// Whether no parser can be made.
    pub fn failed(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The one name of a file, however it is reached.
pub fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// The root of the package being built.
pub(crate) fn package_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .or_else(|| std::env::current_dir().ok())
        .unwrap_or_default()
}
