//! The server for grammar files.
//!
//! Each answer reads its grammar anew, from the editor and the disk, so none rests on an old text. Only reading is
//! done at once. Whatever compiles a grammar is slow work.

mod changes;
mod names;
mod project;

use super::disk::Watched;
use super::editor::Editor;
use super::request::{Params, Refusal};
use super::service::{Answer, Call, Diagnostics, Service, Task};
use ll1_syntax::model::Mention;
use ll1_views::Settings;
pub use project::diagnostic;
use project::{Checks, Workspace};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::mem;

/// The server for grammar files.
pub struct Grammars {
    settings: Settings,
    checks: Checks,
    watched: Watched,
    /// For each open grammar, the names that it defined when it could last be read at all.
    names: HashMap<String, Vec<Mention>>,
    calls: Vec<Call>,
}

impl Grammars {
    /// The `settings` hold for all grammars.
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            checks: Checks::default(),
            watched: Watched::default(),
            names: HashMap::new(),
            calls: Vec::new(),
        }
    }

    fn workspace(&self, editor: &Editor) -> Workspace {
        Workspace { editor: editor.clone(), settings: self.settings.clone(), checks: self.checks.clone() }
    }
}

impl Service for Grammars {
    fn capabilities(&self) -> Value {
        json!({
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": true,
            "documentSymbolProvider": true,
            "completionProvider": {},
            "codeActionProvider": true,
            "executeCommandProvider": {"commands": [changes::APPLY]},
        })
    }

    fn refresh(&mut self) -> bool {
        self.watched.has_changed()
    }

    fn answer(&mut self, editor: &Editor, method: &str, params: Params) -> Task<Answer> {
        let workspace = self.workspace(editor);
        let done = |result: Result<Value, Refusal>| Task::Done(result.map(|value| value.to_string()));
        let slow = match method {
            "textDocument/definition" => return done(names::definition(&workspace, &params)),
            "textDocument/references" => return done(names::references(&workspace, &params)),
            "textDocument/documentSymbol" => return done(names::outline(&workspace, &params)),
            "textDocument/completion" => return done(names::completion(&workspace, &params, &self.names)),
            "workspace/executeCommand" => {
                let call = |edit: Value| Call::Request("workspace/applyEdit", json!({"edit": edit}));
                return done(params.get("/arguments/0").map(|edit| {
                    self.calls.push(call(edit));
                    Value::Null
                }));
            }
            "textDocument/hover" => names::hover,
            "textDocument/rename" => changes::rename,
            "textDocument/codeAction" => changes::fixes,
            _ => return done(Err(Refusal::no_method(method))),
        };
        Task::Slow(Box::new(move || Ok(slow(&workspace, &params)?.to_string())))
    }

    fn check(&mut self, editor: &Editor) -> Task<Diagnostics> {
        let workspace = self.workspace(editor);
        self.names.retain(|uri, _| editor.document(uri).is_some());
        for project in workspace.projects() {
            project.included().for_each(|path| self.watched.add(path));
            let mentions = &project.reading.mentions;
            if !mentions.is_empty() {
                self.names.insert(project.uri().into(), mentions.iter().filter(|name| name.defines).cloned().collect());
            }
        }
        Task::Slow(Box::new(move || workspace.diagnostics()))
    }

    fn take_calls(&mut self, _: &Editor) -> Vec<Call> {
        mem::take(&mut self.calls)
    }
}
