//! Shortest paths over the calls of a network, in full precision, with and without a time limit.

mod pareto;
mod shortest;

pub use pareto::{Bounds, Pareto};
pub use shortest::Tree;

use crate::problem::{PortId, Problem};

/// Each port that offers cargo, with the positions of its demands.
pub fn by_origin(problem: &Problem) -> Vec<(PortId, Vec<usize>)> {
    let mut origins: Vec<_> = problem.port_ids().map(|port| (port, Vec::new())).collect();
    for (index, demand) in problem.demands.iter().enumerate() {
        origins[demand.origin.index()].1.push(index);
    }
    origins.retain(|(_, demands)| !demands.is_empty());
    origins
}
