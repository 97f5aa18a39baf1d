//! Pragmas. They may change what a program means, so only Amazon Braket's known ones are taken.

use num_complex::Complex64;

use super::expression::Context;
use super::{BRACKETS, PARENTHESES, Parser};
use crate::code::Op;
use crate::error::{Result, counted, refuse};
use crate::gates::{Definition, GateRef, Native};
use crate::lexer::Kind;
use crate::span::Span;

impl Parser<'_, '_> {
    pub(super) fn pragma(&mut self) -> Result<()> {
        let (first, line) = (self.token.span, self.lexer.rest_of_line());
        let text = line.split("//").next().unwrap_or_default().trim();
        let words = text.split(|c: char| c.is_whitespace() || c == '(').filter(|w| !w.is_empty());
        match words.take(5).collect::<Vec<_>>()[..] {
            ["braket", "verbatim"] => {}
            ["braket", "result", "probability"] | ["braket", "result", "probability", "all"] => {}
            ["braket", "result", _, ..] => {
                let message = "this request for a result is passed over: the outcomes are given, \
                               and expectation values and the state are options of the run";
                self.build.code.warnings.add(first, message);
            }
            ["braket", "unitary", ..] => {
                Parser::new(self.build, line, first.end, None)?.unitary(first)?;
            }
            _ => refuse!(first => "the pragma `{text}` is not supported"),
        }
        self.advance().map(drop)
    }

    /// `braket unitary([[0, 1], [1, 0]]) q[0]`, whose first qubit is the highest bit of a row.
    fn unitary(&mut self, first: Span) -> Result<()> {
        self.expect("braket")?;
        self.expect("unitary")?;
        let rows =
            if self.at("(") { self.enclosed(PARENTHESES, Self::rows)? } else { self.rows()? };
        let qubits = self.list("", |parser| parser.indexed(Context::Plain))?;
        self.eat(";")?;
        if self.token.kind != Kind::End {
            return Err(self.unexpected("the end of the line"));
        }
        let span = self.since(first);
        let side = 2usize.saturating_pow(qubits as u32);
        if qubits == 0 || rows.len() != side || rows.iter().any(|row| row.len() != side) {
            refuse!(span => "a matrix on {} has {side} rows of {side}", counted(qubits, "qubit"));
        }
        let reversed = |index: usize| index.reverse_bits() >> (usize::BITS - qubits as u32);
        let entries = (0..side * side).map(|at| rows[reversed(at / side)][reversed(at % side)]);
        let matrix = Native::Unitary(entries.collect());
        matrix.on(&Vec::from_iter(0..qubits), &[]).map_err(|fault| fault.at(span))?;
        let gates = &mut self.build.code.gates;
        let call = GateRef::Defined(gates.len()).into();
        gates.push(Definition::native(matrix, qubits));
        self.build.emit(Op::Broadcast(call), span);
        Ok(())
    }

    fn rows(&mut self) -> Result<Vec<Vec<Complex64>>> {
        let mut rows = Vec::new();
        self.enclosed_list(BRACKETS, |parser| {
            let mut row = Vec::new();
            parser.enclosed_list(BRACKETS, |parser| {
                let entry = parser.constant(|parser| parser.expression(Context::Real))?;
                entry.complex().map(|entry| row.push(entry))
            })?;
            rows.push(row);
            Ok(())
        })?;
        Ok(rows)
    }
}
