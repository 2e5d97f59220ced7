//! `ll1 lsp`: the life of a session, and which function each message goes to.

mod answers;
mod places;
mod transport;
mod workspace;

use crate::output::Output;
use ll1_views::{Outcome, Screen, Settings};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit,
    Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, Initialize, References, Rename,
    Request as _, Shutdown,
};
use lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};
use workspace::Workspace;

type Answer = Result<Value, (ErrorCode, String)>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

/// Serves until the editor says `exit` or leaves. That is fine if it asked for a shutdown first.
pub fn run(settings: Settings, out: &mut Output) -> Outcome {
    let (messages, mut workspace, mut stage) = (transport::listen(), Workspace::new(settings), Stage::New);
    loop {
        // Grammars are compiled only when no message waits, so fast typing costs one compilation.
        let mut next = messages.try_recv().ok();
        if next.is_none() {
            for news in workspace.news() {
                Message::from(Notification::new(PublishDiagnostics::METHOD.into(), news)).write(out)?;
            }
            next = messages.recv().ok();
        }
        match next {
            None => break,
            Some(Err(why)) => transport::refuse(&why, out)?,
            Some(Ok(Message::Request(request))) => {
                let id = request.id.clone();
                Message::from(match answer(&mut workspace, &mut stage, request) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, why)) => Response::new_err(id, code as i32, why),
                })
                .write(out)?;
            }
            Some(Ok(Message::Notification(told))) if told.method == Exit::METHOD => break,
            Some(Ok(Message::Notification(Notification { method, params }))) if stage == Stage::Running => {
                if let Err(error) = hear(&mut workspace, &method, params) {
                    out.tell(&format!("warning: {method} is passed over: {error}"));
                }
            }
            Some(Ok(_)) => {}
        }
    }
    Ok(stage == Stage::ShutDown)
}

fn answer(workspace: &mut Workspace, stage: &mut Stage, Request { method, params, .. }: Request) -> Answer {
    match (*stage, &*method) {
        (Stage::New, Initialize::METHOD) => {
            *stage = Stage::Running;
            let about = json!({"name": "ll1", "version": env!("CARGO_PKG_VERSION")});
            Ok(json!({"capabilities": answers::capabilities(), "serverInfo": about}))
        }
        (Stage::New, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into())),
        (Stage::ShutDown, _) | (_, Initialize::METHOD) => {
            Err((ErrorCode::InvalidRequest, format!("it is too late for {method}")))
        }
        (_, Shutdown::METHOD) => {
            *stage = Stage::ShutDown;
            Ok(Value::Null)
        }
        (_, HoverRequest::METHOD) => call(workspace, params, answers::hover),
        (_, GotoDefinition::METHOD) => call(workspace, params, answers::definition),
        (_, References::METHOD) => call(workspace, params, answers::references),
        (_, DocumentSymbolRequest::METHOD) => call(workspace, params, answers::outline),
        (_, Completion::METHOD) => call(workspace, params, answers::completion),
        (_, CodeActionRequest::METHOD) => call(workspace, params, answers::fixes),
        (_, Rename::METHOD) => {
            let edit = answers::rename(workspace.compiled(), parameters(params)?);
            edit.map(|edit| json!(edit)).map_err(|why| (ErrorCode::RequestFailed, why))
        }
        _ => Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
    }
}

fn parameters<P: DeserializeOwned>(params: Value) -> Result<P, (ErrorCode, String)> {
    from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn call<P: DeserializeOwned, R: Serialize>(
    workspace: &mut Workspace,
    params: Value,
    f: fn(&Workspace, P) -> R,
) -> Answer {
    Ok(json!(f(workspace.compiled(), parameters(params)?)))
}

fn hear(workspace: &mut Workspace, method: &str, params: Value) -> serde_json::Result<()> {
    match method {
        DidOpenTextDocument::METHOD => {
            let DidOpenTextDocumentParams { text_document: opened } = from_value(params)?;
            workspace.set(opened.uri, Some(opened.text));
        }
        DidChangeTextDocument::METHOD => {
            let DidChangeTextDocumentParams { text_document, mut content_changes } = from_value(params)?;
            let whole = content_changes.pop().filter(|change| change.range.is_none());
            let whole = whole.ok_or_else(|| serde::de::Error::custom("expected the whole text"))?;
            workspace.set(text_document.uri, Some(whole.text));
        }
        DidCloseTextDocument::METHOD => {
            workspace.set(from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri, None)
        }
        DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => workspace.forget(),
        _ => {}
    }
    Ok(())
}
