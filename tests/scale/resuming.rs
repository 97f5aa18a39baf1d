//! However a sweep is cut up, its files are the same.

use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use qmatch::scale::{Row, Spec, Sweep, Task};
use qmatch::tree::Unwatched;
use serde_json::Value;

use crate::support::Expect;
use crate::{column, files, scale};

const SMALL: &str = "--family hub,sparse,blossoms --sizes 6,11,18 --seeds 2";

fn assert_same_files(expected: &Path, actual: &Path) {
    assert_eq!(files(expected).len(), 8);
    for part in ["", "rows"] {
        assert!(files(expected.join(part)) == files(actual.join(part)), "{actual:?} differs");
    }
}

#[test]
fn a_sweep_that_is_killed_and_resumed_equals_one_that_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let sweep =
        |more| scale(&folder, &format!("--family sparse --sizes 200,280 --seeds 20 {more}"));
    sweep("--out whole --threads 3").text();

    let cut = folder.path().join("cut");
    let mut child = sweep("--out cut --threads 1").stdout(Stdio::null()).spawn().unwrap();
    while files(cut.join("rows")).len() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let saved = files(cut.join("rows")).len();
    assert!((3..40).contains(&saved), "it was not killed midway, but after {saved} rows");
    fs::write(cut.join("rows/.tmpdraft"), r#"{"version":1,"fam"#).unwrap();

    let notice = String::from_utf8(sweep("--out cut").fed(b"").stderr).unwrap();
    assert_eq!(notice, format!("resuming: {saved} of 40 rows are saved in cut\n"));
    assert_same_files(&folder.path().join("whole"), &cut);
}

#[test]
fn merged_shards_equal_the_whole() {
    let folder = tempfile::tempdir().unwrap();
    let whole = scale(&folder, &format!("{SMALL} --out whole")).json();
    let mut rows = 0;
    for shard in 1..=3 {
        let part = scale(&folder, &format!("{SMALL} --shard {shard}/3 --out {shard}")).json();
        rows += column(&part, "vertices").len();
    }
    assert_eq!(rows, column(&whole, "vertices").len());
    assert_eq!(scale(&folder, "--merge 3 1 2 1 --out merged").json(), whole);

    // Jobs that count from zero, run at once, and share a folder.
    let job = |shard| scale(&folder, &format!("{SMALL} --shard {shard}/2 --out one")).text();
    std::thread::scope(|scope| drop([0, 1].map(|shard| scope.spawn(move || job(shard)))));
    scale(&folder, "--merge one --out one").text();

    // Sweeps of different graphs.
    scale(&folder, "--family hub --sizes 6,18 --out hub").text();
    scale(&folder, "--family sparse,blossoms --sizes 6,11,18 --seeds 2 --out random").text();
    scale(&folder, "--merge random hub --out joined").text();

    for merged in ["merged", "one", "joined"] {
        assert_same_files(&folder.path().join("whole"), &folder.path().join(merged));
    }
}

#[test]
fn tasks_that_travel_as_json_give_the_files_of_the_command() {
    let folder = tempfile::tempdir().unwrap();
    scale(&folder, &format!("{SMALL} --out command")).text();

    let mut spec = Spec::default();
    spec.families = ["hub", "sparse", "blossoms"].map(String::from).into();
    (spec.sizes, spec.seeds) = (vec![6, 11, 18], 2);
    let mut sweep = Sweep::new(&spec).unwrap();
    sweep.save_in(folder.path().join("library")).unwrap();
    for task in sweep.pending().iter().rev() {
        assert!(sweep.finish().is_err());
        let task: Task = serde_json::from_str(&serde_json::to_string(task).unwrap()).unwrap();
        let row = serde_json::to_string(&task.run(&Unwatched).unwrap()).unwrap();
        let mut row: Row = serde_json::from_str(&row).unwrap();
        sweep.record(row.clone()).unwrap();
        row.task.options.error = 0.2;
        assert!(sweep.record(row).is_err());
    }
    sweep.finish().unwrap();
    assert_same_files(&folder.path().join("command"), &folder.path().join("library"));
}

