//! The parameters of a request, and why it may get no result.

use serde::de::DeserializeOwned;
use serde_json::Value;

/// The protocol's codes for errors.
#[derive(Clone, Copy)]
pub enum Fault {
    Unreadable = -32700,
    InvalidRequest = -32600,
    NoSuchMethod = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
    Failed = -32803,
}

/// Why a request gets no result.
pub struct Refusal(pub Fault, pub String);

impl Refusal {
    pub fn no_method(method: &str) -> Self {
        Self(Fault::NoSuchMethod, format!("there is no method {method}"))
    }
}

/// The parameters of a message.
pub struct Params(pub Value);

impl Params {
    /// The one at a path such as `/textDocument/uri`. An `Option` may be left out.
    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T, Refusal> {
        let value = self.0.pointer(path).unwrap_or(&Value::Null);
        T::deserialize(value).map_err(|error| Refusal(Fault::InvalidParams, format!("{path}: {error}")))
    }

    /// The document that the message is about.
    pub fn uri(&self) -> Result<String, Refusal> {
        self.get("/textDocument/uri")
    }

    /// The line and the column at `path`.
    pub fn position(&self, path: &str) -> Result<(u32, u32), Refusal> {
        Ok((self.get(&format!("{path}/line"))?, self.get(&format!("{path}/character"))?))
    }
}
