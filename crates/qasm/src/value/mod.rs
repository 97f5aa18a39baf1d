//! Classical values, references to qubits, and the conversions between them.
//!
//! A type is represented by its zero: converting to a type is making a value like that one.

mod functions;
mod integer;
mod operators;
mod pure;
mod select;
mod varying;

use std::f64::consts::TAU;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_complex::Complex64;

pub use functions::Function;
pub use operators::{Binary, Unary};
pub use pure::Pure;
pub use select::Range;
pub use varying::Dependence;
use varying::{Rule, Varying, follow};

use crate::error::{Result, refuse};

pub const PICOSECONDS_PER_SECOND: f64 = 1e12;

/// A bit of classical memory: the address of its variable, and its place there.
pub type Bit = (usize, usize);

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// What a subroutine without a result returns. As a type, it accepts anything.
    #[default]
    Void,
    /// A `bool` or a single `bit`.
    Bool(bool),
    Word(Word),
    Float(f64),
    Complex(Complex64),
    /// In picoseconds, so that round times are exact, or NaN where only hardware could say.
    Duration(f64),
    /// Bit 0 first.
    Bits(Arc<Vec<bool>>),
    Array(Arc<Vec<Value>>),
    Range(Arc<Range>),
    Qubit(u32),
    Qubits(Arc<[u32]>),
    /// What `let` makes of bits. Reading it gives their values.
    Alias(Arc<[Bit]>),
    /// Only while a program is traced.
    Varying(Arc<Varying>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Signed,
    Unsigned,
    /// A fraction of a full turn.
    Angle,
}

/// A number of fixed width. Literals have all 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub value: i128,
    pub width: u32,
    pub encoding: Encoding,
}

impl Word {
    fn literal(value: i128) -> Self {
        Self { value, width: i128::BITS, encoding: Encoding::Signed }
    }

    /// Whether no declaration has given it a type.
    fn is_literal(self) -> bool {
        self.width == i128::BITS
    }

    /// The word of this type that has the low bits of `value`.
    pub fn wrapping(self, value: i128) -> Self {
        let spare = i128::BITS - self.width;
        let value = match self.encoding {
            Encoding::Signed => value << spare >> spare,
            _ => ((value as u128) << spare >> spare) as i128,
        };
        Self { value, ..self }
    }

    fn steps_per_turn(self) -> f64 {
        2f64.powi(self.width as i32)
    }

    fn convert(self, value: &Value) -> Result<Self> {
        let to_angle = self.encoding == Encoding::Angle;
        Ok(self.wrapping(match value {
            Value::Bits(bits) => bits.iter().rfold(0, |high, &bit| high << 1 | i128::from(bit)),
            Value::Word(from) if to_angle && from.encoding == Encoding::Angle => {
                let common = from.width.min(self.width);
                from.value >> (from.width - common) << (self.width - common)
            }
            _ if to_angle => {
                let turns = value.finite()? % TAU / TAU;
                (turns * self.steps_per_turn()).round_ties_even() as i128
            }
            Value::Word(from) => from.value,
            Value::Float(_) => value.finite()? as i128,
            _ => value.integer()?,
        }))
    }
}

impl From<i128> for Value {
    fn from(value: i128) -> Self {
        Self::Word(Word::literal(value))
    }
}

impl From<Vec<bool>> for Value {
    fn from(bits: Vec<bool>) -> Self {
        Self::Bits(Arc::new(bits))
    }
}

impl From<Vec<Value>> for Value {
    fn from(elements: Vec<Value>) -> Self {
        Self::Array(Arc::new(elements))
    }
}

impl Value {
    /// The type, as messages name it.
    pub fn type_name(&self) -> String {
        match self {
            Self::Void => "nothing".into(),
            Self::Bool(_) => "a bit".into(),
            Self::Word(Word { encoding: Encoding::Angle, .. }) => "an angle".into(),
            Self::Word(_) => "an integer".into(),
            Self::Float(_) => "a float".into(),
            Self::Complex(_) => "a complex number".into(),
            Self::Duration(_) => "a duration".into(),
            Self::Bits(bits) => format!("bit[{}]", bits.len()),
            Self::Alias(bits) => format!("bit[{}]", bits.len()),
            Self::Array(elements) => format!("an array of {}", elements.len()),
            Self::Range(_) => "a range".into(),
            Self::Varying(varying) => varying.value.type_name(),
            Self::Qubit(_) => "a qubit".into(),
            Self::Qubits(qubits) => format!("qubit[{}]", qubits.len()),
        }
    }

    /// Whether a variable of this type can await a measurement, and have an alias.
    pub fn holds_bits(&self) -> bool {
        matches!(self, Self::Bool(_) | Self::Bits(_) | Self::Alias(_))
    }

    fn mismatch<T>(&self, wanted: &str) -> Result<T> {
        refuse!("expected {wanted}, found {}", self.type_name())
    }

    pub fn truth(&self) -> Result<bool> {
        match self {
            Self::Bool(bit) => Ok(*bit),
            Self::Word(word) => Ok(word.value != 0),
            Self::Float(x) => Ok(*x != 0.0),
            Self::Bits(bits) => Ok(bits.contains(&true)),
            Self::Varying(varying) => varying.pinned().truth(),
            _ => self.mismatch("a truth value"),
        }
    }

    /// Registers read as unsigned.
    pub fn integer(&self) -> Result<i128> {
        match self {
            Self::Word(word) if word.encoding != Encoding::Angle => Ok(word.value),
            Self::Bool(bit) => Ok((*bit).into()),
            Self::Bits(bits) => match unsigned(bits) {
                Some(value) => Ok(value),
                None => refuse!("the value of this register is too large for arithmetic"),
            },
            _ => self.mismatch("an integer"),
        }
    }

