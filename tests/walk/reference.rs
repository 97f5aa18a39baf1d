//! Values worked out independently of the engines.

use std::f64::consts::PI;

use approx::assert_abs_diff_eq;
use num_complex::Complex64;
use qmatch::graph::Family;
use qmatch::matching::Adjacency;
use qmatch::sim::walk::{Explicit, Plan, path};
use qmatch::tree::{Algorithm, Input, Model, Unwatched};

use crate::support::{Answers, NO_SHOTS, matching, plan, samples};

/// The adaptive cost of each answer, where `1` is a miss.
fn costs(n: usize, answers: &str) -> Vec<f64> {
    let (mut hits, mut misses) = (n as f64, n as f64 / 2.0);
    let cost = |answer| {
        let d = 0.5 * (hits / misses).max(1.0).sqrt();
        *(if answer == '1' { &mut misses } else { &mut hits }) += 1.0;
        if answer == '1' { d } else { 0.25 / d }
    };
    answers.chars().map(cost).collect()
}

/// ∫ |W(ω)|² ∏ 1/(1 + (2c·tan(ω/2))^2k) dω/2π.
fn closed_form(k: i32, pulse: usize, costs: &[f64]) -> f64 {
    let shape: Vec<f64> =
        (1..=pulse).map(|t| (PI * t as f64 / (pulse + 1) as f64).sin().powi(k)).collect();
    let norm: f64 = shape.iter().map(|w| w * w).sum();
    let at = |omega: f64| {
        let spectrum: Complex64 =
            (0..).zip(&shape).map(|(t, w)| w * Complex64::cis(omega * f64::from(t))).sum();
        let loss: f64 =
            costs.iter().map(|c| 1.0 + (2.0 * c * (omega / 2.0).tan()).powi(2 * k)).product();
        spectrum.norm_sqr() / norm / loss
    };
    (0..1000).map(|i| at(PI * (f64::from(i) + 0.5) / 1000.0)).sum::<f64>() / 1000.0
}

/// L as the schedule has it. The tree is kept thin by stopping at any other answer.
fn path_cost(input: &Answers<'_>, plan: &Plan) -> f64 {
    let Answers(n, answers) = *input;
    let thin = Algorithm::new(input.shape(), input.reader().bounds(), |queries| {
        for (cell, answer) in (1..).zip(answers.chars()) {
            if queries.edge(cell / n, cell % n)? != (answer == '1') {
                return Ok(false);
            }
        }
        Ok(true)
    });
    let explicit = Explicit::build(&thin, 0.0, &Unwatched).unwrap();
    let leaf = explicit.tree().leaf(input);
    assert_eq!(explicit.output(leaf), Some(&true));
    plan.schedule().path_costs(explicit.tree())[leaf]
}

#[test]
fn higher_orders_give_the_reference_values() {
    let table = [
        (1.0 / 3.0, 1, 19, 0.747545790, 40.497760),
        (0.1, 2, 17, 0.970976816, 53.552591),
        (0.01, 2, 35, 0.997943960, 61.854670),
        (1e-3, 2, 64, 0.999801518, 76.173429),
        (1e-6, 4, 87, 0.999999990, 125.489483),
        (1e-9, 5, 145, 1.0, 174.087873),
    ];
    let answers = "001".repeat(22);
    let input = Answers(12, &answers);
    for (error, order, pulse, success, calls) in table {
        let given =
            plan(&input.reader(), |options| (options.error, options.order) = (error, Some(order)));
        let measured = input.run(&given);
        assert_eq!(given.pulse(), pulse);
        assert_abs_diff_eq!(measured.success_probability(), success, epsilon = 1e-9);
        assert_abs_diff_eq!(measured.mean_calls_on_success().unwrap(), calls, epsilon = 1e-6);

        // At error 0.1 order 1 is just ahead, on this path as on the dearest.
        let chosen = plan(&input.reader(), |options| options.error = error);
        assert_eq!(chosen.order(), if error == 0.1 { 1 } else { order });
        assert!(input.run(&chosen).mean_calls_on_success().unwrap() < calls + 1e-6);
    }
}

#[test]
fn patterns_of_answers_give_the_reference_values() {
    let table = [
        (4, "000000".into(), 5, 1.711420, 0.876561521, 3.771869, 5),
        (4, "10011".into(), 5, 2.846897, 0.717448080, 4.800717, 7),
        (12, "0".repeat(66), 19, 13.256618, 0.939111326, 22.309897, 24),
        (12, "1".repeat(6), 19, 3.621439, 0.952194742, 12.612146, 15),
        (12, "001".repeat(22), 19, 31.531548, 0.747545790, 40.497760, 46),
    ];
    for (n, answers, pulse, length, success, calls, budget) in table {
        let input = Answers(n, &answers);
        let plan = plan(&input.reader(), |_| {});
        let measured = input.run(&plan);
        assert_eq!((plan.pulse(), measured.least_budget(2.0 / 3.0)), (pulse, Some(budget)));
        assert_abs_diff_eq!(path_cost(&input, &plan), length, epsilon = 1e-6);
        assert_abs_diff_eq!(measured.success_probability(), success, epsilon = 1e-9);
        assert_abs_diff_eq!(measured.mean_calls_on_success().unwrap(), calls, epsilon = 1e-6);
    }
}

#[test]
fn the_certified_pulses_are_the_reference_ones() {
    let pulses = |error| {
        [4, 6, 8, 12, 16].map(|n| {
            plan(&matching(Model::Matrix, n), |options| {
                (options.error, options.order) = (error, Some(1))
            })
            .pulse()
        })
    };
    assert_eq!(pulses(1.0 / 3.0), [5, 8, 12, 19, 26]);
    assert_eq!(pulses(0.1), [13, 20, 27, 43, 60]);
}

#[test]
fn success_has_its_closed_form() {
    let hub = Family::Hub { k: 5, q: 25 }.build().unwrap();
    for graph in [samples(6, 5), samples(12, 10), vec![hub]].concat() {
        for (model, k) in
            [Model::Matrix, Model::List].into_iter().flat_map(|model| [1, 2, 5].map(|k| (model, k)))
        {
            let (algorithm, input) =
                (matching(model, graph.vertex_count()), Adjacency::new(&graph, model));
            let plan = plan(&algorithm, |options| {
                (options.pulse, options.order) = (Some(2 * graph.vertex_count()), Some(k))
            });
            let answers = algorithm.run(&input).unwrap().transcript.answers();
            let measured = path::run(&algorithm, &plan, &input, NO_SHOTS, &Unwatched).unwrap();
            let expected =
                closed_form(k as i32, plan.pulse(), &costs(graph.vertex_count(), &answers));
            assert_abs_diff_eq!(measured.success_probability(), expected, epsilon = 1e-11);
        }
    }
}
