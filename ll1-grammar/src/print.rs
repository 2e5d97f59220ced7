//! Writes rules in the grammar language or in textbook BNF.

use crate::bnf::{Bnf, Nonterminal, Role, Sym};
use crate::ids::TokenId;
use ll1_syntax::model::{Expr, Grammar, Guard, Item, Sequence, Symbol};
use ll1_syntax::naming::identifier;

/// A way to write rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `e = t e_tail;`
    Language,
    /// `E -> T E'`
    Textbook,
    /// `<E> ::= <T> '+' <E'>`, which leaves a reader nothing to guess.
    Explicit,
}

/// Writes the symbols and rules of one grammar.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// The way to write it.
    pub style: Style,
}

impl<'a> Printer<'a> {
    /// A printer for the grammar language.
    pub fn language(grammar: &'a Grammar) -> Self {
        Self { grammar, style: Style::Language }
    }

    /// A printer for the kind of notation that the grammar was written in.
    pub fn as_written(grammar: &'a Grammar) -> Self {
        Self { grammar, style: if grammar.textbook { Style::Textbook } else { Style::Language } }
    }

    /// A token.
    pub fn token(self, id: TokenId) -> String {
        let token = &self.grammar.tokens[id];
        let name = token.literal.as_ref().filter(|_| !token.named).unwrap_or(&token.name);
        let quote = if name.contains('\'') { '"' } else { '\'' };
        match self.style {
            Style::Language => self.grammar.spelling(id),
            Style::Textbook if !name.contains(|c: char| c.is_whitespace() || "|'\"".contains(c)) => name.clone(),
            _ => format!("{quote}{}{quote}", name.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"))),
        }
    }

    /// The name of a rule.
    pub fn name(self, name: &str) -> String {
        match self.style {
            Style::Language => identifier(name),
            Style::Textbook => name.into(),
            Style::Explicit => format!("<{name}>"),
        }
    }

    /// Symbols with spaces between them, or the empty string.
    pub fn words(self, words: impl IntoIterator<Item = String>) -> String {
        let words: Vec<String> = words.into_iter().collect();
        if words.is_empty() {
            (if self.style == Style::Language { "()" } else { "ε" }).into()
        } else {
            words.join(" ")
        }
    }

    /// A rule, on one line if that is short enough.
    pub fn rule(self, name: &str, alternatives: &[String]) -> String {
        let (head, arrow, end) = match self.style {
            Style::Language => (self.name(name), "=", ";"),
            Style::Textbook => (self.name(name), "->", ""),
            Style::Explicit => (self.name(name), "::=", ""),
        };
        // No notation has a rule without alternatives. This one derives nothing too.
        let alternatives = if alternatives.is_empty() { std::slice::from_ref(&head) } else { alternatives };
        let long = alternatives.iter().map(|alternative| alternative.len() + 3).sum::<usize>() > 80;
        let bar = if long { format!("\n{:1$}| ", "", head.chars().count() + arrow.len()) } else { " | ".into() };
        format!("{head} {arrow} {}{end}", alternatives.join(&bar))
    }

    /// The tokens and nonterminals of a lowered body.
    pub fn body(self, bnf: &Bnf, body: &[Sym]) -> String {
        let first = body.iter().position(|symbol| symbol.is_real());
        self.words(body.iter().enumerate().filter_map(|(place, &symbol)| match symbol {
            // The token is there without its soft keywords, which have alternatives of their own.
            Sym::Token(token) if self.style == Style::Language => Some(
                self.token(token)
                    + &self.except(self.grammar.tokens[token].soft.iter().map(|&soft| Symbol::Token(soft))),
            ),
            Sym::Token(token) => Some(self.token(token)),
            Sym::Call(callee) => Some(match bnf.nonterminals[callee].role {
                Role::Guard { part, is_negated } if self.style == Style::Language => {
                    let guard =
                        format!("{}{}", if is_negated { '!' } else { '&' }, self.name(&bnf.nonterminals[part].name));
                    if Some(place) == first { guard } else { format!("({guard})") }
                }
                _ => self.name(&bnf.nonterminals[callee].name),
            }),
            Sym::Mark(_) => None,
        }))
    }

    fn except(self, keywords: impl Iterator<Item = Symbol>) -> String {
        keywords.map(|keyword| format!(" - {}", self.symbol(keyword))).collect()
    }

    /// A lowered rule.
    pub fn nonterminal(self, bnf: &Bnf, rule: &Nonterminal) -> String {
        self.rule(&rule.name, &rule.alts.iter().map(|alt| self.body(bnf, &alt.body)).collect::<Vec<_>>())
    }

    /// A written symbol.
    pub fn symbol(self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Rule(rule) => self.name(&self.grammar.rules[rule].name),
        }
    }

    /// A written alternative, without its bindings.
    pub fn sequence(self, sequence: &Sequence) -> String {
        let guards = sequence.guards.iter().map(|guard| self.guard(guard));
        self.words(guards.chain(sequence.items.iter().map(|item| self.item(item))))
    }

    /// A written guard.
    pub fn guard(self, guard: &Guard) -> String {
        format!("{}{}", guard.sign(), self.atom(&guard.part))
    }

    fn atom(self, item: &Item) -> String {
        let is_atom = matches!(item.expr, Expr::Symbol(_) | Expr::Group(_));
        if is_atom { self.item(item) } else { format!("({})", self.item(item)) }
    }

    /// A written item, without its bindings.
    pub fn item(self, item: &Item) -> String {
        match &item.expr {
            Expr::Symbol(symbol) => self.symbol(*symbol) + &self.except(item.except.iter().map(|except| except.0)),
            Expr::Group(alternatives) => format!(
                "({})",
                alternatives.iter().map(|sequence| self.sequence(sequence)).collect::<Vec<_>>().join(" | ")
            ),
            Expr::Optional(element) => format!("{}?", self.atom(element)),
            Expr::Repeat { element, separator, at_least_one } => {
                let (element, mark) = (self.atom(element), if *at_least_one { "+" } else { "*" });
                separator.as_ref().map_or_else(
                    || format!("{element}{mark}"),
                    |separator| format!("{element} {mark}{mark} {}", self.atom(separator)),
                )
            }
        }
    }
}
