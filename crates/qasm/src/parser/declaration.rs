//! Types, and declarations of qubits, variables and constants.

use num_complex::Complex64;

use super::builder::{Global, Symbol, Version};
use super::expression::Context;
use super::statement::Target;
use super::{BRACKETS, Parser};
use crate::code::{Op, Port, Slot};
use crate::error::{Result, refuse};
use crate::lexer::Token;
use crate::limits::{self, DIMENSIONS};
use crate::value::{Encoding, Value, Word};

/// The width of an `int`, `uint` or `angle` that states none.
const DEFAULT_WIDTH: usize = 64;

impl Parser<'_, '_> {
    /// A constant from `least` to `most`.
    pub(super) fn count(&mut self, what: &str, least: usize, most: usize) -> Result<usize> {
        let first = self.token.span;
        let value = self.constant(Self::plain)?;
        let span = self.since(first);
        let count = value.integer().map_err(|fault| fault.at(span))?;
        match usize::try_from(count) {
            Ok(count) if (least..=most).contains(&count) => Ok(count),
            _ if count < least as i128 => {
                refuse!(span => "the number of {what} must be at least {least}")
            }
            _ => refuse!(span => "{count} {what} are more than the limit of {most}"),
        }
    }

    /// A count in square brackets, if there are any.
    pub(super) fn size(&mut self, what: &str, least: usize, most: usize) -> Result<Option<usize>> {
        let read = |parser: &mut Self| parser.count(what, least, most);
        self.at("[").then(|| self.enclosed(BRACKETS, read)).transpose()
    }

    /// The zero of the type that is written here, if one is.
    pub(super) fn classical_type(&mut self) -> Result<Option<Value>> {
        let read: fn(&mut Self) -> Result<Value> = match self.token.text {
            "bit" => Self::bits,
            "bool" => |_| Ok(Value::Bool(false)),
            "int" => |parser| parser.word(Encoding::Signed),
            "uint" => |parser| parser.word(Encoding::Unsigned),
            "angle" => |parser| parser.word(Encoding::Angle),
            "float" => |parser| parser.size("bits", 1, 128).map(|_| Value::Float(0.0)),
            "complex" => Self::complex,
            "duration" => |_| Ok(Value::Duration(0.0)),
            "stretch" => |_| Ok(Value::Duration(f64::NAN)),
            "array" => |parser| parser.enclosed(BRACKETS, Self::array),
            _ => return Ok(None),
        };
        self.advance()?;
        let zero = self.nested(read)?;
        self.build.spend(zero.weight())?;
        Ok(Some(zero))
    }

    pub(super) fn required_type(&mut self) -> Result<Value> {
        self.classical_type()?.ok_or_else(|| self.unexpected("a type"))
    }

    pub(super) fn bits(&mut self) -> Result<Value> {
        let size = self.size("bits", 0, limits::ELEMENTS)?;
        Ok(size.map_or(Value::Bool(false), |size| vec![false; size].into()))
    }

    fn word(&mut self, encoding: Encoding) -> Result<Value> {
        let width = self.size("bits", 1, limits::WORD_BITS)?.unwrap_or(DEFAULT_WIDTH);
        Ok(Value::Word(Word { value: 0, width: width as u32, encoding }))
    }

    fn complex(&mut self) -> Result<Value> {
        if self.at("[") {
            self.enclosed(BRACKETS, Self::required_type)?;
        }
        Ok(Value::Complex(Complex64::ZERO))
    }

    /// A parameter that only gives its `#dim` takes whatever it is handed.
    fn array(&mut self) -> Result<Value> {
        if self.at("array") {
            refuse!(self.token.span => "an array of arrays is written with several dimensions");
        }
        let element = self.required_type()?;
        self.expect(",")?;
        if self.build.in_signature && self.eat("#dim")? {
            self.expect("=")?;
            return self.count("dimensions", 1, DIMENSIONS).map(|_| Value::Void);
        }
        let (first, mut sizes) = (self.token.span, Vec::new());
        self.list("]", |parser| {
            parser.count("elements", 0, limits::ELEMENTS).map(|n| sizes.push(n))
        })?;
        if !(1..=DIMENSIONS).contains(&sizes.len()) {
            refuse!(first => "an array has from 1 to {DIMENSIONS} dimensions");
        }
        if sizes.iter().map(|&size| size.max(1) as u128).product::<u128>()
            > limits::ELEMENTS as u128
        {
            refuse!(self.since(first) => "this is more than the limit of {} elements", limits::ELEMENTS);
        }
        Ok(sizes.into_iter().rfold(element, |element, size| vec![element; size].into()))
    }

