//! Running the fast flows, and handing their accounts to Python.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use numpy::{PyArray1, ToPyArray};
use pyo3::prelude::*;

use super::delays::Delays;
use super::problem::Problem;
use crate::account::{self, Costs};
use crate::cargo::{Empties, Flow, Model, Path, Resource};
use crate::delays::Overrun;
use crate::error::{Error, Result, require};
use crate::flow::rejection::diagnose;
use crate::flow::{greedy, priced, quicken};
use crate::problem::{Network, NetworkPlan, Rules, Service, check_network};
use crate::schedule::{SailedLeg, Sailing, sailed_legs};
use crate::{batch, problem};

/// The shadow price of each row of the cargo model, and the part of it that is cash.
pub struct RowPrices {
    pub usd: Vec<f64>,
    pub cash_usd: Vec<f64>,
}

#[pyclass(frozen, module = "lsndp._core")]
pub struct Account {
    pub problem: Arc<problem::Problem>,
    pub account: account::Account,
    /// Left by the priced flow, for that of a network with one more service to go on from.
    state: Option<priced::FlowState>,
    /// Left by the exact flow.
    prices: Option<RowPrices>,
    /// The flow as it is shown. Most accounts are wanted for their profit alone.
    reported: OnceLock<(Model, Flow)>,
}

type Floats<'py> = Bound<'py, PyArray1<f64>>;
type Rides = Vec<(usize, usize, f64)>;
/// A shadow price and its cash, if the flow gives them.
type Price = Option<(f64, f64)>;
/// What is used, the limit, and the price.
type Use = (f64, Option<f64>, Price);

#[pymethods]
impl Account {
    fn profit_usd(&self) -> f64 {
        self.account.costs.profit_usd()
    }

    fn expected_profit_usd(&self, py: Python<'_>) -> PyResult<f64> {
        let delays = self.problem.has_delays().then(|| self.delays(py, None)).transpose()?;
        Ok(delays.map_or(self.profit_usd(), |delays| delays.left_usd(self.profit_usd())))
    }

    fn costs(&self) -> Costs {
        self.account.costs
    }

    fn network(&self) -> NetworkPlan {
        self.account.network.to_plan(&self.problem)
    }

    fn sailings(&self) -> Vec<Sailing> {
        self.account.sailings.clone()
    }

    fn paths(&self) -> Vec<(usize, f64, Rides, f64)> {
        let (model, flow) = self.reported();
        let describe = |path: &Path| {
            let waits =
                path.rides.windows(2).map(|r| model.connection_hours(r[0].alight, r[1].board));
            let rides = path.rides.iter().zip([0.0].into_iter().chain(waits));
            let rides = rides.map(|(ride, wait)| (ride.board, ride.alight, wait)).collect();
            (path.demand, path.ffe, rides, model.transit_hours(&path.rides))
        };
        flow.paths.iter().map(describe).collect()
    }

    fn legs(&self) -> Vec<SailedLeg> {
        self.account
            .network
            .services
            .iter()
            .flat_map(|service| sailed_legs(&self.problem, service))
            .collect()
    }

    fn carried_ffe<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.account.carried_ffe.to_pyarray(py)
    }

    fn empties(&self) -> Vec<(usize, usize, f64)> {
        let describe = |Empties { ride, ffe }: &Empties| (ride.board, ride.alight, *ffe);
        self.account.flow.empties.iter().map(describe).collect()
    }

    fn empty_ffe(&self) -> Vec<f64> {
        let (model, flow) = self.reported();
        flow.empty_ffe(model)
    }

    fn resources(&self) -> HashMap<&'static str, Vec<Use>> {
        let (model, flow) = self.reported();
        let describe = |resource: Resource| {
            let calls = model.loops.iter().flat_map(|each| &each.calls).enumerate();
            let uses = calls.zip(flow.used_ffe(&self.problem, model, resource));
            let uses = uses.map(|((at, call), ffe)| {
                let limit_ffe = Some(call.limits_ffe[resource as usize]).filter(|f| f.is_finite());
                (ffe, limit_ffe, self.price(model.row(resource, at)))
            });
            (resource.name(), uses.collect())
        };
        Resource::ALL.into_iter().map(describe).collect()
    }

    fn boxes(&self) -> Vec<(f64, Price)> {
        let (model, flow) = self.reported();
        let ports = self.problem.port_ids().zip(flow.surplus_ffe(&self.problem, model));
        ports.map(|(port, ffe)| (ffe, self.price(model.port_row(port)))).collect()
    }

    fn diagnose(&self, py: Python<'_>) -> Vec<(&'static str, Option<f64>)> {
        let found = py.detach(|| {
            let model = Model::of(&self.problem, &self.account.network);
            let row_usd = match (&self.prices, &self.state) {
                (Some(prices), _) => prices.usd.clone(),
                (_, Some(state)) => state.multipliers_usd(&model),
                _ => vec![0.0; model.limits_ffe.len()],
            };
            diagnose(&self.problem, &model, &row_usd)
        });
        found.into_iter().map(|(reason, hours)| (reason.name(), hours)).collect()
    }

    fn delays(&self, py: Python<'_>, everywhere: Option<(f64, f64)>) -> PyResult<Delays> {
        require(self.problem.rules == Rules::Scheduled, || "delays need a timetable".into())?;
        let everywhere = everywhere.map(|(chance, mean_hours)| Overrun { chance, mean_hours });
        let scored = (&*self.problem, &self.account.network);
        Ok(py.detach(|| Delays::new(scored, self.reported(), everywhere)))
    }

    fn vessels_used<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.account.vessels_used.to_pyarray(py)
    }
}

