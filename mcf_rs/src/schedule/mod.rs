//! How a service is sailed: its vessels, the hours of its legs, and what it costs.

mod cost;
mod fleet;
mod spread;
mod times;

pub use cost::{
    Passage, Sailing, Voyage, WEEK_HOURS, mile_usd, sailing, spare_income_usd, vessel_usd,
};
pub use fleet::{Allocation, allocate, allocate_open_counts};
pub use spread::{round_hours, spread};
pub use times::{CallTime, Connections, SailedLeg, call_times, sailed_legs};
