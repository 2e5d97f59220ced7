//! The answers that change a grammar: renames and quick fixes.

use super::names::name;
use super::project::{Depth, Project, Workspace};
use crate::lsp::editor::Editor;
use crate::lsp::request::{Fault, Params, Refusal};
use ll1_syntax::model::Mention;
use ll1_syntax::source::Loc;
use ll1_views::editing::Edit;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// The fixes tried for one question. Each costs a compilation.
const MOST_FIXES: usize = 8;
/// The command that has the editor make the edit in its argument.
pub const APPLY: &str = "ll1.apply";

/// Edits as the protocol has them, by the real path of their file and then by their bytes.
#[derive(Default)]
struct Changes(BTreeMap<PathBuf, FileChanges>);

struct FileChanges {
    uri: String,
    /// The version that they fit, if the file is open.
    version: Option<i64>,
    edits: BTreeMap<(usize, usize), Value>,
}

impl Changes {
    fn add(&mut self, project: &Project, edits: &[Edit]) {
        let mut texts = BTreeMap::<Loc, String>::new();
        edits.iter().for_each(|edit| texts.entry(edit.loc).or_default().push_str(&edit.text));
        for (loc, text) in texts {
            let part = project.part(loc);
            let version = part.document.as_ref().map(|document| document.version);
            let empty = FileChanges { uri: part.uri.clone(), version, edits: BTreeMap::new() };
            let file = self.0.entry(part.real_path.clone()).or_insert(empty);
            file.edits.insert((loc.start, loc.end), json!({"range": project.range(loc), "newText": text}));
        }
    }

    /// Whether one of them is at this place of `project`.
    fn touch(&self, project: &Project, loc: Loc) -> bool {
        self.0.get(&project.part(loc).real_path).is_some_and(|file| file.edits.contains_key(&(loc.start, loc.end)))
    }

    /// With versions, an editor refuses edits that come too late.
    fn into_json(self, editor: &Editor) -> Value {
        let files =
            self.0.into_values().map(|file| (file.uri, file.version, Value::from_iter(file.edits.into_values())));
        if !editor.can("/workspace/workspaceEdit/documentChanges") {
            return json!({"changes": Value::from_iter(files.map(|(uri, _, edits)| (uri, edits)))});
        }
        let versioned =
            |(uri, version, edits)| json!({"textDocument": {"uri": uri, "version": version}, "edits": edits});
        json!({"documentChanges": Value::from_iter(files.map(versioned))})
    }
}

/// Renames in every open grammar that shares a place of the name.
pub fn rename(workspace: &Workspace, params: &Params) -> Result<Value, Refusal> {
    let new_name: String = params.get("/newName")?;
    let failed = |why: String| Refusal(Fault::Failed, why);
    let mut next =
        Some(name(workspace, params)?.ok_or_else(|| failed("there is no rule, token or fragment here".into()))?);
    let mut others = workspace.projects();
    // A file that another includes is no grammar of its own.
    let included = Vec::from_iter(others.iter().flat_map(Project::included).map(PathBuf::from));
    others.retain(|project| !included.contains(&project.part(Loc::default()).real_path));

    let mut changes = Changes::default();
    while let Some((project, name)) = next {
        let reread = |edits: &[Edit]| workspace.reread(&project, edits, Depth::Parser).reading;
        let is_first = changes.0.is_empty();
        let in_other = |why| if is_first { why } else { format!("in {}, which shares it: {why}", project.uri()) };
        changes.add(&project, &reread(&[]).rename(&name, &new_name, &reread).map_err(in_other).map_err(failed)?);

        others.retain(|other| other.uri() != project.uri());
        let shared = |other: &Project| -> Option<Mention> {
            other.reading.mentions.iter().find(|name| changes.touch(other, name.loc)).cloned()
        };
        let found = others.iter().enumerate().find_map(|(index, other)| Some((index, shared(other)?)));
        next = found.map(|(index, name)| (others.swap_remove(index), name));
    }
    Ok(changes.into_json(&workspace.editor))
}

pub fn fixes(workspace: &Workspace, params: &Params) -> Result<Value, Refusal> {
    let (first_line, _) = params.position("/range/start")?;
    let (last_line, _) = params.position("/range/end")?;
    let kinds: Option<Vec<String>> = params.get("/context/only")?;
    let Some((project, file)) = workspace.project(&params.uri()?) else { return Ok(Value::Null) };
    if kinds.is_some_and(|kinds| !kinds.iter().any(|kind| kind.is_empty() || kind == "quickfix")) {
        return Ok(json!([]));
    }
    // Editors ask at the cursor, and users expect the fixes of its whole line.
    let places = project.places(Loc::new(file, 0..0));
    let (start, end) = (places.offset((first_line, 0)), places.offset((last_line, u32::MAX)));
    let touches = |loc: &Loc| loc.file == Some(file) && loc.start <= end && start <= loc.end;
    let diagnostics = workspace.check(&project);
    let here = diagnostics.iter().filter(|said| said.places.iter().any(touches));

    let reread = |edits: &[Edit]| workspace.reread(&project, edits, Depth::Parser).reading;
    let mut before = None;
    let mut actions: Vec<Value> = Vec::new();
    for (said, fix) in here.filter_map(|said| Some((said, said.fix.as_ref()?))).take(MOST_FIXES) {
        let reading = before.get_or_insert_with(|| reread(&[]));
        reading.diagnostics.clone_from(&diagnostics);
        let Some(edits) = reading.fix(said, &reread) else { continue };
        let mut changes = Changes::default();
        changes.add(&project, &edits);
        let edit = changes.into_json(&workspace.editor);
        if actions.iter().any(|action| action["edit"] == edit) {
            continue;
        }
        let diagnostic = workspace.diagnostic(&project, said);
        let mut action = json!({"title": fix.title, "kind": "quickfix", "diagnostics": [diagnostic], "edit": edit});
        // An editor that knows only commands reads it as one.
        if !workspace.editor.can("/textDocument/codeAction/codeActionLiteralSupport") {
            action["command"] = APPLY.into();
            action["arguments"] = json!([edit]);
        }
        actions.push(action);
    }
    Ok(actions.into())
}
