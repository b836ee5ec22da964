//! The weekly account of a network with its cargo.

use crate::cargo::{Empties, Flow, Model, Resource};
use crate::problem::{Network, Problem};
use crate::schedule::{Sailing, lay_up_usd, sailing, spare_income_usd};

/// The lines of the account. Each cost is positive when it is paid.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject, pyo3::IntoPyObject))]
pub struct Costs {
    pub revenue_usd: f64,
    pub handling_usd: f64,
    pub penalty_usd: f64,
    pub charter_usd: f64,
    pub sailing_fuel_usd: f64,
    pub idle_fuel_usd: f64,
    pub port_calls_usd: f64,
    pub canal_fees_usd: f64,
    pub spare_vessel_income_usd: f64,
    pub carbon_usd: f64,
    /// The daily cost of owned vessels that do not sail.
    pub lay_up_usd: f64,
    pub empty_lifts_usd: f64,
    /// For the boxes that pile up in ports.
    pub imbalance_usd: f64,
    /// For partners' services: the weekly charges, and the fee for each FFE that boards.
    pub partners_usd: f64,
}

impl Costs {
    pub fn profit_usd(&self) -> f64 {
        self.revenue_usd + self.spare_vessel_income_usd
            - self.handling_usd
            - self.penalty_usd
            - self.charter_usd
            - self.sailing_fuel_usd
            - self.idle_fuel_usd
            - self.port_calls_usd
            - self.canal_fees_usd
            - self.carbon_usd
            - self.lay_up_usd
            - self.empty_lifts_usd
            - self.imbalance_usd
            - self.partners_usd
    }

    /// The part of the profit that is not the cost of our own vessels.
    pub fn cargo_usd(&self) -> f64 {
        self.revenue_usd
            - self.handling_usd
            - self.penalty_usd
            - self.empty_lifts_usd
            - self.imbalance_usd
            - self.partners_usd
    }
}

#[derive(Clone, Debug)]
pub struct Account {
    pub network: Network,
    pub sailings: Vec<Sailing>,
    pub costs: Costs,
    pub flow: Flow,
    /// Per demand.
    pub carried_ffe: Vec<f64>,
    /// Per call, for the leg that leaves it. It includes empties.
    pub leg_load_ffe: Vec<f64>,
    /// Per vessel class.
    pub vessels_used: Vec<f64>,
}

impl Account {
    /// Add up a feasible network and a feasible flow over its model.
    pub fn new(problem: &Problem, network: Network, model: &Model, flow: Flow) -> Self {
        let mut costs = Costs::default();
        let mut vessels_used = vec![0.0; problem.classes.len()];
        let mut sailings = Vec::with_capacity(network.services.len());
        for service in &network.services {
            let sailing = sailing(problem, service);
            vessels_used[service.class] += sailing.vessels;
            costs.charter_usd += sailing.charter_usd;
            costs.sailing_fuel_usd += sailing.sailing_fuel_usd;
            costs.idle_fuel_usd += sailing.idle_fuel_usd;
            costs.port_calls_usd += sailing.port_calls_usd;
            costs.canal_fees_usd += sailing.canal_fees_usd;
            costs.carbon_usd += sailing.carbon_usd;
            sailings.push(sailing);
        }
        for (class, &used) in problem.classes.iter().zip(&vessels_used) {
            costs.spare_vessel_income_usd += spare_income_usd(problem, class, used);
            costs.lay_up_usd += lay_up_usd(problem, class, used);
        }

        for &partner in &network.partners {
            costs.partners_usd += problem.partners[partner].weekly_usd;
        }

        let mut carried_ffe = vec![0.0; problem.demands.len()];
        for path in &flow.paths {
            let demand = &problem.demands[path.demand];
            let handling =
                problem.lifts_usd(demand) + model.transshipment_usd(problem, &path.rides);
            carried_ffe[path.demand] += path.ffe;
            costs.revenue_usd += path.ffe * demand.revenue_usd_per_ffe;
            costs.handling_usd += path.ffe * handling;
            costs.partners_usd += path.ffe * model.fees_usd(&path.rides);
        }
        for (demand, carried) in problem.demands.iter().zip(&carried_ffe) {
            costs.penalty_usd += (demand.ffe - carried).max(0.0) * demand.rejection_usd_per_ffe;
        }
        for &Empties { ride, ffe } in &flow.empties {
            costs.empty_lifts_usd += ffe * model.empty_lifts_usd(problem, ride);
            costs.partners_usd += ffe * model.fees_usd(&[ride]);
        }
        if let Some(imbalance_usd) = model.rules.imbalance_usd {
            for surplus_ffe in flow.surplus_ffe(problem, model) {
                costs.imbalance_usd += surplus_ffe.max(0.0) * imbalance_usd;
            }
        }
        let leg_load_ffe = flow.used_ffe(problem, model, Resource::Slots);
        Account { network, sailings, costs, flow, carried_ffe, leg_load_ffe, vessels_used }
    }
}
