//! The engines of the walk, on one core: `cargo bench --bench walk`.

#![expect(missing_docs, reason = "criterion's macros define public functions")]

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use qmatch::graph::Family;
use qmatch::sim::walk::{Plan, PlanOptions, Sampling, path};
use qmatch::tree::{Algorithm, Bits, Bounds, Shape, Unwatched};
use qmatch::{Construction, Engine, Experiment, Options};

/// Node-steps a second. The pulse is far longer than the path's delay, so the tuned form gains
/// nothing from its window, and little from the Fourier basis. Target: 4 times the plain form.
fn path_kernel(criterion: &mut Criterion) {
    const NODES: usize = 420;
    let parity = Algorithm::new(Shape::bits(NODES), Bounds::new(NODES as u64, 21), |input| {
        (0..NODES).try_fold(false, |odd, index| Ok(odd ^ input.bit(index, false)?))
    });
    let input = Bits((0..NODES).map(|index| index % 20 == 0).collect());
    for order in [1, 2, 3] {
        let mut options = PlanOptions::default();
        (options.pulse, options.order) = (Some(8000), Some(order));
        let plan = Plan::new(&parity, &options, &Unwatched).unwrap();
        let tuned =
            || path::run(&parity, &plan, &input, Sampling { shots: 0, seed: 0 }, &Unwatched);
        let steps = tuned().unwrap().arrival.len();

        let mut group = criterion.benchmark_group(format!("path kernel, order {order}"));
        group.throughput(Throughput::Elements((NODES * steps) as u64)).sample_size(10);
        group.bench_function("tuned", |bencher| bencher.iter(tuned));
        group.bench_function("plain", |bencher| {
            bencher.iter(|| {
                let mut walk = path::Walk::new(&parity, &plan, &input).unwrap();
                (0..steps).map(|_| walk.step().powi(2)).sum::<f64>()
            });
        });
    }
}

/// Planning, and then 1,024 shots under that plan.
fn runs(criterion: &mut Criterion) {
    let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for (name, n, engine, algorithm) in [
        ("path", 12, Engine::Path, Construction::Cascade),
        ("path", 100, Engine::Path, Construction::Cascade),
        ("full", 6, Engine::Full, Construction::Cascade),
        ("reflections", 6, Engine::Full, Construction::Reflections),
    ] {
        let graph = Family::Gnp { n, p: 3.0 / n as f64, seed: 0 }.build().unwrap();
        let mut options = Options::default();
        (options.engine, options.algorithm) = (engine, algorithm);
        let plan = || Experiment::new(n, &options, &Unwatched).unwrap();
        let experiment = plan();

        let mut group = criterion.benchmark_group(format!("{name}, {n} vertices"));
        group.sample_size(10).bench_function("plan", |bencher| bencher.iter(plan));
        group.bench_function("run", |bencher| {
            bencher.iter(|| one_core.install(|| experiment.run(&graph, &Unwatched)));
        });
    }
}

criterion_group!(benches, path_kernel, runs);
criterion_main!(benches);
