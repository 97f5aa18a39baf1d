//! `let`: other names for qubits and for bits.

use super::builder::Symbol;
use super::expression::Context;
use super::{BRACES, Parser};
use crate::code::{Op, Slot};
use crate::error::{REPEATED_IN_ALIAS, Result, refuse};
use crate::value::{Binary, Pure, Value};

impl Parser<'_, '_> {
    pub(super) fn alias_declaration(&mut self) -> Result<()> {
        self.advance()?;
        let name = self.name()?;
        self.expect("=")?;
        let (start, first) = (self.build.here(), self.token.span);
        let leading = if self.at("{") { self.peek()? } else { self.token };
        let of_bits = self.bits_named(leading.text).is_some();
        let empty = if of_bits { Value::Alias([].into()) } else { Value::Qubits([].into()) };
        if self.at("{") {
            self.build.push(empty.clone(), first);
        }
        self.pieces(|parser| {
            let joins = parser.build.here() > start;
            if of_bits {
                parser.bit_piece()?
            } else {
                parser.indexed(Context::Idle)?
            }
            let join = Pure::Binary(Binary::Concatenate);
            if joins { parser.build.compute(join, parser.since(first)) } else { Ok(()) }
        })?;
        let span = self.since(first);
        let symbol = if let Some(value) = self.build.take_constant(start) {
            value.qubits().map_err(|fault| fault.at(span))?;
            if Value::overlap(std::slice::from_ref(&value)) {
                self.build.code.warnings.add(span, REPEATED_IN_ALIAS);
            }
            Symbol::Constant(value)
        } else if self.build.in_gate() {
            refuse!(span => "an alias in a gate's body must be of the gate's qubits");
        } else {
            self.build.use_qubits(start..self.build.here());
            let slot = self.build.new_slot();
            self.emit(Op::Alias(slot), first);
            Symbol::Variable { slot, zero: empty, writable: of_bits }
        };
        self.build.declare(name, symbol)?;
        self.expect(";")
    }

    /// Pieces joined by `++`, or listed in braces as Qiskit writes them.
    fn pieces(&mut self, mut piece: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if self.at("{") {
            return match self.enclosed_list(BRACES, piece)? {
                0 => refuse!(self.previous => "an alias cannot be empty"),
                _ => Ok(()),
            };
        }
        piece(self)?;
        while self.eat("++")? {
            piece(self)?;
        }
        Ok(())
    }

    fn bit_piece(&mut self) -> Result<()> {
        let name = self.name()?;
        let Some(slot) = self.bits_named(name.text) else {
            refuse!(name.span => "`{}` is not a `bit` variable", name.text);
        };
        self.emit(Op::Refer(slot), name.span);
        while self.at("[") {
            let indices = self.indices()?;
            self.build.compute(Pure::Select(indices), self.since(name.span))?;
        }
        Ok(())
    }

    fn bits_named(&self, name: &str) -> Option<Slot> {
        match self.build.lookup(name)?.0 {
            Symbol::Variable { slot, zero, .. } if zero.holds_bits() => Some(*slot),
            _ => None,
        }
    }
}
