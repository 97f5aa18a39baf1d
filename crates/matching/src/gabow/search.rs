//! Phase 1: Edmonds' search from all free vertices at once, on tight pairs only.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use qmatch_tree::Stop;

use super::Event;
use super::duals::Duals;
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
    pub duals: Duals,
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
    for free in (0..n).filter(|&x| matching.mate(x).is_none()) {
        forest.mark(free, Label::Outer);
    }

    let (mut node, mut queue) = (Vec::new(), VecDeque::new());
    for delta in 1..=n {
        node.clone_from(&forest.base);
        duals.step(&forest.label);
        queue.extend(forest.outer());
        if queue.iter().all(|&x| duals.is_spent(x)) {
            break;
        }
        watch(Event::DualStep(delta));
        while let Some(x) = queue.pop_front() {
            if !duals.may_have_partner(x) {
                continue;
            }
            while let Some(y) = finder.find_in(x, |set| candidates(&duals, &forest, x, set))? {
                if forest.label[y] == Label::None {
                    let outer = forest.grow((x, y));
                    outer.inspect(|&outer| watch(Event::Grow { edge: (x, y), outer }));
                    queue.extend(outer);
                } else if let Some(top) = lowest_common_ancestor(&forest, x, y) {
                    let turned = [(x, y), (y, x)].map(|bridge| forest.shrink(bridge, top));
                    queue
                        .extend(turned.into_iter().flatten().inspect(|&vertex| duals.open(vertex)));
                    watch(Event::Blossom { edge: (x, y), bases: &forest.base });
                } else {
                    watch(Event::Touch((x, y)));
                    return Ok(Search::Touched(Box::new(TightGraph { duals, node, forest })));
                }
            }
        }
    }
    Ok(Search::Exhausted { inner: forest.inner.ones().collect() })
}

/// The tight partners to which an edge from outer `x` would grow a tree, close a blossom or join two
/// trees.
fn candidates(duals: &Duals, forest: &Forest<'_>, x: usize, set: &mut FixedBitSet) {
    let words = duals.tight_with(x).as_slice().iter().zip(forest.inner.as_slice());
    set.as_mut_slice()
        .iter_mut()
        .zip(words)
        .for_each(|(word, (tight, inner))| *word = tight & !inner);
    forest.put_blossom(set, forest.base[x], false);
}

/// `None` if the two lie in different trees.
fn lowest_common_ancestor(forest: &Forest<'_>, x: usize, y: usize) -> Option<usize> {
    let [above_x, above_y] = [x, y].map(|end| forest.ancestors(end).collect::<Vec<_>>());
    let shared = above_x.iter().rev().zip(above_y.iter().rev()).take_while(|(a, b)| a == b);
    shared.last().map(|(&base, _)| base)
}
