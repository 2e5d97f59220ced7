//! ANTLR 4's combined grammars. [`syntax`] parses the file, [`tokens`] translates the lexer's rules, and [`rules`] the
//! parser's. ANTLR looks ahead as far as it must, is greedy and prefers the earlier alternative. So the result has
//! rewriting, and greed and order where it needs them.

mod automaton;
mod operators;
mod patterns;
mod regex;
mod rules;
mod syntax;
mod tokens;

use super::Result;
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::model::Draft;
use ll1_grammar::read::Reader;
use ll1_grammar::{limits, settle};
use std::collections::HashSet;

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    let file = syntax::parse(reader)?;
    let mut names = HashSet::new();
    if let Some(rule) = file.rules.iter().find(|rule| !names.insert(rule.name)) {
        return Err(Diagnostic::new(
            Code::Duplicate,
            reader.loc(rule.range.clone()),
            format!("`{}` is defined twice", rule.name),
        ));
    }
    if let Some(rule) = file.rules.iter().filter(|rule| rule.is_lexical()).nth(limits::TOKENS) {
        let message = format!("the grammar has too many lexer rules: the limit is {}", limits::TOKENS);
        return Err(Diagnostic::new(Code::Limit, reader.loc(rule.range.clone()), message));
    }
    let mut draft = Draft { loc: reader.loc(0..0), ..Draft::default() };
    draft.options.ignore_case = file.ignore_case;
    let vocabulary = tokens::declare(reader, &file, &mut draft)?;
    let right = rules::add(reader, &file, &vocabulary, &mut draft)?;
    operators::order(reader, &right, &mut draft);
    settle(&mut draft)?;
    Ok(draft)
}
