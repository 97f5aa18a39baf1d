//! Programs that use each crate as its documentation of 0.1.0 shows, and what they get.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use approx::assert_abs_diff_eq;
use qmatch::graph::{Family, Graph};
use qmatch::matching::{Adjacency, gabow};
use qmatch::qasm::{self, Outcomes, Program, Version};
use qmatch::scale::{Spec, Sweep};
use qmatch::sim::circuit::{self, Gate, Pauli, Precision, State};
use qmatch::sim::memory::{self, Bytes};
use qmatch::sim::walk::{Plan, PlanOptions, Sampling, path};
use qmatch::tree::{Algorithm, Bits, Bounds, Cancelled, Model, Progress, Shape, Tree, Unwatched};
use qmatch::{Diagram, Engine, Error, Experiment, Options, Quantized};

fn family(name: &str) -> Graph {
    name.parse::<Family>().unwrap().build().unwrap()
}

/// Finds the first one, guessing zero each time.
fn search(bits: usize) -> Algorithm<'static, Option<usize>> {
    Algorithm::new(Shape::bits(bits), Bounds::new(bits as u64, 1), move |input| {
        for index in 0..bits {
            if input.bit(index, false)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    })
}

#[test]
fn a_run_and_its_report() {
    let graph = family("cycle:5");
    let experiment = Experiment::new(5, &Options::default(), &Unwatched).unwrap();
    let run = experiment.run(&graph, &Unwatched).unwrap();
    assert_eq!(run, qmatch::run(&graph, &Options::default(), &Unwatched).unwrap());
    assert_eq!((run.is_maximum, run.figures.plan.pulse), (Some(true), Some(7)));
    assert_abs_diff_eq!(run.measurement.success_probability(), 0.892442108, epsilon = 1e-8);
    let page = experiment.report(&graph, &run, "five in a ring", &Unwatched).unwrap();
    assert!(page.contains("five in a ring"));
    let diagram = Diagram::for_graph(&graph, &Options::default(), &Unwatched).unwrap();
    assert!(diagram.to_dot().starts_with("digraph"));
}

#[test]
fn the_classical_matching_with_its_certificate() {
    let graph = family("petersen");
    for model in [Model::Matrix, Model::List] {
        let found = gabow::algorithm(model, 10).run(&Adjacency::new(&graph, model)).unwrap().output;
        assert_eq!(found.matching.size(), 5);
        assert!(found.certificate.proves(&found.matching, &graph));
    }
}

#[test]
fn an_algorithm_of_the_callers_own() {
    let input = Bits((0..40).map(|index| index == 17).collect());
    assert_eq!(Tree::build(&search(40), 100, &Unwatched).unwrap().0.nodes().len(), 81);

    let mut options = Options::default();
    options.plan.pulse = Some(30);
    let quantized = Quantized::new(search(40), &options, &Unwatched).unwrap();
    let run = quantized.run(&input, &Unwatched).unwrap();
    assert_eq!(run.measurement.most_frequent(), Some(&Some(17)));

    let plan_options: PlanOptions = options.plan;
    let plan = Plan::new(&search(40), &plan_options, &Unwatched).unwrap();
    let sampling = Sampling { shots: 10, seed: 1 };
    let measured = path::run(&search(40), &plan, &input, sampling, &Unwatched).unwrap();
    let success = run.figures.quantum.success_probability;
    assert_abs_diff_eq!(measured.success_probability(), success, epsilon = 1e-9);
    assert!(success >= plan.certified_success());
}

#[test]
fn gates_on_a_state() {
    let mut state = State::new(2, Precision::F64).unwrap();
    let bell = [Gate::h(0).unwrap(), Gate::x(1).unwrap().controlled(0, true).unwrap()];
    state.apply(&bell, &Unwatched).unwrap();
    let value = state.expectation(&[(0, Pauli::Y), (1, Pauli::Y)]).unwrap();
    assert_abs_diff_eq!(value, -1.0, epsilon = 1e-12);
    state.collapse(0, true).unwrap();
    assert_abs_diff_eq!(state.amplitudes().nth(3).unwrap().re, 1.0, epsilon = 1e-12);
}

#[test]
fn a_compiled_circuit_run_as_openqasm() {
    let (graph, options) = (family("path:3"), Options::default());
    let compiled = qmatch::compile(&graph, &options, Version::Three, &Unwatched).unwrap();
    let mut options = qasm::Options::default();
    options.method = qasm::Method::Exact;
    let report = Program::parse(&compiled.qasm).unwrap().run(&options, &Unwatched).unwrap();
    let Outcomes::Exact { probabilities, .. } = report.outcomes else { panic!("no probabilities") };
    for (outcome, expected) in compiled.readout.unwrap().expected {
        assert_abs_diff_eq!(probabilities[&outcome], expected, epsilon = 1e-9);
    }
}

#[test]
fn a_sweep_whose_tasks_run_elsewhere() {
    let mut spec = Spec::default();
    (spec.families, spec.sizes) = (vec!["path".into()], vec![4, 6, 8]);
    let (mut here, mut spread) = (Sweep::new(&spec).unwrap(), Sweep::new(&spec).unwrap());
    here.run(&Unwatched).unwrap();
    for task in spread.pending() {
        spread.record(task.run(&Unwatched).unwrap()).unwrap();
    }
    assert_eq!(spread.finish().unwrap().rows, here.finish().unwrap().rows);
}

#[test]
fn refusals_keep_their_variants() {
    let mut full = Options::default();
    full.engine = Engine::Full;
    assert!(matches!(Experiment::new(12, &full, &Unwatched), Err(Error::Usage(_))));
    assert!(matches!(Experiment::new(1 << 30, &full, &Unwatched), Err(Error::Usage(_))));
    let shortage = memory::check(Bytes(1e30)).unwrap_err();
    assert!(matches!(qmatch::sim::walk::Error::from(shortage).into(), Error::Usage(_)));
    assert!(matches!(State::new(55, Precision::F64), Err(circuit::Error::Memory { .. })));
    let error = Program::parse("qubit q;\nnope q;").unwrap_err();
    assert_eq!((error.kind(), error.location().unwrap().line), (qasm::ErrorKind::Invalid, 2));
}

#[test]
fn a_watcher_of_the_callers_own() {
    struct Impatient(AtomicU64);

    impl Progress for Impatient {
        fn begin(&self, _stage: &str, _total: Option<u64>) {
            self.0.fetch_add(1, Relaxed);
        }

        fn advance(&self, _units: u64) -> Result<(), Cancelled> {
            Err(Cancelled)
        }
    }

    let watcher = Impatient(AtomicU64::new(0));
    let run = qmatch::run(&family("empty:200"), &Options::default(), &watcher);
    assert_eq!(run, Err(Error::Cancelled));
    assert!(watcher.0.load(Relaxed) > 0);
}
