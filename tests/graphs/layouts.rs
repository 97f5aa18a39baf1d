//! Seeded random graphs, written in each layout of a table and read back.

use std::collections::BTreeSet;

use qmatch_graph::Graph;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::reading::{File, file};

const ROUNDS: u64 = 300;
const PEOPLE: [&str; 9] = ["Ash", "Zoë", "Bo Li", "Cedar", "Dale", "Ян", "Fir", "O'Gum", "Hazel"];
const JOBS: [&str; 7] = ["Cook", "Clerk", "Night shift", "Mon", "P3", "Driver", "Étage 2"];
const MARKS: [[&str; 2]; 9] = [
    ["0", "1"],
    ["", "1"],
    ["", "x"],
    ["-", "X"],
    ["", "✓"],
    ["✗", "✔️"],
    ["no", "yes"],
    ["N", "Y"],
    ["FALSE", "TRUE"],
];

type Cells = Vec<Vec<String>>;

/// The vertices and the edges, by their labels.
type Labelled = (BTreeSet<String>, BTreeSet<[String; 2]>);

fn labelled(
    vertices: impl IntoIterator<Item = impl ToString>,
    edges: impl IntoIterator<Item = [impl ToString; 2]>,
) -> Labelled {
    let sorted = |[u, v]: [String; 2]| if u < v { [u, v] } else { [v, u] };
    let edges = edges.into_iter().map(|ends| sorted(ends.map(|end| end.to_string())));
    (vertices.into_iter().map(|vertex| vertex.to_string()).collect(), edges.collect())
}

#[track_caller]
fn assert_reads(file: &File, expected: &Labelled) {
    let graph: Graph = file.loaded().graph;
    let edges = graph.edges().map(|(u, v)| [graph.label(u), graph.label(v)]);
    let found = labelled((0..graph.vertex_count()).map(|v| graph.label(v)), edges);
    assert_eq!(&found, expected, "\n{}", file.text());
}

fn seeded() -> impl Iterator<Item = ChaCha8Rng> {
    (0..ROUNDS).map(ChaCha8Rng::seed_from_u64)
}

fn saved(cells: &Cells, rng: &mut ChaCha8Rng) -> File {
    let (before, between, after) =
        *[("", ",", ""), ("", ";", ""), ("", "\t", ""), ("| ", " | ", " |")].choose(rng).unwrap();
    file(
        cells
            .iter()
            .map(|row| format!("{before}{}{after}\n", row.join(between)))
            .collect::<String>(),
    )
}

/// Who can do what. Someone can do two things, and someone cannot do everything.
struct Roster {
    people: Vec<String>,
    jobs: Vec<String>,
    can: Vec<Vec<bool>>,
}

impl Roster {
    fn new(rng: &mut ChaCha8Rng) -> Self {
        let mut some = |names: &[&str]| -> Vec<String> {
            let count = rng.random_range(3..=names.len());
            names.choose_multiple(rng, count).map(|&name| name.into()).collect()
        };
        let (people, jobs) = (some(&PEOPLE), some(&JOBS));
        let mut row = |_| jobs.iter().map(|_| rng.random_bool(0.4)).collect();
        let mut can: Vec<Vec<bool>> = people.iter().map(&mut row).collect();
        can[1][..3].copy_from_slice(&[true, true, false]);
        Self { people, jobs, can }
    }

    fn pairs(&self) -> Vec<[&String; 2]> {
        let all = self.people.iter().zip(&self.can).flat_map(|(person, can)| {
            self.jobs.iter().zip(can).filter(|(_, can)| **can).map(move |(job, _)| [person, job])
        });
        all.collect()
    }

    fn graph(&self) -> Labelled {
        labelled(self.people.iter().chain(&self.jobs), self.pairs())
    }

    /// A grid with a random choice of marks, totals, remarks, title and place for the names.
    fn grid(&mut self, rng: &mut ChaCha8Rng) -> Cells {
        let [no, yes] = *MARKS.choose(rng).unwrap();
        let marks =
            |can: &Vec<bool>| can.iter().map(|&can| if can { yes } else { no }.into()).collect();
        let mut cells: Cells =
            [self.jobs.clone()].into_iter().chain(self.can.iter().map(marks)).collect();
        let count =
            |marks: &mut dyn Iterator<Item = &bool>| marks.filter(|can| **can).count().to_string();
        let (numbered, last, summed) =
            (rng.random_bool(0.3), rng.random_bool(0.25), rng.random_bool(0.3));
        if numbered && !last {
            let first = *[0, 1, 101].choose(rng).unwrap();
            self.people = (first..first + self.people.len()).map(|id| id.to_string()).collect();
        }
        if summed {
            let sum = |j| count(&mut self.can.iter().map(|can| &can[j]));
            cells.push((0..self.jobs.len()).map(sum).collect());
        }
        let mut add = |front: bool, top: &str, body: Vec<String>, bottom: &str| {
            for (row, cell) in
                cells.iter_mut().zip([vec![top.into()], body, vec![bottom.into()]].concat())
            {
                row.insert(if front { 0 } else { row.len() }, cell);
            }
        };
        if rng.random_bool(0.3) {
            let sums = self.can.iter().map(|can| count(&mut can.iter())).collect();
            add(
                false,
                ["Total", "Sum"].choose(rng).unwrap(),
                sums,
                &self.pairs().len().to_string(),
            );
        }
        let corners: &[&str] = if last { &["Name", "Worker"] } else { &["", "Name", "id", "Who"] };
        add(!last, corners.choose(rng).unwrap(), self.people.clone(), "Total");
        if rng.random_bool(0.3) {
            let remark = |_| ["", "ok", "away in May"].choose(rng).unwrap().to_string();
            add(false, "Remarks", self.people.iter().map(remark).collect(), "");
        }
        if rng.random_bool(0.2) {
            let title = ["Roster".into()].into_iter().chain(std::iter::repeat(String::new()));
            cells.insert(0, title.take(cells[0].len()).collect());
        }
        cells
    }
}

