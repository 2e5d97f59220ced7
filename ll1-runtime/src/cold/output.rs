//! What a run over the input gives: its errors, and perhaps its tokens or its tree.

use super::follower::Follower;
use crate::api::error::{Error, ErrorKind};
use crate::hot::lexeme::Lexeme;
use crate::text::position::Position;
use alloc::{boxed::Box, format, vec::Vec};

/// The errors that are reported. After them recovery goes on in silence.
pub const MAX_ERRORS: usize = 100;

/// Why a run is over.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// The end of input is matched.
    Complete,
    /// Only the first error is wanted, and it is found.
    FirstError,
    /// The input nests too deeply, or makes guards read too far.
    PastLimit,
    TooLarge,
    /// The next token is the one at the cursor.
    Cursor,
}

/// The result of a step after which the run may be over.
pub(super) type Step<T = ()> = Result<T, Ending>;

/// What is wanted of a run.
pub(super) enum Product<'a> {
    FirstError,
    /// The tokens that are matched or skipped.
    Tokens(Vec<Lexeme>),
    Tree(Box<Follower<'a>>),
}

pub(super) struct Output<'a> {
    pub product: Product<'a>,
    pub errors: Vec<Error>,
    /// The errors, and the repairs that were made in their stead.
    pub mistakes: usize,
    /// The errors that were dropped. They count towards the limit, which bounds the work of wording them.
    dropped: usize,
}

impl<'a> Output<'a> {
    pub fn new(product: Product<'a>) -> Self {
        Self { product, errors: Vec::new(), mistakes: 0, dropped: 0 }
    }

    /// What builds the tree, if one is wanted.
    pub fn follower(&mut self) -> Option<&mut Follower<'a>> {
        if let Product::Tree(follower) = &mut self.product { Some(follower) } else { None }
    }

    /// Lists a token of the input, if tokens are wanted.
    pub fn list(&mut self, lexeme: Lexeme) {
        if let Product::Tokens(tokens) = &mut self.product {
            tokens.push(lexeme);
        }
    }

    /// Where the last error starts. No later one starts before that.
    pub fn reported_to(&self) -> usize {
        self.errors.last().map_or(0, |last| last.span().start)
    }

    /// Whether there have been too many errors to report more.
    pub fn is_silent(&self) -> bool {
        self.errors.len() + self.dropped > MAX_ERRORS
    }

    /// Adds an error, or in the place of one too many an error that says so.
    pub fn report(&mut self, error: Error) -> Step {
        if self.is_silent() {
            return Ok(());
        }
        if self.errors.len() + self.dropped == MAX_ERRORS {
            let place = self.errors.last().filter(|last| last.span().start > error.span().start).unwrap_or(&error);
            let position = Position { line: place.line(), column: place.column() };
            let message = format!("too many errors: stopped after {MAX_ERRORS}");
            self.record(Error::new(ErrorKind::TooManyErrors, place.span(), position, message));
            return Ok(());
        }
        // Recovery can have text before an error cut into other tokens. A fault in those is recovery's own doing.
        if error.span().start < self.reported_to() {
            self.dropped += 1;
            return Ok(());
        }
        self.record(error);
        if let Product::FirstError = self.product { Err(Ending::FirstError) } else { Ok(()) }
    }

    /// Adds an error whatever the limit.
    pub fn record(&mut self, error: Error) {
        self.errors.push(error);
        self.count_mistake();
    }

    pub fn count_mistake(&mut self) {
        self.mistakes += 1;
        if let Some(follower) = self.follower() {
            follower.count_error();
        }
    }
}
