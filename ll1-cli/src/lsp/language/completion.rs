//! The keywords that can stand at the cursor, and the file's names where a name can.

use super::Asked;
use super::colours::{self, Colour};
use crate::lsp::service::Answer;
use ll1_runtime::{Candidate, Leaf};
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// The protocol's kinds of item.
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;

pub fn items(asked: &Asked<'_>) -> Answer {
    let tree = asked.parse.tree();
    let offset = asked.places.offset(asked.params.position("/position")?);
    let Some(found) = asked.parser.entry().complete(tree.text(), offset) else { return Ok(Value::Null.to_string()) };

    let keywords = found.tokens().filter_map(Candidate::literal).filter(|text| text.chars().any(char::is_alphabetic));
    let classes = BTreeSet::from_iter(found.tokens().filter(|token| token.literal().is_none()).map(Candidate::name));
    let is_being_typed = |leaf: &Leaf<'_>| leaf.span().start == found.span().start && !found.word().is_empty();
    let is_name = |leaf: &Leaf<'_>| classes.contains(leaf.name()) && colours::of(*leaf) == Some(Colour::Variable);
    let names = tree.root().leaves().filter(|leaf| is_name(leaf) && !is_being_typed(leaf)).map(Leaf::text);

    let range = asked.places.range(found.span());
    let item =
        |label: &str, kind| json!({"label": label, "kind": kind, "textEdit": {"range": range, "newText": label}});
    let names = BTreeSet::from_iter(names).into_iter().map(|name| item(name, VARIABLE));
    Ok(Value::from_iter(keywords.map(|keyword| item(keyword, KEYWORD)).chain(names)).to_string())
}
