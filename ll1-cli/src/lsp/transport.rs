//! Cuts standard input into messages, and writes others. A bad message does not end the session.

use serde_json::Value;
use std::io::{self, BufRead, Read, Write};

/// The longest message and the longest line of a header, in bytes.
const MESSAGE_BYTES: u64 = 64 << 20;
const LINE_BYTES: u64 = 4_096;

/// What an editor sends.
pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The answer to a request of the server's.
    Response,
}

impl Message {
    fn parse(bytes: &[u8]) -> Result<Self, String> {
        let json = serde_json::from_slice(bytes).map_err(|error| format!("this is no message: {error}"))?;
        let Value::Object(mut fields) = json else { return Err("this is no message: expected an object".into()) };
        let params = fields.remove("params").unwrap_or_default();
        match (fields.remove("id"), fields.remove("method")) {
            (Some(id), Some(Value::String(method))) => Ok(Self::Request { id, method, params }),
            (None, Some(Value::String(method))) => Ok(Self::Notification { method, params }),
            (Some(_), None) => Ok(Self::Response),
            _ => Err("this is no message: expected the name of a method".into()),
        }
    }
}

/// The next message, or why it is none, unless the input has ended.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, String>> {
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
    Some(Message::parse(&body))
}

/// Sends the message that has these `fields`, which are JSON without its braces.
pub fn write(fields: &str, out: &mut impl Write) -> io::Result<()> {
    let text = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
    write!(out, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    out.flush()
}
