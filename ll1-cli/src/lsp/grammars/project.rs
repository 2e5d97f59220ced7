//! An open grammar with the files that it names, and its diagnostics.

use crate::encoding::decode;
use crate::load;
use crate::lsp::editor::{Document, Editor};
use crate::lsp::places::{self, Places};
use crate::lsp::service::Diagnostics;
use ll1_codegen::__private::{Loader, real_path};
use ll1_grammar::Host;
use ll1_syntax::diagnostic::{Diagnostic, Severity};
use ll1_syntax::source::{FileId, Loc};
use ll1_views::editing::{Edit, Reading, apply};
use ll1_views::{Loaded, Malformed, Settings};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The further places that are sent with one diagnostic.
const MOST_PLACES: usize = 50;

/// How much is worked out about a grammar. Each takes longer than the one before.
#[derive(Clone, Copy)]
pub enum Depth {
    Names,
    /// The sets of the rules as they are written.
    Sets,
    Parser,
    /// What to do about its conflicts.
    Advice,
}

/// A file of a grammar.
pub struct Part {
    id: Option<FileId>,
    pub real_path: PathBuf,
    pub uri: String,
    pub document: Option<Arc<Document>>,
}

/// An open document with the files that it names.
pub struct Project {
    pub reading: Reading,
    document: Arc<Document>,
    /// The document comes first.
    parts: Vec<Part>,
}

impl Project {
    pub fn uri(&self) -> &str {
        &self.document.uri
    }

    pub fn included(&self) -> impl Iterator<Item = &Path> {
        self.parts[1..].iter().map(|part| &*part.real_path)
    }

    pub fn file(&self, real_path: &Path) -> Option<FileId> {
        self.parts.iter().find(|part| part.real_path == real_path)?.id
    }

    pub fn part(&self, loc: Loc) -> &Part {
        self.parts.iter().find(|part| part.id == loc.file).unwrap_or(&self.parts[0])
    }

    /// The places of the file that holds `loc`.
    pub fn places(&self, loc: Loc) -> Places<'_> {
        let has_mark = self.part(loc).document.as_ref().is_some_and(|document| document.has_mark);
        loc.file
            .map_or(self.document.places(), |file| Places { lines: &self.reading.sources.get(file).lines, has_mark })
    }

    pub fn range(&self, loc: Loc) -> Value {
        self.places(loc).range(loc.start..loc.end)
    }

    pub fn location(&self, loc: Loc) -> Value {
        json!({"uri": self.part(loc).uri, "range": self.range(loc)})
    }

    /// The texts of its files.
    fn texts(&self) -> Vec<String> {
        self.reading.sources.ids().map(|file| self.reading.sources.get(file).text.clone()).collect()
    }
}

/// The last check of each open grammar, done or still running, with the texts that it is about.
#[derive(Clone, Default)]
pub struct Checks(Arc<Mutex<HashMap<String, Checked>>>);

/// A check, with the texts that it was made of.
type Checked = (Vec<String>, Check);
type Check = Arc<OnceLock<Vec<Diagnostic>>>;

/// All that an answer needs. It can go to another thread.
pub struct Workspace {
    pub editor: Editor,
    pub settings: Settings,
    pub checks: Checks,
}

impl Workspace {
    /// Each open document as a grammar, read for its names.
    pub fn projects(&self) -> Vec<Project> {
        self.editor.documents().map(|document| self.read(document, self.unsaved(), Depth::Names)).collect()
    }

    /// The largest open grammar that a document is part of, and its file there. An included file need not make sense alone.
    pub fn project(&self, uri: &str) -> Option<(Project, FileId)> {
        let path = real_path(&places::path(uri));
        let mut projects = self.projects();
        let project = projects.swap_remove(owner(&projects, &path, uri)?);
        project.file(&path).map(|file| (project, file))
    }

    /// The same texts as `project`, after `edits`, and worked out to `depth`.
    pub fn reread(&self, project: &Project, edits: &[Edit], depth: Depth) -> Project {
        let mut texts = self.unsaved();
        for (file, part) in project.parts.iter().filter_map(|part| Some((part.id?, part))) {
            let own = edits.iter().filter(|edit| edit.loc.file == Some(file));
            texts.insert(part.real_path.clone(), apply(&project.reading.sources.get(file).text, own).into());
        }
        self.read(&project.document, texts, depth)
    }

    fn unsaved(&self) -> HashMap<PathBuf, Rc<str>> {
        self.editor.documents().map(|document| (real_path(&document.path), document.text.as_str().into())).collect()
    }

