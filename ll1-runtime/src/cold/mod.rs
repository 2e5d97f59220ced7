//! The cold path: finds the errors of an input and recovers from them, in the same way for every back end.
//!
//! | Module | Job |
//! |---|---|
//! | [`run`] | the loop: go to the next error, get past it, and again. Start reading here |
//! | [`progress`] | the parse so far, and the moves that take it further: match, skip, invent, pop |
//! | [`ahead`] | the tokens after that, and the trial parses that read them |
//! | [`handover`] | lets the generated functions run ahead to the next error |
//! | [`sprint`], [`straight`] | get through valid text in bulk, and copy what those functions have built of it |
//! | [`rivals`] | the ways behind failed guards, which may have got further than the parser |
//! | [`edits`] | tries every edit of one token, and keeps those that get furthest |
//! | [`unfinished`] | more edits for it to try: the ways to end a line that lacks something |
//! | [`diagnose`] | chooses the repair among those, with the help of [`pairs`] |
//! | [`explain`], [`expected`] | word the error |
//! | [`repair`], [`resync`], [`panic`] | get past it: by the chosen repair, by skipping if there is none, or as a textbook does |
//! | [`output`], [`follower`] | what a run gives: errors, and tokens or a tree |
//! | [`partial`], [`action`] | run actions on what is left, and find the place of one that failed |
//! | [`prefix`], [`complete`] | a run that begins within the input, and one that ends at a cursor |

mod action;
mod ahead;
mod complete;
mod diagnose;
mod edits;
mod expected;
mod explain;
mod follower;
mod handover;
mod output;
mod pairs;
mod panic;
mod partial;
mod prefix;
mod progress;
mod repair;
mod resync;
mod rivals;
mod run;
mod sprint;
mod straight;
mod unfinished;

pub(crate) use handover::{Built, Functions};
pub use output::MAX_ERRORS;
pub use partial::{MarkerInputs, Salvage};
pub use prefix::{Prefix, listed_prefix};

use crate::api::error::Error;
use crate::api::stream::Stream;
use crate::api::tokens::Tokens;
use crate::api::trace::Trace;
use crate::api::tree::Parse;
use crate::encoded::Tables;
use crate::hot::driver::Machine;
use crate::hot::lexer::{Lexer, Place};
use follower::Follower;
use output::Product;
use run::Job;

/// How many tokens before an error a repair may lie.
const BACKUP: usize = 64;

/// How parsing goes on after an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// Inserts, deletes or replaces one token, or ends an unfinished line, whichever gets furthest. If none does, it skips
    /// to a token that the stack can use. Spelling and indentation choose among edits that get equally far.
    #[default]
    Repair,
    /// The textbook's panic mode: a token in FOLLOW pops the rule, any other is skipped, and a token that does not
    /// match is popped.
    Panic,
}

/// An entry point of a grammar.
#[derive(Clone, Copy)]
pub struct Entry<'a, 'l> {
    /// The grammar.
    pub tables: &'a Tables,
    /// Its lexer.
    pub lexer: &'l dyn Lexer,
    /// The address of the body that calls the rule and matches the end of input.
    pub address: u32,
}

impl<'a: 'l, 'l> Entry<'a, 'l> {
    /// The tree and all errors of `input`.
    pub fn recover(self, input: &'a str, recovery: Recovery) -> Parse<'a> {
        self.trace(input, recovery, 0).parse
    }

    /// The same with the first `steps` steps.
    pub fn trace(self, input: &'a str, recovery: Recovery, steps: usize) -> Trace<'a> {
        let job = Job { entry: self, input, recovery };
        let (follower, errors) = job.follow(|| Follower::new(self, input, steps), None);
        follower.finish(errors)
    }

    /// The tree and all errors of an input on which the generated `functions` have just failed.
    pub(crate) fn recover_with(
        self,
        input: &'a str,
        recovery: Recovery,
        functions: &mut dyn Functions<'a>,
    ) -> Parse<'a> {
        let job = Job { entry: self, input, recovery };
        let (follower, errors) = job.follow(|| Follower::new(self, input, 0), Some(functions));
        follower.finish(errors).parse
    }

    /// The first error of an input on which the fast path failed.
    pub(crate) fn first_error(self, input: &'a str) -> Error {
        let job = Job { entry: self, input, recovery: Recovery::Repair };
        let errors = job.run(|| Product::FirstError, None).output.errors;
        errors.into_iter().next().expect("the driver rejects what the fast path rejects")
    }
}

/// The tokens of `input` as a parser finds them, errors or not. Of the entry points at `addresses`, it starts at the
/// first that gets furthest.
pub fn parsed_tokens<'a>(tables: &'a Tables, lexer: &'a dyn Lexer, addresses: &[u32], input: &'a str) -> Tokens<'a> {
    let reach = |&address: &u32| {
        let mut stream = Stream::new(tables, lexer, input);
        let stretch = sprint::survey(&Machine::new(address), &mut stream, Place::default(), usize::MAX);
        (stretch.is_accepted, stretch.end)
    };
    let address = match addresses {
        [only] => *only,
        _ => addresses.iter().copied().rev().max_by_key(reach).expect("a grammar has an entry point"),
    };
    let job = Job { entry: Entry { tables, lexer, address }, input, recovery: Recovery::Repair };
    let progress = job.run(|| Product::Tokens(Default::default()), None);
    let Product::Tokens(parsed) = progress.output.product else { unreachable!("a run keeps its kind of product") };
    Tokens { parsed: parsed.into_iter(), place: progress.ahead.start, stream: progress.ahead.stream }
}
