//! Service costs, cargo flows and network search.
//!
//! Money is USD per week, cargo is FFE per week and distance is nautical miles.

pub mod account;
pub mod batch;
pub mod check;
pub mod construct;
pub mod cost;
pub mod error;
pub mod fleet;
pub mod flow;
pub mod network;
pub mod problem;
#[cfg(feature = "python")]
mod python;
pub mod search;
