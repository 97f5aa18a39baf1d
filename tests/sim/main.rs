//! `qmatch sim`, as users run it.

mod cases;
mod command;
mod corpus;
mod examples;
#[path = "../support/mod.rs"]
mod support;
