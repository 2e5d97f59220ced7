//! Finds the parent of a node. A tree does not store it, so that those who never ask do not pay.

use super::{NodeData, PARENT};
use alloc::boxed::Box;
use core::panic::{RefUnwindSafe, UnwindSafe};

type Find = dyn Fn(&[NodeData], usize) -> u32 + Send + Sync + UnwindSafe + RefUnwindSafe;

/// The index that it keeps is hidden in a closure, or clippy would warn of every `HashSet<Node>` as having keys that change.
pub(super) struct Parents(Box<Find>);

/// Whether the node at `index` is the last child, which its parent follows directly.
fn is_last(nodes: &[NodeData], index: usize) -> bool {
    nodes[index + 1].label & PARENT != 0
}

impl Parents {
    /// The first question makes an index of all parents.
    #[cfg(feature = "std")]
    pub fn new() -> Self {
        let index_all = |nodes: &[NodeData]| {
            let mut parents = alloc::vec![0; nodes.len()];
            for index in (1..nodes.len() - 1).rev() {
                let next = index + nodes[index].link as usize;
                parents[index] = if is_last(nodes, index) { index as u32 + 1 } else { parents[next] };
            }
            parents
        };
        let all = std::sync::OnceLock::new();
        Self(Box::new(move |nodes, index| all.get_or_init(|| index_all(nodes))[index]))
    }

    /// Threads cannot share an index without `std`, so each question walks to the last sibling.
    #[cfg(not(feature = "std"))]
    pub fn new() -> Self {
        Self(Box::new(|nodes, mut index| {
            while !is_last(nodes, index) {
                index += nodes[index].link as usize;
            }
            index as u32 + 1
        }))
    }

    /// The parent of the node at `index`, unless that is the root.
    pub fn of(&self, nodes: &[NodeData], index: u32) -> Option<u32> {
        let index = index as usize;
        (index + 1 < nodes.len()).then(|| self.0(nodes, index))
    }
}

impl Clone for Parents {
    fn clone(&self) -> Self {
        Self::new()
    }
}
