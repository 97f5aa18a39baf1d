//! Runs the Kimmel–Witter quantum algorithm for maximum matching, and OpenQASM circuits.
//!
//! ```
//! use qmatch::{Options, graph::Family, tree::Unwatched};
//!
//! let run = qmatch::run(&Family::Petersen.build()?, &Options::default(), &Unwatched)?;
//! assert_eq!(run.is_maximum, Some(true));
//! assert!(run.figures.quantum.success_probability >= run.figures.plan.certified_success);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "cli")]
pub mod cli;
mod diagram;
mod error;
mod report;
mod run;
pub mod scale;

pub use diagram::Diagram;
pub use error::{Error, ErrorKind};
pub use qmatch_graph as graph;
pub use qmatch_host::write_atomically;
pub use qmatch_matching as matching;
pub use qmatch_qasm as qasm;
pub use qmatch_sim as sim;
pub use qmatch_tree as tree;
pub use run::compiled::{Compiled, Readout, compile, compile_oracle};
pub use run::experiment::{Experiment, GraphSize, MAX_VERTICES, Output, Run, run};
pub use run::figures;
/// Another name for [`Construction`].
#[doc(no_inline)]
pub use run::options::Construction as Method;
pub use run::options::{Construction, Engine, MAX_SHOTS, Named, Options};
pub use run::quantized::{Quantized, QuantizedRun};
