//! What generated code needs to run actions: stacks of values, lists, and actions that can fail.

use super::driver::Stop;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

/// Counts the fallible actions of a parse, so that the span of one that fails can be found afterwards.
#[derive(Default)]
pub struct Attempts {
    pub(crate) passed: usize,
    pub(crate) failure: Option<String>,
}

impl Attempts {
    /// Records the result of a fallible action.
    #[inline(always)]
    pub fn check<T>(&mut self, result: Result<T, String>) -> Result<T, Stop> {
        match result {
            Ok(value) => {
                self.passed += 1;
                Ok(value)
            }
            Err(message) => {
                self.failure = Some(message);
                Err(Stop)
            }
        }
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
