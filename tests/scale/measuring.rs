//! What a row holds, and what is fitted to the rows.

use approx::assert_relative_eq;
use qmatch::Named;
use qmatch::matching::Problem;
use serde_json::{Value, json};

use crate::support::{Expect, qmatch};
use crate::{column, results};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn a_row_holds_the_figures_of_a_run_on_its_graph() {
    for plan in
        ["", "--model list --shuffle 2 --error 0.1", "--weights fixed:30 --budget 45 --pulse 20"]
    {
        let sweep = results(&format!("--family sparse --sizes 13 --seeds 1 --seed 5 {plan}"));
        let row = &sweep["rows"][0];
        let graph = row["graph"].as_str().unwrap();
        let run = qmatch(&format!("run {graph} --shots 1 {plan}")).json();
        for (field, pointer) in [
            ("edges", "/graph/edges"),
            ("queries", "/classical/queries"),
            ("wrong_guesses", "/classical/wrong_guesses"),
            ("iterations", "/classical/iterations"),
            ("pulse", "/plan/pulse"),
            ("oracle_calls", "/quantum/mean_calls_on_success"),
            ("success_probability", "/quantum/success_probability"),
        ] {
            let expected = number(run.pointer(pointer).unwrap());
            assert_relative_eq!(number(&row[field]), expected, max_relative = 1e-9);
        }
        assert_eq!(row["budget_for_two_thirds"], run["quantum"]["budget_for_two_thirds"]);
    }
}

#[test]
fn the_calls_are_those_of_the_whole_state_vector() {
    let row = &results("--family cycle --sizes 5")["rows"][0];
    for (field, weights) in [("oracle_calls", "adaptive"), ("balanced_calls", "balanced")] {
        let run = qmatch(&format!("run cycle:5 --engine full --weights {weights}")).json();
        let expected = number(&run["quantum"]["mean_calls_on_success"]);
        assert_relative_eq!(number(&row[field]), expected, max_relative = 1e-9);
    }
}

#[test]
fn shots_are_drawn_only_on_request_and_are_those_of_a_run() {
    let sweep = |more| results(&format!("--family hub --sizes 18 {more}"))["rows"][0].clone();
    assert_eq!(sweep("")["sampled_calls"], Value::Null);
    let row = sweep("--shots 200 --seed 4");
    let run = qmatch("run hub:2 --shots 200 --seed 4").json();
    assert_eq!(row["sampled_calls"], run["quantum"]["oracle_calls"]["mean"]);
    assert_eq!(row["sampled_success"], run["quantum"]["maximum_fraction"]);
}

#[test]
fn the_hard_family_follows_the_law_and_the_baseline_does_not() {
    let sweep = results("--family hub --sizes 6,160,220,470");
    assert_eq!(column(&sweep, "vertices"), [6.0, 168.0, 216.0, 468.0]);
    let (calls, law) = (column(&sweep, "oracle_calls"), column(&sweep, "sqrt_ti"));
    let ratios: Vec<f64> = calls.iter().zip(law).map(|(calls, law)| calls / law).collect();
    assert!(ratios.is_sorted_by(|a, b| a > b) && (1.0..1.1).contains(&ratios[3]), "{ratios:?}");

    let fit = &sweep["fits"]["hub"];
    assert_eq!(fit["fitted_from"], 168);
    for (name, expected) in [
        ("exponent_in_n", 1.65..1.75),
        ("exponent_in_sqrt_ti", 0.95..1.0),
        ("balanced_exponent", 1.9..2.0),
        ("queries_exponent", 1.9..2.0),
        ("wrong_guesses_exponent", 1.4..1.5),
        ("iterations_exponent", 0.4..0.5),
    ] {
        let (exponent, interval) = (number(&fit[name]), &fit["intervals"][name]);
        assert!(expected.contains(&exponent), "{name} is {exponent}");
        assert!(number(&interval[0]) < exponent && exponent < number(&interval[1]));
    }
}

#[test]
fn the_crossover_is_named_or_its_absence() {
    let crossover = |options: &str| {
        let sweep = results(options);
        sweep["fits"].as_object().unwrap().values().next().unwrap()["crossover"].clone()
    };
    let cases = [
        ("--family star --sizes 2,3,12,14", json!(3), json!(12)),
        ("--family star --sizes 12,14", Value::Null, json!(12)),
        ("--family path --sizes 4,14", json!(14), Value::Null),
        // Few calls, but only because nearly every run is cut off.
        ("--family star --sizes 12,14 --budget 20", json!(14), Value::Null),
    ];
    for (options, last_loss, wins_from) in cases {
        assert_eq!(crossover(options), json!({"last_loss": last_loss, "wins_from": wins_from}));
    }
}

#[test]
fn only_random_families_are_repeated_and_the_order_of_options_is_lost() {
    let sweep = results("--family sparse:3 --family hub,sparse --sizes 9,6,7,9 --seeds 2 --seed 7");
    assert_eq!(sweep, results("--family hub --family sparse --sizes 6,7,9 --seeds 2 --seed 7"));
    assert_eq!(column(&sweep, "vertices"), [6.0, 6.0, 6.0, 7.0, 7.0, 9.0, 9.0]);
    assert_eq!(column(&sweep, "seed"), [0.0, 7.0, 8.0, 7.0, 8.0, 7.0, 8.0]);
    assert_eq!(sweep["fits"]["hub"]["exponent_in_n"], Value::Null);
}

#[test]
fn every_standard_family_runs_for_every_problem_in_both_models() {
    for (problem, _) in Problem::NAMES {
        for model in ["matrix", "list"] {
            let sweep =
                results(&format!("--sizes 2,6 --seeds 1 --model {model} --problem {problem}"));
            assert_eq!(
                sweep["fits"].as_object().unwrap().len(),
                if model == "list" { 11 } else { 9 }
            );
            let successes = column(&sweep, "success_probability");
            assert!(successes.iter().all(|&success| success >= 2.0 / 3.0), "{problem} {model}");
        }
    }
}

#[test]
fn lists_win_on_dense_graphs_without_a_perfect_matching_and_not_by_retests() {
    let sweep = results("--model list --family unbalanced,two-cliques,cycle-clique --sizes 258");
    let wins = |family: &str| sweep["fits"][family]["crossover"]["wins_from"] == 258;
    assert!(wins("unbalanced") && wins("two-cliques") && !wins("cycle-clique"));
    assert!(column(&sweep, "oracle_calls")[0] < column(&sweep, "queries")[0]);
}

#[test]
fn a_range_sweeps_the_edges_at_one_size() {
    let folder = tempfile::tempdir().unwrap();
    let sweep =
        crate::scale(&folder, "--model list --family unbalanced:0.1..0.3 --sizes 40 --out .")
            .json();
    assert_eq!(column(&sweep, "edges"), [4.0 * 36.0, 8.0 * 32.0, 12.0 * 28.0]);
    assert!(crate::files(&folder)["scale-edges.svg"].contains("unbalanced, n = 40"));
}
