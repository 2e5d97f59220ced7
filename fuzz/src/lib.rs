//! What the fuzz targets share.

use ll1_grammar::{Compiled, Host, outline};
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::model::Notation;
use ll1_syntax::source::Sources;
use ll1_views::{Loaded, Settings, Transcript, convert};

fn render(diagnostics: &[Diagnostic], sources: &Sources) {
    assert!(diagnostics.iter().all(|diagnostic| diagnostic.render(sources).contains(&diagnostic.message)));
}

/// Takes a file through every stage up to Rust source, and through `ll1 convert` and back. The result is there if the
/// grammar is LL(1).
pub fn build(bytes: &[u8], notation: Option<Notation>) -> Option<Compiled> {
    let settings = Settings { notation, ..Settings::default() };
    // Advice for conflicts takes far longer than reading, so only some files get it.
    let host = if bytes.len().is_multiple_of(16) { Host::CommandLine } else { Host::Nobody };
    let loaded = match Loaded::alone("grammar", bytes, &settings, host) {
        Ok(loaded) => loaded,
        Err(malformed) => {
            outline(&malformed.draft);
            render(&malformed.diagnostics, &malformed.sources);
            assert!(malformed.diagnostics.iter().any(Diagnostic::is_error));
            return None;
        }
    };
    render(&loaded.diagnostics, &loaded.sources);
    let mut converted = Transcript::default();
    convert::run(&loaded, "fuzzed", &mut converted).unwrap();
    if let Err(malformed) = Loaded::alone("converted", &converted.bytes, &Settings::default(), Host::Nobody) {
        panic!("{}\n{:?}", converted.text(), malformed.diagnostics);
    }

    let Loaded { compiled, .. } = Some(loaded).filter(Loaded::is_ll1)?;
    assert!(compiled.running.analysis.is_ll1());
    // Only the user's own Rust can keep the module from being Rust.
    let (code, grammar) = (ll1_codegen::__private::source_code(None, "fuzzed", &compiled), &compiled.grammar);
    let has_rust = grammar.productions.iter().any(|production| production.action.is_some())
        || grammar.rules.iter().any(|rule| rule.ty.is_some() || rule.attributes.fallback.is_some())
        || [grammar.options.state.is_some(), grammar.options.error.is_some(), grammar.options.generics.is_some()]
            .contains(&true);
    assert!(code.is_ok() || has_rust, "{code:?}");
    Some(compiled)
}

/// Checks what holds for the tree of any text.
pub fn check_tree(parse: &ll1::Parse<'_>, input: &str) {
    assert_eq!(parse.tree().to_string(), input);
    assert!(parse.errors().len() <= 101);
    assert!(
        parse
            .errors()
            .iter()
            .all(|error| input.get(error.span()).is_some() && error.render("input", input).contains('^'))
    );
    let mut leaves = 0;
    for event in parse.tree().walk() {
        match event {
            ll1::Event::Enter(node) => assert!(
                node.children()
                    .all(|child| node.span().start <= child.span().start && child.span().end <= node.span().end)
            ),
            ll1::Event::Leaf(_) => leaves += 1,
            ll1::Event::Leave(_) => {}
        }
    }
    assert_eq!(leaves, parse.tree().root().leaves().count());
}
