//! The open documents, the grammar that each belongs to, and its diagnostics.

use super::places;
use crate::load;
use ll1_codegen::__private::{Loader, real_path};
use ll1_grammar::Host;
use ll1_grammar::diagnostic::{Diagnostic, Severity};
use ll1_grammar::model::Mention;
use ll1_grammar::source::{FileId, Loc};
use ll1_views::editing::{Edit, Reading, apply};
use ll1_views::{Loaded, Settings};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, PublishDiagnosticsParams, Range, Uri,
};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The further places that are sent with one diagnostic.
const MOST_PLACES: usize = 50;

/// An open document with the files that it names.
pub struct Project {
    pub reading: Reading,
    /// The real path of each file. The document comes first.
    files: Vec<(Option<FileId>, PathBuf)>,
}

impl Project {
    pub fn file(&self, path: &Path) -> Option<FileId> {
        self.files.iter().find(|file| file.1 == path)?.0
    }

    fn path(&self, loc: Loc) -> &Path {
        &self.files.iter().find(|file| file.0 == loc.file).unwrap_or(&self.files[0]).1
    }

    pub fn range(&self, loc: Loc) -> Range {
        loc.file.map(|file| places::range(self.reading.sources.get(file), loc)).unwrap_or_default()
    }
}

struct Document {
    uri: Uri,
    text: Rc<str>,
    /// There is none from a change until the next question.
    project: Option<Project>,
    /// The names that it defined when it could last be read at all.
    names: Vec<Mention>,
}

pub struct Workspace {
    settings: Settings,
    documents: BTreeMap<PathBuf, Document>,
    /// The files of which the editor holds diagnostics, and whether those may be out of date.
    published: BTreeMap<PathBuf, Uri>,
    changed: bool,
}

impl Workspace {
    pub fn new(settings: Settings) -> Self {
        Self { settings, documents: BTreeMap::new(), published: BTreeMap::new(), changed: false }
    }

    /// Opens or changes a document, or with no text closes it.
    pub fn set(&mut self, uri: Uri, text: Option<String>) {
        let path = places::path(&uri);
        for document in self.documents.values_mut() {
            document.project.take_if(|project| project.file(&path).is_some());
        }
        let names = self.documents.remove(&path).map(|old| old.names).unwrap_or_default();
        self.documents.extend(text.map(|text| (path, Document { uri, text: text.into(), project: None, names })));
        self.changed = true;
    }

    /// Files on disk may have changed.
    pub fn forget(&mut self) {
        self.documents.values_mut().for_each(|document| document.project = None);
        self.changed = true;
    }

    fn texts(&self) -> HashMap<PathBuf, Rc<str>> {
        self.documents.iter().map(|(path, document)| (path.clone(), document.text.clone())).collect()
    }

    /// Brings every project up to date.
    pub fn compiled(&mut self) -> &Self {
        let texts = self.texts();
        for (path, document) in self.documents.iter_mut().filter(|(_, document)| document.project.is_none()) {
            let project = document.project.insert(read(path, texts.clone(), &self.settings, Host::CommandLine));
            if !project.reading.mentions.is_empty() {
                document.names = project.reading.mentions.iter().filter(|name| name.defines).cloned().collect();
            }
        }
        self
    }

    /// The largest open grammar that a file is part of, since an included file need not make sense alone.
    pub fn project(&self, path: &Path) -> Option<&Project> {
        let all = self.documents.values().filter_map(|document| document.project.as_ref());
        all.filter(|project| project.files.iter().any(|file| file.1 == path)).max_by_key(|project| project.files.len())
    }

    /// The names to complete in a file.
    pub fn names(&self, path: &Path) -> &[Mention] {
        self.project(path).map_or(&[], |project| &self.documents[&project.files[0].1].names)
    }

    /// The grammar as `edits` would leave it.
    pub fn reread(&self, project: &Project, edits: &[Edit]) -> Reading {
        let mut texts = self.texts();
        for (file, path) in project.files.iter().filter_map(|(file, path)| Some(((*file)?, path))) {
            let own = edits.iter().filter(|edit| edit.loc.file == Some(file));
            texts.insert(path.clone(), apply(&project.reading.sources.get(file).text, own).into());
        }
        read(&project.files[0].1, texts, &self.settings, Host::Nobody).reading
    }

    fn uri(&self, path: &Path) -> Option<Uri> {
        self.documents.get(path).map(|document| document.uri.clone()).or_else(|| places::uri(path))
    }

    pub fn location(&self, project: &Project, loc: Loc) -> Option<Location> {
        Some(Location::new(self.uri(project.path(loc))?, project.range(loc)))
    }

    pub fn diagnostic(&self, project: &Project, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
        let related = diagnostic.places.iter().skip(1).take(MOST_PLACES).filter_map(|&loc| {
            Some(DiagnosticRelatedInformation { location: self.location(project, loc)?, message: "and here".into() })
        });
        lsp_types::Diagnostic {
            range: project.range(diagnostic.places[0]),
            severity: Some(match diagnostic.code.severity() {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Note => DiagnosticSeverity::INFORMATION,
            }),
            code: Some(NumberOrString::String(diagnostic.code.to_string())),
            source: Some("ll1".into()),
            message: diagnostic.render_for_editor(),
            related_information: Some(related.collect()),
            ..lsp_types::Diagnostic::default()
        }
    }

    /// After a change, the diagnostics of each file that has or had some, or is open.
    pub fn news(&mut self) -> Vec<PublishDiagnosticsParams> {
        if !std::mem::take(&mut self.changed) {
            return Vec::new();
        }
        let projects = self.compiled().documents.values().filter_map(|document| document.project.as_ref());
        let files = BTreeSet::from_iter(projects.flat_map(|project| &project.files).map(|file| file.1.clone()));
        let now = BTreeMap::from_iter(files.into_iter().filter_map(|path| Some((path.clone(), self.uri(&path)?))));
        let mut all = std::mem::replace(&mut self.published, now.clone());
        all.extend(now);
        let news = all.into_iter().map(|(path, uri)| {
            let diagnostics = self.project(&path).into_iter().flat_map(|project| {
                let own = project.reading.diagnostics.iter().filter(|said| project.path(said.places[0]) == path);
                own.map(|said| self.diagnostic(project, said))
            });
            PublishDiagnosticsParams::new(uri, diagnostics.collect(), None)
        });
        news.collect()
    }
}

/// Reads the grammar at `path`, whose text is among `texts`.
fn read(path: &Path, texts: HashMap<PathBuf, Rc<str>>, settings: &Settings, host: Host) -> Project {
    let (mut loader, text) = (Loader::default(), texts.get(path).cloned().unwrap_or_default());
    let (name, hints) = (path.display().to_string(), settings.hints());
    loader.unsaved = texts;
    let mut draft = loader.read(&name, Ok(text.as_bytes()), &hints, Loc::default());
    let root = load::follow(&mut loader, &mut draft, path, &hints);
    // Only a start symbol can fail to apply, and the server is given none.
    let _ = settings.apply(&mut draft);
    let mut ids = loader.sources.ids();
    let mut files = vec![(ids.next(), path.into())];
    files.extend(ids.map(|file| (Some(file), real_path(&root.join(&loader.sources.get(file).name)))));
    Project { reading: Reading::new(Loaded::new(name, draft, host, loader.sources, loader.diagnostics)), files }
}
