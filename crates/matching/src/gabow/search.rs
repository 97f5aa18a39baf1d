//! Phase 1: Edmonds' search from all free vertices at once, on tight pairs only.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use qmatch_tree::Stop;

use super::Event;
use super::duals::{Duals, Tight};
use super::forest::{Forest, Label};
use crate::{Finder, Matching};

pub(super) enum Search<'a> {
    /// There is an augmenting path.
    Touched(Box<TightGraph<'a>>),
    /// There is none, and the inner vertices prove it.
    Exhausted { inner: Vec<usize> },
}

/// Gabow's graph H, whose augmenting paths are the shortest ones of the real graph.
pub(super) struct TightGraph<'a> {
    /// Its edges are the tight ones.
    pub duals: Tight,
    /// Its nodes are the blossoms closed before the last dual step, named by their bases.
    pub node: Vec<usize>,
    /// Knows the way through each of those blossoms.
    pub forest: Forest<'a>,
}

pub(super) fn search<'a>(
    finder: &mut Finder<'_, '_>,
    matching: &'a Matching,
    watch: &mut dyn FnMut(Event<'_>),
) -> Result<Search<'a>, Stop> {
    watch(Event::Search);
    let n = finder.vertices();
    let mut duals = Duals::new(n);
    let mut forest = Forest::new(matching, (0..n).collect());
    // The outer vertices are the first queue of every step.
    let mut outer = FixedBitSet::with_capacity(n);
    for free in (0..n).filter(|&x| matching.mate(x).is_none()) {
        forest.mark(free, Label::Outer);
        duals.label(free, Label::Outer);
        outer.insert(free);
    }

    let (mut node, mut queue, mut has_shrunk) = (Vec::new(), VecDeque::new(), true);
    for delta in 1..=n {
        if std::mem::take(&mut has_shrunk) {
            node.clone_from(&forest.base);
        }
        duals.step();
        queue.extend(outer.ones());
        if queue.iter().all(|&x| duals.is_spent(x)) {
            break;
        }
        watch(Event::DualStep(delta));
        while let Some(x) = queue.pop_front() {
            if !duals.is_tight_with_unlabelled(x) && duals.outer_partners(x).is_none() {
                continue;
            }
            while let Some(y) = finder.find_in(x, |set| candidates(&duals, &forest, x, set))? {
                let known = queue.len();
                if forest.label[y] == Label::None {
                    let mate = forest.grow((x, y));
                    duals.label(y, Label::Inner);
                    mate.inspect(|&outer| watch(Event::Grow { edge: (x, y), outer }));
                    queue.extend(mate);
                } else if let Some(top) = lowest_common_ancestor(&forest, x, y) {
                    has_shrunk = true;
                    queue.extend(forest.shrink((x, y), top));
                    queue.extend(forest.shrink((y, x), top));
                    watch(Event::Blossom { edge: (x, y), bases: &forest.base });
                } else {
                    watch(Event::Touch((x, y)));
                    return Ok(Search::Touched(Box::new(TightGraph {
                        duals: duals.finish(),
                        node,
                        forest,
                    })));
                }
                for &turned in queue.range(known..) {
                    duals.label(turned, Label::Outer);
                    outer.insert(turned);
                }
            }
        }
    }
    Ok(Search::Exhausted { inner: (0..n).filter(|&x| forest.label[x] == Label::Inner).collect() })
}

/// The tight partners to which an edge from outer `x` would grow a tree, close a blossom or join two
/// trees.
fn candidates(duals: &Duals, forest: &Forest<'_>, x: usize, set: &mut FixedBitSet) {
    match duals.outer_partners(x) {
        Some(partners) => set.as_mut_slice().copy_from_slice(partners.as_slice()),
        None => set.clear(),
    }
    if duals.is_tight_with_unlabelled(x) {
        set.union_with(&forest.unlabelled);
    }
    forest.put_blossom(set, forest.base[x], false);
}

/// `None` if the two lie in different trees.
fn lowest_common_ancestor(forest: &Forest<'_>, x: usize, y: usize) -> Option<usize> {
    let [above_x, above_y] = [x, y].map(|end| forest.ancestors(end).collect::<Vec<_>>());
    let shared = above_x.iter().rev().zip(above_y.iter().rev()).take_while(|(a, b)| a == b);
    shared.last().map(|(&base, _)| base)
}
