//! A list for each literal, all in one allocation.
//!
//! The lists are linked stacks whose nodes lie in one vector. Most are pushed to and never read, so
//! a push must be cheap. Reading a list consumes it, and its nodes are reused.

use crate::data::lit::{Lit, PerLit};
use crate::interface::error::Error;

/// The lists of all literals.
#[derive(Debug)]
pub(crate) struct Lists<T> {
    heads: PerLit<u32>,
    /// Node 0 ends every list.
    nodes: Vec<Node<T>>,
    /// The first of the nodes that can be reused, which form a list too.
    free: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node<T> {
    item: T,
    next: u32,
}

/// A list that was taken from its literal, to be read once.
pub(crate) struct Taken(u32);

impl<T: Copy + Default> Lists<T> {
    pub(crate) fn new(variables: usize) -> Self {
        Lists {
            heads: PerLit::zeroed(variables),
            nodes: vec![Node::default()],
            free: 0,
        }
    }

    pub(crate) fn grow(&mut self, variables: usize) {
        self.heads.grow(variables, 0);
    }

    /// The most items that the lists have held since they were cleared.
    pub(crate) fn peak(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn clear(&mut self) {
        self.heads.0.fill(0);
        self.nodes.truncate(1);
        self.free = 0;
    }

    #[inline]
    pub(crate) fn push(&mut self, lit: Lit, item: T) -> Result<(), Error> {
        let node = Node {
            item,
            next: self.heads[lit],
        };
        if self.free == 0 {
            self.heads[lit] = self
                .nodes
                .len()
                .try_into()
                .or(Err(Error::TooManyLiterals))?;
            self.nodes.push(node);
        } else {
            self.heads[lit] = self.free;
            self.free = std::mem::replace(&mut self.nodes[self.free as usize], node).next;
        }
        Ok(())
    }

    /// Leaves the literal an empty list, which can be pushed to while the old one is read.
    #[inline]
    pub(crate) fn take(&mut self, lit: Lit) -> Taken {
        Taken(std::mem::take(&mut self.heads[lit]))
    }

    #[inline]
    pub(crate) fn pop(&mut self, list: &mut Taken) -> Option<T> {
        if list.0 == 0 {
            return None;
        }
        let node = &mut self.nodes[list.0 as usize];
        (self.free, list.0, node.next) = (list.0, node.next, self.free);
        Some(node.item)
    }
}
