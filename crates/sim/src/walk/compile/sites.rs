//! The numbers of the cascade's sites.
//!
//! A site is a number and one more bit, which is set on a rail. Rails are numbered in preorder, and
//! every other site shares the number of a rail if it can: the source that of the root, a Test's
//! memory that of its miss child, a parking site that of the child which it feeds. So the sites of
//! a tree of Tests fill their register, and the three sites of a Test of order 1 lie on two
//! numbers. Each further memory takes a number of its own.
//!
//! A Read's memory is empty after every query, so it also serves as the parking site of value 0.
//! It takes a number of its own, because the Test above it has that of its rail.

use std::ops::Range;

use qmatch_tree::{Node, NodeId, Tree};

#[derive(Clone, Debug)]
pub(super) struct Sites {
    /// The number of each node's rail.
    pub rail: Vec<usize>,
    /// The number of each inner node's memory.
    pub memory: Vec<usize>,
    /// The numbers of each Test's other memories.
    further: Vec<Range<usize>>,
    /// How many numbers there are.
    pub count: usize,
}

impl Sites {
    pub fn new(tree: &Tree, order: usize) -> Self {
        let nodes = tree.nodes();
        let (mut rail, mut memory) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        let mut further = vec![0..0; nodes.len()];
        // In preorder a rail runs on until its leaf, and the next node starts another.
        let mut count = 0;
        for (node, kind) in nodes.iter().enumerate() {
            rail[node] = count;
            count += usize::from(matches!(kind, Node::Leaf { .. }));
        }
        for (node, kind) in nodes.iter().enumerate() {
            if let Node::Read { .. } = kind {
                memory[node] = count;
                count += 1;
            } else if let Some(miss) = tree.children(node).nth(1) {
                (memory[node], further[node]) = (rail[miss], count..count + order - 1);
                count += order - 1;
            }
        }
        Self { rail, memory, further, count }
    }

    /// The numbers at which a node's amplitude waits: its memory, then any others or parking sites.
    pub fn waiting(&self, tree: &Tree, node: NodeId) -> Vec<usize> {
        let parking = tree.children(node).skip(1).map(|child| self.rail[child]);
        match tree.nodes()[node] {
            Node::Test { .. } => {
                [self.memory[node]].into_iter().chain(self.further[node].clone()).collect()
            }
            Node::Read { .. } => [self.memory[node]].into_iter().chain(parking).collect(),
            Node::Leaf { .. } => Vec::new(),
        }
    }
}
