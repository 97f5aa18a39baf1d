//! How large a circuit may be, and how large one would be that is not built.

use std::hash::Hash;

use qmatch_tree::{Algorithm, Model, Progress, Shape, Size};

use crate::walk::{Error, Explicit, Plan};
use qmatch_circuit::listing::width;

/// The nodes of the tree, which decide the length of the definitions.
const MAX_NODES: usize = 30_000;
/// The steps, which decide the length of the rest.
const MAX_STEPS: u64 = 10_000;
/// The estimated gates, which also bound the table of outcomes.
const MAX_GATES: f64 = 1e7;
/// More gates come with more qubits, and can keep the circuit engine busy for many minutes.
pub(super) const MAX_SIMULATED_GATES: usize = 500_000;
/// The cells of an oracle that are not zero.
pub(super) const MAX_ENTRIES: usize = 100_000;

/// The tree of `algorithm`, if its circuit is within the limits.
pub(super) fn tree<O: Clone + Eq + Hash>(
    algorithm: &Algorithm<'_, O>,
    plan: &Plan,
    progress: &dyn Progress,
) -> Result<Explicit<O>, Error> {
    let (size, steps) = (Size::estimate(algorithm)?, plan.last_step().saturating_add(1));
    let (qubits, gates) = estimate(algorithm.shape(), plan.order(), size.nodes(), steps as f64);
    // The size is only good to about a tenth, so building the tree decides the close cases.
    let hopeful = size.nodes() < 2.0 * MAX_NODES as f64 && steps <= MAX_STEPS && gates <= MAX_GATES;
    let explicit = if hopeful { Explicit::within(algorithm, MAX_NODES, progress)? } else { None };
    explicit.ok_or_else(|| {
        let hedge = size.hedge();
        Error::Option(format!(
            "the circuit would take {hedge} {qubits} qubits and {gates:.1e} gates, for {steps} \
             steps on a decision tree of {size}; the limits are {MAX_GATES:e} gates, {MAX_STEPS} \
             steps and {MAX_NODES} nodes. The oracle alone can still be exported, and the path \
             engine runs any size"
        ))
    })
}

/// The qubits and gates of a circuit, from the proportions of those that can be built.
fn estimate(shape: Shape, order: usize, nodes: f64, steps: f64) -> (usize, f64) {
    let (numbers_per_node, gates_per_node) = match shape.model() {
        Model::Matrix => (0.5, 5.0),
        Model::List => (0.85, 14.0),
    };
    // A Test has k memories, and from order 2 on its rotation takes a reflection for each pair of sites.
    let numbers_per_node = numbers_per_node + 0.5 * (order - 1) as f64;
    let gates_per_node =
        gates_per_node * if order == 1 { 1 } else { (order + 1) * (order + 2) / 3 } as f64;
    let bits = |values: f64| values.max(2.0).log2().ceil() as usize;
    let port = width(shape.rows()) + width(shape.columns()) + width(shape.alphabet());
    let qubits = bits(nodes * numbers_per_node) + 1 + port + bits(steps + 1.0);
    (qubits, nodes * gates_per_node * steps)
}
