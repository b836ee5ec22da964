//! How a service is sailed: its vessels, the hours of its legs, and what it costs.

mod cost;
mod fleet;
mod limits;
mod passage;
mod spread;
mod times;
mod windows;

pub use cost::{
    Sailing, Voyage, WEEK_HOURS, lay_up_usd, mile_usd, sailing, spare_income_usd, vessel_usd,
};
pub use fleet::{Allocation, allocate, allocate_open_counts};
pub use limits::{
    allowed_stay_hours, berths, fewest_for_whole_hours, fewest_vessels, missed_windows, passages,
};
pub use passage::Passage;
pub use spread::{round_hours, spread};
pub use times::{
    CallTime, Connections, SailedLeg, begun_at, call_times, sailed_legs, timetable_of,
};
pub use windows::{Berths, WEEK, Windows, week_time};
