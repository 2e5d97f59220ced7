//! The reader of ANTLR 4 files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ll1_fuzz::build(&[b"grammar g;", bytes].concat(), None);
});
