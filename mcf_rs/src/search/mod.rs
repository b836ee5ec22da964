//! Improving a network by local search.

mod annealing;
mod chain;
mod context;
mod cooling;
mod delays;
mod deployment;
mod distances;
mod edit;
mod edit_count;
mod large_steps;
mod moves;
pub mod policy;
mod reference;
mod request;
mod screen;
mod settings;
mod shaping;
mod state;
#[cfg(test)]
mod tests;
mod timing;
mod worker;

pub use annealing::Search;
pub use cooling::Scope;
pub use reference::Reference;
pub use request::{Budget, Request};
pub use settings::Settings;
