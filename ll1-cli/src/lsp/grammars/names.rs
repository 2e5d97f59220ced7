//! The answers about the names in a grammar.

use super::project::{Depth, Project, Workspace};
use crate::lsp::request::{Params, Refusal};
use ll1_syntax::model::{Mention, Named};
use ll1_syntax::source::Loc;
use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};

const KEYWORDS: [&str; 11] =
    ["grammar", "option", "include", "token", "skip", "fragment", "indentation", "regex", "line", "block", "pub"];

/// The grammar that a request is about, and the empty place at its position.
fn place(workspace: &Workspace, params: &Params) -> Result<Option<(Project, Loc)>, Refusal> {
    let position = params.position("/position")?;
    Ok(workspace.project(&params.uri()?).map(|(project, file)| {
        let offset = project.places(Loc::new(file, 0..0)).offset(position);
        (project, Loc::new(file, offset..offset))
    }))
}

/// The same with the name there.
pub fn name(workspace: &Workspace, params: &Params) -> Result<Option<(Project, Mention)>, Refusal> {
    Ok(place(workspace, params)?
        .and_then(|(project, loc)| project.reading.at(loc).cloned().map(|name| (project, name))))
}

fn locations(workspace: &Workspace, params: &Params, wanted: impl Fn(&Mention) -> bool) -> Result<Value, Refusal> {
    let Some((project, name)) = name(workspace, params)? else { return Ok(Value::Null) };
    Ok(project.reading.same(&name).filter(|other| wanted(other)).map(|other| project.location(other.loc)).collect())
}

pub fn definition(workspace: &Workspace, params: &Params) -> Result<Value, Refusal> {
    locations(workspace, params, |other| other.defines)
}

pub fn references(workspace: &Workspace, params: &Params) -> Result<Value, Refusal> {
    let with_definition: bool = params.get("/context/includeDeclaration")?;
    locations(workspace, params, |other| with_definition || !other.defines)
}

pub fn hover(workspace: &Workspace, params: &Params) -> Result<Value, Refusal> {
    let Some((project, name)) = name(workspace, params)? else { return Ok(Value::Null) };
    let is_markdown = workspace.editor.capability("/textDocument/hover/contentFormat/0") != "plaintext";
    let text = workspace.reread(&project, &[], Depth::Sets).reading.hover(&name, is_markdown);
    let kind = if is_markdown { "markdown" } else { "plaintext" };
    Ok(text.map(|text| json!({"contents": {"kind": kind, "value": text}, "range": project.range(name.loc)})).into())
}

pub fn outline(workspace: &Workspace, params: &Params) -> Result<Value, Refusal> {
    const FUNCTION: u8 = 12;
    const CONSTANT: u8 = 14;
    let Some((project, file)) = workspace.project(&params.uri()?) else { return Ok(Value::Null) };
    let has_ranges = workspace.editor.can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
    let symbol = |(name, extent): (&Mention, Loc)| {
        let kind = if name.kind == Named::Rule { FUNCTION } else { CONSTANT };
        let (range, selected) = (project.range(extent), project.range(name.loc));
        match has_ranges {
            true => json!({"name": name.name, "kind": kind, "range": range, "selectionRange": selected}),
            false => json!({"name": name.name, "kind": kind, "location": project.location(extent)}),
        }
    };
    Ok(project.reading.outline().into_iter().filter(|(name, _)| name.loc.file == Some(file)).map(symbol).collect())
}

/// `earlier` has the names of each grammar, for when it cannot be read at all.
pub fn completion(
    workspace: &Workspace,
    params: &Params,
    earlier: &HashMap<String, Vec<Mention>>,
) -> Result<Value, Refusal> {
    const FUNCTION: u8 = 3;
    const KEYWORD: u8 = 14;
    const CONSTANT: u8 = 21;
    let Some((project, loc)) = place(workspace, params)? else { return Ok(Value::Null) };
    let reading = &project.reading;
    let before = reading.sources.text(Loc { start: 0, ..loc });
    let in_regex = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').ends_with("(?&");

    let known = earlier.get(project.uri()).filter(|_| reading.mentions.is_empty()).unwrap_or(&reading.mentions);
    let mut seen = HashSet::new();
    let fits = |name: &&Mention| name.defines && (name.kind == Named::Fragment) == in_regex;
    let names = known.iter().filter(fits).filter(|name| seen.insert(&name.name));
    let names = names.map(|name| (&*name.name, if name.kind == Named::Rule { FUNCTION } else { CONSTANT }));
    let keywords = KEYWORDS.into_iter().filter(|_| reading.is_language() && !in_regex).map(|word| (word, KEYWORD));
    Ok(names.chain(keywords).map(|(label, kind)| json!({"label": label, "kind": kind})).collect())
}
