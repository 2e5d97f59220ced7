//! What the fuzz targets share.

use ll1_grammar::model::Notation;
use ll1_grammar::read::{Hints, read_file};
use ll1_grammar::source::Sources;
use ll1_grammar::{Compiled, Host, compile, outline};

/// Takes a file through every stage up to Rust source. The result is there if the grammar is LL(1).
pub fn build(bytes: &[u8], notation: Option<Notation>) -> Option<Compiled> {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let mut draft =
        read_file("grammar", bytes, &Hints { notation, ..Hints::default() }, &mut sources, &mut diagnostics);
    draft.default_entry();
    outline(&draft);
    let compiled = compile(&draft, Host::CommandLine, &mut diagnostics);
    assert!(diagnostics.iter().all(|diagnostic| diagnostic.render(&sources).contains(&diagnostic.message)));
    assert!(compiled.is_some() || diagnostics.iter().any(|diagnostic| diagnostic.is_error()));
    let compiled = compiled.filter(|_| !diagnostics.iter().any(|diagnostic| diagnostic.is_error()))?;
    assert!(compiled.running.analysis.is_ll1());
    if !compiled.grammar.rules.is_empty() {
        // Only the user's own Rust can keep the module from being Rust.
        let code = ll1_codegen::__private::source_code(None, "fuzzed", &compiled);
        let has_rust = compiled.grammar.productions.iter().any(|production| production.action.is_some())
            || compiled.grammar.rules.iter().any(|rule| rule.ty.is_some());
        assert!(code.is_ok() || has_rust || compiled.grammar.options.state.is_some(), "{code:?}");
    }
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
