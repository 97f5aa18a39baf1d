//! The dual variables, which say which pairs are worth asking about.
//!
//! Each vertex has an integer, at first 1. An unmatched pair is tight when its two sum to zero.

use fixedbitset::FixedBitSet;

use super::forest::Label;

/// The duals during a search. Each step lowers outer vertices by one and raises inner ones, which
/// needs no knowledge of edges, and here no work either.
pub(super) struct Duals {
    steps: isize,
    /// Each value is its offset plus its slope times the steps.
    lines: Vec<(isize, isize)>,
    /// The outer vertices by their offset, which is positive.
    outer: Classes,
}

/// The duals once a search has ended.
pub(super) struct Tight {
    /// The vertices by their value plus `steps`.
    classes: Classes,
    duals: Duals,
}

/// Vertices by a number that is not negative.
#[derive(Default)]
struct Classes(Vec<Option<FixedBitSet>>);

impl Duals {
    pub fn new(vertices: usize) -> Self {
        Self { steps: 0, lines: vec![(1, 0); vertices], outer: Classes::default() }
    }

    pub fn step(&mut self) {
        self.steps += 1;
    }

    /// From now on `x` moves as this label says. An outer vertex stays outer.
    pub fn label(&mut self, x: usize, label: Label) {
        let slope = isize::from(label == Label::Inner) - isize::from(label == Label::Outer);
        self.lines[x] = (self.value(x) - slope * self.steps, slope);
        if label == Label::Outer {
            self.outer.insert(self.lines[x].0, x, self.lines.len());
        }
    }

    fn value(&self, x: usize) -> isize {
        self.lines[x].0 + self.lines[x].1 * self.steps
    }

    /// Whether `x` has sunk below every partner: unlabelled vertices stay at 1, and outer ones sink.
    /// Once all outer vertices have, no label can change again.
    pub fn is_spent(&self, x: usize) -> bool {
        self.value(x) < -1
    }

    pub fn is_tight_with_unlabelled(&self, x: usize) -> bool {
        self.value(x) == -1
    }

    /// The outer vertices that form a tight pair with `x`, if there are any.
    pub fn outer_partners(&self, x: usize) -> Option<&FixedBitSet> {
        self.outer.get(self.steps - self.value(x))
    }

    pub fn finish(self) -> Tight {
        let (mut classes, n) = (Classes::default(), self.lines.len());
        (0..n).for_each(|x| classes.insert(self.steps + self.value(x), x, n));
        Tight { classes, duals: self }
    }
}

impl Tight {
    /// The vertices that form a tight pair with `x`, if there are any.
    pub fn partners(&self, x: usize) -> Option<&FixedBitSet> {
        self.classes.get(self.duals.steps - self.duals.value(x))
    }
}

impl Classes {
    fn insert(&mut self, class: isize, vertex: usize, vertices: usize) {
        let class = class as usize;
        if class >= self.0.len() {
            self.0.resize(class + 1, None);
        }
        self.0[class].get_or_insert_with(|| FixedBitSet::with_capacity(vertices)).insert(vertex);
    }

    fn get(&self, class: isize) -> Option<&FixedBitSet> {
        self.0.get(usize::try_from(class).ok()?)?.as_ref()
    }
}
