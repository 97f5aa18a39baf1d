//! `qmatch::matching::gabow` as of 0.1.0.

use super::take;
use qmatch::matching::gabow::{Event, Outcome, algorithm, run};
use qmatch::matching::{Certificate, Edge, Matching};
use qmatch::tree::{Algorithm, Model, Queries, Stop};
use std::fmt::Debug;
use std::hash::Hash;

fn call_algorithm(a: Model, b: usize) -> Algorithm<'static, Outcome> { algorithm(a, b) }
fn call_run(a: &mut Queries<'_>, b: &mut dyn FnMut(Event<'_>)) -> Result<Outcome, Stop> { run(a, b) }

is!(Event<'static>: Copy + Debug + Eq + Send + Sync);
fn event_variants<'a>(a: Event<'a>) {
    match a {
        Event::DualStep(b) => take::<usize>(b),
        Event::Extract(b) => take::<&'a [usize]>(b),
        Event::Root(b) => take::<usize>(b),
        Event::Grow { edge, outer } => take::<(Edge, usize)>((edge, outer)),
        Event::Blossom { edge, bases } => take::<(Edge, &'a [usize])>((edge, bases)),
        Event::Touch(b) => take::<Edge>(b),
        Event::Path(b) => take::<&'a [Edge]>(b),
        Event::Augment(b) => take::<&'a Matching>(b),
        Event::Search => {}
        _ => {}
    }
}

is!(Outcome: Clone + Debug + Eq + Hash + Send + Sync);
has!(Outcome { matching: Matching, certificate: Certificate, iterations: usize });
