//! The cargo model: a network as cargo sees it, and every rule on how cargo may travel.
//!
//! [`rules`] declares what is limited, and which cargo uses it. A [`Loop`] is one service with
//! those limits. A [`Model`] is all the loops of a network: it says whether a path is allowed, what
//! the path uses and what it is worth. The flows know no rule but through these.

mod flow;
mod loops;
mod model;
pub mod rules;

pub use flow::{Empties, Flow, NO_FFE, Path, Ride, Room};
pub use loops::{Call, Loop, is_cabotage};
pub use model::{Model, Tolls};
pub use rules::{CargoRules, Group, Place, Resource};
