//! The reader of LaTeX.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ll1_fuzz::build(&[bytes, b"\n% \\to"].concat(), None);
});
