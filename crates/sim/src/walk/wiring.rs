//! The query step, which is the only part of a walk that depends on the input.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Neg;
use std::sync::Arc;

use num_complex::Complex64;
use qmatch_tree::{Address, Model};

use super::node::Order;
use crate::oracle::{Addresses, Oracle, for_each_occupied};

/// O_M kicks its answer back as a sign. The answer of O_L has to be erased by a second call.
pub(crate) fn calls_per_query(model: Model) -> u64 {
    match model {
        Model::Matrix => 1,
        Model::List => 2,
    }
}

/// The first amplitudes of the answer register between queries: |−⟩ for O_M and |0⟩ for O_L.
pub(crate) fn ready(model: Model) -> [f64; 2] {
    match model {
        Model::Matrix => [FRAC_1_SQRT_2, -FRAC_1_SQRT_2],
        Model::List => [1.0, 0.0],
    }
}

/// The cell that each site asks about, and what the answer does to it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wiring {
    addresses: Vec<Address>,
    marks: Vec<(usize, Mark)>,
}

#[derive(Clone, Debug)]
enum Mark {
    /// The site changes sign if the answer is one of these.
    Flip(Arc<[bool]>),
    /// The site changes places with the one 1 + a further on, if the answer is a.
    Park,
}

impl Wiring {
    pub fn sites(&self) -> usize {
        self.addresses.len()
    }

    /// Adds a site that queries leave alone: it keeps the address (0, 0).
    pub fn push_idle(&mut self) -> usize {
        self.addresses.push(Address::default());
        self.sites() - 1
    }

    /// Adds a site that changes sign if the cell's value is `wrong`.
    pub fn push_test(&mut self, address: Address, wrong: Arc<[bool]>) -> usize {
        self.marks.push((self.sites(), Mark::Flip(wrong)));
        self.addresses.push(address);
        self.sites() - 1
    }

    /// Adds the memories of a Test, which change sign together. Returns the first.
    pub fn push_memories(&mut self, address: Address, wrong: Arc<[bool]>, order: Order) -> usize {
        let first = self.sites();
        std::iter::repeat_n(wrong, order.0).for_each(|wrong| _ = self.push_test(address, wrong));
        first
    }

    /// Adds a site and, after it, a parking site for each value of the cell.
    pub fn push_read(&mut self, address: Address, alphabet: usize) -> usize {
        let site = self.sites();
        self.marks.push((site, Mark::Park));
        self.addresses.resize(site + 1 + alphabet, address);
        site
    }

    /// The query on every register: site, row, column and answer. Of a Read's sites, either all
    /// count as `occupied` or none.
    pub fn query_all(&self, oracle: &mut Oracle<'_>, state: &mut [Complex64], occupied: &[bool]) {
        let [_, columns, alphabet] = oracle.dimensions();
        let add_address = |state: &mut [_], erase: bool| {
            for_each_occupied(state, occupied, |index, site| {
                let Address { row, column } = self.addresses[index];
                let turn = if erase { <[_]>::rotate_left } else { <[_]>::rotate_right };
                turn(site, row * columns * alphabet);
                let rows = site.chunks_exact_mut(columns * alphabet);
                rows.for_each(|row| turn(row, column * alphabet));
            });
        };
        add_address(state, false);
        self.ask(oracle, state, Addresses::Every(occupied));
        add_address(state, true);
    }

    /// The same query on one amplitude for each site, the other registers being at rest.
    pub fn query_live(&self, oracle: &mut Oracle<'_>, sites: &mut [f64]) {
        let (ready, alphabet) = (ready(oracle.shape().model()), oracle.shape().alphabet());
        let mut answers = vec![0.0; sites.len() * alphabet];
        for (site, answer) in sites.iter().zip(answers.chunks_exact_mut(alphabet)) {
            answer[..2].copy_from_slice(&ready.map(|entry| site * entry));
        }
        self.ask(oracle, &mut answers, Addresses::Live(&self.addresses));
        for (site, answer) in sites.iter_mut().zip(answers.chunks_exact(alphabet)) {
            *site = answer[0] * ready[0] + answer[1] * ready[1];
        }
    }

    fn ask<T>(&self, oracle: &mut Oracle<'_>, state: &mut [T], addresses: Addresses<'_>)
    where
        T: Copy + Send + Neg<Output = T>,
    {
        let (model, alphabet) = (oracle.shape().model(), oracle.shape().alphabet());
        let width = state.len() / self.sites().max(1);
        oracle.add(state, addresses);
        for (site, mark) in &self.marks {
            if matches!(addresses, Addresses::Every(occupied) if !occupied[*site]) {
                continue;
            }
            let entries = (site * width..(site + 1) * width).zip((0..alphabet).cycle());
            match (mark, model) {
                // The kickback has flipped the answer 1. Where 0 is the wrong one, flip both.
                (Mark::Flip(wrong), Model::Matrix) if !wrong[0] => {}
                (Mark::Flip(_), Model::Matrix) => entries.for_each(|(i, _)| state[i] = -state[i]),
                (Mark::Flip(wrong), Model::List) => {
                    entries.filter(|&(_, a)| wrong[a]).for_each(|(i, _)| state[i] = -state[i]);
                }
                (Mark::Park, _) => entries.for_each(|(i, a)| state.swap(i, i + (1 + a) * width)),
            }
        }
        if model == Model::List {
            oracle.subtract(state, addresses);
        }
    }
}
