//! How a service is sailed: its vessels and speed, and what it costs.

mod cost;
mod fleet;

pub use cost::{Sailing, Voyage, WEEK_HOURS, mile_usd, spare_income_usd, vessel_usd};
pub use fleet::{Allocation, allocate};
