//! Small grammars for unit tests, in the notation of a textbook or in the grammar language.

use crate::analysis::Analysed;
use crate::bnf::{Bnf, Sym};
use crate::ids::{NonterminalId, TokenSet};
use crate::lower::lower;
use ll1_syntax::model::Grammar;
use ll1_syntax::read::{Hints, read_file};
use ll1_syntax::source::Sources;
use std::collections::BTreeSet;

/// The usual grammar of expressions, without left recursion.
pub const EXPRESSIONS: &str = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";

/// A grammar, lowered and analysed.
pub struct Sample {
    pub grammar: Grammar,
    pub lowered: Analysed,
}

impl Sample {
    pub fn new(text: &str) -> Self {
        let mut diagnostics = Vec::new();
        let draft = read_file("", text.as_bytes(), &Hints::default(), &mut Sources::default(), &mut diagnostics);
        let grammar = crate::outline(&draft);
        let lowered = Analysed::new(lower(&grammar, &BTreeSet::new(), &mut diagnostics));
        assert_eq!(diagnostics, []);
        Self { grammar, lowered }
    }

    /// The nonterminal with this name.
    pub fn id(&self, name: &str) -> NonterminalId {
        self.lowered.bnf.nonterminals.entries().find(|(_, rule)| rule.name == name).unwrap().0
    }

    /// The names of some tokens, with spaces between them.
    pub fn names(&self, tokens: &TokenSet) -> String {
        Vec::from_iter(tokens.iter().map(|token| &*self.grammar.tokens[token].name)).join(" ")
    }

    /// The rules of a form of this grammar, one a line. A written production's marker shows as `#` and its number,
    /// with a `^` for each symbol over it. Other markers are left out.
    pub fn show(&self, bnf: &Bnf) -> String {
        let symbol = |symbol: &Sym| match *symbol {
            Sym::Token(token) => Some(self.grammar.tokens[token].name.clone()),
            Sym::Call(callee) => Some(bnf.nonterminals[callee].name.clone()),
            Sym::Mark(id) => {
                let marker = &bnf.markers[id];
                marker.production().map(|production| format!("#{}{}", production.0 + 1, "^".repeat(marker.over.len())))
            }
        };
        let mut lines = Vec::new();
        for rule in bnf.nonterminals.iter() {
            let bodies = rule.alts.iter().map(|alt| Vec::from_iter(alt.body.iter().filter_map(symbol)).join(" "));
            let bodies = bodies.map(|body| if body.is_empty() { "ε".into() } else { body });
            lines.push(format!("{} -> {}", rule.name, Vec::from_iter(bodies).join(" | ")));
        }
        lines.join("\n")
    }
}
