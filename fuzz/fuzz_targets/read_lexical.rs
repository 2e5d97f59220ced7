//! The reader of lexical rules files.

#![no_main]

use ll1_grammar::Host;
use ll1_syntax::model::Notation;
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;
use ll1_views::{Loaded, Transcript, convert};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let hints = Hints { notation: Some(Notation::Lex), ..Hints::default() };
    let draft = read_file("tokens", bytes, &hints, &mut sources, &mut diagnostics);
    let mut converted = Transcript::default();
    match Loaded::new("tokens".into(), draft, Host::CommandLine, sources, diagnostics) {
        Ok(loaded) => assert!(convert::run(&loaded, "fuzzed", &mut converted).unwrap()),
        Err(malformed) => {
            malformed.tell(&mut converted);
            return assert!(!converted.told.is_empty());
        }
    }
    assert!(ll1_fuzz::build(&[&converted.bytes[..], b"pub __start = ();"].concat(), None).is_some());
});
