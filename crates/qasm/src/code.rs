//! What a program compiles to: instructions for a stack machine.
//!
//! The machine's whole position is data, so a measurement can copy it and follow both outcomes,
//! even from inside a loop in a subroutine.

use crate::error::Warnings;
use crate::gates::{Application, Call, Definition};
use crate::span::Span;
use crate::value::{Binary, Pure, Value};

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Global(usize),
    /// In the frame of the running subroutine.
    Local(usize),
}

/// A variable, or the part of it that the indices on the stack pick.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub slot: Slot,
    pub indices: usize,
}

impl From<Slot> for Place {
    fn from(slot: Slot) -> Self {
        Self { slot, indices: 0 }
    }
}

/// The part of an array that a subroutine was handed as `mutable`, and that takes it back.
#[derive(Debug)]
pub struct Lent {
    pub array: Slot,
    /// Where its indices were put aside.
    pub indices: Box<[Slot]>,
}

#[derive(Debug)]
pub enum Op {
    Pure(Pure),
    /// Pushes a parameter of the gate being expanded.
    Parameter(usize),
    /// Pushes the value given for an `input`.
    Input(usize),
    Pop,
    /// Pops a value that gives the variable its type as well.
    Define(Slot),
    /// Pushes an alias of all the bits of a variable.
    Refer(Slot),
    /// Pops qubits, or an alias of bits, that the variable stands for from now on.
    Alias(Slot),
    Load(Place),
    /// Pops a value, above the indices, and assigns it, through an operator as in `+=`.
    Store(Place, Option<Binary>),
    Jump(usize),
    /// Pops a condition.
    JumpUnless(usize),
    /// Skips this many ops if the top of the stack has this truth, which settles `&&` or `||`.
    ShortCircuit(bool, usize),
    /// Pushes the next value of a `for` loop, or jumps out of it. The slot holds the sequence,
    /// and the slot after it the number of turns so far.
    Next(Slot, usize),
    Call(usize, Box<[Lent]>),
    Return,
    End,
    /// A gate call that is constant throughout.
    Gate(Box<Application>),
    /// A gate call that pops its numbers and operands, and broadcasts over registers.
    Broadcast(Call),
    /// Pops qubits and measures them, without looking at the result.
    Measure,
    /// Pops qubits, above the indices, and measures them into a `bit` variable.
    MeasureInto(Place),
    /// Pops qubits, measures them and pushes the result.
    Observe,
    Reset,
}

pub struct Subroutine {
    pub entry: usize,
    /// The type of each, in the order of the frame's first slots.
    pub parameters: Vec<Value>,
    /// The parameters that are mutable arrays.
    pub mutable: Vec<usize>,
    pub slots: usize,
}

/// A global variable that the outside world sets or sees.
#[derive(Clone)]
pub struct Port {
    pub name: String,
    pub slot: usize,
    pub zero: Value,
    pub span: Span,
}

#[derive(Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// The source of each op.
    pub spans: Vec<Span>,
    pub gates: Vec<Definition>,
    pub subroutines: Vec<Subroutine>,
    pub globals: usize,
    pub inputs: Vec<Port>,
    /// What an outcome consists of, in order of declaration. If nothing, it is all the qubits.
    pub outputs: Vec<Port>,
    /// For each qubit, whether a gate may take it out of |0⟩.
    pub used: Vec<bool>,
    /// Whether the qubits are those of a device, which may have more than the program names.
    pub physical: bool,
    pub warnings: Warnings,
    /// The first place where the phase of `U` shows in the outcomes.
    pub phase_of_u: Option<Span>,
}
