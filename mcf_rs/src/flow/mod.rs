//! Routing cargo over a feasible network.

mod calls;
pub mod exact;
pub mod greedy;
pub mod paths;
pub mod priced;
mod quicken;
pub mod rejection;
mod vector;

pub use calls::{Calls, Path, Ride};
pub use quicken::quicken;

/// Less cargo than this is rounding error.
const NO_FFE: f64 = 1e-9;
