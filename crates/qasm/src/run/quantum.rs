//! The machine's ops on qubits.
//!
//! An op that needs a collapse leaves its operands on the stack, for it will be run again.

use qmatch_circuit::Gate;

use super::machine::{Machine, Need, Setting, Sink};
use super::qubits::Wire;
use crate::code::Place;
use crate::error::{Result, counted, refuse};
use crate::gates::{Application, Call, Expander, broadcast};
use crate::limits;
use crate::value::Value;

impl Setting<'_> {
    /// Passes over idle qubits, which the parser only lets `reset` reach.
    fn wires<'a>(&'a self, qubits: &'a [u32]) -> impl Iterator<Item = Wire> + 'a {
        qubits.iter().filter_map(|&qubit| self.wires[qubit as usize])
    }
}

impl Machine {
    pub(super) fn gate(
        &mut self,
        gate: &Application,
        setting: &Setting,
        sink: Sink,
    ) -> Result<Need> {
        let need = self.first_measured(&gate.qubits, setting);
        if need.is_none() {
            self.apply(&gate.call, &gate.numbers, &gate.qubits, setting, sink)?;
        }
        Ok(need)
    }

    pub(super) fn broadcast(
        &mut self,
        call: &Call,
        setting: &Setting,
        mut sink: Sink,
    ) -> Result<Need> {
        let (numbers, operands) = call.arity(&setting.code.gates);
        let base = self.stack.len() - operands;
        for operand in &self.stack[base..] {
            if let Some(wire) = self.first_measured(operand.qubits()?, setting) {
                return Ok(Some(wire));
            }
        }
        let operands = self.stack.split_off(base);
        let numbers = self.stack.drain(base - numbers..).map(|number| number.finite());
        let numbers = numbers.collect::<Result<Vec<_>>>()?;
        broadcast(&operands, |qubits| {
            self.work(qubits.len() as u64)?;
            self.apply(call, &numbers, qubits, setting, sink.as_deref_mut())
        })?;
        Ok(None)
    }

    fn first_measured(&self, qubits: &[u32], setting: &Setting) -> Need {
        setting.wires(qubits).find(|&wire| self.qubits.is_measured(wire))
    }

    fn apply(
        &mut self,
        call: &Call,
        numbers: &[f64],
        qubits: &[u32],
        setting: &Setting,
        sink: Sink,
    ) -> Result<()> {
        let mut wires = [0; limits::GATE_QUBITS];
        for (place, wire) in wires.iter_mut().zip(setting.wires(qubits)) {
            self.qubits.disturb(wire);
            *place = wire;
        }
        let mut expander =
            Expander { definitions: &setting.code.gates, spent: &mut self.spent.gates };
        expander.charge(call, numbers)?;
        sink.map_or(Ok(()), |sink| expander.expand(call, numbers, &wires[..qubits.len()], sink))
    }

    pub(super) fn measure(&mut self, setting: &Setting) -> Result<()> {
        let operand = self.pop();
        for wire in setting.wires(operand.qubits()?) {
            self.qubits.measure(wire, None);
        }
        self.work(operand.weight())
    }

    pub(super) fn measure_into(&mut self, place: Place, setting: &Setting) -> Result<()> {
        let (operand, address) = (self.pop(), self.address(place.slot));
        let (qubits, path) =
            (operand.qubits()?, self.stack.split_off(self.stack.len() - place.indices));
        let places = self.places(address, &path)?;
        if places.len() != qubits.len() {
            let (qubits, bits) = (counted(qubits.len(), "qubit"), counted(places.len(), "bit"));
            refuse!("cannot measure {qubits} into {bits}");
        }
        for (place, wire) in places.into_iter().zip(setting.wires(qubits)) {
            self.qubits.forget((address, place));
            let certain = self.qubits.measure(wire, Some((address, place)));
            self.memory[address].set_bit(place, certain.unwrap_or(false));
        }
        self.work(operand.weight())
    }

    pub(super) fn observe(&mut self, setting: &Setting) -> Result<Need> {
        let operand = self.pop();
        let mut bits = Vec::new();
        for wire in setting.wires(operand.qubits()?) {
            let Some(bit) = self.qubits.value(wire) else {
                self.stack.push(operand.clone());
                return Ok(Some(wire));
            };
            bits.push(bit);
        }
        self.stack.push(match operand {
            Value::Qubit(_) => Value::Bool(bits == [true]),
            _ => bits.into(),
        });
        self.work(operand.weight()).map(|()| None)
    }

    pub(super) fn reset(&mut self, setting: &Setting, mut sink: Sink) -> Result<Need> {
        let operand = self.pop();
        self.work(operand.weight())?;
        for wire in setting.wires(operand.qubits()?) {
            match self.qubits.value(wire) {
                Some(false) => {}
                Some(true) => {
                    sink.as_mut().map_or(Ok(()), |sink| sink(Gate::x(wire.into())?))?;
                    self.qubits.settle(wire, false);
                }
                None => {
                    self.stack.push(operand.clone());
                    return Ok(Some(wire));
                }
            }
        }
        Ok(None)
    }
}
