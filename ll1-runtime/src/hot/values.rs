//! What generated code needs to run actions: stacks of values, lists, and actions that can fail.

use super::driver::Stop;
use super::heights::{Heights, is_short};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::Range;

/// Why a value was not built.
pub(crate) enum Failure<F> {
    /// Its action gave this.
    Action(F),
    /// It is of a generated type, has this span, and would be too deep.
    TooDeep(Range<usize>),
}

/// Watches over the values that can fail to be built. It counts the fallible actions of a parse, so that the span of
/// one that fails can be found afterwards.
pub struct Attempts<F = String> {
    pub(crate) passed: usize,
    pub(crate) failure: Option<Failure<F>>,
    heights: Heights,
}

impl<F> Default for Attempts<F> {
    fn default() -> Self {
        Self { passed: 0, failure: None, heights: Heights::default() }
    }
}

/// The error of an action under `option error`. Otherwise only its message is kept.
pub struct Own<E>(pub(crate) E);

impl<F> Attempts<F> {
    /// Records the result of a fallible action.
    #[inline(always)]
    pub fn check<T>(&mut self, result: Result<T, F>) -> Result<T, Stop> {
        match result {
            Ok(value) => {
                self.passed += 1;
                Ok(value)
            }
            Err(failure) => {
                self.failure = Some(Failure::Action(failure));
                Err(Stop)
            }
        }
    }

    /// Asks for a generated value with this span, which counts as so many `levels` of depth.
    #[inline(always)]
    pub fn nest(&mut self, span: &Range<usize>, levels: u32, limit: u32) -> Result<(), Stop> {
        if is_short(span, levels) || self.heights.add(span.clone(), levels, limit) {
            return Ok(());
        }
        self.failure = Some(Failure::TooDeep(span.clone()));
        Err(Stop)
    }
}

/// Runs a fallible action, whatever its error type.
#[inline(always)]
pub fn attempt<T, E: Display>(action: impl FnOnce() -> Result<T, E>) -> Result<T, String> {
    #[cold]
    fn describe(error: &dyn Display) -> String {
        error.to_string()
    }
    action().map_err(|error| describe(&error))
}

/// Runs a fallible action whose error becomes the user's own.
#[inline(always)]
pub fn attempt_into<T, X: Into<E>, E>(action: impl FnOnce() -> Result<T, X>) -> Result<T, Own<E>> {
    action().map_err(|error| Own(error.into()))
}

const BALANCED: &str = "every marker finds the values that its symbols pushed";

/// Takes the top of a value stack.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect(BALANCED)
}

/// Ends the list whose elements are those of `open` from `start`.
///
/// All open lists of one type share that stack, so that each gets one allocation, of its exact size.
#[inline(always)]
pub fn close<T>(open: &mut Vec<T>, start: usize) -> Vec<T> {
    const NOT_WORTH_COPYING: usize = 1024;
    if start == 0 && open.len() > NOT_WORTH_COPYING { core::mem::take(open) } else { open.split_off(start) }
}

/// Lets a type alias have parameters that it does not need: `<(T, Unused) as Just>::First` is `T`.
pub trait Just {
    /// The type that is meant.
    type First;
}

impl<T, Unused> Just for (T, Unused) {
    type First = T;
}

/// A value whose type `T` may be the type `Wanted`. A macro sees only names, so it leaves that question to rustc.
pub struct Maybe<'a, T, Wanted>(&'a T, PhantomData<Wanted>);

impl<'a, T, Wanted> Maybe<'a, T, Wanted> {
    /// Asks about `value`.
    pub fn new(value: &'a T) -> Self {
        Self(value, PhantomData)
    }
}

impl<'a, T> Maybe<'a, T, T> {
    /// The value. Where this method applies, it hides that of [`Otherwise`].
    pub fn get(self) -> Option<&'a T> {
        Some(self.0)
    }
}

/// The answer of a [`Maybe`] whose types differ.
pub trait Otherwise<'a, Wanted>: Sized {
    /// Nothing.
    fn get(self) -> Option<&'a Wanted> {
        None
    }
}

impl<'a, T, Wanted> Otherwise<'a, Wanted> for Maybe<'a, T, Wanted> {}

/// Runs `code` in a frame of its own. In a debug build, one for all arms of a large `match` could overflow the stack.
#[inline(never)]
pub fn apart<T>(code: impl FnOnce() -> T) -> T {
    code()
}

/// Nothing has this trait. Generated code asks for it where an action uses a name that only a group binds.
#[diagnostic::on_unimplemented(
    message = "this name is bound inside a group, so the action cannot see it",
    label = "not bound here",
    note = "bind the whole group, as in `all:(\",\" x:item)*`: its value is made of the parts that are bound in it"
)]
pub trait BoundInsideAGroup {}
