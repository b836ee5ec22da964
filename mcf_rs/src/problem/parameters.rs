//! The parameters of an instance, and every price that depends on one.
//!
//! `lsndp/problem/parameters.py` declares their units, ranges and defaults. The rest of the core
//! gets its prices from the methods here, so that a new cost changes this file alone.

use super::{Demand, PortId, Problem, Rules, SERVICE_CALLS, VesselClass};
use crate::delays::Overrun;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject))]
pub struct Parameters {
    pub bunker_usd_per_tonne: f64,
    pub rejection_usd_per_ffe: f64,
    pub call_hours: f64,
    pub connection_hours: f64,
    /// A service with more calls is infeasible.
    #[cfg_attr(feature = "python", pyo3(attribute("_most_calls")))]
    pub max_calls: Option<usize>,
    /// No service is built with more calls, though one that is given may have them.
    #[cfg_attr(feature = "python", pyo3(attribute("_most_built_calls")))]
    pub most_built_calls: Option<usize>,
    pub buffer_share: f64,
    pub co2_tonnes_per_tonne: f64,
    /// Given if empty boxes count.
    pub imbalance_usd_per_ffe: Option<f64>,
    pub empty_lift_share: f64,
    pub delay_chance: f64,
    pub delay_hours: f64,
    pub late_usd_per_ffe_day: f64,
    /// The least share of arrivals on time that a search accepts.
    pub min_on_time: Option<f64>,
}

impl Problem {
    /// The time that a vessel spends at a call, unless its service says otherwise.
    pub fn stay_hours(&self, port: PortId) -> f64 {
        self.port(port).stay_hours.unwrap_or(self.parameters.call_hours)
    }

    /// The part of a leg's hours that is pilotage, which covers no miles.
    pub fn pilot_hours(&self, from: PortId, to: PortId) -> f64 {
        self.port(from).pilot_hours + self.port(to).pilot_hours
    }

    pub fn overrun(&self, port: PortId) -> Overrun {
        let (port, usual) = (self.port(port), &self.parameters);
        Overrun {
            chance: port.delay_chance.unwrap_or(usual.delay_chance),
            mean_hours: port.delay_hours.unwrap_or(usual.delay_hours),
        }
    }

    pub fn may_overrun(&self) -> bool {
        self.port_ids().any(|port| self.overrun(port).chance > 0.0)
    }

    /// Whether calls may overrun, and the rules count that.
    pub fn has_delays(&self) -> bool {
        self.rules == Rules::Scheduled && self.may_overrun()
    }

    /// For one FFE that passes its limit by so many hours.
    pub fn late_usd(&self, hours: f64) -> f64 {
        self.parameters.late_usd_per_ffe_day * hours / 24.0
    }

    /// The fastest that a leg may be planned at.
    pub fn top_speed_knots(&self, class: &VesselClass) -> f64 {
        class.max_speed_knots / (1.0 + self.parameters.buffer_share)
    }

    /// The most calls in a service that the search or the agent writes.
    pub fn most_calls(&self) -> usize {
        let limits = [self.parameters.max_calls, self.parameters.most_built_calls];
        limits.into_iter().flatten().fold(SERVICE_CALLS, usize::min)
    }

    pub fn fuel_usd(&self, tonnes: f64) -> f64 {
        tonnes * self.parameters.bunker_usd_per_tonne
    }

    pub fn co2_tonnes(&self, fuel_tonnes: f64) -> f64 {
        fuel_tonnes * self.parameters.co2_tonnes_per_tonne
    }

    /// The carbon cost of a tonne of fuel burnt between two ports, or in one if they are the same.
    pub fn carbon_usd_per_tonne(&self, from: PortId, to: PortId) -> f64 {
        self.co2_tonnes(
            0.5 * (self.port(from).carbon_usd_per_tonne + self.port(to).carbon_usd_per_tonne),
        )
    }

    /// A week's hire.
    pub fn charter_usd(&self, class: &VesselClass, vessels: f64) -> f64 {
        7.0 * vessels * class.daily_rate_usd
    }

    /// The penalty for rejecting all cargo.
    pub fn penalty_usd(&self) -> f64 {
        self.demands.iter().map(|demand| demand.ffe * demand.rejection_usd_per_ffe).sum()
    }

    /// One call of one vessel.
    pub fn call_usd(&self, class: &VesselClass, port: PortId) -> f64 {
        let port = self.port(port);
        port.call_usd + port.call_usd_per_ffe * class.capacity_ffe
    }

    /// The lifts at both ends of one FFE.
    pub fn lifts_usd(&self, demand: &Demand) -> f64 {
        self.port(demand.origin).lift_usd_per_ffe + self.port(demand.destination).lift_usd_per_ffe
    }

    /// Loading or discharging one empty FFE.
    pub fn empty_lift_usd(&self, port: PortId) -> f64 {
        self.parameters.empty_lift_share * self.port(port).lift_usd_per_ffe
    }

    /// What carrying one FFE without transshipment gains over rejecting it.
    pub fn margin_usd(&self, demand: &Demand) -> f64 {
        demand.revenue_usd_per_ffe + demand.rejection_usd_per_ffe - self.lifts_usd(demand)
    }
}
