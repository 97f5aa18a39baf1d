//! What a plan certifies holds on every graph that can be found.

use qmatch::graph::{Family, Graph};
use qmatch::matching::Problem;
use qmatch::sim::walk::Budget;
use qmatch::tree::{Model, Unwatched};
use qmatch::{Experiment, Named, Options};
use rayon::prelude::*;

use crate::support::{all_graphs, climb, coded, exact, hardest_known, matching, plan, samples};

#[test]
fn twelve_vertices_take_at_most_44_calls_under_one_plan() {
    let algorithm = matching(Model::Matrix, 12);
    let plan = plan(&algorithm, |_| {});
    let exact = |graph: &Graph| exact(&algorithm, &plan, graph);
    let dearest = climb(12, 12, 4000, |graph| exact(graph).mean_calls_on_success().unwrap());
    let riskiest = climb(12, 12, 4000, |graph| -exact(graph).success_probability());
    let graphs =
        [vec![coded(12, 0), hardest_known()], samples(12, 3000), dearest, riskiest].concat();

    // Each run makes its own plan, and all come out the same.
    let runs: Vec<_> = graphs
        .par_iter()
        .map(|graph| qmatch::run(graph, &Options::default(), &Unwatched).unwrap())
        .collect();
    for run in &runs {
        let (plan, quantum) = (&run.figures.plan, &run.figures.quantum);
        assert_eq!(plan, &runs[0].figures.plan);
        assert!(
            quantum.success_probability >= plan.certified_success
                && plan.certified_success >= 2.0 / 3.0
        );
        assert!(quantum.oracle_calls.mean <= 44.0 && run.is_maximum == Some(true));
    }
    let most =
        runs.iter().filter_map(|run| run.figures.quantum.mean_calls_on_success).fold(0.0, f64::max);
    let least = runs.iter().map(|run| run.figures.quantum.success_probability).fold(1.0, f64::min);
    println!("most calls {most:.2}, least success {least:.4}");
    assert!((39.0..44.0).contains(&most), "the climb finds hard graphs: {most}");
}

#[test]
fn every_problem_model_schedule_and_budget_keeps_its_guarantee() {
    let hard = |family: Family| vec![family.build().unwrap()];
    let sizes = [
        all_graphs(4),
        samples(12, 30),
        hard(Family::CycleClique { a: 6 }),
        hard(Family::Hub { k: 4, q: 16 }),
    ];
    let cases: Vec<_> = sizes
        .iter()
        .flat_map(|graphs| Problem::NAMES.iter().map(move |&(_, problem)| (graphs, problem)))
        .collect();
    cases.into_par_iter().for_each(|(graphs, problem)| {
        let n = graphs[0].vertex_count();
        for (model, budget) in [Model::Matrix, Model::List]
            .into_iter()
            .flat_map(|m| [(m, None), (m, Some(Budget::Least))])
        {
            for weights in ["adaptive", "balanced", "fixed:200", "optimal"]
                .into_iter()
                .take(if n == 4 { 4 } else { 3 })
            {
                let mut options = Options::default();
                (options.problem, options.model, options.shots) = (problem, model, Some(1));
                (options.plan.weights, options.plan.budget) = (weights.parse().unwrap(), budget);
                options.engine = qmatch::Engine::Path;
                let experiment = Experiment::new(n, &options, &Unwatched).unwrap();
                for graph in graphs {
                    let figures = experiment.run(graph, &Unwatched).unwrap().figures;
                    let certified = figures.plan.certified_success;
                    assert!(figures.promise_kept && certified >= 2.0 / 3.0, "{figures:?}");
                    assert!(figures.quantum.success_probability >= certified - 1e-9, "{figures:?}");
                }
            }
        }
    });
}