#[test]
fn grids() {
    for mut rng in seeded().chain(seeded().map(|mut rng| ChaCha8Rng::from_rng(&mut rng))) {
        let mut roster = Roster::new(&mut rng);
        assert_reads(&saved(&roster.grid(&mut rng), &mut rng), &roster.graph());
    }
}

#[test]
fn a_bad_cell_anywhere_in_a_grid_is_refused_by_its_place() {
    for mut rng in seeded() {
        let mut roster = Roster::new(&mut rng);
        let mut cells = roster.grid(&mut rng);
        let job = roster.jobs.choose(&mut rng).unwrap();
        let header = cells.iter().position(|row| row.contains(job)).unwrap();
        let column = cells[header].iter().position(|cell| cell == job).unwrap();
        let row = header + rng.random_range(1..=roster.people.len());
        let bad = *["?", "#DIV/0!", "#REF!"].choose(&mut rng).unwrap();
        cells[row][column] = bad.into();
        let cause =
            format!("expected a number or a mark in the matrix, found {bad:?} in column {job:?}");
        saved(&cells, &mut rng).fails(&format!("line {}: {cause}", row + 1));
    }
}

#[test]
fn preference_lists() {
    for mut rng in seeded() {
        let roster = Roster::new(&mut rng);
        let pairs = roster.pairs();
        let expected =
            labelled(roster.people.iter().chain(pairs.iter().map(|[_, job]| *job)), pairs.clone());
        let list = |person: &String| {
            let mut jobs: Vec<_> = pairs
                .iter()
                .filter(|[p, _]| *p == person)
                .map(|[_, job]| job.to_string())
                .collect();
            jobs.shuffle(&mut rng);
            jobs.resize(roster.jobs.len(), String::new());
            [vec![person.clone()], jobs].concat()
        };
        let mut cells: Cells = roster.people.iter().map(list).collect();
        let stem = ["Choice ", "pref_", "Option"].choose(&mut rng).unwrap();
        let titles = (1..=roster.jobs.len()).map(|rank| format!("{stem}{rank}"));
        cells.insert(0, ["Student".into()].into_iter().chain(titles).collect());
        assert_reads(&saved(&cells, &mut rng), &expected);
        cells[0] = ["Who", "Likes", "Also"].map(String::from).into();
        assert_reads(&saved(&cells, &mut rng).with("format adjlist").with("header yes"), &expected);
    }
}

/// A connected graph on 0..n, with its edges in a random order.
fn connected(rng: &mut ChaCha8Rng) -> (usize, Vec<[usize; 2]>) {
    let n = rng.random_range(5..14);
    let mut edges: BTreeSet<_> = (1..n).map(|v| [rng.random_range(0..v), v]).collect();
    edges.extend((0..n).flat_map(|v| (0..v).map(move |u| [u, v])).filter(|_| rng.random_bool(0.1)));
    let mut edges: Vec<_> = edges.into_iter().collect();
    edges.iter_mut().for_each(|ends| ends.shuffle(rng));
    edges.shuffle(rng);
    (n, edges)
}

