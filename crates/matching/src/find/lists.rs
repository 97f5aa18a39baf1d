//! `find` on adjacency lists, where a right guess hides the value that it was about.

use fixedbitset::FixedBitSet;
use qmatch_tree::{Queries, Stop};

/// What the answers so far allow in each slot of each list that has been reached.
pub(super) struct Lists(Vec<Vec<Slot>>);

enum Slot {
    /// One of these vertices, two or more. Null is gone, because every test asks for it.
    Among(FixedBitSet),
    /// This vertex, or null.
    Known(usize),
}

impl Slot {
    /// What is left of `possible` after a right guess about `candidates`.
    fn without(mut possible: FixedBitSet, candidates: &FixedBitSet) -> Result<Self, Stop> {
        possible.difference_with(candidates);
        match [possible.minimum(), possible.maximum()] {
            [Some(least), Some(most)] if least == most => Ok(Self::Known(least)),
            [None, _] => Err(Stop::Rejected),
            _ => Ok(Self::Among(possible)),
        }
    }
}

impl Lists {
    pub fn new(vertices: usize) -> Self {
        Self((0..vertices).map(|_| Vec::new()).collect())
    }

    /// The first value of x's list that is a candidate, unless the list ends before one.
    pub fn scan(
        &mut self,
        queries: &mut Queries<'_>,
        x: usize,
        candidates: &FixedBitSet,
    ) -> Result<Option<usize>, Stop> {
        let null = self.0.len();
        let wanted = |value: usize| value == null || candidates.contains(value);
        let slots = &mut self.0[x];
        for place in 0..null - 1 {
            let value = match slots.get_mut(place) {
                Some(Slot::Known(value)) if wanted(*value) => *value,
                Some(Slot::Among(possible)) if !possible.is_disjoint(candidates) => {
                    match queries.neighbour(x, place, wanted)? {
                        Some(value) if possible.contains(value) => value,
                        Some(_) => return Err(Stop::Rejected),
                        None => {
                            slots[place] = Slot::without(std::mem::take(possible), candidates)?;
                            continue;
                        }
                    }
                }
                Some(_) => continue,
                // A fresh slot may hold anything but x, and needs a set only after a right guess.
                None => match queries.neighbour(x, place, wanted)? {
                    Some(value) => {
                        slots.push(Slot::Known(value));
                        value
                    }
                    None => {
                        let mut others = FixedBitSet::with_capacity(null);
                        others.insert_range(..);
                        others.remove(x);
                        slots.push(Slot::without(others, candidates)?);
                        continue;
                    }
                },
            };
            slots[place] = Slot::Known(value);
            return Ok((value != null).then_some(value));
        }
        Ok(None)
    }
}