    /// `qubit[n] q;` or `qreg q[n];`.
    pub(super) fn qubit_declaration(&mut self) -> Result<()> {
        let keyword = self.advance()?;
        let size = |parser: &mut Self| parser.size("qubits", 0, limits::QUBITS);
        let (size, name) = if keyword.text == "qreg" {
            self.build.version.get_or_insert(Version::Two);
            let name = self.name()?;
            (size(self)?, name)
        } else {
            self.build.version.get_or_insert(Version::Three);
            (size(self)?, self.name()?)
        };
        if self.build.code.physical {
            refuse!(name.span => "declared qubits cannot be mixed with physical ones");
        }
        let first = self.build.code.used.len();
        let end = first + size.unwrap_or(1);
        if end > limits::QUBITS {
            refuse!(name.span => "{end} qubits are more than the limit of {}", limits::QUBITS);
        }
        self.build.code.used.resize(end, false);
        let value = match size {
            Some(_) => Value::Qubits((first as u32..end as u32).collect()),
            None => Value::Qubit(first as u32),
        };
        self.build.declare(name, Symbol::Constant(value))?;
        self.expect(";")
    }

    /// `creg c[n];`.
    pub(super) fn register_declaration(&mut self) -> Result<()> {
        let (keyword, name) = (self.advance()?, self.name()?);
        let zero = self.bits()?;
        self.build.spend(zero.weight())?;
        let slot = self.variable(keyword, name, &zero);
        self.build.declare(name, Symbol::Variable { slot, zero, writable: true })?;
        self.expect(";")
    }

    /// What follows a type, which began with `keyword`.
    pub(super) fn variable_declaration(&mut self, keyword: Token, zero: Value) -> Result<Slot> {
        let name = self.name()?;
        let slot = self.variable(keyword, name, &zero);
        let target = Target { place: slot.into(), zero };
        if self.at("=") {
            self.assignment(&target, name.span)?
        } else {
            self.expect(";")?
        }
        self.build.declare(name, Symbol::Variable { slot, zero: target.zero, writable: true })?;
        Ok(slot)
    }

    /// Makes room for a variable and sets it to zero.
    fn variable(&mut self, keyword: Token, name: Token, zero: &Value) -> Slot {
        let slot = self.build.new_slot();
        self.build.push(zero.clone(), name.span);
        self.build.emit(Op::Define(slot), name.span);
        if let (Slot::Global(slot), 1) = (slot, self.build.scopes.len()) {
            let port = Port { name: name.text.into(), slot, zero: zero.clone(), span: name.span };
            let is_bit = matches!(keyword.text, "bit" | "creg");
            self.build.globals.push(Global { port, is_bit, is_output: false });
        }
        slot
    }

    /// `input T name;` or `output T name;`.
    pub(super) fn port_declaration(&mut self) -> Result<()> {
        let (direction, keyword) = (self.advance()?, self.token);
        let zero = self.required_type()?;
        let slot = self.variable_declaration(keyword, zero)?;
        let span = self.since(direction.span);
        let Some(global) = self.build.globals.last_mut() else { return Ok(()) };
        if direction.text == "output" {
            global.is_output = true;
            return Ok(());
        }
        global.is_bit = false;
        self.build.code.inputs.push(global.port.clone());
        self.build.emit(Op::Input(self.build.code.inputs.len() - 1), span);
        self.build.emit(Op::Define(slot), span);
        Ok(())
    }

    /// Early drafts of version 3 left the type out.
    pub(super) fn constant_declaration(&mut self) -> Result<()> {
        self.advance()?;
        let zero = self.classical_type()?;
        let name = self.name()?;
        self.expect("=")?;
        let first = self.token.span;
        let value = match zero {
            Some(zero) => {
                self.constant(|parser| parser.initialiser(Context::for_type(&zero)))?.like(&zero)
            }
            None => self.constant(Self::plain),
        };
        let value = value.map_err(|fault| fault.at(self.since(first)))?;
        self.build.declare(name, Symbol::Constant(value))?;
        self.expect(";")
    }
}
