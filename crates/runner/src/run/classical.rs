//! The classical run that stands beside a quantum one.

use std::sync::{Mutex, PoisonError};

use qmatch_tree::{Address, Algorithm, ClassicalRun, Error, Input, Model, Progress, Shape};

/// Runs `algorithm` on the true answers. For lists, also counts the distinct slots that it looks at.
pub(crate) fn run<O>(
    algorithm: &Algorithm<'_, O>,
    input: &dyn Input,
    progress: &dyn Progress,
) -> Result<(ClassicalRun<O>, Option<u64>), Error> {
    if input.shape().model() != Model::List {
        return Ok((algorithm.run_watched(input, progress)?, None));
    }
    let watched = Watched { input, read: Mutex::default() };
    let run = algorithm.run_watched(&watched, progress)?;
    let read = watched.read.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok((run, Some(read.iter().flatten().filter(|&&is_read| is_read).count() as u64)))
}

struct Watched<'a> {
    input: &'a dyn Input,
    /// For each list, as far as it has been read.
    read: Mutex<Vec<Vec<bool>>>,
}

impl Input for Watched<'_> {
    fn shape(&self) -> Shape {
        self.input.shape()
    }

    fn value(&self, address: Address) -> usize {
        fn grown<T: Clone + Default>(items: &mut Vec<T>, index: usize) -> &mut T {
            items.resize(items.len().max(index + 1), T::default());
            &mut items[index]
        }
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        *grown(grown(&mut read, address.row), address.column) = true;
        self.input.value(address)
    }
}
