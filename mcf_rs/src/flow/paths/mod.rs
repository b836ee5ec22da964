//! Shortest paths over the calls of a network, in full precision.

mod pareto;
mod shortest;

pub use pareto::{Bounds, Pareto};
pub use shortest::Tree;

use std::collections::BTreeMap;

use crate::cargo::{Group, Model};
use crate::problem::{PortId, Problem};

/// The positions of the demands, by what they use and where they start. One search serves each list.
pub type Origins = BTreeMap<Group, BTreeMap<PortId, Vec<usize>>>;

pub fn origins(problem: &Problem, model: &Model) -> Origins {
    let mut origins = Origins::new();
    for (index, demand) in problem.demands.iter().enumerate() {
        let group = origins.entry(model.rules.group(Some(demand))).or_default();
        group.entry(demand.origin).or_default().push(index);
    }
    origins
}
