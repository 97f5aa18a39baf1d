//! Every public item, used as a caller may use it. The check is that this compiles.
//!
//! A function is called from one of the same signature. A `match` without `_` pins an enum that
//! callers may match in full, so that it cannot gain a variant.

#![allow(dead_code, reason = "nothing here is run")]

/// The type has these traits.
macro_rules! is {
    ($type:ty: $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            check::<$type>()
        };
    };
}

/// The struct has these public fields, and may gain others.
macro_rules! has {
    ($type:ty { $($field:ident: $held:ty),+ $(,)? }) => {
        const _: fn(&$type) = |value| { $(let _: *const $held = &raw const value.$field;)+ };
    };
}

/// The struct can be built from these fields, so it cannot gain one.
macro_rules! has_only {
    ($type:ident { $($field:ident: $held:ty),+ $(,)? }) => {
        const _: fn($($held),+) -> $type = |$($field),+| $type { $($field),+ };
    };
}

fn take<T>(_: T) {}

mod circuit;
mod compile;
mod crates;
mod figures;
mod full;
mod gabow;
mod graph;
mod matching;
mod memory;
mod path;
mod qasm;
mod runner;
mod scale;
mod sim;
mod span;
mod tree;
mod walk;
