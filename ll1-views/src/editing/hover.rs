//! What a name means.

use super::Reading;
use crate::commands::sets::names;
use crate::output::grid::{shortened, visible};
use ll1_grammar::analysis::Analysed;
use ll1_grammar::bnf::Role;
use ll1_grammar::{Compiled, RuleId, TokenSet};
use ll1_syntax::model::{Mention, Named};

/// The characters shown of a definition, and the uses shown of a rule with parameters.
const TEXT_SHOWN: usize = 1_000;
const USES_SHOWN: usize = 4;

impl Reading {
    /// The definition, its doc comment, and the sets of a rule. An undefined name has none.
    pub fn hover(&self, mention: &Mention, is_markdown: bool) -> Option<String> {
        let fenced = |text: &str| if is_markdown { fenced(text) } else { text.into() };
        let outline = self.outline().into_iter().filter(|(name, _)| name.is_like(mention));
        let text = Vec::from_iter(outline.map(|(name, extent)| self.sources.text(self.bracketed(name.loc).to(extent))));
        let mut parts = vec![fenced(&shortened(&Some(text).filter(|text| !text.is_empty())?.join("\n"), TEXT_SHOWN))];

        let docs = self.draft.docs().find(|(name, lines)| *name == mention.name && !lines.is_empty());
        parts.extend(docs.map(|(_, lines)| lines.join("\n")));

        if let Some(compiled) = self.compiled.as_ref().filter(|_| mention.kind == Named::Rule) {
            let uses = compiled.grammar.rules.entries().filter(|(_, rule)| rule.written_name() == mention.name);
            parts.extend(uses.take(USES_SHOWN).map(|(rule, _)| fenced(&sets(compiled, rule))));
        }
        Some(parts.join("\n\n"))
    }
}

/// A block of code whose fence is longer than any within it.
fn fenced(text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}\n{text}\n{fence}")
}

/// The sets of a rule as it is written. Within a `#[precedence]` rule, each operand is a use of it.
fn sets(compiled: &Compiled, rule: RuleId) -> String {
    let Analysed { bnf, analysis } = &compiled.written;
    let parts = bnf
        .nonterminals
        .entries()
        .filter(|(_, part)| part.owner == rule && matches!(part.role, Role::Rule | Role::Operand));
    let (mut nullable, [mut first, mut follow]) = (false, [compiled.grammar.tokens.len(); 2].map(TokenSet::new));
    for (id, _) in parts {
        nullable |= analysis.nullable[id];
        first.add_all(&analysis.first[id]);
        follow.add_all(&analysis.follow[id]);
    }
    let [first, follow] = [first, follow].map(|set| visible(&names(compiled, &set).join(" ")));
    let name = &compiled.grammar.rules[rule].name;
    format!("{name} is {}nullable\nFIRST   {first}\nFOLLOW  {follow}", if nullable { "" } else { "not " })
}
