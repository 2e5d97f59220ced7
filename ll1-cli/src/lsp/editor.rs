//! What the editor can do, and the documents that it has open.

use super::places::{self, Places};
use super::request::{Fault, Params, Refusal};
use ll1_runtime::Lines;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// A text as the editor has it.
pub struct Document {
    /// Its name for the editor, which is given back letter for letter.
    pub uri: String,
    /// The path in that, with any links left in it.
    pub path: PathBuf,
    pub version: i64,
    /// Without a byte-order mark.
    pub text: String,
    /// Whether the editor counts such a mark as the first column.
    pub has_mark: bool,
    lines: Lines,
}

impl Document {
    fn new(uri: String, version: i64, mut text: String) -> Self {
        let has_mark = text.starts_with('\u{FEFF}');
        if has_mark {
            text.remove(0);
        }
        Self { path: places::path(&uri), uri, version, lines: Lines::new(&text), text, has_mark }
    }

    pub fn places(&self) -> Places<'_> {
        Places { lines: &self.lines, has_mark: self.has_mark }
    }
}

/// A copy is cheap, and shows the editor as it was then.
#[derive(Clone, Default)]
pub struct Editor {
    capabilities: Arc<Value>,
    documents: BTreeMap<String, Arc<Document>>,
}

impl Editor {
    pub fn new(capabilities: Value) -> Self {
        Self { capabilities: capabilities.into(), documents: BTreeMap::new() }
    }

    /// What it has said of the capability at a path such as `/workspace/applyEdit`.
    pub fn capability(&self, path: &str) -> &Value {
        self.capabilities.pointer(path).unwrap_or(&Value::Null)
    }

    /// Whether it has that capability.
    pub fn can(&self, path: &str) -> bool {
        !matches!(self.capability(path), Value::Null | Value::Bool(false))
    }

    pub fn document(&self, uri: &str) -> Option<&Arc<Document>> {
        self.documents.get(uri)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.documents.values()
    }

    /// Takes in a notification, and says whether diagnostics may change with it.
    pub fn hear(&mut self, method: &str, params: &Params) -> Result<bool, Refusal> {
        let text_path = match method {
            "textDocument/didOpen" => "/textDocument".into(),
            "textDocument/didChange" => {
                let changes = params.0["contentChanges"].as_array().map_or(0, Vec::len);
                format!("/contentChanges/{}", changes.saturating_sub(1))
            }
            "textDocument/didClose" => return Ok(self.documents.remove(&params.uri()?).is_some()),
            _ => return Ok(matches!(method, "textDocument/didSave" | "workspace/didChangeWatchedFiles")),
        };
        if params.get::<Option<Value>>(&format!("{text_path}/range"))?.is_some() {
            return Err(Refusal(Fault::InvalidParams, "expected the whole text".into()));
        }
        let version = params.get::<Option<i64>>("/textDocument/version")?.unwrap_or_default();
        let document = Document::new(params.uri()?, version, params.get(&format!("{text_path}/text"))?);
        self.documents.insert(document.uri.clone(), document.into());
        Ok(true)
    }

    /// A diagnostic with the `related` places that this editor can show, each with its message.
    pub fn with_related(&self, mut diagnostic: Value, related: impl Iterator<Item = (Value, &'static str)>) -> Value {
        if self.can("/textDocument/publishDiagnostics/relatedInformation") {
            let entries = related.map(|(location, message)| json!({"location": location, "message": message}));
            diagnostic["relatedInformation"] = entries.collect();
        }
        diagnostic
    }
}