    /// Angles read in radians.
    pub fn real(&self) -> Result<f64> {
        match self {
            Self::Float(x) => Ok(*x),
            Self::Word(word) if word.encoding == Encoding::Angle => {
                Ok(word.value as f64 / word.steps_per_turn() * TAU)
            }
            Self::Word(_) | Self::Bool(_) | Self::Bits(_) => Ok(self.integer()? as f64),
            Self::Varying(varying) => varying.obscured().real(),
            _ => self.mismatch("a real number"),
        }
    }

    pub fn finite(&self) -> Result<f64> {
        match self.real()? {
            x if x.is_finite() => Ok(x),
            x => refuse!("expected a finite number, found {x}"),
        }
    }

    /// A gate's number: a finite float, or one that varies.
    fn number(&self) -> Result<Self> {
        let present = self.present().real()?;
        if !present.is_finite() {
            refuse!(
                "a gate is given the angle or exponent {present}, which is not a finite number"
            );
        }
        if self.varies() { self.like(&Self::Float(0.0)) } else { Ok(Self::Float(present)) }
    }

    pub fn numbers(values: &[Self]) -> Result<Box<[Self]>> {
        let mut numbers = Box::<[Self]>::from(values);
        numbers.iter_mut().try_for_each(|value| value.number().map(|number| *value = number))?;
        Ok(numbers)
    }

    pub fn complex(&self) -> Result<Complex64> {
        match self {
            Self::Complex(z) => Ok(*z),
            _ => Ok(self.real()?.into()),
        }
    }

    /// The bit pattern, bit 0 first.
    pub fn bits(&self) -> Result<Vec<bool>> {
        match self {
            Self::Bool(bit) => Ok(vec![*bit]),
            Self::Bits(bits) => Ok(bits.to_vec()),
            Self::Word(word) => Ok(pattern(word.value, word.width as usize)),
            Self::Varying(varying) => varying.pinned().bits(),
            _ => self.mismatch("bits"),
        }
    }

    /// The low bits, of a register that goes on in zeros, or of an integer in two's complement.
    fn resized(&self, width: usize) -> Result<Vec<bool>> {
        match self {
            Self::Bits(bits) => Ok((0..width).map(|at| bits.get(at) == Some(&true)).collect()),
            _ => self.like(&vec![false; width].into())?.bits(),
        }
    }

    pub fn qubits(&self) -> Result<&[u32]> {
        match self {
            Self::Qubit(qubit) => Ok(std::slice::from_ref(qubit)),
            Self::Qubits(qubits) => Ok(qubits),
            _ => self.mismatch("a qubit"),
        }
    }

    /// This value in the type of `model`.
    pub fn like(&self, model: &Self) -> Result<Self> {
        Ok(match (model.present(), self) {
            (Self::Void, _) | (Self::Duration(_), Self::Duration(_)) => self.clone(),
            (_, Self::Varying(varying)) => match varying.value.like(model)? {
                same if same == varying.value => self.clone(),
                other => follow([self], |_| Ok(other), |[x]| Rule::Everywhere(x))?,
            },
            (Self::Bool(_), _) => Self::Bool(self.truth()?),
            (Self::Word(word), _) => Self::Word(word.convert(self)?),
            (Self::Float(_), _) => Self::Float(self.real()?),
            (Self::Complex(_), _) => Self::Complex(self.complex()?),
            (Self::Bits(to), Self::Bits(from)) if to.len() == from.len() => self.clone(),
            (Self::Bits(to), Self::Bool(bit)) => pattern((*bit).into(), to.len()).into(),
            (Self::Bits(to), Self::Word(word)) => pattern(word.value, to.len()).into(),
            (Self::Array(to), Self::Array(from)) if to.len() == from.len() => {
                let converted = from.iter().zip(to.iter()).map(|(from, to)| from.like(to));
                converted.collect::<Result<Vec<_>>>()?.into()
            }
            (Self::Qubit(_), _) if self.qubits()?.len() == 1 => Self::Qubit(self.qubits()?[0]),
            (Self::Qubits(to), _) if self.qubits()?.len() == to.len() => {
                Self::Qubits(self.qubits()?.into())
            }
            _ => return self.mismatch(&model.type_name()),
        })
    }

    /// Roughly the work of copying the value, and its size in units of four bytes. Scalars are free.
    pub fn weight(&self) -> u64 {
        match self {
            Self::Bits(bits) => bits.len() as u64 / 4,
            Self::Qubits(qubits) => qubits.len() as u64,
            Self::Alias(bits) => 4 * bits.len() as u64,
            Self::Array(elements) => elements.iter().map(|element| 8 + element.weight()).sum(),
            _ => 0,
        }
    }
}

/// Equal values hash alike, signed zeros aside.
impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Void | Self::Range(_) | Self::Varying(_) => {}
            Self::Bool(bit) => bit.hash(state),
            Self::Word(word) => word.hash(state),
            Self::Float(x) | Self::Duration(x) => x.to_bits().hash(state),
            Self::Complex(z) => (z.re.to_bits(), z.im.to_bits()).hash(state),
            Self::Bits(bits) => bits.hash(state),
            Self::Array(elements) => elements.hash(state),
            Self::Qubit(qubit) => qubit.hash(state),
            Self::Qubits(qubits) => qubits.hash(state),
            Self::Alias(bits) => bits.hash(state),
        }
    }
}

fn unsigned(bits: &[bool]) -> Option<i128> {
    bits.iter().try_rfold(0i128, |high, &bit| Some(high.checked_mul(2)? | i128::from(bit)))
}

/// The low `width` bits of `value` in two's complement.
fn pattern(value: i128, width: usize) -> Vec<bool> {
    (0..width).map(|place| value >> place.min(127) & 1 == 1).collect()
}
