//! Running the fast flows, and handing their accounts to Python.

use std::sync::{Arc, OnceLock};

use numpy::{PyArray1, ToPyArray};
use pyo3::prelude::*;

use super::problem::{Problem, plans};
use crate::account::{self, Costs};
use crate::error::{Error, Result};
use crate::flow::{Calls, Path, greedy, priced, quicken};
use crate::problem::check;
use crate::problem::{Service, ServicePlan};
use crate::schedule::{SailedLeg, Sailing, sailed_legs};
use crate::{batch, problem};

#[pyclass(frozen, module = "lsndp._core")]
pub struct Account {
    pub problem: Arc<problem::Problem>,
    pub account: account::Account,
    /// Left by the priced flow, for that of a network with one more service to go on from.
    pub flow: Option<priced::FlowState>,
    /// Left by the exact flow: the shadow price of each leg.
    pub leg_usd: Option<Vec<f64>>,
    /// The paths as they are shown. Most accounts are wanted for their profit alone.
    pub reported: OnceLock<(Calls, Vec<Path>)>,
}

type Floats<'py> = Bound<'py, PyArray1<f64>>;
type Rides = Vec<(usize, usize, f64)>;

#[pymethods]
impl Account {
    fn profit_usd(&self) -> f64 {
        self.account.costs.profit_usd()
    }

    fn costs(&self) -> Costs {
        self.account.costs
    }

    fn services(&self) -> Vec<ServicePlan> {
        plans(&self.problem, &self.account.services)
    }

    fn sailings(&self) -> Vec<Sailing> {
        self.account.sailings.clone()
    }

    fn paths(&self) -> Vec<(usize, f64, Rides, f64)> {
        let (calls, paths) = self.reported();
        let describe = |path: &Path| {
            let waits =
                path.rides.windows(2).map(|r| calls.connection_hours(r[0].alight, r[1].board));
            let rides = path.rides.iter().zip([0.0].into_iter().chain(waits));
            let rides = rides.map(|(ride, wait)| (ride.board, ride.alight, wait)).collect();
            (path.demand, path.ffe, rides, calls.transit_hours(&path.rides))
        };
        paths.iter().map(describe).collect()
    }

    fn legs(&self) -> Vec<SailedLeg> {
        self.account
            .services
            .iter()
            .flat_map(|service| sailed_legs(&self.problem, service))
            .collect()
    }

    fn carried_ffe<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.account.carried_ffe.to_pyarray(py)
    }

    fn leg_load_ffe<'py>(&self, py: Python<'py>) -> Floats<'py> {
        let (calls, paths) = self.reported();
        calls.loads_ffe(paths).to_pyarray(py)
    }

    fn leg_usd(&self) -> Option<Vec<f64>> {
        self.leg_usd.clone()
    }

    fn vessels_used<'py>(&self, py: Python<'py>) -> Floats<'py> {
        self.account.vessels_used.to_pyarray(py)
    }
}

impl Account {
    fn reported(&self) -> &(Calls, Vec<Path>) {
        self.reported.get_or_init(|| {
            let (calls, mut paths) =
                (Calls::new(&self.problem, &self.account.services), self.account.paths.clone());
            if let Some(leg_usd) = &self.leg_usd {
                quicken(&self.problem, &calls, leg_usd, &mut paths);
            }
            (calls, paths)
        })
    }

    /// The flow, if this is the account of all the services but the last.
    fn flow_before(&self, services: &[Service]) -> Option<&priced::FlowState> {
        let (own, (_, earlier)) = (&self.account.services, services.split_last()?);
        let same = |(a, b): (&Service, &Service)| {
            a.class == b.class
                && a.calls == b.calls
                && (!self.problem.rules.limits_transit() || a == b)
        };
        self.flow
            .as_ref()
            .filter(|_| own.len() == earlier.len() && own.iter().zip(earlier).all(same))
    }
}

/// An instance, a network, and perhaps the account of that network before its last service.
type Job = (Py<Problem>, Vec<ServicePlan>, Option<Py<Account>>);

fn route((problem, plans, earlier): &Job, flow: &str) -> Result<Account> {
    let problem = &problem.get().0;
    let services = check(problem, plans)?;
    let calls = Calls::new(problem, &services);
    let (paths, flow) = match flow {
        "greedy" => (greedy::solve(problem, &calls), None),
        "priced" => {
            let earlier =
                earlier.as_ref().map(Py::get).filter(|e| Arc::ptr_eq(&e.problem, problem));
            let earlier = earlier.and_then(|account| account.flow_before(&services));
            let (paths, flow) = priced::solve(problem, &services, &calls, earlier);
            (paths, Some(flow))
        }
        _ => return Err(Error::Invalid(format!("{flow} is not a fast flow"))),
    };
    let account = account::Account::new(problem, services, &calls, paths);
    Ok(Account {
        problem: problem.clone(),
        account,
        flow,
        leg_usd: None,
        reported: OnceLock::new(),
    })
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
