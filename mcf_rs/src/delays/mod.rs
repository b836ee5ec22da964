//! How a timetable fares when calls overrun, as long-run means.
//!
//! A vessel's [`Lateness`] follows Lindley's recursion ("The theory of queues with a single
//! server", 1952): each call adds its overrun, and each leg takes off what full speed can win. That
//! gives each service's [`Punctuality`]. Services are independent, so a [`Reliability`] follows the
//! cargo of a path from one to the next. An [`Outlook`] is the quicker estimate that a search uses.

mod lateness;
mod outlook;
mod punctuality;
mod reliability;
#[cfg(test)]
mod tests;

pub use lateness::{Lateness, Overrun};
pub use outlook::{CallOutlook, Outlook};
pub use punctuality::Punctuality;
pub use reliability::{Delivery, Reliability};

/// A vessel or a box that is no later than this is on time.
pub const GRACE_HOURS: f64 = 24.0;

/// The size of a [`Lateness`] in cells of an hour, by which every published figure is found.
pub const HOURLY: usize = 169;
/// The same in cells of four hours, for the search.
pub const COARSE: usize = 43;
