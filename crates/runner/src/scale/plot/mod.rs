//! What each plot shows. A point is the mean over the seeds of one size.

mod axis;
mod figure;
mod files;

use plotters::style::RGBColor;
use qmatch_tree::Model;

use super::family::Family;
use super::fit::{
    BALANCED, CALLS, Column, EDGES, ITERATIONS, QUERIES, RATIO, RIVAL, SQRT_TI, VERTICES,
    WORST_CASE, WRONG_GUESSES, by_size, mean, with_margin,
};
use super::{Fit, Results, Row};
use crate::Named;
use axis::Scale;
use figure::{Curve, Figure, Guide, Marker, Panel, Pen};

/// Okabe and Ito's colours for colour-blind readers, less the yellow, and three more.
const COLOURS: [u32; 9] =
    [0xd55e00, 0x0072b2, 0x009e73, 0x56b4e9, 0xcc79a7, 0xe69f00, 0x6a3d9a, 0x7f7f19, 0x7a4a2b];
const MARKERS: [Marker; 4] = [
    &[(-2, -5), (2, -5), (5, -2), (5, 2), (2, 5), (-2, 5), (-5, 2), (-5, -2)],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (5, 4), (-5, 4)],
    &[(0, -6), (5, 0), (0, 6), (-5, 0)],
];
const CLASSICAL: Pen = Pen(RGBColor(0x1f, 0x24, 0x2b), MARKERS[1]);
const BASELINE: Pen = Pen(RGBColor(0x7d, 0x87, 0x93), MARKERS[3]);

const POWERS: [Guide; 3] = [
    Guide("n^{2}", |n| n * n),
    Guide("n^{1.75}", |n| n.powf(1.75)),
    Guide("n^{1.5}", |n| n.powf(1.5)),
];
const BUDGET: Column = |row| row.budget_for_two_thirds.map(|calls| calls as f64);
const N: &str = "vertices n";

/// Every figure, whether or not the rows have anything for it.
fn figures(results: &Results) -> Vec<Figure> {
    let Some((first, _)) = results.families().next() else { return Vec::new() };
    let footer =
        format!("qmatch scale: {}. Points are means over seeds.", first[0].asked().options);
    let figure = |name, title, subtitle, panels| Figure {
        name,
        title,
        subtitle,
        footer: footer.clone(),
        panels,
    };
    vec![
        figure(
            "law",
            "Oracle calls against √(TI)",
            "The classical run makes T queries, and guesses I of the answers wrongly",
            law(results, first),
        ),
        figure(
            "calls",
            "Oracle calls and classical queries against the size of the graph",
            "Calls are the exact mean of the runs that succeed; slopes have 95% intervals",
            results.families().map(|(rows, fit)| growth(rows, fit)).collect(),
        ),
        figure(
            "budget",
            "The least budget for success with probability 2/3",
            "From the exact distribution of the calls on each graph",
            budget(results),
        ),
        figure(
            "edges",
            "Oracle calls against the edges, at one size",
            "The paper's bound for lists is n^{0.75}·√(m + n), up to a constant",
            edges(results),
        ),
        figure(
            "guesses",
            "Wrong guesses against n^{1.5}",
            "Queries of the classical run that were not answered as guessed",
            vec![guesses(results)],
        ),
        figure(
            "iterations",
            "Gabow's iterations against √n",
            "Each augments along a maximal set of shortest paths",
            vec![iterations(results)],
        ),
    ]
}

fn law(results: &Results, first: &[Row]) -> Vec<Panel> {
    // A step in the list model takes two calls.
    let (diagonal, level) = if is_list(first) {
        (Guide("2√(TI)", |x| 2.0 * x), Guide("", |_| 2.0))
    } else {
        (Guide("√(TI)", |x| x), Guide("", |_| 1.0))
    };
    let mut calls = Panel {
        title: "Calls, from the simulated evolution".into(),
        note: slopes(results, |fit| {
            (fit.exponents.exponent_in_sqrt_ti, fit.intervals.exponent_in_sqrt_ti)
        }),
        ..all_families(results, ("√(TI)", SQRT_TI), ("mean oracle calls", CALLS), &[diagonal])
    };
    let label = format!("{}, balanced", first[0].task.family);
    calls.curves.push(curve(label, BASELINE, first, SQRT_TI, BALANCED));
    let ratios = Panel {
        title: "Their ratio to √(TI)".into(),
        note: "flat where the law holds".into(),
        ..all_families(results, (N, VERTICES), ("calls / √(TI)", RATIO), &[level])
    };
    vec![calls, ratios]
}

fn growth(rows: &[Row], fit: &Fit) -> Panel {
    let Fit { exponents, intervals, crossover, .. } = fit;
    let calls = with_margin(exponents.exponent_in_n, intervals.exponent_in_n);
    let queries = with_margin(exponents.queries_exponent, intervals.queries_exponent);
    let note =
        calls.zip(queries).map(|(calls, queries)| format!("slopes: calls {calls}, T {queries}"));
    let mut curves = vec![
        curve("quantum calls".into(), pen(0), rows, VERTICES, CALLS),
        curve("classical, T".into(), CLASSICAL, rows, VERTICES, QUERIES),
        curve("balanced".into(), BASELINE, rows, VERTICES, BALANCED),
    ];
    // With lists T counts retests, so the rival is what the classical run reads.
    if is_list(rows) {
        curves.insert(1, curve("classical, slots read".into(), pen(1), rows, VERTICES, RIVAL));
        curves.push(curve("read all, 2m + n".into(), pen(2), rows, VERTICES, WORST_CASE));
    }
    Panel {
        title: format!("{}: {crossover}", rows[0].task.family),
        note: note.unwrap_or_default(),
        labels: [N, "calls or queries"],
        scale: Scale::Log,
        curves,
        guides: POWERS.into(),
    }
}

