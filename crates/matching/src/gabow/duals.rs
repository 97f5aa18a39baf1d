//! The dual variables, which say which pairs are worth asking about.

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;

use super::forest::Label;

/// One integer for each vertex. An unmatched pair is tight when its two sum to zero.
pub(super) struct Duals {
    value: Vec<isize>,
    /// No value is further from zero than this.
    reach: isize,
    /// The vertices by value, and where each value from −`reach` on begins among them.
    sorted: Vec<usize>,
    starts: Vec<usize>,
    /// Whether each class has a vertex that is not inner.
    is_open: Vec<bool>,
    /// The same classes as sets, each made when it is first needed.
    sets: Vec<OnceCell<FixedBitSet>>,
}

impl Duals {
    /// Before the first step, nothing is tight.
    pub fn new(vertices: usize) -> Self {
        let (sorted, starts, sets) = (vec![0; vertices], vec![0; 4], vec![OnceCell::new(); 3]);
        Self { value: vec![1; vertices], reach: 1, sorted, starts, is_open: vec![false; 3], sets }
    }

    /// Lowers outer vertices by one and raises inner ones. A unit step needs no knowledge of edges.
    pub fn step(&mut self, labels: &[Label]) {
        self.reach += 1;
        let classes = 2 * self.reach as usize + 1;
        // A counting sort, in which each entry serves as the cursor of the class before it.
        self.starts.clear();
        self.starts.resize(classes + 2, 0);
        self.is_open.clear();
        self.is_open.resize(classes, false);
        for (value, label) in self.value.iter_mut().zip(labels) {
            *value += isize::from(*label == Label::Inner) - isize::from(*label == Label::Outer);
            let class = (*value + self.reach) as usize;
            self.starts[class + 2] += 1;
            if *label != Label::Inner {
                self.is_open[class] = true;
            }
        }
        (1..classes + 2).for_each(|class| self.starts[class] += self.starts[class - 1]);
        for (vertex, value) in self.value.iter().enumerate() {
            let cursor = &mut self.starts[(value + self.reach) as usize + 1];
            self.sorted[*cursor] = vertex;
            *cursor += 1;
        }
        self.sets.clear();
        self.sets.resize_with(classes, OnceCell::new);
    }

    /// Whether `x` has sunk below every partner: unlabelled vertices stay at 1, and outer ones sink.
    /// Once all outer vertices have, no label can change again.
    pub fn is_spent(&self, x: usize) -> bool {
        self.value[x] < -1
    }

    /// Notes that an inner vertex has turned outer.
    pub fn open(&mut self, x: usize) {
        self.is_open[(self.reach + self.value[x]) as usize] = true;
    }

    /// False if `x` is tight only with inner vertices, as most are in most steps.
    pub fn may_have_partner(&self, x: usize) -> bool {
        self.is_open[(self.reach - self.value[x]) as usize]
    }

    /// The vertices that form a tight pair with `x`.
    pub fn tight_with(&self, x: usize) -> &FixedBitSet {
        let class = (self.reach - self.value[x]) as usize;
        self.sets[class].get_or_init(|| {
            let mut set = FixedBitSet::with_capacity(self.value.len());
            self.sorted[self.starts[class]..self.starts[class + 1]]
                .iter()
                .for_each(|&y| set.insert(y));
            set
        })
    }
}
