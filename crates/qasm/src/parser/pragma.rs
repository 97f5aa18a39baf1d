//! Pragmas. They may change what a program means, so only Amazon Braket's known ones are taken.

use num_complex::Complex64;
use qmatch_circuit::{Gate, MAX_TARGETS};

use super::expression::Context;
use super::{BRACKETS, PARENTHESES, Parser};
use crate::code::Op;
use crate::error::{Fault, Result, counted, refuse};
use crate::gates::{Definition, GateRef};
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
        if qubits > MAX_TARGETS {
            refuse!(span => "a matrix on {qubits} qubits is over the limit of {MAX_TARGETS}");
        }
        let side = 1 << qubits;
        if rows.len() != side || rows.iter().any(|row| row.len() != side) {
            refuse!(span => "a matrix on {} has {side} rows of {side}", counted(qubits, "qubit"));
        }
        let targets: Vec<_> = (0..qubits).rev().collect();
        let gate = Gate::unitary(&targets, &rows.concat());
        let gate = gate.map_err(|error| Fault::from(error).at(span))?;
        let gates = &mut self.build.code.gates;
        let call = GateRef::Defined(gates.len()).into();
        gates.push(Definition::of_matrix(gate));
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
