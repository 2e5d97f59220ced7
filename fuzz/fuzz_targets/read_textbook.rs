//! Decoding, the choice of notation, and the reader of BNF and EBNF, with Markdown and yacc.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ll1_fuzz::build(bytes, None);
});
