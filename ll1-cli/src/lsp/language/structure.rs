//! What can be folded, and how a selection grows. Both follow the tree.

use super::Asked;
use crate::lsp::service::Answer;
use ll1_runtime::{Child, Leaf, Node};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The most ranges around one position. Editors read them recursively, and a long chain has a node for each link.
const MOST_SELECTIONS: usize = 64;

fn is_visible(leaf: &Leaf<'_>) -> bool {
    !leaf.text().trim().is_empty()
}

/// Whether a node is a construct with tokens of its own, and not just a list of others.
fn is_construct(node: Node<'_>) -> bool {
    let is_own = |leaf: Leaf<'_>| is_visible(&leaf) && !leaf.is_skipped() && !matches!(leaf.text(), "," | ";");
    let is_whole_file = node.parent().is_none() && node.children().next().and_then(Child::as_leaf).is_none();
    !is_whole_file && node.children().filter_map(Child::as_leaf).any(is_own)
}

pub fn folds(asked: &Asked<'_>) -> Answer {
    let tree = asked.parse.tree();
    let line = |offset| asked.places.position(offset).0;
    // For each first line, the last one and whether it is a comment.
    let mut folds = BTreeMap::<u32, (u32, bool)>::new();

    let is_long = |node: &Node<'_>| line(node.span().start) < line(node.span().end);
    for node in tree.root().descendants().filter(is_long).filter(|&node| is_construct(node)) {
        let Some(last) = node.leaves().rfind(is_visible) else { continue };
        // A closer on a line of its own stays in sight.
        let before = tree.text()[..last.span().start].trim_end_matches([' ', '\t']);
        let is_closer = last.literal().is_some() && before.ends_with(['\n', '\r']);
        let fold = folds.entry(line(node.span().start)).or_default();
        fold.0 = fold.0.max(line(last.span().end) - u32::from(is_closer));
    }

    // Comments on lines in a row fold as one.
    let mut fold_comments = |trivia: &mut dyn Iterator<Item = ll1_runtime::Trivia<'_>>| {
        let lines = trivia.filter(|piece| piece.is_comment()).map(|it| (line(it.span().start), line(it.span().end)));
        for run in Vec::from_iter(lines).chunk_by(|before, after| after.0 <= before.1 + 1) {
            folds.entry(run[0].0).or_insert((run[run.len() - 1].1, true));
        }
    };
    tree.root().leaves().for_each(|leaf| fold_comments(&mut leaf.trivia()));
    fold_comments(&mut tree.trivia_at_end());

    let fold = |(first, (last, is_comment))| match is_comment {
        true => json!({"startLine": first, "endLine": last, "kind": "comment"}),
        false => json!({"startLine": first, "endLine": last}),
    };
    let most = asked.editor.capability("/textDocument/foldingRange/rangeLimit").as_u64().unwrap_or(u64::MAX);
    let folds = folds.into_iter().filter(|&(first, (last, _))| first < last).take(most as usize);
    Ok(Value::from_iter(folds.map(fold)).to_string())
}

pub fn selections(asked: &Asked<'_>) -> Answer {
    let tree = asked.parse.tree();
    let mut all = Vec::new();
    for index in 0..asked.params.get::<Vec<Value>>("/positions")?.len() {
        let offset = asked.places.offset(asked.params.position(&format!("/positions/{index}"))?);
        let leaf = tree.leaf_at(offset).or_else(|| tree.leaf_at(offset.checked_sub(1)?));
        let node = leaf.map(Leaf::parent).or_else(|| tree.covering(offset..offset));
        let mut spans = Vec::from_iter(leaf.map(Leaf::span));
        spans.extend(node.into_iter().flat_map(Node::ancestors).map(Node::span));
        spans.retain(|span| span.start <= offset && offset <= span.end);
        spans.dedup();
        spans.truncate(MOST_SELECTIONS);

        let whole = 0..tree.text().len();
        spans.pop_if(|span| *span == whole);
        let within = |parent, span| json!({"range": asked.places.range(span), "parent": parent});
        all.push(spans.into_iter().rfold(json!({"range": asked.places.range(whole)}), within));
    }
    Ok(Value::from(all).to_string())
}
