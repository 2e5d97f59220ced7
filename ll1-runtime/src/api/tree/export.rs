//! A tree as indented text, Graphviz DOT and LaTeX.

use super::{Event, Leaf, Node, Tree};
use crate::text::escape::{Dot, Latex};
use alloc::{format, string::String, vec::Vec};
use core::fmt::{self, Display, Formatter};

/// Deeper levels are numbered and not indented further, or a long right-recursive list would print in quadratic space.
const DEEPEST_INDENT: usize = 100;

struct Export<'a>(&'a Tree<'a>, fn(&Tree<'_>, &mut Formatter<'_>) -> fmt::Result);

impl Display for Export<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (self.1)(self.0, f)
    }
}

impl Tree<'_> {
    /// The tree as text, one node or token a line.
    pub fn indented(&self) -> impl Display {
        Export(self, indented)
    }

    /// The tree as a Graphviz graph.
    pub fn dot(&self) -> impl Display {
        Export(self, dot)
    }

    /// The tree as a `standalone` LaTeX document that draws it with `forest`.
    pub fn latex(&self) -> impl Display {
        Export(self, latex)
    }
}

fn node_label(node: Node<'_>) -> String {
    if node.is_missing() { format!("{} (missing)", node.name()) } else { node.name().into() }
}

fn leaf_label(leaf: Leaf<'_>) -> String {
    if leaf.is_missing() {
        format!("{} (missing)", leaf.name())
    } else if leaf.is_skipped() {
        format!("{} (skipped)", leaf.text())
    } else if leaf.text().is_empty() {
        leaf.name().into()
    } else {
        leaf.text().into()
    }
}

fn is_epsilon(node: Node<'_>) -> bool {
    !node.is_missing() && node.children().next().is_none()
}

fn indented(tree: &Tree<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let indent = |f: &mut Formatter<'_>, depth: usize| match depth {
        ..=DEEPEST_INDENT => write!(f, "{:1$}", "", 2 * depth),
        _ => write!(f, "{:1$}[{depth}] ", "", 2 * DEEPEST_INDENT),
    };
    let mut depth = 0;
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                indent(f, depth)?;
                writeln!(f, "{}{}", node_label(node), if is_epsilon(node) { " ε" } else { "" })?;
                depth += 1;
            }
            Event::Leaf(leaf) => {
                indent(f, depth)?;
                if leaf.is_missing() {
                    writeln!(f, "{}", leaf_label(leaf))?;
                    continue;
                }
                if leaf.name() != leaf.text() {
                    write!(f, "{} ", leaf.name())?;
                }
                writeln!(f, "{:?}{}", leaf.text(), if leaf.is_skipped() { " (skipped)" } else { "" })?;
            }
            Event::Leave(_) => depth -= 1,
        }
    }
    Ok(())
}

fn dot(tree: &Tree<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    writeln!(f, "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];")?;
    let mut parents = Vec::new();
    for (id, event) in tree.walk().enumerate() {
        let (label, shape) = match event {
            Event::Enter(node) => (node_label(node), "ellipse"),
            Event::Leaf(leaf) => (leaf_label(leaf), "box"),
            Event::Leave(node) if is_epsilon(node) => ("ε".into(), "plaintext"),
            Event::Leave(_) => {
                parents.pop();
                continue;
            }
        };
        writeln!(f, "  n{id} [label=\"{}\", shape={shape}];", Dot(&label))?;
        if let Some(parent) = parents.last() {
            writeln!(f, "  n{parent} -> n{id};")?;
        }
        match event {
            Event::Enter(_) => parents.push(id),
            Event::Leave(_) => drop(parents.pop()),
            Event::Leaf(_) => {}
        }
    }
    writeln!(f, "}}")
}

fn latex(tree: &Tree<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    writeln!(
        f,
        "\\documentclass[border=8pt]{{standalone}}\n\\usepackage{{forest}}\n\\begin{{document}}\n\\begin{{forest}}"
    )?;
    for event in tree.walk() {
        match event {
            Event::Enter(node) => writeln!(f, "[{{{}}}", Latex(&node_label(node)))?,
            Event::Leaf(leaf) => writeln!(f, "[{{{}}}, draw]", Latex(&leaf_label(leaf)))?,
            Event::Leave(node) if is_epsilon(node) => writeln!(f, "[{{$\\varepsilon$}}]]")?,
            Event::Leave(_) => writeln!(f, "]")?,
        }
    }
    writeln!(f, "\\end{{forest}}\n\\end{{document}}")
}