/// A panel for each kind of family that has several parameters at the largest size.
fn edges(results: &Results) -> Vec<Panel> {
    let paper: Column =
        |row| Some(VERTICES(row)?.powf(0.75) * (EDGES(row)? + VERTICES(row)?).sqrt());
    let stem = |rows: &[Row]| rows[0].task.family.parse().map_or("", Family::stem);
    let largest: Vec<&[Row]> =
        results.families().filter_map(|(rows, _)| by_size(rows).last()).collect();
    let alike =
        |a: &&[Row], b: &&[Row]| (stem(a), a[0].task.vertices) == (stem(b), b[0].task.vertices);
    let panel = |kind: &[&[Row]]| {
        let mut kind = kind.to_vec();
        kind.sort_by_key(|rows| rows.iter().map(|row| row.edges).sum::<usize>());
        let along = |label: &str, pen, y| {
            let points =
                kind.iter().flat_map(|rows| curve(String::new(), pen, rows, EDGES, y).points);
            Curve { label: label.into(), pen, points: points.collect() }
        };
        let rival = if is_list(kind[0]) { "classical, slots read" } else { "classical, T" };
        Panel {
            title: format!("{}, n = {}", stem(kind[0]), kind[0][0].task.vertices),
            note: String::new(),
            labels: ["edges m", "calls or queries"],
            scale: Scale::Log,
            curves: vec![
                along("quantum calls", pen(0), CALLS),
                along(rival, CLASSICAL, RIVAL),
                along("√(TI)", pen(2), SQRT_TI),
                along("n^{0.75}·√(m + n)", BASELINE, paper),
            ],
            guides: Vec::new(),
        }
    };
    largest.chunk_by(alike).filter(|kind| kind.len() > 1).map(panel).collect()
}

fn budget(results: &Results) -> Vec<Panel> {
    let share: Column = |row| Some(BUDGET(row)? / RIVAL(row)?);
    vec![
        Panel {
            title: "The budget".into(),
            note: "a run is stopped after this many calls".into(),
            ..all_families(results, (N, VERTICES), ("oracle calls", BUDGET), &POWERS[1..])
        },
        Panel {
            title: "Its ratio to the classical queries".into(),
            note: "below 1, the quantum run wins".into(),
            ..all_families(
                results,
                (N, VERTICES),
                ("budget / classical", share),
                &[Guide("", |_| 1.0)],
            )
        },
    ]
}

fn guesses(results: &Results) -> Panel {
    let x: Column = |row| Some(VERTICES(row)?.powf(1.5));
    let guides = [Guide("n^{1.5}", |x| x), Guide("n", |x| x.powf(2.0 / 3.0))];
    Panel {
        title: "Growth in n".into(),
        note: slopes(results, |fit| {
            (fit.exponents.wrong_guesses_exponent, fit.intervals.wrong_guesses_exponent)
        }),
        ..all_families(results, ("n^{1.5}", x), ("wrong guesses I", WRONG_GUESSES), &guides)
    }
}

fn iterations(results: &Results) -> Panel {
    let x: Column = |row| Some(VERTICES(row)?.sqrt());
    let bound = Guide("bound", |x| std::f64::consts::SQRT_2 * x + 2.0);
    Panel {
        scale: Scale::Linear,
        title: "No graph takes more than √(2n) + 2".into(),
        ..all_families(results, ("√n", x), ("iterations", ITERATIONS), &[bound])
    }
}

/// One of the exponents, for the first two families.
fn slopes(results: &Results, pick: impl Fn(&Fit) -> (Option<f64>, Option<[f64; 2]>)) -> String {
    let slope = |(rows, fit): (&[Row], _)| {
        let (exponent, interval) = pick(fit);
        Some(format!("{} {}", rows[0].task.family, with_margin(exponent, interval)?))
    };
    let slopes: Vec<_> = results.families().filter_map(slope).take(2).collect();
    if slopes.is_empty() { String::new() } else { format!("exponent: {}", slopes.join(", ")) }
}

/// A curve for each family, on logarithmic axes with these labels.
fn all_families(
    results: &Results,
    x: (&'static str, Column),
    y: (&'static str, Column),
    guides: &[Guide],
) -> Panel {
    let curves = results
        .families()
        .enumerate()
        .map(|(index, (rows, _))| curve(rows[0].task.family.clone(), pen(index), rows, x.1, y.1));
    Panel {
        title: String::new(),
        note: String::new(),
        labels: [x.0, y.0],
        scale: Scale::Log,
        curves: curves.collect(),
        guides: guides.into(),
    }
}

fn curve(label: String, pen: Pen, rows: &[Row], x: Column, y: Column) -> Curve {
    let plottable = |rows, column| mean(rows, column).filter(|&mean| mean > 0.0);
    let points = by_size(rows).filter_map(|rows| plottable(rows, x).zip(plottable(rows, y)));
    Curve { label, pen, points: points.collect() }
}

fn pen(index: usize) -> Pen {
    let [_, red, green, blue] = COLOURS[index % COLOURS.len()].to_be_bytes();
    Pen(RGBColor(red, green, blue), MARKERS[index % MARKERS.len()])
}

fn is_list(rows: &[Row]) -> bool {
    rows[0].task.options.model == Model::List.name()
}
