//! The reader of the grammar language.

#![no_main]

use ll1_syntax::model::Notation;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ll1_fuzz::build(bytes, Some(Notation::Ll1));
});
