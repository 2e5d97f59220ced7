//! ANTLR 4's grammars. [`syntax`] parses each file, [`tokens`] translates the lexer's rules, and [`rules`] the
//! parser's. ANTLR looks ahead as far as it must, is greedy and prefers the earlier alternative. So the result has
//! rewriting, and greed and order where it needs them.

mod automaton;
mod nesting;
mod operators;
mod patterns;
mod rules;
mod syntax;
mod tokens;

use super::Result;
use ll1_grammar::settle;
use ll1_syntax::diagnostic::{Code, Diagnostic};
use ll1_syntax::limits;
use ll1_syntax::model::Draft;
use ll1_syntax::read::Reader;
use std::collections::HashSet;
use syntax::File;

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Draft> {
    let whole = [(String::new(), 0..reader.text.len())];
    let parts = if reader.files.is_empty() { &whole[..] } else { reader.files };
    let files = parts.iter().map(|(_, bytes)| syntax::parse(reader, bytes.clone())).collect::<Result<Vec<_>>>()?;
    let needed =
        files.iter().flat_map(|file| &file.needs).map(|(name, at)| (format!("{name}.g4"), reader.loc(at.clone())));
    let companions = Vec::from_iter(needed.filter(|(name, _)| parts.iter().all(|part| part.0 != *name)));
    if !companions.is_empty() {
        return Ok(Draft { companions, ..Draft::default() });
    }
    let file = joined(reader, files)?;
    if let Some(rule) = file.rules.iter().filter(|rule| rule.is_lexical()).nth(limits::TOKENS) {
        let message = format!("the grammar has too many lexer rules: the limit is {}", limits::TOKENS);
        return Err(Diagnostic::new(Code::Limit, reader.loc(rule.range.clone()), message));
    }
    let mut draft = Draft { loc: reader.loc(0..0), ..Draft::default() };
    draft.options.ignore_case = file.ignore_case;
    let vocabulary = tokens::declare(reader, &file, &mut draft)?;
    let right = rules::add(reader, &file, &vocabulary, &mut draft)?;
    operators::order(reader, &right, &mut draft);
    for loc in settle(&mut draft)? {
        let message = "ANTLR takes this alternative if all the rest then fits; here a guard takes it whenever its text is ahead, which loses no short input, but may lose a long one";
        reader.note_at(loc, message);
    }
    Ok(draft)
}

/// All rules as one file. Of those with one name, that of the earliest file counts.
fn joined<'a>(reader: &Reader<'_>, files: Vec<File<'a>>) -> Result<File<'a>> {
    let mut all = File { ignore_case: files.iter().any(|file| file.ignore_case), needs: Vec::new(), rules: Vec::new() };
    let mut taken = HashSet::new();
    for file in files {
        let mut names = HashSet::new();
        if let Some(rule) = file.rules.iter().find(|rule| !names.insert(rule.name)) {
            let message = format!("`{}` is defined twice", rule.name);
            return Err(Diagnostic::new(Code::Duplicate, reader.loc(rule.range.clone()), message));
        }
        all.rules.extend(file.rules.into_iter().filter(|rule| taken.insert(rule.name)));
    }
    Ok(all)
}
