//! `qmatch::sim::memory` as of 0.1.0.

use qmatch::sim::memory::{Bytes, OutOfMemory, available, check};
use std::fmt::{Debug, Display};

fn call_available() -> Bytes { available() }
fn call_check(a: Bytes) -> Result<(), OutOfMemory> { check(a) }

is!(Bytes: Copy + Debug + Display + PartialEq + PartialOrd + Send + Sync);
const _: fn(f64) -> Bytes = Bytes;

is!(OutOfMemory: Copy + PartialEq + Send + Sync + std::error::Error);
has_only!(OutOfMemory { needed: Bytes, available: Bytes });
