//! `ll1 lsp`: two language servers on one protocol layer.
//!
//! | Module | Job |
//! |---|---|
//! | [`transport`] | cuts the input into messages, and writes others |
//! | [`session`] | the life of a session: which message goes where, and the threads for slow work |
//! | [`service`], [`request`] | what a session asks of a server |
//! | [`editor`], [`places`] | what the editor can do and has open, and how it names files and places |
//! | [`disk`] | notices that a file has changed |
//! | [`grammars`] | the server for grammar files |
//! | [`language`] | the server for the language of one grammar |

mod disk;
mod editor;
mod grammars;
mod language;
mod places;
mod request;
mod service;
mod session;
mod transport;

pub use grammars::Grammars;
pub use language::Language;
pub use session::serve;
