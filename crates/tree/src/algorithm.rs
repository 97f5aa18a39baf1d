//! A query algorithm, and its classical run.

use crate::{Address, Error, Input, Progress, Queries, Responder, Shape, Stop, Unwatched};

/// What an algorithm promises about its path on any real input. A guarantee rests on these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    tests: u64,
    misses: u64,
}

impl Bounds {
    /// At most `tests` queries (T), of which at most `misses` (I) are guessed wrongly.
    pub fn new(tests: u64, misses: u64) -> Self {
        Self { tests, misses: misses.min(tests) }
    }

    /// The most queries.
    pub fn tests(self) -> u64 {
        self.tests
    }

    /// The most wrong guesses.
    pub fn misses(self) -> u64 {
        self.misses
    }

    /// Whether a run stayed within the bounds.
    pub fn admit(self, transcript: &Transcript) -> bool {
        transcript.tests() <= self.tests && transcript.misses() <= self.misses
    }
}

type Body<'a, O> = dyn Fn(&mut Queries<'_>) -> Result<O, Stop> + Send + Sync + 'a;

/// A deterministic function of its answers, with an output of type `O`.
///
/// It must end on any answers, including ones that no input gives: a quantum run visits those too.
pub struct Algorithm<'a, O> {
    shape: Shape,
    bounds: Bounds,
    body: Box<Body<'a, O>>,
}

impl<'a, O> Algorithm<'a, O> {
    /// Makes `body` an algorithm for inputs of the given shape.
    pub fn new(
        shape: Shape,
        bounds: Bounds,
        body: impl Fn(&mut Queries<'_>) -> Result<O, Stop> + Send + Sync + 'a,
    ) -> Self {
        Self { shape, bounds, body: Box::new(body) }
    }

    /// The shape of its inputs.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Its promise.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Runs on whatever `responder` answers. There is no output after a rejection or an interruption.
    ///
    /// # Errors
    ///
    /// If the algorithm asks outside its input, or it or the responder fails.
    pub fn ask(&self, responder: &mut dyn Responder) -> Result<Option<O>, Error> {
        match (self.body)(&mut Queries { shape: self.shape, responder }) {
            Ok(output) => Ok(Some(output)),
            Err(Stop::Rejected | Stop::Interrupted) => Ok(None),
            Err(Stop::Error(error)) => Err(error),
        }
    }

    /// The classical run: every question gets the input's true answer.
    ///
    /// It calls the algorithm once, and keeps a byte for each query.
    ///
    /// ```
    /// use qmatch_tree::{Algorithm, Bits, Bounds, Shape};
    ///
    /// let differ = Algorithm::new(Shape::bits(2), Bounds::new(2, 2), |input| {
    ///     let first = input.bit(0, false)?;
    ///     Ok(input.bit(1, first)? != first)
    /// });
    /// let run = differ.run(&Bits(vec![true, true]))?;
    /// assert_eq!((run.output, &*run.transcript.answers()), (false, "10"));
    /// # Ok::<(), qmatch_tree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the input has another shape, or the algorithm asks outside it, rejects it, or fails.
    pub fn run(&self, input: &dyn Input) -> Result<ClassicalRun<O>, Error> {
        self.run_watched(input, &Unwatched)
    }

    /// The same, for inputs so large that it takes a while.
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run), and [`Error::Cancelled`].
    pub fn run_watched(
        &self,
        input: &dyn Input,
        progress: &dyn Progress,
    ) -> Result<ClassicalRun<O>, Error> {
        progress.begin("Running the classical algorithm", None);
        if input.shape() != self.shape {
            return Err(Error::WrongShape);
        }
        let mut truth = Truth { input, progress, transcript: Transcript::default() };
        let output = self.ask(&mut truth)?.ok_or(Error::RejectedInput)?;
        Ok(ClassicalRun { output, transcript: truth.transcript })
    }
}

/// An algorithm's output on an input, and the way there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClassicalRun<O> {
    /// The output at the input's own leaf.
    pub output: O,
    /// The path from the root to that leaf.
    pub transcript: Transcript,
}

/// One step down the decision tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Branch {
    /// A Test whose guess was right.
    Hit,
    /// A Test whose guess was wrong.
    Miss,
    /// A Read, of whichever value.
    Read,
}

/// The branches of a path from the root.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transcript(pub Vec<Branch>);

impl Transcript {
    /// T, the number of queries. A Read belongs to the Test before it.
    pub fn tests(&self) -> u64 {
        self.0.iter().filter(|&&branch| branch != Branch::Read).count() as u64
    }

    /// I, the number of wrong guesses.
    pub fn misses(&self) -> u64 {
        self.0.iter().filter(|&&branch| branch == Branch::Miss).count() as u64
    }

    /// One character for each query: `1` for a wrong guess, `0` for a right one.
    pub fn answers(&self) -> String {
        let tests = self.0.iter().filter(|&&branch| branch != Branch::Read);
        tests.map(|&branch| if branch == Branch::Miss { '1' } else { '0' }).collect()
    }
}

struct Truth<'a> {
    input: &'a dyn Input,
    progress: &'a dyn Progress,
    transcript: Transcript,
}

impl Responder for Truth<'_> {
    fn test(&mut self, address: Address, wrong: &dyn Fn(usize) -> bool) -> Result<bool, Stop> {
        let miss = wrong(self.input.value(address));
        self.transcript.0.push(if miss { Branch::Miss } else { Branch::Hit });
        if self.transcript.0.len().is_multiple_of(1 << 12) {
            self.progress.advance(0)?;
        }
        Ok(miss)
    }

    fn read(&mut self, address: Address) -> Result<usize, Stop> {
        self.transcript.0.push(Branch::Read);
        Ok(self.input.value(address))
    }
}