#[test]
fn edges_as_they_are_typed_and_printed() {
    for mut rng in seeded() {
        let (n, edges) = connected(&mut rng);
        let m = edges.len();
        let each = |form: &str, between: &str| {
            let edge = |[u, v]: &[usize; 2]| {
                form.replace('U', &u.to_string()).replace('V', &v.to_string())
            };
            edges.iter().map(edge).collect::<Vec<_>>().join(between)
        };
        let neighbours = |u: usize, between: &str| {
            let others =
                edges.iter().filter(|ends| ends.contains(&u)).map(|[a, b]| (a + b - u).to_string());
            others.collect::<Vec<_>>().join(between)
        };
        let lists = |form: &str, inner: &str, between: &str| {
            let list =
                |u: usize| form.replace('U', &u.to_string()).replace('V', &neighbours(u, inner));
            (0..n).map(list).collect::<Vec<_>>().join(between)
        };
        let mut texts = vec![
            format!("{n}\n{}", each("U V", "\n")),
            format!("{n} {m}\n{}", each("U V", "\n")),
            format!("{n} {m}\n{}", each("U V 2.5", "\n")),
            format!("{n}\n{}", lists("U: V", " ", "\n")),
            format!("from,to,km\n{}\nTotal,,{}", each("U,V,3", "\n"), 3 * m),
            format!("edges = [{}]", each("(U, V)", ", ")),
            format!("E = {{\n{}\n}};", each("  {U, V}", ",\n")),
            format!("Graph[{{{}}}]", each("U <-> V", ", ")),
            format!("tensor([[{}],\n [{}]])", each("U", ", "), each("V", ", ")),
            format!("G = Graph({{{}}})", lists("U: [V]", ", ", ", ")),
            each("U-V", ", "),
            each("U -> V", "; "),
            each("U--V", "\n"),
        ];
        // The lists of a cycle could also be its edges.
        if (0..n).any(|u| neighbours(u, ",").matches(',').count() != 1) {
            texts.push(format!("[{}]", lists("[V]", ", ", ", ")));
            texts.push(format!("{n}\n{}", lists("U V", " ", "\n")));
        }
        for text in texts {
            assert_reads(&file(text), &labelled(0..n, edges.clone()));
        }
    }
}

#[test]
fn square_matrices_with_names_and_totals() {
    for mut rng in seeded() {
        let (n, edges) = connected(&mut rng);
        let stem = *["", "v"].choose(&mut rng).unwrap();
        let names: Vec<String> = (0..n).map(|v| format!("{stem}{v}")).collect();
        let weight = rng.random_range(1..3);
        let entry = |u, v| weight * usize::from(edges.contains(&[u, v]) || edges.contains(&[v, u]));
        let sum = |u| (0..n).map(|v| entry(u, v)).sum::<usize>();
        let row = |name: &str, values: Vec<usize>| {
            let total = values.iter().sum::<usize>();
            [name.into()]
                .into_iter()
                .chain(values.iter().chain([&total]).map(usize::to_string))
                .collect()
        };
        let mut cells: Cells =
            vec![[vec![String::new()], names.clone(), vec!["Total".into()]].concat()];
        cells.extend((0..n).map(|u| row(&names[u], (0..n).map(|v| entry(u, v)).collect())));
        cells.push(row("Total", (0..n).map(sum).collect()));
        let expected = labelled(&names, edges.iter().map(|ends| ends.map(|v| &names[v])));
        assert_reads(&saved(&cells, &mut rng), &expected);

        let wrong = rng.random_range(1..=n);
        cells[wrong][n + 1] = "99".into();
        saved(&cells, &mut rng)
            .fails(&format!("line {}: the total of this row is given as \"99\"", wrong + 1));
    }
}

#[test]
fn matrices_with_blanks_for_zeros_keep_their_blank_rows() {
    for mut rng in seeded() {
        let n = rng.random_range(3..9);
        let pairs: Vec<_> = (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect();
        let count = rng.random_range(1..n);
        let edges: Vec<_> = pairs.choose_multiple(&mut rng, count).copied().collect();
        let marks = *[&["1"][..], &["x"], &["2.5", "7"]].choose(&mut rng).unwrap();
        let [upper, lower] =
            *[[true, true], [true, false], [false, true]].choose(&mut rng).unwrap();
        let mut cells: Cells = vec![vec![String::new(); n]; n];
        for &[u, v] in &edges {
            let mark = *marks.choose(&mut rng).unwrap();
            cells[u][v] = mark.repeat(upper.into());
            cells[v][u] = mark.repeat(lower.into());
        }
        let separator = *[",", ";", "\t"].choose(&mut rng).unwrap();
        let text: String = cells.iter().map(|row| row.join(separator) + "\n").collect();
        let headed = file(format!("{}\n{text}", PEOPLE[..n].join(separator)));
        let named = edges.iter().map(|ends| ends.map(|v| PEOPLE[v]));
        assert_reads(&headed, &labelled(&PEOPLE[..n], named));
        // Different weights along the top and the side are just like numbers that name the rest.
        if marks.len() == 1 || !(upper && lower) {
            assert_reads(&file(text), &labelled(0..n, edges));
        }
    }
    file(",5,,\n5,,7,\n,7,,\n,,,").warns("0~1 1~2 3", "blanks for zeros; --format edge-list");
    file(",1,2\n1,,1\n2,1,").is("1~2");
    let sides = file("1,,,\n,,,\n,1,,");
    sides.fails("3 rows and 4 columns; --bipartite");
    sides.with("bipartite").is("row:0~column:0 row:2~column:1 row:1 column:2 column:3");
}
