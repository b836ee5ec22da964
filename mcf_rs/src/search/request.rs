//! What a search is asked to do.

use super::cooling::Scope;
use super::reference::Reference;
use super::settings::Settings;
use crate::problem::{Network, Service};

#[derive(Clone, Copy, Debug)]
pub enum Budget {
    Seconds(f64),
    Moves(u64),
}

pub struct Request {
    /// It must be feasible, and may be empty. It must be within the limits of any `reference`.
    pub start: Network,
    /// The services of other feasible networks, which may be grafted into it.
    pub pool: Vec<Vec<Service>>,
    pub reference: Option<Reference>,
    /// The partners' services that may be taken or dropped, if they can be sailed.
    pub open_partners: Vec<usize>,
    pub scope: Scope,
    pub budget: Budget,
    pub seed: u64,
    pub threads: usize,
    pub settings: Settings,
}
