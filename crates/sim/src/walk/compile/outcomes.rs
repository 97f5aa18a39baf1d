//! What the circuit's measurements mean, and how likely the full engine says that they are.

use std::collections::BTreeMap;
use std::hash::Hash;

use qmatch_tree::{Input, NodeId, Progress};

use super::Cascade;
use crate::walk::Error;
use crate::walk::full::Walk;

/// A probability below this is rounding.
const NEGLIGIBLE: f64 = 1e-24;

impl<O: Clone + Eq + Hash> Cascade<O> {
    /// The measured site of each leaf that has an output, in binary.
    pub fn leaves(&self) -> impl Iterator<Item = (String, &O)> {
        let entry = |leaf: NodeId| {
            Some((self.site.digits(self.sites.rail[leaf]), self.explicit.output(leaf)?))
        };
        self.explicit.tree().leaves().filter_map(entry)
    }

    /// Every outcome that can be measured, keyed like Qiskit's counts, with its output if any.
    pub fn outcomes(&self) -> impl Iterator<Item = (String, Option<&O>)> {
        let ended = (0..=self.plan.last_step() as usize).flat_map(move |step| {
            let leaves = self.explicit.tree().leaves();
            leaves.map(move |leaf| {
                (self.key(step, self.sites.rail[leaf]), self.explicit.output(leaf))
            })
        });
        let running =
            (0..self.sites.count).map(|site| (self.key(self.clock.largest(), site), None));
        ended.chain(running)
    }

    /// The probability of each outcome that occurs on `input`.
    ///
    /// It comes from the [full](crate::walk::full) engine, and no gate plays a part in it.
    pub fn expected(
        &self,
        input: &dyn Input,
        progress: &dyn Progress,
    ) -> Result<BTreeMap<String, f64>, Error> {
        let tree = self.explicit.tree();
        let mut walk = Walk::new(tree, &self.plan, input)?;
        let mut expected = BTreeMap::new();
        let mut add = |clock, site, probability: f64| {
            if probability > NEGLIGIBLE {
                expected.insert(self.key(clock, site), probability);
            }
        };
        let steps = self.plan.last_step() as usize + 1;
        progress.begin("Working out the expected distribution", Some(steps as u64));
        for step in 0..steps {
            walk.step();
            tree.leaves().for_each(|leaf| add(step, self.sites.rail[leaf], walk.probability(leaf)));
            progress.advance(1)?;
        }
        // A budget shorter than the pulse leaves some of it in the source.
        let unsent = self.plan.ladder.pulse(0).amplitudes().skip(steps);
        add(self.clock.largest(), 0, unsent.map(|w| w * w).sum());
        for node in 0..tree.nodes().len() {
            for (site, &waiting) in self.sites.waiting(tree, node).into_iter().zip(walk.sites(node))
            {
                add(self.clock.largest(), site, waiting);
            }
        }
        Ok(expected)
    }

    fn key(&self, clock: usize, site: usize) -> String {
        self.clock.digits(clock) + &self.site.digits(site)
    }
}
