//! `qmatch::sim` as of 0.1.0.

use ndarray::{ArrayViewD, ArrayViewMutD};
use num_complex::Complex64;
use qmatch::sim::memory::OutOfMemory;
use qmatch::sim::{Oracle, Registers};
use qmatch::tree;
use qmatch::tree::{Input, Shape};
use std::fmt::Debug;

is!(Oracle<'static>: Send + Sync);
fn oracle_new<'a>(a: &'a dyn Input) -> Oracle<'a> { Oracle::new(a) }
fn oracle_shape<'a>(a: &Oracle<'a>) -> Shape { Oracle::shape(a) }
fn oracle_dimensions<'a>(a: &Oracle<'a>) -> [usize; 3] { Oracle::dimensions(a) }
fn oracle_calls<'a>(a: &Oracle<'a>) -> u64 { Oracle::calls(a) }
fn oracle_apply<'a>(a: &mut Oracle<'a>, b: &mut Registers) -> Result<(), tree::Error> { Oracle::apply(a, b) }
fn oracle_apply_inverse<'a>(a: &mut Oracle<'a>, b: &mut Registers) -> Result<(), tree::Error> { Oracle::apply_inverse(a, b) }

is!(Registers: Clone + Debug + PartialEq + Send + Sync);
fn registers_new(a: &[usize]) -> Result<Registers, OutOfMemory> { Registers::new(a) }
fn registers_dimensions(a: &Registers) -> &[usize] { Registers::dimensions(a) }
fn registers_amplitudes(a: &Registers) -> ArrayViewD<'_, Complex64> { Registers::amplitudes(a) }
fn registers_amplitudes_mut(a: &mut Registers) -> ArrayViewMutD<'_, Complex64> { Registers::amplitudes_mut(a) }
