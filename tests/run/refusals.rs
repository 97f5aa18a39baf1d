//! A request that cannot be met says why, and what would work.

use qmatch::sim::memory::{Bytes, OutOfMemory};
use qmatch::sim::walk;
use qmatch::tree::{Model, Unwatched};
use qmatch::{Diagram, Engine, Error, ErrorKind, Experiment, Named, Options};

use crate::support::{Expect, qmatch};

fn assert_refused(cases: &[(&str, &[&str])]) {
    for (options, parts) in cases {
        let message = qmatch(&format!("run {options}")).refusal();
        assert!(parts.iter().all(|part| message.contains(part)), "{options}: {message}");
    }
}

#[test]
fn bad_graphs_and_values() {
    assert_refused(&[
        ("missing.edges", &["missing.edges"]),
        ("gnp:12", &["gnp:N:P"]),
        ("petersen --error 0", &["error"]),
        ("petersen --error 1", &["error"]),
        ("petersen --error nan", &["error"]),
        ("petersen --pulse 0", &["pulse"]),
        ("petersen --pulse 99999999999", &["pulse"]),
        ("petersen --shots 0", &["shots"]),
        ("petersen --weights fixed:0", &["fixed:I"]),
        ("petersen --model tensor", &["matrix", "list"]),
    ]);
}

#[test]
fn sizes_past_a_limit() {
    assert_refused(&[
        ("path:10001", &["vertices", "limit"]),
        ("empty:12 --engine full", &["nodes", "available", "path engine"]),
        ("empty:12 --weights optimal", &["optimal", "adaptive"]),
        ("empty:12 --algorithm reflections", &["reflections", "cascade"]),
        ("empty:3000 --engine full", &["path engine"]),
    ]);
}

#[test]
fn options_that_do_not_go_together() {
    assert_refused(&[
        ("cycle:4 --algorithm reflections --engine path", &["full engine"]),
        ("cycle:4 --algorithm reflections --pulse 3", &["no pulse"]),
        ("cycle:4 --shuffle 1", &["list model"]),
    ]);
}

#[test]
fn a_caller_can_tell_the_causes_apart() {
    let refusal = |vertices, engine, shots| {
        let mut options = Options::default();
        (options.engine, options.shots) = (engine, Some(shots));
        Experiment::new(vertices, &options, &Unwatched).err().unwrap()
    };
    let diagram =
        |vertices| Diagram::for_size(vertices, &Options::default(), &Unwatched).unwrap_err();
    let shortage = OutOfMemory { needed: Bytes(3.0 * 2f64.powi(40)), available: Bytes(1536.0) };
    let no_room = Error::from(walk::Error::from(shortage));
    assert_eq!(no_room.shortage(), Some(shortage));
    for (error, kind) in [
        (no_room, ErrorKind::OutOfMemory),
        (refusal(10_001, Engine::Path, 1), ErrorKind::OverLimit),
        (refusal(12, Engine::Full, 1), ErrorKind::OverLimit),
        (refusal(3000, Engine::Full, 1), ErrorKind::OverLimit),
        (refusal(12, Engine::Circuit, 1), ErrorKind::OverLimit),
        (diagram(9), ErrorKind::OverLimit),
        (diagram(5000), ErrorKind::OverLimit),
        (qmatch::tree::Error::TooLarge(5).into(), ErrorKind::OverLimit),
        (refusal(4, Engine::Path, 0), ErrorKind::Invalid),
        (Model::from_name("no limit at all").unwrap_err(), ErrorKind::Invalid),
    ] {
        assert!(matches!(error, Error::Usage(_)), "{error}");
        assert_eq!(error.kind(), kind, "{error}");
    }
}
