//! The Tutte–Berge proof that a matching is maximum.

use qmatch_graph::Graph;

use crate::Matching;

/// A set U of vertices. No matching has more than (n + |U| − odd components of G − U) / 2 edges,
/// since each odd component must match one vertex into U or leave it free.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Certificate {
    pub(crate) barrier: Vec<usize>,
}

impl Certificate {
    /// The set U, in ascending order.
    pub fn barrier(&self) -> &[usize] {
        &self.barrier
    }

    /// Whether `matching` is a matching of `graph` that meets the bound, and so is maximum.
    ///
    /// It searches the graph once, and shares no code with the algorithms that it checks.
    pub fn proves(&self, matching: &Matching, graph: &Graph) -> bool {
        let n = graph.vertex_count();
        let is_matching = matching.mate.len() == n
            && (0..n).all(|x| {
                matching.mate(x).is_none_or(|y| matching.mate(y) == Some(x) && graph.has_edge(x, y))
            });
        is_matching && 2 * matching.size() + self.odd_components(graph) == n + self.barrier.len()
    }

    fn odd_components(&self, graph: &Graph) -> usize {
        let mut seen = vec![false; graph.vertex_count()];
        for &vertex in self.barrier.iter().filter(|&&vertex| vertex < graph.vertex_count()) {
            seen[vertex] = true;
        }
        let (mut odd, mut stack) = (0, Vec::new());
        for start in 0..seen.len() {
            let mut size = 0;
            stack.push(start);
            while let Some(x) = stack.pop() {
                if !std::mem::replace(&mut seen[x], true) {
                    size += 1;
                    stack.extend(graph.neighbours(x));
                }
            }
            odd += size % 2;
        }
        odd
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_true_maximum_with_the_right_barrier_is_proved() {
        let star = Graph::new(4, [(0, 1), (0, 2), (0, 3)]).unwrap();
        let matching = |edges: &[_]| {
            let mut matching = Matching::empty(4);
            edges.iter().for_each(|&edge| matching.join(edge));
            matching
        };
        let centre = Certificate { barrier: vec![0] };
        assert!(centre.proves(&matching(&[(0, 2)]), &star));
        assert!(!centre.proves(&matching(&[]), &star));
        assert!(!centre.proves(&matching(&[(1, 2)]), &star));
        assert!(!Certificate::default().proves(&matching(&[(0, 2)]), &star));
    }
}
