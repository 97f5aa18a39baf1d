//! One stage of the cascade as a state vector: the subtree from a node down to its checkpoints.

use std::collections::HashMap;
use std::ops::Range;

use nalgebra::DMatrix;
use num_complex::Complex64;
use qmatch_host::memory::Bytes;
use qmatch_tree::{Input, Node, NodeId, Tree};
use rayon::prelude::*;

use crate::oracle::{GRAIN, Oracle};
use crate::registers::Registers;
use crate::walk::Plan;
use crate::walk::node::Order;
use crate::walk::stage::Rung;
use crate::walk::weights::Place;
use crate::walk::wiring::{Wiring, ready};

/// Where a stage starts.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub node: NodeId,
    place: Place,
    rung: Rung,
}

/// The probabilities at one look, where they are not zero.
pub(super) struct Look {
    pub nodes: Vec<(NodeId, f64)>,
    pub checkpoints: Vec<(Origin, f64)>,
}

/// Site 0 is the source. Then come, for each node in preorder, its memories, with any parking sites,
/// or at an end its rail. So a subtree is a range of sites, and threads can sweep subtrees apart.
pub(super) struct Section<'a> {
    layout: Layout<'a>,
    oracle: Oracle<'a>,
    wiring: Wiring,
    injections: Vec<(f64, f64)>,
    /// Each site has the row, column and answer registers. It is empty before the first step.
    state: Vec<Complex64>,
    steps: usize,
    /// The probability of each site at the last look.
    seen: Vec<f64>,
}

/// What the sweep reads while threads write the state. Nodes are counted from `root`.
struct Layout<'a> {
    tree: &'a Tree,
    root: NodeId,
    roles: Vec<Role>,
    rotations: Vec<DMatrix<f64>>,
    checkpoints: Vec<Origin>,
    /// The first site of each node, and at the end the number of sites.
    site: Vec<usize>,
    /// The rail of each node: that of the end which its first children lead to.
    rail: Vec<usize>,
    /// Whether each site's node still holds amplitude. Below a Read most never do.
    occupied: Vec<bool>,
    /// The amplitudes of one site.
    width: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// With the index of its rotation.
    Test(u32),
    Read,
    Leaf,
    Checkpoint,
    /// Below a checkpoint, and so without sites.
    Beyond,
}

impl Origin {
    pub fn root(tree: &Tree, plan: &Plan) -> Self {
        let (place, first) = (Place::default(), Rung::default());
        // A stage that would end at the root is skipped.
        let later =
            plan.ladder.checkpoint(first, plan.ladder.loads(plan.schedule().miss_cost(place)));
        let rung = later.filter(|_| tree.nodes().len() > 1).unwrap_or(first);
        Self { node: 0, place, rung }
    }

    /// The Tests above it and its stage, unless that is the first.
    pub fn checkpoint(self) -> Option<(u64, usize)> {
        (self.rung.stage > 0).then_some((self.place.hits + self.place.misses, self.rung.stage))
    }
}

impl<'a> Section<'a> {
    pub fn new(tree: &'a Tree, plan: &Plan, input: &'a dyn Input, origin: Origin) -> Self {
        let (schedule, ladder, oracle) = (plan.schedule(), &plan.ladder, Oracle::new(input));
        let (root, count) = (origin.node, tree.subtree(origin.node).len());
        let mut wiring = Wiring::default();
        wiring.push_idle();
        let (mut roles, mut site) = (Vec::with_capacity(count), Vec::with_capacity(count + 1));
        let (mut rotations, mut by_cost, mut checkpoints) =
            (Vec::new(), HashMap::new(), Vec::new());
        let mut stack = vec![origin];
        while let Some(here @ Origin { node, place, rung }) = stack.pop() {
            let (miss_cost, below) = (schedule.miss_cost(place), stack.len());
            let loads = ladder.loads(miss_cost);
            site.push(wiring.sites());
            match (&tree.nodes()[node], ladder.checkpoint(rung, loads)) {
                (Node::Test { .. }, Some(rung)) => {
                    wiring.push_idle();
                    checkpoints.push(Origin { rung, ..here });
                    roles.push(Role::Checkpoint);
                    roles.resize(tree.subtree(node).end - root, Role::Beyond);
                    site.resize(roles.len(), wiring.sites());
                }
                (Node::Test { address, wrong }, None) => {
                    wiring.push_memories(*address, wrong.clone(), ladder.order);
                    roles.push(Role::Test(*by_cost.entry(miss_cost.to_bits()).or_insert_with(
                        || {
                            rotations.push(ladder.order.rotation(miss_cost));
                            rotations.len() as u32 - 1
                        },
                    )));
                    stack.extend(tree.children(node).zip([false, true]).map(|(node, miss)| {
                        Origin {
                            node,
                            place: schedule.after_test(place, miss),
                            rung: rung.after(loads[usize::from(miss)]),
                        }
                    }));
                }
                (Node::Read { address }, _) => {
                    wiring.push_read(*address, tree.shape().alphabet());
                    roles.push(Role::Read);
                    stack.extend(tree.children(node).enumerate().map(|(value, node)| Origin {
                        node,
                        place: schedule.after_read(place, value),
                        rung,
                    }));
                }
                (Node::Leaf { .. }, _) => {
                    wiring.push_idle();
                    roles.push(Role::Leaf);
                }
            }
            stack[below..].reverse();
        }
        let mut rail = site.clone();
        // In preorder a node's first child follows it.
        for node in (0..count).rev().filter(|&node| roles[node].is_inner()) {
            rail[node] = rail[node + 1];
        }
        site.push(wiring.sites());
        let (occupied, width) = (vec![true; wiring.sites()], oracle.dimensions().iter().product());
        Self {
            layout: Layout {
                tree,
                root,
                roles,
                rotations,
                checkpoints,
                site,
                rail,
                occupied,
                width,
            },
            injections: ladder.pulse(origin.rung.stage).injections(),
            seen: vec![0.0; wiring.sites()],
            state: Vec::new(),
            steps: 0,
            oracle,
            wiring,
        }
    }

