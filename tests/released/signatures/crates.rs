//! The crates under their own names, and the items that have two paths, as of 0.1.0.

use qmatch::{graph, matching, qasm, sim, tree};

fn same_graph(a: qmatch_graph::Graph) -> graph::Graph { a }
fn same_problem(a: qmatch_matching::Problem) -> matching::Problem { a }
fn same_program(a: qmatch_qasm::Program) -> qasm::Program { a }
fn same_gate(a: qmatch_sim::circuit::Gate) -> sim::circuit::Gate { a }
fn same_progress(a: &dyn qmatch_tree::Progress) -> &dyn tree::Progress { a }
fn same_precision(a: qasm::Precision) -> sim::circuit::Precision { a }
fn same_state(a: qasm::State) -> sim::circuit::State { a }
fn call_write(a: &sim::walk::compile::listing::Listing, b: qasm::Version) -> (String, u64) { qasm::write(a, b) }
