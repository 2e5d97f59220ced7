//! The reader of lexical rules files.

#![no_main]

use ll1_grammar::model::Notation;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ll1_fuzz::build(bytes, Some(Notation::Lex));
});
