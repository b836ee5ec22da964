//! Taking an instance from Python, and checking, repairing and comparing networks.

use std::sync::Arc;

use numpy::{PyReadonlyArray1, PyReadonlyArray3};
use pyo3::prelude::*;

use crate::cargo::Model;
use crate::error::{Error, require};
use crate::flow::rejection::diagnose;
use crate::problem::{self, Demand, Parameters, Partner, Port, PortId, Route, Rules, VesselClass};
use crate::problem::{NetworkPlan, Service, ServicePlan, changes, check_network};
use crate::repair::repair;

#[derive(FromPyObject)]
struct Routes<'py> {
    distance_nm: PyReadonlyArray3<'py, f64>,
    draft_m: PyReadonlyArray3<'py, f64>,
}

#[derive(FromPyObject)]
struct Demands<'py> {
    origin: PyReadonlyArray1<'py, i64>,
    destination: PyReadonlyArray1<'py, i64>,
    ffe_per_week: PyReadonlyArray1<'py, f64>,
    revenue_usd_per_ffe: PyReadonlyArray1<'py, f64>,
    transit_days: PyReadonlyArray1<'py, f64>,
    reefer: PyReadonlyArray1<'py, bool>,
}

/// A [`Partner`] with its ports by their positions.
#[derive(FromPyObject)]
struct GivenPartner {
    name: String,
    calls: Vec<u16>,
    hours: Vec<f64>,
    stays: Vec<f64>,
    start_hour: f64,
    slots_ffe: f64,
    weekly_usd: f64,
    slot_usd_per_ffe: f64,
    fault: Option<String>,
}

impl From<GivenPartner> for Partner {
    fn from(given: GivenPartner) -> Self {
        Partner {
            name: given.name,
            calls: given.calls.into_iter().map(PortId).collect(),
            hours: given.hours,
            stays: given.stays,
            start_hour: given.start_hour,
            slots_ffe: given.slots_ffe,
            weekly_usd: given.weekly_usd,
            slot_usd_per_ffe: given.slot_usd_per_ffe,
            fault: given.fault,
        }
    }
}

#[derive(FromPyObject)]
struct Instance<'py> {
    ports: Vec<Port>,
    fleet: Vec<VesselClass>,
    routes: Routes<'py>,
    demands: Demands<'py>,
    rules: String,
    parameters: Parameters,
    #[pyo3(attribute("_rejection_usd"))]
    rejection_usd: PyReadonlyArray1<'py, f64>,
    #[pyo3(attribute("_most_transshipments"))]
    most_transshipments: PyReadonlyArray1<'py, f64>,
}

/// The services, and the position that each had before the repair.
type RepairedPlans = (Vec<ServicePlan>, Vec<Option<usize>>);

#[pyclass(frozen, module = "lsndp._core")]
pub struct Problem(pub Arc<problem::Problem>);

#[pymethods]
impl Problem {
    #[new]
    fn new(instance: Instance<'_>, partners: Vec<GivenPartner>) -> PyResult<Self> {
        let Instance { ports, fleet: classes, routes, demands, rules, parameters, .. } = instance;
        let rules = match rules.as_str() {
            "standard" => Rules::Standard,
            "relaxed" => Rules::Relaxed,
            "timed" => Rules::Timed,
            "scheduled" => Rules::Scheduled,
            _ => return Err(Error::Invalid(format!("unknown rules {rules}")).into()),
        };
        let routes = (routes.distance_nm.as_slice()?.iter().zip(routes.draft_m.as_slice()?))
            .map(|(&distance_nm, &draft_m)| Route { distance_nm, draft_m })
            .collect();
        let (origin, destination) = (demands.origin.as_slice()?, demands.destination.as_slice()?);
        let ffe = demands.ffe_per_week.as_slice()?;
        let revenue = demands.revenue_usd_per_ffe.as_slice()?;
        let days = demands.transit_days.as_slice()?;
        let (reefer, rejection) = (demands.reefer.as_slice()?, instance.rejection_usd.as_slice()?);
        let most = instance.most_transshipments.as_slice()?;
        let lengths = [ffe, revenue, days, rejection, most].map(<[f64]>::len);
        require(
            lengths.into_iter().chain([destination.len(), reefer.len()]).all(|n| n == origin.len()),
            || "the demand columns differ in length".into(),
        )?;
        let port = |index: i64| PortId(index.try_into().unwrap_or(u16::MAX));
        let demands = (0..origin.len())
            .map(|row| Demand {
                origin: port(origin[row]),
                destination: port(destination[row]),
                ffe: ffe[row],
                revenue_usd_per_ffe: revenue[row],
                transit_hours: if days[row].is_nan() { f64::INFINITY } else { 24.0 * days[row] },
                rejection_usd_per_ffe: rejection[row],
                max_transshipments: most[row].is_finite().then_some(most[row] as u16),
                reefer: reefer[row],
            })
            .collect();
        let partners = partners.into_iter().map(Partner::from).collect();
        let problem =
            problem::Problem { ports, classes, routes, demands, partners, rules, parameters };
        Ok(Problem(Arc::new(problem.validated()?)))
    }

    fn completed(&self, network: NetworkPlan) -> PyResult<NetworkPlan> {
        Ok(check_network(&self.0, &network)?.to_plan(&self.0))
    }

    fn quickest_hours(&self, py: Python<'_>, network: NetworkPlan) -> PyResult<Vec<Option<f64>>> {
        let model = Model::of(&self.0, &check_network(&self.0, &network)?);
        let found = py.detach(|| diagnose(&self.0, &model, &vec![0.0; model.limits_ffe.len()]));
        Ok(found.into_iter().map(|(_, hours)| hours).collect())
    }

    fn repair(
        &self,
        py: Python<'_>,
        services: Vec<ServicePlan>,
        partners: Vec<usize>,
        locked: Vec<usize>,
        substitute: bool,
        threads: usize,
    ) -> PyResult<Vec<RepairedPlans>> {
        known_partners(&self.0, &partners)?;
        let found =
            py.detach(|| repair(&self.0, &services, &partners, &locked, substitute, threads))?;
        Ok(found.into_iter().map(|way| (plans(&self.0, &way.services), way.positions)).collect())
    }

    fn violations(&self, network: NetworkPlan) -> PyResult<Vec<String>> {
        match check_network(&self.0, &network) {
            Ok(_) => Ok(Vec::new()),
            Err(Error::Infeasible(violations)) => Ok(violations),
            Err(error) => Err(error.into()),
        }
    }
}

pub fn known_partners(problem: &problem::Problem, positions: &[usize]) -> PyResult<()> {
    let are_known = positions.iter().all(|&at| at < problem.partners.len());
    Ok(require(are_known, || "there is no such partner's service".into())?)
}

fn plans(problem: &problem::Problem, services: &[Service]) -> Vec<ServicePlan> {
    services.iter().map(|service| service.to_plan(problem)).collect()
}

/// The number of changes, and whether the old services at the `locked` positions are all kept.
#[pyfunction]
pub fn compare(old: Vec<ServicePlan>, new: Vec<ServicePlan>, locked: Vec<usize>) -> (usize, bool) {
    let kept = changes::kept(&old, &new, &locked);
    (changes::count(old.len(), new.len(), kept.len()), locked.iter().all(|at| kept.contains(at)))
}

/// The calls to add, drop or move to turn one network's rotations into another's.
#[pyfunction]
pub fn count_edits(py: Python<'_>, old: Vec<Vec<u32>>, new: Vec<Vec<u32>>) -> usize {
    py.detach(|| problem::call_edits::count(&old, &new))
}
