//! Goes through all of a tree in source order.

use super::{Child, Event, Node, Walk};
use alloc::vec::Vec;

impl<'a> Walk<'a> {
    pub(super) fn new(start: Node<'a>) -> Self {
        Self { start: Some(start), open: Vec::new() }
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        match self.start.take().map(Child::Node).or_else(|| self.open.last_mut()?.next()) {
            Some(Child::Node(node)) => {
                self.open.push(node.children());
                Some(Event::Enter(node))
            }
            Some(Child::Leaf(leaf)) => Some(Event::Leaf(leaf)),
            None => self.open.pop().map(|children| Event::Leave(children.parent)),
        }
    }
}
