//! Tries the deepest value of a generated type that a parser gives.

use ll1::{Error, ErrorKind};
use std::fmt::{Debug, Write};

/// Half of what a main thread has on Linux and macOS.
const STACK_BYTES: usize = 4 << 20;

/// Tries all that recurses on the deepest value that `parse` gives for a `text` of some size.
pub fn assert_deepest_is_safe<T: Clone + Debug + PartialEq + 'static>(
    text: impl Fn(usize) -> String + Send,
    parse: fn(&'static str) -> Result<T, Error>,
    visit: fn(&'static T),
) -> usize {
    let check = move || {
        // That is a million of `+1`.
        let huge = 2_000_000 / (text(2).len() - text(1).len());
        let parse = |size| parse(text(size).leak());
        assert_eq!(parse(huge).err().map(|error| error.kind()), Some(ErrorKind::TooDeep));
        let deepest = Vec::from_iter(0..4096).partition_point(|&size| parse(size).is_ok()) - 1;
        let value = parse(deepest).unwrap();
        assert!(value.clone() == value);
        write!(String::new(), "{value:?}").unwrap();
        visit(Box::leak(Box::new(value)));
        deepest
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    std::thread::scope(|scope| thread.spawn_scoped(scope, check).unwrap().join().unwrap())
}
