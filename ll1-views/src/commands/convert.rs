//! `ll1 convert`: a grammar of any notation in the grammar language, with its rules as they were written.

use crate::commands::grammar_text::{Writer, allowed, expected};
use crate::output::screen::{Outcome, Screen, while_read};
use crate::subject::Loaded;
use ll1_grammar::conflict::sentence;
use ll1_syntax::model::Attributes;
use ll1_syntax::naming::plain_name;

/// Writes the grammar, and tells its conflicts. Unless it has a name, it is called after `stem`.
pub fn run(loaded: &Loaded, stem: &str, out: &mut dyn Screen) -> Outcome {
    loaded.tell(|_| true, out);
    let writer = Writer::new(loaded, std::iter::empty());
    let grammar = &writer.grammar;
    if grammar.options.ast.is_some() || grammar.productions.iter().any(|production| production.action.is_some()) {
        out.tell("note: types and actions are left out");
    }
    // The ending keeps the name from being a keyword of Rust.
    let name = if stem.contains(char::is_alphabetic) { plain_name(stem).to_lowercase() } else { "my".into() };
    let mut text = allowed(&Attributes { allowed: loaded.draft.allowed.clone(), ..Attributes::default() });
    text += &writer.header(&format!("{name}_grammar"));
    text += if grammar.options.rewrite { "option rewrite;\n" } else { "" };
    text += if grammar.options.ordered { "option ordered;\n" } else { "" };
    text += if grammar.options.collapse { "option collapse;\n" } else { "" };
    let all_greedy = grammar.rules.len() > 1 && grammar.rules.iter().all(|rule| rule.attributes.greedy);
    text += if all_greedy { "option greedy;\n\n" } else { "\n" };
    if grammar.textbook && grammar.tokens.iter().skip(1).all(|token| !token.named) {
        text += "// Each terminal matches its own text. For a class of texts, write `token ID = regex \"[a-z]+\";`.\n";
    }
    text += &(writer.lexer() + "\n");
    let losses = loaded.compiled.losses();
    for (id, rule) in grammar.rules.entries() {
        if let Some(input) = losses.get(&id) {
            let input = sentence(grammar, input);
            let (fault, who) = if rule.attributes.greedy { ("is greedy", "Greed") } else { ("is guarded", "A guard") };
            out.tell(&format!("warning: `{}` {fault}, so the result rejects {input}, which fits the rules", rule.name));
            text += &format!("// {who} here rejects {input}, which fits the rules.\n");
        }
        text += if rule.attributes.collapse { "#[collapse]\n" } else { "" };
        let greedy = if rule.attributes.greedy && !all_greedy { "#[greedy]\n" } else { "" };
        text += &format!("{}{}{greedy}{}", allowed(&rule.attributes), expected(&rule.attributes), writer.rule(id));
    }
    while_read(|| write!(out, "{text}"))?;
    Ok(loaded.is_ll1())
}
