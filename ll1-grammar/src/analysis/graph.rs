//! Cycles among nonterminals, and the fixed-point loop that the sets share.

use super::Per;
use crate::ids::{Id, IdVec, NonterminalId};
use std::collections::VecDeque;

/// The strongly connected components, each after all that it has edges to. This is Tarjan's method, on the heap.
pub fn components<I: Id>(edges: &IdVec<I, Vec<I>>) -> Vec<Vec<I>> {
    const FINISHED: usize = usize::MAX;
    // The lowest position on `open` that a node is known to reach.
    let mut low: IdVec<I, Option<usize>> = edges.map(|_| None);
    let (mut components, mut open) = (Vec::new(), Vec::new());
    for root in edges.ids() {
        let mut path = Vec::new();
        let mut entering = low[root].is_none().then_some(root);
        loop {
            if let Some(node) = entering.take() {
                low[node] = Some(open.len());
                path.push((node, open.len(), 0));
                open.push(node);
            }
            let Some((node, position, edge)) = path.last_mut() else { break };
            match edges[*node].get(*edge) {
                Some(&next) if low[next].is_none() => entering = Some(next),
                Some(&next) => {
                    low[*node] = low[*node].min(low[next]);
                    *edge += 1;
                }
                None => {
                    if low[*node] == Some(*position) {
                        let component = open.split_off(*position);
                        component.iter().for_each(|&member| low[member] = Some(FINISHED));
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}

/// Whether a component holds a cycle, and is not just one node with no edge to itself.
pub fn is_cycle(edges: &Per<Vec<NonterminalId>>, component: &[NonterminalId]) -> bool {
    component.len() > 1 || edges[component[0]].contains(&component[0])
}

/// Calls `update` on nonterminals until it changes nothing. Each is updated after those that it `needs`, and again
/// only when one of them has changed.
pub(crate) fn fixed_point(needs: &Per<Vec<NonterminalId>>, mut update: impl FnMut(NonterminalId) -> bool) {
    let mut needed_by: Per<Vec<NonterminalId>> = needs.map(|_| Vec::new());
    for (id, needed) in needs.entries() {
        needed.iter().for_each(|&other| needed_by[other].push(id));
    }
    // Later components count as queued already, so each component settles before the next one starts.
    let mut queued = needs.map(|_| true);
    for component in components(needs) {
        let mut queue: VecDeque<NonterminalId> = component.into_iter().rev().collect();
        while let Some(id) = queue.pop_front() {
            queued[id] = false;
            if update(id) {
                queue.extend(needed_by[id].iter().filter(|&&other| !std::mem::replace(&mut queued[other], true)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_component_comes_after_those_that_it_leads_to() {
        let edges = [vec![1], vec![2], vec![1, 3], vec![]];
        let edges = edges.into_iter().map(|targets| targets.into_iter().map(NonterminalId).collect()).collect();
        let found = components(&edges);
        assert_eq!(found, [&[3][..], &[1, 2], &[0]].map(|ids| Vec::from_iter(ids.iter().copied().map(NonterminalId))));
        assert_eq!(Vec::from_iter(found.iter().map(|group| is_cycle(&edges, group))), [false, true, false]);
    }
}
