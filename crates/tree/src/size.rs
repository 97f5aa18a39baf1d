//! How large a tree is, without building it.

use std::fmt;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::replay::{Choice, replay};
use crate::{Algorithm, Error, Stop};

/// Nodes sampled on each level. The estimate is then good to about a tenth.
const SAMPLE: usize = 512;
/// The estimate stops at this many nodes, or at this depth, and becomes a lower bound.
const CEILING: (f64, usize) = (1e14, 2048);

/// An estimate of the number of nodes in a decision tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    nodes: f64,
    reached_the_bottom: bool,
}

impl Size {
    /// Counts level by level, on a random sample of a level once it is too wide.
    ///
    /// This is Knuth's estimator with many probes that share a level, which keeps the variance low.
    /// It calls the algorithm up to 512 times for each of at most 2,048 levels.
    ///
    /// ```
    /// use qmatch_tree::{Algorithm, Bounds, Shape, Size};
    ///
    /// let parity = Algorithm::new(Shape::bits(30), Bounds::new(30, 30), |input| {
    ///     (0..30).try_fold(false, |odd, index| Ok(odd ^ input.bit(index, false)?))
    /// });
    /// assert_eq!(Size::estimate(&parity)?.to_string(), "about 2.1e9 nodes");
    /// # Ok::<(), qmatch_tree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the algorithm fails on a branch that is sampled, or is not deterministic.
    pub fn estimate<O>(algorithm: &Algorithm<'_, O>) -> Result<Self, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut level: Vec<Vec<Choice>> = vec![Vec::new()];
        // Each sampled node stands for `weight` nodes of its level.
        let (mut nodes, mut weight) = (0.0, 1.0);
        while !level.is_empty() && nodes < CEILING.0 && level[0].len() < CEILING.1 {
            nodes += weight * level.len() as f64;
            let mut children = Vec::new();
            for (index, path) in level.iter_mut().enumerate() {
                let depth = path.len();
                replay(algorithm, path, &mut |_| Err(Stop::Interrupted))?;
                let count = path.get(depth).map_or(0, |choice| choice.children);
                children.extend((0..count).map(|child| (index, child)));
            }
            weight *= (children.len() as f64 / SAMPLE as f64).max(1.0);
            let (sample, _) = children.partial_shuffle(&mut rng, SAMPLE);
            let descend = |&(index, child): &(usize, usize)| {
                let mut path = level[index].clone();
                path.last_mut().into_iter().for_each(|choice| choice.child = child);
                path
            };
            level = sample.iter().map(descend).collect();
        }
        Ok(Self { nodes, reached_the_bottom: level.is_empty() })
    }

    /// The estimated number of nodes; for a vast or very deep tree, of its upper levels only.
    pub fn nodes(self) -> f64 {
        self.nodes
    }

    /// The words to put before a figure that follows from this one: "about" or "more than".
    pub fn hedge(self) -> &'static str {
        if self.reached_the_bottom { "about" } else { "more than" }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hedge = self.hedge();
        match self.nodes {
            nodes @ ..1e5 => write!(f, "{hedge} {nodes:.0} nodes"),
            nodes => write!(f, "{hedge} {nodes:.1e} nodes"),
        }
    }
}
