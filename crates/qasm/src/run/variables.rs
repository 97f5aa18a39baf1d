//! The machine's ops on variables, which must mind aliases and bits that await an outcome.

use super::machine::{Machine, Need};
use crate::code::Place;
use crate::error::{Result, refuse};
use crate::value::{Binary, Bit, Value};

impl Machine {
    /// The bits that `path` picks from the `bit` variable or the alias at `address`.
    pub(super) fn bits(&self, address: usize, path: &[Value]) -> Result<Vec<Bit>> {
        let variable = &self.memory[address];
        let places = match (variable, path) {
            (Value::Bool(_), []) => vec![0],
            (_, []) => (0..variable.length()?).collect(),
            (_, [index]) => index.positions(variable.length()?)?,
            _ => refuse!("{} has one dimension", variable.type_name()),
        };
        let bit = |place| match variable {
            Value::Alias(bits) => bits[place],
            _ => (address, place),
        };
        Ok(places.into_iter().map(bit).collect())
    }

    /// The bits that `path` picks, unless there is no need to go through them one by one.
    fn delicate_bits(&self, address: usize, path: &[Value]) -> Result<Vec<Bit>> {
        let aliased = matches!(self.memory[address], Value::Alias(_));
        let awaits = self.qubits.awaited(address..=address).next().is_some();
        if aliased || awaits { self.bits(address, path) } else { Ok(Vec::new()) }
    }

    fn first_awaited(&self, bits: &[Bit]) -> Need {
        bits.iter().find_map(|&bit| self.qubits.source(bit))
    }

    /// Notes that the variables from `first` to `last` are gone.
    pub(super) fn forget(&mut self, first: usize, last: usize) {
        let bits: Vec<_> = self.qubits.awaited(first..=last).collect();
        bits.into_iter().for_each(|(bit, _)| self.qubits.forget(bit));
    }

    /// The value that `path` picks, which for an alias is that of `bits`.
    fn read(&self, address: usize, path: &[Value], bits: &[Bit]) -> Result<Value> {
        let Value::Alias(_) = self.memory[address] else {
            return self.memory[address].select(path);
        };
        let mut values = bits.iter().map(|&(address, place)| match &self.memory[address] {
            Value::Bits(bits) => bits[place],
            single => *single == Value::Bool(true),
        });
        Ok(match path {
            [index] if !index.is_slice() => Value::Bool(values.any(|bit| bit)),
            _ => values.collect::<Vec<_>>().into(),
        })
    }

    pub(super) fn load(&mut self, place: Place) -> Result<Need> {
        let (address, base) = (self.address(place.slot), self.stack.len() - place.indices);
        let bits = self.delicate_bits(address, &self.stack[base..])?;
        if let Some(wire) = self.first_awaited(&bits) {
            return Ok(Some(wire));
        }
        let value = self.read(address, &self.stack[base..], &bits)?;
        self.work(value.weight())?;
        self.stack.truncate(base);
        self.stack.push(value);
        Ok(None)
    }

    pub(super) fn store(&mut self, place: Place, operator: Option<Binary>) -> Result<Need> {
        let (address, base) = (self.address(place.slot), self.stack.len() - 1 - place.indices);
        let bits = self.delicate_bits(address, &self.stack[base..][..place.indices])?;
        if let (Some(_), Some(wire)) = (operator, self.first_awaited(&bits)) {
            return Ok(Some(wire));
        }
        bits.iter().for_each(|&bit| self.qubits.forget(bit));
        let mut value = self.pop();
        let path = &self.stack[base..];
        let old = self.read(address, path, &bits)?;
        if let Some(operator) = operator {
            value = operator.apply(&old, &value)?;
        }
        if let Value::Alias(_) = self.memory[address] {
            for ((address, place), bit) in bits.into_iter().zip(value.like(&old)?.bits()?) {
                self.memory[address].set_bit(place, bit);
            }
        } else {
            self.memory[address].assign(path, &value)?;
        }
        self.stack.truncate(base);
        self.work(old.weight())?;
        Ok(None)
    }
}
