//! A small client for any language server.

use serde_json::{Value, json};
use std::io::{BufRead, Read};
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Client {
    pub server: Child,
    answers: BufReader<ChildStdout>,
    root: PathBuf,
    calls: u64,
}

impl Client {
    pub fn start(mut command: Command, root: &Path, initialize: Value) -> Self {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let answers = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self { server, answers, root: root.canonicalize().unwrap(), calls: 0 };
        assert!(client.call("initialize", initialize)["result"]["capabilities"].is_object());
        client.tell("initialized", json!({}));
        client
    }

    pub fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.root.display())
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, text: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes());
    }

    /// The next message that is `wanted`.
    pub fn receive(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert!(self.answers.read_line(&mut header).unwrap() > 0, "the server has ended");
            }
            let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
            self.answers.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if wanted(&message) {
                return message;
            }
        }
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let id = self.calls;
        self.send(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string());
        self.receive(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn open(&mut self, file: &str, text: &str) {
        let document = json!({"uri": self.uri(file), "languageId": "", "version": 0, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Asks `textDocument/METHOD` at a line and column. The result is the message of an error, if there is one.
    pub fn at(&mut self, method: &str, file: &str, (line, character): (usize, usize), name: &str) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({
            "textDocument": {"uri": self.uri(file)},
            "position": position,
            "range": {"start": position, "end": position},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
            "newName": name,
        });
        let mut answer = self.call(&format!("textDocument/{method}"), params);
        if answer["error"].is_null() { answer["result"].take() } else { answer["error"]["message"].take() }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

/// The line and column at which `part` first stands in `text`.
pub fn place(text: &str, part: &str) -> (usize, usize) {
    let before = &text[..text.find(part).unwrap()];
    (before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count())
}

/// Where each of these locations starts.
pub fn starts(locations: &Value) -> Vec<(usize, usize)> {
    let number = |location: &Value, key: &str| location["range"]["start"][key].as_u64().unwrap() as usize;
    let all = locations.as_array().unwrap_or_else(|| panic!("{locations}")).iter();
    let starts =
        std::collections::BTreeSet::from_iter(all.map(|found| (number(found, "line"), number(found, "character"))));
    starts.into_iter().collect()
}