impl Account {
    pub fn new(
        problem: Arc<problem::Problem>,
        account: account::Account,
        state: Option<priced::FlowState>,
        prices: Option<RowPrices>,
    ) -> Self {
        Account { problem, account, state, prices, reported: OnceLock::new() }
    }

    fn reported(&self) -> &(Model, Flow) {
        self.reported.get_or_init(|| {
            let model = Model::of(&self.problem, &self.account.network);
            let mut flow = self.account.flow.clone();
            if let Some(prices) = &self.prices {
                quicken(&self.problem, &model, &prices.usd, &mut flow);
            }
            flow.paths.sort_by(|a, b| {
                let by_size = a.demand.cmp(&b.demand).then(a.ffe.total_cmp(&b.ffe));
                by_size.then_with(|| a.rides.cmp(&b.rides))
            });
            (model, flow)
        })
    }

    /// What has no row is not limited, and so has a price of zero.
    fn price(&self, row: Option<usize>) -> Price {
        let RowPrices { usd, cash_usd } = self.prices.as_ref()?;
        Some(row.map_or((0.0, 0.0), |row| (usd[row], cash_usd[row])))
    }

    /// The flow state, if this is the account of all the loops but the last.
    fn state_before(&self, network: &Network) -> Option<&priced::FlowState> {
        let (own, (_, earlier)) = (&self.account.network, network.services.split_last()?);
        let same = |(a, b): (&Service, &Service)| {
            (a.class, &a.calls, &a.stays) == (b.class, &b.calls, &b.stays)
                && (!self.problem.rules.limits_transit() || a == b)
        };
        let is_before = own.partners.is_empty()
            && network.partners.is_empty()
            && own.services.len() == earlier.len()
            && own.services.iter().zip(earlier).all(same);
        self.state.as_ref().filter(|_| is_before)
    }
}

/// An instance, a network, and perhaps the account of that network before its last service.
type Job = (Py<Problem>, NetworkPlan, Option<Py<Account>>);

fn route((problem, plan, earlier): &Job, flow: &str) -> Result<Account> {
    let problem = &problem.get().0;
    let network = check_network(problem, plan)?;
    let model = Model::of(problem, &network);
    let (flow, state) = match flow {
        "greedy" if !model.rules.any() => {
            (Flow { paths: greedy::solve(problem, &model), empties: Vec::new() }, None)
        }
        "priced" => {
            let earlier =
                earlier.as_ref().map(Py::get).filter(|e| Arc::ptr_eq(&e.problem, problem));
            let earlier = earlier.and_then(|account| account.state_before(&network));
            let (flow, state) = priced::solve(problem, &model, earlier);
            (flow, Some(state))
        }
        _ => return Err(Error::Invalid(format!("{flow} is not a fast flow for this instance"))),
    };
    let account = account::Account::new(problem, network, &model, flow);
    Ok(Account::new(problem.clone(), account, state, None))
}

#[pyfunction]
pub fn route_batch(
    py: Python<'_>,
    jobs: Vec<Job>,
    flow: &str,
    threads: usize,
) -> PyResult<Vec<Account>> {
    let run = |index: usize| route(&jobs[index], flow);
    let accounts = py.detach(|| batch::run(jobs.len(), threads, run));
    Ok(accounts.into_iter().collect::<Result<_>>()?)
}

#[pyfunction]
pub fn profit_usd(costs: Costs) -> f64 {
    costs.profit_usd()
}
