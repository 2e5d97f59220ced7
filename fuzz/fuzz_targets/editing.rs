//! What the language server and the playground work out for any text.

#![no_main]

use ll1_grammar::Host;
use ll1_views::editing::{Edit, Reading, apply};
use ll1_views::{Loaded, Settings};

const VIEWS: [&str; 7] = ["automaton", "sets", "table", "rewriting", "steps", "tree", "diagrams"];

fn read(text: &str, host: Host) -> Reading {
    Reading::new(Loaded::alone("grammar", text.as_bytes(), &Settings::default(), host))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (grammar, input) = text.split_once('\0').unwrap_or((text, ""));
    let reading = read(grammar, Host::CommandLine);
    let source = reading.sources.ids().next().map_or("", |file| &reading.sources.get(file).text);
    let reread = |edits: &[Edit]| {
        assert!(edits.iter().all(|edit| source.get(edit.loc.start..edit.loc.end).is_some()));
        read(&apply(source, edits.iter()), Host::Nobody)
    };
    assert!(reading.outline().iter().all(|(name, extent)| extent.to(name.loc) == *extent));
    if let Some(name) = reading.mentions.get(text.len() % reading.mentions.len().max(1)) {
        assert_eq!(reading.hover(name, true).is_some(), reading.same(name).any(|other| other.defines));
        _ = reading.rename(name, "Q", &reread);
    }
    reading.diagnostics.iter().take(2).for_each(|diagnostic| _ = reading.fix(diagnostic, &reread));

    let fields = serde_json::json!({"grammar": grammar, "input": input, "rewrite": "on", "view": VIEWS[text.len() % VIEWS.len()]});
    let answer: serde_json::Value = ll1_playground::Engine::new().answer(&fields.to_string()).parse().unwrap();
    assert!(["html", "messages"].iter().all(|markup| !answer[markup].as_str().unwrap().contains("<img")));
});
