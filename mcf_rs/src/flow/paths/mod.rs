//! Shortest paths over the calls of a network, in full precision.

mod shortest;

pub use shortest::Tree;
