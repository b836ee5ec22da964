//! Routing cargo over a feasible network.

pub mod exact;
pub mod greedy;
pub mod paths;
pub mod priced;
mod quicken;
pub mod rejection;
pub mod vector;

pub use quicken::quicken;
