//! Vertices whose names are all plain integers. Edges hold the values until the end, so a large
//! list needs only a bit for each name, and those bits stay in the cache.

use crate::MAX_VERTICES;
use crate::read::draft::Draft;
use crate::read::error::Result;
use crate::read::limit::Limit;
use crate::read::names::plain_integer;

pub(super) struct Integers {
    seen: Vec<u64>,
    count: usize,
    limit: Limit,
}

impl Integers {
    /// For values below the length of the text, which bounds the memory spent.
    pub fn for_text(bytes: usize, limit: Limit) -> Self {
        Self { seen: vec![0; bytes.min(MAX_VERTICES).div_ceil(64)], count: 0, limit }
    }

    /// The value of a name that can be held here.
    pub fn value(&self, name: &str) -> Option<usize> {
        plain_integer(name).filter(|value| value / 64 < self.seen.len())
    }

    pub fn insert(&mut self, value: usize) -> Result<usize> {
        let (word, bit) = (&mut self.seen[value / 64], 1 << (value % 64));
        self.count += usize::from(*word & bit == 0);
        *word |= bit;
        self.limit.check(self.count).map(|_| value)
    }

    /// Sets the vertices of a draft whose edges hold the values.
    pub fn apply(self, mut draft: Draft) -> Draft {
        let (mut names, mut before) = (Vec::with_capacity(self.count), Vec::new());
        for (at, &word) in self.seen.iter().enumerate() {
            before.push(names.len() as u32);
            let bits = (0..64 - word.leading_zeros() as usize).filter(|bit| word >> bit & 1 == 1);
            names.extend(bits.map(|bit| (64 * at + bit) as u32));
        }
        for end in draft.pairs.as_flattened_mut() {
            let (at, below) = (*end as usize / 64, (1 << (*end % 64)) - 1);
            *end = before[at] + (self.seen[at] & below).count_ones();
        }
        draft.numbered(names)
    }
}
