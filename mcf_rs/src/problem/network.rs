//! Services, as a user writes them and as they are sailed.

use crate::problem::{PortId, Problem, Via};

/// The most calls in a network. The priced flow numbers them, and spare ones, in 15 bits.
pub const MAX_CALLS: usize = 20_000;

/// The most calls in a service that the search or the agent writes.
pub const SERVICE_CALLS: usize = 32;

/// A service as written, before any rule is checked.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject, pyo3::IntoPyObject))]
pub struct ServicePlan {
    pub vessel_class: String,
    pub calls: Vec<String>,
    pub vessels: Option<u32>,
    pub via: Option<Vec<String>>,
}

/// A service of a feasible network.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    /// A position in [`Problem::classes`].
    pub class: usize,
    pub calls: Vec<PortId>,
    /// The route of the leg leaving each call.
    pub via: Vec<Via>,
    /// Unused under the relaxed rules.
    pub vessels: u32,
}

impl Service {
    /// Each leg's two ports and its route.
    pub fn legs(&self) -> impl Iterator<Item = (PortId, PortId, Via)> + '_ {
        legs(&self.calls).zip(&self.via).map(|((from, to), &via)| (from, to, via))
    }

    pub fn to_plan(&self, problem: &Problem) -> ServicePlan {
        let counted = problem.rules == crate::problem::Rules::Standard;
        ServicePlan {
            vessel_class: problem.classes[self.class].name.clone(),
            calls: self.calls.iter().map(|&port| problem.port(port).code.clone()).collect(),
            vessels: counted.then_some(self.vessels),
            via: Some(self.via.iter().map(|via| via.name().to_owned()).collect()),
        }
    }
}

/// The two ports of each leg of a rotation.
pub fn legs(calls: &[PortId]) -> impl Iterator<Item = (PortId, PortId)> + '_ {
    calls.iter().copied().zip(calls.iter().copied().cycle().skip(1))
}
