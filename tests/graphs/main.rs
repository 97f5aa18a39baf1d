//! Graphs, their families and their file formats, through the library and through `qmatch info`.

mod cases;
mod corpus;
mod documents;
mod families;
mod graph;
mod info;
mod invariants;
mod layouts;
mod limits;
mod mutation;
mod reading;
mod refusals;
mod samples;
mod saving;
#[path = "../support/mod.rs"]
mod support;
mod tables;
