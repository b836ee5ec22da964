//! What is given and what is asked: an instance, its parameters, a network and its feasibility.

pub mod call_edits;
pub mod changes;
mod feasibility;
mod instance;
mod network;
mod parameters;
mod timetable;

pub use feasibility::{check, check_network};
pub use instance::{
    Demand, HOURS_TOLERANCE, Partner, Port, PortId, Problem, Route, Rules, VesselClass, Via,
};
pub use network::{
    MAX_CALLS, Network, NetworkPlan, SERVICE_CALLS, Service, ServicePlan, Timetable, legs,
};
pub use parameters::Parameters;
