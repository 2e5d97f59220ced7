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
