//! The weekly account of a network with its cargo.

use crate::flow::{Calls, Path};
use crate::problem::Problem;
use crate::problem::Service;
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
    }
}

#[derive(Clone, Debug)]
pub struct Account {
    pub services: Vec<Service>,
    pub sailings: Vec<Sailing>,
    pub costs: Costs,
    pub paths: Vec<Path>,
    /// Per demand.
    pub carried_ffe: Vec<f64>,
    /// Per call, for the leg that leaves it.
    pub leg_load_ffe: Vec<f64>,
    /// Per vessel class.
    pub vessels_used: Vec<f64>,
}

impl Account {
    /// Add up a feasible network and a feasible flow over its `calls`.
    pub fn new(problem: &Problem, services: Vec<Service>, calls: &Calls, paths: Vec<Path>) -> Self {
        let mut costs = Costs::default();
        let mut vessels_used = vec![0.0; problem.classes.len()];
        let mut sailings = Vec::with_capacity(services.len());
        for service in &services {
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

        let mut carried_ffe = vec![0.0; problem.demands.len()];
        for path in &paths {
            let demand = &problem.demands[path.demand];
            let handling =
                problem.lifts_usd(demand) + calls.transshipment_usd(problem, &path.rides);
            carried_ffe[path.demand] += path.ffe;
            costs.revenue_usd += path.ffe * demand.revenue_usd_per_ffe;
            costs.handling_usd += path.ffe * handling;
        }
        for (demand, carried) in problem.demands.iter().zip(&carried_ffe) {
            costs.penalty_usd += problem.penalty_usd((demand.ffe - carried).max(0.0));
        }
        let leg_load_ffe = calls.loads_ffe(&paths);
        Account { services, sailings, costs, paths, carried_ffe, leg_load_ffe, vessels_used }
    }
}
