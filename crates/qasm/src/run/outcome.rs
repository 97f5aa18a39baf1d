//! Spells outcomes as Qiskit does: the last variable leftmost, and bit 0 of each rightmost.

use super::machine::Machine;
use super::qubits::Wire;
use crate::code::Code;
use crate::value::{PICOSECONDS_PER_SECOND, Value};

/// The outcome of a finished shot, with gaps for its final measurements.
pub struct Template {
    text: Vec<u8>,
    /// Where each gap is, and the wire that fills it.
    gaps: Vec<(usize, Wire)>,
}

impl Template {
    pub fn new(code: &Code, wires: &[Option<Wire>], machine: &Machine) -> Self {
        if code.outputs.is_empty() {
            let qubits = code.used.len();
            let gaps = wires.iter().rev().enumerate().filter_map(|(at, wire)| Some((at, (*wire)?)));
            return Self { text: vec![b'0'; qubits], gaps: gaps.collect() };
        }
        let (mut text, mut gaps) = (String::new(), Vec::new());
        let mut after_lone_bit = None;
        for port in code.outputs.iter().rev() {
            // Qiskit puts no space between bits that are in no register.
            let lone_bit = matches!(port.zero, Value::Bool(_));
            let spaced = after_lone_bit.replace(lone_bit).is_some_and(|after| !(after && lone_bit));
            text.extend(spaced.then_some(' '));
            text += &spell(&machine.memory[port.slot]);
            let awaited = machine.qubits.awaited(port.slot..=port.slot);
            gaps.extend(awaited.map(|((_, place), wire)| (text.len() - 1 - place, wire)));
        }
        Self { text: text.into_bytes(), gaps }
    }

    /// The wires that the outcome depends on.
    pub fn mask(&self) -> u64 {
        self.gaps.iter().fold(0, |mask, (_, wire)| mask | 1 << wire)
    }

    /// The outcome if the final measurements find this basis state.
    pub fn fill(&self, basis: u64) -> String {
        let mut text = self.text.clone();
        self.gaps.iter().for_each(|&(at, wire)| text[at] = b'0' + (basis >> wire & 1) as u8);
        String::from_utf8(text).unwrap_or_default()
    }
}

/// Whatever has bits is spelled by them.
fn spell(value: &Value) -> String {
    match value {
        Value::Float(x) => x.to_string(),
        Value::Duration(time) => (time / PICOSECONDS_PER_SECOND).to_string(),
        Value::Varying(_) if matches!(value.present(), Value::Float(_)) => {
            value.real().map(|x| x.to_string()).unwrap_or_default()
        }
        Value::Complex(z) => z.to_string(),
        Value::Array(elements) => {
            format!("{{{}}}", elements.iter().map(spell).collect::<Vec<_>>().join(","))
        }
        _ => value.bits().iter().flatten().rev().map(|&bit| if bit { '1' } else { '0' }).collect(),
    }
}
