//! What a user may choose about a sweep.

use qmatch_tree::Model;

use super::family::{Family, MIN_VERTICES};
use super::{Settings, Task, usage};
use crate::{Error, MAX_VERTICES, Options};

const MAX_TASKS: usize = 100_000;
const DEFAULT_SIZES: [usize; 10] = [4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048];
/// The hard case for lists takes n³ queries.
const LARGEST_DEFAULT_FOR_LISTS: usize = 512;

/// The graphs of a sweep and the options of their runs. Start from the default, and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spec {
    /// Names such as `hub` or `regular:4`, or ranges such as `sparse:2..64`, which double the
    /// parameter. If empty, the standard families.
    pub families: Vec<String>,
    /// Vertex counts, of which each family takes its nearest. If empty, powers of two from 4.
    pub sizes: Vec<usize>,
    /// The graphs of each size in a random family. Their seeds count up from `options.seed`.
    pub seeds: u32,
    /// The problem, model and plan. No shots are drawn unless `options.shots` is set.
    pub options: Options,
}

impl Default for Spec {
    fn default() -> Self {
        Self { families: Vec::new(), sizes: Vec::new(), seeds: 3, options: Options::default() }
    }
}

impl Spec {
    /// In no order, and perhaps with repeats.
    pub(super) fn tasks(&self) -> Result<Vec<Task>, Error> {
        let options = Settings::new(&self.options)?;
        let (families, sizes) = (self.families()?, self.sizes()?);
        if self.seeds == 0 {
            return usage("a sweep needs at least one seed");
        }
        let seeds = |family: &Family| if family.is_random() { self.seeds as usize } else { 1 };
        let count = families.iter().map(seeds).sum::<usize>().saturating_mul(sizes.len());
        if count > MAX_TASKS {
            return usage(format!("the sweep has {count} graphs, and the limit is {MAX_TASKS}"));
        }
        let mut tasks = Vec::new();
        for family in families {
            // A seed that changes nothing must not make a saved row look like another.
            let is_seeded = family.is_random() || options.shots.is_some();
            let first = if is_seeded { self.options.seed } else { 0 };
            for vertices in sizes.iter().filter_map(|&size| family.nearest(size)) {
                tasks.extend((0..seeds(&family) as u64).map(|offset| Task {
                    family: family.to_string(),
                    vertices,
                    seed: first.wrapping_add(offset),
                    options: options.clone(),
                }));
            }
        }
        Ok(tasks)
    }

    fn families(&self) -> Result<Vec<Family>, Error> {
        if self.families.is_empty() {
            return Ok(Family::defaults(self.options.model).collect());
        }
        let ranges = self.families.iter().map(|name| Family::parse_all(name));
        Ok(ranges.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn sizes(&self) -> Result<Vec<usize>, Error> {
        if self.sizes.is_empty() {
            let is_matrix = self.options.model == Model::Matrix;
            let affordable = |&size: &usize| is_matrix || size <= LARGEST_DEFAULT_FOR_LISTS;
            return Ok(DEFAULT_SIZES.into_iter().filter(affordable).collect());
        }
        match self.sizes.iter().find(|size| !(MIN_VERTICES..=MAX_VERTICES).contains(size)) {
            Some(size) => usage(format!(
                "a size must be from {MIN_VERTICES} to {MAX_VERTICES} vertices, not {size}"
            )),
            None => Ok(self.sizes.clone()),
        }
    }
}
