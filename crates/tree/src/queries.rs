//! The two sides of a query: what an algorithm may ask, and who answers.

use crate::{Address, Error, Model, Shape, Stop};

/// Whoever answers an algorithm, and so chooses its way down the decision tree.
pub trait Responder {
    /// A Test node: is the cell's value one of those for which the guess is `wrong`?
    fn test(&mut self, address: Address, wrong: &dyn Fn(usize) -> bool) -> Result<bool, Stop>;

    /// A Read node: the cell's value. It only ever follows a missed Test of the same cell.
    fn read(&mut self, address: Address) -> Result<usize, Stop>;
}

/// An algorithm's only view of its input. Every question comes with a guess at the answer.
///
/// A question fails with a [`Stop`] if it is outside the input or of the other model, or if the
/// responder ends the run. The algorithm passes that on with `?`.
pub struct Queries<'a> {
    pub(crate) shape: Shape,
    pub(crate) responder: &'a mut dyn Responder,
}

impl Queries<'_> {
    /// The model and dimensions of the input.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Bit `index` of a string of [`Bits`](crate::Bits).
    pub fn bit(&mut self, index: usize, guess: bool) -> Result<bool, Stop> {
        let address = Address { row: 0, column: index.saturating_add(1) };
        self.check(Model::Matrix, address)?;
        Ok(guess ^ self.responder.test(address, &|value| value != usize::from(guess))?)
    }

    /// Whether the adjacency matrix joins `x` and `y`. The guess is that it does not.
    pub fn edge(&mut self, x: usize, y: usize) -> Result<bool, Stop> {
        let address = Address { row: x, column: y };
        self.check(Model::Matrix, address)?;
        self.responder.test(address, &|value| value == 1)
    }

    /// The value in place `slot` of the list of `x`, if it is `wanted`. The guess is that it is not.
    ///
    /// All other values share one branch of the tree, so the algorithm cannot tell them apart.
    pub fn neighbour(
        &mut self,
        x: usize,
        slot: usize,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>, Stop> {
        let address = Address { row: x, column: slot };
        self.check(Model::List, address)?;
        if !self.responder.test(address, &wanted)? {
            return Ok(None);
        }
        let value = self.responder.read(address)?;
        if value < self.shape.alphabet() && wanted(value) {
            Ok(Some(value))
        } else {
            Err(Stop::Rejected)
        }
    }

    fn check(&self, model: Model, address: Address) -> Result<(), Error> {
        if self.shape.model() != model {
            Err(Error::WrongModel)
        } else if !self.shape.contains(address) {
            Err(Error::OutOfRange(address))
        } else {
            Ok(())
        }
    }
}
