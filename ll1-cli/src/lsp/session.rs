//! The life of a session. One thread takes all events in turn, and hands slow work to others.

use super::editor::Editor;
use super::request::{Fault, Params, Refusal};
use super::service::{Answer, Call, Diagnostics, Service, Task};
use super::transport::{self, Message};
use crate::output::Output;
use ll1_views::{Outcome, Screen};
use serde_json::{Value, json};
use std::collections::{BTreeSet, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::Duration;
use std::{io, mem, thread};

/// The events that may wait, and the slow answers and checks that may run at once.
const MOST_EVENTS: usize = 64;
const MOST_ANSWERS: usize = 8;
const MOST_CHECKS: usize = 2;
/// Readers of grammars recurse, within limits that suit a main thread.
const STACK_BYTES: usize = 16 << 20;
/// How long the editor may be silent before the disk is looked at.
const PAUSE: Duration = Duration::from_millis(400);

enum Event {
    Message(Result<Message, String>),
    /// The input has ended.
    Closed,
    Answered(Value, Answer),
    /// The check that began after so many changes is done.
    Checked(u64, Option<Diagnostics>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

struct Session<'a> {
    service: &'a mut dyn Service,
    out: &'a mut Output,
    events: SyncSender<Event>,
    editor: Editor,
    stage: Stage,
    /// How many changes there have been, and how many there were when the last check began.
    changes: u64,
    checked: u64,
    running_checks: usize,
    running_answers: usize,
    /// The slow requests that wait for a thread, with their ids.
    waiting: VecDeque<(Value, Box<dyn FnOnce() -> Answer + Send>)>,
    /// The files of which the editor holds diagnostics.
    published: BTreeSet<String>,
    requests_sent: u64,
}

/// Serves until the editor says `exit` or leaves. That is fine if it asked for a shutdown first.
pub fn serve(service: &mut dyn Service, out: &mut Output) -> Outcome {
    let (events, received) = sync_channel(MOST_EVENTS);
    let from_editor = events.clone();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        let messages = std::iter::from_fn(|| transport::read(&mut input)).map(Event::Message);
        messages.chain([Event::Closed]).all(|event| from_editor.send(event).is_ok())
    });
    let mut session = Session {
        service,
        out,
        events,
        editor: Editor::default(),
        stage: Stage::New,
        changes: 0,
        checked: 0,
        running_checks: 0,
        running_answers: 0,
        waiting: VecDeque::new(),
        published: BTreeSet::new(),
        requests_sent: 0,
    };
    let mut is_over = false;
    while !is_over || session.running_answers > 0 {
        // A check begins only when no message waits, so fast typing costs one.
        let mut event = received.try_recv().ok();
        if event.is_none() {
            if !is_over && session.stage == Stage::Running {
                session.rest()?;
            }
            event = received.recv_timeout(PAUSE).ok();
        }
        match event {
            Some(Event::Closed) => is_over = true,
            Some(Event::Message(Ok(Message::Notification { method, .. }))) if method == "exit" => is_over = true,
            Some(Event::Message(message)) if !is_over => session.hear(message)?,
            Some(Event::Answered(id, answer)) => {
                session.running_answers -= 1;
                session.reply(&id, answer)?;
            }
            Some(Event::Checked(changes, found)) => {
                session.running_checks -= 1;
                found.filter(|_| changes == session.changes).map_or(Ok(()), |found| session.publish(found))?;
            }
            Some(Event::Message(_)) | None => {}
        }
        session.start_answers()?;
    }
    Ok(session.stage == Stage::ShutDown)
}

