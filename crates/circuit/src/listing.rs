//! A circuit with named registers, gate definitions and comments.
//!
//! This is what the compiler hands to the OpenQASM writer. It is not a stable interface.

use std::ops::{BitAnd, Range};

/// The name of the one definition that depends on the input.
pub const ORACLE: &str = "oracle";

/// A whole circuit.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// Paragraphs that explain it.
    pub preface: Vec<String>,
    /// Its qubits, in order.
    pub registers: Vec<Register>,
    /// Each may call those before it.
    pub definitions: Vec<Definition>,
    /// What is applied, to all qubits in |0⟩.
    pub main: Vec<Op>,
    /// The qubits that are measured at the end, from the lowest bit of an outcome up.
    pub measured: Vec<usize>,
}

/// Consecutive qubits that hold a number, lowest bit first.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    /// Its name in OpenQASM.
    pub name: &'static str,
    /// What it holds.
    pub meaning: &'static str,
    start: usize,
    width: usize,
}

/// A named sequence of operations, which is always applied to the same qubits.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name in OpenQASM.
    pub name: String,
    /// What it does.
    pub meaning: String,
    /// Its qubits, in order.
    pub qubits: Vec<usize>,
    /// Whether a decomposition may borrow the circuit's other qubits.
    pub may_borrow: bool,
    /// Its operations.
    pub body: Vec<Op>,
}

/// One statement.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// X on a qubit, where the pattern holds.
    Not(usize, Pattern),
    /// The rotation e^(−i·angle·Y/2).
    Rotate {
        /// The qubit that turns.
        target: usize,
        /// In radians.
        angle: f64,
        /// A qubit that must be 1.
        control: Option<usize>,
    },
    /// The definition with this index.
    Call(usize),
    /// A comment.
    Note(String),
}

/// Values of some of the qubits. Both fields have a bit for each qubit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    mask: u64,
    /// The qubits that are 1.
    pub ones: u64,
}

impl Listing {
    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.registers.last().map_or(0, |last| last.qubits().end)
    }

    /// How often the oracle is applied. No definition calls it.
    pub fn oracle_calls(&self) -> u64 {
        let is_oracle = |op: &&Op| matches!(op, Op::Call(i) if self.definitions[*i].name == ORACLE);
        self.main.iter().filter(is_oracle).count() as u64
    }

    /// Adds a register that can hold the numbers below `values`.
    pub fn register(
        &mut self,
        name: &'static str,
        values: usize,
        meaning: &'static str,
    ) -> Register {
        let register = Register { name, meaning, start: self.qubits(), width: width(values) };
        self.registers.push(register);
        register
    }

    /// Adds a definition, and returns its call.
    pub fn define(&mut self, definition: Definition) -> Op {
        self.definitions.push(definition);
        Op::Call(self.definitions.len() - 1)
    }
}

/// The qubits for the numbers below `values`. OpenQASM has no empty register.
pub fn width(values: usize) -> usize {
    values.max(2).next_power_of_two().ilog2() as usize
}

impl Register {
    /// The numbers of its qubits.
    pub fn qubits(self) -> Range<usize> {
        self.start..self.start + self.width
    }

    /// The pattern in which it holds `value`.
    pub fn is(self, value: usize) -> Pattern {
        Pattern { mask: (self.largest() as u64) << self.start, ones: (value as u64) << self.start }
    }

    /// The number that is all ones.
    pub fn largest(self) -> usize {
        (1 << self.width) - 1
    }

    /// `value` as a measurement of the register shows it.
    pub fn digits(self, value: usize) -> String {
        format!("{value:0width$b}", width = self.width)
    }
}

impl Definition {
    /// A definition on the qubits of these registers.
    pub fn new(name: &str, meaning: &str, registers: &[Register], body: Vec<Op>) -> Self {
        let qubits = registers.iter().flat_map(|register| register.qubits()).collect();
        Self { name: name.into(), meaning: meaning.into(), qubits, may_borrow: false, body }
    }

    /// The same, with leave to borrow qubits.
    pub fn borrowing(self) -> Self {
        Self { may_borrow: true, ..self }
    }
}

impl Pattern {
    /// Each of its qubits with its value, in ascending order.
    pub fn values(self) -> impl Iterator<Item = (usize, bool)> + Clone {
        qubits_of(self.mask).map(move |qubit| (qubit, self.ones >> qubit & 1 == 1))
    }

    /// The pattern in which `qubit` is 1.
    pub fn one(qubit: usize) -> Self {
        Self { mask: 1 << qubit, ones: 1 << qubit }
    }

    /// The same, with no condition on `qubit`.
    pub fn without(self, qubit: usize) -> Self {
        Self { mask: self.mask & !(1 << qubit), ones: self.ones & !(1 << qubit) }
    }
}

/// Both patterns, which are on different qubits.
impl BitAnd for Pattern {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self { mask: self.mask | other.mask, ones: self.ones | other.ones }
    }
}

/// The qubits in a mask, in ascending order.
pub fn qubits_of(mask: u64) -> impl Iterator<Item = usize> + Clone {
    (0..64 - mask.leading_zeros() as usize).filter(move |qubit| mask >> qubit & 1 == 1)
}
