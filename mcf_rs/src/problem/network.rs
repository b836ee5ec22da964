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
    pub hours: Option<Vec<f64>>,
    pub start_hour: Option<f64>,
    pub stays: Option<Vec<f64>>,
}

/// A network as written.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject, pyo3::IntoPyObject))]
pub struct NetworkPlan {
    pub services: Vec<ServicePlan>,
    /// The names of the partners' services that it takes.
    pub partners: Vec<String>,
}

/// A feasible network.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub services: Vec<Service>,
    /// Positions in [`Problem::partners`].
    pub partners: Vec<usize>,
}

impl Network {
    pub fn to_plan(&self, problem: &Problem) -> NetworkPlan {
        NetworkPlan {
            services: self.services.iter().map(|service| service.to_plan(problem)).collect(),
            partners: self.partners.iter().map(|&at| problem.partners[at].name.clone()).collect(),
        }
    }
}

/// When a service sails. It is empty under rules that do not limit transit times.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timetable {
    /// From each departure to the next arrival. If empty, they are in proportion to the miles.
    pub hours: Vec<f64>,
    /// The hour of the week of the arrival at the first call.
    pub start_hour: Option<f64>,
}

/// A service of a feasible network.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Service {
    /// A position in [`Problem::classes`].
    pub class: usize,
    pub calls: Vec<PortId>,
    /// The route of the leg leaving each call.
    pub via: Vec<Via>,
    /// Unused under the relaxed rules.
    pub vessels: u32,
    pub timetable: Timetable,
    /// The hours in port at each call. If empty, they are the ports' own.
    pub stays: Vec<f64>,
}

impl Service {
    pub fn stay_hours(&self, problem: &Problem, call: usize) -> f64 {
        self.stays.get(call).copied().unwrap_or_else(|| problem.stay_hours(self.calls[call]))
    }

    /// Each call's port, and its hours there.
    pub fn visits<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = (PortId, f64)> + 'a {
        self.calls.iter().enumerate().map(|(call, &port)| (port, self.stay_hours(problem, call)))
    }

    /// Each leg's two ports and its route.
    pub fn legs(&self) -> impl Iterator<Item = (PortId, PortId, Via)> + '_ {
        legs(&self.calls).zip(&self.via).map(|((from, to), &via)| (from, to, via))
    }

    pub fn to_plan(&self, problem: &Problem) -> ServicePlan {
        ServicePlan {
            vessel_class: problem.classes[self.class].name.clone(),
            calls: self.calls.iter().map(|&port| problem.port(port).code.clone()).collect(),
            vessels: problem.rules.counts_vessels().then_some(self.vessels),
            via: Some(self.via.iter().map(|via| via.name().to_owned()).collect()),
            hours: Some(self.timetable.hours.clone()).filter(|hours| !hours.is_empty()),
            start_hour: self.timetable.start_hour,
            stays: Some(self.stays.clone()).filter(|stays| !stays.is_empty()),
        }
    }
}

/// The two ports of each leg of a rotation.
pub fn legs(calls: &[PortId]) -> impl Iterator<Item = (PortId, PortId)> + '_ {
    calls.iter().copied().zip(calls.iter().copied().cycle().skip(1))
}
