//! The error of a `prefix_` function.

use super::error::{Error, ErrorKind};
use alloc::string::String;
use core::cell::OnceCell;
use core::fmt;
use core::ops::{Deref, Range};

/// An [`Error`] whose line and column are counted only if you ask for them.
///
/// Counting reads all the input before the error, which is too slow where a `prefix_` function is tried all along a
/// text. The methods here count nothing. The others of [`Error`] work too, and `?` or `into` gives an `Error`.
#[derive(Clone)]
pub struct PrefixError<'input> {
    input: &'input str,
    /// Its position is not right.
    rough: Error,
    counted: OnceCell<Error>,
}

/// Wraps an error in `input` that does not have its position yet.
pub fn prefix_error(input: &str, rough: Error) -> PrefixError<'_> {
    PrefixError { input, rough, counted: OnceCell::new() }
}

impl PrefixError<'_> {
    /// See [`Error::kind`].
    pub fn kind(&self) -> ErrorKind {
        self.rough.kind()
    }

    /// See [`Error::span`].
    pub fn span(&self) -> Range<usize> {
        self.rough.span()
    }

    /// See [`Error::message`].
    pub fn message(&self) -> &str {
        self.rough.message()
    }

    /// See [`Error::expected`].
    pub fn expected(&self) -> &[String] {
        self.rough.expected()
    }

    /// See [`Error::is_incomplete`].
    pub fn is_incomplete(&self) -> bool {
        self.rough.is_incomplete()
    }
}

impl Deref for PrefixError<'_> {
    type Target = Error;

    fn deref(&self) -> &Error {
        self.counted.get_or_init(|| self.rough.clone().located_in(self.input))
    }
}

impl From<PrefixError<'_>> for Error {
    fn from(error: PrefixError<'_>) -> Self {
        error.rough.located_in(error.input)
    }
}

impl PartialEq for PrefixError<'_> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for PrefixError<'_> {}

impl fmt::Display for PrefixError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&**self, f)
    }
}

impl fmt::Debug for PrefixError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}

impl core::error::Error for PrefixError<'_> {}
