//! Indices, slices and index sets, for reading and for writing.

use std::collections::HashSet;
use std::sync::Arc;

use super::Value;
use crate::error::{Result, refuse};
use crate::limits;

/// `start:step:end`. Both ends belong to it, and a slice may leave them out.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    start: Option<i128>,
    step: i128,
    end: Option<i128>,
}

impl Range {
    /// A part that is left out is `Void`.
    pub fn new(start: &Value, step: &Value, end: &Value) -> Result<Self> {
        let part = |value: &Value| (*value != Value::Void).then(|| value.integer()).transpose();
        match part(step)?.unwrap_or(1) {
            0 => refuse!("the step of a range cannot be 0"),
            step => Ok(Self { start: part(start)?, step, end: part(end)? }),
        }
    }

    fn nth(&self, n: usize) -> Result<Option<i128>> {
        let (Some(start), Some(end)) = (self.start, self.end) else {
            refuse!("the range of a loop needs both its ends");
        };
        let value = self.step.checked_mul(n as i128).and_then(|way| way.checked_add(start));
        Ok(value.filter(|&value| if self.step > 0 { value <= end } else { value >= end }))
    }

    fn positions(&self, length: usize) -> Result<Vec<usize>> {
        if length == 0 {
            return Ok(Vec::new());
        }
        let (first, last) = if self.step > 0 { (0, -1) } else { (-1, 0) };
        let start = position(self.start.unwrap_or(first), length)? as i128;
        let end = self.end.unwrap_or(last);
        let way = if end < 0 { end + length as i128 } else { end }.saturating_sub(start);
        if way != 0 && (way > 0) != (self.step > 0) {
            let hint =
                if self.step > 0 { ": to go backwards, give a step, as in `3:-1:0`" } else { "" };
            refuse!("this slice is empty{hint}");
        }
        // The end itself may lie outside, if no step lands there.
        let steps = way.saturating_div(self.step);
        if !(0..length as i128).contains(&start.saturating_add(steps.saturating_mul(self.step))) {
            refuse!("index {end} is out of range for a size of {length}");
        }
        Ok((0..=steps).map(|n| (start + n * self.step) as usize).collect())
    }
}

/// Negative indices count from the end.
fn position(index: i128, length: usize) -> Result<usize> {
    match usize::try_from(if index < 0 { index + length as i128 } else { index }) {
        Ok(position) if position < length => Ok(position),
        _ => refuse!("index {index} is out of range for a size of {length}"),
    }
}

impl Value {
    /// Whether this index picks several elements, and not one.
    pub fn is_slice(&self) -> bool {
        matches!(self, Self::Range(_) | Self::Array(_))
    }

    /// The positions that this index picks among `length`.
    pub fn positions(&self, length: usize) -> Result<Vec<usize>> {
        match self {
            Self::Range(range) => range.positions(length),
            Self::Array(set) if set.is_empty() => refuse!("this set of indices is empty"),
            Self::Array(set) if set.len() > length => refuse!("this set repeats an index"),
            Self::Array(set) => set.iter().map(|i| position(i.integer()?, length)).collect(),
            _ => Ok(vec![position(self.integer()?, length)?]),
        }
    }

    pub fn length(&self) -> Result<usize> {
        match self {
            Self::Word(word) => Ok(word.width as usize),
            Self::Bits(bits) => Ok(bits.len()),
            Self::Array(elements) => Ok(elements.len()),
            Self::Qubits(qubits) => Ok(qubits.len()),
            Self::Alias(bits) => Ok(bits.len()),
            Self::Varying(varying) => varying.value.length(),
            _ => refuse!("{} has no elements", self.type_name()),
        }
    }

    /// The value of a loop's variable in the given turn, until the loop is over.
    pub fn nth(&self, turn: usize) -> Result<Option<Self>> {
        match self {
            Self::Range(range) => Ok(range.nth(turn)?.map(Self::from)),
            Self::Bits(bits) => Ok(bits.get(turn).copied().map(Self::Bool)),
            Self::Array(elements) => Ok(elements.get(turn).cloned()),
            _ => self.mismatch("a range, a set, an array or bits to loop over"),
        }
    }