    /// What the first step will allocate.
    pub fn bytes(&self) -> Bytes {
        Registers::bytes(self.seen.len() as f64 * self.layout.width as f64)
    }

    /// Queries, injects, sweeps and looks. What is seen on a rail has ended, and leaves the state.
    pub fn step(&mut self) {
        let width = self.layout.width;
        if self.steps == 0 {
            self.state = vec![Complex64::ZERO; self.seen.len() * width];
            self.state[..2]
                .copy_from_slice(&ready(self.oracle.shape().model()).map(Complex64::from));
        }
        self.evolve();
        let sites = self.state.par_chunks_exact(width).zip(&mut self.seen);
        sites.with_min_len(GRAIN.div_ceil(width)).for_each(|(site, seen)| {
            *seen = site.iter().map(Complex64::norm_sqr).sum();
        });
        let Layout { roles, site, occupied, .. } = &mut self.layout;
        for (role, bounds) in roles.iter().zip(site.windows(2)) {
            let holds = self.seen[bounds[0]..bounds[1]].iter().any(|&seen| seen > 0.0);
            if holds && !role.is_inner() {
                self.state[bounds[0] * width..][..width].fill(Complex64::ZERO);
            }
            occupied[bounds[0]..bounds[1]].fill(holds && role.is_inner());
        }
    }

    pub fn calls(&self) -> u64 {
        self.oracle.calls()
    }

    /// At the last look, the probability of each site of a node. A checkpoint has none of its own.
    pub fn sites(&self, node: NodeId) -> &[f64] {
        let Layout { root, roles, site, .. } = &self.layout;
        match node.checked_sub(*root).filter(|&node| node < roles.len()) {
            Some(node) if roles[node] != Role::Checkpoint => &self.seen[site[node]..site[node + 1]],
            _ => &[],
        }
    }

    /// The checkpoints at which the last look may have found the run.
    pub fn checkpoints(&self) -> Vec<(Origin, f64)> {
        let Layout { root, checkpoints, site, .. } = &self.layout;
        let seen = checkpoints.iter().map(|&origin| (origin, self.seen[site[origin.node - root]]));
        seen.filter(|&(_, seen)| seen > 0.0).collect()
    }

    /// The source counts towards the first node.
    pub fn look(&self) -> Look {
        let Layout { tree, root, .. } = self.layout;
        let nodes = tree.subtree(root).map(|node| (node, self.sites(node).iter().sum::<f64>()));
        let nodes = nodes.chain([(root, self.seen[0])]).filter(|&(_, seen)| seen > 0.0);
        Look { nodes: nodes.collect(), checkpoints: self.checkpoints() }
    }

    /// The probability that the stage has not ended at the last look or before.
    pub fn under_way(&self) -> f64 {
        let sites = self.seen.iter().zip(&self.layout.occupied);
        sites.filter(|(_, occupied)| **occupied).map(|(seen, _)| seen).sum()
    }

    /// The unitary part of a step.
    fn evolve(&mut self) {
        let Layout { rail, occupied, width, .. } = &self.layout;
        if self.steps > 0 {
            self.wiring.query_all(&mut self.oracle, &mut self.state, occupied);
        }
        if let Some(&(cos, sin)) = self.injections.get(self.steps) {
            let (source, rest) = self.state.split_at_mut(rail[0] * width);
            for (source, rail) in source[..*width].iter_mut().zip(rest) {
                (*source, *rail) = (*source * cos - *rail * sin, *source * sin + *rail * cos);
            }
        }
        self.layout.sweep(&mut self.state);
        self.steps += 1;
    }
}

impl Role {
    fn is_inner(self) -> bool {
        matches!(self, Self::Test(_) | Self::Read)
    }
}