#[test]
fn success_keeps_above_the_guarantee_at_every_error() {
    let named = |name: &str| vec![name.parse::<Family>().unwrap().build().unwrap()];
    let mut sizes: Vec<_> = (0..=6).map(all_graphs).collect();
    sizes.extend([samples(12, 40), samples(16, 10), samples(130, 4)]);
    sizes.extend(["hub:7", "star:140", "cycle-clique:16", "complete-bipartite:20:50"].map(named));
    for (model, error) in [Model::Matrix, Model::List]
        .into_iter()
        .flat_map(|model| [1.0 / 3.0, 0.01, 1e-6].map(|error| (model, error)))
    {
        for graphs in &sizes {
            let n = graphs[0].vertex_count();
            let algorithm = matching(model, n);
            let plan = plan(&algorithm, |options| options.error = error);
            assert!(plan.certified_success() >= 1.0 - error, "{plan:?}");
            let success = |graph: &Graph| exact(&algorithm, &plan, graph).success_probability();
            let climbed = if (12..=16).contains(&n) {
                climb(n, 2, 400, |graph| -success(graph))
            } else {
                Vec::new()
            };
            let least = graphs.par_iter().chain(&climbed).map(success).reduce(|| 1.0, f64::min);
            assert!(least >= plan.certified_success() - 1e-13, "{model:?} {n} {error}: {least}");
        }
    }
}

#[test]
fn the_calls_follow_each_graphs_own_cost() {
    let cases = [
        ("path:2048", Model::Matrix, 1.0 / 3.0, 1_000.0),
        ("gnp:2048:0.5", Model::Matrix, 1.0 / 3.0, 2_700.0),
        ("star:2048", Model::Matrix, 1.0 / 3.0, 12_000.0),
        ("hub:25", Model::Matrix, 1.0 / 3.0, 123_500.0),
        ("gnp:512:0.00586", Model::List, 1.0 / 3.0, 7_000.0),
        ("complete-bipartite:192:320", Model::List, 1.0 / 3.0, 29_000.0),
        ("gnp:12:0.2", Model::Matrix, 1e-6, 100.0),
        ("gnp:256:0.012", Model::Matrix, 1e-6, 6_500.0),
        ("path:2048", Model::Matrix, 1e-4, 1_500.0),
    ];
    cases.into_par_iter().for_each(|(name, model, error, most)| {
        let graph = name.parse::<Family>().unwrap().build().unwrap();
        let algorithm = matching(model, graph.vertex_count());
        let plan = plan(&algorithm, |options| options.error = error);
        let measured = exact(&algorithm, &plan, &graph);
        assert!(measured.success_probability() >= plan.certified_success());
        assert!(plan.certified_success() >= 1.0 - error);
        assert!(measured.mean_calls_on_success().unwrap() <= most, "{name}");
    });
}

#[test]
fn small_matrices_and_any_given_pulse_keep_one_stage_of_order_one() {
    let is_basic = |plan: qmatch::sim::walk::Plan, prior: f64| {
        (plan.order(), plan.stages().len()) == (1, 1) && plan.schedule().prior() >= Some(prior)
    };
    for (&(_, problem), n) in
        Problem::NAMES.iter().flat_map(|named| (0..=16).map(move |n| (named, n)))
    {
        assert!(is_basic(plan(&problem.algorithm(Model::Matrix, n, None), |_| {}), 2.0));
    }
    let lists = matching(Model::List, 100);
    assert!(is_basic(
        plan(&lists, |options| (options.pulse, options.error) = (Some(50), 1e-6)),
        100.0
    ));
    assert!(!is_basic(plan(&lists, |_| {}), 2.0));
}

#[test]
fn a_promise_shortens_the_pulse_and_is_reported_when_broken() {
    let petersen = Family::Petersen.build().unwrap();
    let run = |model, max_edges, weights: &str| {
        let mut options = Options::default();
        (options.model, options.max_edges, options.plan.weights) =
            (model, max_edges, weights.parse().unwrap());
        qmatch::run(&petersen, &options, &Unwatched).unwrap().figures
    };
    let [free, kept, broken] =
        [None, Some(15), Some(14)].map(|edges| run(Model::List, edges, "adaptive"));
    assert!(kept.plan.pulse < free.plan.pulse && kept.promise_kept && !broken.promise_kept);
    let misses = run(Model::Matrix, None, "adaptive").classical.wrong_guesses;
    assert!(run(Model::Matrix, None, &format!("fixed:{misses}")).promise_kept);
    assert!(!run(Model::Matrix, None, &format!("fixed:{}", misses - 1)).promise_kept);
}
