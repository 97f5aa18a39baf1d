//! The circuit engine against the two that use no gates.

use approx::assert_abs_diff_eq;
use qmatch::graph::Graph;
use qmatch::matching::Problem;
use qmatch::sim::walk::{Budget, Measurement, Weights};
use qmatch::tree::{Algorithm, Bits, Bounds, Model, Shape, Unwatched};
use qmatch::{Engine, Options, Quantized};

use crate::{all_graphs, family, options};

/// `run` makes a measurement under the options that it is given.
fn assert_engines_agree<O: Ord + std::fmt::Debug>(
    options: &Options,
    run: impl Fn(&Options) -> Measurement<O>,
) {
    let [circuit, full, path] = [Engine::Circuit, Engine::Full, Engine::Path].map(|engine| {
        let mut options = options.clone();
        options.engine = engine;
        if engine != Engine::Circuit {
            options.plan.budget.get_or_insert(Budget::Least);
        }
        run(&options)
    });
    for other in [&full, &path] {
        assert!(other.arrival.len() <= circuit.arrival.len());
        for (step, &probability) in circuit.arrival.iter().enumerate() {
            assert_abs_diff_eq!(
                probability,
                other.arrival.get(step).unwrap_or(&0.0),
                epsilon = 1e-11
            );
        }
    }
    // These two draw in the same order, so only equal distributions give equal shots.
    assert_eq!(circuit.shots, full.shots);
}

fn assert_agree_on(graph: &Graph, options: &Options) {
    assert_engines_agree(options, |options| {
        qmatch::run(graph, options, &Unwatched).unwrap().measurement
    });
}

#[test]
fn every_matrix_of_up_to_four_vertices() {
    (0..=4).flat_map(all_graphs).for_each(|graph| assert_agree_on(&graph, &options(Model::Matrix)));
}

#[test]
fn nodes_of_order_two_and_three() {
    let cases = [
        (Model::Matrix, "path:4", 2),
        (Model::Matrix, "star:3", 3),
        (Model::List, "path:2", 2),
        (Model::List, "empty:2", 3),
    ];
    for (model, name, order) in cases {
        let mut options = options(model);
        options.plan.order = Some(order);
        assert_agree_on(&family(name), &options);
    }
}

#[test]
fn a_circuit_has_one_stage() {
    let mut options = options(Model::Matrix);
    (options.engine, options.plan.stages) = (Engine::Circuit, Some(2));
    let refusal = qmatch::run(&family("path:3"), &options, &Unwatched).unwrap_err();
    assert!(refusal.to_string().contains("only one stage"), "{refusal}");
}

#[test]
fn a_matrix_of_five_vertices() {
    assert_agree_on(&family("gnp:5:0.5:3"), &options(Model::Matrix));
}

#[test]
fn the_lists_of_every_graph_of_up_to_three_vertices() {
    for (seed, graph) in (0..).zip((0..=3).flat_map(all_graphs)) {
        let mut options = options(Model::List);
        options.shuffle = Some(seed);
        assert_agree_on(&graph, &options);
    }
}

#[test]
fn other_problems_and_weights() {
    let cases = [
        (Problem::Bipartite, Weights::Optimal, Model::Matrix, "cycle:4"),
        (Problem::Learn, Weights::Balanced, Model::Matrix, "star:4"),
        (Problem::FirstEdge, "fixed:1".parse().unwrap(), Model::Matrix, "gnp:5:0.2:1"),
        (Problem::SpanningForest, Weights::Adaptive, Model::List, "path:3"),
    ];
    for (problem, weights, model, name) in cases {
        let mut options = options(model);
        (options.problem, options.plan.weights) = (problem, weights);
        assert_agree_on(&family(name), &options);
    }
}

/// The clock gains a qubit at 1, 3, 7 and 15 steps, and a list's odd call cannot be used.
#[test]
fn budgets_from_none_to_ample() {
    for (model, calls) in [0, 1, 2, 3, 6, 7, 14, 15]
        .map(|calls| (Model::Matrix, calls))
        .into_iter()
        .chain([(Model::List, 1), (Model::List, 7)])
    {
        let mut options = options(model);
        options.plan.budget = Some(Budget::Calls(calls));
        assert_agree_on(&family("path:3"), &options);
    }
}

#[test]
fn an_algorithm_that_guesses_ones() {
    assert_engines_agree(&Options::default(), |options| {
        let parity = Algorithm::new(Shape::bits(3), Bounds::new(3, 3), |input| {
            (0..3).try_fold(false, |parity, index| Ok(parity ^ input.bit(index, index != 1)?))
        });
        let quantum = Quantized::new(parity, options, &Unwatched).unwrap();
        quantum.run(&Bits(vec![true, true, false]), &Unwatched).unwrap().measurement
    });
}
