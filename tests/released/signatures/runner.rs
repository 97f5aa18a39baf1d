//! `qmatch` as of 0.1.0.

use super::take;
use qmatch::figures::Figures;
use qmatch::graph::Graph;
use qmatch::matching::{Problem, Solution};
use qmatch::qasm::Version;
use qmatch::sim::walk;
use qmatch::sim::walk::{Measurement, PlanOptions};
use qmatch::tree::{Algorithm, Cancelled, Input, Model, Progress};
use qmatch::{
    Compiled, Diagram, Engine, Error, Experiment, GraphSize, MAX_SHOTS, MAX_VERTICES, Method,
    Named, Options, Output, Quantized, QuantizedRun, Readout, Run, compile, compile_oracle,
    figures, run, tree, write_atomically,
};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::io::Write;
use std::path::Path;

const _: u64 = MAX_SHOTS;
const _: usize = MAX_VERTICES;
fn call_compile(a: &Graph, b: &Options, c: Version, d: &dyn Progress) -> Result<Compiled, Error> { compile(a, b, c, d) }
fn call_compile_oracle(a: &Graph, b: &Options, c: Version) -> Result<Compiled, Error> { compile_oracle(a, b, c) }
fn call_run(a: &Graph, b: &Options, c: &dyn Progress) -> Result<Run, Error> { run(a, b, c) }
fn call_write_atomically(a: &Path, b: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> { write_atomically(a, b) }

is!(Compiled: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Compiled {
    qasm: String,
    graph: GraphSize,
    labels: Vec<String>,
    model: &'static str,
    qubits: usize,
    gates: u64,
    oracle_calls: u64,
    readout: Option<Readout>,
});

is!(Diagram: Clone + Debug + Display + PartialEq + Send + Serialize + Sync);
fn diagram_to_dot(a: &Diagram) -> String { Diagram::to_dot(a) }
fn diagram_for_size(a: usize, b: &Options, c: &dyn Progress) -> Result<Diagram, Error> { Diagram::for_size(a, b, c) }
fn diagram_for_graph(a: &Graph, b: &Options, c: &dyn Progress) -> Result<Diagram, Error> { Diagram::for_graph(a, b, c) }

is!(Engine: Copy + Debug + Default + Eq + Named + Send + Sync);
fn engine_variants(a: Engine) {
    match a {
        Engine::Auto | Engine::Path | Engine::Full | Engine::Circuit => {}
        _ => {}
    }
}

is!(Error: Clone + From<Cancelled> + From<tree::Error> + From<walk::Error> + PartialEq + Send + Sync + std::error::Error);
fn error_variants(a: Error) {
    match a {
        Error::Usage(b) => take::<String>(b),
        Error::Algorithm(b) => take::<tree::Error>(b),
        Error::Cancelled => {}
        _ => {}
    }
}

is!(Experiment: Send + Sync);
fn experiment_new(a: usize, b: &Options, c: &dyn Progress) -> Result<Experiment, Error> { Experiment::new(a, b, c) }
fn experiment_vertices(a: &Experiment) -> usize { Experiment::vertices(a) }
fn experiment_run(a: &Experiment, b: &Graph, c: &dyn Progress) -> Result<Run, Error> { Experiment::run(a, b, c) }
fn experiment_report(a: &Experiment, b: &Graph, c: &Run, d: &str, e: &dyn Progress) -> Result<String, Error> { Experiment::report(a, b, c, d, e) }

is!(GraphSize: Copy + Debug + Eq + Send + Serialize + Sync);
has!(GraphSize { vertices: usize, edges: usize });

is!(Method: Copy + Debug + Default + Eq + Named + Send + Sync);
fn method_variants(a: Method) {
    match a {
        Method::Cascade | Method::Reflections => {}
        _ => {}
    }
}

#[derive(Clone, Copy, PartialEq)]
struct OwnNamed;
impl Named for OwnNamed {
    const KIND: &'static str = "";
    const NAMES: &'static [(&'static str, Self)] = &[];
}
fn named_name(a: OwnNamed) -> &'static str { OwnNamed::name(a) }
fn named_from_name(a: &str) -> Result<OwnNamed, Error> { OwnNamed::from_name(a) }

is!(Options: Clone + Debug + Default + PartialEq + Send + Sync);
has!(Options {
    problem: Problem,
    model: Model,
    max_edges: Option<u64>,
    shuffle: Option<u64>,
    algorithm: Method,
    engine: Engine,
    plan: PlanOptions,
    shots: Option<u64>,
    seed: u64,
    trace: bool,
});
fn options_check(a: &Options) -> Result<(), Error> { Options::check(a) }

is!(Output: Clone + Debug + Eq + Send + Serialize + Sync);
fn output_variants(a: Output) {
    match a {
        Output::Edges(b) => take::<Vec<[String; 2]>>(b),
        Output::Verdict(b) => take::<bool>(b),
        _ => {}
    }
}
fn output_new(a: &Solution, b: &Graph) -> Output { Output::new(a, b) }

is!(Quantized<'static, u8>: Send + Sync);
fn quantized_new<'a, O: Clone + Ord + Hash + Send>(a: Algorithm<'a, O>, b: &Options, c: &dyn Progress) -> Result<Quantized<'a, O>, Error> { Quantized::new(a, b, c) }
fn quantized_plan<'a, O: Clone + Ord + Hash + Send>(a: &Quantized<'a, O>) -> figures::Plan { Quantized::plan(a) }
fn quantized_set_sampling<'a, O: Clone + Ord + Hash + Send>(a: &mut Quantized<'a, O>, b: Option<u64>, c: u64) -> Result<(), Error> { Quantized::set_sampling(a, b, c) }
fn quantized_run<'a, O: Clone + Ord + Hash + Send>(a: &Quantized<'a, O>, b: &dyn Input, c: &dyn Progress) -> Result<QuantizedRun<O>, Error> { Quantized::run(a, b, c) }

is!(QuantizedRun<u8>: Clone + Debug + PartialEq + Send + Sync);
has!(QuantizedRun<u8> { figures: Figures, measurement: Measurement<u8>, classical_output: u8 });

is!(Readout: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Readout {
    problem: &'static str,
    plan: figures::Plan,
    promise_kept: bool,
    outcomes: BTreeMap<String, Option<Output>>,
    expected: BTreeMap<String, f64>,
});

is!(Run: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Run {
    graph: GraphSize,
    problem: &'static str,
    figures: Figures,
    output: Option<Output>,
    matching: Option<Vec<[String; 2]>>,
    is_maximum: Option<bool>,
    measurement: Measurement<Solution>,
});