impl Session<'_> {
    fn hear(&mut self, message: Result<Message, String>) -> io::Result<()> {
        match message {
            Err(why) => self.reply(&Value::Null, Err(Refusal(Fault::Unreadable, why))),
            Ok(Message::Request { id, method, params }) => match self.answer(&method, Params(params)) {
                Task::Done(answer) => self.reply(&id, answer),
                Task::Slow(work) => {
                    self.waiting.push_back((id, work));
                    Ok(())
                }
            },
            Ok(Message::Notification { method, params }) if method == "$/cancelRequest" => {
                let index = self.waiting.iter().position(|(id, _)| *id == params["id"]);
                let Some((id, _)) = index.and_then(|index| self.waiting.remove(index)) else { return Ok(()) };
                self.reply(&id, Err(Refusal(Fault::Cancelled, "the request was cancelled".into())))
            }
            Ok(Message::Notification { method, params }) if self.stage == Stage::Running => {
                match self.editor.hear(&method, &Params(params)) {
                    Ok(is_change) => self.changes += u64::from(is_change),
                    Err(Refusal(_, why)) => self.out.tell(&format!("warning: {method} is passed over: {why}")),
                }
                Ok(())
            }
            Ok(_) => Ok(()),
        }
    }

    fn answer(&mut self, method: &str, params: Params) -> Task<Answer> {
        Task::Done(match (self.stage, method) {
            (Stage::New, "initialize") => {
                self.stage = Stage::Running;
                self.editor = Editor::new(params.0["capabilities"].clone());
                let mut capabilities = self.service.capabilities();
                capabilities["textDocumentSync"] = json!({"openClose": true, "change": 1, "save": true});
                let about = json!({"name": "ll1", "version": env!("CARGO_PKG_VERSION")});
                Ok(json!({"capabilities": capabilities, "serverInfo": about}).to_string())
            }
            (Stage::New, _) => Err(Refusal(Fault::NotInitialized, "`initialize` must come first".into())),
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err(Refusal(Fault::InvalidRequest, format!("it is too late for {method}")))
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null.to_string())
            }
            _ => {
                self.changes += u64::from(self.service.refresh());
                return self.service.answer(&self.editor, method, params);
            }
        })
    }

    /// Does what waits for a pause between messages.
    fn rest(&mut self) -> io::Result<()> {
        self.changes += u64::from(self.service.refresh());
        self.make_calls()?;
        if self.checked == self.changes || self.running_checks == MOST_CHECKS {
            return Ok(());
        }
        self.checked = self.changes;
        match self.service.check(&self.editor) {
            Task::Done(found) => self.publish(found),
            Task::Slow(work) => {
                let changes = self.changes;
                self.running_checks += 1;
                self.spawn(work, move |found| Event::Checked(changes, found))
            }
        }
    }

    fn start_answers(&mut self) -> io::Result<()> {
        while self.running_answers < MOST_ANSWERS
            && let Some((id, work)) = self.waiting.pop_front()
        {
            let failed = || Err(Refusal(Fault::Internal, "the server has a fault; its log has the details".into()));
            self.running_answers += 1;
            self.spawn(work, move |answer| Event::Answered(id, answer.unwrap_or_else(failed)))?;
        }
        Ok(())
    }

    /// Runs `work` on a thread. Its `event` comes even if that panics, so the editor is not left waiting.
    fn spawn<T: 'static>(
        &self,
        work: Box<dyn FnOnce() -> T + Send>,
        event: impl FnOnce(Option<T>) -> Event + Send + 'static,
    ) -> io::Result<()> {
        let events = self.events.clone();
        let run = move || events.send(event(catch_unwind(AssertUnwindSafe(work)).ok())).is_ok();
        thread::Builder::new().stack_size(STACK_BYTES).spawn(run).map(drop)
    }

    /// Sends the diagnostics of each file that has some or is open, and clears those of the others.
    fn publish(&mut self, mut found: Diagnostics) -> io::Result<()> {
        for uri in mem::replace(&mut self.published, found.keys().cloned().collect()) {
            found.entry(uri).or_default();
        }
        for (uri, diagnostics) in found {
            let mut params = json!({"uri": uri});
            params["diagnostics"] = diagnostics.into();
            if let Some(document) = self.editor.document(&uri) {
                params["version"] = document.version.into();
            }
            self.call(Call::Notification("textDocument/publishDiagnostics", params))?;
        }
        Ok(())
    }

    fn make_calls(&mut self) -> io::Result<()> {
        self.service.take_calls(&self.editor).into_iter().try_for_each(|call| self.call(call))
    }

    fn call(&mut self, call: Call) -> io::Result<()> {
        let (id, method, params) = match call {
            Call::Notification(method, params) => (String::new(), method, params),
            Call::Request(method, params) => {
                self.requests_sent += 1;
                (format!(r#""id":{},"#, self.requests_sent), method, params)
            }
        };
        let params = if params.is_null() { String::new() } else { format!(r#","params":{params}"#) };
        transport::write(&format!(r#"{id}"method":"{method}"{params}"#), self.out)
    }

    fn reply(&mut self, id: &Value, answer: Answer) -> io::Result<()> {
        let fields = match answer {
            Ok(result) => format!(r#""id":{id},"result":{result}"#),
            Err(Refusal(fault, why)) => {
                format!(r#""id":{id},"error":{}"#, json!({"code": fault as i32, "message": why}))
            }
        };
        transport::write(&fields, self.out)
    }
}
