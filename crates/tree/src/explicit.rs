//! The whole decision tree, built by replaying the algorithm once for each leaf.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use crate::replay::{Question, replay};
use crate::{Address, Algorithm, Error, Input, Progress, Shape};

/// A node's place in preorder. The root is 0, and a node's first child follows it.
pub type NodeId = usize;

/// A node of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// A question with a guess. Its children are the hit, then the miss.
    Test {
        /// The cell asked about.
        address: Address,
        /// For each value of the cell, whether it is a miss.
        wrong: Arc<[bool]>,
    },
    /// A look at a cell, with one child for each value.
    Read {
        /// The cell read.
        address: Address,
    },
    /// An end of the algorithm.
    Leaf {
        /// An index into the outputs built with the tree, or `None` at a reject leaf.
        output: Option<usize>,
    },
}

/// An explicit decision tree, in preorder so that every subtree is a range of nodes.
#[derive(Clone, Debug)]
pub struct Tree {
    shape: Shape,
    nodes: Vec<Node>,
    ends: Vec<NodeId>,
}

impl Tree {
    /// The deepest tree that is built. Replay takes time quadratic in the depth, even in a thin tree.
    pub const MAX_DEPTH: usize = 1 << 15;

    /// The tree of `algorithm` and its distinct outputs, unless it has more than `max_nodes`.
    ///
    /// It calls the algorithm once for each leaf, and its memory is linear in the nodes.
    ///
    /// ```
    /// use qmatch_tree::{Algorithm, Bounds, Shape, Tree, Unwatched};
    ///
    /// let both = Algorithm::new(Shape::bits(2), Bounds::new(2, 2), |input| {
    ///     Ok(input.bit(0, false)? && input.bit(1, false)?)
    /// });
    /// let (tree, outputs) = Tree::build(&both, 100, &Unwatched)?;
    /// assert_eq!((tree.leaves().count(), outputs), (3, vec![false, true]));
    /// # Ok::<(), qmatch_tree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the tree is too large or deeper than [`MAX_DEPTH`](Self::MAX_DEPTH), if the algorithm fails
    /// on any branch or is not deterministic, or if the work is cancelled.
    pub fn build<O: Clone + Eq + Hash>(
        algorithm: &Algorithm<'_, O>,
        max_nodes: usize,
        progress: &dyn Progress,
    ) -> Result<(Self, Vec<O>), Error> {
        let shape = algorithm.shape();
        let (mut nodes, mut ends) = (Vec::new(), Vec::new());
        let (mut outputs, mut output_ids) = (Vec::new(), HashMap::new());
        let mut sets = HashMap::<Vec<bool>, Arc<[bool]>>::new();
        // `open` holds the node of each choice on `path`.
        let (mut path, mut open) = (Vec::new(), Vec::new());
        loop {
            let known = nodes.len();
            let output = replay(algorithm, &mut path, &mut |question| {
                if open.len() >= Self::MAX_DEPTH {
                    return Err(Error::TooDeep(Self::MAX_DEPTH).into());
                }
                open.push(nodes.len());
                nodes.push(match question {
                    Question::Read(address) => Node::Read { address },
                    Question::Test(address, wrong) => {
                        let set = sets.entry((0..shape.alphabet()).map(wrong).collect());
                        let wrong = set.or_insert_with_key(|set| set[..].into()).clone();
                        Node::Test { address, wrong }
                    }
                });
                Ok(())
            })?;
            let output = output.map(|output| {
                *output_ids.entry(output).or_insert_with_key(|output| {
                    outputs.push(output.clone());
                    outputs.len() - 1
                })
            });
            nodes.push(Node::Leaf { output });
            if nodes.len() > max_nodes {
                return Err(Error::TooLarge(max_nodes));
            }
            ends.resize(nodes.len(), nodes.len());
            progress.advance((nodes.len() - known) as u64)?;

            let unfinished = path.iter().rposition(|choice| choice.child + 1 < choice.children);
            let depth = unfinished.map_or(0, |place| place + 1);
            open.drain(depth..).for_each(|finished| ends[finished] = nodes.len());
            path.truncate(depth);
            match path.last_mut() {
                Some(choice) => choice.child += 1,
                None => return Ok((Self { shape, nodes, ends }, outputs)),
            }
        }
    }

    /// The shape of the inputs.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// All nodes, parents before children.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// A node and all below it. Empty if there is no such node.
    pub fn subtree(&self, node: NodeId) -> Range<NodeId> {
        node..self.ends.get(node).copied().unwrap_or(node)
    }

    /// The children of a node, in order.
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let end = self.subtree(node).end;
        let inside = move |child: NodeId| (child < end).then_some(child);
        std::iter::successors(inside(node.saturating_add(1)), move |&c| inside(self.ends[c]))
    }

    /// The leaves, in order.
    pub fn leaves(&self) -> impl Iterator<Item = NodeId> + '_ {
        (0..self.nodes.len()).filter(|&node| matches!(self.nodes[node], Node::Leaf { .. }))
    }

    /// The input's own leaf.
    pub fn leaf(&self, input: &dyn Input) -> NodeId {
        self.path(input).pop().unwrap_or(0)
    }

    /// The nodes that `input` passes, from the root to its own leaf.
    pub fn path(&self, input: &dyn Input) -> Vec<NodeId> {
        let next = |&node: &NodeId| {
            let child = match &self.nodes[node] {
                Node::Test { address, wrong } => usize::from(*wrong.get(input.value(*address))?),
                Node::Read { address } => input.value(*address),
                Node::Leaf { .. } => return None,
            };
            self.children(node).nth(child)
        };
        std::iter::successors(Some(0), next).collect()
    }
}
