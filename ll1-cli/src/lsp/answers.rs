//! The answer to each question of the editor.

use super::places;
use super::workspace::{Project, Workspace};
use ll1_grammar::model::{Mention, Named};
use ll1_grammar::source::Loc;
use ll1_views::editing::Edit;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CompletionItem, CompletionItemKind, CompletionOptions,
    CompletionParams, DocumentSymbol, DocumentSymbolParams, GotoDefinitionParams, Hover, HoverContents, HoverParams,
    Location, MarkupContent, MarkupKind, OneOf, Range, ReferenceParams, RenameParams, ServerCapabilities, SymbolKind,
    TextDocumentPositionParams, TextDocumentSyncKind, TextDocumentSyncOptions, TextEdit, Uri, WorkspaceEdit,
};
use std::collections::HashSet;

/// The fixes tried for one question. Each costs a compilation.
const MOST_FIXES: usize = 8;
const KEYWORDS: [&str; 11] =
    ["grammar", "option", "include", "token", "skip", "fragment", "indentation", "regex", "line", "block", "pub"];

pub fn capabilities() -> ServerCapabilities {
    let (open_close, change, save) = (Some(true), Some(TextDocumentSyncKind::FULL), Some(true.into()));
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncOptions { open_close, change, save, ..Default::default() }.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions::default()),
        code_action_provider: Some(true.into()),
        ..ServerCapabilities::default()
    }
}

fn place<'a>(workspace: &'a Workspace, uri: &Uri, range: Range) -> Option<(&'a Project, Loc)> {
    let path = places::path(uri);
    let project = workspace.project(&path)?;
    let file = project.file(&path)?;
    let [start, end] =
        [range.start, range.end].map(|position| places::offset(project.reading.sources.get(file), position));
    Some((project, Loc::new(file, start..end)))
}

fn name(workspace: &Workspace, at: TextDocumentPositionParams) -> Option<(&Project, &Mention)> {
    let (project, loc) = place(workspace, &at.text_document.uri, Range::new(at.position, at.position))?;
    Some((project, project.reading.at(loc)?))
}

fn locations(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
    wanted: impl Fn(&Mention) -> bool,
) -> Option<Vec<Location>> {
    let (project, name) = name(workspace, at)?;
    project
        .reading
        .same(name)
        .filter(|other| wanted(other))
        .map(|other| workspace.location(project, other.loc))
        .collect()
}

fn changes(workspace: &Workspace, project: &Project, edits: Vec<Edit>) -> Option<WorkspaceEdit> {
    let mut all = WorkspaceEdit::default();
    for Edit { loc, text } in edits {
        let Location { uri, range } = workspace.location(project, loc)?;
        all.changes.get_or_insert_default().entry(uri).or_default().push(TextEdit::new(range, text));
    }
    Some(all)
}

pub fn hover(workspace: &Workspace, asked: HoverParams) -> Option<Hover> {
    let (project, name) = name(workspace, asked.text_document_position_params)?;
    let contents =
        HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value: project.reading.hover(name)? });
    Some(Hover { contents, range: Some(project.range(name.loc)) })
}

pub fn definition(workspace: &Workspace, asked: GotoDefinitionParams) -> Option<Vec<Location>> {
    locations(workspace, asked.text_document_position_params, |other| other.defines)
}

pub fn references(workspace: &Workspace, asked: ReferenceParams) -> Option<Vec<Location>> {
    locations(workspace, asked.text_document_position, |other| asked.context.include_declaration || !other.defines)
}

pub fn rename(workspace: &Workspace, asked: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let (project, name) =
        name(workspace, asked.text_document_position).ok_or("there is no rule, token or fragment here")?;
    let edits = project.reading.rename(name, &asked.new_name, &|edits| workspace.reread(project, edits))?;
    Ok(changes(workspace, project, edits))
}

pub fn outline(workspace: &Workspace, asked: DocumentSymbolParams) -> Option<Vec<DocumentSymbol>> {
    let (project, place) = place(workspace, &asked.text_document.uri, Range::default())?;
    let own = project.reading.outline().into_iter().filter(|(name, _)| name.loc.file == place.file);
    #[expect(deprecated, reason = "the field `deprecated` has to be given")]
    let symbol = |(name, extent): (&Mention, Loc)| DocumentSymbol {
        name: name.name.clone(),
        kind: if name.kind == Named::Rule { SymbolKind::FUNCTION } else { SymbolKind::CONSTANT },
        range: project.range(extent),
        selection_range: project.range(name.loc),
        detail: None,
        tags: None,
        deprecated: None,
        children: None,
    };
    Some(own.map(symbol).collect())
}

pub fn completion(workspace: &Workspace, asked: CompletionParams) -> Option<Vec<CompletionItem>> {
    let TextDocumentPositionParams { text_document, position } = asked.text_document_position;
    let (project, loc) = place(workspace, &text_document.uri, Range::new(position, position))?;
    let before = project.reading.sources.text(Loc { start: 0, ..loc });
    let in_regex = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').ends_with("(?&");
    let item =
        |label: &str, kind| CompletionItem { label: label.into(), kind: Some(kind), ..CompletionItem::default() };
    let mut seen = HashSet::new();
    let names = workspace.names(&places::path(&text_document.uri)).iter();
    let names =
        names.filter(|name| (name.kind == Named::Fragment) == in_regex && seen.insert(&name.name)).map(|name| {
            item(
                &name.name,
                if name.kind == Named::Rule { CompletionItemKind::FUNCTION } else { CompletionItemKind::CONSTANT },
            )
        });
    let keywords = KEYWORDS.iter().filter(|_| project.reading.is_language() && !in_regex);
    Some(names.chain(keywords.map(|keyword| item(keyword, CompletionItemKind::KEYWORD))).collect())
}

pub fn fixes(workspace: &Workspace, asked: CodeActionParams) -> Option<Vec<CodeAction>> {
    // Editors ask at the cursor, and users expect the fixes of its whole line.
    let mut lines = asked.range;
    (lines.start.character, lines.end.character) = (0, u32::MAX);
    let (project, asked) = place(workspace, &asked.text_document.uri, lines)?;
    let touches = |loc: &Loc| loc.file == asked.file && loc.start <= asked.end && asked.start <= loc.end;
    let here = project.reading.diagnostics.iter().filter(|said| said.places.iter().any(touches));
    let mut actions: Vec<CodeAction> = Vec::new();
    for (diagnostic, fix) in here.filter_map(|said| Some((said, said.fix.as_ref()?))).take(MOST_FIXES) {
        let edits = project.reading.fix(diagnostic, &|edits| workspace.reread(project, edits));
        let edit = edits.and_then(|edits| changes(workspace, project, edits));
        if edit.is_some() && actions.iter().all(|action| action.edit != edit) {
            let (kind, diagnostics) =
                (Some(CodeActionKind::QUICKFIX), Some(vec![workspace.diagnostic(project, diagnostic)]));
            actions.push(CodeAction { title: fix.title.clone(), kind, diagnostics, edit, ..CodeAction::default() });
        }
    }
    Some(actions)
}
