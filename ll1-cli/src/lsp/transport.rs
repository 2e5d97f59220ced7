//! Cuts standard input into messages. The reader of `lsp-server` ends at the first bad one, and trusts any length.

use lsp_server::{ErrorCode, Message};
use serde_json::json;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{Receiver, sync_channel};

/// The longest message and the longest line of a header, in bytes, and the messages that may wait.
const MESSAGE_BYTES: u64 = 64 << 20;
const LINE_BYTES: u64 = 4_096;
const WAITING: usize = 64;

/// Each message, or why it is none, until the input ends.
pub fn listen() -> Receiver<Result<Message, String>> {
    let (sender, receiver) = sync_channel(WAITING);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| next(&mut input)).all(|message| sender.send(message).is_ok())
    });
    receiver
}

fn next(input: &mut impl BufRead) -> Option<Result<Message, String>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        input.take(LINE_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the next header is on one line with the rest of that message.
        match (line.rsplit_once("content-length:"), length.take()) {
            (Some((_, number)), _) => length = Some(number.trim().parse::<u64>().ok()),
            (None, Some(length)) if line.trim().is_empty() => break length,
            (None, found) => length = found,
        }
    };
    let Some(length) = length.filter(|&length| length <= MESSAGE_BYTES) else {
        return Some(Err(format!("expected a Content-Length of at most {MESSAGE_BYTES}")));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(|error| format!("this is no message: {error}")))
}

/// Answers what is no message, and so has no id.
pub fn refuse(why: &str, out: &mut impl Write) -> io::Result<()> {
    let error = json!({"code": ErrorCode::ParseError as i32, "message": why});
    let text = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    write!(out, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    out.flush()
}
