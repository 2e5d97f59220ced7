//! What a session asks of a server, and the forms of its answers.

use super::editor::Editor;
use super::request::{Params, Refusal};
use serde_json::Value;
use std::collections::BTreeMap;

/// A language server, without the protocol.
pub trait Service {
    /// What it offers, beyond keeping track of documents.
    fn capabilities(&self) -> Value;

    /// Looks at the disk, and says whether a file that it depends on has changed.
    fn refresh(&mut self) -> bool;

    /// The work for a request.
    fn answer(&mut self, editor: &Editor, method: &str, params: Params) -> Task<Answer>;

    /// The work of finding all diagnostics.
    fn check(&mut self, editor: &Editor) -> Task<Diagnostics>;

    /// What it has to tell or ask the editor of its own accord.
    fn take_calls(&mut self, editor: &Editor) -> Vec<Call>;
}

/// The diagnostics of each file, by its URI.
pub type Diagnostics = BTreeMap<String, Vec<Value>>;

/// A result as JSON text, so that a long one need not be a tree of values first.
pub type Answer = Result<String, Refusal>;

/// A result, or slow work for another thread that will give it.
pub enum Task<T> {
    Done(T),
    Slow(Box<dyn FnOnce() -> T + Send>),
}

/// A method of the editor, with its parameters.
pub enum Call {
    Notification(&'static str, Value),
    Request(&'static str, Value),
}
