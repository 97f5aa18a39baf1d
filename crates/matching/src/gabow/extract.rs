//! Phase 2: the path-preserving depth-first search for a maximal set of disjoint augmenting paths.
//!
//! Labels last for the whole phase. A node that led nowhere, or lies on a path already taken, is
//! never entered again, and that is what keeps the wrong guesses under n.

use fixedbitset::FixedBitSet;
use qmatch_tree::Stop;

use super::Event;
use super::forest::{Forest, Label};
use super::search::TightGraph;
use crate::{Edge, Finder, Matching};

/// The unmatched edges of all the paths.
pub(super) fn extract(
    finder: &mut Finder<'_, '_>,
    matching: &Matching,
    tight: &TightGraph<'_>,
    watch: &mut dyn FnMut(Event<'_>),
) -> Result<Vec<Edge>, Stop> {
    watch(Event::Extract(&tight.node));
    let n = finder.vertices();
    let (mut last, mut before) = (vec![None; n], vec![None; n]);
    for (vertex, &node) in tight.node.iter().enumerate() {
        before[vertex] = last[node].replace(vertex);
    }
    let forest = Forest::new(matching, tight.node.clone());
    let mut search = DepthFirst {
        tight,
        forest,
        last,
        before,
        stamp: vec![0; n],
        clock: 0,
        bases: Vec::new(),
        todo: Vec::new(),
    };

    let mut edges = Vec::new();
    for root in (0..n).filter(|&vertex| matching.mate(vertex).is_none()) {
        if search.forest.label[root] == Label::None
            && let Some(last) = search.find_free_node(finder, root, watch)?
        {
            let path = search.expand(root, last);
            watch(Event::Path(&path));
            edges.extend(path);
        }
    }
    Ok(edges)
}

struct DepthFirst<'a> {
    tight: &'a TightGraph<'a>,
    forest: Forest<'a>,
    /// The highest vertex of each node, and for each vertex the next lower one in its node.
    last: Vec<Option<usize>>,
    before: Vec<Option<usize>>,
    /// When each node became outer by growth. Within the current tree, later means lower.
    stamp: Vec<usize>,
    clock: usize,
    /// The bases of the current tree's outer blossoms, by their stamps.
    bases: Vec<usize>,
    /// The call stack: vertices still to be scanned, the next one last.
    todo: Vec<usize>,
}

impl DepthFirst<'_> {
    /// Grows a tree from `root`, and returns the edge by which it reaches another free node.
    fn find_free_node(
        &mut self,
        finder: &mut Finder<'_, '_>,
        root: usize,
        watch: &mut dyn FnMut(Event<'_>),
    ) -> Result<Option<Edge>, Stop> {
        watch(Event::Root(root));
        self.forest.mark(root, Label::Outer);
        self.todo.clear();
        self.bases.clear();
        self.enter(root);
        while let Some(&x) = self.todo.last() {
            let partners = self.tight.duals.partners(x);
            let find = |partners| finder.find_in(x, |set| self.candidates(x, partners, set));
            let Some(y) = partners.map(find).transpose()?.flatten() else {
                self.todo.pop();
                continue;
            };
            if self.forest.label[self.tight.node[y]] == Label::Outer {
                // Lowest first onto the stack, so the search resumes nearest to the base.
                for turned in self.forest.shrink((y, x), self.forest.base_of(x)) {
                    self.schedule(turned);
                }
                let (below, base) = (self.below(x), &self.forest.base);
                self.bases.extract_if(below.., |node| base[*node] != *node).for_each(drop);
                watch(Event::Blossom { edge: (x, y), bases: &self.forest.base });
            } else if let Some(outer) = self.forest.grow((x, y)) {
                watch(Event::Grow { edge: (x, y), outer });
                self.enter(outer);
            } else {
                return Ok(Some((x, y)));
            }
        }
        Ok(None)
    }

    /// Tight partners in unlabelled nodes, or in outer ones below x. Blossoms are thus closed only
    /// from above, which preserves the path that the search is on.
    fn candidates(&self, x: usize, partners: &FixedBitSet, set: &mut FixedBitSet) {
        set.as_mut_slice().copy_from_slice(self.forest.unlabelled.as_slice());
        self.bases[self.below(x)..]
            .iter()
            .for_each(|&base| self.forest.put_blossom(set, base, true));
        set.intersect_with(partners);
    }

    /// Where the blossoms that are later than that of `x` begin in `bases`.
    fn below(&self, x: usize) -> usize {
        let own = self.stamp[self.forest.base_of(x)];
        self.bases.partition_point(|&base| self.stamp[base] <= own)
    }

    fn enter(&mut self, node: usize) {
        self.clock += 1;
        self.stamp[node] = self.clock;
        self.bases.push(node);
        self.schedule(node);
    }

    fn schedule(&mut self, node: usize) {
        self.todo.extend(std::iter::successors(self.last[node], |&vertex| self.before[vertex]));
    }

    /// The path in H from `root` through `last`, then led through each contracted blossom on it.
    fn expand(&self, root: usize, last: Edge) -> Vec<Edge> {
        let mut in_h = vec![last];
        self.forest.walk(self.tight.node[last.0], root, &mut in_h);
        let mut path = in_h.clone();
        for end in in_h.into_iter().flat_map(<[usize; 2]>::from) {
            self.tight.forest.walk(end, self.tight.node[end], &mut path);
        }
        path
    }
}