impl Layout<'_> {
    /// Parents before children: first the top of the tree, then the small subtrees side by side.
    fn sweep(&self, mut state: &mut [Complex64]) {
        let mut subtrees: Vec<Range<usize>> = Vec::new();
        let mut node = 0;
        while node < self.roles.len() {
            let end = self.tree.subtree(self.root + node).end - self.root;
            if self.roles[node].is_inner()
                && (self.site[end] - self.site[node]) * self.width > 8 * GRAIN
            {
                self.turn(node, state, 0);
                node += 1;
            } else {
                subtrees.push(node..end);
                node = end;
            }
        }
        let mut parts = Vec::new();
        for subtree in subtrees.into_iter().rev() {
            let (before, part) = state.split_at_mut(self.site[subtree.start] * self.width);
            parts.push((subtree, part));
            state = before;
        }
        parts.into_par_iter().for_each(|(subtree, part)| {
            let first_site = self.site[subtree.start];
            subtree.for_each(|node| self.turn(node, part, first_site));
        });
    }

    /// One node's turn. `part` holds the state from `first_site` on.
    fn turn(&self, node: usize, part: &mut [Complex64], first_site: usize) {
        if !self.roles[node].is_inner() {
            return;
        }
        let (width, start) = (self.width, |site: usize| (site - first_site) * self.width);
        let (memory, rail) = (start(self.site[node]), start(self.rail[node]));
        // A node's other rails start in it, so nothing has reached them yet.
        if !self.occupied[self.site[node]]
            && part[rail..][..width].iter().all(|a| *a == Complex64::ZERO)
        {
            return;
        }
        let rails =
            self.tree.children(self.root + node).map(|child| start(self.rail[child - self.root]));
        if let Role::Test(index) = self.roles[node] {
            let (rotation, miss) = (&self.rotations[index as usize], rails.last().unwrap_or(rail));
            ROTATE[rotation.nrows() - 3](rotation, [rail, memory, miss], width, part);
        } else {
            let mut swap = |a: usize, b: usize| (0..width).for_each(|i| part.swap(a + i, b + i));
            swap(rail, memory);
            (1..).zip(rails).for_each(|(parking, rail)| swap(memory + parking * width, rail));
        }
    }
}

type Rotate = fn(&DMatrix<f64>, [usize; 3], usize, &mut [Complex64]);

/// For each order, so that the loops over its k + 2 sites are unrolled.
const ROTATE: [Rotate; Order::MAX] = [
    rotate::<3>,
    rotate::<4>,
    rotate::<5>,
    rotate::<6>,
    rotate::<7>,
    rotate::<8>,
    rotate::<9>,
    rotate::<10>,
];

/// Applies a Test's gate to the sites that start at these amplitudes, and to its further memories.
fn rotate<const N: usize>(
    gate: &DMatrix<f64>,
    [rail, memory, miss]: [usize; 3],
    width: usize,
    part: &mut [Complex64],
) {
    let mut sites: [usize; N] = std::array::from_fn(|site| memory + site.saturating_sub(1) * width);
    (sites[0], sites[N - 1]) = (rail, miss);
    let rows: [[f64; N]; N] =
        std::array::from_fn(|row| std::array::from_fn(|column| gate[(row, column)]));
    for i in 0..width {
        let before = sites.map(|site| part[site + i]);
        for (site, row) in sites.iter().zip(&rows) {
            part[site + i] =
                before.iter().zip(row).map(|(amplitude, entry)| amplitude * entry).sum();
        }
    }
}

#[cfg(test)]
mod tests {
    use qmatch_tree::{Address, Algorithm, Bounds, Model, Shape, Unwatched};

    use super::*;
    use crate::walk::{Explicit, PlanOptions};

    /// The graph with one edge, in either model.
    struct Edge(Model);

    impl Input for Edge {
        fn shape(&self) -> Shape {
            Shape::graph(self.0, 2)
        }

        fn value(&self, Address { row, column }: Address) -> usize {
            match self.0 {
                Model::Matrix => usize::from(row != column),
                Model::List => [1 - row, 2][column],
            }
        }
    }

    #[test]
    fn a_whole_step_is_unitary() {
        for (model, k) in
            [(Model::Matrix, 1), (Model::Matrix, 3), (Model::List, 1), (Model::List, 2)]
        {
            let algorithm =
                Algorithm::new(Shape::graph(model, 2), Bounds::new(2, 2), move |input| {
                    Ok(match model {
                        Model::Matrix => input.edge(0, 1)? ^ input.edge(1, 1)?,
                        Model::List => input.neighbour(1, 0, |value| value != 1)? == Some(0),
                    })
                });
            let explicit = Explicit::build(&algorithm, 0.0, &Unwatched).unwrap();
            let options = PlanOptions { order: Some(k), pulse: Some(3), ..PlanOptions::default() };
            let plan = Plan::new(&algorithm, &options, &Unwatched).unwrap();
            let (tree, input) = (explicit.tree(), Edge(model));
            let mut section = Section::new(tree, &plan, &input, Origin::root(tree, &plan));
            let size = section.seen.len() * section.layout.width;
            let mut step = DMatrix::<Complex64>::identity(size, size);
            for mut column in step.column_iter_mut() {
                (section.state, section.steps) = (column.as_slice().into(), 1);
                section.evolve();
                column.copy_from_slice(&section.state);
            }
            let identity = DMatrix::identity(size, size);
            assert!((&step - &identity).norm() > 1.0);
            assert!((step.adjoint() * &step - identity).norm() < 1e-13);
        }
    }
}
