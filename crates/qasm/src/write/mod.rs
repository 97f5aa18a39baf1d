//! Compiled circuits as OpenQASM text, within what Qiskit imports.

mod block;
mod toffoli;

use qmatch_circuit::listing::{Definition, Listing, Op, Pattern};

use block::Block;
use toffoli::Toffolis;

/// The classical register that takes the measurements.
const OUTCOME: &str = "outcome";

/// A version of OpenQASM to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Version {
    /// Only the gates of the original `qelib1.inc`, on no more qubits than version 3 takes.
    Two,
    /// `stdgates.inc`, with the modifiers `ctrl` and `negctrl`.
    #[default]
    Three,
}

/// The text of a circuit, and the number of standard gates that it applies.
#[doc(hidden)]
pub fn write(listing: &Listing, version: Version) -> (String, u64) {
    let mut writer = Writer { listing, version, toffolis: Toffolis::default(), sizes: Vec::new() };
    let mut definitions = Block::default();
    for definition in &listing.definitions {
        writer.define(definition, &mut definitions);
    }
    let names = writer.names(|register, index| format!("{register}[{index}]"));
    let mut main = writer.body(&listing.main, &names, &Vec::from_iter(0..names.len()), "");
    writer.measure(&names, &mut main);

    let parts = [writer.head(), writer.toffolis.definitions, definitions];
    let text = parts.map(|part| part.text).concat();
    let declarations = declare(listing, version).text;
    (format!("{text}{declarations}{}", main.text), main.gates)
}

struct Writer<'a> {
    listing: &'a Listing,
    version: Version,
    toffolis: Toffolis,
    /// The gates of each definition so far.
    sizes: Vec<u64>,
}

impl Writer<'_> {
    fn head(&self) -> Block {
        let mut head = Block::default();
        head.line(match self.version {
            Version::Two => "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n",
            Version::Three => "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n",
        });
        for paragraph in &self.listing.preface {
            head.comment(paragraph);
            head.line("//");
        }
        head.comment("The registers, in each of which qubit 0 is the lowest bit:");
        for register in &self.listing.registers {
            let sized = format!("{}[{}]", register.name, register.qubits().len());
            head.line(&format!("//   {sized:<12}{}", register.meaning));
        }
        head.line("");
        head
    }

    fn define(&mut self, definition: &Definition, out: &mut Block) {
        let names = self.names(|register, index| format!("{register}{index}"));
        let qubits = self.operands(definition);
        let body = self.body(&definition.body, &names, &qubits, Block::INDENT);
        self.sizes.push(body.gates);
        out.comment(&definition.meaning);
        out.definition(&definition.name, &pick(&names, &qubits), &body);
    }

    /// The qubits of a definition, and after them any that it borrows.
    fn operands(&self, definition: &Definition) -> Vec<usize> {
        let borrows = self.version == Version::Two && definition.may_borrow;
        let others =
            (0..self.listing.qubits()).filter(|q| borrows && !definition.qubits.contains(q));
        definition.qubits.iter().copied().chain(others).collect()
    }

    /// Writes `ops`, which have the qubits of `scope` at their disposal.
    fn body(
        &mut self,
        ops: &[Op],
        names: &[String],
        scope: &[usize],
        indent: &'static str,
    ) -> Block {
        let mut body =
            Body { block: Block::indented(indent), names, inverted: vec![false; names.len()] };
        for op in ops {
            match *op {
                Op::Not(target, controls) if self.version == Version::Two => {
                    controls.values().for_each(|(qubit, value)| body.set_inverted(qubit, !value));
                    let controls: Vec<usize> = controls.values().map(|(qubit, _)| qubit).collect();
                    let mut idle = scope.to_vec();
                    idle.retain(|qubit| *qubit != target && !controls.contains(qubit));
                    let (controls, idle) = (pick(names, &controls), pick(names, &idle));
                    self.toffolis.apply(&controls, &names[target], &idle, &mut body.block);
                }
                Op::Not(target, controls) => body.modified_not(target, controls),
                Op::Rotate { target, angle, control } => {
                    let gate = match (control, self.version) {
                        (None, _) => format!("ry({angle})"),
                        (Some(_), Version::Two) => format!("cu3({angle}, 0, 0)"),
                        (Some(_), Version::Three) => format!("cry({angle})"),
                    };
                    body.apply(&gate, &Vec::from_iter(control.into_iter().chain([target])), 1);
                }
                Op::Call(index) => {
                    let definition = &self.listing.definitions[index];
                    body.apply(&definition.name, &self.operands(definition), self.sizes[index]);
                }
                Op::Note(ref text) => body.block.comment(text),
            }
        }
        scope.iter().for_each(|&qubit| body.set_inverted(qubit, false));
        body.block
    }

    fn measure(&self, names: &[String], out: &mut Block) {
        for (bit, qubit) in pick(names, &self.listing.measured).into_iter().enumerate() {
            out.line(&match self.version {
                Version::Two => format!("measure {qubit} -> {OUTCOME}[{bit}];"),
                Version::Three => format!("{OUTCOME}[{bit}] = measure {qubit};"),
            });
        }
    }

    /// A name for each qubit, from its register and its place there.
    fn names(&self, name: fn(&str, usize) -> String) -> Vec<String> {
        let registers = self.listing.registers.iter();
        registers.flat_map(|r| (0..r.qubits().len()).map(|index| name(r.name, index))).collect()
    }
}

/// A block with named qubits.
struct Body<'a> {
    block: Block,
    names: &'a [String],
    /// Version 2 controls on 0 by inverting the qubit. It stays so until that is in the way.
    inverted: Vec<bool>,
}

impl Body<'_> {
    fn set_inverted(&mut self, qubit: usize, inverted: bool) {
        if std::mem::replace(&mut self.inverted[qubit], inverted) != inverted {
            self.block.apply("x", &[&self.names[qubit]], 1);
        }
    }

    fn apply(&mut self, gate: &str, qubits: &[usize], size: u64) {
        qubits.iter().for_each(|&qubit| self.set_inverted(qubit, false));
        self.block.apply(gate, &pick(self.names, qubits), size);
    }

    /// An X with the modifiers of version 3.
    fn modified_not(&mut self, target: usize, controls: Pattern) {
        let having = |value| controls.values().filter(move |c| c.1 == value).map(|c| c.0);
        let gate = match (having(false).count(), having(true).count()) {
            (0, ones @ 0..=2) => "c".repeat(ones) + "x",
            (0, ones) => format!("ctrl({ones}) @ x"),
            (zeros, 0) => format!("negctrl({zeros}) @ x"),
            (zeros, ones) => format!("negctrl({zeros}) @ ctrl({ones}) @ x"),
        };
        self.apply(&gate, &Vec::from_iter(having(false).chain(having(true)).chain([target])), 1);
    }
}

fn declare(listing: &Listing, version: Version) -> Block {
    let mut out = Block::default();
    let mut declare = |[old, new]: [&str; 2], name: &str, size: usize| match version {
        _ if size == 0 => {}
        Version::Two => out.line(&format!("{old} {name}[{size}];")),
        Version::Three => out.line(&format!("{new}[{size}] {name};")),
    };
    for register in &listing.registers {
        declare(["qreg", "qubit"], register.name, register.qubits().len());
    }
    declare(["creg", "bit"], OUTCOME, listing.measured.len());
    out.line("");
    out
}

fn pick<'a>(names: &'a [String], qubits: &[usize]) -> Vec<&'a str> {
    qubits.iter().map(|&qubit| names[qubit].as_str()).collect()
}
