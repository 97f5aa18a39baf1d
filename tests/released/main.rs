//! What programs written against a release rely on.
//!
//! This folder is only ever added to. A test here that fails, or does not compile, has found a
//! break: mend the product. `test_package.py` does the same for Python.

mod caller;
mod commands;
#[rustfmt::skip]
mod signatures;
#[path = "../support/mod.rs"]
mod support;