    /// Reads a document as the command reads the file at its path, but with `texts` in the place of files.
    fn read(&self, document: &Arc<Document>, texts: HashMap<PathBuf, Rc<str>>, depth: Depth) -> Project {
        let own_path = real_path(&document.path);
        let text = texts.get(&own_path).cloned().unwrap_or_default();
        let name = document.path.display().to_string();
        let hints = self.settings.hints();
        let mut loader = Loader::default();
        loader.unsaved = texts;
        loader.decoder = Some(Box::new(|bytes| decode(bytes, None)));
        let mut draft = loader.read(&name, Ok(text.as_bytes()), &hints, Loc::default());
        let root = load::follow(&mut loader, &mut draft, &document.path, &hints);
        // Only a start symbol can fail to apply, and this server is given none.
        let _ = self.settings.apply(&mut draft);

        let Loader { sources, diagnostics, .. } = loader;
        let mut ids = sources.ids();
        let own =
            Part { id: ids.next(), real_path: own_path, uri: document.uri.clone(), document: Some(document.clone()) };
        let included = ids.map(|id| self.part(id, &root.join(&sources.get(id).name)));
        let parts = [own].into_iter().chain(included).collect();
        draft.options.rewrite &= !matches!(depth, Depth::Sets);
        let loaded = match depth {
            Depth::Names => Err(Box::new(Malformed { draft, sources, diagnostics })),
            Depth::Sets | Depth::Parser => Loaded::new(name, draft, Host::Nobody, sources, diagnostics),
            Depth::Advice => Loaded::new(name, draft, Host::CommandLine, sources, diagnostics),
        };
        Project { reading: Reading::new(loaded), document: document.clone(), parts }
    }

    /// An included file, by the name that the editor has for it or would have.
    fn part(&self, id: FileId, path: &Path) -> Part {
        let real = real_path(path);
        let document = self.editor.documents().find(|document| real_path(&document.path) == real).cloned();
        let plain = Some(without_dots(path)).filter(|plain| real_path(plain) == real);
        let uri =
            document.as_ref().map_or_else(|| places::uri(plain.as_ref().unwrap_or(&real)), |open| open.uri.clone());
        Part { id: Some(id), real_path: real, uri, document }
    }

    /// The check of `project`. One of the same texts is not made twice, even at the same time.
    pub fn check(&self, project: &Project) -> Vec<Diagnostic> {
        let texts = project.texts();
        let mut checks = self.checks.0.lock().unwrap_or_else(PoisonError::into_inner);
        checks.retain(|uri, known| self.editor.document(uri).is_some() && (uri != project.uri() || known.0 == texts));
        let check = checks.entry(project.uri().into()).or_insert((texts, Check::default())).1.clone();
        drop(checks);
        check.get_or_init(|| self.reread(project, &[], Depth::Advice).reading.diagnostics).clone()
    }

    /// The diagnostics of each file that is open or included.
    pub fn diagnostics(&self) -> Diagnostics {
        let projects = self.projects();
        let mut all = Diagnostics::new();
        for (index, project) in projects.iter().enumerate() {
            let is_own = |part: &&Part| owner(&projects, &part.real_path, &part.uri) == Some(index);
            for part in project.parts.iter().filter(is_own) {
                let found = self.check(project);
                let here = found.iter().filter(|said| project.part(said.places[0]).uri == part.uri);
                all.insert(part.uri.clone(), here.map(|said| self.diagnostic(project, said)).collect());
            }
        }
        all
    }

    pub fn diagnostic(&self, project: &Project, said: &Diagnostic) -> Value {
        let related = said.places.iter().skip(1).take(MOST_PLACES).map(|&loc| (project.location(loc), "and here"));
        self.editor.with_related(diagnostic(said, project.range(said.places[0])), related)
    }
}

/// What is said about a grammar, as the protocol has it.
pub fn diagnostic(said: &Diagnostic, range: Value) -> Value {
    let severity = match said.code.severity() {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    };
    let message = said.render_for_editor();
    json!({"range": range, "severity": severity, "code": said.code.to_string(), "source": "ll1", "message": message})
}

/// The index of the largest project that has a file. Of two as large, it is the one that is the document `uri`.
fn owner(projects: &[Project], real_path: &Path, uri: &str) -> Option<usize> {
    let has_file = |&index: &usize| projects[index].parts.iter().any(|part| part.real_path == real_path);
    (0..projects.len())
        .filter(has_file)
        .max_by_key(|&index| (projects[index].parts.len(), projects[index].uri() == uri))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}
