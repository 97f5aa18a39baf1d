//! Damaged files: seeded mutations of the samples, and what longer fuzzing has found.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::invariants::check;
use crate::reading::file;
use crate::samples::SAMPLES;

const PIECES: [&str; 20] = [
    "\"",
    "'",
    "\n",
    ",",
    "\t",
    " ",
    "[",
    "]",
    "{",
    "}",
    "(",
    "#",
    ":",
    "-",
    "0",
    "é",
    "\\",
    "<",
    "18446744073709551615",
    "\u{1b}",
];

fn mutate(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    let start = rng.random_range(0..=bytes.len());
    let end = bytes.len().min(start + rng.random_range(0..12));
    let other = SAMPLES[rng.random_range(0..SAMPLES.len())].text.as_bytes();
    let (range, new) = match rng.random_range(0..5) {
        0 => (start..end, Vec::new()),
        1 => (start..start, bytes[start..end].to_vec()),
        2 => (start..start, vec![rng.random()]),
        3 => (start..end, other[rng.random_range(0..other.len())..].to_vec()),
        _ => (start..start, PIECES[rng.random_range(0..PIECES.len())].into()),
    };
    bytes.splice(range, new);
}

#[test]
fn a_damaged_file_gives_a_simple_graph_or_a_clean_error() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for sample in SAMPLES {
        let outcomes = (0..1500).map(|_| {
            let mut bytes = sample.text.into();
            (0..rng.random_range(1..4)).for_each(|_| mutate(&mut bytes, &mut rng));
            let choice = if rng.random() { 0 } else { rng.random() };
            std::panic::catch_unwind(|| check(&bytes, choice))
                .unwrap_or_else(|_| panic!("{choice}: b\"{}\"", bytes.escape_ascii()))
        });
        let accepted = outcomes.filter(|&accepted| accepted).count();
        assert!((20..1480).contains(&accepted), "{}: {accepted}", sample.format);
    }
}

#[test]
fn a_document_that_is_cut_short_is_refused() {
    use qmatch_graph::Format::{Dot, Gexf, Gml, GraphMl, NodeLinkJson};
    for sample in
        SAMPLES.iter().filter(|s| [Dot, Gexf, Gml, GraphMl, NodeLinkJson].contains(&s.format))
    {
        for end in 0..sample.text.trim_end().len() {
            let cut = file(&sample.text.as_bytes()[..end]);
            cut.with(&format!("format {}", sample.format)).fails("file: ");
        }
    }
}

#[test]
fn errors_that_fuzzing_found_outside_the_file_are_on_its_lines() {
    file("-").with("format json").fails("line 1: invalid JSON at the end of the line");
    file("\n").with("columns from,to").fails("file: there is no graph in it");
}
