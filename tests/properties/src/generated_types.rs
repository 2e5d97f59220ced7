//! Random grammars under `option ast`.

use crate::random::Grammar;

/// Whether a grammar binds all its parts, or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Names {
    /// Each part is bound.
    Bound,
    /// No part is, as in a handout.
    MadeUp,
}

/// Whether a rule has several alternatives, so that its type is an enum.
pub fn is_enum(grammar: &Grammar, rule: usize) -> bool {
    grammar.productions.iter().filter(|production| production.head == rule).count() > 1
}

/// The tokens and rules of `grammar`, with no types and no actions. The variant for production 3 is `P3`.
pub fn text(grammar: &Grammar, names: Names) -> String {
    let mut text =
        String::from(r#"option ast; skip " "; token a = regex "a"; token b = regex "b"; token c = regex "c";"#);
    for rule in 0..grammar.typed.len() {
        let mut alternatives = Vec::new();
        for (index, production) in grammar.productions.iter().enumerate().filter(|(_, it)| it.head == rule) {
            let mut alternative = String::from("()");
            for (at, item) in production.items.iter().enumerate() {
                let item = item.text().replace('"', "");
                alternative += &match names {
                    Names::Bound => format!(" v{at}:{item}"),
                    Names::MadeUp => format!(" {}", item.replace("x:", "").replace("y:", "")),
                };
            }
            if is_enum(grammar, rule) {
                alternative += &format!(" => P{}", index + 1);
            }
            alternatives.push(alternative);
        }
        text += &format!("\n{}r{rule} = {};", if rule == 0 { "pub " } else { "" }, alternatives.join(" | "));
    }
    text
}
