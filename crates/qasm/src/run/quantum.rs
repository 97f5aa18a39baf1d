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
    /// Passes over idle qubits, which stay in |0⟩.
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
        let need = self.first_measured(&gate.call, &gate.qubits, setting);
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
            if let Some(wire) = self.first_measured(call, operand.qubits()?, setting) {
                return Ok(Some(wire));
            }
        }
        let operands = self.stack.split_off(base);
        let numbers = Value::numbers(&self.stack.split_off(base - numbers))?;
        broadcast(&operands, |qubits| {
            self.work(qubits.len() as u64)?;
            self.apply(call, &numbers, qubits, setting, sink.as_deref_mut())
        })?;
        Ok(None)
    }

    fn first_measured(&self, call: &Call, qubits: &[u32], setting: &Setting) -> Need {
        let measured = setting.wires(qubits).find(|&wire| self.qubits.is_measured(wire));
        measured.filter(|_| !call.gate.is_idle(&setting.code.gates))
    }

    fn apply(
        &mut self,
        call: &Call,
        numbers: &[Value],
        qubits: &[u32],
        setting: &Setting,
        sink: Sink,
    ) -> Result<()> {
        let (definitions, u_phase) = (&setting.code.gates, setting.u_phase);
        if call.gate.is_idle(definitions) {
            return call.size(numbers, definitions).map(drop);
        }
        let mut wires = [0; limits::GATE_QUBITS];
        for (place, wire) in wires.iter_mut().zip(setting.wires(qubits)) {
            self.qubits.disturb(wire);
            *place = wire.into();
        }
        let mut expander = Expander { definitions, u_phase, spent: &mut self.spent.gates };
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
        let bits = self.bits(address, &path)?;
        if bits.len() != qubits.len() {
            let (qubits, bits) = (counted(qubits.len(), "qubit"), counted(bits.len(), "bit"));
            refuse!("cannot measure {qubits} into {bits}");
        }
        for (bit, &qubit) in bits.into_iter().zip(qubits) {
            self.qubits.forget(bit);
            let wire = setting.wires[qubit as usize];
            let certain = wire.and_then(|wire| self.qubits.measure(wire, Some(bit)));
            self.memory[bit.0].set_bit(bit.1, certain.unwrap_or(false));
        }
        self.work(operand.weight())
    }

    pub(super) fn observe(&mut self, setting: &Setting) -> Result<Need> {
        let operand = self.pop();
        let mut bits = Vec::new();
        for &qubit in operand.qubits()? {
            let wire = setting.wires[qubit as usize];
            let Some(bit) = wire.map_or(Some(false), |wire| self.qubits.value(wire)) else {
                self.stack.push(operand.clone());
                return Ok(wire);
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
                    sink.as_mut().map_or(Ok(()), |sink| sink(Gate::x(wire.into())?.into()))?;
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
