//! Alternating trees with blossoms, as both phases grow them.

use fixedbitset::FixedBitSet;

use crate::{Edge, Matching};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    None,
    /// At an even distance from its root, along some alternating path.
    Outer,
    Inner,
}

/// A forest over nodes: vertices in phase 1, contracted blossoms in phase 2. A node is named by its
/// base vertex, and edges always join real vertices.
pub(super) struct Forest<'a> {
    matching: &'a Matching,
    /// The node that holds each vertex.
    node: Vec<usize>,
    pub label: Vec<Label>,
    /// The vertices of unlabelled nodes.
    pub unlabelled: FixedBitSet,
    /// For each base, the vertices of its outermost blossom or its node, if it is not alone there.
    members: Vec<Option<FixedBitSet>>,
    /// The base of the outermost blossom around each node.
    pub base: Vec<usize>,
    /// The unmatched edge by which an inner node joined its tree, from the outer end.
    pred: Vec<Edge>,
    /// The edge whose blossom turned an inner node outer, from the end on that node's side.
    bridge: Vec<Option<Edge>>,
}

impl<'a> Forest<'a> {
    pub fn new(matching: &'a Matching, node: Vec<usize>) -> Self {
        let n = node.len();
        let (none, mut members) = (FixedBitSet::with_capacity(n), vec![None; n]);
        for (vertex, &base) in node.iter().enumerate().filter(|(vertex, base)| vertex != *base) {
            members[base].get_or_insert_with(|| none.clone()).extend([base, vertex]);
        }
        let mut unlabelled = none;
        unlabelled.insert_range(..);
        Self {
            matching,
            node,
            label: vec![Label::None; n],
            unlabelled,
            members,
            base: (0..n).collect(),
            pred: vec![(0, 0); n],
            bridge: vec![None; n],
        }
    }

    /// The base of the outermost blossom around a vertex.
    pub fn base_of(&self, vertex: usize) -> usize {
        self.base[self.node[vertex]]
    }

    /// Labels a node that no blossom of this forest holds yet.
    pub fn mark(&mut self, node: usize, label: Label) {
        self.label[node] = label;
        put(&mut self.unlabelled, node, self.members[node].as_ref(), false);
    }

    /// Adds to `set` the vertices of the blossom with this base, or takes them out.
    pub fn put_blossom(&self, set: &mut FixedBitSet, base: usize, is_in: bool) {
        put(set, base, self.members[base].as_ref(), is_in);
    }

    /// Labels the node at the far end of `edge` inner and its mate outer. Returns the mate, if any.
    pub fn grow(&mut self, edge: Edge) -> Option<usize> {
        let inner = self.node[edge.1];
        self.mark(inner, Label::Inner);
        self.pred[inner] = edge;
        self.matching.mate(inner).inspect(|&outer| self.mark(outer, Label::Outer))
    }

    /// The bases from that of `vertex` up to the root of its tree.
    pub fn ancestors(&self, vertex: usize) -> impl Iterator<Item = usize> + '_ {
        let above = |&base: &usize| Some(self.base_of(self.pred[self.matching.mate(base)?].0));
        std::iter::successors(Some(self.base_of(vertex)), above)
    }

    /// Merges the tree path from the near end of `bridge` into the blossom of its ancestor `top`.
    /// Returns the nodes that turn outer, lowest first.
    pub fn shrink(&mut self, bridge: Edge, top: usize) -> Vec<usize> {
        let bases: Vec<usize> = self.ancestors(bridge.0).take_while(|&base| base != top).collect();
        let turned: Vec<usize> =
            bases.iter().filter_map(|&base| self.matching.mate(base)).collect();
        for (&base, &inner) in bases.iter().zip(&turned) {
            self.mark(inner, Label::Outer);
            self.bridge[inner] = Some(bridge);
            self.merge(base, top);
            self.merge(inner, top);
        }
        turned
    }

    fn merge(&mut self, base: usize, top: usize) {
        let (n, members) = (self.node.len(), self.members[base].take());
        let whole = self.members[top].get_or_insert_with(|| FixedBitSet::with_capacity(n));
        whole.insert(top);
        put(whole, base, members.as_ref(), true);
        for vertex in members.iter().flat_map(FixedBitSet::ones).chain([base]) {
            self.base[self.node[vertex]] = top;
        }
    }

    /// Adds the unmatched edges of the even alternating path from node `from` up to node `to`.
    pub fn walk(&self, from: usize, to: usize, edges: &mut Vec<Edge>) {
        let mut stretches = vec![(from, to)];
        while let Some((mut at, to)) = stretches.pop() {
            while let Some(mate) = self.matching.mate(at).filter(|_| at != to) {
                let (edge, onward) = match self.bridge[at] {
                    // Down to the bridge, which is a walk up from it reversed, and across.
                    Some((near, far)) => {
                        stretches.push((self.node[near], mate));
                        ((near, far), far)
                    }
                    None => (self.pred[mate], self.pred[mate].0),
                };
                edges.push(edge);
                at = self.node[onward];
            }
        }
    }
}

/// Puts `members` in `set` or out of it. Without any, `base` stands alone.
fn put(set: &mut FixedBitSet, base: usize, members: Option<&FixedBitSet>, is_in: bool) {
    match members {
        None => set.set(base, is_in),
        Some(members) if is_in => set.union_with(members),
        Some(members) => set.difference_with(members),
    }
}
