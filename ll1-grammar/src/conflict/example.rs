//! A shortest input that reaches a conflict, and the two ways to go on from it.

use crate::analysis::Analysed;
use crate::analysis::{Approaches, Cell, Context, Leads};
use crate::bnf::{Role, Sym};
use crate::difference::Difference;
use crate::ids::{NonterminalId, TokenId};
use crate::limits;
use crate::model::Grammar;
use std::collections::HashMap;

/// Finds examples, sharing the search between cells with one token.
pub struct Examples<'a> {
    grammar: &'a Analysed,
    contexts: HashMap<TokenId, Approaches>,
}

/// How a parse gets to a conflicting cell.
pub struct Example {
    /// The tokens before the cell's own.
    pub prefix: Vec<TokenId>,
    /// The productions that are open there, outermost first.
    pub(super) path: Vec<Context>,
    /// Two of the cell's productions that can both go on; one that consumes the token comes first.
    pub(super) alts: [usize; 2],
}

impl<'a> Examples<'a> {
    /// A finder for the conflicts of `grammar`.
    pub fn new(grammar: &'a Analysed) -> Self {
        Self { grammar, contexts: HashMap::new() }
    }

    /// The example for a conflicting cell. There is none if no input of a size to show reaches it.
    pub fn find(&mut self, cell: &Cell) -> Option<Example> {
        const KEPT: usize = 64;
        let Analysed { bnf, analysis } = self.grammar;
        let consumers = self.grammar.consumers(cell);
        // If both sides consume the token, it does not matter what follows.
        let followed = consumers.len() < 2;
        let wanted = if followed { cell.token } else { TokenId::END };
        if self.contexts.len() == KEPT {
            self.contexts.clear();
        }
        let contexts = self.contexts.entry(wanted).or_insert_with(|| analysis.contexts(bnf, &bnf.entries, wanted));
        let (_, path) =
            contexts.path(cell.nonterminal, followed).filter(|(length, _)| *length < limits::EXAMPLE_TOKENS)?;
        let prefix =
            path.iter().flat_map(|&context| analysis.shortest_text(bnf, self.grammar.around(context).0)).collect();
        let first = *consumers.first().or(cell.alts.first())?;
        // The last is the least like the first: in a left-recursive rule, the one that does not recurse.
        let second = *(if followed { &cell.alts } else { &consumers }).iter().rfind(|&&alt| alt != first)?;
        Some(Example { prefix, path, alts: [first, second] })
    }
}

/// How a token is shown in an example input.
pub(super) fn word(grammar: &Grammar, token: TokenId) -> String {
    let named = &grammar.tokens[token];
    match &named.literal {
        _ if token == TokenId::END => "(end of input)".into(),
        Some(text) if !text.contains(char::is_whitespace) => text.clone(),
        _ => grammar.spelling(token),
    }
}

/// An input, for use in a clause.
pub fn sentence(grammar: &Grammar, tokens: &[TokenId]) -> String {
    let words: Vec<String> = tokens.iter().map(|&token| word(grammar, token)).collect();
    if words.is_empty() { "the empty input".into() } else { format!("`{}`", words.join(" ")) }
}

impl Example {
    /// What is left to parse if production `alt` is chosen, next symbol last.
    pub(super) fn stack(&self, lowered: &Analysed, nonterminal: NonterminalId, alt: usize) -> Vec<Sym> {
        let rests = self
            .path
            .iter()
            .map(|&context| lowered.around(context).1)
            .chain([&lowered.bnf.nonterminals[nonterminal].alts[alt].body[..]]);
        rests.flat_map(|rest| rest.iter().rev()).copied().filter(|symbol| symbol.is_real()).collect()
    }

    /// The input as it reads if production `alt` is chosen, with brackets around the rule that has the conflict.
    /// Rules are expanded as far as the conflict's token, and helpers always.
    pub(super) fn way(&self, grammar: &Grammar, lowered: &Analysed, cell: &Cell, alt: usize, leads: &Leads) -> String {
        const MOST_WORDS: usize = 40;
        let Analysed { bnf, analysis } = lowered;
        let is_rule = |id: NonterminalId| matches!(bnf.nonterminals[id].role, Role::Rule | Role::Operand);
        let heads: Vec<NonterminalId> =
            self.path.iter().map(|context| context.nonterminal).chain([cell.nonterminal]).collect();
        let outside =
            &self.path[..heads.iter().rposition(|&head| bnf.nonterminals[head].role == Role::Rule).unwrap_or(0)];
        let opens =
            outside.iter().filter_map(|&context| analysis.min_length(lowered.around(context).0)).sum::<u64>() as usize;
        let mut closes = Some(
            outside.iter().flat_map(|&context| lowered.around(context).1).filter(|symbol| symbol.is_real()).count(),
        );

        let mut words: Vec<String> = self.prefix.iter().map(|&token| word(grammar, token)).collect();
        let (mut stack, mut reached, mut end) = (self.stack(lowered, cell.nonterminal, alt), false, None);
        while words.len() < self.prefix.len() + MOST_WORDS {
            if closes.take_if(|below| *below == stack.len()).is_some() {
                end = Some(words.len());
            }
            match stack.pop() {
                None => break,
                Some(Sym::Token(token)) => {
                    words.push(word(grammar, token));
                    reached = true;
                }
                Some(Sym::Call(id)) => match (leads[id].filter(|_| !reached), analysis.shortest[id]) {
                    (Some((alt, place)), _) => stack.extend(bnf.nonterminals[id].alts[alt].body[place..].iter().rev()),
                    (None, _) if analysis.nullable[id] && !(reached && is_rule(id)) => {}
                    (None, Some(shortest)) if !is_rule(id) => {
                        stack.extend(bnf.nonterminals[id].alts[shortest.alt].body.iter().rev())
                    }
                    (None, _) => words.push(grammar.rules[bnf.nonterminals[id].owner].name.clone()),
                },
                Some(Sym::Mark(_)) => {}
            }
        }
        if !stack.is_empty() {
            words.push("…".into());
        }
        let end = end.unwrap_or(words.len());
        let mut inside = words[opens..end].join(" ");
        // Brackets of the language itself are set off from ours.
        if inside.contains(['[', ']']) {
            inside = format!(" {inside} ");
        }
        words.splice(opens..end, [format!("[{inside}]")]);
        words.join(" ")
    }
}

/// The result of a search for lost input, as a clause.
pub fn cost_in_words(grammar: &Grammar, lost: &Difference) -> String {
    match lost {
        Difference::Found { input, .. } => {
            format!("this is a trade: {} fits the grammar, but greed rejects it", sentence(grammar, input))
        }
        Difference::NoneUpTo(tokens) => {
            format!("this loses no input of up to {tokens} tokens, and longer ones were not checked")
        }
    }
}
