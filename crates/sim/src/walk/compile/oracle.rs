//! O_M and O_L as gates. Both add a cell's value to the answer, modulo the alphabet.

use qmatch_tree::{Address, Input, Model, Shape};

use super::body::Body;
use super::limits::MAX_ENTRIES;
use crate::walk::Error;
use qmatch_circuit::listing::{Definition, Listing, ORACLE, Op, Pattern, Register};

/// The circuit that applies the oracle of `input` once, and measures nothing.
pub fn oracle(input: &dyn Input) -> Result<Listing, Error> {
    let mut listing = Listing::default();
    let call = Port::new(&mut listing, input.shape()).define_oracle(&mut listing, input)?;
    listing.main.push(call);
    Ok(listing)
}

/// The registers that an oracle acts on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Port {
    pub row: Register,
    pub column: Register,
    pub answer: Register,
    shape: Shape,
}

impl Port {
    pub fn new(listing: &mut Listing, shape: Shape) -> Self {
        let (column, answer) = match shape.model() {
            Model::Matrix => ("address: a second vertex y", "flipped where x and y are joined"),
            Model::List => ("address: a place i in the list of x", "receives the value there"),
        };
        Self {
            row: listing.register("row", shape.rows(), "address: a vertex x"),
            column: listing.register("column", shape.columns(), column),
            answer: listing.register("answer", shape.alphabet(), answer),
            shape,
        }
    }

    pub fn at(self, Address { row, column }: Address) -> Pattern {
        self.row.is(row) & self.column.is(column)
    }

    /// Defines an adder for each value, whatever the input, and then the oracle. Returns its call.
    pub fn define_oracle(self, listing: &mut Listing, input: &dyn Input) -> Result<Op, Error> {
        let entries = self.entries(input)?;
        let (registers, alphabet) = ([self.row, self.column, self.answer], self.shape.alphabet());
        let all_ones = self.row.is(self.row.largest()) & self.column.is(self.column.largest());
        let define_adder = |value| {
            let mut body = Body::default();
            self.subtract_from(0, all_ones, &mut body);
            self.subtract_from(value, all_ones, &mut body);
            let meaning = format!(
                "Adds {value} to the answer, modulo {alphabet}, if the address is all ones."
            );
            listing.define(Definition::new(&format!("add{value}"), &meaning, &registers, body.0))
        };
        let adders: Vec<Op> = (1..alphabet).map(define_adder).collect();

        let (mut body, mut inverted) = (Body::default(), 0);
        for (address, value) in entries {
            let zeros = all_ones.ones ^ self.at(address).ones;
            body.note(format!("E({}, {}) = {value}", address.row, address.column));
            body.invert(inverted ^ zeros);
            body.push(adders[value - 1].clone());
            inverted = zeros;
        }
        body.invert(inverted);
        Ok(listing.define(Definition::new(ORACLE, &self.describe_oracle(), &registers, body.0)))
    }

    /// Defines the gate that turns a call of the oracle into its inverse, applied before and after.
    pub fn define_negation(self, listing: &mut Listing) -> Op {
        let mut body = Body::default();
        self.subtract_from(0, Pattern::default(), &mut body);
        let meaning =
            "Negates the answer, so that the next call subtracts what the last one added.";
        listing.define(Definition::new("negate", meaning, &[self.answer], body.0).borrowing())
    }

    /// j ↦ `minuend` − j, which exchanges the values in pairs. Two of these make an addition.
    fn subtract_from(self, minuend: usize, controls: Pattern, body: &mut Body) {
        let alphabet = self.shape.alphabet();
        let pairs = (0..alphabet).map(|j| (j, (minuend + alphabet - j) % alphabet));
        for (j, image) in pairs.filter(|(j, image)| j < image) {
            body.exchange(self.answer.is(j) & controls, self.answer.is(image) & controls);
        }
    }

    /// The cells that are not zero, with their values.
    fn entries(self, input: &dyn Input) -> Result<Vec<(Address, usize)>, Error> {
        let shape = self.shape;
        let row = |row| (0..shape.columns()).map(move |column| Address { row, column });
        let cells = (0..shape.rows()).flat_map(row);
        let values = cells.map(|address| (address, input.value(address) % shape.alphabet()));
        let mut entries = values.filter(|&(_, value)| value != 0);
        let kept = entries.by_ref().take(MAX_ENTRIES).collect();
        match entries.count() {
            0 => Ok(kept),
            more => Err(Error::Option(format!(
                "the oracle would take {} qubits and {} additions, one for each cell that is not \
                 zero, and the limit is {MAX_ENTRIES}",
                self.answer.qubits().end - self.row.qubits().start,
                MAX_ENTRIES + more,
            ))),
        }
    }

    fn describe_oracle(self) -> String {
        let (n, alphabet) = (self.shape.rows(), self.shape.alphabet());
        let action = match self.shape.model() {
            Model::Matrix => {
                "O_M |x,y>|b> = |x,y>|b xor E(x,y)>, where E is the adjacency matrix.".into()
            }
            Model::List => format!(
                "O_L |x,i>|j> = |x,i>|j + E(x,i) mod {alphabet}>, where E(x,i) is neighbour i of \
                 x, counting from 0, or {n} if the list has ended."
            ),
        };
        format!(
            "{action} States with a number out of range are left alone. For each cell that is not \
             zero, x gates turn its address into all ones and an adder follows. Nothing else in \
             this file depends on the graph."
        )
    }
}
