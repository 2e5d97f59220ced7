pub mod engine;
pub mod productions;

use ll1::Event;

/// A tree in the form of `Meaning::tree`. It checks on the way that each part lies within its parent.
pub fn outline(tree: &ll1::Tree<'_>) -> String {
    let part = |event| match event {
        Event::Enter(node) => {
            assert!(
                node.children()
                    .all(|child| node.span().start <= child.span().start && child.span().end <= node.span().end)
            );
            format!(" ({}", node.production().unwrap_or(0))
        }
        Event::Leaf(_) => " .".into(),
        Event::Leave(_) => ")".into(),
    };
    tree.walk().map(part).collect()
}

/// Checks that every way to get about in a tree agrees with the way down from its root.
pub fn assert_navigable(tree: &ll1::Tree<'_>) {
    let input = tree.text();
    let nodes = Vec::from_iter(tree.root().descendants());
    assert_eq!((tree.root().parent(), tree.root().next_sibling()), (None, None));
    for &node in &nodes {
        let children = Vec::from_iter(node.children());
        assert!(node.children().rev().eq(children.iter().copied().rev()), "{node:?} in {input:?}");
        for (index, &child) in children.iter().enumerate() {
            let parent = child.as_node().map_or_else(|| child.as_leaf().map(ll1::Leaf::parent), ll1::Node::parent);
            assert_eq!(parent.map(|it| (it, it.span())), Some((node, node.span())), "{child:?} in {input:?}");
            assert_eq!(child.next_sibling(), children.get(index + 1).copied(), "{child:?} in {input:?}");
            assert_eq!(child.prev_sibling(), children[..index].last().copied(), "{child:?} in {input:?}");
            let mut middle = node.children();
            assert_eq!(middle.nth_back(children.len() - 1 - index), Some(child));
            assert!(middle.eq(children[..index].iter().copied()));
        }
    }

    let mut tiles = Vec::new();
    for leaf in tree.root().leaves() {
        tiles.extend(leaf.trivia().map(|piece| (piece.span(), None)));
        tiles.push((leaf.span(), Some(leaf)));
    }
    tiles.extend(tree.trivia_at_end().map(|piece| (piece.span(), None)));
    let mut end = 0;
    for (span, leaf) in tiles {
        assert_eq!(span.start, end, "{input:?}");
        assert!(span.clone().all(|offset| tree.leaf_at(offset) == leaf), "{span:?} in {input:?}");
        let smallest = nodes.iter().rfind(|node| node.span().start <= span.start && span.end <= node.span().end);
        assert!(span.is_empty() || tree.covering(span.clone()) == Some(*smallest.unwrap_or(&nodes[0])), "{input:?}");
        end = span.end;
    }
    assert_eq!((end, tree.leaf_at(end), tree.covering(end..end + 1)), (input.len(), None, None));
}