    /// `self[path]`, with one index for each dimension.
    pub fn select(&self, path: &[Self]) -> Result<Self> {
        let Some((index, rest)) = path.split_first() else { return Ok(self.clone()) };
        let length = self.length()?;
        if !index.is_slice() && !matches!(self, Self::Alias(_)) {
            let at = position(index.integer()?, length)?;
            return match self {
                Self::Qubits(qubits) => Self::Qubit(qubits[at]).select(rest),
                Self::Array(elements) => elements[at].select(rest),
                Self::Bits(bits) => Self::Bool(bits[at]).select(rest),
                _ => Self::Bool(self.bits()?[at]).select(rest),
            };
        }
        let positions = index.positions(length)?.into_iter();
        match self {
            Self::Array(elements) => Ok(positions
                .map(|at| elements[at].select(rest))
                .collect::<Result<Vec<_>>>()?
                .into()),
            _ if !rest.is_empty() => refuse!("{} has one dimension", self.type_name()),
            Self::Qubits(qubits) => Ok(Self::Qubits(positions.map(|at| qubits[at]).collect())),
            Self::Alias(bits) => Ok(Self::Alias(positions.map(|at| bits[at]).collect())),
            _ => {
                let bits = self.bits()?;
                Ok(positions.map(|at| bits[at]).collect::<Vec<_>>().into())
            }
        }
    }

    /// `self[path] = value`, converted to the type that is there.
    pub fn assign(&mut self, path: &[Self], value: &Self) -> Result<()> {
        let Some((index, rest)) = path.split_first() else {
            *self = value.like(self)?;
            return Ok(());
        };
        if let Self::Varying(varying) = self {
            *self = varying.obscured().clone();
        }
        let value = value.like(&self.select(path)?)?;
        let positions = index.positions(self.length()?)?;
        for (turn, at) in positions.into_iter().enumerate() {
            let part = if index.is_slice() { value.nth(turn)? } else { Some(value.clone()) };
            let part = part.unwrap_or_default();
            match self {
                Self::Array(elements) => Arc::make_mut(elements)[at].assign(rest, &part)?,
                _ => self.set_bit(at, part.truth()?),
            }
        }
        Ok(())
    }

    /// Sets a bit that is known to exist.
    pub fn set_bit(&mut self, at: usize, bit: bool) {
        match self {
            Self::Bits(bits) => Arc::make_mut(bits)[at] = bit,
            Self::Word(word) => {
                *word = word.wrapping(word.value & !(1 << at) | i128::from(bit) << at);
            }
            _ => *self = Self::Bool(bit),
        }
    }

    /// `{a, b, …}`. Its depth is bounded, since a loop could otherwise wrap a list without end.
    pub fn list(elements: &[Self]) -> Result<Self> {
        if elements.iter().any(|element| matches!(element, Self::Qubit(_) | Self::Qubits(_))) {
            refuse!("qubits cannot be listed here: write `q[{{0, 2}}]`, or join them with `++`");
        }
        let list = Self::from(elements.to_vec());
        if list.dimensions() > limits::DIMENSIONS || list.weight() > 32 * limits::ELEMENTS as u64 {
            refuse!("this list is larger than an array can be");
        }
        Ok(list)
    }

    fn dimensions(&self) -> usize {
        let Self::Array(elements) = self else { return 0 };
        1 + elements.iter().map(Self::dimensions).max().unwrap_or(0)
    }

    /// Whether a qubit, or a bit of an alias, occurs twice in these values.
    pub fn overlap(values: &[Self]) -> bool {
        let (mut qubits, mut bits) = (HashSet::new(), HashSet::new());
        !values.iter().all(|value| match value {
            Self::Qubit(qubit) => qubits.insert(qubit),
            Self::Qubits(register) => register.iter().all(|qubit| qubits.insert(qubit)),
            Self::Alias(alias) => alias.iter().all(|bit| bits.insert(bit)),
            _ => true,
        })
    }

    /// `self ++ other`.
    pub fn concatenate(&self, other: &Self) -> Result<Self> {
        let joined = match (self, other) {
            (Self::Qubit(_) | Self::Qubits(_), _) => {
                Self::Qubits([self.qubits()?, other.qubits()?].concat().into())
            }
            (Self::Alias(left), Self::Alias(right)) => {
                Self::Alias([&left[..], right].concat().into())
            }
            (Self::Array(left), Self::Array(right)) => [&left[..], right].concat().into(),
            _ => [self.bits()?, other.bits()?].concat().into(),
        };
        if joined.length()? > limits::ELEMENTS {
            refuse!("this joins more than {} elements", limits::ELEMENTS);
        }
        Ok(joined)
    }
}
