//! The search, which Python advances in slices so that it can show progress and be interrupted.

use std::collections::BTreeMap;
use std::time::Instant;

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::edit_policy::{EditPolicy, graph_arrays, record_arrays};
use super::problem::{Problem, known_partners};
use crate::error::Error;
use crate::flow::priced::Margins;
use crate::problem::{Network, NetworkPlan, PortId, check_network};
use crate::search::{self, Budget, Reference, Request, Scope, Settings};

/// A [`Reference`] as Python gives it, with ports by their positions.
#[derive(FromPyObject)]
struct GivenReference {
    network: NetworkPlan,
    locked: Vec<usize>,
    most_changes: usize,
    change_usd: f64,
    most_edits: Option<usize>,
    edit_usd: f64,
    direct: Vec<(u16, u16)>,
}

#[pyclass(module = "lsndp._core")]
pub struct Search(search::Search);

#[pymethods]
impl Search {
    #[new]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    #[pyo3(signature = (
        problem, start, *, pool, reference, partners, scope, seconds, moves, seed, threads, settings
    ))]
    fn new(
        problem: &Bound<'_, Problem>,
        start: NetworkPlan,
        pool: Vec<NetworkPlan>,
        reference: Option<GivenReference>,
        partners: Vec<usize>,
        scope: &str,
        seconds: Option<f64>,
        moves: Option<u64>,
        seed: u64,
        threads: usize,
        settings: BTreeMap<String, f64>,
    ) -> PyResult<Self> {
        let (given, mut settings) = (settings, Settings::default());
        given.iter().try_for_each(|(name, &value)| settings.set(name, value))?;
        let budget = match (seconds, moves) {
            (Some(seconds), None) => Budget::Seconds(seconds),
            (None, Some(moves)) => Budget::Moves(moves),
            _ => return Err(Error::Invalid("a search takes either seconds or moves".into()).into()),
        };
        let scope = match scope {
            "afresh" => Scope::Afresh,
            "draft" => Scope::Draft,
            "warm" => Scope::Warm,
            "far" => Scope::Far,
            "near" => Scope::Near,
            "hours" if reference.is_none() => Scope::Hours,
            _ => {
                return Err(Error::Invalid(format!(
                    "the scope {scope} is unknown or cannot have limits"
                ))
                .into());
            }
        };
        let (py, problem) = (problem.py(), problem.get().0.clone());
        let start = check_network(&problem, &start)?;
        let pool = pool.iter().map(|network| Ok(check_network(&problem, network)?.services));
        let pool = pool.collect::<PyResult<_>>()?;
        known_partners(&problem, &partners)?;
        let reference = match reference {
            Some(given) => {
                let Network { services, partners } = check_network(&problem, &given.network)?;
                Some(Reference {
                    services,
                    partners,
                    locked: given.locked,
                    most_changes: given.most_changes,
                    change_usd: given.change_usd,
                    most_edits: given.most_edits,
                    edit_usd: given.edit_usd,
                    direct: given
                        .direct
                        .iter()
                        .map(|&(from, to)| [PortId(from), PortId(to)])
                        .collect(),
                })
            }
            None => None,
        };
        let open_partners = partners;
        let request = Request {
            start,
            pool,
            reference,
            open_partners,
            scope,
            budget,
            seed,
            threads,
            settings,
        };
        Ok(Search(py.detach(|| search::Search::new(problem, request))))
    }

    #[pyo3(signature = (seconds, until = f64::INFINITY))]
    fn advance(&mut self, py: Python<'_>, seconds: f64, until: f64) -> bool {
        let began = Instant::now();
        py.detach(|| {
            while self.0.advance() {
                if began.elapsed().as_secs_f64() >= seconds || self.0.spent() >= until {
                    return true;
                }
            }
            false
        })
    }

    #[pyo3(signature = (policy, *, recording))]
    fn guide(&mut self, policy: &EditPolicy, recording: bool) -> PyResult<()> {
        policy.0.check_fits(self.0.problem())?;
        self.0.guide(&policy.0, recording);
        Ok(())
    }

    fn graph<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        graph_arrays(py, &py.detach(|| self.0.graph()))
    }

    fn take_records<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let (records, ports) = (self.0.take_records(), self.0.problem().ports.len());
        records.iter().map(|records| record_arrays(py, records, ports)).collect()
    }

    fn spent(&self) -> f64 {
        self.0.spent()
    }

    fn set_seconds(&mut self, seconds: f64) {
        self.0.set_seconds(seconds);
    }

    fn moves(&self) -> u64 {
        self.0.moves()
    }

    fn work(&self) -> u64 {
        self.0.work()
    }

    fn best_profit_usd(&self) -> f64 {
        self.0.best_profit_usd()
    }

    fn best(&self) -> NetworkPlan {
        self.0.best().to_plan(self.0.problem())
    }

    fn latest(&self) -> NetworkPlan {
        self.0.latest().to_plan(self.0.problem())
    }
}

/// The default of each of the search's settings.
#[pyfunction]
pub fn search_settings() -> BTreeMap<&'static str, f64> {
    Settings::default().values().into_iter().collect()
}

/// The positions of the demands whose rates mean that they must be carried.
#[pyfunction]
pub fn must_carry(problem: &Problem) -> Vec<usize> {
    let (margins, demands) = (Margins::new(&problem.0), &problem.0.demands);
    (0..demands.len()).filter(|&at| margins.must_carry(&demands[at])).collect()
}
