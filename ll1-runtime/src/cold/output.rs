//! What a run over the input gives: its errors, and perhaps its tokens or its tree.

use super::follower::Follower;
use crate::api::error::Error;
use crate::hot::lexeme::Lexeme;
use alloc::{boxed::Box, vec::Vec};

/// The errors reported before recovery gives up.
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
    TooManyErrors,
    TooLarge,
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
    /// The errors that were dropped. They count towards the limit, which bounds the work.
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

    /// Adds an error, unless there are too many.
    pub fn report(&mut self, error: Error) -> Step {
        if self.errors.len() + self.dropped >= MAX_ERRORS {
            return Err(Ending::TooManyErrors);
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
