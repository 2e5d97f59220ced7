//! Short inputs: one that reaches a conflicting cell, and whole ones that pass through it.

use crate::analysis::{Analysed, Approaches, Cell, Leads};
use crate::bnf::{Context, Nonterminal, Sym};
use crate::ids::{NonterminalId, TokenId, TokenSet};
use crate::work::Work;
use ll1_syntax::limits;
use ll1_syntax::model::Grammar;
use std::collections::HashMap;

/// For how many tokens the searches are kept.
const KEPT: usize = 64;

/// Finds examples, sharing the search between cells with one token.
pub struct Examples<'a> {
    grammar: &'a Analysed,
    approaches: HashMap<TokenId, Approaches>,
    leads: HashMap<TokenId, Leads>,
    work: Option<&'a Work>,
}

/// How a parse gets to a conflicting cell.
pub struct Example {
    /// The tokens before the cell's own.
    pub prefix: Vec<TokenId>,
    pub(super) row: NonterminalId,
    pub(super) token: TokenId,
    /// The productions that are open there, outermost first.
    pub(super) path: Vec<Context>,
    /// Two of the cell's productions that can both go on; one that consumes the token comes first.
    pub(super) alts: [usize; 2],
}

impl<'a> Examples<'a> {
    /// A finder for the conflicts of `grammar`.
    pub fn new(grammar: &'a Analysed) -> Self {
        Self { grammar, approaches: HashMap::new(), leads: HashMap::new(), work: None }
    }

    /// One that counts its steps.
    pub(super) fn counted(grammar: &'a Analysed, work: &'a Work) -> Self {
        Self { work: Some(work), ..Self::new(grammar) }
    }

    /// Counts a pass over the grammar.
    fn count_pass(&self) {
        if let Some(work) = self.work {
            work.add(self.grammar.bnf.size());
        }
    }

    /// The shortest way from an entry point to `row`, perhaps with some token after it.
    fn path(&mut self, row: NonterminalId, then: Option<TokenId>) -> Option<Vec<Context>> {
        let Analysed { bnf, analysis } = self.grammar;
        let wanted = then.unwrap_or(TokenId::END);
        if !self.approaches.contains_key(&wanted) {
            self.count_pass();
            if self.approaches.len() == KEPT {
                self.approaches.clear();
            }
            self.approaches.insert(wanted, analysis.contexts(bnf, &bnf.entries, wanted));
        }
        // What only a guard comes to is shown from the start of that guard.
        let within_guard = || {
            let parts = Vec::from_iter(bnf.nonterminals.iter().filter_map(Nonterminal::part));
            (!parts.is_empty()).then(|| analysis.contexts(bnf, &parts, wanted))?.path(row, then.is_some())
        };
        Some(self.approaches[&wanted].path(row, then.is_some()).or_else(within_guard)?.1)
    }

    /// How `token` gets into each FIRST set.
    pub(super) fn leads(&mut self, token: TokenId) -> &Leads {
        if !self.leads.contains_key(&token) {
            self.count_pass();
            if self.leads.len() == KEPT {
                self.leads.clear();
            }
            self.leads.insert(token, self.grammar.analysis.leads(&self.grammar.bnf, token));
        }
        &self.leads[&token]
    }

    /// The shortest example for a conflicting cell. There is none if no input of a size to show reaches it.
    pub fn find(&mut self, cell: &Cell) -> Option<Example> {
        self.find_within(cell, &[])
    }

    /// The shortest example in which these productions, outermost first, stand directly `around` the cell's row.
    pub(super) fn find_within(&mut self, cell: &Cell, around: &[Context]) -> Option<Example> {
        let consumers = self.grammar.consumers(cell);
        // If both sides consume the token, it does not matter what follows.
        let is_followed = consumers.len() < 2;
        let mut path = match around.first() {
            Some(outermost) => self.path(outermost.nonterminal, None)?,
            None => self.path(cell.nonterminal, is_followed.then_some(cell.token))?,
        };
        path.extend(around);
        let prefix = self.text(&self.symbols_before(&path))?;
        let first = *consumers.first().or(cell.alts.first())?;
        // The last is the least like the first: in a left-recursive rule, the one that does not recurse.
        let second = *(if is_followed { &cell.alts } else { &consumers }).iter().rfind(|&&alt| alt != first)?;
        Some(Example { prefix, row: cell.nonterminal, token: cell.token, path, alts: [first, second] })
    }

    fn symbols_before(&self, path: &[Context]) -> Vec<Sym> {
        path.iter().flat_map(|&context| self.grammar.bnf.around(context).0).copied().collect()
    }

    /// What is left to parse after the innermost place of `path`.
    pub(super) fn symbols_after(&self, path: &[Context]) -> Vec<Sym> {
        path.iter().rev().flat_map(|&context| self.grammar.bnf.around(context).1).copied().collect()
    }

    /// A shortest text of `symbols`, if that is of a size to show.
    pub(super) fn text(&self, symbols: &[Sym]) -> Option<Vec<TokenId>> {
        let Analysed { bnf, analysis } = self.grammar;
        let fits = analysis.min_length(symbols)? < limits::EXAMPLE_TOKENS;
        fits.then(|| analysis.shortest_text(bnf, symbols))
    }

    /// A short text of `symbols` that begins with `token`.
    fn text_from(&mut self, symbols: &[Sym], token: TokenId) -> Option<Vec<TokenId>> {
        let Analysed { bnf, analysis } = self.grammar;
        let shortest = self.text(symbols)?;
        if token == TokenId::END || shortest.first() == Some(&token) {
            return Some(shortest);
        }
        let leads = self.leads(token);
        let mut stack = Vec::from_iter(symbols[analysis.begins_with(symbols, token)?..].iter().rev().copied());
        while let Some(id) = stack.last()?.callee() {
            let (alt, place) = leads[id]?;
            stack.pop();
            stack.extend(bnf.nonterminals[id].alts[alt].body[place..].iter().rev());
        }
        stack.reverse();
        self.text(&stack)
    }

    /// A short text of `symbol` that begins with one of `tokens`.
    pub(super) fn text_within(&mut self, symbol: Sym, tokens: &TokenSet) -> Option<Vec<TokenId>> {
        let shortest = self.text(&[symbol])?;
        let token = shortest.first().copied().filter(|&token| tokens.contains(token)).or(tokens.iter().next())?;
        self.text_from(&[symbol], token)
    }

    /// A short, whole input in which a production of `row` is chosen on `token`.
    pub(super) fn input_through(&mut self, row: NonterminalId, alt: usize, token: TokenId) -> Option<Vec<TokenId>> {
        let body = &self.grammar.bnf.nonterminals[row].alts[alt].body;
        if self.grammar.analysis.begins_with(body, token).is_none() {
            return self.input_if_empty(row, token);
        }
        let path = self.path(row, None)?;
        let before = self.text(&self.symbols_before(&path))?;
        Some([before, self.text_from(body, token)?, self.text(&self.symbols_after(&path))?].concat())
    }

    /// A short, whole input in which `row` is empty before `token`.
    pub(super) fn input_if_empty(&mut self, row: NonterminalId, token: TokenId) -> Option<Vec<TokenId>> {
        let path = self.path(row, Some(token))?;
        let before = self.text(&self.symbols_before(&path))?;
        let after = self.text_from(&self.symbols_after(&path), token)?;
        Some([before, after].concat())
    }
}

/// How a token is shown in an example input.
pub(super) fn word(grammar: &Grammar, token: TokenId) -> String {
    match &grammar.tokens[token].literal {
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
