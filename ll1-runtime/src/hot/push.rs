//! The push that the driver and generated code use.

use alloc::vec::Vec;

/// Puts a value on a stack.
///
/// A plain `push` builds the value in memory, in case the stack has to grow, and copying it from there stalls.
#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    #[cold]
    #[inline(never)]
    fn grow<T>(stack: &mut Vec<T>, value: Option<T>) {
        stack.extend(value);
    }
    if stack.len() == stack.capacity() { grow(stack, Some(value)) } else { stack.push(value) }
}
