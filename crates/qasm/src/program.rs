//! A compiled program.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::time::Instant;

use qmatch_host::Progress;

use crate::code::Code;
use crate::error::{Error, Result};
use crate::parser;
use crate::run::{self, Options, Report};
use crate::source::{self, Sources};

/// An OpenQASM 2 or 3 program, ready to be run any number of times.
pub struct Program {
    sources: Sources,
    code: Code,
    seconds: f64,
}

impl Program {
    /// Compiles source text. It reads no files, so only the standard libraries can be included.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::compile("<text>", None, || Ok(text.to_owned()))
    }

    /// Compiles a file, and those that it includes from its folder.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::compile(&path.display().to_string(), path.parent(), || source::read_file(path))
    }

    /// Compiles a stream, which errors call `name`. Includes come from the working folder.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, Error> {
        Self::compile(name, Some(Path::new("")), || source::read(name, Ok(reader)))
    }

    fn compile(
        name: &str,
        folder: Option<&Path>,
        text: impl FnOnce() -> Result<String>,
    ) -> Result<Self, Error> {
        let (started, mut sources) = (Instant::now(), Sources::default());
        match text().and_then(|text| parser::compile(&mut sources, name.into(), text, folder)) {
            Ok(code) => Ok(Self { sources, code, seconds: started.elapsed().as_secs_f64() }),
            Err(fault) => Err(sources.explain(fault)),
        }
    }

    /// The number of qubits declared, or one more than the highest physical qubit.
    pub fn qubits(&self) -> usize {
        self.code.used.len()
    }

    /// The names of the `input` variables, in order of declaration.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        self.code.inputs.iter().map(|port| port.name.as_str())
    }

    /// Runs the program from |0…0⟩, on the current rayon pool.
    pub fn run(&self, options: &Options, progress: &dyn Progress) -> Result<Report, Error> {
        let report = run::run(&self.code, options, progress, self.seconds);
        report.map_err(|fault| self.sources.explain(fault))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("qubits", &self.qubits()).finish_non_exhaustive()
    }
}