#[test]
fn a_saved_row_is_used_for_its_own_options_only() {
    let folder = tempfile::tempdir().unwrap();
    let calls = |more| {
        let sweep = scale(&folder, &format!("--family star --sizes 6 --out . {more}")).json();
        column(&sweep, "oracle_calls")[0]
    };
    let measured = calls("");
    let (name, row) = files(folder.path().join("rows")).pop_first().unwrap();
    let marked = row.replace(&measured.to_string(), "0.25");
    fs::write(folder.path().join("rows").join(name), marked).unwrap();
    assert!(calls("--error 0.1") > measured);
    assert_eq!(calls(""), 0.25);
}

/// The stored files stand for those that users have, and must never be changed.
#[test]
fn rows_of_format_version_1_still_open() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scale/version-1");
    let folder = tempfile::tempdir().unwrap();
    let merged = scale(&folder, "--out . --merge").arg(&stored).json();
    let rows = files(stored.join("rows"));
    assert_eq!(column(&merged, "vertices"), [18.0, 18.0]);
    for (row, text) in merged["rows"].as_array().unwrap().iter().zip(rows.values()) {
        for (field, value) in serde_json::from_str::<Value>(text).unwrap().as_object().unwrap() {
            assert_eq!(&row[field], value, "{field}");
        }
    }

    let options = "--family hub,sparse:2.5 --sizes 18 --seeds 1 --seed 3 --shots 50 \
                   --pulse 40 --budget least --max-edges 30 --out .";
    let notice = String::from_utf8(scale(&folder, options).fed(b"").stderr).unwrap();
    assert!(notice.starts_with("resuming: 2 of 2 rows"), "{notice}");
}

#[test]
fn rows_of_version_1_serve_their_own_plan_and_no_other() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scale/version-1-lists");
    let (folder, old) = (tempfile::tempdir().unwrap(), files(stored.join("rows")));
    let merged = scale(&folder, "--out . --merge").arg(&stored).json();
    let sweep = |more: &str| scale(&folder, &format!("--model list --family star {more}")).json();

    // The same options now mean another plan.
    let staged = sweep("--sizes 6,40 --out .");
    assert_eq!(column(&staged, "version"), [2.0, 2.0]);
    assert_eq!(staged["rows"][1]["qmatch_version"], env!("CARGO_PKG_VERSION"));
    assert!(staged["rows"][1]["plan"]["stages"].as_array().unwrap().len() > 1);
    assert_eq!(files(folder.path().join("rows")).len(), 2 * old.len());
    assert!(
        scale(&folder, "--out both --merge .").arg(&stored).refusal().contains("different options")
    );

    let resumed = sweep("--sizes 6,9,40 --order 1 --stages 1 --out .");
    assert_eq!(column(&resumed, "version"), [1.0, 2.0, 1.0]);
    assert_eq!(
        [&resumed["rows"][0], &resumed["rows"][2]],
        [&merged["rows"][0], &merged["rows"][1]]
    );
    let fresh = sweep("--sizes 6,40 --order 1 --stages 1 --out fresh");
    for name in ["oracle_calls", "success_probability", "balanced_calls", "pulse", "slots_read"] {
        approx::assert_relative_eq!(
            column(&fresh, name)[..],
            column(&merged, name)[..],
            max_relative = 1e-12
        );
    }
}

#[test]
fn rows_of_format_version_2_still_open() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scale/version-2");
    let folder = tempfile::tempdir().unwrap();
    let merged = scale(&folder, "--out . --merge").arg(&stored).json();
    let rows =
        files(stored.join("rows")).into_values().map(|text| serde_json::from_str(&text).unwrap());
    assert_eq!(merged["rows"], Value::Array(rows.collect()));
}
