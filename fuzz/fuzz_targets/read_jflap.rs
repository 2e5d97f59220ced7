//! The reader of JFLAP's XML.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ll1_fuzz::build(&[b"<structure><type>grammar</type>", bytes, b"</structure>"].concat(), None);
});
