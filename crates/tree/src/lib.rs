//! Query algorithms as decision trees with guesses.
//!
//! A query algorithm is a plain function that learns about its input only through [`Queries`].
//! Whoever answers decides what happens: an [`Input`] gives the classical run, replayed answers
//! give the explicit [`Tree`], and a simulator gives a quantum shot. The terms are those of
//! "The decision tree" in `docs/theory.md`.
//!
//! ```
//! use qmatch_tree::{Algorithm, Bits, Bounds, Shape, Tree, Unwatched};
//!
//! // Find the first one among five bits, guessing zero each time: at most one guess is wrong.
//! let search = Algorithm::new(Shape::bits(5), Bounds::new(5, 1), |input| {
//!     for index in 0..5 {
//!         if input.bit(index, false)? {
//!             return Ok(Some(index));
//!         }
//!     }
//!     Ok(None)
//! });
//! let run = search.run(&Bits(vec![false, false, true, false, true]))?;
//! assert_eq!((run.output, run.transcript.tests(), run.transcript.misses()), (Some(2), 3, 1));
//! assert_eq!(Tree::build(&search, 100, &Unwatched)?.0.nodes().len(), 11);
//! # Ok::<(), qmatch_tree::Error>(())
//! ```

mod algorithm;
mod error;
mod explicit;
mod input;
mod queries;
mod replay;
mod size;

pub use algorithm::{Algorithm, Bounds, Branch, ClassicalRun, Transcript};
pub use error::{Error, Stop};
pub use explicit::{Node, NodeId, Tree};
pub use input::{Address, Bits, Input, Model, Shape};
pub use qmatch_host::{Cancelled, Progress, Unwatched};
pub use queries::{Queries, Responder};
pub use size::Size;
