//! Service costs, cargo flows and network search for liner shipping.
//!
//! Money is USD per week, cargo is FFE per week and distance is nautical miles.

pub mod account;
pub mod batch;
pub mod cargo;
pub mod construct;
pub mod delays;
pub mod error;
pub mod flow;
pub mod problem;
#[cfg(feature = "python")]
mod python;
pub mod repair;
pub mod schedule;
pub mod search;
#[cfg(test)]
mod testing;
